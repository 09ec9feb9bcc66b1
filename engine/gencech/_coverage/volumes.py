"""Volumes in closed form, after Sastry, Corti, Debenedetti and Stillinger.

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
def _ball_share(radius: float, x: float, y: float, z: float) -> float:
    """Return a ball's signed volume within the hull of 0, (x, 0, 0), (x, y, 0) and (x, y, z)."""
    if x == 0 or y == 0 or z == 0:
        return 0.0
    negative = (x < 0) ^ (y < 0) ^ (z < 0)
    x, y, z = abs(x), abs(y), abs(z)
    cap = max(radius - x, 0.0)
    inner = min(z, math.sqrt(max(cap * (radius + x) - y * y, 0.0)))
    volume = x * y * inner / 6
    volume += radius * radius * radius / 3 * (_solid_angle(x, y, z) - _solid_angle(x, y, inner))
    volume -= (math.atan2(z, y) - math.atan2(inner, y)) * cap * cap * (3 * radius - cap) / 6
    return -volume if negative else volume


@kernel
def measure_cells(balls: Floats, cells: Ints, labels: Ints, measures: Floats) -> None:
    """Fill in each cell's volume, its covered share, and the power at its orthocenter."""
    for cell in range(len(cells)):
        whole = cell_face(cells, cell)
        determinant = measure(TURN, balls, whole, 4, whole[0])
        measures[cell, 0] = measures[cell, 1] = determinant / 6
        measures[cell, 2] = 0.0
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
                covered += _ball_share(r, (length + shift) / 2, y, z)
                covered += _ball_share(s, (length - shift) / 2, y, z)
                a, b, c = b, c, a
        measures[cell, 1] = covered
