"""Lay the regions' polygons and the field over one another.

The plane is cut into horizontal bands, and each band into trapezoids, between one corner or
crossing and the next. Going up through a band, each side that is passed adds or removes a sensor.
A trapezoid thinner than `thinnest` is passed over, so sides that coincide, as they do along every
wall, leave no slivers. A *cell* is all the trapezoids that the same sensors cover.
"""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, Progress
from gencech._lazy import scipy
from gencech._runtime import as_index, helper, kernel
from gencech._scene import Region
from gencech._visibility.regions import Polygons

# Sheared by this odd amount, no wall of a real plan is upright.
_SHEAR = 0.3819660112501051
_MOST_SIDES, _MOST_CELLS = 3_000_000, 4_000_000
_SIDES_AT_ONCE = 20_000
_CELLS, _MEMBERS, _EDGES = range(3)
# The columns of a side: its left end, its right x and slope, and then its whole numbers.
_X, _Y, _RIGHT, _SLOPE = range(4)
_OWNER, _WINDING, _RISES, _FALLS, _EDGE = range(5)


class _Tables(NamedTuple):
    used: Ints
    slots: Ints  # A hash table from signatures to cells, counting from 1.
    signatures: Ints  # The sum of a random mark for each polygon that holds the cell.
    measures: Floats  # A cell's area, and the clearance, x and y of its roomiest point.
    ends: Ints
    members: Ints
    edges: Floats  # The left and the right end.
    beside: Ints  # The cell below, the cell above, and the one polygon between them or -1.


class Overlay:
    """The arrays with a row for each cell come first, and then those with one for each edge."""

    def __init__(self, polygons: Polygons, field: Region, size: float, progress: Progress) -> None:
        """`size` is a length on the scale of the regions."""
        self._origin, count = field.box[0], len(polygons.starts) - 1
        extent = np.abs(np.vstack([polygons.corners, field.box])).max()
        self.thinnest = float(
            max(1e-7 * min(np.ptp(field.box, axis=0).max(), 10 * size), 100 * np.spacing(extent))
        )
        sizes = np.concatenate([np.diff(polygons.starts), list(map(len, field.rings))])
        corners = np.vstack([polygons.corners, field.corners]) - self._origin
        corners[:, 0] += _SHEAR * corners[:, 1]
        owners = np.minimum(np.arange(len(sizes)), count).repeat(sizes)
        tables = _fill(*_cut_into_bands(corners, sizes, owners), count + 1, self.thinnest, progress)
        cells, members, edges = tables.used.tolist()
        entries = np.ones(members, np.int8), tables.members[:members], tables.ends[: cells + 1]
        holders = scipy.sparse.csr_array(entries, (cells, count + 1))
        self.members: Any = holders[:, :count]
        self.depth: Ints = np.diff(self.members.indptr)
        self.in_field = np.diff(holders.indptr) > self.depth
        self.area, self.clearance = tables.measures[:cells, :2].T
        self.points = self._unsheared(tables.measures[:cells, 2:])
        self._edges = tables.edges[:edges].reshape(-1, 2, 2)
        self.below, self.above, owner = tables.beside[:edges].T
        self.is_one_rim = (owner >= 0) & (owner < count)

    def edges(self, rows: Ints) -> Floats:
        """Return the ends of some edges. Going from the first, the cell `above` is on the left."""
        return self._unsheared(self._edges[rows])

    @cached_property
    def steps(self) -> tuple[Ints, Ints]:
        """Pairs of neighbouring cells, where the second has the same sensors and one more."""
        a, b = self.below[self.is_one_rim], self.above[self.is_one_rim]
        rises = self.depth[a] < self.depth[b]
        return np.where(rises, a, b), np.where(rises, b, a)

    def _unsheared(self, points: Floats) -> Floats:
        return self._origin + points - points[..., ::-1] * (_SHEAR, 0)


def _cut_into_bands(
    corners: Floats, sizes: Ints, owners: Ints
) -> tuple[Floats, Ints, Ints, Floats]:
    """Return the sides within each band from the left, where each band starts, and the floors."""
    if len(corners) > _MOST_SIDES:
        raise _too_large()
    following = np.arange(len(corners)) + 1
    following[sizes.cumsum() - 1] -= sizes
    height = 1.5 * np.abs(corners[following, 1] - corners[:, 1]).mean()
    bottom = corners[:, 1].min() - _SHEAR * height
    levels = np.floor((corners[:, 1] - bottom) / height).astype(np.int64)
    count = len(levels) + np.abs(levels[following] - levels).sum()
    lines, facts, band = (
        np.empty((count, 4)),
        np.empty((count, 5), np.int32),
        np.empty(count, np.int64),
    )
    _cut(corners, following, owners, levels, bottom, height, lines, facts, band)
    order = np.argsort(lines[:, _X].copy())
    band = band[order].astype(np.min_scalar_type(band.max()))  # Small numbers sort in linear time.
    by_band = np.argsort(band, kind="stable")
    order, band = order[by_band], band[by_band].astype(np.int64)
    starts = np.flatnonzero(np.diff(band, prepend=-1, append=-1))
    floors = bottom + height * (band[starts[:-1], None] + (0, 1))
    return lines.take(order, 0), facts.take(order, 0), starts, floors


