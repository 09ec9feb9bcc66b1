"""The engine's algorithm for disks in plain Python and floats, as a baseline."""

import math
from collections import defaultdict

# Floats put a crossing slightly off its own circles.
TOLERANCE = 1e-12


def higher_neighbours(disks):
    cell = 2 * max(r for _, _, r in disks)
    grid = defaultdict(list)
    for i, (x, y, _) in enumerate(disks):
        grid[x // cell, y // cell].append(i)
    return [
        {
            j
            for dx in (-1, 0, 1)
            for dy in (-1, 0, 1)
            for j in grid.get((x // cell + dx, y // cell + dy), ())
            if j > i and math.hypot(disks[j][0] - x, disks[j][1] - y) <= r + disks[j][2]
        }
        for i, (x, y, r) in enumerate(disks)
    ]


def witness(face, new, cached):
    members = [*face, new]
    x, y, r = min(members, key=lambda disk: disk[2])
    if all(math.hypot(x - a, y - b) <= s - r for a, b, s in members):
        return x, y
    x, y, r = new
    if math.hypot(cached[0] - x, cached[1] - y) <= r:
        return cached
    for a, b, s in face:
        distance = math.hypot(a - x, b - y)
        if distance <= abs(r - s):
            continue
        along = (distance**2 + r * r - s * s) / (2 * distance)
        aside = math.sqrt(max(r * r - along * along, 0))
        dx, dy = (a - x) / distance, (b - y) / distance
        for side in (aside, -aside):
            px, py = x + along * dx - side * dy, y + along * dy + side * dx
            if all(math.hypot(px - c, py - d) <= t + TOLERANCE for c, d, t in face):
                return px, py
    return None


def cech(disks):
    """For each dimension, a dictionary from simplex to witness."""
    neighbours = higher_neighbours(disks)
    levels = [{(i,): disk[:2] for i, disk in enumerate(disks)}]
    while levels[-1]:
        below, level = levels[-1], {}
        for simplex, cached in below.items():
            face = [disks[i] for i in simplex]
            for new in set.intersection(*(neighbours[i] for i in simplex)):
                if len(simplex) > 2 and not all(
                    (*simplex[:i], *simplex[i + 1 :], new) in below
                    for i in range(-3 + len(simplex), len(simplex))
                ):
                    continue
                point = witness(face, disks[new], cached)
                if point is not None:
                    level[(*simplex, new)] = point
        levels.append(level)
    return levels[:-1]
