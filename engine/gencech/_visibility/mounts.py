"""Sensors that stand on a wall, and which side of it each belongs to."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._lazy import shapely
from gencech._scene import PlaneField, Walls, wall_edits
from gencech._visibility.sensors import Sensors

TAU = 2 * np.pi
# A sensor within this share of its radius of a wall is on that wall.
ON_WALL = 1e-6


class Mount(NamedTuple):
    """One sensor on a wall, or at a corner where several meet. Angles are in radians."""

    sensor: int
    foot: Floats  # The point of the wall where it stands.
    segments: Ints  # Those that it is on.
    arms: Floats  # The directions in which they run away from it.
    arm_segments: Ints
    side: float  # The middle of the angle, between two arms, that it belongs to. NaN with no arm.
    leeway: float  # How far the middle of all the walls can move without changing that side.


def rounding_of(walls: Walls) -> float:
    """Return a length below which the walls' coordinates cannot be trusted."""
    return float(16 * np.spacing(np.abs(walls.box).max()))


def on_wall_distance(walls: Walls, radii: Floats) -> Floats:
    return ON_WALL * np.minimum(radii, np.ptp(walls.box, axis=0).max()) + rounding_of(walls)


def transmission_for(sensors: Sensors, owners: Ints, walls: Walls, segments: Ints) -> Floats:
    """Return what each of some segments leaves of the range of its own sensor."""
    left = np.where(sensors.line_of_sight[owners], 0.0, walls.transmission[segments])
    return left if (sensors.exponent == 2).all() else left ** (2 / sensors.exponent[owners])


def antennas_of(
    sensors: Sensors, walls: Walls, field: PlaneField | None, step: float = 0.0
) -> Floats:
    """Return where each sensor talks from. One on a wall does so from a step off it, on its side.

    So a line along the same face crosses nothing, and one to the other face crosses the wall once.
    """
    antennas, step = sensors.centers.copy(), step or 1000 * rounding_of(walls)
    for mount in find_mounts(sensors, walls, field):
        if len(mount.arms):
            way = np.array([np.cos(mount.side), np.sin(mount.side)])
            antennas[mount.sensor] = mount.foot + step * way
    return antennas


def find_mounts(sensors: Sensors, walls: Walls, field: PlaneField | None) -> list[Mount]:
    reach = on_wall_distance(walls, sensors.radii)
    squares = shapely.box(*(sensors.centers.T - reach), *(sensors.centers.T + reach))
    owners, segments = walls.near(squares)
    ends = walls.segments[segments]
    nearest = wall_edits.nearest_on(ends, sensors.centers[owners])
    apart = np.hypot(*(nearest - sensors.centers[owners]).T)
    is_on = (apart <= reach[owners]) & (apart < sensors.radii[owners])
    is_on &= transmission_for(sensors, owners, walls, segments) < 1
    is_on &= np.hypot(*(ends[:, 1] - ends[:, 0]).T) > rounding_of(walls)
    pairs = np.flatnonzero(is_on)
    if not len(pairs):
        return []
    mounts = []
    for own in np.split(pairs, np.flatnonzero(np.diff(owners[pairs])) + 1):
        sensor = int(owners[own[0]])
        center, corners = sensors.centers[sensor], ends[own].reshape(-1, 2)
        is_far = np.hypot(*(corners - center).T) > 2 * reach[sensor]
        foot = nearest[own[0]] if is_far.all() else corners[is_far.argmin()]
        facing, offset = np.radians(sensors.direction[sensor]), center - foot
        if np.isnan(facing) and np.hypot(*offset) > rounding_of(walls):
            facing = np.arctan2(offset[1], offset[0])
        to_far_ends = corners[is_far] - foot
        arms = np.arctan2(to_far_ends[:, 1], to_far_ends[:, 0]) % TAU
        side, leeway = np.nan, np.inf
        if len(arms):
            side, leeway = _side(arms, facing, foot, 1000 * reach[sensor], walls, field)
        arm_segments = segments[own].repeat(2)[is_far]
        mounts.append(Mount(sensor, foot, segments[own], arms, arm_segments, side, leeway))
    return mounts


def _side(
    arms: Floats, facing: float, foot: Floats, step: float, walls: Walls, field: PlaneField | None
) -> tuple[float, float]:
    """Return the middle of the angle between walls that a sensor belongs to, and the leeway.

    That is the one it faces, or else one in the field, the widest, or towards the walls' middle.
    """
    firsts = np.sort(arms)
    widths = np.diff(firsts, append=firsts[0] + TAU)
    middles = firsts + widths / 2
    ways = np.column_stack([np.cos(middles), np.sin(middles)])
    is_open = widths > 1e-6
    is_faced = (facing - firsts + 1e-9) % TAU <= widths + 2e-9
    is_in_field = field.holds(foot + step * ways) if field else is_faced
    inward = ways @ (walls.box.mean(axis=0) - foot)
    # The last of these keys counts most.
    keys = np.array([inward, widths.round(1), is_in_field, is_faced, is_open])
    *others, best = np.lexsort(keys)
    if others and (keys[1:, others[-1]] == keys[1:, best]).all():
        return middles[best], (inward[best] - inward[others[-1]]) / 2
    return middles[best], np.inf
