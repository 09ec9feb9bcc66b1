"""The cheapest sensors that leave an intruder no route from the start to the end.

A shortest chain gives the plan. Routes that every barrier must see give the bound, and the solver
that Fill uses looks among them for a cheaper plan or a proof. Each plan is checked exactly.
"""

import time
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Progress, SceneError, words
from gencech._intruders import Ground, setting_of, view_of
from gencech._lazy import scipy, shapely
from gencech._models import model_of
from gencech._planning.barrier_points import barrier_points, spacing_for
from gencech._planning.barrier_routes import Routes
from gencech._planning.chains import Chains
from gencech._planning.question import ANYWHERE, DEFAULT_SECONDS, SITES, Question
from gencech._planning.relays import connected
from gencech._planning.siting import Answer, answer_of
from gencech._planning.siting_problem import SitingProblem
from gencech._planning.solver import QUICK_WORK, searched, solve
from gencech._scene import Scene

_FEW = 600
_MOST_CHAINS, _MOST_SINGLES = 12, 2000
_STEPS_IN_A_RADIUS = 12
_MOST_HINTS = 12_000


class _Search:
    """`hints` are more places to try, in the coordinates of the scene."""

    def __init__(self, problem: SitingProblem, hints: Floats) -> None:
        self.problem, self.routes = problem, Routes(problem)
        awake, offered, ground = problem.awake, problem.candidates.scene, self.routes.ground
        assert awake.parts.plane_field is not None
        self.spacing = spacing_for(awake.parts.plane_field, problem.radius)
        everyone = problem.question.shortened(awake.adding(offered))
        is_fixed = np.arange(len(everyone)) < len(awake) + problem.sleepers
        fixed = everyone if problem.columns <= _FEW else everyone.taking(is_fixed)
        self.points = barrier_points(
            ground, self.routes.places, self.spacing, fixed, hints - ground.origin
        )
        self.covering = model_of(everyone).covering(
            self.points.seen + ground.origin, -1e-9, problem.progress
        )
        self._chains = Chains(self.points, everyone.centers - ground.origin, self.covering)
        self.nothing = np.zeros(problem.columns, bool)
        self.routes.cover()  # This finds which candidates can join the network.
        self._costs = np.where(problem.allowed, problem.candidates.costs, np.inf)

    def first_plan(self) -> tuple[Bools, list[Floats]]:
        """Return the better of a fence round the places, and one that may lie over them."""
        start, end = map(self._chains.edges_off, self.routes.places)
        plans = [self._by_chains(start & end, False), self._by_chains(np.ones_like(start), True)]
        return min(plans, key=lambda plan: self.cost(plan[0]))

    def cost(self, chosen: Bools) -> float:
        return float(f"{self.problem.candidates.costs[chosen].sum():.14g}")

    def _by_chains(self, usable: Bools, may_cover_ends: bool) -> tuple[Bools, list[Floats]]:
        chosen, staying = self.nothing.copy(), len(self.problem.awake)
        curves: list[Floats] = []
        for turn in range(_MOST_SINGLES):
            self.problem.progress(0.0)
            if (route := self.routes.left_by(chosen)) is None:
                return self._finished(chosen), curves
            costs, chain = np.where(chosen, 0, self._costs), None
            if turn < _MOST_CHAINS:
                with_staying = np.append(np.zeros(staying), costs)
                chain = self._chains.cheapest(route, with_staying, usable, self.problem.progress)
            more = np.empty(0, np.int64)
            if chain:
                more = np.setdiff1d(chain.sensors - staying, np.flatnonzero(chosen))
                more, curves = more[more >= 0], curves + chain.stretches
            if may_cover_ends or not len(more):
                over_ends = self.routes.seeing(route[:1]) | self.routes.seeing(route[-1:])
                single = self._cheapest_of(over_ends & ~chosen, route)
                if len(single) and (not len(more) or costs[single].sum() < costs[more].sum()):
                    more = single
            if not len(more) and not len(
                more := self._cheapest_of(self.routes.seeing(route) & ~chosen, route)
            ):
                raise SceneError(self._hopeless(route))
            chosen[more] = True
        raise SceneError(f"a barrier would take more than {_MOST_SINGLES:,} steps to plan")

    def _cheapest_of(self, offered: Bools, route: Floats) -> np.ndarray:
        """Among equals, the one nearest to the middle of a place covers most of it."""
        columns = np.flatnonzero(offered & np.isfinite(self._costs))
        middles = shapely.multipoints(shapely.centroid(self.routes.places))
        centers = self.problem.candidates.scene.centers[columns] - self.routes.ground.origin
        away = shapely.distance(shapely.points(centers), middles)
        return columns[np.lexsort((away, self._costs[columns]))[:1]]

    def _hopeless(self, route: Floats) -> str:
        ground = self.routes.ground
        middle = (route[(len(route) - 1) // 2] + route[len(route) // 2]) / 2 + ground.origin
        return (
            "no barrier can be built: no allowed sensor sees the route through "
            f"{words.place(middle.tolist(), ground.size)}. Add sites, or use a larger radius"
        )

    def _finished(self, chosen: Bools) -> Bools:
        """Drop what is not needed, keep to one sensor on a site, and add the relays."""
        radii = self.problem.candidates.scene.radii
        columns = np.flatnonzero(chosen)
        for column in columns[np.lexsort((-self._costs[columns], radii[columns]))].tolist():
            self.problem.progress(0.0)
            chosen[column] = False
            chosen[column] = self.routes.left_by(chosen) is not None
        # A row of its own keeps each sensor of the barrier in while the relays are chosen.
        rows = scipy.sparse.eye_array(len(chosen), dtype="i4", format="csr")[np.flatnonzero(chosen)]
        cover = self.problem.cover_of(rows)
        return connected(cover, chosen, self.problem.progress) if cover.network else chosen

    def improved(self, best: Bools, seconds: float, cutoff: float) -> tuple[Bools, float]:
        """Return a plan that is no dearer, and a bound."""
        progress, deadline = self.problem.progress, time.monotonic() + seconds
        count = int(np.clip(10 * best.sum(), 20, 400))
        offered = self.covering[:, len(self.problem.awake) :]
        self.routes.add_spread(self.points.seen, offered, self.spacing, count, progress)
        chosen, bound = None, 0.0
        while True:
            for _ in range(300 if self.problem.columns <= _FEW else 20):
                chosen = searched(self.routes.cover(), QUICK_WORK / 20, progress, chosen)
                if self.cost(chosen) >= self.cost(best) or time.monotonic() > cutoff:
                    break
                if self.routes.left_by(chosen) is None:
                    best = chosen
            left = max(deadline - time.monotonic(), seconds / 10)
            chosen, found = solve(self.routes.cover(), left, progress, best)
            bound = max(bound, found)
            if self.cost(chosen) < self.cost(best) and self.routes.left_by(chosen) is None:
                best = chosen
            if bound >= self.cost(best) or time.monotonic() > deadline:
                return best, min(bound, self.cost(best))


def best_barrier(scene: Scene, question: Question, progress: Progress) -> Answer:
    """Answer a settled question, for the scene that it poses."""
    cutoff, scene = question.cutoff(), scene.with_parts(k=1)
    serving = scene.serving(scene.parts.purpose)
    awake, asleep = scene.taking(serving & scene.enabled), scene.taking(serving & ~scene.enabled)
    if not view_of(question.shortened(awake)).is_open():
        covered = float(model_of(awake).field_gaps(progress).fractions[0])
        return Answer(awake.taking(slice(0)), np.zeros(len(asleep), bool), 0, covered, 0, True, 0)

    def search_with(hints: Floats) -> _Search:
        return _Search(SitingProblem(awake, asleep, question, progress, hints), hints)

    ground, places = setting_of(awake)
    hints = np.empty((0, 2))
    if question.mount == ANYWHERE:
        hints = _on_ground(awake, shapely.get_coordinates(shapely.centroid(places)) + ground.origin)
    search = search_with(hints)
    best, curves = search.first_plan()
    if question.mount == ANYWHERE and curves and time.monotonic() < cutoff:
        more = _along(curves, ground, places, search.problem.radius) + ground.origin
        finer = search_with(np.vstack([hints, _on_ground(awake, more)]))
        if finer.cost(plan := finer.first_plan()[0]) < search.cost(best):
            search, best = finer, plan
    seconds = question.time_limit
    if seconds is None:  # A proof over a mere lattice says little, so it is sought only on request.
        seconds = DEFAULT_SECONDS if question.mount == SITES else 0.0
    best, bound = search.improved(best, seconds, cutoff)
    return answer_of(search.problem, best, bound, is_exact=True)


def _on_ground(scene: Scene, points: Floats) -> Floats:
    assert scene.parts.plane_field is not None
    return points[scene.parts.plane_field.holds(points)]


def _along(curves: list[Floats], ground: Ground, places: tuple[Any, Any], radius: float) -> Floats:
    """Return places along straighter forms of a chain, spaced so that sensors just overlap."""
    lines = [shapely.linestrings(curve) for curve in curves if len(curve) > 1]
    forms = [shapely.simplify(line, share * radius) for line in lines for share in (0.4, 1.5)]
    for line in lines:  # The narrowest crossing between the obstacles at its ends.
        ends = shapely.get_point(line, [0, -1])
        near = shapely.buffer(ends, min(3 * radius, shapely.distance(*ends) / 2.5))
        forms += filter(None, [shapely.shortest_line(*shapely.intersection(near, ground.shape.boundary))])
    hulls = shapely.buffer(shapely.convex_hull(places), radius / 100, quad_segs=1)
    total = sum(line.length for line in lines)
    forms += [hull.exterior for hull in hulls if hull.length < 1.5 * total]
    steps = np.clip(
        _MOST_HINTS * radius // max(sum(f.length for f in forms), radius), 1, _STEPS_IN_A_RADIUS
    )
    spacing = radius * (1 - 1e-6) / steps
    spots = [
        shapely.line_interpolate_point(form, np.arange(0, form.length, spacing)) for form in forms
    ]
    return np.vstack([np.empty((0, 2)), *map(shapely.get_coordinates, spots)])
