"""The paper's algorithm and those that it compares with, in plain Python and floats.

A ball is a center and a radius. Each builder returns, by dimension, the simplices as the keys
of a dictionary, and raises TimeoutError with the dimension reached if it passes its deadline.
"""

import math
import time
from collections import defaultdict
from itertools import combinations, product

from gencech._complexes.paper import k_simplex

# Floats put a crossing slightly off its own circles.
TOLERANCE = 1e-9


def as_balls(centers, radii):
    return list(zip(map(tuple, centers.tolist()), radii.tolist(), strict=True))


def higher_neighbours(balls):
    width = 2 * max(radius for _, radius in balls)
    cells = [tuple(x // width for x in center) for center, _ in balls]
    grid = defaultdict(list)
    for i, cell in enumerate(cells):
        grid[cell].append(i)
    return [
        {
            j
            for around in product(*((x - 1, x, x + 1) for x in cells[i]))
            for j in grid.get(around, ())
            if j > i and math.dist(center, balls[j][0]) <= radius + balls[j][1]
        }
        for i, (center, radius) in enumerate(balls)
    ]


def in_all(point, balls):
    return all(math.dist(point, center) <= radius + TOLERANCE for center, radius in balls)


def nested_center(balls):
    point, least = min(balls, key=lambda ball: ball[1])
    return point if all(math.dist(point, c) <= r - least for c, r in balls) else None


def crossings(disk, other):
    ((x, y), r), ((a, b), s) = disk, other
    distance = math.hypot(a - x, b - y)
    if not abs(r - s) < distance <= r + s + TOLERANCE:
        return ()
    along = (distance**2 + r * r - s * s) / (2 * distance)
    aside = math.sqrt(max(r * r - along * along, 0))
    dx, dy = (a - x) / distance, (b - y) / distance
    x, y = x + along * dx, y + along * dy
    return (x - aside * dy, y + aside * dx), (x + aside * dy, y - aside * dx)


def any_crossing(disks):
    """The test of Le et al.: the crossings of every pair."""
    points = (point for pair in combinations(disks, 2) for point in crossings(*pair))
    return nested_center(disks) or next((p for p in points if in_all(p, disks)), None)


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def on_crease(new, other, face):
    """A common point in the plane where two spheres meet."""
    (center, r), (far, s) = new, other
    if (distance := math.dist(center, far)) <= abs(r - s):
        return None
    normal = x, y, z = [(b - a) / distance for a, b in zip(center, far, strict=True)]
    along = (distance**2 + r * r - s * s) / (2 * distance)
    middle = [c + along * n for c, n in zip(center, normal, strict=True)]
    u = (-y, x, 0) if abs(z) < 0.9 else (0, -z, y)
    u = [a / math.hypot(*u) for a in u]
    v = y * u[2] - z * u[1], z * u[0] - x * u[2], x * u[1] - y * u[0]
    slices = [((0.0, 0.0), math.sqrt(max(r * r - along * along, 0)))]
    for ball in face:
        if ball is not other:
            offset = [a - b for a, b in zip(ball[0], middle, strict=True)]
            if (squared := ball[1] ** 2 - dot(offset, normal) ** 2) < 0:
                return None
            slices.append(((dot(offset, u), dot(offset, v)), math.sqrt(squared)))
    point = any_crossing(slices)
    return point and tuple(
        m + point[0] * a + point[1] * b for m, a, b in zip(middle, u, v, strict=True)
    )


def three_steps(face, new, cached):
    if point := nested_center([*face, new]):
        return point
    if math.dist(cached, new[0]) <= new[1]:
        return cached
    if len(cached) == 3:
        return next(filter(None, (on_crease(new, other, face) for other in face)), None)
    for other in face:
        for point in crossings(new, other):
            if in_all(point, face):
                return point
    return None


def circumball(points):
    """The smallest ball with all the points on its boundary, by Gram and Schmidt."""
    center, squared, axes = points[0], 0.0, []
    for point in points[1:]:
        axis = [a - b for a, b in zip(point, points[0], strict=True)]
        for earlier, length in axes:
            share = dot(axis, earlier) / length
            axis = [a - share * b for a, b in zip(axis, earlier, strict=True)]
        axes.append((axis, length := dot(axis, axis)))
        step = (math.dist(point, center) ** 2 - squared) / (2 * length)
        center = [c + step * a for c, a in zip(center, axis, strict=True)]
        squared += step * step * length
    return center, math.sqrt(squared)


def smallest_ball(points, boundary=()):
    """Welzl's algorithm."""
    ball = circumball(boundary) if boundary else (points[0], -1)
    if len(boundary) <= len(ball[0]):
        for i, point in enumerate(points):
            if math.dist(point, ball[0]) > ball[1] + TOLERANCE:
                ball = smallest_ball(points[:i], (*boundary, point))
    return ball


def enclosing_ball(face, new, _):
    """Equal balls meet when one of their size holds all their centers."""
    center, radius = smallest_ball([new[0], *(center for center, _ in face)])
    return center if radius <= new[1] else None


def cech(balls, *, test=three_steps, helly=2, witnesses=True, deadline=math.inf):
    """Run the engine's own Algorithm 3 with a test in floats, as the paper's program has."""

    def verify(balls, simplex, new, cached):
        return test([balls[i] for i in simplex], balls[new], cached)

    neighbours = higher_neighbours(balls)
    levels = [{(i,): center for i, (center, _) in enumerate(balls)}]
    while levels[-1]:
        if time.perf_counter() > deadline:
            raise TimeoutError(len(levels))
        level = k_simplex(balls, neighbours, levels, helly, verify)
        for simplex, point in level.items() if witnesses else ():
            if point is None:  # Helly's rule gives no witness.
                level[simplex] = verify(balls, simplex[:-1], simplex[-1], levels[-1][simplex[:-1]])
        levels.append(level)
    return levels[:-1]


def le_et_al(disks, deadline=math.inf):
    """Every k-subset of a disk's higher neighbours is a candidate, whatever its faces are."""
    neighbours = [sorted(higher) for higher in higher_neighbours(disks)]
    levels = [{(i,): center for i, (center, _) in enumerate(disks)}]
    while levels[-1]:
        level = {}
        for i, higher in enumerate(neighbours):
            for rest in combinations(higher, len(levels)):
                if time.perf_counter() > deadline:
                    raise TimeoutError(len(levels))
                if point := any_crossing([disks[j] for j in (i, *rest)]):
                    level[(i, *rest)] = point
        levels.append(level)
    return levels[:-1]
