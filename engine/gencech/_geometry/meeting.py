"""Whether three or four balls share a point, given that every facet's balls do.

They do unless their orthocenter is both outside the balls and strictly inside the simplex of
their centers. Plain floats almost always tell. The balls touch, so no length exceeds L, the sum
of their radii, and a term of degree k is off by a small multiple of L^(k-1) times their slack.
"""

import numpy as np

from gencech._base import Ball, Floats
from gencech._geometry.balls import ball_at, center, slack, step
from gencech._geometry.bounded import SAFETY
from gencech._geometry.polynomials import EXCESS, POWER, UNPERTURBED, cross, dot
from gencech._geometry.precision import value_of
from gencech._geometry.predicates import touch
from gencech._runtime import helper, unsigned

# Term by term, the multiples come to at most 91 for the weights and 220 for the power.
_WEIGHT_ERROR, _POWER_ERROR = 128.0, 512.0
# Outside this range, eighth powers overflow or underflow.
_SHORTEST, _LONGEST = 1e-30, 1e30
# Of a squared distance, a weight and a power.
Errors = tuple[float, float, float]


@helper
def three_meet(a: Ball, b: Ball, c: Ball) -> bool:
    u, v = step(center(b), -1.0, center(a)), step(center(c), -1.0, center(a))
    least, power = _triangle(dot(u, u), dot(v, v), dot(u, v), a[3], b[3], c[3])
    doubt = slack(a) + slack(b) + slack(c)
    length = a[3] + b[3] + c[3] + doubt
    return _decide(least, power, length, doubt * length, 3, (a, b, c, a))


@helper
def _triangle(uu: float, vv: float, uv: float, a: float, b: float, c: float) -> tuple[float, float]:
    """Return `_decide`'s first two values from the sides at the first center, and the radii."""
    weight = a * a
    lift_u, lift_v = uu - b * b + weight, vv - c * c + weight
    gram = uu * vv - uv * uv
    beta, gamma = lift_u * vv - lift_v * uv, lift_v * uu - lift_u * uv
    least = min(2.0 * gram - beta - gamma, min(beta, gamma))
    return least, beta * lift_u + gamma * lift_v - 4.0 * gram * weight


@helper
def shared_errors(members: Floats, size: int) -> Errors:
    """Return bounds that serve every pair, and every touching three, among some balls."""
    radius = doubt = 0.0
    for position in range(size):
        ball = ball_at(members, position)
        radius, doubt = max(radius, ball[3]), max(doubt, 3.0 * slack(ball))
    length = 3.0 * radius + doubt
    if not _SHORTEST < length < _LONGEST:
        return np.inf, np.inf, np.inf
    # The law of cosines less than doubles the error of a product of sides.
    error, square = 4.0 * doubt * length, length * length
    return error, _WEIGHT_ERROR * error * square, _POWER_ERROR * error * square * square


@helper
def touch_at(members: Floats, i: int, j: int, square: float, errors: Errors) -> bool:
    """Do what `touch` does, given the squared distance."""
    reach = members[unsigned(i), 3] + members[unsigned(j), 3]
    if abs(square - reach * reach) > errors[0]:
        return bool(square < reach * reach)
    return touch(ball_at(members, i), ball_at(members, j))


@helper
def three_meet_at(members: Floats, i: int, j: int, k: int, squares: Floats, errors: Errors) -> bool:
    """Do what `three_meet` does, given a table of squared distances above its diagonal."""
    a, b, c = unsigned(i), unsigned(j), unsigned(k)
    uu, vv = squares[a, b], squares[a, c]
    uv = 0.5 * (uu + vv - squares[b, c])
    least, power = _triangle(uu, vv, uv, members[a, 3], members[b, 3], members[c, 3])
    if (abs(least) > errors[1]) & (abs(power) > errors[2]):
        return min(least, power) < 0
    return three_meet(ball_at(members, i), ball_at(members, j), ball_at(members, k))


@helper
def four_meet(a: Ball, b: Ball, c: Ball, d: Ball) -> bool:
    u, v = step(center(b), -1.0, center(a)), step(center(c), -1.0, center(a))
    w, weight = step(center(d), -1.0, center(a)), a[3] * a[3]
    vw, wu, uv = cross(v, w), cross(w, u), cross(u, v)
    offset = step((0.0, 0.0, 0.0), dot(u, u) - b[3] * b[3] + weight, vw)
    offset = step(offset, dot(v, v) - c[3] * c[3] + weight, wu)
    offset = step(offset, dot(w, w) - d[3] * d[3] + weight, uv)
    gram = dot(u, vw) * dot(u, vw)
    beta, gamma, delta = dot(offset, vw), dot(offset, wu), dot(offset, uv)
    least = min(min(2.0 * gram - beta - gamma - delta, beta), min(gamma, delta))
    power = dot(offset, offset) - 4.0 * gram * weight
    doubt = slack(a) + slack(b) + slack(c) + slack(d)
    length = a[3] + b[3] + c[3] + d[3] + doubt
    return _decide(least, power, length, doubt * length * length * length, 4, (a, b, c, d))


@helper
def _decide(
    least: float,
    power: float,
    length: float,
    error: float,
    size: int,
    balls: tuple[Ball, Ball, Ball, Ball],
) -> bool:
    """Tell whether balls meet. `least` has the sign of the orthocenter's least weight."""
    weight_error = _WEIGHT_ERROR * error * length * length
    power_error = _POWER_ERROR / _WEIGHT_ERROR * weight_error * length * length
    meets = (least < -weight_error) | (power < -power_error)
    hollow = (least > weight_error) & (power > power_error)
    if (meets | hollow) & (length > _SHORTEST) & (length < _LONGEST):
        return meets
    return _meet_exactly(size, balls)


@helper
def _meet_exactly(size: int, balls: tuple[Ball, Ball, Ball, Ball]) -> bool:
    a, b, c, d = balls
    if value_of(POWER, size, UNPERTURBED, SAFETY, (a, b, c, d, a)) <= 0:
        return True
    for _ in range(size):
        # A ball's weight has the sign of its excess at the orthocenter of the others.
        rest = (b, c, d if size == 4 else b, b, a)
        if value_of(EXCESS, size - 1, UNPERTURBED, SAFETY, rest) <= 0:
            return True
        a, b, c, d = b, c, d if size == 4 else a, a
    return False


@helper
def least_hollow(members: Floats, size: int, fixed: int, dimension: int) -> int:
    """Return the size of the smallest subset of some touching balls that shares no point, or 0.

    Any such subset is known to hold the last `fixed` of them, which is 1 or 2.
    """
    last, first = ball_at(members, size - 1), (size - 2) * (fixed - 1)
    for j in range(first, size - 1):
        for i in range(j):
            if not three_meet(ball_at(members, i), ball_at(members, j), last):
                return 3
    for k in range(first, (size - 1) * (dimension - 2)):
        for j in range(k):
            for i in range(j):
                a, b, c = ball_at(members, i), ball_at(members, j), ball_at(members, k)
                if not four_meet(a, b, c, last):
                    return 4
    return 0