def _fill(
    lines: Floats,
    facts: Ints,
    starts: Ints,
    floors: Floats,
    polygons: int,
    thinnest: float,
    progress: Progress,
) -> _Tables:
    marks = np.random.default_rng(0).integers(-(2**63), 2**63, polygons)
    bounds = [*np.unique(starts[:-1] // _SIDES_AT_ONCE, return_index=True)[1], len(floors)]
    room = 1 << len(lines).bit_length()
    while room <= 2 * _MOST_CELLS:
        tables = _Tables(
            *(np.zeros(3, np.int64), np.zeros(2 * room, np.int32), np.empty(room, np.int64)),
            *(np.empty((room, 4)), np.zeros(room + 1, np.int32), np.empty(16 * room, np.int32)),
            *(np.empty((4 * room, 4)), np.empty((4 * room, 3), np.int32)),
        )
        facts[:, _EDGE] = -1
        scratch = (
            np.zeros((3, polygons), np.int64),
            np.empty(len(lines), np.int64),
            np.empty(len(lines)),
        )
        for low, high in pairwise(bounds):
            progress(starts[low] / len(lines))
            if not _sweep_bands(
                lines,
                facts,
                starts[low : high + 1],
                floors[low:high],
                marks,
                thinnest,
                *scratch,
                tables,
            ):
                break
        else:
            return tables
        room *= 4
    raise _too_large()


def _too_large() -> ComplexTooLarge:
    return ComplexTooLarge(
        "There are too many sensors, or they overlap too densely, to follow walls and view cones."
    )


@kernel
def _cut(
    corners: Floats,
    following: Ints,
    owners: Ints,
    levels: Ints,
    bottom: float,
    height: float,
    lines: Floats,
    facts: Ints,
    bands: Ints,
) -> None:
    """Cut each side where it passes from band to band. `levels` has the band of each corner."""
    row = 0
    for tail in range(len(corners)):
        head = following[tail]
        x0, y0, x1, y1 = corners[tail, 0], corners[tail, 1], corners[head, 0], corners[head, 1]
        way = 1 if levels[head] >= levels[tail] else -1
        x, y = x0, y0
        for band in range(levels[tail], levels[head] + way, way):
            to_x, to_y = x1, y1
            if band != levels[head]:
                to_y = bottom + height * (band + (way > 0))
                to_x = x0 + min(max((to_y - y0) / (y1 - y0), 0.0), 1.0) * (x1 - x0)
            from_floor = way > 0 and band != levels[tail]
            to_floor = way < 0 and band != levels[head]
            forward = to_x >= x
            lines[row, _X], lines[row, _Y] = (x, y) if forward else (to_x, to_y)
            lines[row, _RIGHT] = max(x, to_x)
            lines[row, _SLOPE] = (to_y - y) / (to_x - x) if to_x != x else 0.0
            facts[row, _OWNER], facts[row, _WINDING] = owners[tail], 1 if forward else -1
            facts[row, _RISES] = from_floor if forward else to_floor
            facts[row, _FALLS] = to_floor if forward else from_floor
            bands[row], row, x, y = band, row + 1, to_x, to_y


@helper
def _next_stop(
    lines: Floats, active: Ints, heights: Floats, count: int, x: float, stop: float, tiny: float
) -> float:
    """Sort the active sides upwards, and return how far up to `stop` they keep that order."""
    while True:
        for i in range(count):
            side, place = active[i], i
            y = lines[side, _Y] + ((x + stop) / 2 - lines[side, _X]) * lines[side, _SLOPE]
            while place and heights[place - 1] > y:
                active[place], heights[place] = active[place - 1], heights[place - 1]
                place -= 1
            active[place], heights[place] = side, y
        sooner = stop
        for i in range(1, count):
            apart = heights[i] - heights[i - 1]
            closing = lines[active[i - 1], _SLOPE] - lines[active[i], _SLOPE]
            if abs(closing) * (stop - x) / 2 > apart + tiny:
                crossing = (x + stop) / 2 + apart / closing
                sooner = crossing if x < crossing < sooner else sooner
        if sooner == stop:
            return stop
        stop = sooner


@helper
def _wind(floor: Ints, size: int, owner: int, change: int) -> int:
    """Change how often a polygon holds the band's floor. Return how many polygons are listed."""
    windings, listed, places = floor[0], floor[1], floor[2]
    windings[owner] += change
    if windings[owner] == change:
        listed[size], places[owner] = owner, size
        return size + 1
    if windings[owner] == 0:
        last = listed[size - 1]
        listed[places[owner]], places[last] = last, places[owner]
        return size - 1
    return size


@helper
def _cell_of(
    signature: int, facts: Ints, active: Ints, passed: int, floor: Ints, size: int, tables: _Tables
) -> int:
    """Find or make the cell above the first `passed` active sides, or return -1 if out of room."""
    used, slots = tables.used, tables.slots
    slot = signature & (len(slots) - 1)
    while slots[slot]:
        if tables.signatures[slots[slot] - 1] == signature:
            return as_index(slots[slot] - 1)
        slot = (slot + 1) & (len(slots) - 1)
    cell = used[_CELLS]
    if cell == len(tables.signatures) or used[_MEMBERS] + size + passed > len(tables.members):
        return -1
    for i in range(passed):
        size = _wind(floor, size, facts[active[i], _OWNER], facts[active[i], _WINDING])
    for i in range(size):
        tables.members[used[_MEMBERS] + i] = floor[1, i]
    used[_CELLS], used[_MEMBERS] = cell + 1, used[_MEMBERS] + size
    for i in range(passed):
        size = _wind(floor, size, facts[active[i], _OWNER], -facts[active[i], _WINDING])
    slots[slot], tables.signatures[cell], tables.ends[cell + 1] = (
        cell + 1,
        signature,
        used[_MEMBERS],
    )
    tables.measures[cell, 0] = tables.measures[cell, 1] = 0.0
    return as_index(cell)


@helper
def _add_edge(
    lines: Floats,
    facts: Ints,
    side: int,
    span: tuple[float, float],
    beside: tuple[int, int, int],
    tables: _Tables,
) -> None:
    """Record a stretch of a side between two cells, as part of its last edge if it can be."""
    edge, edges = facts[side, _EDGE], tables.edges
    goes_on = edge >= 0 and edges[edge, 2] == span[0]
    if not (
        goes_on and tables.beside[edge, 0] == beside[0] and tables.beside[edge, 1] == beside[1]
    ):
        edge = facts[side, _EDGE] = tables.used[_EDGES]
        tables.used[_EDGES] += 1
        tables.beside[edge, 0], tables.beside[edge, 1], tables.beside[edge, 2] = beside
        edges[edge, 0] = span[0]
        edges[edge, 1] = lines[side, _Y] + (span[0] - lines[side, _X]) * lines[side, _SLOPE]
    edges[edge, 2] = span[1]
    edges[edge, 3] = lines[side, _Y] + (span[1] - lines[side, _X]) * lines[side, _SLOPE]


@kernel
def _sweep_bands(
    lines: Floats,
    facts: Ints,
    starts: Ints,
    floors: Floats,
    marks: Ints,
    thinnest: float,
    floor: Ints,
    active: Ints,
    heights: Floats,
    tables: _Tables,
) -> bool:
    """Add some bands to the tables, and tell whether there was room."""
    measures = tables.measures
    for band in range(len(floors)):
        waiting, end = starts[band], starts[band + 1]
        count = size = base = 0
        x = lines[waiting, _X]
        while True:
            while waiting < end and lines[waiting, _X] <= x:
                if facts[waiting, _RISES]:
                    owner, change = facts[waiting, _OWNER], -facts[waiting, _WINDING]
                    size, base = _wind(floor, size, owner, change), base + change * marks[owner]
                active[count], count, waiting = waiting, count + 1, waiting + 1
            kept, stop = 0, lines[waiting, _X] if waiting < end else np.inf
            for i in range(count):
                side = active[i]
                if lines[side, _RIGHT] > x:
                    active[kept], kept, stop = side, kept + 1, min(stop, lines[side, _RIGHT])
                elif facts[side, _FALLS]:
                    owner, change = facts[side, _OWNER], facts[side, _WINDING]
                    size, base = _wind(floor, size, owner, change), base + change * marks[owner]
            count = kept
            if stop == np.inf:
                break
            stop = _next_stop(lines, active, heights, count, x, stop, thinnest / 100)
            if tables.used[_EDGES] + count > len(tables.edges):
                return False
            signature, low, before, last = base, floors[band, 0], -1, 0
            for i in range(count + 1):
                high = heights[i] if i < count else floors[band, 1]
                if high - low > thinnest:
                    cell = _cell_of(signature, facts, active, i, floor, size, tables)
                    if cell < 0:
                        return False
                    measures[cell, 0] += (high - low) * (stop - x)
                    clearance = min(high - low, stop - x)
                    if clearance > measures[cell, 1]:
                        measures[cell, 1] = clearance
                        measures[cell, 2], measures[cell, 3] = (x + stop) / 2, (low + high) / 2
                    if before >= 0 and before != cell:
                        owner = facts[active[last], _OWNER] if last == i - 1 else -1
                        _add_edge(
                            lines, facts, active[last], (x, stop), (before, cell, owner), tables
                        )
                    before, last = cell, i
                if i < count:
                    signature += facts[active[i], _WINDING] * marks[facts[active[i], _OWNER]]
                low = high
            x = stop
    return True
