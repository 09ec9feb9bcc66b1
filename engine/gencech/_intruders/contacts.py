"""The moments at which circles touch each other, a side or a corner, or three pass one point.

Each is a root of a polynomial in the share of the time for which the legs run together.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Ints, runs
from gencech._intruders.polynomials import Polynomials
from gencech._intruders.slabs import BULGE, R0, R1, T0, T1, X0, X1, Y0, Y1, boxes_of, clipped
from gencech._lazy import shapely

_MOST_AT_ONCE = 3_000_000
_BATCH = 2_000


class Contacts(NamedTuple):
    times: Floats
    points: np.ndarray  # Complex numbers. Not finite where no one point can be told.
    ways: np.ndarray  # The direction of the common tangent.
    radii: Floats  # The larger one.
    closes: Bools
    legs: Ints  # One of those that take part.


class _Circles(NamedTuple):
    x: Polynomials
    y: Polynomials
    r: Polynomials

    def at(self, which: Ints, shares: Floats) -> tuple[np.ndarray, Floats]:
        return self.x.at(which, shares) + 1j * self.y.at(which, shares), self.r.at(which, shares)


class _Together:
    """Rows of legs, as circles over the time that the legs of each row share."""

    def __init__(self, legs: Floats, rows: Ints, swell: float, origins: Floats | None = None):
        self.first, self.last = legs[rows, T0].max(axis=1), legs[rows, T1].min(axis=1)
        self.circles = []
        origins = np.zeros((len(rows), 2)) if origins is None else origins
        for column in rows.T:
            part = clipped(legs[column], self.first, self.last).T
            radius = [part[R0] + swell, part[R1] - part[R0] + part[BULGE], -part[BULGE]]
            x = Polynomials(part[X0] - origins[:, 0], part[X1] - part[X0])
            y = Polynomials(part[Y0] - origins[:, 1], part[Y1] - part[Y0])
            self.circles.append(_Circles(x, y, Polynomials(*radius[: 2 + part[BULGE].any()])))

    def times(self, which: Ints, shares: Floats) -> Floats:
        first, last = self.first[which], self.last[which]
        return np.minimum(first + shares * (last - first), last)


def check_count(count: int) -> None:
    if count > _MOST_AT_ONCE:
        raise ComplexTooLarge(
            f"This motion has too many events to follow: over {_MOST_AT_ONCE:,} could happen at "
            "once, because so many sensors overlap. Use fewer or smaller ones."
        )


def near_pairs(legs: Floats, margin: float) -> Ints:
    """Return the pairs of legs that may touch, in order."""
    boxes = boxes_of(legs, margin)
    tree, found, count = shapely.STRtree(boxes), [np.empty((0, 2), np.int64)], 0
    for first in range(0, len(legs), _BATCH):
        pairs = tree.query(boxes[first : first + _BATCH]).T + np.array([first, 0])
        found.append(_sharing_time(legs, pairs[pairs[:, 0] < pairs[:, 1]]))
        check_count(count := count + len(found[-1]))
    pairs = np.concatenate(found)
    return pairs[np.argsort(pairs @ (len(legs), 1))]


def near_triples(legs: Floats, pairs: Ints) -> Ints:
    counts = np.searchsorted(pairs[:, 0], pairs[:, 0], "right") - np.arange(len(pairs)) - 1
    check_count(counts.sum() // 4)
    thirds = pairs[runs(np.arange(len(pairs)) + 1, counts), 1]
    triples = np.column_stack([pairs.repeat(counts, axis=0), thirds])
    is_pair = np.isin(triples[:, 1:] @ (len(legs), 1), pairs @ (len(legs), 1))
    return _sharing_time(legs, triples[is_pair])


def _sharing_time(legs: Floats, rows: Ints) -> Ints:
    return rows[legs[rows, T0].max(axis=1) < legs[rows, T1].min(axis=1)]


def _unit(vectors: np.ndarray) -> np.ndarray:
    return np.exp(1j * np.angle(vectors))


def of_pairs(legs: Floats, pairs: Ints, swell: float) -> Contacts:
    together = _Together(legs, pairs, swell)
    a, b = together.circles
    x, y, reach = b.x - a.x, b.y - a.y, a.r + b.r
    which, shares, closes = (x * x + y * y - reach * reach).crossings()
    (center, radius), (other, other_radius) = a.at(which, shares), b.at(which, shares)
    way, larger = _unit(other - center), np.maximum(radius, other_radius)
    times = together.times(which, shares)
    return Contacts(times, center + radius * way, 1j * way, larger, closes, pairs[which, 0])


def of_corners(legs: Floats, rows: Ints, corners: Floats, swell: float) -> Contacts:
    together = _Together(legs, rows[:, None], swell, corners)
    (a,) = together.circles
    which, shares, closes = (a.x * a.x + a.y * a.y - a.r * a.r).crossings()
    center, radius = a.at(which, shares)
    times, points = together.times(which, shares), corners[which] @ (1, 1j)
    return Contacts(times, points, 1j * _unit(center), radius, closes, rows[which])


def _along(circles: _Circles, ways: np.ndarray) -> _Circles:
    """Turn the circles so that each side runs along the x axis."""
    x, y, r = circles
    return _Circles(
        x.times(ways.real) + y.times(ways.imag), y.times(ways.real) - x.times(ways.imag), r
    )


def of_sides(legs: Floats, rows: Ints, sides: Floats, swell: float) -> Contacts:
    together, spans = _Together(legs, rows[:, None], swell, sides[:, 0]), _spans(sides)
    a = _along(together.circles[0], _unit(spans))
    which, shares, closes = (a.y * a.y - a.r * a.r).crossings()
    center, radius = a.at(which, shares)
    ways, times = _unit(spans[which]), together.times(which, shares)
    points = sides[which, 0] @ (1, 1j) + center.real * ways
    on_it = (center.real >= -swell) & (center.real <= np.abs(spans[which]) + swell)
    return Contacts(*(each[on_it] for each in (times, points, ways, radius, closes, rows[which])))


def _spans(sides: Floats) -> np.ndarray:
    return (sides[:, 1] - sides[:, 0]) @ (1, 1j)


def crossing_on_sides(
    legs: Floats, pairs: Ints, sides: Floats, swell: float
) -> tuple[Ints, Floats]:
    """Return the rows, and the times, at which two circles cross on the line of their side."""
    together = _Together(legs, pairs, swell, sides[:, 0])
    a, b = (_along(each, _unit(_spans(sides))) for each in together.circles)
    apart, depth = b.x - a.x, a.r * a.r - a.y * a.y
    middle = (apart * apart + depth + b.y * b.y - b.r * b.r).times(0.5)
    which, shares, _ = (middle * middle - apart * apart * depth).crossings()
    return which, together.times(which, shares)


def of_triples(legs: Floats, triples: Ints, swell: float) -> Contacts:
    together = _Together(legs, triples, swell)
    a, b, c = together.circles
    bx, by, cx, cy = b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y
    u = (bx * bx + by * by + a.r * a.r - b.r * b.r).times(0.5)
    v = (cx * cx + cy * cy + a.r * a.r - c.r * c.r).times(0.5)
    # The point of equal power is (x, y) / area, from the first center.
    x, y, area = u * cy - v * by, v * bx - u * cx, bx * cy - by * cx
    which, shares, closes = (x * x + y * y - a.r * a.r * area * area).crossings()
    center, radius = a.at(which, shares)
    offsets, areas = x.at(which, shares) + 1j * y.at(which, shares), area.at(which, shares)
    is_told = np.abs(np.abs(offsets) - radius * np.abs(areas)) < 1e-8 * np.abs(offsets)
    points = np.where(is_told, center + radius * _unit(offsets * areas), np.nan)
    times = together.times(which, shares)
    return Contacts(times, points, 1j * _unit(offsets), radius, closes, triples[which, 0])
