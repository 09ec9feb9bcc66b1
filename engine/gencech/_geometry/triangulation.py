"""The regular (weighted Delaunay) triangulation, in the plane or in space.

Balls are inserted one by one, after Bowyer and Watson. Libraries would take a float for
its binary value, so their triangulation can disagree with the complex at a tangency.
"""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, grown, no_progress
from gencech._geometry.index import BallIndex
from gencech._geometry.predicates import Face, turn, undercuts_cell
from gencech._runtime import as_index, helper, kernel

_BALLS_PER_REPORT = 5000
_USED, _FREE, _START, _STAMP = range(4)


class Triangulation(NamedTuple):
    """Its last d + 1 balls are the *frame*: far points whose simplex holds all the others."""

    balls: Floats
    cells: Ints  # (m, d + 1): positively oriented.
    across: Ints  # The cell opposite each corner, or -1 outside the frame.


class _Work(NamedTuple):
    cells: Ints
    across: Ints
    made: Ints  # For a cavity cell, the new cell on each of its outer facets.
    marks: Ints  # The stamp if in the cavity, its negative if found to be outside.
    cavity: Ints
    free: Ints


def triangulate(index: BallIndex, progress: Progress = no_progress) -> Triangulation:
    size = index.dimension + 1
    order = _insertion_order(index.in_spatial_order())
    balls = np.vstack([index.balls, _frame(index.balls[order], index.dimension)])
    room = 64 + len(order) * (3 if size == 3 else 8)
    tables, lists = np.zeros((3, room, size), np.int32), np.zeros((3, room), np.int32)
    work = _Work(*tables, *lists)
    work.cells[0], work.across[0] = np.arange(len(index.balls), len(balls)), -1
    state = np.array([1, 0, 0, 0])
    done = 0
    while done < len(order):
        progress(done / len(order))
        batch = order[done : done + _BALLS_PER_REPORT]
        inserted = _insert(balls, batch, work, state)
        if inserted < len(batch):
            work = _Work(*(grown(array, 2 * len(array)) for array in work))
        done += inserted

    alive = np.ones(state[_USED], bool)
    alive[work.free[: state[_FREE]]] = False
    kept = np.flatnonzero(alive)
    renumbered = np.append(np.cumsum(alive) - 1, -1).astype(np.int32)
    return Triangulation(balls, work.cells.take(kept, 0), renumbered[work.across.take(kept, 0)])


def _insertion_order(ids: Ints) -> Ints:
    """Return random rounds of growing size, each in spatial order: few changes and short walks."""
    rounds = np.random.default_rng(0).geometric(0.8, len(ids)).astype(np.int8)
    return ids[np.argsort(-rounds, kind="stable")]


def _frame(balls: Floats, dimension: int) -> Floats:
    """Return corners at round numbers, which keeps ties on a grid cheap to settle."""
    low, high = np.zeros(dimension), np.ones(dimension)
    if len(balls):
        low = np.array([(balls[:, axis] - balls[:, 3]).min() for axis in range(dimension)])
        high = np.array([(balls[:, axis] + balls[:, 3]).max() for axis in range(dimension)])
    extent = max((high - low).max(), 1e-9 * np.abs(low).max(), 1e-290)
    exponent = math.ceil(math.log10(extent))
    steps = np.floor(low / 10.0**exponent) - 1 + 13 * np.eye(dimension + 1, dimension, -1)
    corners = np.zeros((dimension + 1, 4))
    corners[:, :dimension] = [[float(f"{int(n)}e{exponent}") for n in row] for row in steps]
    return corners


@helper
def cell_face(cells: Ints, cell: int) -> Face:
    a, b, c = as_index(cells[cell, 0]), as_index(cells[cell, 1]), as_index(cells[cell, 2])
    return a, b, c, as_index(cells[cell, 3 % cells.shape[1]])


