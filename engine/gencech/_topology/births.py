"""The time at which each simplex is born, as the balls grow.

A simplex is born with its last facet, or else when its spheres meet in a point inside it. Weights
on its balls that sum to 1 always give a lower bound on its birth, and those of that point give
the birth itself. So a badly conditioned point loses to the facets instead of misleading.
"""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from gencech._base import GROWTHS, POWER, SCALE, Floats, Ints, Point, Progress, no_progress
from gencech._geometry import DecimalPoints, cross, dot, step
from gencech._runtime import blocks, helper, in_threads, kernel, unsigned
from gencech._topology.facets import facets_of
from gencech._topology.trie import BATCH, Trie, add_batch, new_facets, next_parent

# Times are floats. Balls this close to touching, for their size, count as touching.
ROUNDING = 1e-12
_SCALE, _OFFSET, _POWER = range(3)
_NO_FACETS = np.empty((0, 0), np.int32), np.empty(0)


def born_at(radii: Floats, growth: str) -> Floats:
    """Return the time at which each radius is 0."""
    return {SCALE: np.zeros(len(radii)), POWER: -radii * radii}.get(growth, -radii)


class Growth:
    """Growing balls, in units of their own so that no product overflows.

    No birth is before `start`. Before time 0, a ball is born when its radius is 0.
    """

    def __init__(self, balls: Floats, growth: str = SCALE, start: float = 0.0) -> None:
        self.of_balls = np.maximum(born_at(balls[:, 3], growth), start) + 0.0
        self._start = float(self.of_balls.min()) if len(balls) else 0.0
        self.own_time, self._law = GROWTHS[growth].own_time, list(GROWTHS).index(growth)
        places, radii = DecimalPoints(balls[:, :3]), balls[:, 3]
        extent = max(np.ptp(balls[:, axis]) for axis in range(3)) if len(balls) else 0.0
        largest = radii.max(initial=0)
        sizes = (extent, largest) if growth == SCALE else [max(extent, largest)] * 2
        unit, radius_unit = np.ldexp(1.0, np.frexp(sizes)[1]).tolist()
        self._time_unit = {SCALE: unit / radius_unit, POWER: unit * unit}.get(growth, unit)
        # Rows of the center, what its decimals add to it, and the radius.
        self._table = np.column_stack(
            [places.points / unit, places.tails / unit, radii / radius_unit]
        )

    def middle(self) -> int:
        """Return a central ball."""
        sample = self._table[:: (stride := 1 + len(self._table) // 1000), :6]
        return stride * int(np.abs(sample - np.median(sample, axis=0)).sum(axis=1).argmin())

    def about_the_middle(self, ball: int | None = None) -> Floats:
        """Return the balls as seen from a central one, which far from the origin is more exact.

        Under "offset" they have the radii of the start, which may be negative.
        """
        table = self._table
        middle = table[self.middle() if ball is None else ball, :6]
        centers = (table[:, :3] - middle[:3]) + (table[:, 3:6] - middle[3:])
        grown = self._start / self._time_unit if self._law == _OFFSET else 0.0
        return np.column_stack([centers, table[:, 6] + min(grown, 0.0)])

    def of_edges(self, edges: Ints) -> Floats:
        edges = np.ascontiguousarray(edges, np.int32)
        times = self.given_facets(edges, *_NO_FACETS)
        if self._start < 0:
            times = np.maximum(times, self.of_balls.take(edges, mode="clip").max(axis=1))
        return times

    def given_facets(
        self, rows: Ints, facets: Ints, below: Floats, *, as_facets: bool = False
    ) -> Floats:
        """Return the births of simplices. One with a number past the balls is never born."""
        times, law = np.empty(len(rows)), -1 if as_facets else self._law
        in_threads(
            lambda block: _find_births(
                self._table, law, self._time_unit, self._start, rows, facets, below, times, *block
            ),
            blocks(len(rows), 20_000, 500_000),
        )
        return times

    def with_faces(
        self, rows: Ints, progress: Progress = no_progress
    ) -> list[tuple[Ints, Ints, Floats]]:
        """Return the edges of some simplices, and so on up to them: rows, facets and births."""
        rows = np.ascontiguousarray(rows, np.int32)
        if rows.shape[1] == 2:
            return [(rows, rows, self.of_edges(rows))]
        progress(0.0)
        below, facets = facets_of(rows, rows.max(initial=0) + 1)
        levels = self.with_faces(below, progress)
        progress(1.0)
        return [*levels, (rows, facets, self.given_facets(rows, facets, levels[-1][2]))]

    def of_listing(self, levels: list[Ints], deciding: int) -> list[Floats]:
        """Return the births of a complex that the balls' own radii give, from its vertices up.

        A simplex is born with one of its faces of `deciding` balls: d + 1 for Čech, by Helly's
        theorem, and 2 for Rips. So one of any `deciding` + 1 facets is the last.
        """
        if not self.own_time:
            return [np.zeros(len(rows)) for rows in levels]
        starts = np.cumsum([len(self._table), *map(len, levels[1:])]).tolist()
        trie, times = Trie.with_room_for(starts[-1]), np.empty(starts[-1])
        times[: starts[0]] = 0.0
        for rows, start in zip(levels[1:], starts, strict=False):
            level = np.ascontiguousarray(rows, np.int32), deciding, start, trie, times
            in_threads(partial(self._add_block, *level), blocks(len(rows), 15_000, 500_000))
        vertices = [np.zeros(len(rows)) for rows in levels[:1]]
        return vertices + [times[start:end] for start, end in pairwise(starts)]

    def _add_block(
        self,
        rows: Ints,
        deciding: int,
        start: int,
        trie: Trie,
        times: Floats,
        block: tuple[int, int],
    ) -> None:
        facets = new_facets(min(rows.shape[1], deciding + 1))
        _add_rows(self._table, self._time_unit, deciding, rows, start, trie, times, facets, *block)


@kernel
def _add_rows(
    table: Floats,
    unit: float,
    deciding: int,
    rows: Ints,
    start: int,
    trie: Trie,
    times: Floats,
    facets: Ints,
    first: int,
    end: int,
) -> None:
    """Put some rows into the trie from the node `start` on, with their births under "scale"."""
    end, doubtful = next_parent(rows, end), facets[0]
    for low in range(next_parent(rows, first), end, BATCH):
        high = min(low + BATCH, end)
        add_batch(trie, rows, low, high, start, facets)
        for i in range(high - low):
            time = times[unsigned(facets[0, i])]
            for facet in range(1, len(facets)):
                time = max(time, times[unsigned(facets[facet, i])])
            times[unsigned(start + low + i)] = time
        if rows.shape[1] > deciding:
            continue
        count = 0
        for row in range(low, high):  # Free of branches, since which they are cannot be predicted.
            doubtful[unsigned(count)] = row
            count += not _is_obtuse(table, _SCALE, rows, row)
        for row in doubtful[:count]:
            node = unsigned(start + row)
            times[node] = min(_born(table, _SCALE, unit, rows, row, times[node]), 1.0)


@kernel
def _find_births(
    table: Floats,
    law: int,
    unit: float,
    start: float,
    rows: Ints,
    facets: Ints,
    below: Floats,
    times: Floats,
    first: int,
    end: int,
) -> None:
    size = rows.shape[1]
    for row in range(first, end):
        time = start
        for i in range(facets.shape[1]):
            time = max(time, below[unsigned(facets[row, i])])
        if rows[row, size - 1] >= len(table):
            time = math.inf
        elif law >= 0 and time < math.inf and not _is_obtuse(table, law, rows, row):
            time = _born(table, law, unit, rows, row, time)
        times[row] = time


@helper
def _born(table: Floats, law: int, unit: float, rows: Ints, row: int, facets_time: float) -> float:
    """Return the birth of a simplex, given that of its last facet."""
    size, a, b = rows.shape[1], rows[unsigned(row), 0], rows[unsigned(row), 1]
    if size == 2:
        own = unit * _touch_time(table, law, a, b)
    else:
        own = unit * _meeting_time(table, law, a, b, rows[row, 2], rows[row, size - 1])
    if law == _SCALE and abs(own - 1) < ROUNDING:
        own = 1.0
    return own if own > facets_time else facets_time


@helper
def _between(table: Floats, a: int, b: int) -> Point:
    i, j = unsigned(a), unsigned(b)
    return (
        (table[j, 0] - table[i, 0]) + (table[j, 3] - table[i, 3]),
        (table[j, 1] - table[i, 1]) + (table[j, 4] - table[i, 4]),
        (table[j, 2] - table[i, 2]) + (table[j, 5] - table[i, 5]),
    )


@helper
def _radius(table: Floats, a: int) -> float:
    return table[unsigned(a), 6]


@helper
def _touch_time(table: Floats, law: int, a: int, b: int) -> float:
    axis, r, s = _between(table, a, b), _radius(table, a), _radius(table, b)
    distance = math.sqrt(dot(axis, axis))
    if law == _SCALE:
        return distance / (r + s) if distance else 0.0
    gap = distance - (r + s)
    if abs(gap) <= ROUNDING * (r + s):
        return 0.0
    if law == _OFFSET:
        return gap / 2
    if distance * distance <= abs((r - s) * (r + s)):  # The smaller is born inside the larger.
        return -math.inf
    return gap * (distance + r + s) * ((gap + 2 * r) / distance) * ((gap + 2 * s) / distance) / 4


@helper
def _is_obtuse(table: Floats, law: int, rows: Ints, row: int) -> bool:
    """Tell whether two balls of a triangle surely first touch inside the third, as most do."""
    if law != _SCALE or rows.shape[1] != 3:
        return False
    a, b, c = rows[unsigned(row), 0], rows[unsigned(row), 1], rows[unsigned(row), 2]
    ab, bc, ca = _between(table, a, b), _between(table, b, c), _between(table, c, a)
    x, y, z = dot(bc, bc), dot(ca, ca), dot(ab, ab)
    r, s, t = _radius(table, a), _radius(table, b), _radius(table, c)
    return _holds(r, s, t, x, y, z) | _holds(s, t, r, y, z, x) | _holds(t, r, s, z, x, y)


@helper
def _holds(r: float, s: float, t: float, x: float, y: float, z: float) -> bool:
    """This is Stewart's theorem, for the radii r, s, t and the opposite squared sides x, y, z."""
    return (r + s) * (r * x + s * y) * (1 + 1e-9) + 1e-290 < z * (t * t + r * s)


@helper
def _blend(a: float, u: Point, b: float, v: Point, c: float, w: Point) -> Point:
    return step(step((a * u[0], a * u[1], a * u[2]), b, v), c, w)


@helper
def _meeting_time(table: Floats, law: int, a: int, b: int, c: int, d: int) -> float:
    """Return when the spheres meet inside their simplex, or else -inf. For a triangle, d is c."""
    is_flat = c == d
    # The point is nearest to the smallest ball, so it is most accurate from there.
    if _radius(table, b) < _radius(table, a):
        a, b = b, a
    if _radius(table, c) < _radius(table, a):
        a, c = c, a
    if not is_flat and _radius(table, d) < _radius(table, a):
        a, d = d, a
    r, ru, rv, rw = _radius(table, a), _radius(table, b), _radius(table, c), _radius(table, d)
    u, v = _between(table, a, b), _between(table, a, c)
    w = cross(u, v) if is_flat else _between(table, a, d)
    du, dv, dw = cross(v, w), cross(w, u), cross(u, v)
    half = 0.5 / np.float64(dot(u, du))
    half_w = 0.0 if is_flat else half

    # The point of equal power is start + τ drift, where the first ball's squared radius is
    # τ r² (scale), τ² (offset) or τ (power). Each other's exceeds it by a fixed part and a rate.
    fu, fv, fw = (ru - r) * (ru + r), (rv - r) * (rv + r), (rw - r) * (rw + r)
    gu, gv, gw, linear, square = 0.0, 0.0, 0.0, 1.0, 0.0
    if law == _SCALE:
        fu, fv, fw, gu, gv, gw, linear = 0.0, 0.0, 0.0, fu, fv, fw, r * r
    elif law == _OFFSET:
        fu, fv, fw = (ru - r) * (ru - r), (rv - r) * (rv - r), (rw - r) * (rw - r)
        gu, gv, gw, linear, square = 2 * (ru - r), 2 * (rv - r), 2 * (rw - r), 0.0, 1.0
    uu, vv, ww = dot(u, u), dot(v, v), dot(w, w)
    start = _blend((uu - fu) * half, du, (vv - fv) * half, dv, (ww - fw) * half_w, dw)
    drift = _blend(-gu * half, du, -gv * half, dv, -gw * half_w, dw)
    reach, along, aside = dot(start, start), dot(start, drift), cross(start, drift)
    discriminant = linear * (linear - 4 * along) + 4 * (square * reach - dot(aside, aside))
    if not discriminant >= 0:
        return -math.inf
    point = step(start, 2 * reach / (linear - 2 * along + math.sqrt(discriminant)), drift)
    x, y, z = 2 * half * dot(point, du), 2 * half * dot(point, dv), 2 * half_w * dot(point, dw)
    own = 1 - x - y - z
    if not (x > 0 and y > 0 and z >= 0 and own > 0):
        return -math.inf

    uv, uw, vw = step(u, -1.0, v), step(u, -1.0, w), step(v, -1.0, w)
    spread = own * (x * uu + y * vv + z * ww) + x * y * dot(uv, uv)
    spread += z * (x * dot(uw, uw) + y * dot(vw, vw))
    squares = own * r * r + x * ru * ru + y * rv * rv + z * rw * rw
    if law == _SCALE:
        return math.sqrt(spread / squares)
    if abs(spread - squares) <= 2 * ROUNDING * squares:
        return 0.0
    if law == _POWER:
        return spread - squares
    mean = own * r + x * ru + y * rv + z * rw
    return (spread - squares) / (mean + math.sqrt(max(spread - squares + mean * mean, 0.0)))
