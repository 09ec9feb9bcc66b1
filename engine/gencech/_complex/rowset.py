"""Look simplices up in an unordered list of simplices."""

import numpy as np

from gencech._jit import helper, kernel
from gencech._types import Bools, Ints


def listed_in(rows: Ints, known: Ints) -> Bools:
    """Whether each row is in `known`, or, if that is one ball narrower, all its facets are."""
    found = np.zeros(len(rows), bool)
    if len(rows) and len(known):
        _look_up(rows, known, np.full(2 << len(known).bit_length(), -1, np.int32), found)
    return found


@helper
def _hash(rows: Ints, t: int, skip: int) -> int:
    code = 0
    for position in range(rows.shape[1]):
        if position != skip:
            code = ((code + rows[t, position]) * 1540483477) & 0x7FFFFFFF
            code ^= code >> 15
    return code


@helper
def _same(rows: Ints, t: int, skip: int, known: Ints, k: int) -> bool:
    for position in range(known.shape[1]):
        if known[k, position] != rows[t, position + (position >= skip)]:
            return False
    return True


@kernel
def _look_up(rows: Ints, known: Ints, table: Ints, found: Bools) -> None:
    mask, size = len(table) - 1, rows.shape[1]
    for k in range(len(known)):
        slot = _hash(known, k, size) & mask
        while table[slot] >= 0:
            slot = (slot + 1) & mask
        table[slot] = k
    # Skipping position `size` skips nothing. Any four facets decide, by Helly's theorem.
    first, last = (size, size) if known.shape[1] == size else (0, min(size - 1, 3))
    for t in range(len(rows)):
        for skip in range(first, last + 1):
            slot = _hash(rows, t, skip) & mask
            while table[slot] >= 0 and not _same(rows, t, skip, known, table[slot]):
                slot = (slot + 1) & mask
            if table[slot] < 0:
                break
        else:
            found[t] = True
