"""Find what two sets of outlines do not have in common."""

import operator

import numpy as np

from gencech._base import Floats, Ints, next_corners

_ODD_FACTORS = np.random.default_rng(0).integers(0, 2**63, 5) | 1  # They hash a row of numbers.


def changed_sides(before: np.ndarray, now: np.ndarray) -> Floats:
    """Return the sides that each polygon has gained or lost. A wall moves only a few of them.

    Both hold an array of corners for each sensor. No point outside the sides' box changes hands.
    """
    is_other = np.fromiter(map(operator.is_not, before.tolist(), now.tolist()), bool)
    slots, rows = np.flatnonzero(is_other), []
    for polygons in (before[slots].tolist(), now[slots].tolist()):
        corners = np.concatenate([np.empty((0, 2)), *polygons])
        counts = np.fromiter(map(len, polygons), np.int64)
        following = next_corners(counts)
        rows.append(np.column_stack([corners, corners.take(following, 0), slots.repeat(counts)]))
    sides = np.vstack(rows)
    return sides[unpaired(sides), :4].reshape(-1, 2, 2)


def unpaired(rows: Floats) -> Ints:
    """Return the rows of five numbers that no other row equals."""
    bits = rows.view(np.int64)
    keys = (bits ^ (bits >> 32)) @ _ODD_FACTORS  # Round numbers have only high bits.
    order = np.argsort(keys)
    is_new = np.concatenate([[True], np.diff(keys[order]) != 0, [True]])
    return order[is_new[:-1] & is_new[1:]] if len(keys) else order
