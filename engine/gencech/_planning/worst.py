"""The worst-covered point of a field, by branch and bound over triangles or tetrahedra.

A point's *scale* is the least factor on all radii at which k balls reach it.
"""

from typing import NamedTuple, Protocol

import numpy as np

from gencech._planning.kernels import halve_cells
from gencech._scene.field import Field
from gencech._types import Bools, Floats, Progress, no_progress

_BATCH = 1 << 20
_DEEPEST = 200
# The relative error allowed once this many cells are in play, as when a lattice ties.
_TOLERANCES = ((300_000, 3e-2), (50_000, 1e-3), (10_000, 1e-5), (0, 1e-10))
_MOST_CELLS = 1_500_000


class Worst(NamedTuple):
    point: tuple[float, ...]
    scale: float  # Enough for the whole field, and all but needed at the point.


class Tiled(Protocol):
    box: Floats
    dimension: int

    def simplices(self) -> Floats: ...


class _Cells:
    def __init__(self, balls: Floats, field: Tiled, k: int) -> None:
        self._origin = field.box[0]
        # Squares of lengths stay finite in units of the field.
        self._unit = float(2.0 ** np.ceil(np.log2(np.ptp(field.box, axis=0).max())))
        padding = 3 - field.dimension
        self._balls = (balls - np.pad(self._origin, (0, padding + 1))) / self._unit
        corners = (field.simplices() - self._origin) / self._unit
        self._corners = np.pad(corners, ((0, 0), (0, 0), (0, padding)))
        self._items = np.arange(len(balls), dtype=np.int32)
        self._spans = np.tile(np.array([0, len(balls)], np.int64), (len(corners), 1))
        self._least = np.empty((field.dimension + 2, k))

    def __len__(self) -> int:
        return len(self._corners)

    def halve(self, progress: Progress, done: float) -> tuple[Floats, Floats]:
        """The scales at the corners of the new cells, and an upper bound within each."""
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
            halve_cells(*given, halves[new], scales[new], ends, kept)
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
    balls: Floats, field: Tiled, k: int, progress: Progress = no_progress, precision: float = 0.0
) -> Worst | None:
    """None if there are fewer than k balls that can grow."""
    balls = balls[balls[:, 3] > 0]
    if len(balls) < k:
        return None
    cells = _Cells(balls, field, k)
    best, enough, point = -1.0, 0.0, field.box[0]
    for level in range(_DEEPEST):
        scales, bounds = cells.halve(progress, min(level / 100, 1))
        if scales.max() > best:
            row = scales.argmax() // scales.shape[1]
            best, point = float(scales.max()), cells.worst_corners(np.array([row]), scales)[0]
        close = np.count_nonzero((bounds > best) & (bounds < 1.03 * best))
        tolerance = next(allowed for size, allowed in _TOLERANCES if close >= size)
        open_cells = (bounds > best * (1 + max(tolerance, precision))) & (level < _DEEPEST - 1)
        if np.count_nonzero(open_cells) > _MOST_CELLS:
            open_cells = bounds > np.partition(bounds, -_MOST_CELLS)[-_MOST_CELLS]
        enough = max(enough, best, bounds[~open_cells].max(initial=0))
        cells.keep(open_cells)
        if not len(cells):
            break
    return Worst(tuple(point.tolist()), float(enough)) if np.isfinite(enough) else None


def uncovered_points(
    balls: Floats, field: Field, k: int, enough: int, progress: Progress = no_progress
) -> Floats:
    """Points that fewer than k balls reach. If there are none, the field is covered to 1e-9."""
    balls = balls[balls[:, 3] > 0]
    if len(balls) < k:
        return field.corners
    cells, found = _Cells(balls, field, k), []
    for _ in range(_DEEPEST):
        scales, bounds = cells.halve(progress, 0.0)
        missed = scales.max(axis=1) > 1 + 5e-10
        found.append(cells.worst_corners(np.flatnonzero(missed), scales))
        cells.keep(~missed & (bounds > 1 + 1e-9))
        if not len(cells) or sum(map(len, found)) >= enough:
            break
    return np.unique(np.concatenate(found), axis=0)
