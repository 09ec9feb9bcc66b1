"""The simplices of one dimension, with their witnesses."""

from typing import NamedTuple

import numpy as np

from gencech._types import Bools, Floats, Ints

# How a witness arose. The public `WitnessKind` has the same values.
CENTRE, INHERITED, CROSSING, SOLVED = 0, 1, 2, 3
# Tables by size have this order, so that a hollow set's negative size indexes them too.
SIZES = np.array([*range(65), -4, -3, -2, -1])
# The words and the witnesses that one simplex of each size takes.
STRIDES = np.column_stack([abs(SIZES), SIZES > 0])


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


class Listing(NamedTuple):
    levels: list[Level]  # By dimension, with no empty level at the end.
    hollow: dict[int, Ints]  # By size: balls whose facets all meet, but not all together.


class Sheets(NamedTuple):
    """The arrays of every level, end to end, so that one kernel can fill them all."""

    rows: Ints
    points: Floats
    origins: Ints


def lay_out(counts: Ints, dimension: int) -> tuple[Sheets, Ints, Listing]:
    """Room for `counts[size]` simplices of each of `SIZES`, and the listing that views it.

    Between them: for each size, its first place in the rows and in the witnesses.
    """
    lengths = counts[:, None] * STRIDES
    cursors = np.cumsum(lengths, axis=0)
    words, witnesses = cursors[-1].tolist()
    cursors -= lengths
    origins = np.empty((witnesses, 4 if dimension else 0), np.int8)
    sheets = Sheets(np.empty(words, np.int32), np.empty((witnesses, dimension)), origins)
    listing = Listing([], {})
    for size in [*range(1, SIZES[counts > 0].max(initial=0) + 1), -3, -4]:
        (word, first), count = cursors[size].tolist(), int(counts[size])
        rows = sheets.rows[word : word + count * abs(size)].reshape(count, abs(size))
        if size > 0:
            part = slice(first, first + count)
            listing.levels.append(Level(rows, sheets.points[part], origins[part]))
        elif count:
            listing.hollow[-size] = rows
    return sheets, cursors, listing
