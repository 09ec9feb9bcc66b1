"""The edges or the triangles of a nerve, in which those near an edit can be replaced."""

from typing import NamedTuple

import numpy as np

from gencech._base import INTERIOR, Bools, Floats, Ints, Level, empty_level
from gencech._visibility.nerve import Nerve
from gencech._visibility.stages import Change, meet


class SimplexTable(NamedTuple):
    rows: Ints  # In no order.
    points: Floats
    # Whether its witness is a point where circles touch. The overlay may have no cell for it, and
    # then it is found only for as long as those circles touch, though they need not be its own.
    is_lone: Bools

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
) -> tuple[SimplexTable, Ints, Ints]:
    """Replace what an edit touches with the `local` simplices, whose sensors have those `slots`.

    Return the new table, the rows that went from the old one, and those that came into the new.
    """
    assert change.box is not None
    is_gone = _has_any(old.rows, change.slots < 0)
    lone = np.flatnonzero(old.is_lone)
    is_gone[lone[meet(old.points[lone, None].repeat(2, axis=1), change.box)]] = True
    gone = np.flatnonzero(is_gone)
    rows, points, is_lone = (_without(column, gone) for column in old)
    if change.renumbers:
        rows = np.sort(change.slots.astype(np.int32)[rows], axis=1)

    local_slots = np.full(len(change.is_new), -1)
    local_slots[slots] = np.arange(len(slots))
    nearby = local_slots[rows[(local_slots >= 0).take(rows[:, 0])]]
    shape = (max(len(slots), 1),) * rows.shape[1]
    known = np.ravel_multi_index(tuple(nearby[(nearby >= 0).all(axis=1)].T), shape)
    comes = ~np.isin(np.ravel_multi_index(tuple(local.rows.T), shape), known)
    table = SimplexTable(
        np.vstack([rows, slots[local.rows[comes]].astype(np.int32)]),
        np.vstack([points, local.points[comes]]),
        np.concatenate([is_lone, local.is_lone[comes]]),
    )
    return table, gone, np.arange(len(rows), len(table.rows))


def _has_any(rows: Ints, is_wanted: Bools) -> Bools:
    wanted = np.flatnonzero(is_wanted)
    # Comparing with one number is several times quicker than looking each up.
    is_it = rows.ravel() == wanted[0] if len(wanted) == 1 else is_wanted.take(rows.ravel())
    has_any = np.zeros(len(rows), bool)
    has_any[np.flatnonzero(is_it) // rows.shape[1]] = True
    return has_any


def _without(column: np.ndarray, gone: Ints) -> np.ndarray:
    """In a drag the rows that go are the last ones, and then nothing needs to be copied."""
    if not len(gone) or gone[0] == len(column) - len(gone):
        return column[: len(column) - len(gone)]
    return np.delete(column, gone, axis=0)
