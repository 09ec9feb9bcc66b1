"""A table's cells, column by column, and the rows that cannot be used."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Progress, SceneError
from gencech._formats import limits
from gencech._formats.columns import Layout
from gencech._formats.numbers import JOINT, decimal_mark, read_numbers
from gencech._formats.source import Row, Table
from gencech._scene import units

_CHUNK = 5000
_SUMMARY = re.compile(r"(grand |sub ?)?(totals?|sum|mean|average):?", re.IGNORECASE)


class Cells:
    def __init__(self, table: Table, layout: Layout, progress: Progress) -> None:
        self._place, self._layout = table.place, layout
        self._chunks: dict[str, list[str]] = {role: [] for role in layout.roles}
        self._faults: dict[int, str] = {}
        numbers: list[int] = []
        rows, last = table.rows(), None
        needed = max(layout.roles[axis] for axis in layout.axes) + 1
        while chunk := list(islice(rows, _CHUNK)):
            progress(min(0.7 * chunk[0].number / max(table.size, 1), 0.7))
            for position, row in enumerate(chunk, len(numbers)):
                if row.fault or len(row.cells) != layout.width:
                    self._fit(position, row, needed)
            for role, column in layout.roles.items():
                self._chunks[role].append(JOINT.join([row.cells[column] for row in chunk]))
            numbers += [row.number for row in chunk]
            limits.check_count(len(numbers))
            last = chunk[-1]
        self._numbers = np.array(numbers, np.int64)
        total = (
            last
            and table.place in ("line", "row")
            and next(filter(_SUMMARY.fullmatch, last.cells), "")
        )
        if total:
            self._faults[len(numbers) - 1] = f"{total!r} looks like a summary, not a ball"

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

    def numbers(
        self, roles: list[str], decimal: str | None, progress: Progress
    ) -> dict[str, Floats]:
        def shifted(function: Callable[..., Any], chunk: int, position: int, *rest: str) -> Any:
            return function(chunk * _CHUNK + position, *rest)

        chunks = [(role, i, text) for role in roles for i, text in enumerate(self._chunks[role])]
        mark = decimal or decimal_mark(
            (text, partial(shifted, self.place, i)) for _, i, text in chunks
        )
        parts: dict[str, list[Floats]] = {role: [np.empty(0)] for role in roles}
        for done, (role, i, text) in enumerate(chunks):
            progress(0.7 + 0.3 * done / len(chunks))
            parts[role].append(read_numbers(text, role, mark, partial(shifted, self.refuse, i)))
        return {role: np.concatenate(own) for role, own in parts.items()}

    def _fit(self, position: int, row: Row, needed: int) -> None:
        """A row may lack optional cells at its end."""
        width = self._layout.width
        if row.fault or len(row.cells) < needed or any(row.cells[width:]):
            self.refuse(position, row.fault or f"expected {width} values, found {len(row.cells)}")
        row.cells.extend([""] * (width - len(row.cells)))
