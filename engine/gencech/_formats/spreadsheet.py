"""Excel workbooks."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from typing import Any

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.columns import names_a_position
from gencech._formats.numbers import looks_numeric
from gencech._formats.source import Row, Table
from gencech._formats.text_table import HEADER_WITHIN
from gencech._lazy import openpyxl

_MOST_COLUMNS = 1000
_MOST_ROWS = 1 << 20  # Excel's own limit.


def workbook_table(data: bytes, wanted: str | None) -> Table:
    """Read the named sheet, or the first with a header of positions, or the first with cells."""
    with _as_damage(), warnings.catch_warnings(action="ignore"):
        limits.open_archive(data)
        book = openpyxl.load_workbook(
            BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        sheets = {sheet.title: (sheet, sheet.max_row or 0) for sheet in book.worksheets}
    if wanted is not None and wanted not in sheets:
        raise SceneError(f"there is no sheet {wanted!r:.40}; there are: {', '.join(sheets):.200}")
    tops = {
        name: list(islice(_rows(sheets[name][0], 0), HEADER_WITHIN))
        for name in sheets
        if wanted in (None, name)
    }
    if not (filled := [name for name, top in tops.items() if top]):
        raise SceneError("the sheet is empty")
    headers = {
        name: next((r for r in top if names_a_position(r.cells)), None)
        for name, top in tops.items()
    }
    name = next((name for name in filled if headers[name]), filled[0])
    header = headers[name] or Row(0, [])
    for row in () if headers[name] else tops[name]:
        if any(map(looks_numeric, row.cells)):
            break
        header = row
    (sheet, size), others = sheets[name], [other for other in sheets if other != name]
    note = (
        f"Sheet {name!r}" + (f" of {len(sheets)}; --sheet chooses another" if others else "") + "."
    )
    return Table(
        lambda: _rows(sheet, header.number, len(header.cells)),
        size,
        header.cells,
        header.number,
        "row",
        note=note,
        sheets=[name, *others],
    )


def _rows(sheet: Any, after: int, width: int = 0) -> Iterator[Row]:
    """Cells to the right of the header are remarks, not a sign of a wrong separator."""
    with _as_damage():
        sheet.reset_dimensions()  # Many programs declare them wrongly.
        rows = islice(sheet.iter_rows(min_row=after + 1, values_only=True), _MOST_ROWS)
        for number, values in enumerate(rows, after + 1):
            cells = [
                "" if value is None else str(value).strip()
                for value in values[: width or _MOST_COLUMNS]
            ]
            while cells and not cells[-1]:
                cells.pop()
            if cells and (width or not cells[0].startswith("#")):
                yield Row(number, [*cells, *[""] * (width - len(cells))])


@contextmanager
def _as_damage() -> Iterator[None]:
    """Report whatever openpyxl's parsers raise as a damaged workbook."""
    try:
        yield
    except (SceneError, MemoryError):
        raise
    except Exception as error:
        raise SceneError(f"not a readable .xlsx workbook ({error!s:.80})") from None


def is_workbook(data: bytes, suffix: str) -> bool:
    return data.startswith(b"PK\x03\x04")
