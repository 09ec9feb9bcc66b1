"""Balls and the points where they cross, in fractions, with exact predicates on both.

A crossing is irrational, but it needs only one square root. So whether a ball holds it is the sign
of a + b√c with rational a, b and c, which squaring decides.
"""

import math
import operator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gencech._base import Floats
from gencech._geometry.polynomials import cross

Coordinates = tuple[Fraction, ...]


class ExactBall(NamedTuple):
    """A ball, or a disk in some plane. Its weight is its squared radius."""

    center: Coordinates
    weight: Fraction


class ExactPoint(NamedTuple):
    """The point `foot + direction * √square`."""

    foot: Coordinates
    direction: Coordinates = (Fraction(0),) * 3
    square: Fraction = Fraction(0)

    def rounded(self) -> Floats:
        offsets = [math.sqrt(x * x * self.square) * (1 if x > 0 else -1) for x in self.direction]
        return np.array(self.foot, float) + offsets[: len(self.foot)]


def exact_balls(centers: Floats, radii: Floats) -> list[ExactBall]:
    """Read each number as the shortest decimal that prints it."""
    rows = [[Fraction(repr(x)) for x in row] for row in np.column_stack([centers, radii]).tolist()]
    return [ExactBall(tuple(center), radius * radius) for *center, radius in rows]


def balls_touch(a: ExactBall, b: ExactBall) -> bool:
    between = difference(a.center, b.center)
    return _is_at_most_zero(_dot(between, between) - a.weight - b.weight, -2, a.weight * b.weight)


def lies_inside(a: ExactBall, b: ExactBall) -> bool:
    between = difference(a.center, b.center)
    excess = _dot(between, between) - a.weight - b.weight
    return a.weight <= b.weight and _is_at_most_zero(excess, 2, a.weight * b.weight)


def holds(ball: ExactBall, point: ExactPoint) -> bool:
    offset, direction = difference(point.foot, ball.center), point.direction
    power = _dot(offset, offset) + point.square * _dot(direction, direction) - ball.weight
    return _is_at_most_zero(power, 2 * _dot(offset, direction), point.square)


def crease_of(a: ExactBall, b: ExactBall) -> ExactBall | None:
    """Return the disk whose rim is where two spheres meet. Of two circles, it is their chord."""
    between = difference(b.center, a.center)
    if not (distance := _dot(between, between)):
        return None
    share = (distance + a.weight - b.weight) / (2 * distance)
    weight = a.weight - share * share * distance
    return ExactBall(_moved(a.center, share, between), weight) if weight >= 0 else None


def slice_of(ball: ExactBall, point: Coordinates, normal: Coordinates) -> ExactBall:
    """Cut a ball with the plane through a point. The weight is negative if the plane misses."""
    height = _dot(difference(ball.center, point), normal)
    share = height / _dot(normal, normal)
    return ExactBall(_moved(ball.center, -share, normal), ball.weight - share * height)


def circle_crossings(a: ExactBall, b: ExactBall, normal: Coordinates = ()) -> list[ExactPoint]:
    """Return where two circles cross: left, then right, of the way from a to b.

    Circles in space need the normal of their common plane.
    """
    if (chord := crease_of(a, b)) is None:
        return []
    between = difference(b.center, a.center)
    left = cross(normal, between) if normal else (-between[1], between[0])
    square = chord.weight / _dot(left, left)
    sides = [left, tuple(-x for x in left)] if square else [left]
    return [ExactPoint(chord.center, side, square) for side in sides]


def difference(u: Coordinates, v: Coordinates) -> Coordinates:
    return tuple(map(operator.sub, u, v))


def _moved(point: Coordinates, length: Fraction, direction: Coordinates) -> Coordinates:
    return tuple(x + length * step for x, step in zip(point, direction, strict=True))


def _dot(u: Coordinates, v: Coordinates) -> Fraction:
    return sum(map(operator.mul, u, v), Fraction(0))


def _is_at_most_zero(a: Fraction, b: Fraction | int, c: Fraction) -> bool:
    """Decide whether a + b√c ≤ 0."""
    if b <= 0:
        return a <= 0 or a * a <= b * b * c
    return a <= 0 and a * a >= b * b * c
