"""A motion cut into slabs of time, short enough that each room meets few disks in one."""

from typing import Any, NamedTuple

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, runs
from gencech._intruders.rooms import Rooms
from gencech._lazy import shapely
from gencech._scene import Legs

# The columns of a table of legs.
T0, T1, X0, Y0, X1, Y1, R0, R1, BULGE = range(9)
_MOST_MOVES = 2_000_000
_MOST_MEMBERS = 20_000_000


class Slab(NamedTuple):
    """The legs of a stretch of time, and which of them can touch each room."""

    first: float
    last: float
    legs: Floats
    balls: Ints
    starts: Ints
    members: Ints


def table_of(legs: Legs, origin: Floats) -> Floats:
    centers = (legs.centers - origin).reshape(-1, 4)
    return np.column_stack([legs.times, centers, legs.radii, legs.bulge])


def clipped(legs: Floats, first: Floats | float, last: Floats | float) -> Floats:
    """Return the part of each leg between two times."""
    t0, t1 = legs[:, T0], legs[:, T1]
    times = np.column_stack([np.maximum(t0, first), np.minimum(t1, last)])
    shares = (times - t0[:, None]) / np.where(t1 > t0, t1 - t0, 1)[:, None]
    x, y, r = (
        legs[:, [start]] + shares * (legs[:, [end]] - legs[:, [start]])
        for start, end in ((X0, X1), (Y0, Y1), (R0, R1))
    )
    r += legs[:, [BULGE]] * shares * (1 - shares)
    bulge = legs[:, BULGE] * np.diff(shares)[:, 0] ** 2
    return np.column_stack([times, x[:, 0], y[:, 0], x[:, 1], y[:, 1], r, bulge])


def during(legs: Floats, first: float, last: float) -> Ints:
    return np.flatnonzero((legs[:, T0] <= last) & (legs[:, T1] >= first))


def boxes_of(legs: Floats, margin: float) -> Any:
    """Return a rectangle round all that each leg covers."""
    reach = legs[:, [R0, R1]].max(axis=1) + np.maximum(legs[:, BULGE], 0) / 4 + margin
    x, y = legs[:, [X0, X1]], legs[:, [Y0, Y1]]
    return shapely.box(x.min(1) - reach, y.min(1) - reach, x.max(1) + reach, y.max(1) + reach)


def travel(legs: Floats) -> Floats:
    """Return the furthest that a point of each circle moves."""
    moved = np.hypot(legs[:, X1] - legs[:, X0], legs[:, Y1] - legs[:, Y0])
    return moved + np.abs(legs[:, R1] - legs[:, R0]) + np.abs(legs[:, BULGE])


def slab_times(legs: Floats, count: int, stride: float, duration: float) -> Floats:
    """Return times between which `count` disks move by about one stride each."""
    moves = np.ceil(np.minimum(travel(legs), 1e3 * _MOST_MOVES * stride) / stride).astype(np.int64)
    if moves.sum() > _MOST_MOVES:
        raise ComplexTooLarge(
            "This motion has too many events to follow: its sensors pass their neighbours more "
            f"than {_MOST_MOVES:,} times. Shorten it, or use fewer sensors."
        )
    shares = runs(np.ones_like(moves), moves) / moves.repeat(moves)
    marks = np.sort(legs[:, T0].repeat(moves) + shares * (legs[:, T1] - legs[:, T0]).repeat(moves))
    step = max(count, 48)
    return np.unique([0.0, *np.minimum(marks[step::step], duration), duration])


def slab_of(
    rooms: Rooms, legs: Floats, balls: Ints, first: float, last: float, margin: float
) -> Slab:
    rows = during(legs, first, last)
    legs = clipped(legs[rows], first, last)
    boxes = boxes_of(legs, margin)
    widths = np.minimum(np.sqrt(shapely.area(boxes)), rooms.ground.size) / rooms.width
    if np.minimum(widths**2, len(rooms)).sum() > _MOST_MEMBERS:
        raise ComplexTooLarge("Too many sensors overlap to follow an intruder among them.")
    members, room = rooms.tree.query(boxes)
    order = np.argsort(room, kind="stable")
    starts = np.searchsorted(room[order], np.arange(len(rooms) + 1))
    return Slab(float(first), float(last), legs, balls[rows], starts, members[order])
