"""A listed complex, and how its levels are laid out in memory."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Level

# Tables by size have this order, so that a hollow set's negative size indexes them too.
SIZES = np.array([*range(65), -4, -3, -2, -1])
# The words and the witnesses that one simplex of each size takes.
STRIDES = np.column_stack([abs(SIZES), SIZES > 0])


class Listing(NamedTuple):
    levels: list[Level]  # By dimension, with no empty level at the end.
    hollow: dict[int, Ints]  # By size: balls whose facets all meet, but not all together.


class FlatLevels(NamedTuple):
    """The arrays of every level, end to end, so that one kernel can fill them all."""

    rows: Ints
    points: Floats
    origins: Ints


def lay_out(counts: Ints, dimension: int) -> tuple[FlatLevels, Ints, Listing]:
    """Return room for `counts[size]` simplices of each of `SIZES`, and the listing that views it.

    Between them: for each size, its first place in the rows and in the witnesses.
    """
    lengths = counts[:, None] * STRIDES
    cursors = np.cumsum(lengths, axis=0)
    words, witnesses = cursors[-1].tolist()
    cursors -= lengths
    origins = np.empty((witnesses, 4 if dimension else 0), np.int8)
    flat = FlatLevels(np.empty(words, np.int32), np.empty((witnesses, dimension)), origins)
    listing = Listing([], {})
    for size in [*range(1, SIZES[counts > 0].max(initial=0) + 1), -3, -4]:
        (word, first), count = cursors[size].tolist(), int(counts[size])
        rows = flat.rows[word : word + count * abs(size)].reshape(count, abs(size))
        if size > 0:
            part = slice(first, first + count)
            listing.levels.append(Level(rows, flat.points[part], origins[part]))
        elif count:
            listing.hollow[-size] = rows
    return flat, cursors, listing
