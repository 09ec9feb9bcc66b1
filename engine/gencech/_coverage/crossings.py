"""Where circles cross one another and the edges of a field.

Each formula runs on floats, and again on Python's integers for the pairs that are too near
to a tie. So what meets what is exact, and angles are good to `DOUBT`.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Ints
from gencech._geometry import BallIndex, DecimalPoints, as_integers
from gencech._lazy import shapely
from gencech._scene import PlaneField

DOUBT = 1e-8
MOST_PAIRS = 1_500_000
_NEAR_TIE = 1e-5


class CirclePairs(NamedTuple):
    """Circles that cross, or touch from outside. Each covers `halves` either side of `towards`."""

    pairs: Ints
    towards: Floats  # The direction from the first center to the second.
    halves: Floats  # (m, 2): on the first circle and on the second.
    nested: Ints  # Other pairs, of which the first disk lies in the second.


class EdgePairs(NamedTuple):
    """Edges and disks that meet. Columns are for the edge's way in and its way out."""

    edges: Ints
    circles: Ints
    crosses: Bools  # False where that end of the edge lies in the disk.
    along: Floats  # From 0 to 1.
    angles: Floats


def _circle_terms(dx: Any, dy: Any, first: Any, second: Any) -> list[Any]:
    squared, spread = dx * dx + dy * dy, (first - second) * (first + second)
    overlap, overhang = (first + second) ** 2 - squared, squared - (first - second) ** 2
    return [squared + spread, squared - spread, overlap, overhang]


def _edge_terms(ex: Any, ey: Any, wx: Any, wy: Any, radius: Any) -> list[Any]:
    """Return the polynomials of the edge e and a center at w, both from the edge's start."""
    length, along, weight = ex * ex + ey * ey, wx * ex + wy * ey, radius * radius
    aside, power = ex * wy - ey * wx, wx * wx + wy * wy - weight
    end_power = (wx - ex) ** 2 + (wy - ey) ** 2 - weight
    return [length, along, length - along, aside, power, end_power, weight * length - aside**2]


def _exactly(terms: Callable[..., list[Any]], degrees: list[int], numbers: list[Any]) -> Floats:
    """Return integers and then their exact terms, as floats in a unit of their own size."""
    unit = sum(map(abs, numbers))
    exact = zip([*numbers, *terms(*numbers)], [1] * len(numbers) + degrees, strict=True)
    values = []
    for value, degree in exact:
        rounded = (value / unit**degree).astype(float)
        values.append(np.where(rounded == 0, np.sign(value).astype(float) * 1e-300, rounded))
    return np.array(values)


def meet_circles(circles: Floats, places: DecimalPoints) -> CirclePairs:
    """Find where distinct circles of positive radius meet. They come first in `places`."""
    pairs = BallIndex(circles, 2).edges(MOST_PAIRS)
    if pairs is None:
        raise ComplexTooLarge(
            f"more than {MOST_PAIRS:,} pairs of disks overlap, which is too dense to plan; "
            "use fewer or smaller disks"
        )
    i, j = pairs[:, 0], pairs[:, 1]
    unit = circles[i, 3] + circles[j, 3]
    numbers = np.array([*places.between(i, j).T, circles[i, 3], circles[j, 3]]) / unit
    table = np.array([*numbers, *_circle_terms(*numbers)])
    doubtful = np.abs(table[6:]).min(axis=0) < _NEAR_TIE
    doubtful |= places.errors[i] + places.errors[j] > 1e-16 * unit
    if doubtful.any():
        (x, y, _, r), (u, v, _, s) = as_integers(circles[pairs[doubtful]]).transpose(1, 2, 0)
        table[:, doubtful] = _exactly(_circle_terms, [2] * 4, [u - x, v - y, r, s])
    crossing = table[7] > 0
    nested = pairs[~crossing]
    nested = np.where(
        circles[nested[:, :1], 3] < circles[nested[:, 1:], 3], nested, nested[:, ::-1]
    )
    dx, dy, _, _, first, second, overlap, overhang = table[:, crossing]
    root = np.sqrt(overlap) * np.sqrt(overhang)
    halves = np.arctan2(root[:, None], np.column_stack([first, second]))
    return CirclePairs(pairs[crossing], np.arctan2(dy, dx), halves, nested)


