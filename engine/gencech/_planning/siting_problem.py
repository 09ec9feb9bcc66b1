"""A planner's question as a table: a row for each point to cover, and a column for each candidate.

The points are the demand, or a sample of the field. Both rows and columns can be added later.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Ints, Progress
from gencech._lazy import scipy
from gencech._models import Model, model_of
from gencech._planning.candidates import Candidates, candidates_at, lattice_in, usual_candidates
from gencech._planning.cover import Cover, Network
from gencech._planning.question import FILL, SITES, Question
from gencech._scene import Scene

_USUAL_SAMPLES, _MOST_SAMPLES, _MOST_ENTRIES = 8000, 300_000, 60_000_000
# With so few candidates, every cell between their regions can be a row.
_FEW = 400
_MOST_PLACES_ADDED = 2000


class SitingProblem:
    """`awake` has the sensors that stay, and `asleep` those that may be woken for nothing.

    The sleepers are the first columns. `hints` are more places to try.
    """

    def __init__(
        self,
        awake: Scene,
        asleep: Scene,
        question: Question,
        progress: Progress,
        hints: Floats | None = None,
    ) -> None:
        self.awake, self.question, self.progress = awake, question, progress
        self.sleepers = len(asleep)
        self.radius = min(new.radius for new in question.new_sensors) * question.range_kept
        # A field must be covered beyond doubt, but a demand point may lie on a rim.
        self.slack = 1e-9 if question.covers_demand else -1e-9
        self._staying = model_of(question.shortened(awake))
        points, weights = self._sample()
        self.total = float(weights.sum())  # All the demand, or the area of the field.
        self._use(self._first_candidates(asleep, points, hints))

        self.is_exact = question.covers_demand  # Whether the rows are all that has to be covered.
        has_few_sites = question.mount == SITES and self.columns <= _FEW
        fills_field = question.goal == FILL and not question.covers_demand
        if has_few_sites and fills_field and (cells := self._cells()):
            points, weights = cells
            self.is_exact = True
        self._points, self._weights = np.empty((0, 2)), np.empty(0)
        self._needs, self._matrix = np.empty(0, np.int64), self._rows_for(self._points)
        self.add_rows(points, weights)
        self.already_covered = self.total - float(self._weights.sum())

    @property
    def columns(self) -> int:
        return len(self.candidates.costs)

    def padded(self, chosen: Bools) -> Bools:
        """Extend a choice to the columns that were added since it was made."""
        return np.pad(chosen, (0, self.columns - len(chosen)))

    def model_with(self, chosen: Bools) -> Model:
        """Return the model of the sensors that stay and the chosen ones, within the margin."""
        scene = self.awake.adding(self.candidates.scene.taking(chosen))
        return model_of(self.question.shortened(scene))

    def cover(self, budget: float | None = None, target: float | None = None) -> Cover:
        if self.awake.parts.link and self._network is None:
            self._link(self.awake.parts.link)
        needs = self._needs
        if self.question.covers_demand:  # A point of no weight is not worth a sensor.
            needs = np.where(self._weights > 0, needs, 0)
        cover = Cover(
            matrix=self._matrix,
            needs=needs,
            weights=self._weights,
            costs=self.candidates.costs,
            sites=self.candidates.sites,
            budget=budget,
            target=target,
            network=self._network,
        )
        return cover.reduced(self.allowed)

    def cover_of(self, matrix: Any) -> Cover:
        """Return a cover with other rows than the points, each of which needs one sensor."""
        if self.awake.parts.link and self._network is None:
            self._link(self.awake.parts.link)
        costs, sites, ones = self.candidates.costs, self.candidates.sites, np.ones(matrix.shape[0])
        cover = Cover(matrix, ones.astype(np.int64), ones, costs, sites, network=self._network)
        return cover.reduced(self.allowed)

    def add_rows(self, points: Floats, weights: Floats) -> None:
        """Add those of some points that the sensors which stay cover too few times."""
        needs = self._needs_at(points)
        points, weights, needs = points[needs > 0], weights[needs > 0], needs[needs > 0]
        sample = points[:: 1 + len(points) // 200]
        if self._rows_for(sample).nnz * len(points) > _MOST_ENTRIES * max(len(sample), 1):
            raise ComplexTooLarge(
                "Too many sites reach too many points to plan; use fewer of either."
            )
        self._points = np.vstack([self._points, points])
        self._needs = np.append(self._needs, needs)
        self._weights = np.append(self._weights, weights)
        self._matrix = scipy.sparse.vstack([self._matrix, self._rows_for(points)], "csr")

    def add_missing_candidates(self) -> None:
        """Add candidates at the points that too few reach."""
        rows = np.flatnonzero(np.diff(self._matrix.indptr) < self._needs)
        if not len(rows):
            return
        points = self._points[rows[:: 1 + len(rows) // _MOST_PLACES_ADDED]]
        more = candidates_at(
            self.awake, self.question, points.repeat(self.awake.parts.largest_k, axis=0)
        )
        # A cone does not cover its own tip beyond doubt, so it stands a little back,
        # and a tilted camera stands back by its blind area too.
        cones = more.scene.cones
        aims = np.radians(np.nan_to_num(cones.direction))
        back = (
            np.where(cones.aperture < 360, 1e-4 * self.radius, 0.0) + 1.02 * more.scene.levels.near
        )
        centers = more.scene.centers - back[:, None] * np.column_stack([np.cos(aims), np.sin(aims)])
        more = more._replace(scene=replace(more.scene, centers=centers))
        if field := self.awake.parts.plane_field:
            more = more.taking(np.flatnonzero(field.holds(centers) | (more.scene.levels.near == 0)))
        self._use(self.candidates.joined(more))
        self._matrix = self._rows_for(self._points)

    def _use(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self._offered = model_of(self.question.shortened(candidates.scene))
        self._network: Network | None = None
        self.allowed: Bools | bool = True

    def _first_candidates(self, asleep: Scene, points: Floats, hints: Floats | None) -> Candidates:
        question, numbers = self.question, np.arange(len(asleep))
        woken = replace(asleep, enabled=np.ones(len(asleep), bool))
        candidates = Candidates(woken, np.zeros(len(asleep)), places=numbers, sites=numbers)
        lacking = points[self._needs_at(points) > 0]
        may_relay_anywhere = question.budget is not None and self.awake.parts.link
        wanted = points if may_relay_anywhere or not len(lacking) else lacking
        candidates = candidates.joined(
            usual_candidates(self.awake.adding(asleep), question, wanted)
        )
        if hints is not None:
            candidates = candidates.joined(candidates_at(self.awake, question, hints))
        return candidates

    def _sample(self) -> tuple[Floats, Floats]:
        """Return the first points to cover, and their weights."""
        field, demand = self.awake.parts.plane_field, self.awake.parts.demand
        if self.question.covers_demand and demand:
            return demand.corners, demand.weights
        assert field is not None
        # For a whole covering, the gaps themselves soon show which points matter.
        count = _USUAL_SAMPLES // 8 if self.question.covers_whole_field else _USUAL_SAMPLES
        spacing = min((field.size / count) ** 0.5, self.radius / 3)
        finest = (np.ptp(field.box, axis=0).prod() / _MOST_SAMPLES) ** 0.5
        # A thin field may hold no point of the lattice.
        inner_point = field.simplices()[:1].mean(axis=1)
        points = np.vstack([lattice_in(field, max(spacing, finest)), inner_point])
        return points, np.full(len(points), field.size / len(points))

    def _cells(self) -> tuple[Floats, Floats] | None:
        """Return a point and the area of each cell between all the regions, if they are few."""
        try:
            cells = self.model_with(np.ones(self.columns, bool)).field_cells(self.progress)
        except ComplexTooLarge:
            return None
        return cells.points, cells.areas

    def _needs_at(self, points: Floats) -> Ints:
        return self._staying.needs_at(points) - self._staying.covering(
            points, self.slack, self.progress
        ).sum(axis=1)

    def _rows_for(self, points: Floats) -> Any:
        covering = self._offered.covering(points, self.slack, self.progress)
        return scipy.sparse.csr_array(covering, dtype=np.int32)

    def _link(self, reach: float) -> None:
        """Find the links among all places, and leave out those that cannot join the network."""
        # A place on a wall is two nodes, since it links to each side apart.
        stands = np.column_stack([self.candidates.places, self._offered.sides()])
        _, firsts, stand_of = np.unique(stands, axis=0, return_index=True, return_inverse=True)
        nodes = self.awake.adding(self.candidates.scene.taking(firsts))
        links = model_of(nodes).links(reach, self.progress)
        node_of = len(self.awake) + stand_of.ravel()
        is_fixed = np.arange(len(nodes)) < len(self.awake)
        # With a budget and no sensors yet, the search is free to choose its group.
        if len(self.awake) or self.question.budget is None:
            groups = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
            main = self._main_group(groups[node_of], groups[is_fixed], len(nodes))
            self.allowed = groups[node_of] == main
            is_fixed &= groups == main
        self._network = Network(links, node_of, is_fixed, zones=np.zeros(len(nodes), np.int64))

    def _main_group(self, of_columns: Ints, of_staying: Ints, count: int) -> int:
        """Return the group with the most sensors that stay, or else the one that reaches most."""
        entries = np.ones(self.columns), (np.arange(self.columns), of_columns)
        by_group = scipy.sparse.csr_array(entries, (self.columns, count))
        reached = ((self._matrix @ by_group) > 0).T @ self._weights
        return int(np.lexsort((reached, np.bincount(of_staying, minlength=count)))[-1])
