"""A changing set of balls that answers which of them touch."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gencech._geometry.balls import ball_at
from gencech._geometry.predicates import touch
from gencech._geometry.tree import Tree, build_tree, search
from gencech._jit import kernel
from gencech._types import Bools, Floats, Ints, Progress, no_progress

_BATCH_NEIGHBOURS = 1 << 15


class Neighbours(NamedTuple):
    """Ball `ids[i]` touches the balls `items[start[i]:start[i + 1]]`."""

    ids: Ints
    start: Ints
    items: Ints


class BallIndex:
    """A ball's id is its row in `balls`. Edited balls wait in a short list beside the tree."""

    def __init__(self, balls: Floats, dimension: int, present: Bools | None = None) -> None:
        self.balls = balls
        self.dimension = dimension
        self.present = np.ones(len(balls), bool) if present is None else present
        self._plant()

    def _plant(self) -> None:
        self._tree = build_tree(self.balls, self.ids())
        self._in_tree = self.present.copy()
        self._loose = np.empty(0, np.int32)

    def ids(self) -> Ints:
        return np.flatnonzero(self.present).astype(np.int32)

    def put(self, i: int, ball: Floats | None) -> None:
        """Add or replace ball i, or remove it when `ball` is None."""
        if i >= len(self.balls):
            self.balls = grown(self.balls, 2 * i + 1)
            self.present = grown(self.present, 2 * i + 1)
            self._in_tree = grown(self._in_tree, 2 * i + 1)
        self._in_tree[i] = False
        self.present[i] = ball is not None
        self._loose = self._loose[self._loose != i]
        if ball is not None:
            self.balls[i] = ball
            self._loose = np.append(self._loose, np.int32(i))
        if len(self._loose) > 64 + 8 * len(self._tree.ids) ** 0.5:
            self._plant()

    def in_spatial_order(self) -> Ints:
        """All ids, with close balls mostly close in the order."""
        kept = self._tree.ids[self._in_tree[self._tree.ids]]
        return np.concatenate([kept, self._loose])

    def touching(self, i: int) -> Ints:
        """The other balls that touch ball i."""
        return next(self.neighbours(np.array([i], np.int32))).items

    def neighbours(self, ids: Ints, progress: Progress = no_progress) -> Iterator[Neighbours]:
        """The neighbours of each of `ids`, in batches so that a pile needs little memory."""
        done = 0
        while done < len(ids):
            progress(done / len(ids))
            batch = ids[done : done + _BATCH_NEIGHBOURS]
            start = np.empty(len(batch) + 1, np.int64)
            items = np.empty(_BATCH_NEIGHBOURS + 2 * len(self.balls), np.int32)
            count = _gather(self.balls, self._tree, self._in_tree, self._loose, batch, start, items)
            yield Neighbours(batch[:count], start[: count + 1], items[: start[count]])
            done += count

    def edges(self, limit: int) -> Ints | None:
        """Every touching pair, in lexicographic order. None if there are more than `limit`."""
        if len(self._loose) or not self._in_tree[self._tree.ids].all():
            self._plant()
        ids = self._tree.ids
        start = np.zeros(len(ids) + 1, np.int64)
        items = np.empty(12 * len(ids), np.int32)
        place = 0
        while (place := _gather_later(self._tree, place, start, items)) < len(ids):
            if start[place] > limit:
                return None
            items = grown(items, min(4 * len(items), limit + 2 * len(ids)))
        if start[-1] > limit:
            return None
        edges = np.empty((start[-1], 2), np.int32)
        ends = np.zeros((2, len(self.balls) + 1), np.int64)
        _sort_pairs(Neighbours(ids, start, items), ends, np.empty(start[-1], np.int32), edges)
        return edges


def grown(array: np.ndarray, length: int) -> np.ndarray:
    """A copy padded with zeros to `length` rows."""
    larger = np.zeros((length, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


@kernel
def _gather(
    balls: Floats, tree: Tree, in_tree: Bools, loose: Ints, ids: Ints, start: Ints, items: Ints
) -> int:
    count = start[0] = 0
    for row in range(len(ids)):
        if count >= _BATCH_NEIGHBOURS:
            return row
        i = ids[row]
        ball = ball_at(balls, i)
        for place in range(count, search(tree, ball, 0, items, count)):
            if items[place] != i and in_tree[items[place]]:
                items[count] = items[place]
                count += 1
        for j in loose:
            if j != i and touch(ball, ball_at(balls, j)):
                items[count] = j
                count += 1
        start[row + 1] = count
    return len(ids)


@kernel
def _gather_later(tree: Tree, first: int, start: Ints, items: Ints) -> int:
    """Find each pair once, until `items` might overflow. Returns the place to resume at."""
    for place in range(first, len(tree.ids)):
        if start[place] + len(tree.ids) > len(items):
            return place
        ball = ball_at(tree.balls, place)
        start[place + 1] = search(tree, ball, place + 1, items, start[place])
    return len(tree.ids)


@kernel
def _sort_pairs(pairs: Neighbours, ends: Ints, lower: Ints, edges: Ints) -> None:
    """Two counting sorts: by the higher id, then by the lower."""
    ids, start, items = pairs
    for row in range(len(ids)):
        for place in range(start[row], start[row + 1]):
            ends[0, min(ids[row], items[place]) + 1] += 1
            ends[1, max(ids[row], items[place]) + 1] += 1
    for i in range(1, ends.shape[1]):
        ends[0, i] += ends[0, i - 1]
        ends[1, i] += ends[1, i - 1]
    for row in range(len(ids)):
        for place in range(start[row], start[row + 1]):
            high = max(ids[row], items[place])
            lower[ends[1, high]] = min(ids[row], items[place])
            ends[1, high] += 1
    high = 0
    for place in range(len(lower)):
        while place >= ends[1, high]:
            high += 1
        low = lower[place]
        edges[ends[0, low], 0], edges[ends[0, low], 1] = low, high
        ends[0, low] += 1
