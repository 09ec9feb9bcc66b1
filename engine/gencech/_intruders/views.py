"""What an intruder faces in a still scene: bare disks, or regions among walls."""

from typing import Any, Protocol

import numpy as np

from gencech._base import Floats, Ints, no_progress, runs
from gencech._intruders import paths
from gencech._intruders.clearance import path_clearances
from gencech._intruders.ground import Ground
from gencech._intruders.outlines import (
    disk_polygons,
    gaps_between,
    gaps_round,
    region_polygons,
    swelling,
)
from gencech._intruders.pursuit import least_width
from gencech._intruders.roadmap import spread, unseen_points
from gencech._intruders.rooms import rooms_for
from gencech._intruders.routes import point_in, route_through
from gencech._intruders.slabs import R0, R1, T0, Slab, slab_of, table_of
from gencech._lazy import shapely
from gencech._scene import Scene, legs_of

_MOST_CORNERS = 400_000
_ROUGH_SIDES = 24


class View(Protocol):
    """With no start an intruder may begin anywhere, and with no end it may stay anywhere.

    Sensors are numbered among those that are on. A factor multiplies every radius.
    """

    precision: float  # To which a factor can be told, as a share of itself.

    def is_open(self, factor: float = 1.0, without: int = -1) -> bool: ...

    def route(self, factor: float) -> Floats | None: ...

    def hiding(self, sides: int) -> Any: ...

    def between(self) -> Ints:
        """Return some sensors, among them all that border on the ground of both places."""


class DiskView:
    def __init__(self, scene: Scene, ground: Ground, places: tuple[Any, Any], quick: bool) -> None:
        self.precision, self._quick = 5e-3 if quick else 1e-11, quick
        self._ground, self._legs = ground, table_of(legs_of(scene), ground.origin)
        self._fine = least_width(ground, self._legs)
        self._rooms = rooms_for(ground, self._legs[:, R0])
        self._start, self._end = (place and self._rooms.pieces_of(place) for place in places)
        self._slabs: dict[float, Slab] = {}

    def _scaled(self, factor: float) -> Floats:
        legs = self._legs.copy()
        legs[:, [R0, R1]] *= factor
        return legs

    def _slab(self, factor: float) -> Slab:
        above = 2 ** (np.ceil(2 * np.log2(max(factor, 0.25))) / 2)
        if above not in self._slabs:
            balls, margin = np.arange(len(self._legs)), 4 * self._fine
            self._slabs[above] = slab_of(self._rooms, self._scaled(above), balls, 0, 1, margin)
        return self._slabs[above]._replace(legs=self._scaled(factor))

    def _unseen(self, place: Any, slab: Slab) -> Floats:
        return unseen_points(place or self._rooms.convex, slab, 0.0, self._fine, self._fine / 8)

    def _spread(self, slab: Slab, starts: Floats, ends: Floats) -> tuple[Floats, int, int]:
        return spread(self._rooms.convex, slab, 0.0, self._fine, self._fine / 8, starts, ends)

    def _flood(self, place: Any, slab: Slab) -> Floats:
        return self._spread(slab, self._unseen(place, slab), np.empty((0, 3)))[0]

    def _track(self, slab: Slab) -> Floats | None:
        starts = self._unseen(self._start, slab)
        ends = self._unseen(self._end, slab) if self._end else starts
        if not len(ends):
            return None
        stops, stop, end = self._spread(slab, starts, ends)
        if stop < 0:
            return None
        rows = [stop]
        while (before := int(stops[rows[-1], 3])) >= 0:
            rows.append(before)
        return np.vstack([stops[rows[::-1], :2], ends[end, :2]])

    def is_open(self, factor: float = 1.0, without: int = -1) -> bool:
        slab = self._slab(factor)
        if without >= 0:
            slab.legs[without, T0] = np.inf
        return self._track(slab) is not None

    def route(self, factor: float) -> Floats | None:
        slab = self._slab(factor)
        if not self._end:
            stops = self._flood(self._start, slab)
            stops = stops[stops[:, 3] < 0]
            return stops[[np.argmax(stops[:, 4])] * 2, :2] if len(stops) else None
        if (track := self._track(slab)) is None:
            return None

        def clearances(starts: Floats, ends: Floats, enough: float) -> Floats:
            return path_clearances(slab.legs, starts, ends, enough)

        timed = np.column_stack([np.zeros(len(track)), track])
        return paths.straightened(timed, self._ground, clearances, no_progress, self._quick)[:, 1:]

    def hiding(self, sides: int) -> Any:
        reached = self._flood(self._start, self._slab(1))
        return gaps_round(self._ground, disk_polygons(self._legs, sides), reached[:, [0, 1, 4]])

    def between(self) -> Ints:
        slab, near = self._slab(1), []
        for place in (self._start, self._end):
            rooms = np.union1d(self._flood(place, slab)[:, 2].astype(np.int64), place.rooms)
            near.append(slab.members[runs(slab.starts[rooms], np.diff(slab.starts)[rooms])])
        return np.intersect1d(near[0], near[1])


