"""The place and time of each cell of a lifted triangulation: where all its balls have one power."""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import OFFSET, Floats, Ints, Progress
from gencech._geometry.determinants import cofactors, exact_sign, exact_size, new_numbers
from gencech._geometry.lifted import (
    RATE,
    ROUNDING_BOUND,
    Lifted,
    fill_matrix,
    lift_balls,
    row_of,
    triangulate_lifted,
)
from gencech._runtime import blocks, helper, in_threads, kernel

PRECISION = 1e-8


class Vertices(NamedTuple):
    cells: Ints  # Ascending. A number past the balls marks the cut at time 0.
    places: Floats
    times: Floats  # All 0 if the balls grow alike, since each cell then lasts for all times.


def lifted_vertices(
    balls: Floats,
    order: Ints,
    dimension: int,
    growth: str,
    typical: tuple[float, float],
    most_cells: float,
    progress: Progress,
) -> Vertices:
    """Triangulate balls, breaking ties by their numbers, and place the cells that are finite.

    The errors are within `PRECISION` of the value, or of the `typical` length and time.
    """
    lifted, stretch = lift_balls(balls, dimension, growth, is_ranked=True)
    cells, _ = triangulate_lifted(lifted, order, most_cells, progress)
    on_frame = np.flatnonzero((cells >= len(balls)) & (cells != lifted.far)) // cells.shape[1]
    cells = np.delete(cells, on_frame, axis=0)
    cells.sort(axis=1)
    # The lifted time is this factor times the time, or under "scale" times its square.
    rates, radii = lifted.points[: len(balls), RATE], balls[:, 3]
    power, largest = 1 if growth == OFFSET else 2, np.abs(radii).argmax()
    factor = 1.0
    if lifted.far >= 0:
        factor = stretch * stretch * 2 / power * radii[largest] ** power / rates[largest]
    scales = np.full(4, 2 * stretch * typical[0])
    if lifted.far >= 0:
        scales[0] = factor * typical[1] ** power
    solved = np.zeros((len(cells), 4))

    def solve(block: tuple[int, int]) -> None:
        part = slice(*block)
        _solve(lifted._replace(numbers=new_numbers()), cells[part], scales, solved[part])
        progress(1.0)

    in_threads(solve, blocks(len(cells), 5000, 50_000))
    first = int(lifted.far >= 0)
    places = balls[:, :dimension].take(cells[:, 0], 0) + solved[:, first : first + dimension] / (
        2 * stretch
    )
    return Vertices(cells, places, (first * solved[:, 0].clip(0, None) / factor) ** (1 / power))


@kernel
def _solve(lifted: Lifted, cells: Ints, scales: Floats, solved: Floats) -> None:
    """Write each cell's time, if there are rates, and twice its offset from the first corner.

    Times a corner's row, those give its height. This is Cramer's rule for that.
    """
    size = cells.shape[1]
    for cell in range(len(cells)):
        origin = cells[cell, 0]
        a, ha, sa = row_of(lifted, cells[cell, 1], origin)
        b, hb, sb = row_of(lifted, cells[cell, 2], origin)
        c, hc, sc = row_of(lifted, cells[cell, min(3, size - 1)], origin)
        d, hd, sd = row_of(lifted, cells[cell, size - 1], origin)
        minors = cofactors(
            size,
            (ha, hb, hc, hd),
            (a[0], b[0], c[0], d[0]),
            (a[1], b[1], c[1], d[1]),
            (a[2], b[2], c[2], d[2]),
            (a[3], b[3], c[3], d[3]),
        )
        error, height = ROUNDING_BOUND, max(max(sa, sb), max(sc, sd))
        for k in range(size - 1):
            error *= _largest(a[k], b[k], c[k], d[k])
        is_precise = abs(minors[0]) * PRECISION > 2 * error + 1e-300
        for k in range(size - 1 if is_precise else 0):
            solved[cell, k] = -minors[k + 1] / minors[0]
            own_error = error * height / _largest(a[k], b[k], c[k], d[k]) / abs(minors[0])
            is_precise &= 2 * own_error < PRECISION * (scales[k] + abs(solved[cell, k]))
        if not is_precise:
            _solve_exactly(lifted, cells, cell, solved)


@helper
def _largest(a: float, b: float, c: float, d: float) -> float:
    return max(max(abs(a), abs(b)), max(abs(c), abs(d)))


@helper
def _solve_exactly(lifted: Lifted, cells: Ints, cell: int, solved: Floats) -> None:
    size, below, below_exponent = cells.shape[1], 1.0, 0
    for column in range(size):
        fill_matrix(lifted, cells, cell, cells[cell, 0], 0, column if column else -1)
        exact_sign(lifted.numbers, size)
        value, exponent = exact_size(lifted.numbers, size)
        if column:
            solved[cell, column - 1] = math.ldexp(
                value / below, min(exponent - below_exponent, 900)
            )
        else:
            below, below_exponent = value, exponent
