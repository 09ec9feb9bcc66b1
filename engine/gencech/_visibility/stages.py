"""The regions of a scene at one stage of its editing, and what lies between two stages."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, bounding_box, boxes_meet, widened
from gencech._scene import PlaneField
from gencech._visibility.cache import RegionSet
from gencech._visibility.coverage import RegionCoverage, area_around
from gencech._visibility.differences import changed_sides
from gencech._visibility.regions import RegionPolygons, Regions, fineness_for

# Where two circles barely touch, both polygons get a corner. So an edit may move one side of a
# neighbour, which is shorter than this share of its radius. The odd digits keep boxes off any grid.
_MARGIN = 0.0618033988749895


class Change(NamedTuple):
    slots: Ints  # For each earlier sensor, its slot now, or -1 if it has changed or gone.
    is_new: Bools  # For each sensor now.
    box: Floats | None  # Outside it nothing has changed. None if nothing has at all.

    @property
    def renumbers(self) -> bool:
        return bool(((self.slots >= 0) & (self.slots != np.arange(len(self.slots)))).any())


class LocalCoverage(NamedTuple):
    window: Floats
    slots: Ints  # The sensors that reach into it.
    coverage: RegionCoverage  # It numbers them from 0.


class Stage:
    """It takes over the polygons of all the sensors that an earlier stage has alike."""

    def __init__(
        self, regions: RegionSet, field: PlaneField | None, earlier: "Stage | None"
    ) -> None:
        self.regions, self.field, count = regions, field, len(regions.radii)
        self.balls = np.column_stack([regions.viewpoints, np.zeros(count), regions.radii])
        self._area = field or area_around(self.balls)
        self._whole: RegionCoverage | None = None
        self._locals: dict[bytes, LocalCoverage] = {}  # By window.
        self._margin = _MARGIN * float(regions.radii.max(initial=0))
        self._compared: tuple[np.ndarray, Floats] | None = None
        # By the slots of a window: the places among them of the circles that barely touch.
        self._touching: dict[bytes, Ints] = {}
        if earlier and np.array_equal(self.balls, earlier.balls):
            self._touching = earlier._touching
        self._arc_sums: Floats = np.empty((count, 2))
        self.polygons: np.ndarray = np.empty(count, object)  # An array of corners for each sensor.
        self.boxes: Floats = np.empty((count, 2, 2))
        is_new = np.ones(count, bool)
        if earlier and len(earlier.boxes):
            slots, old = self._slots_of(earlier), np.zeros(count, np.int64)
            old[slots[slots >= 0]], is_new[slots[slots >= 0]] = np.flatnonzero(slots >= 0), False
            self._arc_sums, self.boxes = earlier._arc_sums.take(old, 0), earlier.boxes.take(old, 0)
            self.polygons = earlier.polygons[old]
        new = regions.joined(slots := np.flatnonzero(is_new))
        self._arc_sums[slots] = new.arc_sums
        self.fineness = fineness_for(self._arc_sums, regions.radii, self._area.size)
        if earlier and earlier.fineness.sides != self.fineness.sides:
            slots, new = np.arange(count), regions.joined()
        self._outline(slots, new)

    def change_since(self, earlier: "Stage") -> Change | None:
        """Return None if nothing that was found at the earlier stage can be used."""
        if earlier.field is not self.field or earlier.fineness.sides != self.fineness.sides:
            return None
        slots, is_new = self._slots_of(earlier), np.ones(len(self.boxes), bool)
        is_new[slots[slots >= 0]] = False
        boxes = np.vstack([earlier.boxes[slots < 0], self.boxes[is_new]])
        if not len(boxes):
            return Change(slots, is_new, None)
        margin = max(self._margin, earlier._margin)
        return Change(slots, is_new, widened(bounding_box(boxes), margin)) if margin else None

    def ground_change_since(self, earlier: "Stage") -> Change | None:
        """Like `change_since`, for the gaps and the holes, which only the moved sides can change.

        If the sensors stand as they did, as when a wall moves, their slots all count as kept.
        """
        change = self.change_since(earlier)
        if change is None or change.box is None or not np.array_equal(self.balls, earlier.balls):
            return change
        sides = self.sides_changed_since(earlier.polygons)
        box = widened(bounding_box(sides), self._margin) if len(sides) else None
        return Change(np.arange(len(self.balls)), np.zeros(len(self.balls), bool), box)

    def sides_changed_since(self, polygons: np.ndarray) -> Floats:
        """In a drag, the picture and the gaps ask this about the same earlier polygons."""
        if self._compared is None or self._compared[0] is not polygons:
            self._compared = polygons, changed_sides(polygons, self.polygons)
        return self._compared[1]

    @cached_property
    def box(self) -> Floats:
        return bounding_box(self.boxes)

    @property
    def is_overlaid(self) -> bool:
        return self._whole is not None

    def whole(self, progress: Progress) -> RegionCoverage:
        if self._whole is None:
            self._whole = self._overlaid(np.arange(len(self.boxes)), None, progress)
        return self._whole

    def has_overlay_within(self, window: Floats) -> bool:
        return window.tobytes() in self._locals

    def within(self, window: Floats, progress: Progress) -> LocalCoverage:
        if (key := window.tobytes()) not in self._locals:
            slots = np.flatnonzero(boxes_meet(self.boxes, widened(window, self._margin)))
            self._locals[key] = LocalCoverage(
                window, slots, self._overlaid(slots, window, progress)
            )
        return self._locals[key]

    def _overlaid(self, slots: Ints, window: Floats | None, progress: Progress) -> RegionCoverage:
        """Only the polygons of circles that barely touch need to be made again."""
        regions, polygons, sides = (
            self.regions.joined(slots),
            self.polygons[slots],
            self.fineness.sides,
        )
        if (key := slots.tobytes()) not in self._touching:
            self._touching[key] = np.unique(regions.close_calls[0])
        if len(touching := self._touching[key]):
            _put(polygons, touching, self.regions.joined(slots[touching]).polygons(sides))
        square_step = (2 * np.pi / sides) ** 2
        together = RegionPolygons(
            np.concatenate([np.empty((0, 2)), *polygons]),
            np.cumsum([0, *map(len, polygons)]),
            area_error=float(self._arc_sums[slots, 0].sum() * square_step / 12),
            sagitta=regions.pieces[:, 1].max(initial=0) * square_step / 8,
        )
        return RegionCoverage(regions, self._area, progress, self.fineness, window, together)

    def _slots_of(self, earlier: "Stage") -> Ints:
        old, now = earlier.regions.serials, self.regions.serials
        slots = np.full(len(old), -1)
        if len(old) == len(now):  # As in a drag.
            differs = old != now
            if not np.isin(old[differs], now[differs]).any():
                return np.where(differs, -1, np.arange(len(old)))
        _, before, after = np.intersect1d(old, now, assume_unique=True, return_indices=True)
        slots[before] = after
        return slots

    def _outline(self, slots: Ints, regions: Regions) -> None:
        if not len(slots):
            return
        found = regions.polygons(self.fineness.sides, apart=True)
        for side, bound in enumerate((np.minimum, np.maximum)):
            self.boxes[slots, side] = bound.reduceat(found.corners, found.starts[:-1])
        _put(self.polygons, slots, found)


def _put(polygons: np.ndarray, places: Ints, found: RegionPolygons) -> None:
    for place, (first, end) in zip(places.tolist(), pairwise(found.starts.tolist()), strict=True):
        polygons[place] = found.corners[first:end]
