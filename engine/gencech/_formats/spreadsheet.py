"""Excel workbooks."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from io import BytesIO
from itertools import islice
from typing import Any

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.headings import names_a_position
from gencech._formats.numbers import looks_numeric
from gencech._formats.position_cells import holds_a_number
from gencech._formats.source import Row, Table
from gencech._formats.text_table import HEADER_WITHIN, SPREADSHEET_ERROR, skipped_note
from gencech._lazy import openpyxl

_FORMULA = re.compile(rb"</(\w+:)?f>")
_MOST_COLUMNS = 1000
_MOST_ROWS = 1 << 20  # Excel's own limit.


def workbook_table(data: bytes, wanted: str | None) -> Table:
    """Read the named sheet, or the first with a header of positions, or the first with cells.

    A hidden sheet is read only by name, or if no other has cells.
    """
    with _as_damage(), warnings.catch_warnings(action="ignore"):
        archive = limits.open_archive(data)
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        # openpyxl gives either the formulas or their saved values, so both need a pass each.
        passes = (True, False) if any(map(_FORMULA.search, parts)) else (True,)
        books = [
            openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=each, keep_links=False)
            for each in passes
        ]
        sheets = {
            sheet.title: ([book[sheet.title] for book in books], sheet.max_row or 0)
            for sheet in books[0].worksheets
        }
    if wanted is not None and wanted not in sheets:
        raise SceneError(f"there is no sheet {wanted!r:.40}; there are: {', '.join(sheets):.200}")
    tops = {
        name: list(islice(_rows(sheets[name][0], 0), HEADER_WITHIN))
        for name in sheets
        if wanted in (None, name)
    }
    visible = {name: top for name, top in tops.items() if books[0][name].sheet_state == "visible"}
    tops = visible if any(visible.values()) else tops
    if not (filled := [name for name, top in tops.items() if top]):
        raise SceneError("the sheet is empty")
    headers = {
        name: next((r for r in top if names_a_position(r.cells)), None)
        for name, top in tops.items()
    }
    name = next((name for name in filled if headers[name]), filled[0])
    header = headers[name] or Row(0, [])
    for row in () if headers[name] else tops[name]:
        if any(map(holds_a_number, row.cells)):
            break
        header = row
    (sheet, size), others = sheets[name], [other for other in sheets if other != name]
    note = (
        f"Sheet {name!r}" + (f" of {len(sheets)}; --sheet chooses another" if others else "") + "."
    )
    above = sum(row.number < header.number for row in tops[name])
    every = () if header.cells else _cells(sheet, 0, 0)
    skipped = skipped_note("row", sum(_is_comment(row.cells) for row in every), above)
    return Table(
        lambda: _rows(sheet, header.number, len(header.cells)),
        size,
        header.cells,
        header.number,
        "row",
        note=f"{note} {skipped}".strip(),
        sheets=[name, *others],
    )


def _rows(sheet: list[Any], after: int, width: int = 0) -> Iterator[Row]:
    """Under a header, every row counts: a name may start with "#"."""
    return (row for row in _cells(sheet, after, width) if width or not _is_comment(row.cells))


def _cells(sheet: list[Any], after: int, width: int) -> Iterator[Row]:
    """Cells to the right of the header are remarks, not a sign of a wrong separator."""
    with _as_damage():
        for each in sheet:
            each.reset_dimensions()  # Many programs declare them wrongly.
        for number, values in enumerate(islice(_values(sheet, after), _MOST_ROWS), after + 1):
            cells = [_text(x, sheet[0].parent.epoch) for x in values[: width or _MOST_COLUMNS]]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(number, [*cells, *[""] * (width - len(cells))])


def _values(sheet: list[Any], after: int) -> Iterator[Sequence[Any]]:
    """Yield each row's values. A formula that was never calculated stands as its own text."""
    written = sheet[-1].iter_rows(min_row=after + 1, values_only=True)
    if len(sheet) == 1:
        yield from written
        return
    for cells, formulas in zip(sheet[0].iter_rows(min_row=after + 1), written, strict=True):
        yield [
            # A formula whose saved value is an empty text has the type "str".
            f"={formula}".replace("==", "=", 1)
            if cell.value is None and formula is not None and cell.data_type != "str"
            else cell.value
            for cell, formula in zip(cells, formulas, strict=True)
        ]


def _text(value: Any, epoch: datetime) -> str:
    # Excel shows 25 hours in a clock's format as a time on its first days, in 1900 or in 1904.
    if isinstance(value, datetime) and value < epoch + timedelta(days=61):
        value -= max(epoch, datetime(1899, 12, 31))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 6), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    return "" if value is None else str(value).strip()


def _is_comment(cells: list[str]) -> bool:
    """A header may start with "#", and so may a row's name."""
    is_data = names_a_position(cells) or sum(map(looks_numeric, cells)) > 1
    return cells[0].startswith("#") and not (is_data or SPREADSHEET_ERROR.match(cells[0]))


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
