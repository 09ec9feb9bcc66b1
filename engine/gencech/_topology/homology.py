"""Homology modulo 2 of a listed complex, by reducing its coboundary matrices."""

from collections.abc import Sequence

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._runtime import helper, kernel


def shortest_first(balls: Floats, edges: Ints) -> Ints:
    """Return the edges' indices by length. Reduction stays sparse and local in this order."""
    offsets = balls[edges[:, 0], :3] - balls[edges[:, 1], :3]
    return np.argsort(np.einsum("ij,ij->i", offsets, offsets), kind="stable")


def essential_simplices(
    vertices: int, edges: Ints, facets: Sequence[Ints]
) -> tuple[int, list[Ints]]:
    """Return the rank of the edges, and for each table in `facets` the simplices below that stay
    open.

    `facets[0]` gives each triangle's edges, and `facets[1]` each tetrahedron's triangles.
    Edges count as added in the order given. An open simplex is the last of a cycle that
    nothing fills, so their number is a Betti number.
    """
    paired = np.zeros(len(edges), bool)
    _span(edges, np.arange(vertices), paired)
    rank = int(np.count_nonzero(paired))
    place = np.arange(len(edges))
    essential = []
    for table in facets:
        rows = place[table]
        order = np.argsort(rows.max(axis=1), kind="stable")
        entries = rows[order].ravel()
        cofaces = np.argsort(entries, kind="stable") // table.shape[1]
        start = np.concatenate([[0], np.cumsum(np.bincount(entries, minlength=len(place)))])
        killers = np.full(len(table), -1, np.int64)
        _reduce(start, cofaces, paired, killers)
        paired[killers[killers >= 0]] = True
        essential.append(np.flatnonzero(~paired[place]))
        paired, place = killers >= 0, np.argsort(order)
    return rank, essential


@helper
def _root(parents: Ints, vertex: int) -> int:
    while parents[vertex] != vertex:
        parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex


@kernel
def _span(edges: Ints, parents: Ints, in_forest: Bools) -> None:
    for edge in range(len(edges)):
        a, b = _root(parents, edges[edge, 0]), _root(parents, edges[edge, 1])
        parents[a], in_forest[edge] = b, a != b


@kernel
def _reduce(start: Ints, cofaces: Ints, cleared: Bools, killers: Ints) -> None:
    """Reduce columns, last first. `killers[c]` becomes the column whose pivot is coface c."""
    rows = len(killers)
    spans = np.empty((rows, 2), np.int64)
    stored, used = np.empty(len(cofaces) + rows, np.int32), 0
    column, merged = np.empty(rows, np.int32), np.empty(rows, np.int32)
    for simplex in range(len(cleared) - 1, -1, -1):
        length = 0 if cleared[simplex] else start[simplex + 1] - start[simplex]
        for i in range(length):
            column[i] = cofaces[start[simplex] + i]
        while length and killers[column[0]] >= 0:
            length = _add(column, length, stored, spans[column[0], 0], spans[column[0], 1], merged)
            column, merged = merged, column
        if length:
            if used + length > len(stored):
                larger = np.empty(2 * len(stored), np.int32)
                for i in range(used):
                    larger[i] = stored[i]
                stored = larger
            killers[column[0]] = simplex
            spans[column[0], 0], spans[column[0], 1] = used, used + length
            for i in range(length):
                stored[used + i] = column[i]
            used += length


@helper
def _add(column: Ints, length: int, stored: Ints, j: int, end: int, total: Ints) -> int:
    """Return the symmetric difference of two ascending lists. Return its length."""
    i = count = 0
    while i < length or j < end:
        if j == end or (i < length and column[i] < stored[j]):
            total[count], i, count = column[i], i + 1, count + 1
        elif i == length or stored[j] < column[i]:
            total[count], j, count = stored[j], j + 1, count + 1
        else:
            i, j = i + 1, j + 1
    return count
