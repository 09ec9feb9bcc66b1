"""Answer a planner's question by choosing among candidates.

The rows of the cover are points: the demand, or a sample of the field. A plan for the whole field
is checked against the true gaps, and points in those are added until it leaves none.
"""

import time
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Progress
from gencech._lazy import scipy
from gencech._planning.candidates import Candidates, candidates_at, lattice_in, usual_candidates
from gencech._planning.cover import Cover, Network
from gencech._planning.measuring import gaps_of, probes_in
from gencech._planning.question import ANYWHERE, SITES, Question
from gencech._planning.relays import pruned
from gencech._planning.sleep import DEFAULT_SECONDS
from gencech._planning.solver import QUICK_WORK, searched, solve
from gencech._scene import Scene
from gencech._visibility import ObstructedCoverage, find_links, regions_of

_USUAL_SAMPLES, _MOST_SAMPLES, _MOST_ENTRIES = 8000, 300_000, 60_000_000
# With so few candidates, every cell between their regions can be a row.
_FEW = 400
_FREE_ROUNDS, _SEARCHING_ROUNDS, _MOST_ROUNDS = 8, 70, 150


class Answer(NamedTuple):
    added: Scene
    woken: Bools  # Among the sleeping sensors.
    cost: float
    covered: float  # Weight, or a fraction of the field.
    bound: float  # With a budget, on what is covered, and otherwise on the cost.
    is_exact: bool  # Whether the bound is certain, or rests on samples of the field.
    candidates: int


