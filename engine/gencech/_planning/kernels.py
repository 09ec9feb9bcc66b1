"""The few loops of planning that NumPy cannot do."""

import math

import numpy as np

from gencech._geometry.bounded import shortest_decimal
from gencech._jit import helper, kernel
from gencech._types import Bools, Floats, Ints


@kernel
def find_tails(values: Floats, tails: Floats, errors: Floats) -> None:
    """What to add to each float to get the decimal it stands for."""
    for i in range(len(values)):
        decimal = shortest_decimal(values[i])[0]
        tails[i], errors[i] = decimal.tail, decimal.error


@kernel
def find_cut_vertices(start: Ints, items: Ints, work: Ints, cuts: Bools) -> None:
    """Hopcroft and Tarjan's search. `work` has four rows of zeros."""
    order, low, parent, tried = work[0], work[1], work[2], work[3]
    count = 0
    for root in range(len(cuts)):
        if order[root]:
            continue
        count += 1
        order[root] = low[root] = count
        vertex, branches = root, 0
        while True:
            if start[vertex] + tried[vertex] < start[vertex + 1]:
                other = items[start[vertex] + tried[vertex]]
                tried[vertex] += 1
                if order[other]:
                    low[vertex] = min(low[vertex], order[other])
                else:
                    count += 1
                    order[other] = low[other] = count
                    branches += vertex == root
                    parent[other], vertex = vertex, other
            elif vertex == root:
                break
            else:
                child, vertex = vertex, parent[vertex]
                low[vertex] = min(low[vertex], low[child])
                cuts[vertex] |= low[child] >= order[vertex]
        cuts[root] = branches > 1


@helper
def _cells_within(middle: float, reach: float, count: int) -> tuple[int, int]:
    low, high = min(max(middle - reach, 0.0), count), min(max(middle + reach, -1.0), count - 1)
    return math.ceil(low), math.floor(high) + 1


@kernel
def mark_chords(centres: Floats, radii: Floats, step: Floats, weights: Ints, grid: Ints) -> None:
    """Mark where each ball starts and ends along the last axis. Centres are in cells."""
    for i in range(len(radii)):
        x, y, z = centres[i, 0], centres[i, 1], centres[i, 2]
        first_x, last_x = _cells_within(x, radii[i] / step[0], grid.shape[0])
        for a in range(first_x, last_x):
            across = max(radii[i] ** 2 - ((a - x) * step[0]) ** 2, 0.0)
            first_y, last_y = _cells_within(y, math.sqrt(across) / step[1], grid.shape[1])
            for b in range(first_y, last_y):
                half = math.sqrt(max(across - ((b - y) * step[1]) ** 2, 0.0))
                first, last = _cells_within(z, half / step[2], grid.shape[2] - 1)
                if first < last:
                    grid[a, b, first] += weights[i]
                    grid[a, b, last] -= weights[i]


@helper
def _apart(points: Floats, i: int, others: Floats, j: int) -> float:
    dx, dy = points[i, 0] - others[j, 0], points[i, 1] - others[j, 1]
    return dx * dx + dy * dy + (points[i, 2] - others[j, 2]) ** 2


@helper
def _keep_least(least: Floats, row: int, value: float) -> None:
    place = least.shape[1] - 1
    if value < least[row, place]:
        while place and least[row, place - 1] > value:
            least[row, place] = least[row, place - 1]
            place -= 1
        least[row, place] = value


@helper
def _halve(cell: Floats, half: Floats, side: int) -> None:
    """One half of a simplex that is cut across its longest edge."""
    first, second, longest = 0, 1, -1.0
    for a in range(len(cell)):
        for axis in range(3):
            half[a, axis] = cell[a, axis]
        for b in range(a):
            length = _apart(cell, a, cell, b)
            if length > longest:
                first, second, longest = a, b, length
    for axis in range(3):
        half[first if side else second, axis] = (cell[first, axis] + cell[second, axis]) / 2


@kernel
def halve_cells(
    balls: Floats,
    cells: Floats,
    spans: Ints,
    items: Ints,
    least: Floats,
    halves: Floats,
    scales: Floats,
    ends: Ints,
    kept: Ints,
) -> None:
    """Halve simplices, and bound in each half the scale at which k balls reach a point.

    `least` has k columns. Cell i need only consider the balls `items[spans[i, 0]:spans[i, 1]]`;
    `ends` and `kept` get the same for the halves. `scales` gets the scale at each corner, and
    then an upper bound: a ball holds a simplex when it holds its corners.
    """
    size, count = cells.shape[1], 0
    for i in range(len(halves)):
        half, first, last = halves[i], spans[i // 2, 0], spans[i // 2, 1]
        _halve(cells[i // 2], half, i % 2)
        for row in range(size + 1):
            for place in range(least.shape[1]):
                least[row, place] = np.inf
        for place in range(first, last):
            ball, furthest = items[place], 0.0
            weight = 1 / balls[ball, 3] ** 2
            for corner in range(size):
                squared = _apart(half, corner, balls, ball) * weight
                furthest = max(furthest, squared)
                _keep_least(least, corner, squared)
            _keep_least(least, size, furthest)
        width = 0.0
        for corner in range(size):
            width = max(width, _apart(half, 0, half, corner))
        for row in range(size + 1):
            scales[i, row] = math.sqrt(least[row, least.shape[1] - 1])
        width, bound = math.sqrt(width), scales[i, size] * (1 + 1e-12)
        for place in range(first, last):
            ball = items[place]
            if _apart(half, 0, balls, ball) <= (bound * balls[ball, 3] + width) ** 2:
                kept[count] = ball
                count += 1
        ends[i + 1] = count
