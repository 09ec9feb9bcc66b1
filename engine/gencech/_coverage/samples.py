"""Coverage at the middles of a grid of cells: how fields in space are measured."""

import math
from dataclasses import dataclass

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._lazy import scipy
from gencech._runtime import helper, kernel
from gencech._scene import Field

CELLS = 1_000_000


class Grid:
    """At most about `most` cells over a field's box, no smaller than `finest`."""

    def __init__(self, field: Field, most: int = CELLS, finest: float = 0.0) -> None:
        self._low, sides = field.box[0], np.ptp(field.box, axis=0)
        # A side thinner than a cell still takes one.
        longest = np.sort(sides)[::-1]
        step = max(
            finest,
            *((longest[:n].prod() / most) ** (1 / n) for n in range(1, field.dimension + 1)),
        )
        self.shape = tuple(np.maximum(np.rint(sides / step), 1).astype(int).tolist())
        self.step: Floats = sides / self.shape

    def summed(
        self, balls: Floats, values: Ints | None = None, progress: Progress = no_progress
    ) -> Ints:
        """Count for each cell the balls that hold its middle, or sum their values."""
        values = np.ones(len(balls), np.int64) if values is None else values
        padding = 3 - len(self.shape)
        centers = np.zeros((len(balls), 3))
        centers[:, padding:] = (balls[:, : len(self.shape)] - self._low) / self.step - 0.5
        step, radii = np.pad(self.step, (padding, 0), "edge"), balls[:, 3] * 1.0
        marks = np.zeros((*[1] * padding, *self.shape[:-1], self.shape[-1] + 1), np.int64)
        for low in range(0, len(balls), 1000):
            progress(low / len(balls))
            part = low + np.flatnonzero(radii[low : low + 1000] > 0)
            _mark_chords(centers[part], radii[part], step, values[part], marks)
        return marks.cumsum(axis=2)[..., :-1].reshape(self.shape)

    def middles(self, cells: Ints) -> Floats:
        """Return the middles of some cells, given by their positions in the flattened grid."""
        return self._low + (np.column_stack(np.unravel_index(cells, self.shape)) + 0.5) * self.step

    def boxes(self, slices: list[tuple[slice, ...]]) -> Floats:
        ranges = [[(part.start, part.stop) for part in box] for box in slices]
        return self._low + np.reshape(ranges, (-1, 3, 2)).swapaxes(1, 2) * self.step


@dataclass(frozen=True)
class SampledGap:
    """Neighbouring cells of a box whose middles are covered too few times."""

    volume: float
    point: tuple[float, float, float]  # One of those middles.


class SpaceGaps:
    """The same figures as `PlaneGaps`, at a resolution."""

    def __init__(self, balls: Floats, field: Field, k: int, progress: Progress) -> None:
        self.grid = grid = Grid(field)
        self.k, self.size, self.resolution = k, field.size, float(grid.step.max())
        depth = grid.summed(balls, None, progress)
        counts: Ints = np.bincount(depth.ravel(), minlength=k + 1)
        self.fractions: Floats = (counts[::-1].cumsum()[::-1][1:] / depth.size).astype(np.float64)
        self.lacking: Bools = depth < k
        labels, _ = scipy.ndimage.label(self.lacking, np.ones((3, 3, 3)))
        cells = np.flatnonzero(self.lacking)
        gap = labels.ravel()[cells] - 1
        sizes = np.bincount(gap)
        order = np.argsort(-sizes, kind="stable")
        self.sizes: Floats = sizes[order].astype(np.float64) * (field.size / depth.size)
        self.boxes = grid.boxes(scipy.ndimage.find_objects(labels))[order]
        median = cells[np.argsort(gap, kind="stable")[sizes.cumsum() - (sizes + 1) // 2]]
        self.points = grid.middles(median[order])

    def gaps(self, ids: Ints) -> list[SampledGap]:
        found = zip(self.sizes.tolist(), self.points.tolist(), strict=True)
        return [SampledGap(volume, (x, y, z)) for volume, (x, y, z) in found]


@helper
def _cells_within(middle: float, reach: float, count: int) -> tuple[int, int]:
    low, high = min(max(middle - reach, 0.0), count), min(max(middle + reach, -1.0), count - 1)
    return math.ceil(low), math.floor(high) + 1


@kernel
def _mark_chords(centers: Floats, radii: Floats, step: Floats, weights: Ints, grid: Ints) -> None:
    """Mark where each ball starts and ends along the last axis. Centers are in cells."""
    for i in range(len(radii)):
        x, y, z = centers[i, 0], centers[i, 1], centers[i, 2]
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
