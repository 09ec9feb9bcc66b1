"""How much of a field some disks leave uncovered, and how that changes as each of them moves.

This only steers a search, whose result is checked exactly. So it works in plain floats, and takes
a fraction of the time of an `Arrangement`. Points are complex numbers.
"""

from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._lazy import shapely
from gencech._scene import PlaneField

_TURN = 2j * np.pi


class Shortfall(NamedTuple):
    """Lengths are in the unit that was given."""

    area: float  # The integral over the field of max(k - depth, 0).
    slopes: Floats  # Its gradient in each disk's center.
    pieces: int  # How many the circles and the edges were cut into.


class _Spans(NamedTuple):
    """Stretches of curves that a disk covers. A place runs from 0 to 1 along a curve."""

    curves: Ints  # The circles, and then the field's edges.
    firsts: Floats
    lasts: Floats


def shortfall(balls: Floats, field: PlaneField, k: int, unit: float) -> Shortfall:
    origin, count = field.corners[0], len(balls)
    centers, radii = (balls[:, :2] - origin) @ (1, 1j) / unit, balls[:, 3] / unit
    corners = (field.corners - origin) @ (1, 1j) / unit
    sides = corners[field.following] - corners
    boxes = shapely.box(*(balls[:, :2].T - balls[:, 3]), *(balls[:, :2].T + balls[:, 3]))

    disks, edges = field.edge_tree.query(boxes)
    seen = (centers[disks] - corners[edges]) / sides[edges]  # Where the edge runs from 0 to 1.
    half = np.sqrt(np.maximum((radii[disks] / np.abs(sides[edges])) ** 2 - seen.imag**2, 0))
    ends = seen.real + np.array([-half, half])
    cuts = np.angle((ends - seen) * sides[edges]).ravel() / (2 * np.pi) % 1
    curves, firsts, lasts, depth = _pieces(
        count + len(corners),
        *_spans_on_circles(centers, radii, *shapely.STRtree(boxes).query(boxes)),
        _Spans(count + edges, *ends.clip(0, 1)),
        _Spans(np.concatenate([disks, disks]), cuts, cuts),  # Where circles may leave the field.
    )

    # By Green's theorem the area is a sum over the pieces around it.
    on_edge = np.flatnonzero((depth < k) & (curves >= count))
    terms = (corners.conj() * sides).imag[curves[on_edge] - count]
    area = terms @ ((lasts - firsts) * (k - depth))[on_edge]
    arcs = np.flatnonzero((depth < k) & (curves < count))
    circles, places = curves[arcs], np.array([firsts, (firsts + lasts) / 2, lasts])[:, arcs]
    tails, middles, heads = centers[circles] + radii[circles] * np.exp(_TURN * places)
    is_in_field = field.holds(origin + unit * _as_rows(middles))
    chords, sweeps = (heads - tails) * is_in_field, 2 * np.pi * (lasts - firsts)[arcs] * is_in_field
    area -= (tails.conj() * chords).imag.sum() + radii[circles] ** 2 @ (sweeps - np.sin(sweeps))
    slopes = np.zeros(count, complex)
    np.add.at(slopes, circles, 1j * chords)
    return Shortfall(float(area / 2), _as_rows(slopes), len(curves))


def _spans_on_circles(centers: Any, radii: Floats, own: Ints, other: Ints) -> list[_Spans]:
    """Of two equal disks in one place, the earlier covers the later."""
    steps, r, s = centers[other] - centers[own], radii[own], radii[other]
    apart = np.abs(steps)
    inner = own[(apart <= s - r) & ((r < s) | (other < own))]
    crosses = (apart < r + s) & (apart > np.abs(r - s))
    own, steps, apart, r, s = (each[crosses] for each in (own, steps, apart, r, s))
    height = np.sqrt((r + s + apart) * (r + s - apart) * (apart + (r - s)) * (apart - (r - s)))
    half = np.arctan2(height, apart * apart + (r - s) * (r + s))
    firsts = (np.angle(steps) - half) / (2 * np.pi) % 1
    lasts = firsts + half / np.pi
    wraps = np.flatnonzero(lasts > 1)
    return [
        _Spans(inner, np.zeros(len(inner)), np.ones(len(inner))),
        _Spans(own, firsts, np.minimum(lasts, 1)),
        _Spans(own[wraps], np.zeros(len(wraps)), lasts[wraps] - 1),
    ]


def _pieces(count: int, *parts: _Spans) -> tuple[Ints, Floats, Floats, Ints]:
    """Cut all the curves at the ends of the spans. Return the pieces, and how many cover each."""
    # Each curve gets one span over its whole length, so that the depth is -1 between two curves.
    whole = _Spans(np.arange(count), np.zeros(count), np.ones(count))
    curves, firsts, lasts = map(np.concatenate, zip(whole, *parts, strict=True))
    stops = np.concatenate([2 * curves + firsts, 2 * curves + lasts])
    order = np.argsort(stops)
    stops, depth = stops[order], np.where(order < len(curves), 1, -1).cumsum() - 1
    kept = np.flatnonzero((stops[1:] > stops[:-1]) & (depth[:-1] >= 0))
    curves = curves[order[kept] % len(curves)]
    return curves, stops[kept] - 2 * curves, stops[kept + 1] - 2 * curves, depth[kept]


def _as_rows(points: Any) -> Floats:
    return np.column_stack([points.real, points.imag])