class Siting:
    """`awake` has the sensors that stay, and `asleep` those that may be woken for nothing."""

    def __init__(
        self,
        awake: Scene,
        asleep: Scene,
        question: Question,
        progress: Progress,
        hints: Floats | None = None,
    ) -> None:
        """`hints` are more places to try, where sensors may go anywhere."""
        self._awake, self._question, self._progress = awake, question, progress
        self._radius = min(model.radius for model in question.models) * (1 - question.margin)
        # A field must be covered beyond doubt, but a demand point may lie on a rim.
        self._slack = 1e-9 if question.covers_demand else -1e-9
        self._fixed = regions_of(question.shortened(awake), progress)
        points, weights = self._sample()
        self._total = float(weights.sum())
        numbers = np.arange(len(asleep))
        sleepers = replace(asleep, enabled=np.ones(len(asleep), bool))
        self._options = Candidates(sleepers, np.zeros(len(asleep)), numbers, numbers)
        lacking = (
            points[self._needs_at(points) > 0]
            if question.budget is None or not question.link
            else points
        )
        self._options = self._options.joined(
            usual_candidates(awake.adding(asleep), question, lacking if len(lacking) else points)
        )
        if hints is not None:
            self._options = self._options.joined(candidates_at(awake, question, hints))
        self._sleepers, self._is_exact = len(asleep), question.covers_demand
        self._regions = regions_of(question.shortened(self._options.scene), progress)
        if not question.covers_demand and question.mount == SITES and len(self._regions) <= _FEW:
            points, weights = self._cells() or (points, weights)
        self._points, self._weights = np.empty((0, 2)), np.empty(0)
        self._needs, self._matrix = np.empty(0, np.int64), self._rows_for(self._points)
        self._add_rows(points, weights)
        self._already = self._total - float(self._weights.sum())
        self._network: Network | None = None
        self._allowed: Bools | bool = True

    def answer(self) -> Answer:
        question, started = self._question, time.monotonic()
        # A proof over a mere lattice of places says little, so it is sought only on request.
        is_lattice = question.mount != SITES and not question.covers_demand
        seconds = (
            DEFAULT_SECONDS * (not is_lattice) if question.seconds is None else question.seconds
        )
        target = None if (question.target or 1) == 1 else question.target
        whole = question.budget is None and target is None and not question.covers_demand
        chosen = self._completed(None, _SEARCHING_ROUNDS) if whole else None
        wanted = target and max(target * self._total - self._already, 1e-300)
        cover = self._cover(question.budget, wanted)
        if target and self._covered(np.zeros(len(cover.costs), bool)) >= target * self._scale:
            cover = replace(cover, needs=0 * cover.needs, target=None).reduced()
        found, bound = solve(
            cover, max(seconds - (time.monotonic() - started), seconds / 3), self._progress, chosen
        )
        if whole and chosen is not None:
            repaired = self._completed(found, 0)
            found = min(
                np.pad(chosen, (0, len(repaired) - len(chosen))), repaired, key=self._cover().cost
            )
        for _ in range(8 if target and not question.covers_demand else 0):
            assert target and wanted
            if (short := target - self._covered(found)) <= 0 or cover.target is None:
                break
            wanted = cover.weight(found) + short * self._total
            found = searched(cover := self._cover(None, wanted), QUICK_WORK, self._progress, found)
        answer = self._answer(found, bound, whole or self._is_exact)
        if question.budget is None:
            return answer._replace(bound=min(bound, answer.cost))
        slack = max(bound - cover.weight(found), 0) * self._scale / self._total
        slack = slack if slack > 1e-9 * answer.covered else 0.0
        return answer._replace(bound=min(answer.covered + slack, self._scale))

    def curve(self, count: int = 14) -> list[Answer]:
        """Return good plans for a range of budgets, up to one that covers all that it can."""
        cover = self._cover()
        most, least = (
            cover.cost(searched(cover, QUICK_WORK / 2, self._progress)),
            min(x.cost for x in self._question.models),
        )
        budgets = np.unique(
            (np.linspace(least, max(most, least), count) / cover.step).round() * cover.step
        )
        answers, chosen = [], None
        for budget in budgets.tolist():
            chosen = searched(
                self._cover(budget + 1e-9 * cover.step), QUICK_WORK / 2, self._progress, chosen
            )
            answers.append(self._answer(chosen, np.nan, False))
        return answers

    @property
    def _scale(self) -> float:
        """What `covered` is when all is covered."""
        return self._total if self._question.covers_demand else 1.0

    def _answer(self, chosen: Bools, bound: float, is_exact: bool) -> Answer:
        options, new = self._options, chosen & (np.arange(len(chosen)) >= self._sleepers)
        cost, covered = float(f"{options.costs[chosen].sum():.14g}"), self._covered(chosen)
        count = len(np.unique(options.places[self._sleepers :]))
        return Answer(
            options.scene.taking(new),
            chosen[: self._sleepers],
            cost,
            covered,
            bound,
            is_exact,
            count,
        )

    def _with(self, chosen: Bools) -> Scene:
        return self._question.shortened(self._awake.adding(self._options.scene.taking(chosen)))

    def _covered(self, chosen: Bools) -> float:
        scene, k = self._with(chosen), self._question.k
        if self._question.covers_demand and (demand := scene.parts.demand):
            depth = regions_of(scene).covering(demand.corners).sum(axis=1)
            return float(f"{demand.weights[depth >= k].sum():.14g}")
        return float(gaps_of(scene, k, self._progress).fractions[k - 1])

    def _sample(self) -> tuple[Floats, Floats]:
        field, demand = self._awake.parts.region, self._awake.parts.demand
        if self._question.covers_demand and demand:
            return demand.corners, demand.weights
        assert field is not None
        # For a whole covering, the gaps themselves soon show which points matter.
        is_whole = self._question.budget is None and (self._question.target or 1) == 1
        count = _USUAL_SAMPLES // 8 if is_whole else _USUAL_SAMPLES
        finest = (np.ptp(field.box, axis=0).prod() / _MOST_SAMPLES) ** 0.5
        points = lattice_in(field, max(min((field.size / count) ** 0.5, self._radius / 3), finest))
        points = np.vstack([points, field.simplices()[:1].mean(axis=1)])
        return points, np.full(len(points), field.size / len(points))

    def _cells(self) -> tuple[Floats, Floats] | None:
        every = regions_of(self._with(np.ones(len(self._regions), bool)), self._progress)
        try:
            overlay = ObstructedCoverage(every, self._awake.parts.region, self._progress).overlay
        except ComplexTooLarge:
            return None
        self._is_exact = True
        return overlay.points[overlay.in_field], overlay.area[overlay.in_field]

    def _needs_at(self, points: Floats) -> Any:
        return self._question.k - self._fixed.covering(points, self._slack).sum(axis=1)

    def _rows_for(self, points: Floats) -> Any:
        return scipy.sparse.csr_array(self._regions.covering(points, self._slack), dtype=np.int32)

    def _add_rows(self, points: Floats, weights: Floats) -> None:
        lacks = (needs := self._needs_at(points)) > 0
        sample = points[lacks][:: 1 + lacks.sum() // 200]
        if self._rows_for(sample).nnz * lacks.sum() > _MOST_ENTRIES * max(len(sample), 1):
            raise ComplexTooLarge(
                "Too many sites reach too many points to plan; use fewer of either."
            )
        self._points, self._needs = (
            np.vstack([self._points, points[lacks]]),
            np.append(self._needs, needs[lacks]),
        )
        self._weights = np.append(self._weights, weights[lacks])
        self._matrix = scipy.sparse.vstack([self._matrix, self._rows_for(points[lacks])], "csr")

    def _add_candidates(self, points: Floats) -> None:
        """Add some at points that too few reach. A cone needs to stand a little back."""
        more = candidates_at(self._awake, self._question, points.repeat(self._question.k, axis=0))
        aims = np.exp(1j * np.radians(np.nan_to_num(more.scene.cones.direction)))
        back = 1e-4 * self._radius * (more.scene.cones.aperture < 360) * aims
        centers = more.scene.centers - back.view(float).reshape(-1, 2)
        self._options = self._options.joined(
            more._replace(scene=replace(more.scene, centers=centers))
        )
        self._regions = regions_of(self._question.shortened(self._options.scene), self._progress)
        self._matrix, self._network, self._allowed = self._rows_for(self._points), None, True

    def _cover(self, budget: float | None = None, target: float | None = None) -> Cover:
        if self._question.link and self._network is None:
            self._link(self._question.link)
        weights = self._weights
        cover = Cover(
            self._matrix, self._needs, weights, *self._options[1::2], budget, target, self._network
        )
        if self._question.covers_demand:  # A point of no weight is not worth a sensor.
            cover = replace(cover, needs=cover.needs * (weights > 0))
        return cover.reduced(self._allowed)

    def _link(self, reach: float) -> None:
        """Find the links among all places, and leave out those that cannot join the network."""
        options, count = self._options, len(self._awake)
        firsts = np.unique(options.places, return_index=True)[1]
        nodes = self._awake.adding(options.scene.taking(firsts))
        links = find_links(nodes, reach, self._progress)
        groups = scipy.sparse.csgraph.connected_components(links, False)[1]
        node_of, fixed = count + options.places, np.arange(len(nodes)) < count
        if count or self._question.budget is None:
            by_group = scipy.sparse.csr_array(
                (np.ones(len(node_of)), (np.arange(len(node_of)), groups[node_of])),
                (len(node_of), len(nodes)),
            )
            reached = ((self._matrix @ by_group) > 0).T @ self._weights
            main = np.lexsort((reached, np.bincount(groups[fixed], minlength=len(nodes))))[-1]
            self._allowed, fixed = groups[node_of] == main, fixed & (groups == main)
        self._network = Network(links, node_of, fixed, np.zeros(len(nodes), np.int64))

    def _completed(self, chosen: Bools | None, searching: int) -> Bools:
        """Add rows in the gaps until a plan leaves none. The first rounds also improve it."""
        question, field = self._question, self._awake.parts.region
        assert field is not None
        enough = 0.0
        for turn in range(_MOST_ROUNDS):
            if question.mount == ANYWHERE and len(
                rows := np.flatnonzero(np.diff(self._matrix.indptr) < self._needs)
            ):
                self._add_candidates(self._points[rows[:: 1 + len(rows) // 2000]])
            cover = self._cover()
            start = None if chosen is None else np.pad(chosen, (0, len(cover.costs) - len(chosen)))
            if turn < searching:
                chosen = searched(
                    cover, QUICK_WORK * (1 if turn else 3), self._progress, start, enough
                )
                enough = cover.cost(chosen) if turn >= _FREE_ROUNDS else 0.0
            else:
                chosen = searched(cover, 0, self._progress, start, np.inf) | (
                    False if start is None else start
                )
            scene = self._with(chosen)
            probes = probes_in(gaps_of(scene, question.k, self._progress), 1e-3 * self._radius)
            probes = probes[field.holds(probes)]
            probes = probes[
                regions_of(scene).covering(probes, self._slack).sum(axis=1) < question.k
            ]
            self._add_rows(probes, np.zeros(len(probes)))
            may_grow = question.mount == ANYWHERE and len(probes) and turn < searching + 10
            if self._cover().met(chosen).all() and not may_grow:
                break
        assert chosen is not None
        return self._spared(chosen)

    def _spared(self, chosen: Bools) -> Bools:
        """Drop the sensors that no cell of the field, and no link, depends on."""
        scene, k = self._with(chosen), self._question.k
        overlay = ObstructedCoverage(regions_of(scene), scene.parts.region, self._progress).overlay
        cells = overlay.members[np.flatnonzero(overlay.in_field)].astype(np.int32)
        columns, fixed = np.flatnonzero(chosen), len(self._awake)
        spread = scipy.sparse.csr_array(
            (np.ones(len(columns), "i4"), (np.arange(len(columns)), columns)),
            (len(columns), len(chosen)),
        )
        cover = self._cover()
        matrix = scipy.sparse.vstack([cover.matrix, cells[:, fixed:] @ spread], "csr")
        needs = np.append(cover.needs, k - cells[:, :fixed].sum(axis=1))
        return pruned(replace(cover, matrix=matrix, needs=needs), chosen, self._progress)
