"""Step 3 of Verify in the plane, in floats: try the crossings of the new circle."""

from gencech._base import Floats, Point
from gencech._geometry import ball_at, center, crossings, nearly_holds, straddle
from gencech._runtime import helper


@helper
def cross_circles(members: Floats, size: int, new: int) -> tuple[Point, int, int]:
    """Return a common point where circle `new` crosses another, and which one, or -1."""
    newcomer = ball_at(members, new)
    for position in range(size):
        other = ball_at(members, position)
        if position != new and straddle(other, newcomer):
            left, right = crossings(other, newcomer)
            holds_left, holds_right = both_in_all(members, size, left, right)
            if holds_left | holds_right:
                return left if holds_left else right, position, -1
    return center(newcomer), -1, -1


@helper
def both_in_all(members: Floats, size: int, left: Point, right: Point) -> tuple[bool, bool]:
    """Tell for each of two points whether it is in the first `size` disks, up to rounding."""
    holds_left = holds_right = True
    for position in range(size):
        x, y, _, radius = ball_at(members, position)
        holds_left &= nearly_holds((x, y, 0.0, radius), left)
        holds_right &= nearly_holds((x, y, 0.0, radius), right)
    return holds_left, holds_right
