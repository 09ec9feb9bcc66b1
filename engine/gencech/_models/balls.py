"""The exact model, in which each sensor covers its whole disk or ball."""

from contextlib import suppress
from typing import Any

import numpy as np

from gencech._base import (
    NOWHERE,
    Bools,
    ComplexTooLarge,
    Floats,
    Ints,
    Progress,
    no_progress,
    positions_in,
)
from gencech._complexes import SimplexCounts, count_simplices, rips_counts
from gencech._coverage import (
    Arrangement,
    Coverage,
    Grid,
    PlaneCoverage,
    PlaneGaps,
    SpaceCoverage,
    SpaceGaps,
    areas_by_depth,
    exposed_sizes,
    failures_in_space,
    field_around,
    find_coverage,
    find_failure_costs,
    find_gaps,
    find_losses,
    patch_coverage,
    patch_voids,
    redundant_balls,
    worst_point,
)
from gencech._geometry import BallIndex, Worst
from gencech._lazy import scipy
from gencech._models.cells import plane_cells, space_cells
from gencech._models.complexes import BallComplex, Complex
from gencech._models.indexing import affordable, enabled_balls, index_scene
from gencech._models.model import Cells, Model
from gencech._models.outlines import gaps_of, holes_of
from gencech._models.probes import probes_between_arcs
from gencech._models.tracker import SimplexTracker
from gencech._scene import Field, PlaneField, Scene
from gencech._snapshot import Covered, Failures, Gaps, Holes, LostOutlines, Simplices
from gencech._topology import Bars, Times, TunnelBars, find_bars, rips_betti
from gencech._visibility import Regions, Sensors

# With fewer balls, finding every hole is as quick as patching.
_LEAST_PATCHED = 400
_TESTS_A_SECOND = 1e9
_MOST_WITH_VOIDS = 2000
_CELLS_A_FRAME = 125_000


