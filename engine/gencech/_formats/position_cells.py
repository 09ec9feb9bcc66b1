"""Tables that give a whole position in one cell, as "47.21, 2.11" or "POINT (2.11 47.21)"."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from gencech._formats.headings import names_a_position
from gencech._formats.numbers import looks_numeric
from gencech._formats.source import Row, Table
from gencech._scene import units

_NUMBER = r"([+-]?\d+(?:\.\d+)?)"
_WKT = re.compile(rf"POINT\s*Z?\s*\(\s*{_NUMBER}\s+{_NUMBER}(?:\s+\S+)?\s*\)", re.IGNORECASE)
_PAIR = re.compile(r"[(\[]?\s*([+-]?\d+\.\d+)\s*[,; ]\s*([+-]?\d+\.\d+)\s*[)\]]?")
_LAT_FIRST, _LON_FIRST = re.compile("geo.?point|lat.*lo?ng?"), re.compile("lo?ng?.*lat")


def holds_a_number(cell: str) -> bool:
    """Tell whether a cell is a number, a length or a position, and so no heading."""
    return looks_numeric(units.split_unit(cell)[0]) or _match(cell) is not None


def with_positions_split(table: Table) -> Table:
    """If no heading names a position but a column holds them, add longitude and latitude."""
    if not table.headings or names_a_position(table.headings):
        return table
    first = next((row.cells for row in islice(table.rows(), 20) if any(map(_match, row.cells))), [])
    width = len(table.headings)
    if (column := next((i for i, cell in enumerate(first[:width]) if _match(cell)), None)) is None:
        return table
    heading, is_wkt = table.headings[column], _WKT.fullmatch(first[column]) is not None
    lon_first = is_wkt or _LON_FIRST.search(heading.lower()) is not None

    def rows() -> Iterator[Row]:
        for row in table.rows():
            cells = [*row.cells, *[""] * (width - len(row.cells))]
            pair = list(found.groups()) if (found := _match(cells[column])) else [cells[column]] * 2
            pair = pair if lon_first else pair[::-1]
            yield row._replace(cells=[*cells[:width], *pair, *cells[width:]])

    order = "longitude, latitude" if lon_first else "latitude, longitude"
    said = f"{heading!r:.40} was read as {order}"
    if lon_first or _LAT_FIRST.search(heading.lower()):
        table_said = replace(table, note=f"{table.note} {said}.".strip())
    else:
        advice = "if it is the other way round, say so with --columns lon=latitude,lat=longitude"
        table_said = replace(table, guess=f"{said}; {advice}.")
    return replace(table_said, rows=rows, headings=[*table.headings, "longitude", "latitude"])


def _match(cell: str) -> re.Match[str] | None:
    return _PAIR.fullmatch(cell[:100]) or _WKT.fullmatch(cell[:100])
