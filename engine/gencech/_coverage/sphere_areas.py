"""How much of each sphere or circle lies on the boundary of the union, in closed form.

Each neighbour covers a cap of a sphere. By Stokes's theorem, the area outside all caps is an
integral along those arcs of their rims that no other cap covers. Each arc is found on its own, so
it does not matter how they join. A place on a circle is named by u = tan(angle / 2), in which a cap
covers the places between the roots of a quadratic, or those beyond them.
"""

import math

import numpy as np

from gencech._base import Floats, Ints, Point, Progress, no_progress
from gencech._geometry import BallIndex, Neighbours, Torus, cross, dot, step, unit
from gencech._runtime import blocks, helper, in_threads, kernel, unsigned

# Caps lower than this share of the radius are left out, and rims this close are the same.
_LOWEST, _SAME = 1e-10, 1e-9
_ORIGIN = 0.0, 0.0, 0.0


def exposed_sizes(index: BallIndex, ids: Ints, progress: Progress = no_progress) -> Floats:
    """Return the exposed areas, or in the plane lengths. Of duplicates, the first gets all."""
    sizes, ids = np.zeros(len(index.balls)), ids.astype(np.int32)

    def measure(block: tuple[int, int]) -> None:
        for batch in index.neighbours(ids[slice(*block)]):
            progress(block[0] / len(ids))
            room = int(np.diff(batch.start).max()) + 2
            _measure(
                index.balls, index.dimension, batch, np.empty((room, 4)), np.empty((room, 2)), sizes
            )

    in_threads(measure, blocks(len(ids), 500, 20_000))
    return sizes[ids]


def exposed_on_torus(torus: Torus, progress: Progress = no_progress) -> Floats:
    """A ball that holds a whole cell covers all, and any other has only so many neighbours."""
    if torus.largest > np.hypot.reduce(torus.cell.basis.ravel()) / 2:
        return np.zeros(len(torus.balls))
    block = torus.touching()
    return exposed_sizes(BallIndex(block.balls, torus.dimension), block.homes, progress)


@kernel
def _measure(
    balls: Floats, dimension: int, batch: Neighbours, caps: Floats, arcs: Floats, sizes: Floats
) -> None:
    for row in range(len(batch.ids)):
        ball = batch.ids[row]
        count, radius = _find_caps(balls, batch, row, caps), balls[ball, 3]
        if count < 0:
            continue
        if dimension == 3:
            sizes[ball] = radius * radius * max(_open_area(caps, count, arcs), 0.0)
            continue
        arcs[0, 0], arcs[0, 1], left = -math.inf, math.inf, 1
        for k in range(count):
            left = _cut(arcs, left, caps[k, 0], caps[k, 1], caps[k, 3])
        for arc in range(left):
            sizes[ball] += 2 * radius * (math.atan(arcs[arc, 1]) - math.atan(arcs[arc, 0]))


@helper
def _find_caps(balls: Floats, batch: Neighbours, row: int, caps: Floats) -> int:
    """Write each cap's axis and the cosine of its angle, largest first. Return how many, or -1
    if the ball is wholly covered.
    """
    i, count = unsigned(batch.ids[row]), 0
    radius = balls[i, 3]
    for place in range(batch.start[row], batch.start[row + 1]):
        j = unsigned(batch.items[place])
        x, y, z = balls[j, 0] - balls[i, 0], balls[j, 1] - balls[i, 1], balls[j, 2] - balls[i, 2]
        apart, other = math.sqrt(x * x + y * y + z * z), balls[j, 3]
        if radius == 0 or (apart == 0 and (other > radius or (other == radius and j < i))):
            return -1
        if apart == 0:
            continue
        cosine = (apart + (radius - other) / apart * (radius + other)) / (2 * radius)
        if cosine < -1 + 1e-14:
            return -1
        if cosine < 1 - (_LOWEST if z else 1e-14):
            at = count
            while at and caps[unsigned(at - 1), 3] > cosine:
                for axis in range(4):
                    caps[unsigned(at), axis] = caps[unsigned(at - 1), axis]
                at -= 1
            caps[at, 0], caps[at, 1], caps[at, 2], caps[at, 3] = (
                x / apart,
                y / apart,
                z / apart,
                cosine,
            )
            count += 1
    return count


@helper
def _axis(caps: Floats, k: int) -> Point:
    return caps[unsigned(k), 0], caps[unsigned(k), 1], caps[unsigned(k), 2]


@helper
def _open_area(caps: Floats, count: int, arcs: Floats) -> float:
    """Return the area of the unit sphere outside the caps.

    It is summed as seen from a pole. The integral is singular only opposite that pole, so that
    place is put in the middle of the largest cap.
    """
    if not count:
        return 4 * math.pi
    pole, area = step(_ORIGIN, -1.0, _axis(caps, 0)), 0.0
    for j in range(count):
        axis, cosine = _axis(caps, j), caps[j, 3]
        sine, across = math.sqrt((1 - cosine) * (1 + cosine)), cross(axis, pole)
        if dot(across, across) < 1e-24:
            across = (-axis[1], axis[0], 0.0) if abs(axis[2]) < 0.7 else (0.0, -axis[2], axis[1])
        first = unit(cross(across, axis))
        second = cross(axis, first)
        arcs[0, 0], arcs[0, 1], left = -math.inf, math.inf, 1
        for k in range(count):
            other = _axis(caps, k)
            a, b, along = dot(other, first), dot(other, second), dot(other, axis)
            c = caps[unsigned(k), 3] - cosine * along
            if a * a + b * b > _SAME * _SAME or abs(c) > _SAME:
                left = _cut(arcs, left, sine * a, sine * b, c)
            elif along < 0:  # These two caps share a rim, and so cover everything.
                return 0.0
            elif k < j:
                left = 0
            if not left:
                break
        height = dot(pole, axis)
        slant = (cosine + height) / (1 + cosine * height + sine * dot(pole, first))
        for arc in range(left):
            low, high = arcs[arc, 0], arcs[arc, 1]
            area += 2 * cosine * (math.atan(high) - math.atan(low))
            area -= 2 * (math.atan(slant * high) - math.atan(slant * low)) if slant else 0.0
    return area


@helper
def _cut(arcs: Floats, count: int, a: float, b: float, c: float) -> int:
    """Keep the parts of some arcs where a cos + b sin is at most c. Return how many there are."""
    discriminant = a * a + b * b - c * c
    if discriminant <= 0:
        return count if c > 0 else 0
    square, root = a + c, b + math.copysign(math.sqrt(discriminant), b)
    one, other = (c - a) / root, root / square if square else math.copysign(math.inf, root)
    low, high, arc = min(one, other), max(one, other), 0
    while arc < count:
        start, end = arcs[unsigned(arc), 0], arcs[unsigned(arc), 1]
        if square < 0:
            start, end = max(start, low), min(end, high)
        elif start < low and high < end:
            arcs[count, 0], arcs[count, 1], count, end = high, end, count + 1, low
        elif start < low:
            end = min(end, low)
        else:
            start = max(start, high)
        if start < end:
            arcs[unsigned(arc), 0], arcs[unsigned(arc), 1], arc = start, end, arc + 1
        else:
            count -= 1
            arcs[unsigned(arc), 0], arcs[unsigned(arc), 1] = arcs[count, 0], arcs[count, 1]
    return count
