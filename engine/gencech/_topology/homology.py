"""Homology modulo 2 of a listed complex, by reducing its coboundary matrices."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, grown, no_progress
from gencech._runtime import as_index, helper, kernel, lowest_bit, unsigned

_EFFORT = 20_000_000  # Entries added between two reports of progress.
_LONG, _WORD = 256, 32  # A column of this length is kept as bits, so many to a word.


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
    paired = spanning_forest(vertices, edges)
    rank = int(np.count_nonzero(paired))
    place = np.arange(len(edges), dtype=np.int32)
    essential = []
    for table in facets:
        rows = place[table]
        order = np.argsort(rows.max(axis=1), kind="stable")
        ended = pair(rows[order], paired)
        paired[ended[ended >= 0]] = True
        essential.append(np.flatnonzero(~paired[place]))
        paired, place = ended >= 0, np.argsort(order).astype(np.int32)
    return rank, essential


def spanning_forest(vertices: int, edges: Ints) -> Bools:
    """Tell which edges join two components, when they are added in order."""
    return merged_by(edges, np.zeros(vertices)) >= 0


def merged_by(edges: Ints, births: Floats) -> Ints:
    """Return, for each edge, the eldest vertex of the younger component that it joins, or -1."""
    ended = np.empty(len(edges), np.int32)
    _span(edges, births, np.arange(len(births)), ended)
    return ended


class Reduced(NamedTuple):
    """A reduced matrix. The column with the pivot p is `stored[spans[p, 0]:spans[p, 1]]`."""

    ended: Ints  # For each row, the column whose pivot it is, or -1.
    spans: Ints
    stored: Ints


def pair(facets: Ints, cleared: Bools, progress: Progress = no_progress) -> Ints:
    """Return, for each simplex, the one a dimension down whose cycle it fills, or -1.

    Both dimensions count as added in order. `cleared` marks those below that fill a cycle.
    """
    return reduced(*cofaces(facets, cleared), len(facets), progress).ended


def cofaces(facets: Ints, cleared: Bools) -> tuple[Ints, Ints]:
    """Return the cofaces of the simplices below that are not `cleared`, as `reduced` takes them."""
    start, stored = np.zeros(len(cleared) + 2, np.int64), np.empty(2 * facets.size, np.int32)
    _transpose(facets, cleared, start, stored)
    return start, stored


def reduced(start: Ints, stored: Ints, count: int, progress: Progress = no_progress) -> Reduced:
    """Reduce columns of ascending rows below `count`, last first. A pivot is a column's first row.

    Column i is stored from `start[i]` to `start[i + 1]`, and the last of `start` is repeated.
    """
    columns = len(start) - 2
    ended, spans = np.full(count, -1, np.int32), np.empty((count, 2), np.int64)
    scratch, state = np.empty((2, count), np.int32), np.array([columns, start[-1]])
    bits = np.zeros(count // _WORD + 1, np.int64)
    while state[0]:
        progress(1 - state[0] / columns)
        if state[1] + count > len(stored):
            stored = grown(stored, 2 * len(stored) + count)
        _reduce(start, stored, spans, scratch, bits, state, ended)
    return Reduced(ended, spans, stored)


@helper
def _root(parents: Ints, vertex: int) -> int:
    while parents[vertex] != vertex:
        parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex


@kernel
def _span(edges: Ints, births: Floats, parents: Ints, ended: Ints) -> None:
    for edge in range(len(edges)):
        a, b = _root(parents, edges[edge, 0]), _root(parents, edges[edge, 1])
        if births[a] < births[b] or (births[a] == births[b] and a < b):
            a, b = b, a
        parents[a], ended[edge] = b, a if a != b else -1


@kernel
def _transpose(facets: Ints, cleared: Bools, start: Ints, stored: Ints) -> None:
    """Write the cofaces of simplex i, ascending, from `start[i]` to `start[i + 1]`."""
    for row in range(len(facets)):
        for i in range(facets.shape[1]):
            start[unsigned(facets[row, i] + 2)] += 1
    for simplex in range(len(cleared)):
        start[simplex + 2] = start[simplex + 1] + (0 if cleared[simplex] else start[simplex + 2])
    for row in range(len(facets)):
        for i in range(facets.shape[1]):
            if not cleared[unsigned(facets[row, i])]:
                after = unsigned(facets[row, i] + 1)
                stored[unsigned(start[after])] = row
                start[after] += 1


@kernel
def _reduce(
    start: Ints, stored: Ints, spans: Ints, scratch: Ints, bits: Ints, state: Ints, ended: Ints
) -> None:
    """Reduce columns, last first, for a while. `state` holds those left, and the room used."""
    column, merged, effort = scratch[0], scratch[1], 0
    while state[0] and effort < _EFFORT and state[1] + len(ended) <= len(stored):
        state[0] -= 1
        low, high = start[state[0]], start[state[0] + 1]
        if low < high and ended[stored[low]] >= 0:
            length = high - low
            for i in range(length):
                column[i] = stored[low + i]
            while 0 < length < _LONG and ended[column[0]] >= 0:
                pivot = column[0]
                length = _add(column, length, stored, spans[pivot, 0], spans[pivot, 1], merged)
                column, merged, effort = merged, column, effort + length
            if length and ended[column[0]] >= 0:
                length, added = _reduce_long(column, length, stored, spans, ended, bits)
                effort += added
            low, high = state[1], state[1] + length
            for i in range(length):
                stored[low + i] = column[i]
            state[1] = high
        if low < high:
            pivot = stored[low]
            ended[pivot], spans[pivot, 0], spans[pivot, 1] = state[0], low, high


@helper
def _reduce_long(
    column: Ints, length: int, stored: Ints, spans: Ints, ended: Ints, bits: Ints
) -> tuple[int, int]:
    """Reduce a column as a set of bits, where adding a short one does not cost its whole length.

    Return its new length, and how many entries were added. The bits end up clear again.
    """
    for i in range(length):
        bits[column[i] >> 5] ^= 1 << (as_index(column[i]) & 31)
    word, last_word, added = as_index(column[0] >> 5), as_index(column[length - 1] >> 5), 0
    while word <= last_word:
        if not bits[word]:
            word += 1
            continue
        pivot = _WORD * word + lowest_bit(bits[word])
        if ended[pivot] < 0:
            break
        for i in range(spans[pivot, 0], spans[pivot, 1]):
            bits[unsigned(stored[i] >> 5)] ^= 1 << (as_index(stored[i]) & 31)
        last_word = max(last_word, as_index(stored[spans[pivot, 1] - 1] >> 5))
        added += spans[pivot, 1] - spans[pivot, 0]
    length = 0
    for place in range(word, last_word + 1):
        while bits[place]:
            column[length], length = _WORD * place + lowest_bit(bits[place]), length + 1
            bits[place] &= bits[place] - 1
    return length, added


@helper
def _add(column: Ints, length: int, stored: Ints, j: int, end: int, total: Ints) -> int:
    """Write the symmetric difference of two ascending lists. Return its length."""
    i = count = 0
    while i < length or j < end:
        if j == end or (i < length and column[i] < stored[j]):
            total[count], i, count = column[i], i + 1, count + 1
        elif i == length or stored[j] < column[i]:
            total[count], j, count = stored[j], j + 1, count + 1
        else:
            i, j = i + 1, j + 1
    return count
