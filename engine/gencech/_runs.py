"""Ranges of unequal length, without a loop."""

import numpy as np

from gencech._types import Ints


def runs(firsts: Ints, counts: Ints) -> Ints:
    """The numbers from each first on, joined."""
    return np.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)