class RegionView:
    def __init__(self, scene: Scene, ground: Ground, places: tuple[Any, Any], quick: bool) -> None:
        self._scene, self._ground, self._places = scene, ground, places
        count = max(int(scene.enabled.sum()), 1)
        self._sides = (
            _ROUGH_SIDES if quick else int(np.clip(2 ** int(np.log2(30_000 / count)), 32, 512))
        )
        self._finest = self._sides if quick else max(min(_MOST_CORNERS // count, 2**15), 32)
        self.precision = np.inf if quick else swelling(self._sides) - 1
        self._polygons: dict[int, np.ndarray] = {}
        self._gaps: dict[int, np.ndarray] = {}

    def _regions(self, factor: float, sides: int) -> np.ndarray:
        if factor != 1:
            return region_polygons(self._scene, self._ground, factor, sides)
        if sides not in self._polygons:
            self._polygons[sides] = region_polygons(self._scene, self._ground, 1, sides)
        return self._polygons[sides]

    def _gaps_at(self, factor: float, sides: int) -> np.ndarray:
        if factor != 1:
            return gaps_between(self._ground, self._regions(factor, sides))
        if sides not in self._gaps:
            self._gaps[sides] = gaps_between(self._ground, self._regions(1, sides))
        return self._gaps[sides]

    def _holding(self, gaps: np.ndarray, *places: Any) -> np.ndarray:
        for place in filter(None, places):
            gaps = gaps[shapely.intersects(gaps, place)]
        return gaps

    def _open_gaps(self, factor: float) -> np.ndarray:
        """The scene as it is gets finer polygons, while those inside and outside it disagree."""
        sides = self._sides
        while not len(found := self._holding(self._gaps_at(factor, sides), *self._places)):
            if factor != 1 or sides >= self._finest:
                break
            if not len(self._holding(self._gaps_at(1 / swelling(sides), sides), *self._places)):
                break
            sides = min(8 * sides, self._finest)
        return found

    def is_open(self, factor: float = 1.0, without: int = -1) -> bool:
        if without < 0:
            return bool(len(self._open_gaps(factor)))
        polygons = self._regions(1, self._sides)
        others = shapely.STRtree(polygons).query(polygons[without])
        freed = shapely.difference(
            shapely.buffer(polygons[without], self._ground.hair),
            shapely.union_all(polygons[others[others != without]]),
        )
        freed = shapely.intersection(freed, self._ground.shape)
        joined = shapely.union_all([freed, *self._gaps_at(1, self._sides)])
        return bool(len(self._holding(shapely.get_parts(joined), *self._places)))

    def route(self, factor: float) -> Floats | None:
        # Coarser polygons are quicker to find a way between, and they hold the regions too.
        gaps = self._holding(self._gaps_at(factor, min(self._sides, 32)), *self._places)
        if not len(gaps) and not len(gaps := self._open_gaps(factor)):
            return None
        gap = gaps[np.argmax(shapely.area(gaps))]
        start, end = self._places
        first = point_in(gap, start or gap)
        if not end:
            return np.array([first, first])
        return route_through(gap, first, point_in(gap, end), self._ground.size / 50)

    def hiding(self, sides: int) -> Any:
        gaps = self._gaps_at(1, min(sides, self._sides))
        if sides >= self._sides:
            self._open_gaps(1)
            gaps = self._gaps[max(self._gaps)]
        return shapely.multipolygons(self._holding(gaps, self._places[0]))

    def between(self) -> Ints:
        tree, gaps = shapely.STRtree(self._regions(1, self._sides)), self._gaps_at(1, self._sides)
        near = [
            tree.query([place, *self._holding(gaps, place)], "dwithin", self._ground.hair)[1]
            for place in self._places
        ]
        return np.intersect1d(near[0], near[1])
