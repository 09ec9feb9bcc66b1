"""A nearly balanced tree of bounding boxes. Unlike a grid, it suits any mix of radii."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Point
from gencech._geometry.balls import ball_at, put_ball, slack
from gencech._runtime import helper, in_threads, kernel, lowest_bit, thread_count, unsigned

_LEAF_SIZE = 12
_LEAST_SHARE = 2000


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
    tree = Tree(ids.astype(np.int32), balls.take(ids, 0), np.zeros((nodes, 2), np.int64), boxes)
    tree.spans[1, 1] = len(ids)
    # Each round halves the nodes of one depth, until there are enough to share out.
    first = 1
    while first < min(thread_count(), len(ids) // _LEAST_SHARE):
        in_threads(lambda node: _grow(tree, node, 1), range(first, 2 * first))
        first *= 2
    in_threads(lambda node: _grow(tree, node, nodes), range(first, 2 * first))
    for node in range(first - 1, 0, -1):
        halves = boxes[2 * node : 2 * node + 2]
        boxes[node] = *halves[:, :3].min(axis=0), *halves[:, 3:].max(axis=0)
    return tree


@kernel
def _grow(tree: Tree, top: int, most: int) -> None:
    """Split the nodes under `top`, in rows of up to `most`. At the leaves, fill in the boxes."""
    _, balls, spans, boxes = tree
    leaves, width = len(spans) // 2, 1
    while top * width < leaves:
        for node in range(top * width, (top + 1) * width):
            low, high = spans[node, 0], spans[node, 1]
            middle = _halve(tree, low, high, _widest_axis(balls, low, high))
            spans[2 * node, 0], spans[2 * node, 1] = low, middle
            spans[2 * node + 1, 0], spans[2 * node + 1, 1] = middle, high
        width *= 2
        if width > most:
            return
    while width:
        for node in range(top * width, (top + 1) * width):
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
        width //= 2


@helper
def _widest_axis(balls: Floats, low: int, high: int) -> int:
    """Return the axis along which a sample of the balls spreads most."""
    widest, width = 0, -1.0
    for axis in range(3):
        lower, upper = np.inf, -np.inf
        for place in range(low, high, 1 + (high - low) // 64):
            lower, upper = min(lower, balls[place, axis]), max(upper, balls[place, axis])
        if upper - lower > width:
            widest, width = axis, upper - lower
    return widest


@helper
def _halve(tree: Tree, low: int, high: int, axis: int) -> int:
    """Part the balls along the axis by quickselect, and return where: at or near the middle."""
    ids, balls = tree.ids, tree.balls
    rank, leeway = (low + high) // 2, (high - low) // 50
    seed, strict, pivot = rank, True, 0.0
    while low + leeway < rank < high - leeway:
        if strict:
            seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF
            pivot = _guess(balls, low, high, rank, axis, seed)
        cut = low
        for place in range(low, high):  # Always swapping is quicker than branching.
            ball, name = ball_at(balls, place), ids[unsigned(place)]
            key = balls[unsigned(place), unsigned(axis)]
            put_ball(balls, place, ball_at(balls, cut))
            put_ball(balls, cut, ball)
            ids[unsigned(place)], ids[unsigned(cut)] = ids[unsigned(cut)], name
            cut += (key < pivot) | ((not strict) & (key == pivot))
        if cut > rank and not strict:
            return rank
        # If nothing is below the pivot, the next pass sets its equals aside.
        strict = cut > low
        low, high = (low, cut) if cut > rank else (cut, high)
    return low if low + leeway >= rank else high


@helper
def _guess(balls: Floats, low: int, high: int, rank: int, axis: int, seed: int) -> float:
    """Return a coordinate of about that rank, by a sample."""
    samples = min(1 + (high - low) // 40, 63)
    stride, wanted = (high - low) // samples, (rank - low) * samples // (high - low)
    first = low + (seed * stride >> 31)
    best = -np.inf
    for i in range(samples):
        key, below = balls[first + i * stride, axis], 0
        for j in range(samples):
            below += balls[unsigned(first + j * stride), unsigned(axis)] < key
        best = max(best, key if below <= wanted else best)
    return best


@helper
def next_leaf(boxes: Floats, node: int, low: Point, high: Point) -> int:
    """Return the leaf after `node` whose box meets the given one. Leaves start and end with 0."""
    entering, node = node == 0, max(node, 1)
    while True:
        if not entering:
            node = (node + 1) >> lowest_bit(node + 1)
            if node == 1:
                return 0
        entering = (
            (boxes[node, 0] <= high[0])
            & (boxes[node, 1] <= high[1])
            & (boxes[node, 2] <= high[2])
            & (boxes[node, 3] >= low[0])
            & (boxes[node, 4] >= low[1])
            & (boxes[node, 5] >= low[2])
        )
        if entering:
            if 2 * node >= len(boxes):
                return node
            node *= 2
