"""Circles and arcs as polylines, for drawing."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._lazy import shapely
from gencech._snapshot import Outlines, WeakSpots

_MOST_STEPS = 3000


def sample_arcs(circles: Floats, angles: Floats, scale: float) -> tuple[Floats, Ints]:
    """Return points that follow each arc to a fifth of a pixel, less its end, and their arcs."""
    steps = np.abs(angles[:, 1]) * np.sqrt(circles[:, 2] * scale + 1)
    steps = np.minimum(steps, _MOST_STEPS).astype(np.int64) + 1
    arc = np.arange(len(steps)).repeat(steps)
    fraction = (np.arange(len(arc)) - (steps.cumsum() - steps)[arc]) / steps[arc]
    turned = np.exp(1j * (angles[arc, 0] + fraction * angles[arc, 1])) * circles[arc, 2]
    return circles[arc, :2] + turned.view(float).reshape(-1, 2), arc


def outline_polygons(
    outlines: Outlines, chosen: Bools, scale: float, to_pixels: Callable[[Floats], Floats]
) -> list[Floats]:
    """Return the outlines and islands of the chosen holes or gaps, in pixels."""
    arcs = chosen[outlines.numbers].nonzero()[0]
    if not len(arcs):
        return []
    points, arc = sample_arcs(outlines.circles[arcs], outlines.angles[arcs], scale)
    pixels, loop = to_pixels(points), outlines.loops[arcs[arc]]
    cuts = [0, *((loop[1:] != loop[:-1]).nonzero()[0] + 1).tolist(), len(loop)]
    return [pixels[low:high] for low, high in pairwise(cuts)]


def silhouette(pixels: Floats) -> Floats:
    """Return the convex outline of some points."""
    return shapely.get_coordinates(shapely.multipoints(pixels).convex_hull)


def inset(corners: Floats, margin: float) -> Floats:
    """Return triangles (m, 3, 2) shrunk towards their incenters, by at most `margin` a side."""
    points = np.ascontiguousarray(corners).view(complex)[..., 0]
    sides = points[:, [2, 0, 1]] - points[:, [1, 2, 0]]
    lengths = np.abs(sides) + 1e-9
    perimeter = lengths.sum(axis=1, keepdims=True)
    middle = (points * lengths).sum(axis=1, keepdims=True) / perimeter
    inradius = np.abs((sides[:, :1] * sides[:, 1:2].conj()).imag) / perimeter
    shrunk = points + (middle - points) * (margin / np.maximum(inradius, 4 * margin))
    return shrunk.view(float).reshape(corners.shape)


def large_circle(x: float, y: float, radius: float, reach: float) -> Floats:
    """Sample a circle finely within about `reach` of where it passes the origin, else coarsely."""
    window = min(reach / radius, 1.0)
    first = np.arctan2(-y, -x) - window
    angles = np.array([[first, 2 * window], [first + 2 * window, 2 * (np.pi - window)]])
    return sample_arcs(np.array([[x, y, radius]] * 2), angles, 1)[0]


def lost_area_lines(spots: WeakSpots, row: int, scale: float) -> list[Floats]:
    """Return the boundary of what a ball's failure would lose, as polylines in no order."""
    outlines, enabled = spots.failures and spots.failures.outlines, spots.scene.enabled
    if not outlines or not enabled[row]:
        return []
    own = outlines.owners == outlines.outline_of[enabled[:row].sum()]
    points, piece = sample_arcs(outlines.circles[own], outlines.angles[own], scale)
    ends = enumerate(outlines.ends[own])
    return [np.vstack([tail, points[piece == i][1:], head]) for i, (tail, head) in ends]
