"""A changing set of balls that answers which of them touch."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Ball, Bools, Floats, Ints, Progress, grown, no_progress
from gencech._geometry.balls import ball_at, slack
from gencech._geometry.graph import Graph, find_graph
from gencech._geometry.predicates import touch
from gencech._geometry.tree import Tree, build_tree, next_leaf
from gencech._runtime import kernel

_BATCH_NEIGHBOURS = 1 << 15


class Neighbours(NamedTuple):
    """Ball `ids[i]` touches the balls `items[start[i]:start[i + 1]]`."""

    ids: Ints
    start: Ints
    items: Ints


class _Loose(NamedTuple):
    ids: Ints
    balls: Floats


class BallIndex:
    """A ball's id is its row in `balls`. Edited balls wait in a short list beside the tree."""

    def __init__(self, balls: Floats, dimension: int, present: Bools | None = None) -> None:
        self.balls = balls
        self.dimension = dimension
        self.present = np.ones(len(balls), bool) if present is None else present
        self._plant()

    def __reduce__(self) -> tuple[Any, ...]:
        return BallIndex, (self.balls, self.dimension, self.present)

    def _plant(self) -> None:
        self._tree = build_tree(self.balls, self.ids())
        self._in_tree = self.present.copy()
        room = 64 + 4 * int(len(self._tree.ids) ** 0.5)
        self._loose = _Loose(np.empty(room, np.int32), np.empty((room, 4)))
        self._places: dict[int, int] = {}  # In the loose list.
        self._found = np.empty(0, np.int32)

    def ids(self) -> Ints:
        return np.flatnonzero(self.present).astype(np.int32)

    def put(self, i: int, ball: Ball | Floats | None) -> None:
        """Add or replace ball i, or remove it when `ball` is None."""
        if i >= len(self.balls):
            self.balls = grown(self.balls, 2 * i + 1)
            self.present = grown(self.present, 2 * i + 1)
            self._in_tree = grown(self._in_tree, 2 * i + 1)
        self._in_tree[i] = False
        self.present[i] = ball is not None
        if ball is None:
            if i in self._places:
                self._loose.balls[self._places[i], 0] = np.nan  # Touches nothing.
            return
        place = self._places.setdefault(i, len(self._places))
        self.balls[i] = ball
        self._loose.ids[place], self._loose.balls[place] = i, self.balls[i]
        if len(self._places) == len(self._loose.ids):
            self._plant()

    def in_spatial_order(self) -> Ints:
        """Return all ids, with close balls mostly close in the order."""
        loose = self._loose.ids[: len(self._places)]
        kept = self._tree.ids[self._in_tree[self._tree.ids]]
        return np.concatenate([kept, loose[self.present[loose]]])

    def touching(self, i: int) -> Ints:
        """Return the other balls that touch ball i."""
        if len(self._found) < len(self.balls):
            self._found = np.empty(len(self.balls), np.int32)
        start = np.empty(2, np.int64)
        self._gather(np.array([i], np.int32), start, self._found)
        return self._found[: start[1]].copy()

    def neighbours(self, ids: Ints, progress: Progress = no_progress) -> Iterator[Neighbours]:
        """Yield the neighbours of each of `ids`, in batches so that a pile needs little memory."""
        done = 0
        while done < len(ids):
            progress(done / len(ids))
            batch = ids[done : done + _BATCH_NEIGHBOURS]
            start = np.empty(len(batch) + 1, np.int64)
            items = np.empty(_BATCH_NEIGHBOURS + len(self.balls), np.int32)
            count = self._gather(batch, start, items)
            yield Neighbours(batch[:count], start[: count + 1], items[: start[count]])
            done += count

    def graph(self, limit: int) -> Graph | None:
        """Return every touching pair. None if there are more than `limit`."""
        if self._places or np.count_nonzero(self._in_tree) < len(self._tree.ids):
            self._plant()
        return find_graph(self._tree, len(self.balls), limit)

    def edges(self, limit: int) -> Ints | None:
        """Return every touching pair as a row, in lexicographic order, or None past `limit`."""
        graph = self.graph(limit)
        return None if graph is None else graph.edges()

    def _gather(self, ids: Ints, start: Ints, items: Ints) -> int:
        arrays = self.balls, self._tree, self._in_tree, self._loose, len(self._places)
        return _gather(*arrays, ids, start, items)


@kernel
def _gather(
    balls: Floats,
    tree: Tree,
    in_tree: Bools,
    loose: _Loose,
    loose_count: int,
    ids: Ints,
    start: Ints,
    items: Ints,
) -> int:
    count = start[0] = 0
    for row in range(len(ids)):
        if count >= _BATCH_NEIGHBOURS:
            return row
        x, y, z, radius = ball = ball_at(balls, ids[row])
        reach = radius + slack(ball)
        low, high = (x - reach, y - reach, z - reach), (x + reach, y + reach, z + reach)
        # The loose list is searched as one more leaf, numbered 0.
        leaf, names, rows, first, end = 0, loose.ids, loose.balls, 0, loose_count
        while True:
            for place in range(first, end):
                other = names[place]
                touches = other != ids[row] and touch(ball, ball_at(rows, place))
                if touches and (leaf == 0 or in_tree[other]):
                    items[count] = other
                    count += 1
            leaf = next_leaf(tree.boxes, leaf, low, high)
            if not leaf:
                break
            names, rows, first, end = tree.ids, tree.balls, tree.spans[leaf, 0], tree.spans[leaf, 1]
        start[row + 1] = count
    return len(ids)
