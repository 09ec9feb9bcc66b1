"""The model in which walls and view cones cut each sensor's region out of its disk."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import (
    NOWHERE,
    Bools,
    ComplexTooLarge,
    Floats,
    Ints,
    Progress,
    empty_level,
    no_progress,
)
from gencech._geometry import Worst
from gencech._lazy import shapely
from gencech._models.balls import BallModel
from gencech._models.closed_spaces import ClosedSpaces
from gencech._models.complexes import RegionComplex
from gencech._models.indexing import enabled_balls
from gencech._models.model import Cells, ClosedOff, Model
from gencech._models.probes import probes_between_sides
from gencech._models.simplifying import simplified
from gencech._scene import BALLS, Scene
from gencech._snapshot import Covered, Failures, Gaps, Holes, LostOutlines, Outlines, Simplices
from gencech._visibility import (
    Patches,
    RegionCoverage,
    RegionGaps,
    Regions,
    Sensors,
    find_mounts,
    least_scale,
    links_among_walls,
)

_DRAWN_ENTRIES = 6_000_000
_STEPS_A_SECOND, _MOST_STEPS = 3e5, 1e9


class RegionModel(Model):
    report_effort = 10

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._closed_spaces: ClosedSpaces | None = None
        self._under_gaps: Covered | None = None  # The regions that the last gaps were found from.

    @property
    def sweeps(self) -> bool:
        return True

    def regions(self, progress: Progress = no_progress) -> Regions:
        def find() -> Regions:
            walls, field = self.scene.parts.walls, self.scene.parts.plane_field
            return self._region_cache.regions(Sensors.of(self.scene), walls, field, progress)

        return self._once("regions", find)

    def covered(self, before: Covered | None, progress: Progress) -> Covered:
        now = self._outlined(progress)
        return replace(now, changed_box=_changed_box(before, now))

    def complex(self, max_dim: int | None) -> RegionComplex:
        return RegionComplex(self.scene, max_dim)

    def simplices(self, gesture: object, progress: Progress) -> Simplices:
        started = time.perf_counter()
        nerve = self._region_coverage(progress).nerve
        try:
            levels = nerve.levels(2, _DRAWN_ENTRIES)[1:]
            levels += [empty_level(size, 2) for size in range(len(levels) + 2, 4)]
        except ComplexTooLarge:
            levels = []
        return Simplices(
            self.scene,
            self.ids,
            enabled_balls(self.scene),
            levels,
            hollow={},
            maximal=None,
            change=None,
            seconds=time.perf_counter() - started,
            changed_box=None,  # Any witness may move, since they all come from one overlay.
        )

    def counts(self, effort: float, progress: Progress = no_progress) -> list[int] | None:
        steps = min(_STEPS_A_SECOND * effort, _MOST_STEPS)
        return self._region_coverage(progress).nerve.counts(steps, progress)

    def nerve_betti(self, progress: Progress) -> list[int] | None:
        nerve = self._region_coverage(progress).nerve
        try:
            return self._once("nerve betti", nerve.betti)
        except ComplexTooLarge:
            return None

    def union(self, progress: Progress) -> tuple[RegionCoverage, Ints]:
        return self._region_coverage(progress), self.ids

    def holes(self, before: Holes | None, progress: Progress) -> Holes:
        coverage = self._region_coverage(progress)
        patches = coverage.hole_patches
        return Holes(
            **self._uncovered(patches),
            changed_box=_changed_holes(before, patches),
            balls=coverage.balls,
            betti=coverage.betti,
            covered=coverage.covered,
        )

    def field_gaps(self, progress: Progress = no_progress) -> RegionGaps:
        k = self.scene.parts.k
        return self._once("gaps", lambda: RegionGaps(self._region_coverage(progress), k))

    def gaps(self, before: Gaps | None, progress: Progress) -> Gaps:
        found, closed = self.field_gaps(progress), self.closed_off(progress)
        earlier, self._under_gaps = self._under_gaps, self._outlined(progress)
        if not (before and earlier and before.scene is earlier.scene):
            earlier = None
        return Gaps(
            **self._uncovered(found.patches),
            changed_box=_changed_box(earlier, self._under_gaps),
            fractions=found.fractions,
            field_size=found.size,
            closed_spaces=shapely.area(closed.spaces),
            is_closed=closed.gaps,
        )

    def probes(self, step: float, progress: Progress) -> Floats:
        return probes_between_sides(self.field_gaps(progress), step)

    def worst(self, progress: Progress = no_progress) -> Worst | None:
        scene = self.scene
        if simplified(scene).model is BALLS:
            return BallModel(scene).worst(progress)
        gaps = self.field_gaps(progress)
        return least_scale(Sensors.of(scene), scene.parts.walls, gaps, progress)

    def closed_off(self, progress: Progress) -> ClosedOff:
        if not (self._closed_spaces and self._closed_spaces.are_those_of(self.scene)):
            self._closed_spaces = ClosedSpaces(self.scene)
        spaces = self._closed_spaces
        return ClosedOff(spaces.polygons, spaces.hold(self.field_gaps(progress).patches))

    def failures(self, progress: Progress) -> Failures:
        gaps = self.field_gaps(progress)
        owners, ends = gaps.sole_outlines()
        outlines = LostOutlines(
            outline_of=np.arange(len(self.ids)),
            owners=owners,
            circles=_as_circles(ends[:, 0]),
            angles=np.zeros((len(ends), 2)),
            ends=ends,
        )
        opens, splits = gaps.coverage.opens_hole(), gaps.coverage.splits()
        loses_nothing = self.loses_nothing(progress)
        return Failures(self.scene, opens, splits, loses_nothing, gaps.sole_areas, outlines)

    def loses_nothing(self, progress: Progress) -> Bools:
        return self.field_gaps(progress).sole_areas == 0

    def redundant(self, progress: Progress) -> Ints:
        return self.ids[self._region_coverage(progress).redundant()]

    def cells(self, progress: Progress) -> Cells:
        return Cells(self.field_gaps(progress).demanding_cells())

    def links(self, reach: float, progress: Progress = no_progress) -> Any:
        scene, parts = self.scene, self.scene.parts
        if not parts.walls:
            return BallModel(scene).links(reach)
        return links_among_walls(self._talkers(), parts.walls, parts.plane_field, reach, progress)

    def sides(self) -> Floats:
        parts, sides = self.scene.parts, np.full(len(self.ids), -1.0)
        if parts.walls:
            for mount in find_mounts(self._talkers(), parts.walls, parts.plane_field):
                if len(mount.arms):
                    sides[mount.sensor] = mount.side
        return sides

    def own_keys(self, progress: Progress) -> dict[str, Any]:
        return {
            "nerve_betti": self.nerve_betti(progress),
            "tolerance": self._region_coverage(progress).tolerance,
        }

    def _talkers(self) -> Sensors:
        """A relay of radius 0 senses nothing, but it can still be on a wall."""
        sensors = Sensors.of(self.scene)
        radii = np.where(sensors.radii > 0, sensors.radii, self.scene.typical_radius)
        return sensors._replace(radii=radii)

    def _outlined(self, progress: Progress) -> Covered:
        polygons = self._region_coverage(progress).polygons
        return Covered(self.scene, self.ids, polygons.corners, polygons.starts)

    def _uncovered(self, patches: Patches) -> dict[str, Any]:
        circles, angles = _as_circles(patches.corners), np.zeros_like(patches.corners)
        return {
            "scene": self.scene,
            "ids": self.ids,
            "sizes": patches.sizes,
            "boxes": patches.boxes,
            "borders": patches.borders,
            "outlines": Outlines(circles, angles, patches.loops, patches.patches),
        }


def _as_circles(corners: Floats) -> Floats:
    """An outline holds a straight side as a circle of radius 0 at its start."""
    return np.column_stack([corners, np.zeros(len(corners))])


def _changed_box(before: Covered | None, now: Covered) -> Floats | None:
    """Coverage changes only within the regions of the sensors that did, before and after."""
    if before is None or before.scene.parts is not now.scene.parts:
        return None
    if not (len(before.ids) and len(now.ids)):
        return None
    boxes = [
        covered.boxes[np.isin(covered.ids, covered.scene.ids[rows])]
        for covered, rows in zip((before, now), before.scene.differences(now.scene), strict=True)
    ]
    return _around(np.vstack(boxes))


def _changed_holes(before: Holes | None, now: Patches) -> Floats | None:
    """A hole may open or close far beyond an edit, so holes are compared by their sizes."""
    if before is None:
        return None
    boxes = np.vstack([before.boxes, now.boxes])
    sizes = np.concatenate([before.sizes, now.sizes])
    rows = np.column_stack([boxes.reshape(-1, 4), sizes.astype(np.float32)])
    _, firsts, counts = np.unique(rows, axis=0, return_index=True, return_counts=True)
    return _around(boxes[firsts[counts == 1]])


def _around(boxes: Floats) -> Floats:
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)]) if len(boxes) else NOWHERE
