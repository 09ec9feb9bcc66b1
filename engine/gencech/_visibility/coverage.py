"""Holes, gaps and weak spots among walls. They come from the regions, never from their nerve."""

from functools import cached_property
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._coverage import Gap, Hole, cut_vertices, field_around
from gencech._scene import PlaneField
from gencech._visibility.nerve import Nerve
from gencech._visibility.overlay import Overlay
from gencech._visibility.patches import Patches, trace
from gencech._visibility.regions import Fineness, RegionPolygons, Regions, fineness_for


def area_around(balls: Floats) -> PlaneField:
    area = field_around(balls, 2)
    assert isinstance(area, PlaneField)
    return area


def fractions_of(areas: Floats, k: int, *, has_gaps: bool) -> Floats:
    """Return the shares covered at least once, twice and so on, from the area at each depth."""
    fractions = (
        1 - np.pad(areas, (0, max(k + 1 - len(areas), 0))).cumsum()[:-1] / areas.sum()
    ).clip(0, 1)
    if not has_gaps:
        fractions[:k] = 1.0
    return fractions


class RegionCoverage:
    """All that some regions cover. With no field, a box around them stands for it."""

    def __init__(
        self,
        regions: Regions,
        field: PlaneField | None,
        progress: Progress = no_progress,
        fineness: Fineness | None = None,
        window: Floats | None = None,
        polygons: RegionPolygons | None = None,
    ) -> None:
        """With a `window`, only what lies in that box counts. `fineness` is then the whole's."""
        balls = np.column_stack([regions.viewpoints, 0 * regions.radii, regions.radii])
        self.regions, self.balls, self.field = regions, balls, field or area_around(balls)
        sides, size = fineness or fineness_for(regions.arc_sums, regions.radii, self.field.size)
        self.polygons = polygons or regions.polygons(sides)
        self.overlay = Overlay(self.polygons, self.field, size, progress, window)

    @property
    def tolerance(self) -> float:
        """A bound on the error of any area, as a fraction of the field."""
        edges = self.overlay.edges(np.arange(len(self.overlay.above)))
        slivers = 8 * self.overlay.thinnest * np.hypot(*(edges[:, 1] - edges[:, 0]).T).sum()
        return float((self.polygons.area_error + slivers) / self.field.size)

    @property
    def covered(self) -> float:
        return float(self.overlay.area @ (self.overlay.depth > 0))

    @property
    def areas_by_depth(self) -> Floats:
        """The area of the field that no sensor covers, that one does, and so on."""
        overlay = self.overlay
        return np.bincount(
            overlay.depth[overlay.in_field], overlay.area[overlay.in_field], 1
        ).astype(float)

    def gap_patches(self, k: int) -> Patches:
        return self._short_of(k, self.overlay.in_field)

    @property
    def betti(self) -> list[int]:
        """Regions are in one group if they overlap, not if they only meet along a wall."""
        return [self.nerve.groups, len(self.hole_patches.sizes)]

    @cached_property
    def nerve(self) -> Nerve:
        return Nerve(self.regions, self.overlay)

    @cached_property
    def hole_patches(self) -> Patches:
        return self._short_of(1, np.ones_like(self.overlay.in_field))

    def holes(self, ids: Ints | None = None) -> list[Hole]:
        names = np.arange(len(self.regions)) if ids is None else ids
        return [Hole(*each) for each in self.hole_patches.described(names)]

    def _short_of(self, k: int, counted: Bools) -> Patches:
        """Join the counted cells of depth under k, leaving out the slivers along true arcs."""

        def is_real(points: Floats) -> Bools:
            return np.bincount(self.regions.covering(points).indices, minlength=len(points)) < k

        chosen = counted & (self.overlay.depth < k)
        return Patches(self.overlay, chosen, counted, self.polygons.sagitta, is_real)

    def redundant(self) -> Ints:
        """Return the sensors each of which, taken alone, can go with no loss of coverage."""
        alone = self.overlay.members[np.flatnonzero(self.overlay.depth == 1)].indices
        return np.setdiff1d(np.arange(len(self.regions)), alone)

    def opens_hole(self) -> Bools:
        """Tell which sensors hide a whole hole of the others."""
        members, depth = self.overlay.members, self.overlay.depth
        labels = np.where(depth == 1, np.append(members.indices, -1)[members.indptr[:-1]], -1)
        loops = trace(self.overlay, labels)
        leaks = np.bincount(loops.loop, depth[loops.outer] == 0, len(loops.area))
        closed = (loops.area > self.polygons.sagitta * loops.length) & (leaks == 0)
        return np.isin(np.arange(len(self.regions)), labels[loops.inner[loops.starts[:-1][closed]]])

    def splits(self) -> Bools:
        return cut_vertices(self.nerve.edges, len(self.regions))


class RegionGaps:
    """The same figures as `PlaneGaps`."""

    resolution = None

    def __init__(self, coverage: RegionCoverage, k: int) -> None:
        self.coverage, self.k, self.size = coverage, k, coverage.field.size
        self.patches = coverage.gap_patches(k)
        self.sizes, self.boxes = self.patches.sizes, self.patches.boxes
        self.fractions = fractions_of(coverage.areas_by_depth, k, has_gaps=len(self.sizes) > 0)

    @property
    def points(self) -> Floats:
        return self.patches.points

    def gaps(self, ids: Ints) -> list[Gap]:
        found = zip(self.patches.described(ids), self.points.tolist(), strict=True)
        return [Gap(each[0], each[1], (x, y), each[2], each[3]) for each, (x, y) in found]

    @cached_property
    def sole_areas(self) -> Floats:
        """For each sensor, the area of the field that it covers and at most k - 1 others do."""
        return self._scarce.T @ self.coverage.overlay.area

    def sole_outlines(self) -> tuple[Ints, Floats]:
        """Return the edges around those areas: the sensor of each, and its ends."""
        overlay, has_any = self.coverage.overlay, np.diff(self._scarce.indptr) > 0
        edges = np.flatnonzero(has_any[overlay.above] | has_any[overlay.below])
        edge, sensor = (
            self._scarce[overlay.above[edges]] - self._scarce[overlay.below[edges]]
        ).nonzero()
        return sensor, overlay.edges(edges[edge])

    def demanding_cells(self) -> Any:
        """Return a row for each cell of the field that asks more than its neighbours do."""
        overlay = self.coverage.overlay
        (lesser, greater), wanted = overlay.steps, overlay.in_field & (overlay.depth > 0)
        wanted[greater[overlay.depth[lesser] >= self.k]] = False
        return overlay.members[np.flatnonzero(wanted)]

    @cached_property
    def _scarce(self) -> Any:
        overlay = self.coverage.overlay
        scarce = overlay.members.copy()
        scarce.data = (
            (overlay.in_field & (overlay.depth <= self.k)).repeat(overlay.depth).astype("i1")
        )
        scarce.eliminate_zeros()
        return scarce
