"""The table of formats that can be read. File dialogs and `--help` are made from it.

A reader returns a `Table`, and then columns, units, bad rows and the import dialog come free.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from gencech._base import Progress
from gencech._formats.arrays import array_table, is_array
from gencech._formats.crystals import crystal_table, is_crystal
from gencech._formats.draft import Draft
from gencech._formats.dxf import is_dxf
from gencech._formats.features import is_geojson
from gencech._formats.frames import FRAME_FORMATS, FrameFormat, frame_table
from gencech._formats.geojson import read_geojson
from gencech._formats.json_text import parse_json
from gencech._formats.kml import is_kml, kml_features
from gencech._formats.molecules import mmcif_table, pdb_table, pqr_table, xyzr_table
from gencech._formats.scene_json import read_scene
from gencech._formats.source import Reading, Table
from gencech._formats.spreadsheet import is_workbook, workbook_table
from gencech._formats.text_table import split_lines, text_table
from gencech._formats.tsplib import is_tsplib, tsplib_table
from gencech._formats.wall_file import drawing_source
from gencech._formats.wall_import import with_wall_source
from gencech._scene import Scene


class Input(NamedTuple):
    """What a reader is given: a file's bytes or its text, and what else it may need."""

    content: Any
    reading: Reading
    progress: Progress


class Reader(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Input], Draft | Table]
    # Takes the content and the suffix. With None, the suffix alone decides.
    recognises: Callable[[Any, str], bool] | None = None
    binary: bool = False

    def accepts(self, content: bytes | str, suffix: str) -> bool:
        if self.binary != isinstance(content, bytes):
            return False
        return self.recognises(content, suffix) if self.recognises else suffix in self.suffixes


def _read_json(given: Input) -> Draft | Table:
    document = parse_json(given.content)
    if is_geojson(document):
        return read_geojson(document, given.reading)
    return read_scene(document, given.progress)


def _read_kml(given: Input) -> Draft | Table:
    document, warning = kml_features(given.content, given.reading.encoding)
    return read_geojson(document, given.reading, "placemark", warning)


def _read_drawing(given: Input) -> Draft:
    source, reading = drawing_source(given.content, given.progress), given.reading
    chosen = source.chosen_by(reading)
    reading = reading._replace(crs=None)
    return Draft.whole(*with_wall_source(Scene.empty(2), source, chosen, reading, given.progress))


def _frame_reader(kind: FrameFormat) -> Reader:
    def read(given: Input) -> Table:
        return frame_table(kind, split_lines(given.content), given.reading)

    return Reader(kind.name, kind.suffixes, read, kind.recognises)


def _is_json(text: str, suffix: str) -> bool:
    return suffix in (".json", ".geojson") or text[:10_000].lstrip().startswith("{")


# The first that accepts a file reads it. Binary readers are asked before the bytes become text.
READERS = (
    Reader("Scene or GeoJSON", (".json", ".geojson"), _read_json, _is_json),
    Reader("KML", (".kml", ".kmz"), _read_kml, is_kml, True),
    Reader(
        "Workbook",
        (".xlsx",),
        lambda given: workbook_table(given.content, given.reading.sheet),
        is_workbook,
        True,
    ),
    Reader("DXF drawing", (".dxf",), _read_drawing, is_dxf, True),
    Reader("NumPy array", (".npy",), lambda given: array_table(given.content), is_array, True),
    Reader("PQR", (".pqr",), lambda given: pqr_table(given.content, given.reading)),
    Reader("XYZR", (".xyzr", ".xyzrn"), lambda given: xyzr_table(given.content)),
    Reader("PDB", (".pdb", ".ent"), lambda given: pdb_table(given.content, given.reading)),
    Reader(
        "Crystal CIF", (), lambda given: crystal_table(given.content, given.reading), is_crystal
    ),
    Reader(
        "CIF or mmCIF", (".cif", ".mmcif"), lambda given: mmcif_table(given.content, given.reading)
    ),
    *map(_frame_reader, FRAME_FORMATS),
    Reader("TSPLIB", (".tsp",), lambda given: tsplib_table(given.content), is_tsplib),
    Reader(
        "Table",
        (".csv", ".tsv", ".txt", ".dat"),
        lambda given: text_table(given.content),
        lambda *_: True,
    ),
)
SUFFIXES = (*(suffix for reader in READERS for suffix in reader.suffixes), ".gz")
