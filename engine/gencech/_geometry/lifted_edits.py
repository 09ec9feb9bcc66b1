"""A lifted triangulation that points can enter and leave. Its ties must go by their numbers."""

from collections import Counter

import numpy as np

from gencech._base import Bools, Ints, Progress, grown, no_progress
from gencech._geometry.cavities import FREE, STAMP, START, USED, Work
from gencech._geometry.filling import WITHIN, filling, link_back
from gencech._geometry.lifted import Lifted, insert_points, triangulate_lifted


class EditableLifted:
    """The rows of `lifted.points` that are not in the triangulation may be changed at will."""

    def __init__(self, lifted: Lifted, order: Ints, most_cells: float, progress: Progress) -> None:
        self.lifted = lifted
        cells, across = triangulate_lifted(lifted, order, most_cells, progress)
        self._work = Work(cells, across, np.empty_like(cells), *np.zeros((3, len(cells)), np.int32))
        self._state = np.array([len(cells), 0, 0, 0])
        self._is_present = np.isin(np.arange(lifted.balls), order)
        self._is_corner = np.bincount(cells.ravel()) > 0
        self._changes = Counter[tuple[int, ...]]()  # 1 for a cell that came, -1 for one that went.

    @property
    def cells(self) -> tuple[Ints, Ints]:
        """The cells and their neighbours. After an edit, a free row has the corners -1."""
        used = self._state[USED]
        return self._work.cells[:used], self._work.across[:used]

    @property
    def is_corner(self) -> Bools:
        return self._is_corner[: self.lifted.balls]

    def insert(self, point: int) -> None:
        self._is_present[point] = True
        while not insert_points(self.lifted, np.array([point]), self._work, self._state):
            self._grow()
        cavity = np.flatnonzero(self._work.marks == self._state[STAMP])
        made = self._work.made[cavity]
        self._note(cavity, made[made >= 0])

    def remove(self, point: int) -> None:
        """Take a point out. Hidden ones, which are no corner of a cell, may then become corners.

        Its cells are replaced by some of those that just its neighbours would have.
        """
        self._is_present[point] = False
        if not self.is_corner[point]:
            return
        cells, across = self.cells
        cavity = np.flatnonzero(cells == point) // cells.shape[1]
        hidden = np.flatnonzero(self._is_present & ~self.is_corner)
        corners = np.unique(cells[cavity])
        places = self.lifted.points[corners[corners != self.lifted.far], :3]
        centers = self.lifted.points[hidden, :3]
        is_under = ((centers >= places.min(axis=0)) & (centers <= places.max(axis=0))).all(axis=1)
        around = np.union1d(corners[corners < self.lifted.balls], hidden[is_under])
        new = triangulate_lifted(self.lifted, around[around != point], np.inf, no_progress)
        inner, beyond = filling(cells, across, cavity, *new)

        rows = self._take_rows(len(inner))
        row_of = np.zeros(len(new[0]), np.int32)
        row_of[inner] = rows
        cells, across = self.cells
        cells[rows] = new[0][inner]
        across[rows] = np.where(beyond > WITHIN, beyond, row_of[new[1][inner]])
        cell, corner = np.nonzero(beyond >= 0)
        link_back(cells, across, rows[cell], corner)
        free = self._state[FREE]
        self._work.free[free : free + len(cavity)] = cavity
        self._state[FREE], self._state[START] = free + len(cavity), rows[0]
        self._note(cavity, rows)

    def take_changes(self) -> tuple[Ints, Ints]:
        """Return the cells that have gone since the last call, and those that have come."""
        changes, self._changes = self._changes, Counter()
        cells = np.array(list(changes), np.int32).reshape(-1, self._work.cells.shape[1])
        signs = np.fromiter(changes.values(), np.int64)
        return cells[signs < 0], cells[signs > 0]

    def _note(self, gone: Ints, come: Ints) -> None:
        cells = self._work.cells
        self._changes.subtract(map(tuple, np.sort(cells[gone]).tolist()))
        self._changes.update(map(tuple, np.sort(cells[come]).tolist()))
        # A corner that stays lies on the rim, and so is a corner of a new cell too.
        self._is_corner[cells[gone]] = False
        self._is_corner[cells[come]] = True
        cells[gone] = -1

    def _take_rows(self, count: int) -> Ints:
        used, free = self._state[USED], self._state[FREE]
        reused = min(count, free)
        while used + count - reused > len(self._work.cells):
            self._grow()
        self._state[USED], self._state[FREE] = used + count - reused, free - reused
        return np.append(self._work.free[free - reused : free], np.arange(used, self._state[USED]))

    def _grow(self) -> None:
        room = len(self._work.cells) * 9 // 8 + 4000
        self._work = Work(*(grown(array, room) for array in self._work))
