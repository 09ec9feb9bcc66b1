"""A table's cells, column by column, and the rows that cannot be used."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Progress, SceneError
from gencech._formats import limits
from gencech._formats.columns import Layout
from gencech._formats.headings import TEXT_ROLES
from gencech._formats.numbers import (
    JOINT,
    UNDECIDED,
    decimal_mark,
    doubtful_point,
    has_decimal_comma,
    looks_numeric,
    read_numbers,
    without_units,
)
from gencech._formats.source import Row, Table
from gencech._scene import decimals, units

_CHUNK, _ROWS_SAMPLED = 5000, 200
_SUMMARY = re.compile(
    r"(?:(?:grand |sub ?)?(?:totals?|sum|mean|average)|summe|gesamt|totaal|totale|合計|合计|합계)"
    r"\b:?(?P<rest>.*)",
    re.IGNORECASE,
)
_MOST_SUMMARIES = 4


class Cells:
    def __init__(self, table: Table, layout: Layout, progress: Progress) -> None:
        self._place, self._layout = table.place, layout
        columns = {**layout.roles, **layout.beside}
        self._chunks: dict[str, list[str]] = {role: [] for role in columns}
        self._faults: dict[int, str] = {}
        self.units = dict(layout.units)  # By role, from the header and then from the cells.
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self._has_decimal_comma = False  # In any column, used or not.
        numbers: list[int] = []
        rows = self._without_summaries(islice(table.rows(), layout.unit_rows, None))
        needed = max(layout.roles[axis] for axis in layout.axes) + 1
        while chunk := list(islice(rows, _CHUNK)):
            progress(min(0.7 * chunk[0].number / max(table.size, 1), 0.7))
            for row in () if numbers else chunk[:_ROWS_SAMPLED]:
                self._has_decimal_comma |= any(map(has_decimal_comma, row.cells))
            for position, row in enumerate(chunk, len(numbers)):
                if row.fault or len(row.cells) != layout.width:
                    self._fit(position, row, needed)
            for role, column in columns.items():
                text = JOINT.join([row.cells[column] for row in chunk])
                self._chunks[role].append(text if role in TEXT_ROLES else decimals.narrow(text))
            numbers += [row.number for row in chunk]
            limits.check_count(len(numbers))
        self._numbers = np.array(numbers, np.int64)

    def _without_summaries(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Leave out the totals and means at the end of a sheet."""
        last = deque(islice(rows, _MOST_SUMMARIES + 1))
        for row in rows:
            yield last.popleft()
            last.append(row)
        while len(last) > 1 and self._place in ("line", "row"):
            cells = dict(enumerate(last[-1].cells))
            has_place = all(
                looks_numeric(units.split_unit(cells.get(self._layout.roles[axis], ""))[0])
                or "°" in cells.get(self._layout.roles[axis], "")
                for axis in self._layout.axes
            )
            found = filter(None, map(_SUMMARY.fullmatch, cells.values()))
            # With a position, "Total Station 4" is a name.
            word = next((each[0] for each in found if not (has_place and each["rest"])), None)
            if word is None:
                break
            said = f"{self._place.capitalize()} {last.pop().number}, {word!r:.40}, was left out"
            (self.doubts if has_place else self.notes).append(f"{said} as a summary.")
        yield from last

    def place(self, position: int) -> str:
        return f"{self._place} {self._numbers[position]}"

    def refuse(self, position: int, reason: str) -> None:
        self._faults.setdefault(int(position), reason)

    def refusals(self) -> list[str]:
        return [
            f"{self.place(position)}: {reason}" for position, reason in sorted(self._faults.items())
        ]

    def usable(self) -> Bools:
        usable = np.ones(len(self._numbers), bool)
        usable[list(self._faults)] = False
        return usable

    def texts(self, role: str) -> Iterator[str]:
        return (cell for chunk in self._chunks.get(role, ()) for cell in chunk.split(JOINT))

    def stated_units(self) -> str:
        """Only lengths count: the column may be about what the sensors measure."""
        stated = {
            units.symbol_of(text) for text in set(self.texts("units")) if units.ratio(text, "m")
        }
        if len(stated) > 1:
            raise SceneError(f"the rows are in different units ({', '.join(sorted(stated))})")
        return "".join(stated)

    def decimal_mark(self, roles: list[str]) -> str:
        """Tell from the columns of some roles how the table marks decimals, or raise if unclear."""
        chunks = [
            (text, partial(_shifted, self.place, i)) for _, i, text, _ in self._without_units(roles)
        ]
        mark = decimal_mark(chunks)
        # A degree has no thousands.
        may_be_comma = mark == "mixed" or (mark == "point" and self._has_decimal_comma)
        if may_be_comma and "lat" not in roles and (point := doubtful_point(chunks)):
            if mark == "mixed":
                raise SceneError(f"{point} {UNDECIDED}")
            self.doubts.append(
                f"On {point} was read as a decimal mark, but other columns have decimal commas; "
                "if it marks thousands, say so with --decimal comma."
            )
        return mark

    def _without_units(self, roles: list[str]) -> list[tuple[str, int, str, list[str] | None]]:
        return [
            (role, i, *((text, None) if role in ("lon", "lat") else without_units(text)))
            for role in roles
            for i, text in enumerate(self._chunks[role])
        ]

    def numbers(self, roles: list[str], mark: str, progress: Progress) -> dict[str, Floats]:
        chunks = self._without_units(roles)
        parts: dict[str, list[Floats]] = {role: [np.empty(0)] for role in roles}
        symbols: dict[str, Any] = {}
        for done, (role, i, text, own) in enumerate(chunks):
            progress(0.7 + 0.3 * done / len(chunks))
            parts[role].append(read_numbers(text, role, mark, partial(_shifted, self.refuse, i)))
            if own:
                column = symbols.setdefault(role, np.full(len(self._numbers), "", "U2"))
                column[i * _CHUNK : (i + 1) * _CHUNK] = own
        values = {role: np.concatenate(own) for role, own in parts.items()}
        for role, column in symbols.items():
            self._unify(role, values[role], column)
        return values

    def _unify(self, role: str, values: Floats, symbols: np.ndarray) -> None:
        """Bring a column's cells to its heading's unit, or else to the first that they name."""
        stated = list(dict.fromkeys(symbols[symbols != ""].tolist()))
        if role not in self.units and len(stated) > 1:
            for position in np.flatnonzero((symbols == "") & ~np.isnan(values)).tolist():
                self.refuse(position, f"{role} has no unit, and other rows have different ones")
        wanted = self.units.setdefault(role, stated[0])
        for symbol in stated:
            if (factor := units.ratio(symbol, wanted)) is None:
                raise SceneError(f"{role} is in different units ({symbol}, {wanted:.20})")
            rows = (symbols == symbol) & ~np.isnan(values)
            values[rows] = units.converted(values[rows], factor)

    def _fit(self, position: int, row: Row, needed: int) -> None:
        """A row may lack optional cells at its end."""
        width = self._layout.width
        if row.fault or len(row.cells) < needed or any(row.cells[width:]):
            self.refuse(position, row.fault or f"expected {width} values, found {len(row.cells)}")
        row.cells.extend([""] * (width - len(row.cells)))


def _shifted(function: Callable[..., Any], chunk: int, position: int, *rest: str) -> Any:
    """Call a function that takes a position in the table with a position in one of its chunks."""
    return function(chunk * _CHUNK + position, *rest)
