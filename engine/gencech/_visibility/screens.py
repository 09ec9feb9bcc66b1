"""What cuts each sensor's range short, as ranges of angle. Each kind is a row of `_KINDS`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._lazy import shapely
from gencech._scene import Walls, wall_edits
from gencech._visibility.mounts import TAU, Mount, rounding_of, transmission_for
from gencech._visibility.sensors import Sensors

# The columns of a screen.
FIRST, LAST, HEIGHT, NORMAL_X, NORMAL_Y, TRANSMISSION = range(6)


class Screens(NamedTuple):
    """A screen weakens the rays from its first to its last angle, beyond the line n·x = h.

    It is a wall, or has h = 0: the back of a cone, or of the wall that the sensor is on.
    """

    owners: Ints  # The sensor of each.
    rows: Floats


class Surroundings(NamedTuple):
    sensors: Sensors  # One that is on a wall stands exactly on it here.
    walls: Walls | None
    mounts: Sequence[Mount]


def find_screens(around: Surroundings) -> Screens:
    """Return all the screens, by sensor and then by first angle. None passes the angle 0."""
    found = [kind(around) for kind in _KINDS]
    owners = np.concatenate([each.owners for each in found])
    rows = np.concatenate([each.rows for each in found])
    wraps = np.flatnonzero(rows[:, LAST] < rows[:, FIRST])
    past_zero = rows[wraps]
    rows[wraps, LAST] = TAU
    past_zero[:, FIRST] = 0.0
    owners, rows = np.concatenate([owners, owners[wraps]]), np.vstack([rows, past_zero])
    order = np.lexsort((rows[:, FIRST], owners))
    return Screens(owners[order], rows[order])


def _at_the_sensor(
    owners: Ints, first: Floats, width: Floats, transmission: Floats | float
) -> Screens:
    rows = np.zeros((len(owners), 6))
    rows[:, FIRST] = first % TAU
    rows[:, LAST] = (first + width) % TAU
    rows[:, TRANSMISSION] = transmission
    return Screens(owners, rows)


_NONE = Screens(np.empty(0, np.int64), np.empty((0, 6)))


def _backs_of_cones(around: Surroundings) -> Screens:
    cones = np.flatnonzero(around.sensors.aperture < 360)
    direction = np.radians(around.sensors.direction[cones])
    aperture = np.radians(around.sensors.aperture[cones])
    return _at_the_sensor(cones, direction + aperture / 2, TAU - aperture, 0.0)


def _backs_of_mounts(around: Surroundings) -> Screens:
    """Each arm of the walls that a sensor is on hides what lies past it, up to straight behind."""
    sensors, walls, mounts = around
    if not (walls and mounts):
        return _NONE
    counts = [len(mount.arms) for mount in mounts]
    owners = np.repeat([mount.sensor for mount in mounts], counts)
    sides = np.repeat([mount.side for mount in mounts], counts)
    arms = np.concatenate([mount.arms for mount in mounts])
    segments = np.concatenate([mount.arm_segments for mount in mounts])
    turn = (arms - sides + np.pi) % TAU - np.pi
    first, width = np.where(turn > 0, arms, sides + np.pi), np.pi - np.abs(turn)
    transmission = transmission_for(sensors, owners, walls, segments)
    hides = width > 1e-9
    return _at_the_sensor(owners[hides], first[hides], width[hides], transmission[hides])


def _walls_in_range(around: Surroundings) -> Screens:
    sensors, walls, mounts = around
    if not walls:
        return _NONE
    centers, radii, rounding = sensors.centers, sensors.radii, rounding_of(walls)
    squares = shapely.box(*(centers.T - radii), *(centers.T + radii))
    owners, segments = walls.near(squares)
    ends = walls.segments[segments]
    transmission = transmission_for(sensors, owners, walls, segments)
    apart = np.hypot(*(wall_edits.nearest_on(ends, centers[owners]) - centers[owners]).T)
    steps = ends[:, 1] - ends[:, 0]
    lengths = np.hypot(*steps.T)
    matters = (apart < radii[owners]) & (transmission < 1) & (lengths > rounding)
    if mounts:
        stood_on = np.concatenate([mount.sensor * len(walls) + mount.segments for mount in mounts])
        matters &= ~np.isin(owners * len(walls) + segments, stood_on)
    owners, transmission = owners[matters], transmission[matters]

    start, end = (ends[matters] - centers[owners, None]).swapaxes(0, 1)
    normal = steps[matters, ::-1] * (1, -1) / lengths[matters, None]
    height = (normal * start).sum(axis=1)
    angles = np.arctan2([start[:, 1], end[:, 1]], [start[:, 0], end[:, 0]]) % TAU
    first, last = np.where(height > 0, angles, angles[::-1])
    normal *= np.sign(height)[:, None]
    rows = np.column_stack([first, last, np.abs(height), normal, transmission])
    # A wall that is seen exactly edge on hides nothing.
    shows = np.abs(height) > 1e-12 * radii[owners] + rounding
    shows &= (last - first) % TAU < 1.5 * np.pi
    return Screens(owners[shows], rows[shows])


_KINDS: tuple[Callable[[Surroundings], Screens], ...] = (
    _backs_of_cones,
    _backs_of_mounts,
    _walls_in_range,
)
