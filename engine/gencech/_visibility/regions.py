"""The region that each sensor covers: exactly, as arcs and segments, and as a polygon."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress, runs
from gencech._lazy import scipy, shapely
from gencech._runtime import kernel
from gencech._scene import PlaneField, Walls
from gencech._visibility.blind_areas import crossings, hollowed
from gencech._visibility.culling import sweep_nearest_first
from gencech._visibility.mounts import TAU, Mount, find_mounts
from gencech._visibility.screens import Surroundings, find_screens
from gencech._visibility.sensors import Sensors

# The most that polygons may change any area, as a fraction of the field.
TOLERANCE = 9e-4
_FEWEST_SIDES, _MOST_SIDES, _MOST_CORNERS = 128, 1 << 17, 2_000_000
_PAIRS_AT_ONCE = 400_000


class RegionPolygons(NamedTuple):
    """One for each sensor, anticlockwise. Its corners lie on the region's own outline."""

    corners: Floats
    starts: Ints
    area_error: float  # The most that they leave out of the regions, together.
    sagitta: float  # The furthest that a side lies from its arc.


class Fineness(NamedTuple):
    """How closely a scene's regions are followed."""

    sides: int  # Of a whole circle.
    size: float  # A length on the scale of the regions.


def fineness_for(arc_sums: Floats, radii: Floats, field_size: float) -> Fineness:
    """Follow the arcs closely enough for `TOLERANCE` of a field of this size."""
    # A side that spans the angle θ of a circle of radius r leaves out at most r²θ³ / 12.
    weight, turns = arc_sums[:, 0].sum() / 12, arc_sums[:, 1].sum() / TAU
    sides = _FEWEST_SIDES
    while weight * (TAU / sides) ** 2 > TOLERANCE * field_size:
        if sides == _MOST_SIDES or sides * turns > _MOST_CORNERS / 2:
            break
        sides *= 2
    return Fineness(sides, float(np.median(radii[radii > 0])) if radii.any() else np.inf)


