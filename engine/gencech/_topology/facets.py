"""Find the facets of simplices, whose rows all ascend."""

import numpy as np

from gencech._base import Ints
from gencech._complexes import seek
from gencech._runtime import blocks, helper, in_threads, kernel, unsigned


def facets_of(rows: Ints, vertices: int) -> tuple[Ints, Ints]:
    """Return the distinct facets, and where among them each row is without each of its balls."""
    size = rows.shape[1]
    room = np.bincount(rows[:, 0], minlength=vertices) * (size - 1)
    room += np.bincount(rows[:, 1], minlength=vertices)
    facets, places = np.empty((rows.size, size - 1), np.int32), np.empty_like(rows)
    starts, table = np.concatenate([[0], room.cumsum()]), np.full(rows.size, -1, np.int32)
    return facets[: _hash_facets(rows, starts, table, facets, places)].copy(), places


@kernel
def _hash_facets(rows: Ints, starts: Ints, table: Ints, facets: Ints, places: Ints) -> int:
    """Each first ball has its own stretch of the hash table, so that near facets stay near."""
    count, size = 0, facets.shape[1]
    for row in range(len(rows)):
        for omitted in range(size + 1):
            code = 0
            for i in range(size):
                facets[unsigned(count), i] = ball = rows[row, unsigned(i + (i >= omitted))]
                code = (code + int(ball)) * 0x4F1BBCDD & 0x7FFFFFFF
            low = starts[unsigned(facets[unsigned(count), 0])]
            high = starts[unsigned(facets[unsigned(count), 0] + 1)]
            slot = low + (code * (high - low) >> 31)
            while table[unsigned(slot)] >= 0 and not _same(facets, table[unsigned(slot)], count):
                slot = slot + 1 if slot + 1 < high else low
            if table[unsigned(slot)] < 0:
                table[unsigned(slot)] = count
                count += 1
            places[row, omitted] = table[unsigned(slot)]
    return count


@helper
def _same(rows: Ints, i: int, j: int) -> bool:
    same = True
    for column in range(1, rows.shape[1]):
        same &= rows[unsigned(i), column] == rows[unsigned(j), column]
    return same


def last_facets(rows: Ints, below: Ints, below_facets: Ints, most: int) -> Ints:
    """In a listing, find each row without its last ball, its last but one, and so on.

    Both levels are in lexicographic order. `below_facets` is this result for the level below,
    which for edges is their rows.
    """
    children = np.concatenate([[0], np.bincount(below_facets[:, 0]).cumsum()])
    places = np.empty((len(rows), min(rows.shape[1], most)), np.int32)
    last = np.ascontiguousarray(below[:, -1])
    in_threads(
        lambda block: _follow(rows, below, below_facets, children, last, places, *block),
        blocks(len(rows), 20_000, 500_000),
    )
    return places


@kernel
def _follow(
    rows: Ints,
    below: Ints,
    below_facets: Ints,
    children: Ints,
    last: Ints,
    places: Ints,
    first: int,
    end: int,
) -> None:
    """A facet of a row is the matching facet of its parent, with the row's last ball added."""
    size, parent, high = below.shape[1], 0, len(below)
    while first < end and parent < high:
        middle = (parent + high) >> 1
        if below[middle, 0] < rows[first, 0]:
            parent = middle + 1
        else:
            high = middle
    for row in range(first, end):
        column = size - 1
        while column >= 0:
            if below[unsigned(parent), unsigned(column)] == rows[row, unsigned(column)]:
                column -= 1
            else:
                parent, column = parent + 1, size - 1
        places[row, 0] = parent
        for i in range(1, places.shape[1]):
            stem = below_facets[unsigned(parent), i - 1]
            low, high = children[unsigned(stem)], children[unsigned(stem + 1)]
            places[row, i] = seek(last, low, high, rows[row, size])
