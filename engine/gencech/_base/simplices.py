"""Simplices as arrays. The engine makes these, and the views read them without loading it."""

from typing import NamedTuple

import numpy as np

from gencech._base.arrays import runs
from gencech._base.types import Bools, Floats, Ints

# How a witness arose. The public `WitnessKind` has the same values.
CENTER, INHERITED, CROSSING, SOLVED, INTERIOR = range(5)


class Level(NamedTuple):
    """The simplices of one dimension, with their witnesses."""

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
    """Return room for the witnesses of `rows`. Dimension 0 means none are wanted."""
    origins = np.empty((len(rows), 4 if dimension else 0), np.int8)
    return Level(rows, np.empty((len(rows), dimension)), origins)


def empty_level(size: int, dimension: int) -> Level:
    return blank_level(np.empty((0, size), np.int32), dimension)


class Maximal(NamedTuple):
    """Simplices of three or more disks that are no face of another."""

    owners: Ints  # The ball from which each was found. Only edits that touch it affect it.
    sizes: Ints
    corners: Ints  # How many of its disks, listed first and in order, span its convex hull.
    members: Ints  # The disks of every simplex, one simplex after another.

    def starts(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    def taking(self, chosen: Ints) -> "Maximal":
        sizes = self.sizes[chosen]
        members = self.members.take(runs(self.starts()[chosen], sizes))
        return Maximal(self.owners[chosen], sizes, self.corners[chosen], members)


class Change(NamedTuple):
    """What an edit did to the listed simplices."""

    added: int
    removed: int
    reused: int  # Rebuilt simplices that a face's cached witness proved.
