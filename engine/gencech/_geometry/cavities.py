"""The bookkeeping of Bowyer and Watson's insertion, in any dimension.

A new point removes the cells that it conflicts with, its *cavity*, and is joined to their boundary.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gencech._base import Ints, Progress, grown
from gencech._runtime import helper

USED, FREE, START, STAMP = range(4)
_CELLS_PER_REPORT = 40_000
# Growth is judged from this many cells on. Scattered points grow with a power of about 1.
_FEWEST_TELLING, _STEEP = 5000, 1.5


class Work(NamedTuple):
    cells: Ints
    across: Ints
    made: Ints  # For a cavity cell, the new cell on each of its outer facets.
    marks: Ints  # The stamp if in the cavity, its negative if found to be outside.
    cavity: Ints
    free: Ints


def insert_all(
    ids: Ints,
    frame: Ints,
    insert: Callable[[Ints, Work, Ints], int],
    cells_each: int,
    progress: Progress,
    most_cells: float = np.inf,
) -> tuple[Ints, Ints]:
    """Insert points, given in spatial order, into one cell. Returns the cells and their neighbours.

    `insert` takes some ids, and tells how many it got through before the tables were full.
    """
    # Random rounds of growing size, each in spatial order, give few changes and short walks.
    rounds = np.random.default_rng(0).geometric(0.8, len(ids)).astype(np.int8)
    order, room = ids[np.argsort(-rounds, kind="stable")], 64 + len(ids) * cells_each
    work = Work(*np.zeros((3, room, len(frame)), np.int32), *np.zeros((3, room), np.int32))
    work.cells[0], work.across[0] = frame, -1
    state, done = np.array([1, 0, 0, 0]), 0
    round_ends, sizes = set(np.bincount(rounds)[::-1].cumsum().tolist()), {0: 0}
    while done < len(order):
        progress(done / len(order))
        if done in round_ends:
            _check_growth(sizes, done, int(state[USED] - state[FREE]), len(order), most_cells)
        next_end = min(end for end in round_ends if end > done)
        batch = order[done : min(done + _CELLS_PER_REPORT // cells_each, next_end)]
        inserted = insert(batch, work, state)
        if inserted < len(batch):
            if len(work.cells) > most_cells:
                raise MemoryError
            work = Work(*(grown(array, 2 * len(array)) for array in work))
        done += inserted
    alive = np.ones(state[USED], bool)
    alive[work.free[: state[FREE]]] = False
    kept = np.flatnonzero(alive)
    renumbered = np.append(np.cumsum(alive) - 1, -1).astype(np.int32)
    return work.cells.take(kept, 0), renumbered[work.across.take(kept, 0)]


def _check_growth(sizes: dict[int, int], points: int, cells: int, total: int, most: float) -> None:
    """Note the cells of a random sample, and give up at once if all the points would have too many.

    Along curves the cells grow with the square of the points, and reaching `most` takes minutes.
    """
    fewer = max(count for count in sizes if count < points)
    sizes[points] = cells
    if sizes[fewer] > _FEWEST_TELLING:
        power = np.log(cells / sizes[fewer]) / np.log(points / fewer)
        if power > _STEEP and cells * (total / points) ** min(power, 2) > most:
            raise MemoryError


@helper
def position_in(table: Ints, row: int, wanted: int) -> int:
    position = 0
    while table[row, position] != wanted:
        position += 1
    return position


@helper
def replace_cavity(point: int, count: int, work: Work, state: Ints) -> bool:
    """Replace the first `count` cells of `work.cavity`, unless the tables are too full."""
    if state[USED] + work.cells.shape[1] * count > len(work.cells):
        return False
    _fill(point, count, work, state)
    _stitch(count, work)
    for place in range(count):
        work.free[state[FREE]] = work.cavity[place]
        state[FREE] += 1
    return True


@helper
def _fill(point: int, count: int, work: Work, state: Ints) -> None:
    """Join the point to each outer facet of the cavity."""
    cells, across, made, marks, cavity, free = work
    for place in range(count):
        old = cavity[place]
        for corner in range(cells.shape[1]):
            outer = across[old, corner]
            made[old, corner] = -1
            if outer >= 0 and marks[outer] == state[STAMP]:
                continue
            if state[FREE]:
                state[FREE] -= 1
                new = free[state[FREE]]
            else:
                new = state[USED]
                state[USED] += 1
            for position in range(cells.shape[1]):
                cells[new, position], across[new, position] = cells[old, position], -1
            cells[new, corner], across[new, corner] = point, outer
            if outer >= 0:
                across[outer, position_in(across, outer, old)] = new
            made[old, corner] = state[START] = new


@helper
def _stitch(count: int, work: Work) -> None:
    """Link the new cells by turning about each ridge, through the cavity."""
    cells, across, made, _, cavity, _ = work
    for place in range(count):
        old = cavity[place]
        for corner in range(cells.shape[1]):
            if made[old, corner] < 0:
                continue
            for side in range(cells.shape[1]):
                if side == corner or across[made[old, corner], side] >= 0:
                    continue
                cell, leave, behind = old, side, cells[old, corner]
                while made[cell, leave] < 0:
                    entered = across[cell, leave]
                    ahead = cells[entered, position_in(across, entered, cell)]
                    cell, leave, behind = entered, position_in(cells, entered, behind), ahead
                across[made[old, corner], side] = made[cell, leave]
                across[made[cell, leave], position_in(cells, cell, behind)] = made[old, corner]
