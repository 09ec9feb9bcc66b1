"""The time at which two, three or four growing balls first meet.

A simplex is born with its last facet, or else when its spheres meet in a point inside it. Weights
on its balls that sum to 1 always give a lower bound on its birth, and those of that point give
the birth itself. So a badly conditioned point loses to the facets instead of misleading.

A `table` has a row for each ball: its center, what its decimals add to that, and its radius.
"""

import math

import numpy as np

from gencech._base import Floats, Ints, Point
from gencech._geometry import cross, dot, step
from gencech._runtime import helper, unsigned

# Times are floats. Balls this close to touching, for their size, count as touching.
ROUNDING = 1e-12
# The laws of growth, in the order of `GROWTHS`.
BY_SCALE, BY_OFFSET, BY_POWER = range(3)

Radii = tuple[float, float, float, float]


@helper
def born(table: Floats, law: int, unit: float, rows: Ints, row: int, facets_time: float) -> float:
    """Return the birth of a simplex, given that of its last facet."""
    size, a, b = rows.shape[1], rows[unsigned(row), 0], rows[unsigned(row), 1]
    if size == 2:
        own = _touch_time(table, law, a, b)
    elif size == 3 and law == BY_SCALE and _is_obtuse(table, a, b, rows[unsigned(row), 2]):
        return facets_time
    else:
        radii, u, v, w = from_the_smallest(table, rows, row)
        own = meeting_time(law, radii, u, v, w, size == 3)
    return later_of(law, unit * own, facets_time)


@helper
def later_of(law: int, own: float, facets_time: float) -> float:
    if law == BY_SCALE and abs(own - 1) < ROUNDING:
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
def radius_of(table: Floats, a: int) -> float:
    return table[unsigned(a), 6]


@helper
def _touch_time(table: Floats, law: int, a: int, b: int) -> float:
    axis, r, s = _between(table, a, b), radius_of(table, a), radius_of(table, b)
    distance = math.sqrt(dot(axis, axis))
    if law == BY_SCALE:
        return distance / (r + s) if distance else 0.0
    gap = distance - (r + s)
    if abs(gap) <= ROUNDING * (r + s):
        return 0.0
    if law == BY_OFFSET:
        return gap / 2
    if distance * distance <= abs((r - s) * (r + s)):  # The smaller is born inside the larger.
        return -math.inf
    return gap * (distance + r + s) * ((gap + 2 * r) / distance) * ((gap + 2 * s) / distance) / 4


@helper
def _is_obtuse(table: Floats, a: int, b: int, c: int) -> bool:
    """Tell whether, under "scale", two balls first touch well inside the third. Most do."""
    ab, bc, ca = _between(table, a, b), _between(table, b, c), _between(table, c, a)
    x, y, z = dot(bc, bc), dot(ca, ca), dot(ab, ab)
    r, s, t = radius_of(table, a), radius_of(table, b), radius_of(table, c)
    return has_obtuse_sides(r, s, t, x, y, z)


@helper
def has_obtuse_sides(r: float, s: float, t: float, x: float, y: float, z: float) -> bool:
    """Tell the same from the radii r, s, t and the opposite squared sides x, y, z."""
    return _holds(r, s, t, x, y, z) | _holds(s, t, r, y, z, x) | _holds(t, r, s, z, x, y)


@helper
def _holds(r: float, s: float, t: float, x: float, y: float, z: float) -> bool:
    """This is Stewart's theorem."""
    return (r + s) * (r * x + s * y) * (1 + 1e-9) + 1e-290 < z * (t * t + r * s)


@helper
def _blend(a: float, u: Point, b: float, v: Point, c: float, w: Point) -> Point:
    return step(step((a * u[0], a * u[1], a * u[2]), b, v), c, w)


@helper
def from_the_smallest(table: Floats, rows: Ints, row: int) -> tuple[Radii, Point, Point, Point]:
    """Return the radii of three or four balls, and the steps from the smallest to the others.

    The point where they meet is nearest to that ball, so it is most accurate from there.
    """
    i, is_flat = unsigned(row), rows.shape[1] == 3
    a, b, c, d = rows[i, 0], rows[i, 1], rows[i, 2], rows[i, unsigned(rows.shape[1] - 1)]
    if radius_of(table, b) < radius_of(table, a):
        a, b = b, a
    if radius_of(table, c) < radius_of(table, a):
        a, c = c, a
    if not is_flat and radius_of(table, d) < radius_of(table, a):
        a, d = d, a
    radii = radius_of(table, a), radius_of(table, b), radius_of(table, c), radius_of(table, d)
    u, v = _between(table, a, b), _between(table, a, c)
    return radii, u, v, cross(u, v) if is_flat else _between(table, a, d)


@helper
def meeting_time(law: int, radii: Radii, u: Point, v: Point, w: Point, is_flat: bool) -> float:
    """Return when the spheres meet inside their simplex, or else -inf."""
    r, ru, rv, rw = radii
    du, dv, dw = cross(v, w), cross(w, u), cross(u, v)
    half = 0.5 / np.float64(dot(u, du))
    half_w = 0.0 if is_flat else half

    # The point of equal power is start + τ drift, where the first ball's squared radius is
    # τ r² (scale), τ² (offset) or τ (power). Each other's exceeds it by a fixed part and a rate.
    fu, fv, fw = (ru - r) * (ru + r), (rv - r) * (rv + r), (rw - r) * (rw + r)
    gu, gv, gw, linear, square = 0.0, 0.0, 0.0, 1.0, 0.0
    if law == BY_SCALE:
        fu, fv, fw, gu, gv, gw, linear = 0.0, 0.0, 0.0, fu, fv, fw, r * r
    elif law == BY_OFFSET:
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
    if law == BY_SCALE:
        return math.sqrt(spread / squares)
    if abs(spread - squares) <= 2 * ROUNDING * squares:
        return 0.0
    if law == BY_POWER:
        return spread - squares
    mean = own * r + x * ru + y * rv + z * rw
    return (spread - squares) / (mean + math.sqrt(max(spread - squares + mean * mean, 0.0)))