class BallModel(Model):
    report_effort = 120

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._tracker, self._tunnels = SimplexTracker(), TunnelBars()
        # While it may be patched: the last union, its index, and the slots that were in use.
        self._patchable: tuple[Coverage, BallIndex, Bools] | None = None
        self._hidden_voids: dict[bytes, bool] = {}  # By a ball and its neighbours.

    @property
    def sweeps(self) -> bool:
        return bool(self.scene.parts.demand)

    def index(self) -> tuple[BallIndex, Ints]:
        """Return the balls that are switched on, and the id in each slot."""
        if self._tracker.follows(self.scene):
            return self._tracker.index, self._tracker.ids
        return self._once("index", lambda: index_scene(self.scene))

    def regions(self, progress: Progress = no_progress) -> Regions:
        def find() -> Regions:
            scene = self.scene
            disks = Sensors.all_round(scene.centers, scene.radii).taking(scene.enabled)
            return self._region_cache.regions(disks, None, None, progress).joined()

        return self._once("regions", find)

    def covered(self, before: Covered | None, progress: Progress) -> Covered:
        """A picture draws the disks from the scene itself."""
        changed = NOWHERE if before and before.outlines is None else None
        return Covered(self.scene, self.scene.ids[:0], changed_box=changed)

    def complex(self, max_dim: int | None) -> Complex:
        return BallComplex(index_scene(self.scene)[0], max_dim)

    def simplices(self, gesture: object, progress: Progress) -> Simplices:
        return self._tracker.update(self.scene, progress, gesture)

    def counts(self, effort: float, progress: Progress = no_progress) -> list[int] | None:
        counted = self._counted(effort, progress)
        return counted.counts if counted else None

    def nerve_betti(self, progress: Progress) -> None:
        """Balls are convex, so their nerve has the Betti numbers of their union."""

    def union(self, progress: Progress) -> tuple[Coverage, Ints]:
        def find() -> tuple[Coverage, Ints]:
            index, ids = self.index()
            coverage = self._patched(index, progress) or find_coverage(index, progress)
            self._patchable = coverage, index, index.present.copy()
            return coverage, ids

        return self._once("union", find)

    def stop_patching(self) -> None:
        """Find the next union afresh, with the whole triangulation that a patched one lacks."""
        self._patchable = None

    def holes(self, before: Holes | None, progress: Progress) -> Holes:
        coverage, ids = self.union(progress)
        return holes_of(self.scene, coverage, ids, before)

    def field_gaps(self, progress: Progress = no_progress) -> PlaneGaps | SpaceGaps:
        def find() -> PlaneGaps | SpaceGaps:
            return find_gaps(self._balls, self._field, self.scene.parts.k, progress)

        return self._once("gaps", find)

    def covered_fraction(self, progress: Progress) -> float:
        if not isinstance(field := self._field, PlaneField):
            depth = Grid(field, _CELLS_A_FRAME).summed(self._balls, None, progress)
            return float((depth > 0).mean())
        areas = areas_by_depth(Arrangement(self._balls, field, progress))
        return float(areas[1:2].sum() / areas[0])

    def gaps(self, before: Gaps | None, progress: Progress) -> Gaps:
        return gaps_of(self.scene, self.field_gaps(progress), before)

    def probes(self, step: float, progress: Progress) -> Floats:
        return probes_between_arcs(self._plane_gaps(progress), step)

    def worst(self, progress: Progress = no_progress) -> Worst | None:
        return worst_point(self._balls, self._field, self.field_gaps(progress), progress)

    def failures(self, progress: Progress) -> Failures:
        if self.scene.dimension == 3:
            return self._failures_in_space(progress)
        gaps = self._plane_gaps(progress)
        whole, costs = gaps.whole, find_failure_costs(self._balls, gaps)
        areas, loses_nothing, owners, pieces = costs.losses
        curves = whole.curve[pieces]
        ends = whole.points[np.column_stack([whole.tail[pieces], whole.head[pieces]])]
        outlines = LostOutlines(
            outline_of=whole.circle_of,
            owners=owners,
            circles=np.column_stack([whole.origin + whole.starts[curves], whole.radii[curves]]),
            angles=np.column_stack([whole.angle[pieces], whole.sweep[pieces]]),
            ends=whole.origin + ends,
        )
        return Failures(self.scene, costs.opens_hole, costs.splits, loses_nothing, areas, outlines)

    def loses_nothing(self, progress: Progress) -> Bools:
        return find_losses(self._plane_gaps(progress).whole, self.scene.parts.k).redundant

    def redundant(self, progress: Progress) -> Ints | None:
        if (counted := self._counted(self.report_effort, progress)) is None:
            return None
        coverage, ids = self.union(progress)
        return ids[redundant_balls(self.index()[0], coverage, counted.star_euler)]

    def cells(self, progress: Progress) -> Cells:
        k = self.scene.parts.k
        if self.scene.dimension == 2:
            return Cells.each_needing(plane_cells(self._plane_gaps(progress).whole, k), k)
        grid = Grid(self._field)
        return Cells.each_needing(
            space_cells(self._balls, grid, k, progress), k, float(grid.step.max())
        )

    def links(self, reach: float, progress: Progress = no_progress) -> Any:
        centers = self.scene.centers[self.scene.enabled]
        pairs = scipy.spatial.KDTree(centers).query_pairs(reach * (1 + 1e-9), output_type="ndarray")
        entries = np.ones(len(pairs), np.int8), tuple(pairs.T)
        links = scipy.sparse.csr_array(entries, (len(centers), len(centers)))
        return links + links.T

    def sides(self) -> Floats:
        return np.zeros(len(self.ids))

    def own_keys(self, progress: Progress) -> dict[str, Any]:
        coverage, ids = self.union(progress)
        if self.scene.dimension == 2:
            return {"tolerance": 0.0}
        assert not isinstance(coverage, PlaneCoverage)
        tunnels = [{"loop": ids[loop].tolist()} for loop in coverage.tunnels()]
        return {"tunnels": tunnels, "tolerance": None}

    # What has a meaning only for whole balls.

    def exposed(self, progress: Progress = no_progress) -> Floats:
        """Return each ball's area, or in the plane its length, on the boundary of the union."""

        def find() -> Floats:
            index, _ = index_scene(self.scene)
            return exposed_sizes(index, index.ids(), progress)

        return self._once("exposed", find)

    def bars(
        self, kind: str, times: Times, progress: Progress = no_progress, top: int | None = None
    ) -> Bars:
        dimension, cell = self.scene.dimension, self.scene.parts.cell
        return find_bars(self._balls, dimension, kind, times, progress, top, cell)

    def probe_bars(self, progress: Progress) -> Bars:
        """In space, return the bars under offset growth, whose times are the radii of probes.

        Those of dimension 1 are the tunnels, and the higher ones may be left out.
        """
        return self._once("probe bars", lambda: self._tunnels.of(self.ids, self._balls, progress))

    def pores(self, progress: Progress) -> dict[str, float | None] | None:
        """Only a periodic scene has pores."""
        return None

    def rips_counts(self, effort: float, progress: Progress) -> list[int] | None:
        index, _ = self.index()
        is_affordable = affordable(index, _TESTS_A_SECOND * effort)
        return rips_counts(index, 2e7 * effort, progress) if is_affordable else None

    def rips_homology(self, progress: Progress) -> tuple[list[int], int | None]:
        """Return the Betti numbers of Rips, and β2 where it is affordable in the plane too."""
        index, _ = self.index()
        if index.dimension == 2 and len(index.balls) <= _MOST_WITH_VOIDS:
            with suppress(ComplexTooLarge):
                *betti, voids = rips_betti(index, progress, top=3)
                return betti, voids
        betti = rips_betti(index, progress)
        return betti, betti[2] if index.dimension == 3 else None

    @property
    def _balls(self) -> Floats:
        return self._once("balls", lambda: enabled_balls(self.scene))

    @property
    def _field(self) -> Field:
        return self.scene.parts.field or field_around(self._balls, self.scene.dimension)

    def _plane_gaps(self, progress: Progress) -> PlaneGaps:
        gaps = self.field_gaps(progress)
        assert isinstance(gaps, PlaneGaps)
        return gaps

    def _counted(self, effort: float, progress: Progress) -> SimplexCounts | None:
        most_tests = _TESTS_A_SECOND * effort
        return self._once(f"counts within {effort}", lambda: self._count(most_tests, progress))

    def _count(self, most_tests: float, progress: Progress) -> SimplexCounts | None:
        index, _ = self.index()
        if most_tests < np.inf and not affordable(index, most_tests):
            return None
        return count_simplices(index, progress)

    def _patched(self, index: BallIndex, progress: Progress) -> Coverage | None:
        if self._patchable is None or len(index.balls) < _LEAST_PATCHED:
            return None
        before, its_index, was_present = self._patchable
        if its_index is not index:
            return None
        if isinstance(before, PlaneCoverage):
            return patch_coverage(before, index, progress)
        return patch_voids(before, was_present, index)

    def _failures_in_space(self, progress: Progress) -> Failures:
        """A ball loses nothing if others cover all of it, in the field or not. That needs k = 1."""
        (index, slot_ids), (coverage, _) = self.index(), self.union(progress)
        assert isinstance(coverage, SpaceCoverage)
        by_slot = failures_in_space(index, coverage, self._hidden_voids, progress)
        slots = positions_in(slot_ids, self.ids) if len(self.ids) else self.ids
        opens, splits, harmless = (column[slots] for column in by_slot)
        return Failures(self.scene, opens, splits, harmless & (self.scene.parts.k == 1))
