"""Circles and arcs as polylines, for drawing."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from gencech._analysis.snapshot import Outlines
from gencech._runs import runs
from gencech._types import Bools, Floats, Ints

_MOST_STEPS = 3000


def sample_arcs(circles: Floats, angles: Floats, scale: float) -> tuple[Floats, Ints]:
    """Points within a fifth of a pixel of each arc, without its end, and each point's arc."""
    steps = np.abs(angles[:, 1]) * np.sqrt(circles[:, 2] * scale + 1)
    steps = np.minimum(steps, _MOST_STEPS).astype(np.int64) + 1
    arc = np.arange(len(steps)).repeat(steps)
    fraction = (np.arange(len(arc)) - (steps.cumsum() - steps)[arc]) / steps[arc]
    turned = np.exp(1j * (angles[arc, 0] + fraction * angles[arc, 1])) * circles[arc, 2]
    return circles[arc, :2] + turned.view(float).reshape(-1, 2), arc


def hole_polygons(
    outlines: Outlines, chosen: Bools, scale: float, to_pixels: Callable[[Floats], Floats]
) -> list[Floats]:
    """The outlines and islands of the chosen holes, in pixels."""
    arcs = chosen[outlines.holes].nonzero()[0]
    if not len(arcs):
        return []
    points, arc = sample_arcs(outlines.circles[arcs], outlines.angles[arcs], scale)
    pixels, loop = to_pixels(points), outlines.loops[arcs[arc]]
    cuts = [0, *((loop[1:] != loop[:-1]).nonzero()[0] + 1).tolist(), len(loop)]
    return [pixels[low:high] for low, high in pairwise(cuts)]


def circle_around(middle: Floats, normal: Floats, radius: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 128, endpoint=False)[:, None]
    _, u, v = np.linalg.svd(normal[None])[2] * radius
    return middle + u * np.cos(angles) + v * np.sin(angles)


def creases(centers: Floats, radii: Floats) -> list[Floats]:
    """The circles where the spheres of some touching balls meet, pair by pair."""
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
    """Spread evenly over the unit circle or sphere, by golden-angle steps."""
    steps = np.arange(2000)
    heights = (2 * steps + 1) / len(steps) - 1 if dimension == 3 else 0 * steps
    around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - 5**0.5) * steps)
    return np.column_stack([around.real, around.imag, heights])[:, :dimension]


def clipped(lines: Sequence[Floats] | Floats, reach: float, *, closed: bool) -> list[Floats]:
    """Polygons or polylines, without their parts further than `reach` from the origin."""
    import shapely  # Slow to load.

    kept = []
    for line in lines:
        if np.abs(line).max() <= reach:
            kept.append(line)
        elif len(line) > 1 + closed:
            shape = shapely.make_valid((shapely.Polygon if closed else shapely.LineString)(line))
            parts = shapely.get_parts(shape & shapely.box(-reach, -reach, reach, reach))
            parts = shapely.get_rings(parts) if closed else parts[~shapely.is_empty(parts)]
            kept += [shapely.get_coordinates(part) for part in parts]
    return kept


def hatch_lines(rings: Sequence[Floats], period: float, slope: int) -> Floats:
    """Diagonal lines (m, 2, 2) that fill some rings, leaving the openings in them."""
    tails, heads = (
        np.concatenate(rings),
        np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]),
    )
    start, end = (points @ (1, -slope) / period for points in (tails, heads))
    first = np.ceil(np.minimum(start, end)).astype(np.int64)
    counts = np.ceil(np.maximum(start, end)).astype(np.int64) - first
    side, line = np.arange(len(first)).repeat(counts), runs(first, counts)
    along = (line - start[side]) / (end - start)[side]
    crossings = tails[side] + along[:, None] * (heads - tails)[side]
    return crossings[np.lexsort((crossings[:, 1], line))].reshape(-1, 2, 2)


def silhouette(pixels: Floats) -> Floats:
    """The convex outline of some points."""
    import shapely  # Slow to load.

    return shapely.get_coordinates(shapely.multipoints(pixels).convex_hull)


def inset(corners: Floats, margin: float) -> Floats:
    """Triangles (m, 3, 2) shrunk towards their incentres, by at most `margin` on each side."""
    points = np.ascontiguousarray(corners).view(complex)[..., 0]
    sides = points[:, [2, 0, 1]] - points[:, [1, 2, 0]]
    lengths = np.abs(sides) + 1e-9
    perimeter = lengths.sum(axis=1, keepdims=True)
    middle = (points * lengths).sum(axis=1, keepdims=True) / perimeter
    inradius = np.abs((sides[:, :1] * sides[:, 1:2].conj()).imag) / perimeter
    shrunk = points + (middle - points) * (margin / np.maximum(inradius, 4 * margin))
    return shrunk.view(float).reshape(corners.shape)
