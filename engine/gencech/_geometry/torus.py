"""Balls in a periodic cell, and as many of their images as a question needs.

A simplex on a torus is a set of images, up to a common shift. Such a set of shifted copies is a
*class*. The engine works on a finite block of images, and keeps one simplex of each class.
"""

from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from gencech._base import OFFSET, SCALE, Bools, Floats, Ints, radii_at
from gencech._geometry.balls import pack
from gencech._lazy import scipy
from gencech._runtime import helper, kernel, unsigned
from gencech._scene import Cell, Images

_SHIFT_BITS = 10
_THIN = 0.05
_SIZE_CLASSES = 0, 0.4, 0.7, 0.88
_MOST_HALVINGS, _NEAR_ENOUGH = 5, 1.12


class Block(NamedTuple):
    """Some images of the balls, ordered by ball and then by shift. Each ball's *home* is one."""

    balls: Floats
    of: Ints
    shifts: Ints
    steps: Ints

    @property
    def is_home(self) -> Bools:
        return np.count_nonzero(self.shifts, axis=1) == 0

    @property
    def homes(self) -> Ints:
        """The place of each ball's home."""
        return np.flatnonzero(self.is_home)

    def classes(self, rows: Ints) -> tuple[Ints, Ints]:
        """Return one of each class among some ascending rows, and each row's class."""
        shifts = self.shifts @ (1 << _SHIFT_BITS * np.arange(self.shifts.shape[1]))
        table = np.column_stack([self.of, shifts, (self.of << 3 * _SHIFT_BITS) + shifts])
        rows = np.ascontiguousarray(rows, np.int32)
        room = np.bincount(self.of[rows[:, 0]]) * 3 // 2
        starts = np.concatenate([[0], room.cumsum()])
        slots, (firsts, places) = (
            np.full(starts[-1], -1, np.int32),
            np.empty((2, len(rows)), np.int32),
        )
        return rows.take(
            firsts[: _hash_classes(rows, table, starts, slots, firsts, places)], 0
        ), places


