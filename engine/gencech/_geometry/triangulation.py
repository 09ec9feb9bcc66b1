"""The regular (weighted Delaunay) triangulation, in the plane or in space.

Balls are inserted one by one, after Bowyer and Watson. Libraries would take a float for
its binary value, so their triangulation can disagree with the complex at a tangency.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress
from gencech._geometry.cavities import STAMP, START, Work, insert_all, replace_cavity
from gencech._geometry.index import BallIndex
from gencech._geometry.predicates import Face, turn, undercuts_cell
from gencech._runtime import as_index, helper, kernel


class Triangulation(NamedTuple):
    """Its last d + 1 balls are the *frame*: far points whose simplex holds all the others."""

    balls: Floats
    cells: Ints  # (m, d + 1): positively oriented.
    across: Ints  # The cell opposite each corner, or -1 outside the frame.


def triangulate(index: BallIndex, progress: Progress = no_progress) -> Triangulation:
    ids = index.in_spatial_order()
    balls = np.vstack([index.balls, _frame(index.balls[ids], index.dimension)])
    return triangulate_within(balls, ids, index.dimension, progress)


def triangulate_within(
    balls: Floats, ids: Ints, dimension: int = 3, progress: Progress = no_progress
) -> Triangulation:
    """Triangulate some of the balls, whose last rows are a frame."""
    frame, cells_each = np.arange(len(balls))[-1 - dimension :], 3 if dimension == 2 else 8
    insert = partial(_insert, balls)
    return Triangulation(balls, *insert_all(ids, frame, insert, cells_each, progress))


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
def _insert(balls: Floats, ids: Ints, work: Work, state: Ints) -> int:
    """Insert balls until the tables are full. Returns how many went in."""
    size = work.cells.shape[1]
    for done in range(len(ids)):
        ball = as_index(ids[done])
        cell = state[START] = locate(balls, work.cells, work.across, state[START], ball)
        if not undercuts_cell(balls, cell_face(work.cells, cell), size, ball):
            continue  # Others have a lower power everywhere.
        state[STAMP] += 1
        count = _dig(balls, ball, cell, work, state[STAMP])
        if not replace_cavity(ball, count, work, state):
            return done
    return len(ids)


@helper
def _dig(balls: Floats, ball: int, first: int, work: Work, stamp: int) -> int:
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
