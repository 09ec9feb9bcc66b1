"""The simplices of one dimension, with their witnesses."""

from typing import NamedTuple

import numpy as np

from gencech._types import Bools, Floats, Ints

# How a witness arose. The public `WitnessKind` has the same values.
CENTRE, INHERITED, CROSSING, SOLVED = 0, 1, 2, 3


class Level(NamedTuple):
    rows: Ints  # (m, k + 1): ascending ball ids.
    points: Floats  # (m, d): the witnesses. No columns in a Rips complex.
    origins: Ints  # (m, 4): the witness's kind, then the positions in the row that made it.

    def take(self, which: Ints | Bools) -> "Level":
        chosen = which.nonzero()[0] if which.dtype == bool else which
        return Level(
            self.rows.take(chosen, 0), self.points.take(chosen, 0), self.origins.take(chosen, 0)
        )

    def in_order(self) -> "Level":
        return self.take(np.lexsort(self.rows.T[::-1]))


def blank_level(rows: Ints, dimension: int) -> Level:
    """Room for the witnesses of `rows`. Dimension 0 means none are wanted."""
    origins = np.empty((len(rows), 4 if dimension else 0), np.int8)
    return Level(rows, np.empty((len(rows), dimension)), origins)


def empty_level(size: int, dimension: int) -> Level:
    return blank_level(np.empty((0, size), np.int32), dimension)


def vertex_level(balls: Floats, ids: Ints, dimension: int) -> Level:
    level = blank_level(ids.reshape(-1, 1), dimension)
    if dimension:
        level.points[:] = balls[ids, :dimension]
        level.origins[:] = (CENTRE, 0, -1, -1)
    return level
