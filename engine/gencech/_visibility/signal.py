"""The best level at each of many points, along straight lines through the walls."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress
from gencech._lazy import shapely
from gencech._runtime import blocks, helper, in_threads, kernel, thread_count
from gencech._scene import Scene, Walls
from gencech._visibility.mounts import antennas_of
from gencech._visibility.sensors import Sensors

# The columns of a source. Lengths are the scene's, and those that end in 2 are squared.
X, Y, LEVEL, SLOPE, DROP2, FLOOR2, NEAR2, FAR2, AIM_X, AIM_Y, COSINE, IS_BLOCKED = range(12)
# Neighbours in a grid share one bound on each sensor's level, which rules most sensors out.
_BATCH = 32


class Signal(NamedTuple):
    """Each array has an entry for every point."""

    decibels: Floats
    servers: Ints  # The id of the best sensor, where the level is above -inf.
    crossed: Ints  # How many walls lie between the two.

    @classmethod
    def none(cls, count: int) -> "Signal":
        return cls(np.full(count, -np.inf), np.zeros(count, np.int64), np.zeros(count, np.int32))


class _WallGrid(NamedTuple):
    frame: Floats  # The lower corner's x and y, the side of a cell, and the cells across and up.
    starts: Ints
    members: Ints
    walls: Floats  # Rows of the two ends and the loss in decibels.


def raise_signal(
    scene: Scene, points: Floats, signal: Signal, progress: Progress = no_progress
) -> None:
    """Improve `signal`, in place, wherever a sensor of the scene that is on does better."""
    scene = scene.taking(scene.enabled & (scene.radii > 0) & (scene.levels.radius > 0))
    sources, ids, grid = _sources_of(scene), scene.ids.copy(), _grid_of(scene.parts.walls)
    points = np.require(points, float, ["C", "W"])

    def serve(block: tuple[int, int]) -> None:
        own = slice(*block)
        scratch = np.empty(len(ids)), np.zeros(len(grid.walls), np.int64)
        found = [column[own] for column in signal]
        arguments: list[Any] = [sources, ids, *grid, points[own], *scratch, *found]
        _raise_signal(*arguments)

    most = max(4_000_000 // max(len(ids), 1), _BATCH)
    jobs, at_once = blocks(len(points), most // 20 + 1, most), 4 * thread_count()
    for first in range(0, len(jobs), at_once):
        progress(first / len(jobs))
        in_threads(serve, jobs[first : first + at_once])


def _sources_of(scene: Scene) -> Floats:
    """One whose radius is a share of its sheet's, as on a low battery, is scaled as a whole."""
    sensors, levels, walls = Sensors.of(scene), scene.levels, scene.parts.walls
    places = antennas_of(sensors, walls, scene.parts.mount_field) if walls else scene.centers
    share = scene.radii / levels.radius
    metre = share / (scene.metres_per_unit or 1.0)
    aims = np.radians(np.nan_to_num(sensors.direction))
    return np.column_stack(
        [
            places,
            levels.at_one_metre + 10 * levels.exponent * np.log10(metre),
            5 * levels.exponent / math.log(10),
            (share * levels.drop) ** 2,
            np.maximum(share * levels.floor, 1e-9 * metre) ** 2,
            levels.near**2,
            (share * levels.far) ** 2,
            np.cos(aims),
            np.sin(aims),
            np.where(sensors.aperture < 360, np.cos(np.radians(sensors.aperture / 2)) - 1e-12, -2),
            sensors.line_of_sight,
        ]
    )


