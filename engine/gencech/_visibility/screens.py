"""What each sensor sees of the walls near it, as ranges of angle.

A *sensor* is a row of x, y, radius, direction, aperture, and 1 if every wall is opaque to it.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._lazy import shapely
from gencech._scene import Region, Walls, wall_edits

TAU = 2 * np.pi
RADIUS, DIRECTION, APERTURE, LINE_OF_SIGHT = range(2, 6)
# A sensor within this share of its radius of a wall is on that wall.
_ON_WALL = 1e-6


class Screens(NamedTuple):
    """A screen weakens the rays in a range of angles, from the line n·x = h on.

    It is a wall, or has h = 0: the back of a cone, or of the wall that the sensor is on.
    """

    viewpoints: Floats  # For each sensor. One that is on a wall is exactly on it.
    owners: Ints  # Ascending, and then by the first angle.
    rows: Floats  # The first and last angle, within 0 to 2π, then h, n and the transmission.


def find_screens(sensors: Floats, walls: Walls | None, field: Region | None) -> Screens:
    viewpoints, cones = sensors[:, :2].copy(), np.flatnonzero(sensors[:, APERTURE] < 360)
    direction, aperture = np.radians(sensors[cones, DIRECTION : APERTURE + 1].T)
    parts = [_at_the_sensor(cones, direction + aperture / 2, TAU - aperture, 0.0)]
    if walls:
        parts += _of_walls(sensors, viewpoints, walls, field)
    owners, rows = map(np.concatenate, zip(*parts, strict=True))
    wraps = np.flatnonzero(rows[:, 1] < rows[:, 0])
    rest = rows[wraps]
    rows[wraps, 1], rest[:, 0] = TAU, 0.0
    owners, rows = np.concatenate([owners, owners[wraps]]), np.vstack([rows, rest])
    order = np.lexsort((rows[:, 0], owners))
    return Screens(viewpoints, owners[order], rows[order])


def _at_the_sensor(
    owners: Ints, first: Floats, width: Floats, transmission: Floats | float
) -> tuple[Ints, Floats]:
    rows = np.zeros((len(owners), 6))
    rows[:, 0], rows[:, 1], rows[:, 5] = first % TAU, (first + width) % TAU, transmission
    return owners, rows


def _of_walls(
    sensors: Floats, viewpoints: Floats, walls: Walls, field: Region | None
) -> list[tuple[Ints, Floats]]:
    """Return the screens of the walls, and move the viewpoints of the sensors on them."""
    radii = sensors[:, RADIUS]
    squares = shapely.box(*(viewpoints.T - radii), *(viewpoints.T + radii))
    owners, near = walls.tree.query(squares)
    transmission = np.where(sensors[owners, LINE_OF_SIGHT] > 0, 0.0, walls.transmission[near])
    ends = walls.segments[near]
    nearest = wall_edits.nearest_on(ends, viewpoints[owners])
    apart = np.hypot(*(nearest - viewpoints[owners]).T)
    noise = 16 * np.spacing(np.abs(walls.box).max())
    reach = _ON_WALL * np.minimum(radii, np.ptp(walls.box, axis=0).max()) + noise
    matters = (apart < radii[owners]) & (transmission < 1)
    matters &= np.hypot(*(ends[:, 1] - ends[:, 0]).T) > noise
    is_on = matters & (apart <= reach[owners])
    parts, mounts = [], np.flatnonzero(is_on)
    for pairs in (
        np.split(mounts, np.flatnonzero(np.diff(owners[mounts])) + 1) if len(mounts) else ()
    ):
        sensor, corners = owners[pairs[0]], ends[pairs].reshape(-1, 2)
        is_far = np.hypot(*(corners - viewpoints[sensor]).T) > 2 * reach[sensor]
        foot = nearest[pairs[0]] if is_far.all() else corners[is_far.argmin()]
        facing, offset = np.radians(sensors[sensor, DIRECTION]), viewpoints[sensor] - foot
        if np.isnan(facing) and np.hypot(*offset) > noise:
            facing = np.arctan2(offset[1], offset[0])
        viewpoints[sensor] = foot
        if is_far.any():
            arms = np.arctan2(*(corners[is_far] - foot).T[::-1]) % TAU
            home = _home(arms, facing, foot, 1000 * reach[sensor], walls, field)
            # Each arm of the walls hides what lies past it, up to straight behind.
            turn = (arms - home + np.pi) % TAU - np.pi
            hides = np.abs(turn) < np.pi - 1e-9
            first, width = np.where(turn > 0, arms, home + np.pi), np.pi - np.abs(turn)
            passing = transmission[pairs].repeat(2)[is_far]
            own = np.full(hides.sum(), sensor)
            parts.append(_at_the_sensor(own, first[hides], width[hides], passing[hides]))
    kept = np.flatnonzero(matters & ~is_on)
    owners, (start, end) = (
        owners[kept],
        (ends[kept] - viewpoints[owners[kept], None]).swapaxes(0, 1),
    )
    step = ends[kept, 1] - ends[kept, 0]
    normal = step[:, ::-1] * (1, -1) / np.hypot(*step.T)[:, None]
    height = (normal * start).sum(axis=1)
    angles = np.arctan2([start[:, 1], end[:, 1]], [start[:, 0], end[:, 0]]) % TAU
    angles = np.where(height > 0, angles, angles[::-1])
    rows = np.column_stack(
        [*angles, np.abs(height), normal * np.sign(height)[:, None], transmission[kept]]
    )
    # A wall that is seen exactly edge on hides nothing.
    shows = np.abs(height) > 1e-12 * radii[owners] + noise
    shows &= (angles[1] - angles[0]) % TAU < 1.5 * np.pi
    return [*parts, (owners[shows], rows[shows])]


def _home(
    arms: Floats, facing: float, foot: Floats, step: float, walls: Walls, field: Region | None
) -> float:
    """Return the middle of the angle between walls that a sensor on them belongs to.

    That is the one it faces, or else one in the field, the widest, or towards the walls' middle.
    """
    firsts = np.sort(arms)
    widths = np.diff(firsts, append=firsts[0] + TAU)
    middles = firsts + widths / 2
    ways = np.column_stack([np.cos(middles), np.sin(middles)])
    faced = (facing - firsts + 1e-9) % TAU <= widths + 2e-9
    inside = field.holds(foot + step * ways) if field else faced
    inward = ways @ (walls.box.mean(axis=0) - foot)
    return middles[np.lexsort((inward, widths.round(1), inside, faced, widths > 1e-6))[-1]]