class Torus:
    def __init__(self, balls: Floats, cell: Cell) -> None:
        self.balls, self.cell, self.dimension = balls, cell, cell.dimension
        # `turns` leads from each ball's home to its center as it was given.
        self._homes, self.turns = cell.homes(balls[:, : cell.dimension])

    @property
    def largest(self) -> float:
        return float(self.balls[:, 3].max(initial=0))

    @cached_property
    def at_home(self) -> Floats:
        return pack(self.cell.in_units(self._homes), self.balls[:, 3])

    def block(self, margins: Floats) -> Block:
        """Return the images within some fractions of the cell around it."""
        return self._block_of(self.cell.images(self._homes, margins))

    def block_at(self, of: Ints, shifts: Ints) -> Block:
        return self._block_of(self.cell.images_at(self._homes, of, shifts))

    def _block_of(self, images: Images) -> Block:
        return Block(pack(self.cell.in_units(images.steps), self.balls[images.of, 3]), *images)

    def touching(self, largest: float | None = None) -> Block:
        """Return all images that touch a ball at home, if no radius is above `largest`."""
        return self.block(2 * (self.largest if largest is None else largest) / self.cell.widths)

    def margins(self, reach: Floats | float) -> Floats:
        """Return the margins that hold each ball's nearest image to any point of the cell, if that
        is within a reach. There may be one reach for each ball.
        """
        return np.minimum(np.divide.outer(reach, self.cell.widths), self.cell.nearest_within)

    def covered_by(self, growth: str) -> float:
        """Return a time, not below 0, by which the growing balls surely cover the torus.

        Until then, the ball of least power at a point is within the largest grown radius of it.
        The cell is cut into boxes, and those that may be covered last are halved.
        """
        basis, dimension = self.cell.basis, self.dimension
        if growth == SCALE and not self.largest:
            return np.inf
        lengths = np.hypot.reduce(basis, axis=1)
        by_largest = _time_to_reach(np.hypot.reduce(lengths) / 2, self.largest, growth)
        spacing = (self.cell.size / len(self.balls)) ** (1 / dimension)
        balls = self.block(self.margins(1.5 * spacing)).balls
        balls = balls[balls[:, 3] > 0] if growth == SCALE else balls
        # The first to reach a point is mostly one of the nearest, or the nearest of the largest.
        least = np.unique(np.quantile(balls[:, 3], _SIZE_CLASSES, method="lower"))
        groups = [balls[balls[:, 3] >= radius] for radius in least]
        trees = [
            scipy.spatial.KDTree(group[:, :dimension], balanced_tree=False) for group in groups
        ]
        counts = np.ceil(lengths / spacing).astype(int)
        sides = basis / counts[:, None]
        middles = (np.indices(counts).reshape(dimension, -1).T + 0.5) @ sides
        corners = np.array(list(product((-0.5, 0.5), repeat=dimension)))

        def times_to_cover(middles: Floats, aside: float, enough: float) -> Floats:
            """Bound each box's time. Once that is early enough, look no further."""
            bounds, late = np.full(len(middles), np.inf), np.arange(len(middles))
            for group, tree in zip(groups, trees, strict=True):
                apart, near = tree.query(middles[late], workers=1 + (len(late) > 2000))
                times = _time_to_reach(apart + aside, group[near, 3], growth)
                bounds[late] = np.minimum(bounds[late], times)
                late = late[bounds[late] > enough]
            return bounds

        def near_enough(points: Floats) -> float:
            """No bound can be below the time of a single point, so one near it will do."""
            reached = max(times_to_cover(points, 0.0, 0.0).max(), 0.0)
            return self.time_with_radius(_NEAR_ENOUGH * self.radius_at(reached, growth), growth)

        enough, settled = near_enough(middles[:: 1 + len(middles) // 500]), 0.0
        # Nor is it worth lowering a bound that already needs only a thin layer of images.
        enough = max(enough, self.time_with_radius(_THIN * self.cell.widths.min(), growth))
        for halvings in range(_MOST_HALVINGS + 1):
            bounds = times_to_cover(middles, np.hypot.reduce(corners @ sides, axis=1).max(), enough)
            enough = max(enough, near_enough(middles[np.argsort(bounds)[-50:]]))
            is_open = bounds > enough
            is_open &= halvings < _MOST_HALVINGS and is_open.sum() < 4 * len(self.balls) + 1000
            settled = max(settled, bounds[~is_open].max(initial=0))
            if not is_open.any():
                break
            sides = sides / 2
            middles = (middles[is_open, None] + corners @ sides).reshape(-1, dimension)
        return max(min(float(settled), float(by_largest)), 0.0)

    def radius_at(self, time: float, growth: str) -> float:
        """Return the largest radius at a time."""
        return float(radii_at(np.array(self.largest), time, growth)) if time < np.inf else np.inf

    def time_with_radius(self, radius: float, growth: str) -> float:
        return float(_time_to_reach(radius, self.largest, growth)) if radius < np.inf else np.inf


def _time_to_reach(distance: Floats | float, radius: Floats | float, growth: str) -> Floats:
    if growth == SCALE:
        return np.divide(distance, radius)
    gap = np.subtract(distance, radius)
    return gap if growth == OFFSET else gap * np.add(distance, radius)


@kernel
def _hash_classes(
    rows: Ints, table: Ints, starts: Ints, slots: Ints, firsts: Ints, places: Ints
) -> int:
    """`table` has each image's ball, its shift as one number, and both as one number."""
    count = 0
    for row in range(len(rows)):
        first, code = unsigned(rows[row, 0]), 0
        for i in range(1, rows.shape[1]):
            name = int(table[unsigned(rows[row, i]), 2] - table[first, 1])
            code = (code + (name & 0x3FFFFFFF) + 7919 * (name >> 30) & 0x7FFFFFFF) * 0x4F1BBCDD
            code &= 0x7FFFFFFF
        low, high = starts[unsigned(table[first, 0])], starts[unsigned(table[first, 0] + 1)]
        slot = low + (code * (high - low) >> 31)
        while slots[unsigned(slot)] >= 0:
            if _are_copies(rows, table, row, firsts[unsigned(slots[unsigned(slot)])]):
                break
            slot = slot + 1 if slot + 1 < high else low
        if slots[unsigned(slot)] < 0:
            slots[unsigned(slot)], firsts[count] = count, row
            count += 1
        places[row] = slots[unsigned(slot)]
    return count


@helper
def _are_copies(rows: Ints, table: Ints, a: int, b: int) -> bool:
    i, j = unsigned(a), unsigned(b)
    shift, same = table[unsigned(rows[i, 0]), 1] - table[unsigned(rows[j, 0]), 1], True
    for k in range(1, rows.shape[1]):
        same &= table[unsigned(rows[i, k]), 2] - table[unsigned(rows[j, k]), 2] == shift
    return same
