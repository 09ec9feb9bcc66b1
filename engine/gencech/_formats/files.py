"""Open any supported file, and save a scene."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from gencech._base import Progress, SceneError, no_progress
from gencech._formats.atoms import NoSuchFrame
from gencech._formats.disk import format_suffix, naming, read_bytes, writing_text
from gencech._formats.draft import Draft
from gencech._formats.encodings import decode
from gencech._formats.frames import frame_table, frames_in
from gencech._formats.limits import LARGEST_FILE
from gencech._formats.position_cells import with_positions_split
from gencech._formats.readers import READERS, Input, Reader
from gencech._formats.scene_json import write_scene
from gencech._formats.source import Reading, Table
from gencech._formats.table import read_table
from gencech._scene import CoordinateSystem, Scene, parse_cell, put_on_map

_AS_USUAL = Reading()


def open_source(
    path: Path, reading: Reading = _AS_USUAL, progress: Progress = no_progress
) -> Draft | Table:
    """A scene file is ready at once. Anything else is a table, whose columns are yet to be read."""
    with naming(path):
        if framed := frames_in(path, reading):
            return frame_table(*framed, reading)
        data, suffix = read_bytes(path), format_suffix(path)
        for reader in READERS:
            if reader.accepts(data, suffix):
                return _read(reader, Input(data, reading, progress))
        text, note = decode(data, reading.encoding)
        del data
        source = text_source(text, suffix, reading, progress)
    if isinstance(source, Table):
        source = replace(source, encoding_note=note)
    elif suffix != path.suffix.lower():  # Save would put plain text under a name ending in .gz.
        source = replace(source, native=False)
    return replace(source, note=f"{note} {source.note}".strip())


def text_source(
    text: str, suffix: str = "", reading: Reading = _AS_USUAL, progress: Progress = no_progress
) -> Draft | Table:
    reader = next(reader for reader in READERS if reader.accepts(text, suffix))
    return _read(reader, Input(text, reading, progress))


def _read(reader: Reader, given: Input) -> Draft | Table:
    source = reader.read(given)
    return with_positions_split(source) if isinstance(source, Table) else source


def drafted(source: Draft | Table, reading: Reading, progress: Progress = no_progress) -> Draft:
    table = source if isinstance(source, Table) else None
    if (reading.radii or reading.no_water) and not (table and table.has_atoms):
        raise SceneError("--radii and --no-water are for files of atoms, and this is not one")
    if reading.frame and not (table and table.has_frames):
        raise NoSuchFrame(reading.frame, 1)
    if isinstance(source, Table):
        source = replace(read_table(source, reading, progress), radius_advice=source.radius_advice)
    elif reading.crs and not source.scene.parts.projection:
        system = CoordinateSystem.named(reading.crs)
        # A scene that has changed its coordinates must not be saved over the file unasked.
        scene, note = put_on_map(source.scene, system), f"{source.note} Read as {system}.".strip()
        source = replace(source, scene=scene, note=note, native=False, system=system)
    return replace(_with_cell(source, table, reading.periodic), probe=reading.probe)


def _with_cell(draft: Draft, table: Table | None, wanted: bool | None) -> Draft:
    scene, note = draft.scene, ""
    if table and table.cell and (table.is_periodic if wanted is None else wanted):
        scene = scene.with_parts(cell=parse_cell(table.cell, scene.dimension))
        note = "Space is periodic, with the file's cell; --no-periodic leaves that out."
    elif table and table.cell:
        note = "The file's cell is not used; --periodic makes space periodic with it."
    elif wanted and not scene.parts.checked("cell").cell:
        raise SceneError("it gives no cell, so space cannot be periodic")
    elif wanted is False and scene.parts.cell:
        return replace(draft, scene=scene.with_parts(cell=None), native=False)
    return replace(draft, scene=scene, note=f"{draft.note} {note}".strip())


def read_frames(path: Path, reading: Reading) -> Iterator[Callable[[], Draft]]:
    """Yield a way to read each frame. Only the lines of those that are yet to be read are held."""
    one_frame = reading._replace(frame=None)

    def read(number: int, table: Callable[[], Draft | Table]) -> Draft:
        with naming(Path(f"{path}, frame {number}")):
            return drafted(table(), one_frame)

    with naming(path):
        if framed := frames_in(path, reading._replace(frame=0)):
            kind, lines = framed
            for number, frame in enumerate(kind.split(lines)):
                yield partial(read, number, partial(kind.read, frame, one_frame))
            return
        text = decode(read_bytes(path), reading.encoding).text
        for number in count():
            try:
                source = text_source(text, format_suffix(path), reading._replace(frame=number))
            except NoSuchFrame:
                return
            yield partial(read, number, partial(replace, source))
            if not (isinstance(source, Table) and source.has_frames):
                return


def read_file(path: Path, reading: Reading = _AS_USUAL, progress: Progress = no_progress) -> Draft:
    source = open_source(path, reading, progress)
    with naming(path):
        return drafted(source, reading, progress)


def load_scene(path: Path, radius: float | None = None) -> Scene:
    draft = read_file(path)
    with naming(path):
        return draft.complete(radius)


def save_scene(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    with writing_text(path) as file:
        file.writelines(write_scene(scene, progress))
        if file.tell() > LARGEST_FILE:
            raise SceneError(
                f"it would pass the limit of {LARGEST_FILE >> 20} MiB, and not open again"
            )
