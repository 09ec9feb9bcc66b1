"""The model in which walls and view cones cut each sensor's region out of its disk."""

import time
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import (
    Bools,
    ComplexTooLarge,
    Floats,
    Ints,
    Progress,
    boxes_meet,
    no_progress,
)
from gencech._geometry import Worst
from gencech._models.balls import BallModel
from gencech._models.changed_boxes import where_coverage_differs, where_holes_differ
from gencech._models.closed_spaces import ClosedSpaces
from gencech._models.complexes import RegionComplex
from gencech._models.indexing import enabled_balls
from gencech._models.model import Cells, ClosedOff, Model
from gencech._models.probes import probes_between_sides
from gencech._models.simplifying import simplified
from gencech._scene import BALLS, Scene
from gencech._snapshot import Covered, Failures, Gaps, Holes, LostOutlines, Outlines, Simplices
from gencech._visibility import (
    Follower,
    NerveTooLarge,
    PatchTable,
    RegionCoverage,
    RegionGaps,
    Regions,
    RegionSet,
    Sensors,
    Stage,
    count_groups,
    find_mounts,
    fractions_of,
    least_scale,
    links_among_walls,
)

_DRAWN_ENTRIES = 6_000_000
_STEPS_A_SECOND, _MOST_STEPS = 3e5, 1e9


