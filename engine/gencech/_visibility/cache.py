"""Keep the sensors' regions from one scene to the next."""

import numpy as np

from gencech._base import Bools, Floats, Progress
from gencech._lazy import shapely
from gencech._scene import PlaneField, Walls
from gencech._visibility.regions import Regions, find_regions
from gencech._visibility.sensors import Sensors


class RegionCache:
    """It sweeps only the regions that an edit touches."""

    def __init__(self) -> None:
        self._known: dict[bytes, tuple[Floats, Floats]] = {}  # A viewpoint and its pieces.
        self._walls: Walls | None = None
        self._field: PlaneField | None = None
        self.swept = 0  # How many the last call had to find.

    def regions(
        self, sensors: Sensors, walls: Walls | None, field: PlaneField | None, progress: Progress
    ) -> Regions:
        keys = sensors.keys()
        stale = self._touched(sensors, walls) | (field is not self._field)
        known = {
            key: self._known[key]
            for key, is_stale in zip(keys, stale.tolist(), strict=True)
            if not is_stale and key in self._known
        }
        rows = np.array([row for row, key in enumerate(keys) if key not in known], np.int64)
        new = find_regions(sensors.taking(rows), walls, field, progress)
        for i, row in enumerate(rows.tolist()):
            own_pieces = new.pieces[new.starts[i] : new.starts[i + 1]]
            known[keys[row]] = new.viewpoints[i], own_pieces.copy()
        self._known, self._walls, self._field, self.swept = known, walls, field, len(rows)
        viewpoints = np.array([known[key][0] for key in keys]).reshape(-1, 2)
        pieces = [known[key][1] for key in keys]
        starts = np.cumsum([0, *map(len, pieces)])
        return Regions(sensors.radii, viewpoints, starts, np.vstack([new.pieces[:0], *pieces]))

    def _touched(self, sensors: Sensors, walls: Walls | None) -> Bools:
        """Tell which sensors reach a segment that has come, gone or changed."""
        touched = np.zeros(len(sensors.radii), bool)
        if walls is self._walls:
            return touched
        if not (walls and self._walls and np.array_equal(walls.box, self._walls.box)):
            return ~touched
        now, before = (
            np.column_stack([each.segments.reshape(-1, 4), each.transmission])
            for each in (walls, self._walls)
        )
        rows, row_of = np.unique(np.vstack([now, before]), axis=0, return_inverse=True)
        surplus = np.bincount(row_of.ravel(), np.repeat([1, -1], [len(now), len(before)]))
        tree = shapely.STRtree(shapely.linestrings(rows[surplus != 0, :4].reshape(-1, 2, 2)))
        touched[tree.query(shapely.points(sensors.centers), "dwithin", sensors.radii)[0]] = True
        return touched
