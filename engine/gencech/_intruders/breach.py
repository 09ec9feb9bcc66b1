"""The factor on all radii that closes the last route: the maximal breach."""

import math

from gencech._base import Progress
from gencech._intruders.views import View


def closing_factor(view: View, largest: float, progress: Progress) -> tuple[float, float]:
    """Return a factor that leaves a route, and one just above it that leaves none.

    No factor beyond `largest` changes anything.
    """
    low, high = (1.0, math.inf) if view.is_open() else (0.0, 1.0)
    if high == 1 and not view.is_open(0.0):
        return 0.0, 0.0
    while high == math.inf:
        progress(0.0)
        if low > largest:
            return low, high
        low, high = (2 * low, high) if view.is_open(2 * low) else (low, 2 * low)
    while high - low > view.precision * high:
        progress(0.5)
        middle = (low + high) / 2
        low, high = (middle, high) if view.is_open(middle) else (low, middle)
    return low, high