@lru_cache(maxsize=2)
def _grid_of(walls: Walls | None) -> _WallGrid:
    if not walls:
        return _WallGrid(
            np.zeros(5), np.zeros(1, np.int64), np.zeros(0, np.int64), np.empty((0, 5))
        )
    sides = np.ptp(walls.box, axis=0)
    cell = sides.max() / np.clip(1.5 * len(walls) ** 0.5, 1, 200) or 1.0
    across, up = (sides // cell + 1).astype(int).tolist()
    corners = walls.box[0] + cell * np.argwhere(np.ones((across, up)))
    squares = shapely.box(*(corners - 1e-6 * cell).T, *(corners + (1 + 1e-6) * cell).T)
    cells, members = walls.tree.query(squares, "intersects")
    with np.errstate(divide="ignore"):
        losses = -20 * np.log10(walls.transmission)
    return _WallGrid(
        np.array([*walls.box[0], cell, across, up]),
        np.searchsorted(cells, np.arange(across * up + 1)),
        np.array(members, np.int64),
        np.column_stack([walls.segments.reshape(-1, 4), losses]),
    )


@helper
def _crosses(walls: Floats, wall: int, x: float, y: float, dx: float, dy: float) -> bool:
    """Tell whether the line from a point along (dx, dy) crosses a wall that it does not start on.

    An end that lies on the line counts as on its right, so a joint of two walls is crossed once.
    """
    ax, ay, bx, by = walls[wall, 0] - x, walls[wall, 1] - y, walls[wall, 2] - x, walls[wall, 3] - y
    left_a, left_b = dx * ay - dy * ax, dx * by - dy * bx
    if (left_a > 0) == (left_b > 0):
        return False
    return bool(1e-9 < (ax * by - ay * bx) / (left_b - left_a) < 1)


@helper
def _cell(value: float, count: float) -> int:
    return int(min(max(value, 0.0), count - 1))


@helper
def _through_walls(
    frame: Floats,
    starts: Ints,
    members: Ints,
    walls: Floats,
    seen: Ints,
    line: int,
    x: float,
    y: float,
    dx: float,
    dy: float,
    most: float,
    is_blocked: bool,
) -> tuple[float, int]:
    """Return the loss on a line and the walls that it crosses. It gives up at a loss of `most`."""
    u, v, du, dv = (
        (x - frame[0]) / frame[2],
        (y - frame[1]) / frame[2],
        dx / frame[2],
        dy / frame[2],
    )
    loss, count, step = 0.0, 0, 1 if du >= 0 else -1
    for column in range(_cell(u, frame[3]), _cell(u + du, frame[3]) + step, step):
        first, last = 0.0, 1.0
        if abs(du) > 1e-7:
            first = min(max((column + (step < 0) - u) / du, 0.0), 1.0)
            last = min(max((column + (step > 0) - u) / du, 0.0), 1.0)
        low, high = _cell(v + first * dv, frame[4]), _cell(v + last * dv, frame[4])
        cells = column * int(frame[4])
        for entry in range(starts[cells + min(low, high)], starts[cells + max(low, high) + 1]):
            wall = members[entry]
            if seen[wall] != line and _crosses(walls, wall, x, y, dx, dy):
                seen[wall] = line
                loss, count = loss + (math.inf if is_blocked else walls[wall, 4]), count + 1
                if loss >= most:
                    return math.inf, count
    return loss, count


@helper
def _in_the_open(sources: Floats, sensor: int, flat2: float) -> float:
    slant2 = max(flat2 + sources[sensor, DROP2], sources[sensor, FLOOR2])
    return sources[sensor, LEVEL] - sources[sensor, SLOPE] * math.log(slant2)


@kernel
def _raise_signal(
    sources: Floats,
    ids: Ints,
    frame: Floats,
    starts: Ints,
    members: Ints,
    walls: Floats,
    points: Floats,
    bounds: Floats,
    seen: Ints,
    best: Floats,
    servers: Ints,
    crossed: Ints,
) -> None:
    line, favourite = 0, 0
    for first in range(0, len(points) if len(ids) else 0, _BATCH):
        end = min(first + _BATCH, len(points))
        left, bottom, right, top = math.inf, math.inf, -math.inf, -math.inf
        for point in range(first, end):
            left, right = min(left, points[point, 0]), max(right, points[point, 0])
            bottom, top = min(bottom, points[point, 1]), max(top, points[point, 1])
        for sensor in range(len(ids)):
            dx = max(left - sources[sensor, X], sources[sensor, X] - right, 0.0)
            dy = max(bottom - sources[sensor, Y], sources[sensor, Y] - top, 0.0)
            bounds[sensor] = _in_the_open(sources, sensor, dx * dx + dy * dy)
        for point in range(first, end):
            x, y, start = points[point, 0], points[point, 1], favourite
            # The last point's best sensor goes first, since it often rules out the rest.
            for turn in range(len(ids)):
                sensor = start + turn if start + turn < len(ids) else start + turn - len(ids)
                if bounds[sensor] <= best[point]:
                    continue
                dx, dy = sources[sensor, X] - x, sources[sensor, Y] - y
                flat2 = dx * dx + dy * dy
                ahead = -dx * sources[sensor, AIM_X] - dy * sources[sensor, AIM_Y]
                if not sources[sensor, NEAR2] <= flat2 <= sources[sensor, FAR2]:
                    continue
                if ahead < sources[sensor, COSINE] * math.sqrt(flat2):
                    continue
                level, count = _in_the_open(sources, sensor, flat2), 0
                if level > best[point] and len(walls):
                    line, most, is_blocked = (
                        line + 1,
                        level - best[point],
                        sources[sensor, IS_BLOCKED] > 0,
                    )
                    loss, count = _through_walls(
                        frame, starts, members, walls, seen, line, x, y, dx, dy, most, is_blocked
                    )
                    level -= loss
                if level > best[point]:
                    best[point], servers[point], crossed[point] = level, ids[sensor], count
                    favourite = sensor
