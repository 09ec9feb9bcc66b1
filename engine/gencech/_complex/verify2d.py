"""Step 3 of the verification in the plane: try the crossings of the new circle."""

from gencech._geometry.balls import (
    ball_at,
    centre,
    crossings,
    in_all,
    straddle,
)
from gencech._jit import helper
from gencech._types import Floats, Ints, Point


@helper
def cross_circles(balls: Floats, rows: Ints, t: int, new: int) -> tuple[Point, int, int]:
    """A common point where the circle at position `new` crosses another, and which; else -1."""
    newcomer = ball_at(balls, rows[t, new])
    for position in range(rows.shape[1]):
        other = ball_at(balls, rows[t, position])
        if position != new and straddle(other, newcomer):
            left, right = crossings(other, newcomer)
            if in_all(balls, rows, t, left):
                return left, position, -1
            if in_all(balls, rows, t, right):
                return right, position, -1
    return centre(newcomer), -1, -1