def meet_edges(circles: Floats, field: PlaneField, places: DecimalPoints) -> EdgePairs:
    """Find where circles meet the field's edges, whose corners come last in `places`."""
    centers = circles[:, :2]
    reach = circles[:, 3:] + 1e-15 * (circles[:, 3:] + np.abs(centers))
    near, edges = field.edge_tree.query(shapely.box(*(centers - reach).T, *(centers + reach).T))
    start, end = edges + len(circles), field.following[edges] + len(circles)
    numbers = np.array(
        [*places.between(start, end).T, *places.between(start, near).T, circles[near, 3]]
    )
    unit = np.abs(numbers).sum(axis=0)
    numbers /= unit
    table = np.array([*numbers, *_edge_terms(*numbers)])
    doubtful = np.abs(table[[5, 9, 10]]).min(axis=0) < _NEAR_TIE
    doubtful |= np.abs(table[11]) < _NEAR_TIE * table[5]
    doubtful |= places.errors[start] + places.errors[end] + places.errors[near] > 1e-16 * unit
    if doubtful.any():
        given = _edge_integers(circles[near[doubtful]], field.edges[edges[doubtful]])[2:]
        table[:, doubtful] = _exactly(_edge_terms, [2] * 6 + [4], given)

    crosses = table[9:11].T > 0
    meets = ~crosses.all(axis=1) | ((table[11] >= 0) & (table[6] > 0) & (table[7] > 0))
    ex, ey, _, _, _, length, along, _, aside, power, _, squared = table[:, meets]
    root = np.sqrt(np.maximum(squared, 0))
    far = along + np.copysign(root, along)  # Subtracting would lose the nearer root.
    roots = np.column_stack([far / length, power / np.where(far == 0, 1, far)])
    angles = np.arctan2(ey, ex)[:, None] + np.arctan2(-aside[:, None], root[:, None] * (-1, 1))
    return EdgePairs(edges[meets], near[meets], crosses[meets], np.sort(roots).clip(0, 1), angles)


def _edge_integers(circles: Floats, edges: Floats) -> list[Any]:
    """Return the start of each edge, then the arguments of `_edge_terms`."""
    x, y, _, r, ax, ay, bx, by = as_integers(np.hstack([circles, edges.reshape(-1, 4)])).T
    return [ax, ay, bx - ax, by - ay, x - ax, y - ay, r]


@lru_cache(maxsize=4096)
def _root(value: int, bits: int) -> int:
    return math.isqrt(value << 2 * bits)


def fixed_points(
    circles: Floats, field: PlaneField, makers: Ints, sides: Ints, axes: Ints
) -> np.ndarray:
    """Return one coordinate of some crossings, as integers with so many bits that, as a root
    separation bound shows, two are the same number exactly when they differ by at most 4.

    `makers` holds two curves for each: two circles, an edge and a circle, or an edge twice for
    its start. Edges are numbered after the circles.
    """
    on_edge = makers[:, 0] >= len(circles)
    corner = makers[:, 1] >= len(circles)
    numbers = np.zeros((len(makers), 7))
    numbers[~on_edge, :3] = circles[makers[~on_edge, 0]][:, [0, 1, 3]]
    numbers[on_edge, :4] = field.edges[makers[on_edge, 0] - len(circles)].reshape(-1, 4)
    numbers[~corner, 4:] = circles[makers[~corner, 1]][:, [0, 1, 3]]
    exact = as_integers(numbers)
    bits = 19 * int(max(exact.max(), -exact.min())).bit_length() + 60

    # Each point is start + (whole + factor √squared) / divisor.
    whole, factor, squared, divisor = np.zeros((4, len(makers)), int).astype(object)
    divisor[corner] = 1
    rows = ~on_edge
    x, y, first, _, u, v, second = exact[rows].T
    dx, dy, along_x = u - x, v - y, axes[rows] == 0
    lift, other_lift, overlap, overhang = _circle_terms(dx, dy, first, second)
    whole[rows], factor[rows] = lift * np.where(along_x, dx, dy), np.where(along_x, -dy, dx)
    squared[rows], divisor[rows] = overlap * overhang, lift + other_lift
    rows = on_edge & ~corner
    x, y, end_x, end_y, u, v, radius = exact[rows].T
    terms = _edge_terms(end_x - x, end_y - y, u - x, v - y, radius)
    factor[rows] = np.where(axes[rows] == 0, end_x - x, end_y - y)
    whole[rows], squared[rows], divisor[rows] = terms[1] * factor[rows], terms[6], terms[0]

    roots = np.array([_root(value, bits) for value in squared.tolist()], object)
    whole += np.where(axes == 0, exact[:, 0], exact[:, 1]) * divisor
    return ((whole << bits) + factor * sides.astype(object) * roots) // divisor
