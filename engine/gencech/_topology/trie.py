"""A listed complex as a trie, in which a simplex is found by following its balls.

The *nodes* are numbered through one level after another, and a vertex has the number of its ball.
The children of a simplex are those that extend it by a higher ball. They stand side by side.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gencech._base import Ints, empty_in_large_pages
from gencech._runtime import LANES, as_index, blocks, choose, first_match, helper, unsigned

BATCH = 256


class Trie(NamedTuple):
    last: Ints  # Each node's highest ball.
    children: Ints  # The first of them, and the node after the last.

    @classmethod
    def with_room_for(cls, nodes: int) -> "Trie":
        memory = empty_in_large_pages(3 * nodes + LANES, np.int32)
        return cls(memory[2 * nodes :], memory[: 2 * nodes].reshape(-1, 2))


def new_facets(most: int) -> Ints:
    """Return room for so many facets of each row of a batch."""
    return np.empty((most, BATCH), np.int32)


@helper
def add_batch(trie: Trie, rows: Ints, low: int, high: int, start: int, facets: Ints) -> None:
    """Put up to `BATCH` rows of a level into the trie. Row 0 of the level is the node `start`.

    `facets[i]` gets the node of each without its ball i places from the end, for as many as it has
    room. Each step is taken for all the rows at once, so that the processor overlaps their waits.
    """
    size, count, parents = rows.shape[1], high - low, facets[0]
    for i in range(count):
        parents[i] = rows[unsigned(low + i), 0]
    if len(facets) == size:
        for i in range(count):
            facets[size - 1, i] = rows[unsigned(low + i), 1]
    for column in range(1, size):
        # The facets that have left a ball out go on with this one. The next branches off here.
        for omitted in range(size - column, len(facets) if column > 1 else 0):
            _extend(trie, facets[omitted], rows, low, count, column)
        if 0 < size - 1 - column < len(facets):
            for i in range(count):
                facets[size - 1 - column, i] = parents[i]
        if column < size - 1:
            _extend(trie, parents, rows, low, count, column)

    last_parent = -1
    if low and _have_one_parent(rows, low - 1, low):
        last_parent = as_index(parents[0])
    for i in range(count):
        parent, node = as_index(parents[i]), start + low + i
        first = choose(parent == last_parent, trie.children[unsigned(parent), 0], node)
        trie.children[unsigned(parent), 0], trie.children[unsigned(parent), 1] = first, node + 1
        trie.last[unsigned(node)], last_parent = rows[unsigned(low + i), size - 1], parent


@helper
def _extend(trie: Trie, nodes: Ints, rows: Ints, low: int, count: int, column: int) -> None:
    """Move each node on to its child with the ball in a column of its row."""
    for i in range(count):
        node, ball = unsigned(nodes[i]), rows[unsigned(low + i), unsigned(column)]
        first, end = as_index(trie.children[node, 0]), as_index(trie.children[node, 1])
        while end - first > LANES:
            middle = (first + end) >> 1
            if trie.last[middle] > ball:
                end = middle
            else:
                first = middle
        nodes[i] = first_match(trie.last, first, ball)


@helper
def _have_one_parent(rows: Ints, row: int, other: int) -> bool:
    for column in range(rows.shape[1] - 1):
        if rows[row, column] != rows[other, column]:
            return False
    return True


def root_blocks(rows: Ints, work: int) -> list[tuple[int, int]]:
    """Cut a level into ranges of *roots*, the rows' lowest balls, for threads to share.

    `work` is the number of rows that they will handle, which may include those of higher levels.
    """
    firsts = [first * len(rows) // work for first, _ in blocks(work, 15_000, 500_000)[1:]]
    cuts = set(rows[firsts, 0].tolist())
    return list(pairwise([0, *sorted(cuts), 1 << 31]))
