"""Balls as kernels see them: rows (x, y, z, r), with z = 0 in the plane."""

import math

import numpy as np

from gencech._base import Ball, Floats, Point
from gencech._geometry.polynomials import dot
from gencech._runtime import helper, unsigned


def pack(centers: Floats, radii: Floats) -> Floats:
    balls = np.zeros((len(radii), 4))
    balls[:, : centers.shape[1]] = centers
    balls[:, 3] = radii
    return balls


@helper
def ball_at(balls: Floats, i: int) -> Ball:
    row = unsigned(i)
    return balls[row, 0], balls[row, 1], balls[row, 2], balls[row, 3]


@helper
def put_ball(balls: Floats, i: int, ball: Ball) -> None:
    row = unsigned(i)
    balls[row, 0], balls[row, 1], balls[row, 2], balls[row, 3] = ball


@helper
def center(ball: Ball) -> Point:
    return ball[0], ball[1], ball[2]


@helper
def step(point: Point, length: float, direction: Point) -> Point:
    x, y, z = direction
    return point[0] + length * x, point[1] + length * y, point[2] + length * z


@helper
def unit(vector: Point) -> Point:
    return step((0.0, 0.0, 0.0), 1 / math.sqrt(dot(vector, vector)), vector)


@helper
def slack(ball: Ball) -> float:
    """Return a length that covers rounding at this ball's scale, and its distance from its
    decimals.
    """
    return 2.0**-50 * (abs(ball[0]) + abs(ball[1]) + abs(ball[2]) + ball[3]) + 1e-150


@helper
def squared_distance(ball: Ball, point: Point) -> float:
    dx, dy, dz = point[0] - ball[0], point[1] - ball[1], point[2] - ball[2]
    return dx * dx + dy * dy + dz * dz


@helper
def nearly_holds(ball: Ball, point: Point) -> bool:
    """Tell whether the point is in the ball up to rounding: truly within twice its slack."""
    reach = ball[3] + slack(ball)
    return squared_distance(ball, point) <= reach * reach


@helper
def surely_holds(ball: Ball, point: Point, margin: float) -> bool:
    """Tell whether everything within `margin` of the point is certainly inside the ball."""
    reach = ball[3] - slack(ball) - margin
    return (reach > 0) & (squared_distance(ball, point) < reach * reach)


@helper
def drift(ball: Ball) -> float:
    """Return how far from a true common point a point can be that some balls `nearly_holds`.

    Take the largest over the balls. If they meet and a point has power at most η in each,
    it lies within √η of their intersection (docs/algorithm.md).
    """
    return 2.0 * math.sqrt(slack(ball) * (ball[3] + slack(ball)))


@helper
def owns(balls: Floats, i: int, j: int) -> bool:
    """Tell whether i comes before j by size. Work goes to the smallest ball, as it is local."""
    return bool(balls[i, 3] < balls[j, 3] or (balls[i, 3] == balls[j, 3] and i < j))


@helper
def chord(distance: float, radius: float, other_radius: float) -> tuple[float, float]:
    """Return where two circles cross: how far along from the first center, and how far aside.

    Most accurate when the first circle is the smaller.
    """
    along = 0.5 * (distance + (radius - other_radius) / distance * (radius + other_radius))
    along = min(max(along, -radius), radius)
    return along, math.sqrt((radius - along) * (radius + along))


@helper
def crossings(a: Ball, b: Ball) -> tuple[Point, Point]:
    """Return where two circles in the plane cross: left and right of the way from a to b."""
    swapped = b[3] < a[3]
    if swapped:
        a, b = b, a
    dx, dy = b[0] - a[0], b[1] - a[1]
    distance = math.sqrt(dx * dx + dy * dy)
    along, aside = chord(distance, a[3], b[3])
    if swapped:
        aside = -aside
    dx, dy = dx / distance, dy / distance
    left = (a[0] + (along * dx - aside * dy), a[1] + (along * dy + aside * dx), 0.0)
    right = (a[0] + (along * dx + aside * dy), a[1] + (along * dy - aside * dx), 0.0)
    return left, right


@helper
def straddle(a: Ball, b: Ball) -> bool:
    """Tell whether two touching balls' boundaries may meet: neither is well inside the other."""
    nested = max(abs(a[3] - b[3]) - slack(a) - slack(b), 0.0)
    return squared_distance(a, center(b)) > nested * nested
