"""Routes as the rows of a cover: a barrier has a sensor that sees each of them."""

from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Progress
from gencech._intruders import Ground, are_bare, region_polygons, setting_of, view_of
from gencech._lazy import scipy, shapely
from gencech._planning.barrier_points import points_on
from gencech._planning.cover import Cover
from gencech._planning.siting_problem import SitingProblem
from gencech._scene import Scene

_SIDES = 48


class _Sight:
    """Tells which sensors may see a line. It errs towards yes, so a bound stays true."""

    def __init__(self, scene: Scene, ground: Ground) -> None:
        self._reach: Any = 0.0
        if are_bare(scene):
            self._shapes = shapely.points(scene.centers - ground.origin)
            self._reach = scene.radii + ground.hair
        else:
            self._shapes = region_polygons(scene, ground, 1, _SIDES)

    def of(self, route: Floats) -> Bools:
        line = (
            shapely.linestrings(route) if np.ptp(route, axis=0).any() else shapely.points(route[0])
        )
        shapely.prepare(line)
        return shapely.dwithin(line, self._shapes, self._reach)

    def sees_any(self, lines: np.ndarray) -> Bools:
        seen = shapely.STRtree(lines).query(self._shapes, "dwithin", self._reach)[1]
        return np.isin(np.arange(len(lines)), seen)


class Routes:
    def __init__(self, problem: SitingProblem) -> None:
        self._problem, self._rows = (
            problem,
            [scipy.sparse.csr_array((0, problem.columns), dtype="i4")],
        )
        self.ground, self.places = setting_of(problem.awake)
        self._sight = _Sight(problem.question.shortened(problem.candidates.scene), self.ground)

    def left_by(self, chosen: Bools) -> Floats | None:
        """Return a route that a choice leaves open, which is a row from now on."""
        problem = self._problem
        scene = problem.awake.adding(problem.candidates.scene.taking(chosen))
        route = view_of(problem.question.shortened(scene)).route(1.0)
        if route is not None:
            self._add(self._sight.of(route) & ~chosen)
        return route

    def seeing(self, route: Floats) -> Bools:
        return self._sight.of(route)

    def _add(self, sensors: Bools) -> None:
        self._rows.append(scipy.sparse.csr_array(sensors[None], dtype="i4"))

    def cover(self) -> Cover:
        self._rows = [scipy.sparse.vstack(self._rows, "csr")]
        return self._problem.cover_of(self._rows[0])

    def add_spread(
        self, points: Floats, covering: Any, spacing: float, count: int, progress: Progress
    ) -> None:
        """Add routes that share few sensors, since those make the bound.

        Each is a shortest path in a mesh, where a point costs what the sensors over it have seen.
        """
        ends = [points_on(place, spacing / 2) for place in self.places]
        nodes = np.vstack([points, *ends])
        starts = len(points) + np.arange(len(ends[0]))
        goals = len(points) + len(ends[0]) + np.arange(len(ends[1]))
        pairs = scipy.spatial.KDTree(nodes).query(nodes, min(10, len(nodes)))[1]
        pairs = np.column_stack([np.arange(len(nodes)).repeat(pairs.shape[1]), pairs.ravel()])
        pairs = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)
        lines = shapely.linestrings(nodes[pairs])
        awake = _Sight(self._problem.question.shortened(self._problem.awake), self.ground)
        a, b = pairs[shapely.covers(self.ground.with_rim, lines) & ~awake.sees_any(lines)].T
        lengths = np.hypot(*(nodes[a] - nodes[b]).T) + self.ground.hair
        costs = self._problem.candidates.costs
        shares = costs[costs > 0].min(initial=1e300) / np.where(costs > 0, costs, np.inf)
        loads, covering = np.zeros(len(costs)), scipy.sparse.csr_array(covering)
        covered = np.flatnonzero(np.diff(covering.indptr))
        nearest = scipy.spatial.KDTree(points).query(nodes)[1]
        for _ in range(count):
            progress(0.0)
            prices, tolls = (
                np.exp(np.maximum(loads - loads.max(), -25)),
                np.full(len(points), 1e-12),
            )
            tolls[covered] = np.maximum.reduceat(prices[covering.indices], covering.indptr[covered])
            weights = lengths * (tolls[nearest[a]] + tolls[nearest[b]])
            graph = scipy.sparse.csr_array((weights, (a, b)), (len(nodes),) * 2)
            far, before, _ = scipy.sparse.csgraph.dijkstra(
                graph, False, starts, True, min_only=True
            )
            walk = [goals[np.argmin(far[goals])]]
            if not np.isfinite(far[walk[0]]):
                return
            while before[walk[-1]] >= 0:
                walk.append(before[walk[-1]])
            self._add(seen := self._sight.of(nodes[walk]))
            loads += seen * shares
