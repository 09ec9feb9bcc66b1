"""Points on circles and spheres in space, for drawing."""

from functools import cache
from itertools import combinations

import numpy as np

from gencech._base.types import Floats


def circle_around(middle: Floats, normal: Floats, radius: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 128, endpoint=False)[:, None]
    _, u, v = np.linalg.svd(normal[None])[2] * radius
    return middle + u * np.cos(angles) + v * np.sin(angles)


def creases(centers: Floats, radii: Floats) -> list[Floats]:
    """Return the circles where the spheres of some touching balls meet, pair by pair."""
    circles = []
    for i, j in combinations(range(len(radii)), 2):
        axis = centers[j] - centers[i]
        distance = np.linalg.norm(axis)
        if distance > 0 and distance >= abs(radii[i] - radii[j]):
            along = (distance**2 + radii[i] ** 2 - radii[j] ** 2) / (2 * distance)
            radius = np.sqrt(max(radii[i] ** 2 - along**2, 0))
            circles.append(circle_around(centers[i] + axis * along / distance, axis, radius))
    return circles


@cache
def sphere_points(dimension: int) -> Floats:
    """Return points spread evenly over the unit circle or sphere, by golden-angle steps."""
    steps = np.arange(2000)
    heights = (2 * steps + 1) / len(steps) - 1 if dimension == 3 else 0 * steps
    around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - 5**0.5) * steps)
    return np.column_stack([around.real, around.imag, heights])[:, :dimension]
