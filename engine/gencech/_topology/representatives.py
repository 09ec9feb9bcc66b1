"""A short cycle for a bar. Simplices are named by their ranks, and chains are sets of those."""

import numpy as np

from gencech._base import Ints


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


def tightened(cycle: Ints, facets: Ints) -> Ints:
    """Add the boundaries of some simplices to a cycle for as long as that shortens it."""
    size = facets.shape[1]
    is_in = np.zeros(max(facets.max(initial=0), cycle.max()) + 1, bool)
    is_in[cycle] = True
    while len(shortcuts := np.flatnonzero(2 * is_in[facets].sum(axis=1) > size)):
        for boundary in facets[shortcuts]:
            if 2 * is_in[boundary].sum() > size:
                is_in[boundary] ^= True
    return np.flatnonzero(is_in)
