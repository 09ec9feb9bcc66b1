"""A balanced tree of bounding boxes. Unlike a grid, it suits any mix of radii."""

from typing import NamedTuple

import numpy as np

from gencech._geometry.balls import ball_at, slack
from gencech._geometry.predicates import touch
from gencech._jit import helper, kernel
from gencech._types import Ball, Floats, Ints

_LEAF_SIZE = 12


class Tree(NamedTuple):
    """Node 1 is the root, and node i has children 2i and 2i + 1."""

    ids: Ints  # The balls in leaf order.
    balls: Floats  # Their rows in that order.
    spans: Ints  # For each node, its range of places in `ids`.
    boxes: Floats  # For each node, the lower corner and then the upper.


def build_tree(balls: Floats, ids: Ints) -> Tree:
    nodes = 2 << (max(len(ids) - 1, 0) // _LEAF_SIZE).bit_length()
    boxes = np.empty((nodes, 6))
    boxes[:, :3], boxes[:, 3:] = np.inf, -np.inf
    tree = Tree(ids.astype(np.int32), balls[ids], np.zeros((nodes, 2), np.int64), boxes)
    _split_nodes(tree)
    return tree


@kernel
def _split_nodes(tree: Tree) -> None:
    _, balls, spans, boxes = tree
    leaves = len(spans) // 2
    spans[1, 1] = len(balls)
    for node in range(1, leaves):
        low, high = spans[node, 0], spans[node, 1]
        middle = (low + high) // 2
        _select(tree, low, high - 1, middle, _widest_axis(balls, low, high))
        spans[2 * node, 0], spans[2 * node, 1] = low, middle
        spans[2 * node + 1, 0], spans[2 * node + 1, 1] = middle, high
    for node in range(2 * leaves - 1, 0, -1):
        for axis in range(3):
            if node < leaves:
                lower = min(boxes[2 * node, axis], boxes[2 * node + 1, axis])
                upper = max(boxes[2 * node, axis + 3], boxes[2 * node + 1, axis + 3])
            else:
                lower, upper = np.inf, -np.inf
                for place in range(spans[node, 0], spans[node, 1]):
                    reach = balls[place, 3] + slack(ball_at(balls, place))
                    lower = min(lower, balls[place, axis] - reach)
                    upper = max(upper, balls[place, axis] + reach)
            boxes[node, axis], boxes[node, axis + 3] = lower, upper


@helper
def _widest_axis(balls: Floats, low: int, high: int) -> int:
    widest, width = 0, -1.0
    for axis in range(3):
        lower, upper = np.inf, -np.inf
        for place in range(low, high):
            lower, upper = min(lower, balls[place, axis]), max(upper, balls[place, axis])
        if upper - lower > width:
            widest, width = axis, upper - lower
    return widest


@helper
def _select(tree: Tree, low: int, high: int, rank: int, axis: int) -> None:
    """Quickselect: put the ball of that rank in its place along the axis."""
    ids, balls = tree.ids, tree.balls
    seed = rank
    while low < high:
        seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
        pivot = balls[low + seed % (high - low + 1), axis]
        i, j = low, high
        while i <= j:
            while balls[i, axis] < pivot:
                i += 1
            while balls[j, axis] > pivot:
                j -= 1
            if i <= j:
                ids[i], ids[j] = ids[j], ids[i]
                for column in range(4):
                    balls[i, column], balls[j, column] = balls[j, column], balls[i, column]
                i, j = i + 1, j - 1
        if rank <= j:
            high = j
        elif rank >= i:
            low = i
        else:
            return


@helper
def search(tree: Tree, ball: Ball, first_place: int, found: Ints, count: int) -> int:
    """Append to `found` the balls from `first_place` on that touch `ball`; return its size."""
    ids, balls, spans, boxes = tree
    leaves = len(spans) // 2
    x, y, z, _ = ball
    reach = ball[3] + slack(ball)
    node = 1
    while node:
        if (
            (spans[node, 1] > first_place)
            & (boxes[node, 0] <= x + reach)
            & (boxes[node, 1] <= y + reach)
            & (boxes[node, 2] <= z + reach)
            & (boxes[node, 3] >= x - reach)
            & (boxes[node, 4] >= y - reach)
            & (boxes[node, 5] >= z - reach)
        ):
            if node < leaves:
                node *= 2
                continue
            for place in range(max(spans[node, 0], first_place), spans[node, 1]):
                if touch(ball, ball_at(balls, place)):
                    found[count] = ids[place]
                    count += 1
        while node & 1:
            node >>= 1
        if node:
            node += 1
    return count