@helper
def position_in(table: Ints, row: int, wanted: int) -> int:
    position = 0
    while table[row, position] != wanted:
        position += 1
    return position


@helper
def locate(balls: Floats, cells: Ints, across: Ints, cell: int, target: int) -> int:
    """Walk from a cell to the one that holds the center of ball `target`."""
    size = cells.shape[1]
    previous = -1
    while True:
        a, b, c, d = cell_face(cells, cell)
        for corner in range(size):
            beyond = across[cell, corner]
            if beyond == previous or beyond < 0:
                continue
            first = target if corner == 0 else a
            last = first if size == 3 else target if corner == 3 else d
            face = (first, target if corner == 1 else b, target if corner == 2 else c, last)
            if turn(balls, face, size) < 0:
                previous, cell = cell, beyond
                break
        else:
            return cell


@kernel
def _insert(balls: Floats, ids: Ints, work: _Work, state: Ints) -> int:
    """Insert balls until the tables are full. Returns how many went in."""
    size = work.cells.shape[1]
    for done in range(len(ids)):
        ball = as_index(ids[done])
        cell = state[_START] = locate(balls, work.cells, work.across, state[_START], ball)
        if not undercuts_cell(balls, cell_face(work.cells, cell), size, ball):
            continue  # Others have a lower power everywhere.
        state[_STAMP] += 1
        count = _dig(balls, ball, cell, work, state[_STAMP])
        if state[_USED] + size * count > len(work.cells):
            return done
        _fill(ball, count, work, state)
        _stitch(count, work)
        for place in range(count):
            work.free[state[_FREE]] = work.cavity[place]
            state[_FREE] += 1
    return len(ids)


@helper
def _dig(balls: Floats, ball: int, first: int, work: _Work, stamp: int) -> int:
    """Collect the cells that the ball undercuts. Returns how many there are."""
    size = work.cells.shape[1]
    work.cavity[0], work.marks[first] = first, stamp
    place, count = 0, 1
    while place < count:
        for corner in range(size):
            cell = as_index(work.across[work.cavity[place], corner])
            if cell >= 0 and abs(work.marks[cell]) != stamp:
                work.marks[cell] = -stamp
                if undercuts_cell(balls, cell_face(work.cells, cell), size, ball):
                    work.cavity[count], work.marks[cell] = cell, stamp
                    count += 1
        place += 1
    return count


@helper
def _fill(ball: int, count: int, work: _Work, state: Ints) -> None:
    """Join the ball to each outer facet of the cavity."""
    cells, across, made, marks, cavity, free = work
    for place in range(count):
        old = cavity[place]
        for corner in range(cells.shape[1]):
            outer = across[old, corner]
            made[old, corner] = -1
            if outer >= 0 and marks[outer] == state[_STAMP]:
                continue
            if state[_FREE]:
                state[_FREE] -= 1
                new = free[state[_FREE]]
            else:
                new = state[_USED]
                state[_USED] += 1
            for position in range(cells.shape[1]):
                cells[new, position] = cells[old, position]
            cells[new, corner], across[new, corner] = ball, outer
            if outer >= 0:
                across[outer, position_in(across, outer, old)] = new
            made[old, corner] = state[_START] = new


@helper
def _stitch(count: int, work: _Work) -> None:
    """Link the new cells by turning about each ridge, through the cavity."""
    cells, across, made, _, cavity, _ = work
    for place in range(count):
        old = cavity[place]
        for corner in range(cells.shape[1]):
            if made[old, corner] < 0:
                continue
            for side in range(cells.shape[1]):
                if side == corner:
                    continue
                cell, leave, behind = old, side, cells[old, corner]
                while made[cell, leave] < 0:
                    entered = across[cell, leave]
                    ahead = cells[entered, position_in(across, entered, cell)]
                    cell, leave, behind = entered, position_in(cells, entered, behind), ahead
                across[made[old, corner], side] = made[cell, leave]
