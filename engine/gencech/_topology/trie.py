"""A listed complex as a trie, in which a simplex is found by following its balls.

The *nodes* are numbered through one level after another, and a vertex has the number of its ball.
The children of a simplex are those that extend it by a higher ball. They stand side by side.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Ints
from gencech._runtime import LANES, as_index, choose, first_match, helper, unsigned


class Trie(NamedTuple):
    last: Ints  # Each node's highest ball.
    children: Ints  # The first of them, and the node after the last.

    @classmethod
    def with_room_for(cls, nodes: int) -> "Trie":
        # One large block is mapped in large pages, which is several times quicker.
        memory = np.empty(3 * nodes + LANES, np.int32)
        return cls(memory[2 * nodes :], memory[: 2 * nodes].reshape(-1, 2))


@helper
def child_of(trie: Trie, node: int, ball: int) -> int:
    """Return the node that extends another by a ball. It must be in the trie."""
    low, high = as_index(trie.children[unsigned(node), 0]), trie.children[unsigned(node), 1]
    while high - low > LANES:
        middle = (low + high) >> 1
        if trie.last[middle] > ball:
            high = middle
        else:
            low = middle
    return first_match(trie.last, low, ball)


@helper
def followed(trie: Trie, node: int, rows: Ints, row: int, column: int) -> int:
    """Extend a node by the balls of a row, from one column on."""
    for i in range(column, rows.shape[1]):
        node = child_of(trie, node, rows[unsigned(row), unsigned(i)])
    return node


@helper
def attach(trie: Trie, node: int, ball: int, parent: int, is_first: bool) -> None:
    """Add a node as the next child of its parent."""
    at = unsigned(parent)
    trie.last[unsigned(node)] = ball
    trie.children[at, 0] = choose(is_first, node, trie.children[at, 0])
    trie.children[at, 1] = node + 1


@helper
def next_root(rows: Ints, row: int) -> int:
    """Move on to a row that has a new first ball, so that no two threads share a parent."""
    while 0 < row < len(rows) and rows[row, 0] == rows[row - 1, 0]:
        row += 1
    return row
