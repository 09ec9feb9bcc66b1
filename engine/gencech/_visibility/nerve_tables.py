"""The edges or the triangles of a nerve, in which those near an edit can be replaced."""

from typing import NamedTuple

import numpy as np

from gencech._base import INTERIOR, Bools, Floats, Ints, Level, boxes_meet, empty_level
from gencech._runtime import kernel, unsigned
from gencech._visibility.nerve import Nerve
from gencech._visibility.stages import Change


class SimplexTable(NamedTuple):
    rows: Ints  # In no order.
    points: Floats
    # Whether its witness is a point where circles touch. The overlay may have no cell for it, and
    # then it is found only for as long as those circles touch, though they need not be its own.
    is_lone: Bools

    def taking(self, numbers: Ints) -> "SimplexTable":
        return SimplexTable._make(column.take(numbers, 0) for column in self)

    def as_level(self) -> Level:
        origin = np.array([INTERIOR, -1, -1, -1], np.int8)
        return Level(self.rows, self.points, np.broadcast_to(origin, (len(self.rows), 4)))


def tables_of(nerve: Nerve, most_entries: int) -> list[SimplexTable]:
    levels = nerve.levels(2, most_entries)[1:]
    levels += [empty_level(size, 2) for size in range(len(levels) + 2, 4)]
    lone = nerve.lone_points @ (1, 1j)
    return [
        SimplexTable(rows, points, np.isin(points @ (1, 1j), lone)) for rows, points, _ in levels
    ]


def patched(
    old: SimplexTable, local: SimplexTable, slots: Ints, change: Change
) -> tuple[SimplexTable, SimplexTable, SimplexTable]:
    """Replace what an edit touches with the `local` simplices, whose sensors have those `slots`.

    Return the new table, the simplices that went from the old one, and those that came.
    """
    assert change.box is not None
    local_slots = np.full(len(change.is_new) + 1, -1)
    local_slots[slots] = np.arange(len(slots))
    as_local, has_changed = local_slots[change.slots], change.slots < 0
    # All the sensors of a simplex that the edit touches reach into the window, so one will tell.
    near = np.empty(len(old.rows), np.int64)
    near = near[: _find_starting_in(old.rows, has_changed | (as_local >= 0), near)]
    rows, points, is_lone = old.taking(near)
    is_gone = has_changed[rows].any(axis=1)
    is_gone |= is_lone & boxes_meet(np.stack([points, points], axis=1), change.box)

    staying = np.sort(as_local[rows[~is_gone]], axis=1)
    shape = (max(len(slots), 1),) * rows.shape[1]
    known = np.ravel_multi_index(tuple(staying[staying[:, 0] >= 0].T), shape)
    is_known = np.isin(np.ravel_multi_index(tuple(local.rows.T), shape), known)
    come = local.taking(np.flatnonzero(~is_known))
    come = come._replace(rows=slots.astype(np.int32)[come.rows])
    gone = near[is_gone]
    kept = old
    if change.renumbers:
        kept = old._replace(rows=np.sort(change.slots.astype(np.int32)[old.rows], axis=1))
    table = SimplexTable._make(_exchanged(a, gone, b) for a, b in zip(kept, come, strict=True))
    return table, old.taking(gone), come


@kernel
def _find_starting_in(rows: Ints, is_wanted: Bools, found: Ints) -> int:
    count = 0
    for row in range(len(rows)):
        if is_wanted[unsigned(rows[row, 0])]:
            found[count] = row
            count += 1
    return count


def _exchanged(column: np.ndarray, gone: Ints, added: np.ndarray) -> np.ndarray:
    """Drop some rows and add others in one plain copy. The last rows move into the free places."""
    count = len(column) - len(gone)
    exchanged = np.concatenate([column[:count], added])
    free = gone[gone < count]
    exchanged[free] = np.delete(column[count:], gone[len(free) :] - count, axis=0)
    return exchanged
