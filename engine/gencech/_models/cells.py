"""The cells into which bare balls cut a field, each as the set of the balls that hold it.

A cell is known by its *signature*, the sum of a random number for each of its balls.
"""

from typing import Any

import numpy as np

from gencech._base import Floats, Ints, Progress
from gencech._coverage import Arrangement, Grid
from gencech._lazy import scipy


def _random_marks(count: int) -> Ints:
    """Return numbers whose sums wrap around. Two cells share a sum once in 2⁶⁴."""
    return np.random.default_rng(0).integers(-(2**63), 2**63, count)


def _matrix(rows: Ints, columns: Ints, shape: tuple[int, int]) -> Any:
    return scipy.sparse.coo_array((np.ones(len(rows), np.int64), (rows, columns)), shape).tocsr()


def plane_cells(whole: Arrangement, k: int) -> Any:
    """Return a row for each cell that asks more than its neighbours, and a column for each ball."""
    marks = _random_marks(len(whole.circles))
    outer = whole.summed(marks)
    arcs = np.flatnonzero(whole.in_field & ~whole.is_edge)
    # Every cell is beside a piece, or else on the inner side of an arc.
    pieces = np.concatenate([np.flatnonzero(whole.in_field), arcs])
    signatures = np.concatenate([outer[whole.in_field], outer[arcs] + marks[whole.curve[arcs]]])
    inner = np.arange(len(pieces)) >= len(pieces) - len(arcs)
    implied = signatures[inner & (whole.depth[pieces] >= k)]
    distinct, first = np.unique(signatures, return_index=True)
    first = first[~np.isin(distinct, implied)]
    pieces, inner = pieces[first], inner[first]

    chosen = np.zeros(len(outer), bool)
    chosen[pieces] = True
    circles = len(whole.circles)
    cells = _matrix(*whole.covering(chosen), (len(outer), circles))[pieces]
    cells += _matrix(np.flatnonzero(inner), whole.curve[pieces[inner]], cells.shape)
    disks = np.flatnonzero(whole.circle_of >= 0)
    return cells @ _matrix(whole.circle_of[disks], disks, (circles, len(whole.circle_of)))


def space_cells(balls: Floats, grid: Grid, k: int, progress: Progress) -> Any:
    marks = _random_marks(len(balls))
    signatures, depth = grid.summed(balls, marks, progress), grid.summed(balls, None, progress)
    implied = [np.empty(0, np.int64)]
    for axis in range(3):
        for step in (1, -1):
            progress(0.0)
            # One ball more than a neighbour that already asks for k.
            beside = np.roll(depth, step, axis)
            deeper = (depth == beside + 1) & (beside >= k)
            added = signatures[deeper] - np.roll(signatures, step, axis)[deeper]
            implied.append(signatures[deeper][np.isin(added, marks)])
    distinct, first = np.unique(signatures, return_index=True)
    points = grid.middles(first[~np.isin(distinct, np.concatenate(implied))])
    tree, held = scipy.spatial.KDTree(points), [np.empty(0, np.int64)] * len(balls)
    for i in np.flatnonzero(balls[:, 3] > 0):
        progress(0.0)
        held[i] = np.array(tree.query_ball_point(balls[i, :3], balls[i, 3]), np.int64)
    rows = np.concatenate([np.empty(0, np.int64), *held])
    columns = np.arange(len(balls)).repeat([len(own) for own in held])
    return _matrix(rows, columns, (len(points), len(balls)))
