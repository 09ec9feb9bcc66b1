"""Read a file with all the options that the commands and `gencech.load` share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gencech._formats.disk import naming
from gencech._formats.draft import Draft
from gencech._formats.field_file import load_field, with_geometry
from gencech._formats.files import read_file
from gencech._formats.source import Reading
from gencech._scene import CoordinateSystem, Projection, Scene, doubts, joined

_SKIPS_SHOWN = 20


class Loaded(NamedTuple):
    scene: Scene
    note: str  # How it was read, and then the doubts.
    warnings: list[str]


def load_file(
    path: Path,
    radius: float | None,
    reading: Reading,
    field: Path | Mapping[str, Any] | None = None,
    origin: tuple[float, float] | None = None,
    k: int | None = None,
) -> Loaded:
    draft = read_file(path, reading)
    with naming(path):
        scene, notes = draft.complete(radius), [draft.note]
    if origin is not None:
        scene = scene.with_parts(projection=Projection(*origin))
    found = list(draft.warnings)
    if field is not None:
        presumed = CoordinateSystem.named(reading.crs) if reading.crs else draft.system
        scene, note, more = (
            load_field(scene, field, presumed)
            if isinstance(field, Path)
            else with_geometry(scene, field, presumed)
        )
        notes, found = [*notes, note], [*found, *more]
    found = _distinct(*found, doubts.radius_doubt(scene), doubts.field_doubt(scene))
    notes += [f"Rows skipped: {len(draft.skipped):,}."] if draft.skipped else []
    warnings = [*found, *(f"skipped {row}" for row in draft.skipped[:_SKIPS_SHOWN])]
    warnings += [f"ignored, because {fault}" for fault in scene.parts.faults.values()]
    note = " ".join(_distinct(*notes, *found))
    return Loaded(scene if k is None else scene.with_parts(k=k), note, warnings)


def brought_in(draft: Draft, radius: float | None, host: Scene | None = None) -> Loaded:
    """Complete a draft, add it to a `host` if there is one, and check the result for sense."""
    scene = draft.complete(radius)
    own = doubts.field_doubt(scene)
    scene, note, found = (scene, "", (own,)) if host is None else joined(host, scene)
    warnings = _distinct(*draft.warnings, *found, doubts.radius_doubt(scene))
    return Loaded(scene, f"{draft.note} {note}".strip(), warnings)


def _distinct(*texts: str) -> list[str]:
    return [text for text in dict.fromkeys(texts) if text]
