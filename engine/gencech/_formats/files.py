"""Open any supported file, and save a scene."""

from pathlib import Path

from gencech._base import Progress, SceneError, no_progress
from gencech._formats.disk import decode, naming, read_bytes, writing_text
from gencech._formats.draft import Draft
from gencech._formats.limits import LARGEST_FILE
from gencech._formats.readers import READERS, Input
from gencech._formats.scene_json import write_scene
from gencech._formats.source import Reading, Table
from gencech._formats.table import read_table
from gencech._scene import Scene

_AS_USUAL = Reading()


def open_source(
    path: Path, sheet: str | None = None, progress: Progress = no_progress
) -> Draft | Table:
    """A scene file is ready at once. Anything else is a table, whose columns are yet to be read."""
    with naming(path):
        data, suffix = read_bytes(path), path.suffix.lower()
        for reader in READERS:
            if reader.accepts(data, suffix):
                return reader.read(Input(data, sheet, progress))
        text = decode(data)
        del data
        return text_source(text, suffix, progress)


def text_source(text: str, suffix: str = "", progress: Progress = no_progress) -> Draft | Table:
    reader = next(reader for reader in READERS if reader.accepts(text, suffix))
    return reader.read(Input(text, None, progress))


def drafted(source: Draft | Table, reading: Reading, progress: Progress = no_progress) -> Draft:
    return source if isinstance(source, Draft) else read_table(source, reading, progress)


def read_file(path: Path, reading: Reading = _AS_USUAL, progress: Progress = no_progress) -> Draft:
    source = open_source(path, reading.sheet, progress)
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
