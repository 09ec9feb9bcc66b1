"""Volumes and areas in closed form, after Sastry, Corti, Debenedetti and Stillinger.

A cell is the signed sum of 24 right-angled tetrahedra, each from a ball's center through
the orthocenters of an edge, a triangle and the cell. Summed over a component's cells, they
tile each ball's power cell, where only that ball's own coverage matters.
"""

import math

import numpy as np

from gencech._base import Floats, Ints
from gencech._coverage.components import COVERED, facet_of
from gencech._geometry import EXCESS, GRAM, POWER, TURN, cell_face, measure
from gencech._runtime import helper, kernel


@helper
def _solid_angle(x: float, y: float, z: float) -> float:
    edge = np.hypot(x, y)
    return 2 * math.atan2(y * z, (edge + x) * (np.hypot(edge, z) + edge))


@helper
def _ball_share(radius: float, x: float, y: float, z: float) -> tuple[float, float]:
    """Return a ball's signed volume and area in the hull of 0, (x,0,0), (x,y,0) and (x,y,z)."""
    if x == 0 or y == 0 or z == 0:
        return 0.0, 0.0
    negative = (x < 0) ^ (y < 0) ^ (z < 0)
    x, y, z = abs(x), abs(y), abs(z)
    cap = max(radius - x, 0.0)
    inner = min(z, math.sqrt(max(cap * (radius + x) - y * y, 0.0)))
    solid = _solid_angle(x, y, z) - _solid_angle(x, y, inner)
    turn = math.atan2(z, y) - math.atan2(inner, y)
    volume = x * y * inner / 6 + radius * radius * radius / 3 * solid
    volume -= turn * cap * cap * (3 * radius - cap) / 6
    area = radius * (radius * solid - cap * turn)
    return (-volume, -area) if negative else (volume, area)


@kernel
def measure_cells(balls: Floats, cells: Ints, labels: Ints, measures: Floats) -> None:
    """Fill in each cell's volume, its covered share, the power at its orthocenter, and its area."""
    for cell in range(len(cells)):
        whole = cell_face(cells, cell)
        determinant = measure(TURN, balls, whole, 4, whole[0])
        measures[cell, 0] = measures[cell, 1] = determinant / 6
        measures[cell, 2] = measures[cell, 3] = 0.0
        if labels[cell] == COVERED:
            continue
        measures[cell, 2] = (
            measure(POWER, balls, whole, 4, whole[0]) / determinant / determinant / 4
        )
        covered = 0.0
        for corner in range(4):
            facet = facet_of(cells, cell, corner)
            a, b, c, _ = facet
            area = math.sqrt(measure(GRAM, balls, facet, 3, a))
            z = measure(EXCESS, balls, facet, 3, whole[corner]) / (2 * area * determinant)
            for _ in range(3):
                length = math.sqrt(measure(GRAM, balls, (a, b, a, a), 2, a))
                y = measure(EXCESS, balls, (a, b, a, a), 2, c) / (2 * length * area)
                r, s = balls[a, 3], balls[b, 3]
                shift = (r - s) / length * (r + s)
                for radius, x in ((r, length + shift), (s, length - shift)):
                    volume, exposed = _ball_share(radius, x / 2, y, z)
                    covered += volume
                    measures[cell, 3] += exposed
                a, b, c = b, c, a
        measures[cell, 1] = covered


@kernel
def measure_triangles(balls: Floats, cells: Ints, labels: Ints, measures: Floats) -> None:
    """Do the same in the plane, with areas and lengths, and with six right triangles to a cell."""
    for cell in range(len(cells)):
        a, b, c, _ = whole = cell_face(cells, cell)
        determinant = measure(TURN, balls, whole, 3, a)
        measures[cell, 0] = determinant / 2
        measures[cell, 1] = measures[cell, 2] = measures[cell, 3] = 0.0
        for _ in range(0 if labels[cell] == COVERED else 3):
            length = math.sqrt(measure(GRAM, balls, (a, b, a, a), 2, a))
            y = measure(EXCESS, balls, (a, b, a, a), 2, c) / (2 * length * determinant)
            r, s = balls[a, 3], balls[b, 3]
            shift = (r - s) / length * (r + s)
            for radius, x in ((r, (length + shift) / 2), (s, (length - shift) / 2)):
                inner = min(abs(y), math.sqrt(max((radius - x) * (radius + x), 0.0)))
                turn = math.atan2(abs(y), abs(x)) - math.atan2(inner, abs(x))
                sign = 0.0 if x == 0 else -1.0 if (x < 0) != (y < 0) else 1.0
                measures[cell, 1] += sign * (abs(x) * inner + radius * radius * turn) / 2
                measures[cell, 3] += sign * radius * turn
            a, b, c = b, c, a
