"""The three-step verification of Chu, Vejdemo-Johansson and Ji, made exact.

The steps run in floats. A witness settles its candidate when it is deep enough inside one
ball to outweigh all rounding; any other candidate is settled by an exact predicate.
"""

import numpy as np

from gencech._complex.level import CENTRE, CROSSING, INHERITED, SOLVED, Level, blank_level
from gencech._complex.verify2d import cross_circles
from gencech._complex.verify3d import cross_creases
from gencech._geometry.balls import (
    ball_at,
    centre,
    drift,
    nearly_holds,
    slack,
    squared_distance,
    surely_holds,
)
from gencech._geometry.predicates import meet
from gencech._geometry.rational import least_power_point
from gencech._jit import as_index, helper, kernel
from gencech._types import Bools, Floats, Ints, Point


def verify(
    balls: Floats, rows: Ints, newcomers: Ints, parents: Ints, cached: Floats
) -> tuple[Level, Bools]:
    """Find witnesses for candidates that passed the facet test, and say which hold.

    Row t is a simplex with the witness `cached[parents[t]]`, plus the ball `newcomers[t]`.
    """
    dimension = cached.shape[1]
    level = blank_level(rows, dimension)
    holds = np.empty(len(rows), bool)
    if _verify(balls, level, newcomers, parents, cached, holds):
        for t in np.flatnonzero(holds & (level.origins[:, 0] == SOLVED)):
            level.points[t] = least_power_point(balls[rows[t]].tolist())[:dimension]
    return level, holds


@kernel
def _verify(
    balls: Floats, level: Level, newcomers: Ints, parents: Ints, cached: Floats, holds: Bools
) -> int:
    """Returns how many simplices hold although floats found them no witness."""
    rows, points, origins = level
    size, dimension = rows.shape[1], cached.shape[1]
    # Edges come from an exact search; above the dimension, Helly's facet test has decided.
    undecided = 2 < size <= dimension + 1
    unsolved = 0
    for t in range(len(rows)):
        new = size - 1
        while rows[t, new] != newcomers[t]:
            new -= 1
        second = third = -1
        first = _innermost(balls, rows, t)
        if first >= 0:
            kind, point = CENTRE, centre(ball_at(balls, rows[t, first]))
        else:
            kind, first, parent = INHERITED, new, parents[t]
            height = cached[parent, 2] if dimension == 3 else 0.0
            point = (cached[parent, 0], cached[parent, 1], height)
            if not nearly_holds(ball_at(balls, newcomers[t]), point):
                if dimension == 2:
                    point, second, third = cross_circles(balls, rows, t, new)
                else:
                    point, second, third = cross_creases(balls, rows, t, new)
                kind = CROSSING if second >= 0 else SOLVED

        holds[t] = True
        if undecided and (kind == SOLVED or not _proves(balls, rows, t, point)):
            a, b, c = as_index(rows[t, 0]), as_index(rows[t, 1]), as_index(rows[t, 2])
            holds[t] = meet(balls, (a, b, c, as_index(rows[t, 3 % size])), size)
        if kind == SOLVED:
            first = -1
            unsolved += holds[t]
        for axis in range(dimension):
            points[t, axis] = point[axis]
        origins[t, 0], origins[t, 1], origins[t, 2], origins[t, 3] = kind, first, second, third
    return unsolved


@helper
def _innermost(balls: Floats, rows: Ints, t: int) -> int:
    """Step 1: the position of the smallest ball if it lies inside all the others, else -1."""
    smallest, radius = 0, balls[rows[t, 0], 3]
    for position in range(1, rows.shape[1]):
        smallest += (position - smallest) * (balls[rows[t, position], 3] < radius)
        radius = min(radius, balls[rows[t, position], 3])
    point = centre(ball_at(balls, rows[t, smallest]))
    nested = True
    for position in range(rows.shape[1]):
        ball = ball_at(balls, rows[t, position])
        room = ball[3] - radius + slack(ball)
        nested &= squared_distance(ball, point) <= room * room
    return smallest if nested else -1


@helper
def _proves(balls: Floats, rows: Ints, t: int, point: Point) -> bool:
    """Whether one ball surely holds the true common point of the others near `point`."""
    margin = 0.0
    for position in range(rows.shape[1]):
        margin = max(margin, drift(ball_at(balls, rows[t, position])))
    proved = False
    for position in range(rows.shape[1]):
        proved |= surely_holds(ball_at(balls, rows[t, position]), point, margin)
    return proved
