"""Algorithm 4 (Verify3D) in floats: solve the 2D problem in the plane of each crease.

A *crease* is the circle where two spheres meet. If steps 1 and 2 fail, the balls meet only
if they share a point of one of the new ball's creases. Then either that whole crease is in
every ball, and so its center is, or it crosses another ball's slice at a shared point.
"""

import math

from gencech._base import Ball, Floats, Point
from gencech._geometry import ball_at, center, chord, cross, dot, nearly_holds, step, straddle
from gencech._runtime import helper


@helper
def crease(a: Ball, b: Ball) -> tuple[Point, Point, float]:
    """Return the center, unit normal and radius of the circle where two spheres meet."""
    if b[3] < a[3]:
        a, b = b, a
    offset = step(center(b), -1.0, center(a))
    distance = math.sqrt(dot(offset, offset))
    normal = (offset[0] / distance, offset[1] / distance, offset[2] / distance)
    along, radius = chord(distance, a[3], b[3])
    return step(center(a), along, normal), normal, radius


@helper
def cross_creases(members: Floats, size: int, new: int) -> tuple[Point, int, int]:
    """Return a common point on a crease of ball `new`, and the other balls used, or -1."""
    newcomer = ball_at(members, new)
    for position in range(size):
        other = ball_at(members, position)
        if position == new or not straddle(other, newcomer):
            continue
        middle, normal, radius = crease(other, newcomer)
        if in_all(members, size, middle):
            return middle, position, -1
        # Each triple of spheres once: an earlier ball's crease has met this one's already.
        for third in range(position + 1, size):
            if third == new:
                continue
            sliced = ball_at(members, third)
            offset = step(center(sliced), -1.0, middle)
            height = dot(offset, normal)
            sideways = cross(normal, step(offset, -height, normal))
            distance = math.sqrt(dot(sideways, sideways))
            if distance == 0:
                continue  # Collinear centers: the slice is concentric with the crease.
            # A ball that misses the plane gives points that fail the test below.
            slice_radius = math.sqrt(max((sliced[3] - height) * (sliced[3] + height), 0.0))
            along, aside = chord(distance, radius, slice_radius)
            foot = step(middle, along / distance, cross(sideways, normal))
            for side in (aside / distance, -aside / distance):
                point = step(foot, side, sideways)
                if in_all(members, size, point):
                    return point, position, third
    return center(newcomer), -1, -1


@helper
def in_all(members: Floats, size: int, point: Point) -> bool:
    """Tell whether the point is in the first `size` balls, up to rounding."""
    held = True  # No early exit: they are few, and branches here are hard to predict.
    for position in range(size):
        held &= nearly_holds(ball_at(members, position), point)
    return held
