"""Look simplices up in an unordered list of simplices."""

import numpy as np

from gencech._base import Bools, Ints
from gencech._runtime import kernel


def listed_in(rows: Ints, known: Ints) -> Bools:
    found = np.zeros(len(known) + len(rows), bool)
    if len(rows) and len(known):
        table = np.full(2 << len(known).bit_length(), -1, np.int32)
        _look_up(np.concatenate([known, rows], dtype=np.int32), len(known), table, found)
    return found[len(known) :]


@kernel
def _look_up(rows: Ints, known: int, table: Ints, found: Bools) -> None:
    """Enter the first `known` rows in a hash table, and seek the others."""
    mask = len(table) - 1
    for t in range(len(rows)):
        code = 0
        for position in range(rows.shape[1]):
            code = ((code + rows[t, position]) * 1540483477) & 0x7FFFFFFF
            code ^= code >> 15
        while table[code & mask] >= 0 and not found[t]:
            same = True
            for position in range(rows.shape[1]):
                same &= rows[table[code & mask], position] == rows[t, position]
            found[t], code = same, code + 1
        if t < known and not found[t]:
            table[code & mask] = t
