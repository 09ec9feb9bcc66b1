"""Step 3 of the verification in space: solve the 2D problem in the plane of each crease.

A *crease* is the circle where two spheres meet. If steps 1 and 2 fail, the balls meet only
if they share a point of one of the new ball's creases. Then either that whole crease is in
every ball, and so its centre is, or it crosses another ball's slice at a shared point.
"""

import math

from gencech._geometry.balls import ball_at, centre, chord, in_all, step, straddle
from gencech._geometry.polynomials import cross, dot
from gencech._jit import helper
from gencech._types import Ball, Floats, Ints, Point


@helper
def crease(a: Ball, b: Ball) -> tuple[Point, Point, float]:
    """The centre, unit normal and radius of the circle where two spheres meet."""
    if b[3] < a[3]:
        a, b = b, a
    offset = step(centre(b), -1.0, centre(a))
    distance = math.sqrt(dot(offset, offset))
    normal = (offset[0] / distance, offset[1] / distance, offset[2] / distance)
    along, radius = chord(distance, a[3], b[3])
    return step(centre(a), along, normal), normal, radius


@helper
def cross_creases(balls: Floats, rows: Ints, t: int, new: int) -> tuple[Point, int, int]:
    """A common point on a crease of the ball at position `new`, and the others used; else -1."""
    newcomer = ball_at(balls, rows[t, new])
    for position in range(rows.shape[1]):
        other = ball_at(balls, rows[t, position])
        if position == new or not straddle(other, newcomer):
            continue
        middle, normal, radius = crease(other, newcomer)
        if in_all(balls, rows, t, middle):
            return middle, position, -1
        # Each triple of spheres once: an earlier ball's crease has met this one's already.
        for third in range(position + 1, rows.shape[1]):
            if third == new:
                continue
            sliced = ball_at(balls, rows[t, third])
            offset = step(centre(sliced), -1.0, middle)
            height = dot(offset, normal)
            sideways = cross(normal, step(offset, -height, normal))
            distance = math.sqrt(dot(sideways, sideways))
            if distance == 0:
                continue  # Collinear centres: the slice is concentric with the crease.
            # A ball that misses the plane gives points that fail the test below.
            slice_radius = math.sqrt(max((sliced[3] - height) * (sliced[3] + height), 0.0))
            along, aside = chord(distance, radius, slice_radius)
            foot = step(middle, along / distance, cross(sideways, normal))
            for side in (aside / distance, -aside / distance):
                point = step(foot, side, sideways)
                if in_all(balls, rows, t, point):
                    return point, position, third
    return centre(newcomer), -1, -1
