"""A short cycle for a bar. Simplices are named by their ranks, and chains are sets of those."""

import numpy as np

from gencech._base import Ints, runs
from gencech._topology.homology import cofaces


def filled_by(facets: Ints, ended: Ints, simplex: int) -> Ints:
    """Return the cycle that a simplex fills. `ended` is the result of `pair`."""
    return np.fromiter(_reduced(facets, ended, simplex, with_chain=False)[0], np.int64)


def closed_by(facets: Ints, ended: Ints, simplex: int) -> Ints:
    """Return a cycle whose last simplex is the given one."""
    return np.fromiter(_reduced(facets, ended, simplex, with_chain=True)[1], np.int64)


def _reduced(
    facets: Ints, ended: Ints, wanted: int, *, with_chain: bool
) -> tuple[set[int], set[int]]:
    """Reduce one column of the boundary matrix, and only the others that it needs."""
    killer = np.full(facets.max() + 1, -1)
    killer[ended[ended >= 0]] = np.flatnonzero(ended >= 0)

    def start(rank: int) -> tuple[set[int], set[int]]:
        return set(facets[rank].tolist()), {rank} if with_chain else set()

    columns, stack = {wanted: start(wanted)}, [wanted]
    while stack:
        column, chain = columns[stack[-1]]
        if not column or (other := killer.item(max(column))) == stack[-1]:
            stack.pop()
        elif other in columns:
            column ^= columns[other][0]
            chain ^= columns[other][1]
        else:
            columns[other] = start(other)
            stack.append(other)
    return columns[wanted]


class Tightener:
    """Adds the boundaries of simplices to a cycle for as long as that shortens it."""

    def __init__(self, facets: Ints, below: int) -> None:
        self._facets, self._below = facets, below
        self._start, self._cofaces = cofaces(facets, np.zeros(below, bool))

    def tightened(self, cycle: Ints, present: int) -> Ints:
        """Only the first `present` simplices may be added."""
        size, is_in = self._facets.shape[1], np.zeros(self._below, bool)
        is_in[cycle] = True
        while True:
            cycle = np.flatnonzero(is_in)
            first = self._start[cycle]
            around = self._cofaces[runs(first, self._start[cycle + 1] - first)]
            simplices, shared = np.unique(around[around < present], return_counts=True)
            if not len(shortcuts := simplices[2 * shared > size]):
                return cycle
            for boundary in self._facets[shortcuts]:
                if 2 * is_in[boundary].sum() > size:
                    is_in[boundary] ^= True