class RegionModel(Model):
    report_effort = 10

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._under_gaps: Covered | None = None  # The regions that the last gaps were found from.
        self._follower = Follower()
        self._last_stage: Stage | None = None
        self._drawn_serials: Ints | None = None  # Of the regions under the last simplices.
        self._closed_spaces: ClosedSpaces | None = None  # Under the last gaps.
        self._is_closed = np.zeros(0, bool)  # Which of those gaps lie in them.

    @property
    def sweeps(self) -> bool:
        return True

    def regions(self, progress: Progress = no_progress) -> Regions:
        return self._once("regions", lambda: self._region_set(progress).joined())

    def covered(self, before: Covered | None, progress: Progress) -> Covered:
        now = self._outlined(progress)
        return replace(now, changed_box=where_coverage_differs(before, now, self._stage(progress)))

    def complex(self, max_dim: int | None) -> RegionComplex:
        return RegionComplex(self.scene, max_dim)

    def simplices(self, gesture: object, progress: Progress) -> Simplices:
        started = time.perf_counter()
        stage = self._stage(progress)
        try:
            _, tables, box, since = self._follower.nerve(stage, _DRAWN_ENTRIES, progress)
            levels = [table.as_level() for table in tables]
        except NerveTooLarge:
            levels, box, since = [], None, None
        box = box if since is self._drawn_serials else None
        self._drawn_serials = stage.regions.serials if levels else None
        return Simplices(
            self.scene,
            self.ids,
            enabled_balls(self.scene),
            levels,
            hollow={},
            maximal=None,
            change=None,
            seconds=time.perf_counter() - started,
            changed_box=box,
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
        stage, table, covered = self._follower.holes(self._stage(progress), progress)
        return Holes(
            **self._uncovered(table),
            changed_box=where_holes_differ(before, table),
            balls=stage.balls,
            betti=[self._groups(stage, progress), len(table.sizes)],
            covered=covered,
        )

    def field_gaps(self, progress: Progress = no_progress) -> RegionGaps:
        k = self.scene.parts.k
        return self._once("gaps", lambda: RegionGaps(self._region_coverage(progress), k))

    def gaps(self, before: Gaps | None, progress: Progress) -> Gaps:
        field, k, spaces = self.scene.parts.field, self.scene.parts.k, self._spaces()
        assert field is not None
        found = self._follower.gaps(self._stage(progress), k, progress)
        table, numbers = found.table, found.earlier_numbers
        is_new = numbers < 0
        if spaces is not self._closed_spaces:
            box = spaces.changed_box
            is_new |= True if box is None else boxes_meet(table.boxes, box)
        is_closed = np.append(self._is_closed, False)[numbers]
        is_closed[is_new] = spaces.hold(table.only(is_new, np.arange(len(self.ids))))
        self._closed_spaces, self._is_closed = spaces, is_closed
        earlier, self._under_gaps = self._under_gaps, self._outlined(progress)
        if not (before and earlier and before.scene is earlier.scene):
            earlier = None
        return Gaps(
            **self._uncovered(table),
            changed_box=where_coverage_differs(earlier, self._under_gaps, found.stage),
            fractions=fractions_of(found.areas_by_depth, k, has_gaps=len(numbers) > 0),
            field_size=field.size,
            closed_spaces=spaces.areas,
            is_closed=is_closed,
        )

    def probes(self, step: float, progress: Progress) -> Floats:
        return probes_between_sides(self.field_gaps(progress), step)

    def worst(self, progress: Progress = no_progress) -> Worst | None:
        scene = self.scene
        if simplified(scene).model is BALLS:
            return BallModel(scene).worst(progress)
        gaps = self.field_gaps(progress)
        return least_scale(
            Sensors.of(scene), scene.parts.walls, scene.parts.mount_field, gaps, progress
        )

    def closed_off(self, progress: Progress) -> ClosedOff:
        spaces = self._spaces()
        if spaces.changed_box is not None:  # A report lists them in the order of a fresh start.
            spaces = ClosedSpaces(self.scene)
        return ClosedOff(spaces.polygons, spaces.hold(self.field_gaps(progress).patches))

    def failures(self, progress: Progress) -> Failures:
        gaps = self.field_gaps(progress)
        owners, ends = gaps.sole_outlines()
        outlines = LostOutlines(
            outline_of=np.arange(len(self.ids)),
            owners=owners,
            circles=np.column_stack([ends[:, 0], np.zeros(len(ends))]),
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
        return Cells.each_needing(self.field_gaps(progress).demanding_cells(), self.scene.parts.k)

    def links(self, reach: float, progress: Progress = no_progress) -> Any:
        scene, parts = self.scene, self.scene.parts
        if not parts.walls:
            return BallModel(scene).links(reach)
        return links_among_walls(self._talkers(), parts.walls, parts.mount_field, reach, progress)

    def sides(self) -> Floats:
        parts, sides = self.scene.parts, np.full(len(self.ids), -1.0)
        if parts.walls:
            for mount in find_mounts(self._talkers(), parts.walls, parts.mount_field):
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

    def _spaces(self) -> ClosedSpaces:
        last = self._closed_spaces
        return last if last and last.are_those_of(self.scene) else ClosedSpaces(self.scene, last)

    def _region_set(self, progress: Progress) -> RegionSet:
        walls, field = self.scene.parts.walls, self.scene.parts.mount_field
        find = self._region_cache.regions
        return self._once("set", lambda: find(Sensors.of(self.scene), walls, field, progress))

    def _stage(self, progress: Progress) -> Stage:
        regions, field = self._region_set(progress), self.scene.parts.plane_field
        self._last_stage = self._once("stage", lambda: Stage(regions, field, self._last_stage))
        return self._last_stage

    def _region_coverage(self, progress: Progress) -> RegionCoverage:
        return self._stage(progress).whole(progress)

    def _groups(self, stage: Stage, progress: Progress) -> int:
        if not stage.is_overlaid:
            with suppress(ComplexTooLarge):
                edges = self._follower.nerve(stage, _DRAWN_ENTRIES, progress).tables[0].rows
                return count_groups(edges, len(stage.boxes))
        return stage.whole(progress).nerve.groups

    def _outlined(self, progress: Progress) -> Covered:
        stage = self._stage(progress)
        return Covered(self.scene, self.ids, stage.polygons, stage.boxes)

    def _uncovered(self, patches: PatchTable) -> dict[str, Any]:
        angles = np.broadcast_to(0.0, patches.corners.shape)
        return {
            "scene": self.scene,
            "ids": self.ids,
            "sizes": patches.sizes,
            "boxes": patches.boxes,
            "borders": patches.borders,
            "outlines": Outlines(patches.circles, angles, patches.loops, patches.patches),
        }
