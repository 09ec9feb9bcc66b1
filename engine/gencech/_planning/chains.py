"""The cheapest closed chain of sensors and obstacles that cuts a route.

A closed curve parts the two ends of a route exactly when it crosses the route an odd number of
times. So the graph of sensors and points has two layers, an edge that crosses the route changes
layer, and the chain is a shortest path from a node to its own twin.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress
from gencech._lazy import scipy, shapely
from gencech._planning.barrier_points import BarrierPoints

# How many edges all the searches for one chain may visit, and the most searches.
_WORK, _MOST_SEARCHES = 1e8, 60


class Chain(NamedTuple):
    sensors: Ints
    stretches: list[Floats]  # The curve, from each obstacle to the next.


class Chains:
    """`covering` has a row for each point and a column for each sensor."""

    def __init__(
        self, points: BarrierPoints, centers: Floats, radii: Floats, covering: Any
    ) -> None:
        self._points, self._centers = points, centers
        point, sensor = covering.nonzero()
        reaches = np.hypot(*(points.reached[point] - centers[sensor]).T) <= radii[sensor]
        self._point, self._sensor = point[reaches], sensor[reaches]
        # All the points along one obstacle are one node.
        self._first_ring = len(centers) + len(points.rings)
        own = len(centers) + np.arange(len(points.rings))
        self._node = np.where(points.rings < 0, own, self._first_ring + points.rings)[self._point]
        self._count = self._first_ring + int(points.rings.max(initial=0)) + 1
        self._tails, self._heads = centers[self._sensor], points.reached[self._point]
        self._lengths = np.hypot(*(self._tails - self._heads).T)
        self._longest_first = np.argsort(-self._lengths)
        # Many edges may join a sensor to the same obstacle.
        pairs = self._sensor * np.int64(self._count) + self._node
        self._pairs, self._pair_of = np.unique(pairs, return_inverse=True)

    def edges_off(self, place: Any) -> Bools:
        """Tell which edges keep off a place, as those of a chain round all of it must."""
        shapely.prepare(place)
        tail_away, head_away = self._distances_from(place)
        keeps_off = tail_away + head_away > self._lengths * (1 + 1e-9)
        doubtful = np.flatnonzero(~keeps_off & (tail_away > 0) & (head_away > 0))
        lines = shapely.linestrings(np.stack([self._tails[doubtful], self._heads[doubtful]], 1))
        keeps_off[doubtful] = ~shapely.intersects(place, lines)
        return keeps_off

    def _distances_from(self, shape: Any) -> tuple[Floats, Floats]:
        """Return how far the ends of each edge are. One that is shorter than the sum misses it."""
        ends = (self._centers, self._sensor), (self._points.reached, self._point)
        tails, heads = (shapely.distance(shapely.points(xy), shape)[rows] for xy, rows in ends)
        return tails, heads

    def cheapest(
        self, route: Floats, costs: Floats, usable: Bools, progress: Progress
    ) -> Chain | None:
        """A sensor that must not be used costs infinity. `usable` has a flag for each edge."""
        is_odd, count = self._crossing(route), self._count
        is_usable = usable & np.isfinite(costs[self._sensor])
        edges = self._longest_first[is_usable[self._longest_first]]
        shortest = np.full(2 * len(self._pairs), -1)  # Of each pair, in each parity.
        shortest[2 * self._pair_of[edges] + is_odd[edges]] = edges  # The last value stays.
        edges = shortest[shortest >= 0]
        keys = 2 * self._pairs[self._pair_of[edges]] + is_odd[edges]
        sensor, node, odd = self._sensor[edges], self._node[edges], is_odd[edges]
        if not odd.any():
            return None
        # Among chains of one cost, the shortest is the easiest to improve.
        priced = costs[np.isfinite(costs) & (costs > 0)]
        nudge = 1e-4 * (priced.min() if len(priced) else 1) / (self._lengths.max() or 1)
        weights = np.tile(costs[sensor] / 2 + nudge * self._lengths[edges] + 1e-300, 4)
        tails = np.concatenate([sensor, sensor + count])
        heads = np.concatenate([node + count * odd, node + count * ~odd])
        # Dijkstra's search would otherwise convert the graph to 32 bits each time.
        ends = np.array([np.append(tails, heads), np.append(heads, tails)], np.int32)
        graph = scipy.sparse.csr_array((weights, tuple(ends)), (2 * count, 2 * count))
        if not (walk := self._shortest_walk(graph, np.unique(sensor[odd]), costs, progress)):
            return None
        return self._chain_of(np.array(walk), keys, edges)

    def _crossing(self, route: Floats) -> Bools:
        is_odd = np.zeros(len(self._point), bool)
        tail_away, head_away = self._distances_from(shapely.linestrings(route))
        near = np.flatnonzero(tail_away + head_away <= self._lengths * (1 + 1e-9))
        tails, heads = self._tails[near] @ (1, 1j), self._heads[near] @ (1, 1j)

        def is_left(start: Any, end: Any, point: Any) -> Bools:
            return (np.conj(end - start) * (point - start)).imag > 0

        for a, b in pairwise(route @ (1, 1j)):
            straddles = is_left(a, b, tails) != is_left(a, b, heads)
            is_odd[near] ^= straddles & (is_left(tails, heads, a) != is_left(tails, heads, b))
        return is_odd

    def _shortest_walk(
        self, graph: Any, on_route: Ints, costs: Floats, progress: Progress
    ) -> list[int]:
        """Try the obstacles and some sensors on the route, and then nodes of the best walk."""
        most = int(np.clip(_WORK / graph.nnz, 8, _MOST_SEARCHES))
        rings = np.arange(self._first_ring, self._count)
        rings = rings[np.argsort(-np.diff(graph.indptr)[rings])[: most // 4]]
        mixed = np.random.default_rng(0).permutation(on_route)
        waiting = [*rings, *mixed[costs[mixed] == 0][: most // 4], *mixed[: most // 2]]
        least = np.inf
        best: list[int] = []
        for turn in range(len(waiting) + 4):
            progress(0.0)
            if turn >= len(waiting) and not best:
                break
            source = waiting[turn] if turn < len(waiting) else best[len(best) // 2] % self._count
            far, before = scipy.sparse.csgraph.dijkstra(graph, True, source, True, limit=least)
            if far[source + self._count] < least:
                least, best = far[source + self._count], [source + self._count]
                while best[-1] != source:
                    best.append(before[best[-1]])
        return best

    def _chain_of(self, walk: Ints, keys: Ints, edges: Ints) -> Chain:
        layers, nodes = np.divmod(walk, self._count)
        pairs = np.sort(np.column_stack([nodes[:-1], nodes[1:]]), axis=1)
        steps = edges[
            np.searchsorted(keys, (pairs @ (self._count, 1)) * 2 + (np.diff(layers) != 0))
        ]
        leaves = nodes[:-1] >= self._first_ring
        steps, leaves = (np.roll(each, -np.argmax(leaves)) for each in (steps, leaves))
        joints = self._points.seen[self._point[steps]]
        stretches = np.split(joints, np.flatnonzero(leaves)[1:])
        if not leaves.any():
            stretches = [np.vstack([joints, joints[:1]])]
        return Chain(np.unique(self._sensor[steps]), stretches)
