"""Every pair of touching balls, found leaf by leaf of the tree."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, runs
from gencech._geometry.balls import ball_at, put_ball, slack
from gencech._geometry.predicates import touch
from gencech._geometry.tree import Tree, next_leaf
from gencech._runtime import blocks, helper, in_threads, kernel, unsigned

# Longer lists are left for NumPy to sort.
_SHORT = 64


class Graph(NamedTuple):
    """Ball i touches the higher balls `items[spans[i, 0]:spans[i, 1]]`, which ascend."""

    spans: Ints
    items: Ints

    def edges(self) -> Ints:
        """Return every pair, in lexicographic order."""
        start, degrees = self.spans[:, 0], self.spans[:, 1] - self.spans[:, 0]
        edges = np.empty((len(self.items), 2), np.int32)
        edges[:, 0] = np.repeat(np.arange(len(start), dtype=np.int32), degrees)
        edges[:, 1] = self.items[runs(start, degrees)]
        return edges


def find_graph(tree: Tree, balls: int, limit: int) -> Graph | None:
    """Find every touching pair, or return None if there are more than `limit`."""
    degrees = np.empty(len(tree.ids), np.int64)
    found: list[int] = []
    most_in_leaf = int(np.diff(tree.spans[len(tree.spans) // 2 :]).max())

    def scan(block: tuple[int, int]) -> list[Ints]:
        leaf, end = (len(tree.spans) // 2 + i for i in block)
        scratch = np.empty((len(tree.ids) + 1, 4)), np.empty((3, len(tree.ids) + 1), np.int32)
        parts, room = [], 128 * (end - leaf) + 1024
        while leaf < end and sum(found) <= limit:
            items = np.empty(room, np.int32)
            leaf, count = _scan_leaves(tree, leaf, end, *scratch, degrees, items)
            parts.append(items[:count])
            found.append(count)
            room = min(4 * room, limit + most_in_leaf * len(tree.ids))
        return parts

    parts = in_threads(scan, blocks(len(tree.spans) // 2, 128, 8192))
    if sum(found) > limit:
        return None
    items = np.concatenate([part for block in parts for part in block])
    ends = np.cumsum(degrees)
    for place in np.flatnonzero(degrees > _SHORT).tolist():
        items[ends[place] - degrees[place] : ends[place]].sort()
    spans = np.zeros((balls, 2), np.int64)
    spans[tree.ids, 0], spans[tree.ids, 1] = ends - degrees, ends
    return Graph(spans, items)


@kernel
def _scan_leaves(
    tree: Tree, first: int, end: int, near: Floats, lists: Ints, degrees: Ints, items: Ints
) -> tuple[int, int]:
    """Scan up to the leaf that might overflow `items`. Return it, and the items written."""
    ids, balls, spans, _ = tree
    count = 0
    for leaf in range(first, end):
        total = _gather_around(tree, leaf, near, lists)
        if count + total * (spans[leaf, 1] - spans[leaf, 0]) > len(items):
            return leaf, count
        for place in range(spans[leaf, 0], spans[leaf, 1]):
            ball, own = ball_at(balls, place), ids[place]
            # Free of branches: whether a ball is close cannot be predicted.
            close, own_reach = 0, ball[3] + 2.0 * slack(ball)
            for i in range(total):
                dx, dy, dz = near[i, 0] - ball[0], near[i, 1] - ball[1], near[i, 2] - ball[2]
                reach = near[i, 3] + own_reach
                lists[2, unsigned(close)] = lists[0, i]
                close += (dx * dx + dy * dy + dz * dz <= reach * reach) & (lists[1, i] > own)
            start = count
            for i in range(close):
                if touch(ball, ball_at(balls, lists[2, i])):
                    item, at = ids[lists[2, i]], count
                    while start < at <= start + _SHORT and items[at - 1] > item:
                        items[at] = items[at - 1]
                        at -= 1
                    items[at] = item
                    count += 1
            degrees[place] = count - start
    return end, count


@helper
def _gather_around(tree: Tree, leaf: int, near: Floats, lists: Ints) -> int:
    """Collect the balls that reach a leaf's box, a little enlarged, with places and ids."""
    ids, balls, spans, boxes = tree
    low = boxes[leaf, 0], boxes[leaf, 1], boxes[leaf, 2]
    high = boxes[leaf, 3], boxes[leaf, 4], boxes[leaf, 5]
    total = 0
    node = next_leaf(boxes, 0, low, high)
    while node:
        for place in range(spans[node, 0], spans[node, 1]):
            x, y, z, _ = ball = ball_at(balls, place)
            reach = ball[3] + 2.0 * slack(ball)
            put_ball(near, total, (x, y, z, reach))
            lists[0, unsigned(total)], lists[1, unsigned(total)] = place, ids[place]
            total += (
                (low[0] <= x + reach)
                & (low[1] <= y + reach)
                & (low[2] <= z + reach)
                & (high[0] >= x - reach)
                & (high[1] >= y - reach)
                & (high[2] >= z - reach)
            )
        node = next_leaf(boxes, node, low, high)
    return total
