"""Read a file with all the options that the commands and `gencech.load` share."""

from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

from gencech._base import SceneError
from gencech._formats.disk import format_suffix, naming
from gencech._formats.draft import Draft
from gencech._formats.field_file import load_field, with_geometry
from gencech._formats.files import read_file
from gencech._formats.landmark_file import load_landmark
from gencech._formats.place_file import load_places
from gencech._formats.source import Reading
from gencech._formats.wall_file import json_source, open_walls
from gencech._formats.wall_import import with_wall_source
from gencech._scene import (
    LANDMARKS,
    CoordinateSystem,
    Projection,
    Reconciled,
    Scene,
    doubts,
    joined,
    versions,
)

_SKIPS_SHOWN = 20


class Loaded(NamedTuple):
    scene: Scene
    note: str  # How it was read, and then the doubts.
    warnings: list[str]


class Additions(NamedTuple):
    """What is given beside a file, in place of its own."""

    field: Path | Mapping[str, Any] | None = None
    walls: Path | Mapping[str, Any] | None = None
    demand: Path | None = None
    sites: Path | None = None
    start: Path | None = None
    end: Path | None = None
    origin: tuple[float, float] | None = None
    k: int | None = None
    link: float | None = None


def load_file(path: Path, radius: float | None, reading: Reading, more: Additions) -> Loaded:
    draft = read_file(path, reading)
    with naming(path):
        scene, notes = draft.complete(radius), [draft.note]
    if more.origin is not None:
        scene = scene.with_parts(projection=Projection(*more.origin))
    found = list(draft.warnings)
    presumed = CoordinateSystem.named(reading.crs) if reading.crs else draft.system
    for part in ("field", "walls", "demand", "sites", *LANDMARKS):
        if (source := getattr(more, part)) is not None:
            scene, note, doubted = _with_part(scene, part, source, reading, presumed)
            notes, found = [*notes, note], [*found, *doubted]
    about_walls = (
        reading.wall_layers,
        reading.wall_units,
        reading.transmission,
        reading.underlay_layers,
        reading.add_walls or None,
    )
    has_file = more.walls is not None or format_suffix(path) == ".dxf"
    if any(option is not None for option in about_walls) and not has_file:
        raise SceneError(
            "the layers, units and transmission are those of a file; give it with --walls"
        )
    given = {name: value for name in ("k", "link") if (value := getattr(more, name)) is not None}
    scene = scene.with_parts(**given) if given else scene
    found += [versions.renaming_note(scene), scene.bare_note]
    found = _distinct(*found, doubts.radius_doubt(scene), doubts.field_doubt(scene))
    notes += [f"Rows skipped: {len(draft.skipped):,}."] if draft.skipped else []
    warnings = [*found, *(f"skipped {row}" for row in draft.skipped[:_SKIPS_SHOWN])]
    warnings += [f"ignored, because {fault}" for fault in scene.parts.faults.values()]
    note = " ".join(_distinct(*notes, *found))
    return Loaded(scene, note, warnings)


def _with_part(
    scene: Scene, part: str, source: Any, reading: Reading, presumed: CoordinateSystem
) -> Reconciled:
    if part == "field":
        return (load_field if isinstance(source, Path) else with_geometry)(scene, source, presumed)
    if part in LANDMARKS:
        return load_landmark(scene, part, source, presumed)
    if part != "walls":
        return load_places(scene, part, source, reading)
    walls = (
        open_walls(source, reading.encoding) if isinstance(source, Path) else json_source(source)
    )
    with naming(source) if isinstance(source, Path) else nullcontext():
        walls = walls.on_level(reading.level)
        return with_wall_source(scene, walls, walls.chosen_by(reading), reading, presumed=presumed)


def brought_in(draft: Draft, radius: float | None, host: Scene | None = None) -> Loaded:
    """Complete a draft, add it to a `host` if there is one, and check the result for sense."""
    scene = draft.complete(radius)
    own = doubts.field_doubt(scene)
    scene, note, found = (scene, "", (own,)) if host is None else joined(host, scene)
    warnings = _distinct(*draft.warnings, *found, doubts.radius_doubt(scene))
    return Loaded(scene, f"{draft.note} {note}".strip(), warnings)


def _distinct(*texts: str) -> list[str]:
    return [text for text in dict.fromkeys(texts) if text]