class Regions:
    """Sensor i has the outline `pieces[starts[i]:starts[i + 1]]`, as `sweep` describes it."""

    def __init__(
        self, radii: Floats, viewpoints: Floats, starts: Ints, pieces: Floats, blind: Floats
    ) -> None:
        self.radii, self.viewpoints, self.starts, self.pieces = radii, viewpoints, starts, pieces
        self.blind = blind  # The radius of the disk that is missing from its middle.
        self.mounts: list[Mount] = []  # Only a sweep fills it.

    def __len__(self) -> int:
        return len(self.radii)

    def covering(self, points: Floats, slack: float = 1e-9) -> Any:
        """Return a sparse matrix that says which points (rows) lie in which regions (columns)."""
        order = np.argsort(points[:, 0], kind="stable")
        ordered, reach = points[order], self.radii * (1 + abs(slack))
        low = np.searchsorted(ordered[:, 0], self.viewpoints[:, 0] - reach)
        high = np.searchsorted(ordered[:, 0], self.viewpoints[:, 0] + reach, "right")
        ends, room = np.zeros(len(self) + 1, np.int64), min(int((high - low).sum()), 1 << 22)
        outlines = self.viewpoints, reach, self.blind * (1 - slack), self.starts, self.pieces
        while not _look_up(
            *outlines, ordered, low, high, slack, ends, held := np.empty(room, "i4")
        ):
            room *= 4
        rows = order[held[: ends[-1]]]
        return scipy.sparse.csc_array(
            (np.ones(len(rows), "i1"), rows, ends), (len(points), len(self))
        )

    @cached_property
    def close_calls(self) -> tuple[Ints, Floats]:
        """The pairs whose circles all but touch from outside, and the point between each pair."""
        if len(self) < 2:
            return np.empty((0, 2), np.int64), np.empty((0, 2))
        radii, centers = self.radii, self.viewpoints
        squares = shapely.box(*(centers.T - 1.001 * radii), *(centers.T + 1.001 * radii))
        a, b = shapely.STRtree(squares).query(squares)
        apart, reach = np.hypot(*(centers[b] - centers[a]).T), radii[a] + radii[b]
        close = (a < b) & (reach > 0) & (apart > 0.999 * reach) & (apart <= reach * (1 + 1e-9))
        a, b, share = a[close], b[close], radii[a[close]] / reach[close]
        return np.column_stack([a, b]), centers[a] + share[:, None] * (centers[b] - centers[a])

    def touching_points(self) -> Floats:
        """Return the points of the close calls that no wall or cone hides from either sensor."""
        pairs, points = self.close_calls
        if not len(pairs):
            return points
        covers, rows = self.covering(points).tocsr(), np.arange(len(pairs))
        return points[(covers[rows, pairs[:, 0]] > 0) & (covers[rows, pairs[:, 1]] > 0)]

    @cached_property
    def arc_sums(self) -> Floats:
        """For each sensor, what `fineness_for` needs to know: Σ r²θ and Σ θ of its arcs."""
        owners, pieces = self._owners(), self.pieces
        last = np.where(np.diff(owners, append=-1) == 0, np.roll(pieces[:, 0], -1), TAU)
        spans = (last - pieces[:, 0]) * (~pieces[:, 2:].any(axis=1) & (pieces[:, 1] > 0))
        sums = (np.bincount(owners, x, len(self)) for x in (pieces[:, 1] ** 2 * spans, spans))
        # The polygon round a blind area takes half as much as one in a circle of its size.
        hollows = np.minimum(self.blind, self.radii)[:, None] ** 2 * (TAU / 2, 0)
        return np.column_stack(list(sums)) + hollows

    def inner_points(self) -> Floats:
        """Return each sensor's own place or, if it is blind there, a point that it does cover."""
        points = self.viewpoints.copy()
        for sensor in np.flatnonzero(self.blind).tolist():
            pieces = self.pieces[self.starts[sensor] : self.starts[sensor + 1]]
            shares = np.array([[0.001], [0.5], [0.999]])
            ways = np.exp(1j * (pieces[:, 0] + shares * np.diff(pieces[:, 0], append=TAU)))
            far = _distances(pieces[:, 1], pieces[:, 2:] @ (1, -1j), ways, self.radii[sensor])
            offset = ways.flat[far.argmax()] * (far.max() + min(self.blind[sensor], far.max())) / 2
            points[sensor] += offset.real, offset.imag
        return points

    def polygons(self, sides: int, *, apart: bool = False) -> RegionPolygons:
        """Follow each arc as a regular polygon with so many sides would.

        Polygons that are made `apart` do not depend on one another, and may just fail to touch.
        """
        owners, pieces = (self._owners(), self.pieces) if apart else self._with_close_calls()
        # A blind area's polygon is drawn round it, so that the region's stays inside the region.
        blind = self.blind / np.cos(np.pi / sides)
        if has_blind := blind.any():
            owners, pieces = _cut(owners, pieces, *crossings(owners, pieces, blind))
        first, height, normal = pieces[:, 0], pieces[:, 1], pieces[:, 2:]
        last = np.where(np.diff(owners, append=-1) == 0, np.roll(first, -1), TAU)
        is_arc = ~normal.any(axis=1) & (height > 0)
        weight = self.arc_sums[:, 0].sum() / 12
        step = TAU / sides
        low, high = np.floor(first / step + 1e-6), np.ceil(last / step - 1e-6)
        counts = 1 + np.maximum(
            (high - low) * (is_arc | (blind[owners] > 0) & (height > 0)), 1
        ).astype(np.int64)
        piece, ends = np.arange(len(pieces)).repeat(counts), counts.cumsum()
        angles = runs(low.astype(np.int64), counts) * step
        angles[ends - counts], angles[ends - 1] = first, last
        ways, turned = np.exp(1j * angles), (normal @ (1, -1j))[piece]
        owners, radii = owners[piece], self.radii[owners[piece]]
        distances = _distances(height[piece], turned, ways, radii)
        offsets = ways * distances
        if has_blind:
            owners, offsets = _hollowed(owners, ways, distances, blind)
            radii = self.radii[owners]
        is_new = np.diff(owners, prepend=-1) != 0
        is_new[1:] |= np.abs(np.diff(offsets)) > 1e-11 * radii[1:]
        starts = np.searchsorted(owners[is_new], np.arange(len(self) + 1))
        corners = self.viewpoints.take(owners[is_new], 0) + offsets[is_new].view(float).reshape(
            -1, 2
        )
        return RegionPolygons(
            corners, starts, float(weight * step**2), height.max(initial=0) * step**2 / 8
        )

    def _owners(self) -> Ints:
        return np.arange(len(self)).repeat(np.diff(self.starts))

    def _with_close_calls(self) -> tuple[Ints, Floats]:
        """Cut the pieces where two circles barely touch, so that their polygons touch too."""
        owners = self._owners()
        pairs, points = self.close_calls
        cut, offsets = pairs.ravel(), (points[:, None] - self.viewpoints[pairs]).reshape(-1, 2)
        return _cut(owners, self.pieces, cut, np.arctan2(*offsets.T[::-1]) % TAU)


