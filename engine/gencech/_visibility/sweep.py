"""The outline of each sensor's region, by one angular sweep over its screens.

Along a ray the distance grows and the range shrinks, so a region is star-shaped. Its outline is a
list of *pieces*, each a first angle with the h and n of a wall, or a radius h and n = 0 for an arc.
"""

import math

import numpy as np

from gencech._base import Floats, Ints
from gencech._runtime import helper, kernel
from gencech._visibility.mounts import TAU
from gencech._visibility.screens import Screens

# A ray of light that is narrower than this, in radians, does not pass between two walls.
_NARROWEST = 1e-9


def sweep(screens: Screens, ranges: Floats) -> tuple[Ints, Floats]:
    """Return where each sensor's pieces start, and the pieces. See `Sensors.ranges`."""
    count, (owners, rows) = len(ranges), screens
    # No range between two stops is wider than a quarter turn.
    stops = np.concatenate([rows[:, :2].ravel(), np.tile(np.arange(1, 5) * TAU / 4, count)])
    stop_owners = np.concatenate([owners.repeat(2), np.arange(count).repeat(4)])
    stops = stops[np.lexsort((stops, stop_owners))]
    firsts = np.searchsorted(owners, np.arange(count + 1))
    most = int(np.diff(firsts).max(initial=0)) + 1
    scratch, room = (np.empty(most, np.int64), np.empty(most)), len(stops) + 16
    while True:
        starts, pieces = np.zeros(count + 1, np.int64), np.empty((room, 4))
        if _sweep(ranges, firsts, rows, stops, *scratch, starts, pieces):
            return starts, pieces[: starts[-1]]
        room *= 4


@helper
def _sooner(ax: float, ay: float, bx: float, by: float, x: float, y: float) -> tuple[float, float]:
    """Return the direction (x, y) if it lies well between a and b, and otherwise b."""
    if ax * y - ay * x > _NARROWEST and x * by - y * bx > _NARROWEST:
        return x, y
    return bx, by


@helper
def _until_circle(
    rows: Floats, wall: int, reach: float, ax: float, ay: float, bx: float, by: float
) -> tuple[float, float]:
    """Cut a range of directions short where a wall crosses a circle about the sensor."""
    if 0 < rows[wall, 2] < reach:
        c, nx, ny = rows[wall, 2] / reach, rows[wall, 3], rows[wall, 4]
        s = math.sqrt((1 - c) * (1 + c))
        bx, by = _sooner(ax, ay, bx, by, nx * c - ny * s, ny * c + nx * s)
        bx, by = _sooner(ax, ay, bx, by, nx * c + ny * s, ny * c - nx * s)
    return bx, by


@helper
def _until_wall(
    rows: Floats, i: int, j: int, ax: float, ay: float, bx: float, by: float
) -> tuple[float, float]:
    """Cut a range of directions short where two walls cross."""
    x = rows[i, 2] * rows[j, 4] - rows[j, 2] * rows[i, 4]
    y = rows[j, 2] * rows[i, 3] - rows[i, 2] * rows[j, 3]
    size = math.sqrt(x * x + y * y)
    if size <= 1e-11 * (rows[i, 2] + rows[j, 2]):
        return bx, by
    size = math.copysign(size, ax * y - ay * x)
    return _sooner(ax, ay, bx, by, x / size, y / size)


@helper
def _cast(
    rows: Floats,
    active: Ints,
    apart: Floats,
    count: int,
    limits: tuple[float, float, float],
    first: float,
    last: float,
) -> tuple[int, float, float]:
    """Follow the ray in the middle of a range of angles through the active screens.

    Return the wall that stops it or -1, its remaining reach, and the last angle up to which nothing
    on its way changes.
    """
    ax, ay, bx, by = math.cos(first), math.sin(first), math.cos(last), math.sin(last)
    end_x, end_y = bx, by
    x, y = math.cos((first + last) / 2), math.sin((first + last) / 2)
    for i in range(count):
        wall = active[i]
        apart[i] = rows[wall, 2] / max(rows[wall, 3] * x + rows[wall, 4] * y, 1e-300)
    (reach, drop, floor), stopper, passed = limits, -1, 0
    slant = math.sqrt(reach * reach + drop * drop) if drop else reach
    while passed < count and stopper < 0:
        nearest = passed
        for i in range(passed + 1, count):
            nearest = i if apart[i] < apart[nearest] else nearest
        if apart[nearest] >= reach:
            break
        wall, distance = active[nearest], apart[nearest]
        active[nearest], apart[nearest], active[passed] = active[passed], apart[passed], wall
        if passed:
            bx, by = _until_wall(rows, active[passed - 1], wall, ax, ay, bx, by)
        bx, by = _until_circle(rows, wall, reach, ax, ay, bx, by)
        # A wall shortens the slanting line to the target, of which the reach is the flat part.
        slant, passed = slant * rows[wall, 5], passed + 1
        reach = slant if slant >= max(drop, floor) else 0.0
        if drop and reach:
            reach = math.sqrt((slant - drop) * (slant + drop))
        bx, by = _until_circle(rows, wall, reach, ax, ay, bx, by)
        stopper = wall if reach <= distance else -1
    for i in range(passed, count):
        if passed:
            bx, by = _until_wall(rows, active[passed - 1], active[i], ax, ay, bx, by)
        if stopper < 0:
            bx, by = _until_circle(rows, active[i], reach, ax, ay, bx, by)
    if bx != end_x or by != end_y:
        last = first + math.atan2(ax * by - ay * bx, ax * bx + ay * by)
    return stopper, reach, last


@kernel
def _sweep(
    ranges: Floats,
    firsts: Ints,
    rows: Floats,
    stops: Floats,
    active: Ints,
    apart: Floats,
    starts: Ints,
    pieces: Floats,
) -> bool:
    """Fill `starts` and `pieces`, and tell whether there was room."""
    used = 0
    for sensor in range(len(ranges)):
        limits = ranges[sensor, 0], ranges[sensor, 1], ranges[sensor, 2]
        waiting, count, angle = firsts[sensor], 0, 0.0
        for place in range(
            2 * firsts[sensor] + 4 * sensor, 2 * firsts[sensor + 1] + 4 * sensor + 4
        ):
            stop = stops[place]
            if stop - angle < _NARROWEST:
                continue
            while waiting < firsts[sensor + 1] and rows[waiting, 0] < (angle + stop) / 2:
                active[count], count, waiting = waiting, count + 1, waiting + 1
            for i in range(count - 1, -1, -1):
                if rows[active[i], 1] < (angle + stop) / 2:
                    count -= 1
                    active[i] = active[count]
            last = stop
            while angle < stop:
                wall, h, until = _cast(rows, active, apart, count, limits, angle, last)
                if until < last:
                    last = until
                    continue
                h, x, y = (
                    (rows[wall, 2], rows[wall, 3], rows[wall, 4]) if wall >= 0 else (h, 0.0, 0.0)
                )
                if used == len(pieces):
                    return False
                pieces[used, 0], pieces[used, 1], pieces[used, 2], pieces[used, 3] = angle, h, x, y
                is_new = used == starts[sensor]
                for column in range(1, 4):
                    is_new = is_new or pieces[used, column] != pieces[used - 1, column]
                used, angle, last = used + is_new, last, stop
        starts[sensor + 1] = used
    return True
