"""A complex on a torus, as one simplex of each class in a complex of images."""

import numpy as np

from gencech._base import Floats, Ints, Level
from gencech._geometry import Block, Torus
from gencech._topology import Growth


class Quotient:
    """It keeps the simplices whose first image is at home, and names them by their balls."""

    def __init__(self, torus: Torus, block: Block, of_images: list[Level]) -> None:
        self.torus, self.block, self._of_images = torus, block, of_images
        self._kept: list[Ints] = []
        is_home = block.is_home
        for rows, _, _ in of_images:
            kept = np.flatnonzero(is_home[rows[:, 0]])
            if len(kept):
                self._kept.append(kept[np.lexsort(block.of[rows[kept]].T[::-1])])

    def images(self, k: int) -> Ints:
        if k >= len(self._kept):
            return np.empty((0, k + 1), np.int32)
        return self._of_images[k].rows[self._kept[k]]

    def levels(self) -> list[Level]:
        """Return the simplices, each moved so that its first ball is where it was given."""
        levels = []
        for level, kept in zip(self._of_images, self._kept, strict=False):
            images, points, origins = level.take(kept)
            first, axes = images[:, 0], slice(points.shape[1])
            moves = self.torus.balls[self.block.of[first], axes] - self.block.balls[first, axes]
            with np.errstate(all="ignore"):  # Witnesses that are yet to be found hold anything.
                points = points + moves
            levels.append(Level(self.block.of[images].astype(np.int32), points, origins))
        return levels

    def shifts(self, k: int) -> Ints:
        images = self.images(k)
        shifts = self.block.shifts[images] - self.torus.turns[self.block.of[images]]
        return self.torus.cell.as_given(shifts - shifts[:, :1])

    def births(self, growth: str, levels: int, deciding: int) -> list[Floats]:
        rows = [level.rows for level in self._of_images[:levels]]
        births = Growth(self.block.balls, growth).of_listing(rows, deciding)
        return [times[kept] for times, kept in zip(births, self._kept, strict=False)]
