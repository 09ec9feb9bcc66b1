"""Keep the nerve, the gaps and the holes in step with edits, by overlaying only a window.

A simplex changes only with one of its own sensors. A gap or a hole changes only if it meets the box
of the edit, and then it stays within that box and the old ones that meet it. Each of the three
follows at its own pace, so each remembers the stage that it was last found at.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import NOWHERE, Floats, Ints, Progress, bounding_box, boxes_meet
from gencech._lazy import scipy
from gencech._visibility.nerve_tables import SimplexTable, patched, tables_of
from gencech._visibility.patch_tables import PatchTable
from gencech._visibility.patches import Patches
from gencech._visibility.stages import Change, LocalCoverage, Stage

# A window has this share of room on each side, so that it serves for some steps of a drag.
_SLACK = 0.08
# A new one is under this many times as large as is needed.
_LOOSEST = 2.5
# The nerve, the gaps and the holes may each need a window of their own.
_OTHER_WINDOWS = 2
# With a window of more than this share of the whole, the whole is overlaid.
_LARGEST_SHARE = 0.6


class FoundNerve(NamedTuple):
    stage: Stage
    tables: list[SimplexTable]  # The edges and the triangles.
    changed_box: Floats | None = None  # Where they differ from those of an earlier stage.
    since: Ints | None = None  # The serial numbers of that stage's regions.


class FoundGaps(NamedTuple):
    stage: Stage
    k: int
    table: PatchTable
    areas_by_depth: Floats
    earlier_numbers: Ints  # Of each gap in the last table, or -1 if it was found afresh.


class FoundHoles(NamedTuple):
    stage: Stage
    table: PatchTable
    covered: float


class Follower:
    def __init__(self) -> None:
        self._nerve: FoundNerve | None = None
        self._gaps: FoundGaps | None = None
        self._holes: FoundHoles | None = None
        self._windows: list[Floats] = []  # The latest first.

    def nerve(self, stage: Stage, most_entries: int, progress: Progress) -> FoundNerve:
        last = self._nerve
        if last and last.stage is stage:
            return last
        change = stage.change_since(last.stage) if last else None
        if last and change:
            self._nerve = self._patched_nerve(last, stage, change, most_entries, progress)
        else:
            self._nerve = FoundNerve(stage, tables_of(stage.whole(progress).nerve, most_entries))
        return self._nerve

    def gaps(self, stage: Stage, k: int, progress: Progress) -> FoundGaps:
        last = self._gaps if self._gaps and self._gaps.k == k and not stage.is_overlaid else None
        patch = self._patch_for(last.stage, last.table, stage, progress) if last else None
        if last and patch:
            before, after = patch.before.coverage, patch.after.coverage
            table, earlier = patch.applied(last.table, after.gap_patches(k))
            growth = after.areas_by_depth[:k].sum() - before.areas_by_depth[:k].sum()
            if patch.adds_up(last.table, table, growth):
                areas = _total(last.areas_by_depth, after.areas_by_depth, -before.areas_by_depth)
                self._gaps = FoundGaps(stage, k, table, areas, earlier)
                return self._gaps
        whole = stage.whole(progress)
        table = PatchTable.of(whole.gap_patches(k))
        self._gaps = FoundGaps(stage, k, table, whole.areas_by_depth, np.full(len(table.sizes), -1))
        return self._gaps

    def holes(self, stage: Stage, progress: Progress) -> FoundHoles:
        last = None if stage.is_overlaid else self._holes
        patch = self._patch_for(last.stage, last.table, stage, progress) if last else None
        if last and patch and patch.leaves_the_outside_alone():
            before, after = patch.before.coverage, patch.after.coverage
            table = patch.applied(last.table, after.hole_patches)[0]
            growth = after.hole_patches.sizes.sum() - before.hole_patches.sizes.sum()
            if patch.adds_up(last.table, table, growth):
                covered = last.covered + (after.covered - before.covered)
                self._holes = FoundHoles(stage, table, covered)
                return self._holes
        whole = stage.whole(progress)
        self._holes = FoundHoles(stage, PatchTable.of(whole.hole_patches), whole.covered)
        return self._holes

    def _patched_nerve(
        self, last: FoundNerve, stage: Stage, change: Change, most: int, progress: Progress
    ) -> FoundNerve:
        if change.box is None and not change.renumbers:
            return FoundNerve(stage, last.tables, NOWHERE, last.stage.regions.serials)
        change = change if change.box is not None else change._replace(box=stage.boxes[0])
        assert change.box is not None
        window = None if stage.is_overlaid else self._window_for(change.box, last.stage, stage)
        if window is None:
            slots, coverage = np.arange(len(stage.boxes)), stage.whole(progress)
        else:
            _, slots, coverage = stage.within(window, progress)
        tables, moved = [], []
        for old, local in zip(last.tables, tables_of(coverage.nerve, most), strict=True):
            new, gone, come = patched(old, local, slots, change)
            for regions, part in ((last.stage.regions, gone), (stage.regions, come)):
                is_corner = np.bincount(part.rows.ravel()) > 0
                moved += [regions.viewpoints[np.flatnonzero(is_corner)], part.points]
            tables.append(new)
        return FoundNerve(stage, tables, bounding_box(np.vstack(moved)), last.stage.regions.serials)

    def _patch_for(
        self, earlier: Stage, table: PatchTable, stage: Stage, progress: Progress
    ) -> "_Patch | None":
        if (change := stage.ground_change_since(earlier)) is None or not len(stage.boxes):
            return None
        # If nothing has changed, any small box will do.
        box = change.box if change.box is not None else stage.boxes[0]
        needed = bounding_box(np.vstack([box[None], table.boxes[boxes_meet(table.boxes, box)]]))
        if (window := self._window_for(needed, earlier, stage)) is None:
            return None
        before, after = (each.within(window, progress) for each in (earlier, stage))
        return _Patch(box, change.slots, before, after)

    def _window_for(self, needed: Floats, earlier: Stage, stage: Stage) -> Floats | None:
        """Return a box around another, which leaves the least to overlay at the two stages."""
        if not len(stage.boxes) or not 0 < _area(needed) <= _LARGEST_SHARE * _area(stage.box):
            return None
        new = needed + np.ptp(needed, axis=0) * np.array([[-_SLACK], [_SLACK]])
        # A drag goes to and fro, so a window that also holds a recent one will serve for longer.
        unions = (bounding_box(np.vstack([new, each])) for each in self._windows)
        new = next((x for x in unions if _area(x) < _LOOSEST * _area(needed)), new)

        def work(window: Floats) -> float:
            if stage.has_overlay_within(window):
                return 0.0
            return _area(window) * (1 if earlier.has_overlay_within(window) else 2)

        window = min([*(each for each in self._windows if _holds(each, needed)), new], key=work)
        others = [each for each in self._windows if each is not window]
        self._windows = [window, *others[:_OTHER_WINDOWS]]
        return window


class _Patch(NamedTuple):
    box: Floats  # Of the edit.
    slots: Ints  # As in a `Change`.
    before: LocalCoverage
    after: LocalCoverage

    def applied(self, table: PatchTable, local: Patches) -> tuple[PatchTable, Ints]:
        """Return the new table, and each patch's number in the old one or -1."""
        stays = ~boxes_meet(table.boxes, self.box)
        # What the window cuts off an unchanged patch lies in that one's box, so it is not taken.
        new = PatchTable.of(local).only(boxes_meet(local.boxes, self.box), self.after.slots)
        joined, order = table.replaced(stays, self.slots, new)
        return joined, np.append(np.flatnonzero(stays), np.full(len(new.sizes), -1))[order]

    def adds_up(self, old: PatchTable, new: PatchTable, growth: float) -> bool:
        """Tell whether the patches together have grown by as much as those in the window.

        They have not if two that meet in a point are one in this overlay, and two in that.
        """
        return bool(
            abs(new.sizes.sum() - old.sizes.sum() - growth) < 1e-7 * _area(self.after.window)
        )

    def leaves_the_outside_alone(self) -> bool:
        """Tell whether the covered ground joins the same stretches of the window's frame as before.

        If it joins others, it may have closed a ring around a hole that lies far beyond the window.
        """
        window = self.after.window
        old, new = (
            x.coverage.hole_patches.exterior_along(window) for x in (self.before, self.after)
        )
        if len(old) != len(new) or not len(old):
            return len(old) == len(new)
        apart = scipy.spatial.distance.cdist(old, new)
        return bool(
            max(apart.min(axis=0).max(), apart.min(axis=1).max())
            < 1e-5 * np.ptp(window, axis=0).max()
        )


def _total(*parts: Floats) -> Floats:
    """Add areas by depth. Rounding must not leave a trace of a depth that is gone."""
    total = np.zeros(max(map(len, parts)))
    for part in parts:
        total[: len(part)] += part
    return np.trim_zeros(np.where(total > 1e-11 * total.sum(), total, 0.0), "b")


def _holds(outer: Floats, inner: Floats) -> bool:
    return bool((outer[0] < inner[0]).all() and (outer[1] > inner[1]).all())


def _area(box: Floats) -> float:
    width, height = (box[1] - box[0]).tolist()
    return width * height
