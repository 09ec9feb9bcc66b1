"""Open any supported file, and save a scene."""

from functools import partial
from pathlib import Path

from gencech._errors import SceneError
from gencech._formats.arrays import array_table
from gencech._formats.disk import decode, naming, read_bytes, replacing
from gencech._formats.draft import Draft
from gencech._formats.geojson import geojson_table, is_geojson
from gencech._formats.json_text import parse_json
from gencech._formats.kml import kml_features
from gencech._formats.limits import LARGEST_FILE
from gencech._formats.molecules import pqr_table
from gencech._formats.scene_json import read_scene, write_scene
from gencech._formats.source import Reading, Table
from gencech._formats.spreadsheet import workbook_table
from gencech._formats.table import read_table
from gencech._formats.text_table import text_table
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress

SUFFIXES = (
    ".json",
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".xlsx",
    ".geojson",
    ".kml",
    ".kmz",
    ".xyzr",
    ".pqr",
    ".npy",
)
_AS_USUAL = Reading()


def open_source(
    path: Path, sheet: str | None = None, progress: Progress = no_progress
) -> Draft | Table:
    """A scene file is ready at once. Anything else is a table, whose columns are yet to be read."""
    with naming(path):
        data, suffix = read_bytes(path), path.suffix.lower()
        if is_kml(data, suffix):
            return geojson_table(kml_features(data), "placemark")
        if data.startswith(b"PK\x03\x04"):
            return workbook_table(data, sheet)
        if data.startswith(b"\x93NUMPY") or suffix == ".npy":
            return array_table(data)
        text = decode(data)
        del data
        return text_source(text, suffix, progress)


def is_kml(data: bytes, suffix: str) -> bool:
    return suffix in (".kml", ".kmz") or (b"<kml" in data[:500] and data.lstrip()[:1] == b"<")


def text_source(text: str, suffix: str = "", progress: Progress = no_progress) -> Draft | Table:
    if suffix in (".json", ".geojson") or text[:10_000].lstrip().startswith("{"):
        document = parse_json(text)
        return geojson_table(document) if is_geojson(document) else read_scene(document, progress)
    if suffix == ".pqr":
        return pqr_table(text)
    return text_table(text, "x,y,z,r" if suffix in (".xyzr", ".xyzrn") else "")


def drafted(source: Draft | Table, reading: Reading, progress: Progress = no_progress) -> Draft:
    return source if isinstance(source, Draft) else read_table(source, reading, progress)


def read_file(path: Path, reading: Reading = _AS_USUAL, progress: Progress = no_progress) -> Draft:
    source = open_source(path, reading.sheet, progress)
    with naming(path):
        return drafted(source, reading, progress)


def read_text(text: str, reading: Reading = _AS_USUAL) -> Draft:
    return drafted(text_source(text), reading)


def load_scene(path: Path, radius: float | None = None) -> Scene:
    draft = read_file(path)
    with naming(path):
        return draft.complete(radius)


def save_scene(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    with replacing(path) as temporary, temporary.open("wb") as file:
        # A lone surrogate has no UTF-8 form, but has a JSON escape.
        encoded = partial(str.encode, errors="backslashreplace")
        file.writelines(map(encoded, write_scene(scene, progress)))
        if file.tell() > LARGEST_FILE:
            raise SceneError(
                f"it would pass the limit of {LARGEST_FILE >> 20} MiB, and not open again"
            )
