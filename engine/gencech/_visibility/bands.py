"""Cut the sides of some polygons into horizontal bands, so that a sweep meets few at a time."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, next_corners
from gencech._runtime import kernel

# The columns of `Bands.lines`: a piece's left end, the x of its right end, and its slope.
LEFT_X, LEFT_Y, RIGHT_X, SLOPE = range(4)
# The columns of `Bands.facts`. Going up across a piece enters its polygon if its winding is 1, and
# leaves it if that is -1. The last column is the sweep's: the last edge that it made of the piece.
OWNER, WINDING, STARTS_ON_FLOOR, ENDS_ON_FLOOR, LAST_EDGE = range(5)
# A band is this many times as high as the average side, so most sides are cut once at most.
_HEIGHT_IN_SIDES = 1.5
# The lowest band starts this odd share of its height below the lowest corner, so that no floor
# runs along the walls of a plan drawn on a grid.
_OFFSET = 0.3819660112501051


class Bands(NamedTuple):
    """The pieces of the sides: band by band from the bottom, and within a band from the left."""

    lines: Floats
    facts: Ints
    starts: Ints  # Band b has the pieces from `starts[b]` up to `starts[b + 1]`.
    limits: Floats  # The floor and the ceiling of each band.


def cut_into_bands(corners: Floats, sizes: Ints, owners: Ints) -> Bands:
    """`corners` has one ring after another, `sizes` their lengths, and `owners` each's polygon."""
    following = next_corners(sizes)
    y = corners[:, 1]
    height = _HEIGHT_IN_SIDES * np.abs(y[following] - y).mean()
    bottom = y.min() - _OFFSET * height
    levels = np.floor((y - bottom) / height).astype(np.int64)
    count = len(levels) + np.abs(levels[following] - levels).sum()
    lines = np.empty((count, 4))
    facts = np.empty((count, 5), np.int32)
    band_of = np.empty(count, np.int64)
    _cut(corners, following, owners, levels, bottom, height, lines, facts, band_of)

    from_the_left = np.argsort(lines[:, LEFT_X].copy())
    small_type = np.min_scalar_type(band_of.max())  # NumPy sorts small integers in linear time.
    order = from_the_left[np.argsort(band_of[from_the_left].astype(small_type), kind="stable")]
    band_of = band_of[order]
    starts = np.flatnonzero(np.diff(band_of, prepend=-1, append=-1))
    limits = bottom + height * (band_of[starts[:-1], None] + (0, 1))
    return Bands(lines.take(order, 0), facts.take(order, 0), starts, limits)


@kernel
def _cut(
    corners: Floats,
    following: Ints,
    owners: Ints,
    levels: Ints,
    bottom: float,
    height: float,
    lines: Floats,
    facts: Ints,
    band_of: Ints,
) -> None:
    """Cut each side where it passes from band to band. `levels` has the band of each corner."""
    piece = 0
    for tail in range(len(corners)):
        head = following[tail]
        tail_x, tail_y = corners[tail, 0], corners[tail, 1]
        head_x, head_y = corners[head, 0], corners[head, 1]
        goes_up = levels[head] >= levels[tail]
        way = 1 if goes_up else -1
        from_x, from_y = tail_x, tail_y
        for band in range(levels[tail], levels[head] + way, way):
            to_x, to_y = head_x, head_y
            if band != levels[head]:
                to_y = bottom + height * (band + 1 if goes_up else band)
                share = min(max((to_y - tail_y) / (head_y - tail_y), 0.0), 1.0)
                to_x = tail_x + share * (head_x - tail_x)
            from_floor = goes_up and band != levels[tail]
            to_floor = not goes_up and band != levels[head]
            if to_x >= from_x:
                lines[piece, LEFT_X], lines[piece, LEFT_Y] = from_x, from_y
                facts[piece, WINDING] = 1
                facts[piece, STARTS_ON_FLOOR], facts[piece, ENDS_ON_FLOOR] = from_floor, to_floor
            else:
                lines[piece, LEFT_X], lines[piece, LEFT_Y] = to_x, to_y
                facts[piece, WINDING] = -1
                facts[piece, STARTS_ON_FLOOR], facts[piece, ENDS_ON_FLOOR] = to_floor, from_floor
            lines[piece, RIGHT_X] = max(from_x, to_x)
            lines[piece, SLOPE] = (to_y - from_y) / (to_x - from_x) if to_x != from_x else 0.0
            facts[piece, OWNER] = owners[tail]
            band_of[piece] = band
            piece += 1
            from_x, from_y = to_x, to_y