def _cut(owners: Ints, pieces: Floats, sensors: Ints, at: Floats) -> tuple[Ints, Floats]:
    """Cut some sensors' pieces at an angle each."""
    angles = np.concatenate([pieces[:, 0], at])
    order = np.lexsort((angles, np.concatenate([owners, sensors])))
    source = np.maximum.accumulate(np.where(order < len(owners), order, 0))
    return owners[source], np.column_stack([angles[order], pieces[source, 1:]])


def _distances(height: Floats, turned: Any, ways: Any, radii: Any) -> Floats:
    """Return how far pieces are in some directions. `turned` is the conjugate of each normal."""
    facing = np.where(turned != 0, (turned * ways).real, 1.0)
    return np.minimum(height / np.maximum(facing, 1e-200), radii)


def _hollowed(owners: Ints, ways: Any, distances: Floats, blind: Floats) -> tuple[Ints, Any]:
    starts = np.searchsorted(owners, np.arange(len(blind) + 1)).tolist()
    rings = [
        hollowed(ways[a:b], distances[a:b], radius) if radius else ways[a:b] * distances[a:b]
        for (a, b), radius in zip(pairwise(starts), blind.tolist(), strict=True)
    ]
    return np.arange(len(blind)).repeat(list(map(len, rings))), np.concatenate(rings)


def find_regions(
    sensors: Sensors,
    walls: Walls | None,
    field: PlaneField | None,
    progress: Progress = no_progress,
) -> Regions:
    """The field only helps to decide which side of a wall a sensor on it belongs to."""

    def surroundings(batch: Sensors) -> Surroundings:
        mounts = find_mounts(batch, walls, field) if walls else []
        centers = batch.centers.copy()
        for mount in mounts:
            centers[mount.sensor] = mount.foot
        return Surroundings(batch._replace(centers=centers), walls, mounts)

    return sweep_regions(sensors, walls, surroundings, progress)


def sweep_regions(
    sensors: Sensors,
    walls: Walls | None,
    surroundings: Callable[[Sensors], Surroundings],
    progress: Progress,
) -> Regions:
    """Sweep the sensors in batches, so that the pairs of a sensor and a wall fit in memory."""
    viewpoints, sizes, pieces = [np.empty((0, 2))], [np.zeros(1, np.int64)], [np.empty((0, 4))]
    count, batch = len(sensors.radii), max(_PAIRS_AT_ONCE // max(len(walls or ()), 1), 16)
    mounts: list[Mount] = []
    for low in range(0, count, batch):
        progress(low / count)
        around = surroundings(sensors.taking(slice(low, low + batch)))
        starts, found = sweep_nearest_first(find_screens(around), around.sensors.ranges())
        viewpoints.append(around.sensors.centers)
        sizes.append(np.diff(starts))
        pieces.append(found)
        mounts += [mount._replace(sensor=low + mount.sensor) for mount in around.mounts]
    starts = np.concatenate(sizes).cumsum()
    regions = Regions(
        sensors.radii.copy(), np.vstack(viewpoints), starts, np.vstack(pieces), sensors.blind.copy()
    )
    regions.mounts = mounts
    return regions


@kernel
def _look_up(
    viewpoints: Floats,
    reach: Floats,
    blind: Floats,
    starts: Ints,
    pieces: Floats,
    points: Floats,
    low: Ints,
    high: Ints,
    slack: float,
    ends: Ints,
    held: Ints,
) -> bool:
    """List, for each sensor, those of the points `low` to `high` that its region holds."""
    count = 0
    for sensor in range(len(reach)):
        for point in range(low[sensor], high[sensor]):
            x, y = (
                points[point, 0] - viewpoints[sensor, 0],
                points[point, 1] - viewpoints[sensor, 1],
            )
            if not blind[sensor] * blind[sensor] <= x * x + y * y <= reach[sensor] * reach[sensor]:
                continue
            first, end = starts[sensor], starts[sensor + 1]
            angle = math.atan2(y, x) % TAU if end - first > 1 else 0.0
            while end - first > 1:
                middle = (first + end) // 2
                first, end = (middle, end) if pieces[middle, 0] <= angle else (first, middle)
            nx, ny = pieces[first, 2], pieces[first, 3]
            along = nx * x + ny * y if nx != 0 or ny != 0 else math.sqrt(x * x + y * y)
            if along <= pieces[first, 1] * (1 + slack):
                if count == len(held):
                    return False
                held[count], count = point, count + 1
        ends[sensor + 1] = count
    return True
