"""Count the polygons over each pixel, in a time that does not grow with how deep they lie."""

import numpy as np

from gencech._base import Floats, Ints, next_corners, runs


def winding_numbers(corners: Floats, counts: Ints, width: int, height: int) -> Ints:
    """Return how many rings hold the middle of each pixel. They must all turn the same way.

    `counts` has the number of corners of each. A side adds to all that lies to its right.
    """
    following = next_corners(counts)
    x, y = corners[:, 0] - 0.5, corners[:, 1] - 0.5
    rows = np.ceil(y).clip(0, height).astype(np.int64)
    rises = rows[following] - rows
    tails = np.flatnonzero(rises)
    heads, rises = following[tails], rises[tails]
    slopes = (x[heads] - x[tails]) / (y[heads] - y[tails])

    crossed = runs(np.minimum(rows[tails], rows[heads]), lengths := np.abs(rises))
    at = x[tails].repeat(lengths) + (crossed - y[tails].repeat(lengths)) * slopes.repeat(lengths)
    pixels = crossed * (width + 1) + np.ceil(at).clip(0, width).astype(np.int64)
    steps = np.zeros(height * (width + 1), np.int32)
    np.add.at(steps, pixels, np.sign(rises).astype(np.int32).repeat(lengths))
    # The steps of each row add up to 0, so one sum can run through them all.
    return np.abs(steps.cumsum(dtype=np.int32)).reshape(height, width + 1)[:, :width]
