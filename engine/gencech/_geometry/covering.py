"""The worst-covered point of some triangles or tetrahedra, by branch and bound.

A point's *scale* is the least factor on all radii at which k balls reach it.
"""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._runtime import helper, kernel

_BATCH = 1 << 20
_DEEPEST = 200
# The relative error allowed once this many cells are in play, as when a lattice ties.
_TOLERANCES = ((300_000, 3e-2), (50_000, 1e-3), (10_000, 1e-5), (0, 1e-10))
_MOST_CELLS = 1_500_000


class Worst(NamedTuple):
    point: tuple[float, ...]
    scale: float  # Enough for the whole field, and all but needed at the point.


class _Cells:
    def __init__(self, balls: Floats, simplices: Floats, k: int) -> None:
        self._origin, dimension = simplices.min(axis=(0, 1)), simplices.shape[2]
        # Squares of lengths stay finite in units of the field.
        self._unit = float(2.0 ** np.ceil(np.log2(np.ptp(simplices, axis=(0, 1)).max())))
        padding = 3 - dimension
        self._balls = (balls - np.pad(self._origin, (0, padding + 1))) / self._unit
        corners = (simplices - self._origin) / self._unit
        self._corners = np.pad(corners, ((0, 0), (0, 0), (0, padding)))
        self._items = np.arange(len(balls), dtype=np.int32)
        self._spans = np.tile(np.array([0, len(balls)], np.int64), (len(corners), 1))
        self._least = np.empty((dimension + 2, k))

    def __len__(self) -> int:
        return len(self._corners)

    def halve(self, progress: Progress, done: float) -> tuple[Floats, Floats]:
        """Halve the cells. Return the scales at their corners, and an upper bound within each."""
        work = (self._spans[:, 1] - self._spans[:, 0]).cumsum()
        cuts = np.unique(np.searchsorted(work, np.arange(_BATCH, work[-1], _BATCH)))
        halves = np.empty((2 * len(self), *self._corners.shape[1:]))
        scales, counts, items = np.empty((len(halves), len(self._least))), [], []
        for low, high in zip([0, *cuts], [*cuts, len(self)], strict=True):
            progress(done)
            spans, new = self._spans[low:high], slice(2 * low, 2 * high)
            ends = np.zeros(2 * len(spans) + 1, np.int64)
            kept = np.empty(2 * (spans[:, 1] - spans[:, 0]).sum(), np.int32)
            given = self._balls, self._corners[low:high], spans, self._items, self._least
            _halve_cells(*given, halves[new], scales[new], ends, kept)
            counts.append(np.diff(ends))
            items.append(kept[: ends[-1]].copy())
        sizes = np.concatenate(counts)
        self._corners, self._items = halves, np.concatenate(items)
        self._spans = np.column_stack([sizes.cumsum() - sizes, sizes.cumsum()])
        return scales[:, :-1], scales[:, -1]

    def keep(self, chosen: Bools) -> None:
        self._corners, self._spans = self._corners[chosen], self._spans[chosen]

    def worst_corners(self, rows: np.ndarray, scales: Floats) -> Floats:
        corners = self._corners[rows, scales[rows].argmax(axis=1), : len(self._origin)]
        return self._origin + corners * self._unit


def find_worst(
    balls: Floats,
    simplices: Floats,
    k: int,
    progress: Progress = no_progress,
) -> Worst | None:
    """Find the worst-covered point, or return None with fewer than k balls that can grow."""
    balls = balls[balls[:, 3] > 0]
    if len(balls) < k:
        return None
    cells = _Cells(balls, simplices, k)
    best, enough, point = -1.0, 0.0, simplices[0, 0]
    for level in range(_DEEPEST):
        scales, bounds = cells.halve(progress, min(level / 100, 1))
        if scales.max() > best:
            row = scales.argmax() // scales.shape[1]
            best, point = float(scales.max()), cells.worst_corners(np.array([row]), scales)[0]
        close = np.count_nonzero((bounds > best) & (bounds < 1.03 * best))
        tolerance = next(allowed for size, allowed in _TOLERANCES if close >= size)
        open_cells = (bounds > best * (1 + tolerance)) & (level < _DEEPEST - 1)
        if np.count_nonzero(open_cells) > _MOST_CELLS:
            open_cells = bounds > np.partition(bounds, -_MOST_CELLS)[-_MOST_CELLS]
        enough = max(enough, best, bounds[~open_cells].max(initial=0))
        cells.keep(open_cells)
        if not len(cells):
            break
    return Worst(tuple(point.tolist()), float(enough)) if np.isfinite(enough) else None


def uncovered_points(
    balls: Floats, simplices: Floats, k: int, enough: int, progress: Progress = no_progress
) -> Floats:
    """Return points that fewer than k balls reach. With none, the field is covered to 1e-9."""
    balls = balls[balls[:, 3] > 0]
    if len(balls) < k:
        return np.unique(np.concatenate(simplices), axis=0)
    cells, found = _Cells(balls, simplices, k), []
    for _ in range(_DEEPEST):
        scales, bounds = cells.halve(progress, 0.0)
        missed = scales.max(axis=1) > 1 + 5e-10
        found.append(cells.worst_corners(np.flatnonzero(missed), scales))
        cells.keep(~missed & (bounds > 1 + 1e-9))
        if not len(cells) or sum(map(len, found)) >= enough:
            break
    return np.unique(np.concatenate(found), axis=0)


@helper
def _apart(points: Floats, i: int, others: Floats, j: int) -> float:
    dx, dy = points[i, 0] - others[j, 0], points[i, 1] - others[j, 1]
    return dx * dx + dy * dy + np.square(points[i, 2] - others[j, 2])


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
    """Write one half of a simplex that is cut across its longest edge."""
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
def _halve_cells(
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
            weight = 1 / np.square(balls[ball, 3])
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
            if _apart(half, 0, balls, ball) <= np.square(bound * balls[ball, 3] + width):
                kept[count] = ball
                count += 1
        ends[i + 1] = count
