"""The polynomials whose signs decide everything, written once for every number type.

Balls are given as offsets (dx, dy, dz, dr) from an anchor ball. A *face* is the anchor
with the first `size - 1` of u, v and w. Its *orthocenter* is the point in the span of its
centers at which all its balls have the same power |p - c|² - r².
"""

from typing import Any

from gencech._runtime import helper

Number = Any
Vector = tuple[Any, ...]

GAP = 0  # Positive when the anchor and u are apart.
NESTING = 1  # Positive when neither of the anchor and u holds the other.
TURN = 2  # The determinant of the face's centers: three in the plane, or four in space.
POWER = 3  # The power at the face's orthocenter, times 4 GRAM.
EXCESS = 4  # How far the power of x at the orthocenter exceeds the face's, times GRAM.
GRAM = 5  # The Gram determinant of the face's centers.

# In place of the position of the face's ball by whose weight r² EXCESS is differentiated.
UNPERTURBED = -1


@helper
def dot(u: Vector, v: Vector) -> Number:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@helper
def cross(u: Vector, v: Vector) -> Vector:
    return (u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0])


@helper
def _blend(a: Number, u: Vector, b: Number, v: Vector) -> Vector:
    """Return a u - b v."""
    return (a * u[0] - b * v[0], a * u[1] - b * v[1], a * u[2] - b * v[2])


@helper
def lift(radius: Number, u: Vector) -> Number:
    """Return how far the power of u exceeds the anchor's at the anchor's center."""
    return dot(u, u) - u[3] * (u[3] + radius + radius)


@helper
def orthocenter(size: int, u: Vector, v: Vector, w: Vector, lifts: Vector) -> tuple[Vector, Number]:
    """Return twice the orthocenter's offset, as a vector over the Gram determinant."""
    if size == 2:
        return (lifts[0] * u[0], lifts[0] * u[1], lifts[0] * u[2]), dot(u, u)
    normal = cross(u, v)
    blend = _blend(lifts[0], v, lifts[1], u)
    if size == 3:
        return cross(blend, normal), dot(normal, normal)
    volume = dot(normal, w)
    return _blend(volume, cross(blend, w), volume * lifts[2], cross(v, u)), volume * volume


@helper
def degree(question: int, size: int) -> int:
    """Return the degree of `evaluate` in the coordinates and radii. Differentiating lowers it."""
    if question == TURN:
        return size - 1
    return 2 if question < TURN else 2 * size - 2 if question == GRAM else 2 * size


@helper
def evaluate(
    question: int, size: int, perturbed: int, one: Number, radius: Number, offsets: Vector
) -> Number:
    """Return the polynomial that `question` names. `offsets` holds u, v, w and x."""
    u, v, w, x = offsets
    if question == TURN:
        return u[0] * v[1] - u[1] * v[0] if size == 3 else dot(cross(u, v), w)
    if question < POWER:
        reach = u[3] + radius + radius if question == GAP else u[3]
        return dot(u, u) - reach * reach

    zero = one - one
    if perturbed == UNPERTURBED:
        lifts = (
            lift(radius, u) if size > 1 else zero,
            lift(radius, v) if size > 2 else zero,
            lift(radius, w) if size > 3 else zero,
            lift(radius, x) if question == EXCESS else zero,
        )
    elif perturbed == 0:
        lifts = (one, one, one, one)
    else:
        down = zero - one
        lifts = (
            down if perturbed == 1 else zero,
            down if perturbed == 2 else zero,
            down if perturbed == 3 else zero,
            zero,
        )

    if question > POWER:
        if size == 1:
            return lifts[3] if question == EXCESS else one
        numerator, gram = orthocenter(size, u, v, w, lifts)
        return gram * lifts[3] - dot(numerator, x) if question == EXCESS else gram

    weight = (radius + radius) * (radius + radius)
    if size == 2:
        return lifts[0] * lifts[0] - dot(u, u) * weight
    normal = cross(u, v)
    blend = _blend(lifts[0], v, lifts[1], u)
    if size == 3:
        return dot(blend, blend) - dot(normal, normal) * weight
    volume = dot(normal, w)
    offset = _blend(one, cross(blend, w), lifts[2], cross(v, u))
    return dot(offset, offset) - volume * volume * weight
