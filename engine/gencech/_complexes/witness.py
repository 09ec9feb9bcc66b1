"""Algorithm 2 (Verify) in floats, as the fast build and live edits run it. See `paper`.

The steps run on the first `size` rows of `members`: a simplex, and a new ball.
"""

import numpy as np

from gencech._base import CENTER, CROSSING, INHERITED, SOLVED, Ball, Floats, Ints, Point
from gencech._complexes.witness2d import cross_circles
from gencech._complexes.witness3d import cross_creases
from gencech._geometry import (
    ball_at,
    center,
    drift,
    least_hollow,
    least_power_point,
    nearly_holds,
    put_ball,
    slack,
    squared_distance,
    surely_holds,
)
from gencech._runtime import helper

# The witness's kind, then the positions of the balls that made it.
Origin = tuple[int, int, int, int]


@helper
def find_witness(
    members: Floats, size: int, new: int, smallest: int, cached: Point, dimension: int
) -> tuple[Point, Origin]:
    """Return a point in all the balls up to rounding, or else NaN of the kind SOLVED."""
    if _holds_smallest(members, size, smallest):
        return center(ball_at(members, smallest)), (CENTER, smallest, -1, -1)
    if nearly_holds(ball_at(members, new), cached):
        return cached, (INHERITED, new, -1, -1)
    if dimension == 2:
        point, second, third = cross_circles(members, size, new)
    else:
        point, second, third = cross_creases(members, size, new)
    if second < 0:
        return (np.nan, np.nan, np.nan), (SOLVED, -1, -1, -1)
    return point, (CROSSING, new, second, third)


@helper
def _holds_smallest(members: Floats, size: int, smallest: int) -> bool:
    """Step 1: whether the smallest ball lies inside all the others."""
    inner = ball_at(members, smallest)
    while size and _nests(inner, ball_at(members, size - 1)):
        size -= 1
    return size == 0


@helper
def _nests(inner: Ball, outer: Ball) -> bool:
    """Tell whether a ball lies inside a larger one, up to rounding."""
    room = outer[3] - inner[3] + slack(outer)
    return squared_distance(outer, center(inner)) <= room * room


@helper
def settle(members: Floats, size: int, new: int, point: Point, dimension: int) -> int:
    """Return the size of the smallest subset that shares no point, or 0. Overwrites `members`.

    A ball that holds the witness deeply also holds a true common point of the rest, if they
    have one. So only the rest need an exact test, and seldom are they more than two.
    """
    margin = 0.0
    for position in range(size):
        margin = max(margin, drift(ball_at(members, position)))
    newcomer = ball_at(members, new)
    if surely_holds(newcomer, point, margin):
        return 0
    doubtful = 0
    for position in range(size):
        ball = ball_at(members, position)
        put_ball(members, doubtful, ball)
        doubtful += (position != new) & (not surely_holds(ball, point, margin))
    put_ball(members, doubtful, newcomer)
    return least_hollow(members, doubtful + 1, 1, dimension)


def solved_witness(balls: Floats, row: Ints, dimension: int) -> list[float]:
    """Return the witness of a simplex that holds although rounding hid every crossing."""
    return least_power_point(balls[row].tolist())[:dimension]


def witness_tolerance(balls: Floats) -> float:
    """Return how far rounding may leave a witness outside one of its balls: twice the slack."""
    return 2 * float(np.max(slack(tuple(balls.T)), initial=0))
