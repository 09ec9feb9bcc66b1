"""The cheapest sensors that leave an intruder no route from the start to the end.

A shortest chain gives the plan. Routes that every barrier must see give the bound, and the solver
that Fill uses looks among them for a cheaper plan or a proof. Each plan is checked exactly.
"""

import time
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, SceneError, words
from gencech._intruders import Ground, setting_of, view_of
from gencech._lazy import scipy, shapely
from gencech._models import model_of
from gencech._planning.barrier_points import barrier_points, spacing_for
from gencech._planning.barrier_routes import Routes
from gencech._planning.chains import Chain, Chains
from gencech._planning.question import ANYWHERE, DEFAULT_SECONDS, SITES, Question
from gencech._planning.relays import connected
from gencech._planning.siting import Answer, answer_of
from gencech._planning.siting_problem import SitingProblem
from gencech._planning.solver import QUICK_WORK, searched, solve
from gencech._scene import Scene

_FEW = 600
_MOST_CHAINS, _MOST_STEPS = 12, 2000
# A plan that is dearer than the best by more than this is given up before its spares are dropped.
_WORTH_PRUNING = 1.3
_STEPS_IN_A_RADIUS = 12
_MOST_HINTS = 12_000


class _Plan(NamedTuple):
    chosen: Bools
    curves: list[Floats]  # Those of its chains.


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
        self._chains = Chains(
            self.points, everyone.centers - ground.origin, everyone.radii, self.covering
        )
        self.routes.cover()  # This finds which candidates can join the network.
        self._costs = np.where(problem.allowed, problem.candidates.costs, np.inf)

    def first_plan(self, to_beat: float = np.inf) -> _Plan | None:
        """Return the better of a fence round the places, and one that may lie over them."""
        start, end = map(self._chains.edges_off, self.routes.places)
        around = self._by_chains(start & end, False, to_beat)
        to_beat = self.cost(around.chosen) if around else to_beat
        return self._by_chains(np.ones_like(start), True, to_beat) or around

    def cost(self, chosen: Bools) -> float:
        return float(f"{self.problem.candidates.costs[chosen].sum():.14g}")

    def _by_chains(self, usable: Bools, may_cover_ends: bool, to_beat: float) -> _Plan | None:
        """Cut one open route after another. Where no chain does, any sensor that sees it will."""
        chosen = np.zeros(self.problem.columns, bool)
        curves: list[Floats] = []
        for turn in range(_MOST_STEPS):
            self.problem.progress(0.0)
            if self.cost(chosen) > _WORTH_PRUNING * to_beat:
                return None
            if (route := self.routes.left_by(chosen)) is None:
                chosen = self._finished(chosen)
                return _Plan(chosen, curves) if self.cost(chosen) < to_beat else None
            options = []
            if turn < _MOST_CHAINS and (chain := self._chain_across(route, chosen, usable)):
                options.append(chain.sensors)
                curves += chain.stretches
            if may_cover_ends or not options:
                over_ends = self.routes.seeing(route[:1]) | self.routes.seeing(route[-1:])
                options.append(self._cheapest_of(over_ends & ~chosen))
            options = [each for each in options if len(each)]
            options = options or [self._cheapest_of(self.routes.seeing(route) & ~chosen)]
            if not len(options[0]):
                raise SceneError(self._hopeless(route))
            chosen[min(options, key=lambda columns: self._costs[columns].sum())] = True
        raise SceneError(f"a barrier would take more than {_MOST_STEPS:,} steps to plan")

    def _chain_across(self, route: Floats, chosen: Bools, usable: Bools) -> Chain | None:
        """Return the cheapest chain, with only the columns that it adds."""
        staying = len(self.problem.awake)
        costs = np.append(np.zeros(staying), np.where(chosen, 0, self._costs))
        if not (chain := self._chains.cheapest(route, costs, usable, self.problem.progress)):
            return None
        columns = chain.sensors[chain.sensors >= staying] - staying
        return chain._replace(sensors=columns[~chosen[columns]])

    def _cheapest_of(self, offered: Bools) -> Ints:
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
    first = search.first_plan()
    assert first is not None
    best, curves = first
    if question.mount == ANYWHERE and curves and time.monotonic() < cutoff:
        more = _along(curves, ground, places, search.problem.radius) + ground.origin
        finer = search_with(np.vstack([hints, _on_ground(awake, more)]))
        if plan := finer.first_plan(search.cost(best)):
            search, best = finer, plan.chosen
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
        forms += filter(
            None, [shapely.shortest_line(*shapely.intersection(near, ground.shape.boundary))]
        )
    hulls = shapely.buffer(shapely.convex_hull(places), radius / 100, quad_segs=1)
    total = sum(line.length for line in lines)
    forms += [hull.exterior for hull in hulls if hull.length < 1.5 * total]
    steps = np.clip(
        _MOST_HINTS * radius // max(sum(f.length for f in forms), radius), 1, _STEPS_IN_A_RADIUS
    )
    spacing = radius * (1 - 1e-4) / steps
    spots = [
        shapely.line_interpolate_point(form, np.arange(0, form.length, spacing)) for form in forms
    ]
    return np.vstack([np.empty((0, 2)), *map(shapely.get_coordinates, spots)])
