"""Exact questions about closed balls.

Ties in power are broken as if every weight r² grew by its own tiny amount, most for the
lowest index. Growing changes no intersection of closed balls, so the complex is the same.
"""

from gencech._base import Ball, Floats
from gencech._geometry.balls import ball_at, center, slack, squared_distance
from gencech._geometry.bounded import SAFETY
from gencech._geometry.polynomials import EXCESS, GAP, NESTING, POWER, TURN, UNPERTURBED
from gencech._geometry.precision import Five, value_of
from gencech._runtime import helper

# Up to four ball indices, padded by repeating the first. A size says how many count.
Face = tuple[int, int, int, int]


@helper
def _within(question: int, a: Ball, b: Ball, reach: float) -> bool:
    """Tell whether the centers are at most `reach` apart, leaving near ties to `question`."""
    squared, doubt = squared_distance(a, center(b)), slack(a) + slack(b)
    near = squared <= (reach + doubt) * (reach + doubt)
    # One branch, which is rarely taken.
    if near & ((reach <= doubt) | (squared >= (reach - doubt) * (reach - doubt))):
        return value_of(question, 2, UNPERTURBED, SAFETY, (a, b, a, a, a)) <= 0
    return near


@helper
def touch(a: Ball, b: Ball) -> bool:
    return _within(GAP, a, b, a[3] + b[3])


@helper
def inside(a: Ball, b: Ball) -> bool:
    """Tell whether a lies wholly in b."""
    return a[3] <= b[3] and _within(NESTING, a, b, b[3] - a[3])


@helper
def _gather(balls: Floats, face: Face, other: int) -> Five:
    a, b, c = ball_at(balls, face[0]), ball_at(balls, face[1]), ball_at(balls, face[2])
    return a, b, c, ball_at(balls, face[3]), ball_at(balls, other)


@helper
def measure(question: int, balls: Floats, face: Face, size: int, other: int) -> float:
    """Return one of the `polynomials` to nine digits, however flat the face.

    Zero only if exactly so.
    """
    return value_of(question, size, UNPERTURBED, 1e9, _gather(balls, face, other))


@helper
def turn(balls: Floats, face: Face, size: int) -> float:
    """Return a positive number for an anticlockwise or right-handed face, and 0 if flat."""
    if size == 3:
        a, b, c = ball_at(balls, face[0]), ball_at(balls, face[1]), ball_at(balls, face[2])
        ux, uy, vx, vy = b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]
        doubt = slack(a) + slack(b) + slack(c)
        if abs(ux * vy - uy * vx) > 2 * doubt * (abs(ux) + abs(uy) + abs(vx) + abs(vy) + doubt):
            return ux * vy - uy * vx
    return value_of(TURN, size, UNPERTURBED, SAFETY, _gather(balls, face, face[0]))


@helper
def power_sign(balls: Floats, face: Face, size: int) -> float:
    """Return the sign of the power at the orthocenter: not positive if it is in the balls."""
    return value_of(POWER, size, UNPERTURBED, SAFETY, _gather(balls, face, face[0]))


@helper
def undercuts(balls: Floats, face: Face, size: int, other: int) -> bool:
    """Tell whether `other` has a lower power than the face's balls at their orthocenter."""
    for position in range(size):
        if ball_at(balls, face[position]) == ball_at(balls, other):
            return other < face[position]
    five = _gather(balls, face, other)
    excess = value_of(EXCESS, size, UNPERTURBED, SAFETY, five)
    previous = -1
    while excess == 0:
        lowest, chosen = other, -1
        for position in range(size):
            if previous < face[position] < lowest:
                lowest, chosen = face[position], position
        if chosen < 0:
            return True
        excess = value_of(EXCESS, size, chosen, SAFETY, five)
        previous = lowest
    return excess < 0


@helper
def undercuts_cell(balls: Floats, cell: Face, size: int, other: int) -> bool:
    """Do what `undercuts` does, but quicker, for an anticlockwise triangle or a tetrahedron."""
    if size == 3:
        a = ball_at(balls, cell[0])
        ux, uy, lift_u, u_extent, u_doubt = _lifted(ball_at(balls, cell[1]), a)
        vx, vy, lift_v, v_extent, v_doubt = _lifted(ball_at(balls, cell[2]), a)
        x, y, lift_x, extent, doubt = _lifted(ball_at(balls, other), a)
        excess = lift_x * (ux * vy - uy * vx) + lift_u * (vx * y - vy * x)
        excess += lift_v * (x * uy - y * ux)
        doubt += u_doubt + v_doubt + slack(a)
        extent += u_extent + v_extent + a[3] + doubt
        # Each of the three terms is off by less than 8 doubt × extent³.
        if (abs(excess) > 32 * doubt * extent * extent * extent) & (1e-30 < extent < 1e30):
            return excess < 0
    return undercuts(balls, cell, size, other)


@helper
def _lifted(disk: Ball, anchor: Ball) -> tuple[float, float, float, float, float]:
    """Return a disk's offset and lift, a bound on its lengths, and its slack."""
    x, y = disk[0] - anchor[0], disk[1] - anchor[1]
    lift = x * x + y * y + (anchor[3] - disk[3]) * (anchor[3] + disk[3])
    return x, y, lift, abs(x) + abs(y) + disk[3], slack(disk)


@helper
def is_basis(balls: Floats, face: Face, size: int) -> bool:
    """Tell whether the least-power point of two or more balls depends on every one of them."""
    a, b, c, d = face
    for _ in range(size):
        rest = (b, c if size > 2 else b, d if size > 3 else b, b)
        if undercuts(balls, rest, size - 1, a):
            return False
        a, b, c, d = b, c if size > 2 else a, d if size > 3 else a, a
    return True
