"""Keep the sensors' regions from one scene to the next."""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, bounding_box, boxes_meet, rows_that_differ
from gencech._lazy import shapely
from gencech._scene import PlaneField, Walls
from gencech._visibility.mounts import rounding_of
from gencech._visibility.regions import Regions, find_regions
from gencech._visibility.sensors import Sensors


class RegionSet(NamedTuple):
    """The regions of one scene, each apart. A region keeps its serial number until it changes."""

    radii: Floats
    blind: Floats
    viewpoints: Floats
    pieces: np.ndarray  # An array of them for each sensor.
    serials: Ints
    leeway: Floats  # What each sensor has left of a `Mount`'s, or else infinity.

    def joined(self, rows: Ints | slice = slice(None)) -> Regions:
        pieces = self.pieces[rows].tolist()
        starts = np.cumsum([0, *map(len, pieces)])
        every = np.concatenate([np.empty((0, 4)), *pieces])
        return Regions(self.radii[rows], self.viewpoints[rows], starts, every, self.blind[rows])


class RegionCache:
    """It sweeps only the regions that an edit touches."""

    def __init__(self) -> None:
        self._known = RegionSet(
            np.empty(0),
            np.empty(0),
            np.empty((0, 2)),
            np.empty(0, object),
            np.arange(0),
            np.empty(0),
        )
        self._keys = Sensors.all_round(np.empty((0, 2)), np.empty(0)).keys()
        self._walls: Walls | None = None
        self._field: PlaneField | None = None
        self._next_serial = 0
        self.swept = 0  # How many the last call had to find.

    def regions(
        self, sensors: Sensors, walls: Walls | None, field: PlaneField | None, progress: Progress
    ) -> RegionSet:
        keys, count = sensors.keys(), len(sensors.radii)
        earlier = self._rows_of(keys)
        is_known = earlier >= 0
        columns = [
            np.empty((count, 2)),
            np.empty(count, object),
            np.full(count, -1),
            np.full(count, np.inf),
        ]
        if is_known.any():  # The rows of new sensors are filled in below.
            columns = [column.take(earlier, 0) for column in self._known[2:]]
        found = RegionSet(sensors.radii, sensors.blind, *columns)
        leeway = found.leeway
        if walls and self._walls and not np.array_equal(walls.box, self._walls.box):
            leeway -= np.hypot(*(walls.box - self._walls.box).mean(axis=0)) + rounding_of(walls)
        stale = np.flatnonzero(
            ~is_known | (leeway < 0) | self._touched(sensors, walls) | (field is not self._field)
        )
        new = find_regions(sensors.taking(stale), walls, field, progress)
        leeway[stale] = np.inf
        for mount in new.mounts:
            leeway[stale[mount.sensor]] = mount.leeway
        for i, row in enumerate(stale.tolist()):
            pieces, viewpoint = new.pieces[new.starts[i] : new.starts[i + 1]], new.viewpoints[i]
            is_same = is_known[row] and np.array_equal(pieces, found.pieces[row])
            if not (is_same and np.array_equal(viewpoint, found.viewpoints[row])):
                found.viewpoints[row], found.pieces[row] = viewpoint, pieces.copy()
                found.serials[row] = self._next_serial + i
        self._known, self._keys, self._walls, self._field = found, keys, walls, field
        self._next_serial += len(stale)
        self.swept = len(stale)
        return found

    def _rows_of(self, keys: Ints) -> Ints:
        """Return where each sensor was among the last ones, or -1. No row is given twice."""
        rows, unmatched = np.full(len(keys), -1), np.arange(len(self._keys))
        if len(keys) == len(self._keys):  # As in a drag.
            rows, unmatched = np.arange(len(keys)), rows_that_differ(keys, self._keys)
            rows[unmatched] = -1
        free: dict[bytes, list[int]] = {}
        for row in unmatched[::-1].tolist():
            free.setdefault(self._keys[row].tobytes(), []).append(row)
        for row in np.flatnonzero(rows < 0).tolist():
            if alike := free.get(keys[row].tobytes()):
                rows[row] = alike.pop()
        return rows

    def _touched(self, sensors: Sensors, walls: Walls | None) -> Bools:
        """Tell which sensors reach a segment that has come, gone or changed."""
        touched = np.zeros(len(sensors.radii), bool)
        if walls is self._walls:
            return touched
        if not (walls and self._walls and rounding_of(walls) == rounding_of(self._walls)):
            return ~touched
        centers, radii = sensors.centers, sensors.radii
        changed, reach = walls.differences(self._walls), radii[:, None]
        squares = np.stack([centers - reach, centers + reach], axis=1)
        near = np.flatnonzero(boxes_meet(squares, bounding_box(changed)))
        tree = shapely.STRtree(shapely.linestrings(changed))
        touched[near[tree.query(shapely.points(centers[near]), "dwithin", radii[near])[0]]] = True
        if not np.array_equal(walls.box, self._walls.box):
            # For a sensor that outreaches the box, the box says how near counts as on a wall.
            touched |= radii > min(np.ptp(each.box, axis=0).max() for each in (walls, self._walls))
        return touched
