"""Differences of points that stay accurate far from the origin."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._geometry.bounded import shortest_decimal
from gencech._runtime import blocks, in_threads, kernel


class DecimalPoints:
    """Points that can be subtracted accurately, however far from the origin they lie."""

    def __init__(self, points: Floats) -> None:
        self.points = np.ascontiguousarray(points)
        self.tails, errors = np.empty((2, *self.points.shape))
        flat = self.points.ravel(), self.tails.ravel(), errors.ravel()
        in_threads(
            lambda block: _find_tails(*(each[slice(*block)] for each in flat)),
            blocks(self.points.size, 12_000, 500_000),
        )
        self.errors: Floats = errors.sum(axis=1)

    def between(self, tails: Ints | int, heads: Ints | slice) -> Floats:
        rough = self.points[heads] - self.points[tails]
        return rough + (self.tails[heads] - self.tails[tails])


@kernel
def _find_tails(values: Floats, tails: Floats, errors: Floats) -> None:
    """Write what to add to each float to get the decimal that it stands for."""
    for i in range(len(values)):
        decimal = shortest_decimal(values[i])[0]
        tails[i], errors[i] = decimal.tail, decimal.error
