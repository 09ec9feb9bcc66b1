"""Demand points and sites, from any table or map."""

from pathlib import Path

from gencech._base import Progress, SceneError, no_progress
from gencech._formats.disk import naming
from gencech._formats.files import read_file
from gencech._formats.source import Reading
from gencech._scene import (
    MOUNTING_COST,
    PLACE_NOUNS,
    CoordinateSystem,
    Reconciled,
    Scene,
    parse_places,
    with_located,
)


def load_places(
    scene: Scene, part: str, path: Path, reading: Reading, progress: Progress = no_progress
) -> Reconciled:
    """Give a scene its "demand" or its "sites". Of a scene that has none, the balls serve."""
    crs = reading.crs if scene.parts.projection or not len(scene) else None
    level = reading.level
    reading = Reading(None, reading.skip_bad_rows, reading.decimal, None, crs, reading.encoding)
    try:
        draft = read_file(path, reading._replace(places=part, level=level), progress)
    except SceneError as error:
        raise SceneError(f"the {PLACE_NOUNS[part]}s cannot be read: {error}") from error.__cause__
    source = draft.scene
    with naming(path):
        places = getattr(source.parts.checked(part), part)
        if not places:
            entries = []
            for point, label, own in zip(
                source.centers[:, :2].tolist(), source.labels, source.attributes, strict=True
            ):
                weight = {"weight": (own or {}).get("weight", 1)} if part == "demand" else {}
                cost = {MOUNTING_COST: own[MOUNTING_COST]} if own and MOUNTING_COST in own else {}
                entries.append(
                    {"point": point} | weight | cost | ({"label": label} if label else {})
                )
            places = parse_places(entries, part)
        if not places:
            raise SceneError(f"the list of {PLACE_NOUNS[part]}s is empty")
        scene, note, doubts = with_located(scene, part, places, CoordinateSystem.of(source))
    note = f"{len(places):,} {PLACE_NOUNS[part]}s from {path.name}. {draft.note} {note}".strip()
    return Reconciled(
        scene, note, (*draft.warnings, *doubts, *(f"skipped {x}" for x in draft.skipped[:20]))
    )
