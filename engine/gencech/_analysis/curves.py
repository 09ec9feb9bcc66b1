"""Circles and arcs as polylines, for drawing."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from gencech._analysis.snapshot import Outlines
from gencech._types import Floats, Ints

_MOST_STEPS = 3000


def sample_arcs(circles: Floats, angles: Floats, scale: float) -> tuple[Floats, Ints]:
    """Points within a fifth of a pixel of each arc, without its end, and each point's arc."""
    steps = np.ceil(np.abs(angles[:, 1]) * np.sqrt(circles[:, 2] * scale + 1))
    steps = np.clip(steps, 1, _MOST_STEPS).astype(np.int64)
    arc = np.repeat(np.arange(len(steps)), steps)
    fraction = (np.arange(len(arc)) - (np.cumsum(steps) - steps)[arc]) / steps[arc]
    angle = angles[arc, 0] + fraction * angles[arc, 1]
    return circles[arc, :2] + circles[arc, 2:] * np.column_stack(
        [np.cos(angle), np.sin(angle)]
    ), arc


def hole_polygons(
    outlines: Outlines, holes: Ints, scale: float, to_pixels: Callable[[Floats], Floats]
) -> list[Floats]:
    """The outlines and islands of some holes, in pixels."""
    arcs = np.flatnonzero(np.isin(outlines.holes, holes))
    if not len(arcs):
        return []
    points, arc = sample_arcs(outlines.circles[arcs], outlines.angles[arcs], scale)
    return np.split(to_pixels(points), np.flatnonzero(np.diff(outlines.loops[arcs[arc]])) + 1)


def creases(centers: Floats, radii: Floats) -> list[Floats]:
    """The circles where the spheres of some touching balls meet, pair by pair."""
    angles = np.linspace(0, 2 * np.pi, 64, endpoint=False)[:, None]
    circles = []
    for i, j in combinations(range(len(radii)), 2):
        axis = centers[j] - centers[i]
        distance = np.linalg.norm(axis)
        if distance > 0 and distance >= abs(radii[i] - radii[j]):
            along = (distance**2 + radii[i] ** 2 - radii[j] ** 2) / (2 * distance)
            _, u, v = np.linalg.svd(axis[None])[2] * np.sqrt(max(radii[i] ** 2 - along**2, 0))
            circles.append(
                centers[i] + axis * along / distance + u * np.cos(angles) + v * np.sin(angles)
            )
    return circles


def inset(corners: Floats, margin: float) -> Floats:
    """Triangles (m, 3, 2) shrunk towards their incentres, by at most `margin` on each side."""
    sides = np.linalg.norm(np.roll(corners, -1, axis=1) - np.roll(corners, 1, axis=1), axis=2)
    perimeter = np.maximum(sides.sum(axis=1), 1e-9)[:, None]
    middle = ((corners * sides[..., None]).sum(axis=1) / perimeter)[:, None]
    inradius = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))[:, None] / perimeter
    kept = 1 - margin / np.maximum(inradius, 4 * margin)
    shrunk: Floats = middle + (corners - middle) * kept[..., None]
    return shrunk
