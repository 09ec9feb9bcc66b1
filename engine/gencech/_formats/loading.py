"""Read a file with all the options that the commands and `gencech.load` share."""

from pathlib import Path
from typing import NamedTuple

from gencech._formats.disk import naming
from gencech._formats.field_file import load_field
from gencech._formats.files import read_file
from gencech._formats.source import Reading
from gencech._scene import Projection, Scene

_SKIPS_SHOWN = 20


class Loaded(NamedTuple):
    scene: Scene
    note: str  # How it was read.
    warnings: list[str]


def load_file(
    path: Path,
    radius: float | None,
    reading: Reading,
    field: Path | None = None,
    origin: tuple[float, float] | None = None,
    k: int | None = None,
) -> Loaded:
    draft = read_file(path, reading)
    with naming(path):
        scene, note = draft.complete(radius), draft.note
    if origin is not None:
        scene = scene.with_parts(projection=Projection(*origin))
    if field is not None:
        scene, field_note = load_field(scene, field)
        note = f"{note} {field_note}".strip()
    warnings = [*draft.warnings, *(f"skipped {row}" for row in draft.skipped[:_SKIPS_SHOWN])]
    warnings += [f"ignored, because {fault}" for fault in scene.parts.faults.values()]
    if draft.skipped:
        note += f" Rows skipped: {len(draft.skipped):,}."
    return Loaded(scene if k is None else scene.with_parts(k=k), note, warnings)
