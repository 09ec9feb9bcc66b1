"""The boundary of a union of disks, as loops of circular arcs with their areas."""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import Ball, Bools, Floats, Ints
from gencech._coverage.components import COVERED, Components, lone_balls
from gencech._geometry import (
    EXCESS,
    ball_at,
    chord,
    crossings,
    inside,
    measure,
    position_in,
    power_sign,
    turn,
    wide_difference,
)
from gencech._runtime import blocks, helper, in_threads, kernel

_TAU = 2 * math.pi


class RimLoops(NamedTuple):
    """RimLoops keep uncovered space on their left, so each arc runs clockwise on its disk."""

    start: Ints  # Loop i has the arcs start[i]:start[i + 1].
    component: Ints
    area: Floats  # Positive around a hole, negative around a group of disks.
    disks: Ints  # For each arc.
    angles: Floats  # For each arc: where it starts, and its negative sweep.


def trace_loops(components: Components) -> RimLoops:
    balls, cells, across = components.mesh
    todo = components.barriers & (components.labels != COVERED)[:, None]
    disks = np.empty(np.count_nonzero(todo), np.int64)
    start, component = np.zeros((2, len(disks) + 1), np.int64)
    count = _chain(
        cells, across, components.barriers, components.labels, todo, disks, start, component
    )

    lone, around = lone_balls(components, disks)
    start = np.concatenate([start[: count + 1], len(disks) + 1 + np.arange(len(lone))])
    component, disks = np.concatenate([component[:count], around]), np.concatenate([disks, lone])
    loops = RimLoops(start, component, np.empty(len(component)), disks, np.empty((len(disks), 2)))
    real = np.ones(len(disks), bool)
    in_threads(
        lambda block: _measure(balls, loops, real, *block), blocks(len(component), 300, 10_000)
    )
    kept_before = np.concatenate([[0], np.cumsum(real)])
    return RimLoops(kept_before[start], component, loops.area, disks[real], loops.angles[real])


@kernel
def _chain(
    cells: Ints,
    across: Ints,
    barriers: Bools,
    labels: Ints,
    todo: Bools,
    disks: Ints,
    start: Ints,
    component: Ints,
) -> int:
    """Follow the alpha edges that face uncovered space. Returns the number of loops."""
    loops = count = 0
    for first in range(len(cells)):
        for first_corner in range(3):
            cell, corner = first, first_corner
            while todo[cell, corner]:
                todo[cell, corner] = False
                disks[count] = head = cells[cell, (corner + 2) % 3]
                count += 1
                corner = (corner + 1) % 3
                while not barriers[cell, corner]:
                    cell = across[cell, corner]
                    corner = (position_in(cells, cell, head) + 2) % 3
            if count > start[loops]:
                component[loops], start[loops + 1] = labels[first], count
                loops += 1
    return loops


@helper
def _seen_from(ball: Ball, origin: Ball) -> Ball:
    """Return a ball relative to another. Subtracting decimals keeps far-off areas accurate."""
    x, y = wide_difference(ball[0], origin[0])[0], wide_difference(ball[1], origin[1])[0]
    return x.value, y.value, 0.0, ball[3]


@helper
def _half_angle(disk: Ball, other: Ball) -> float:
    """Return half the angle of the part of a circle that another disk covers."""
    distance = max(np.hypot(other[0] - disk[0], other[1] - disk[1]), 1e-300)
    along, aside = chord(distance, disk[3], other[3])
    return math.atan2(aside, along)


@helper
def _segment(radius: float, angle: float) -> float:
    """Return the area between an arc and its chord."""
    if angle < 0.01:
        square = angle * angle
        return radius * radius * (square * angle) / 12 * (1 - square / 20 * (1 - square / 42))
    return radius * radius * (angle - math.sin(angle)) / 2


@helper
def _corner(before: Ball, after: Ball) -> tuple[float, float]:
    if abs(before[0] - after[0]) + abs(before[1] - after[1]) < 1e-150:
        return before[0], before[1]
    x, y, _ = crossings(before, after)[0]
    return x, y


@helper
def _pinched(balls: Floats, i: int, j: int, k: int, side: float) -> bool:
    """Tell whether the arc of j from i to k is one point, which all three circles pass through."""
    if power_sign(balls, (j, k, i, j), 3) != 0:
        return False
    # Past a half turn, that point may be where the far ends of the covered parts meet.
    return side >= 0 or (
        measure(EXCESS, balls, (j, i, j, j), 2, k) <= 0
        and measure(EXCESS, balls, (j, k, j, j), 2, i) <= 0
    )


@kernel
def _measure(balls: Floats, loops: RimLoops, real: Bools, first: int, end: int) -> None:
    """Fill in angles and areas, and clear `real` for arcs that are a single point."""
    disks = loops.disks
    for loop in range(first, end):
        low, high = loops.start[loop], loops.start[loop + 1]
        if high == low + 1:
            loops.angles[low, 0], loops.angles[low, 1] = 0.0, -_TAU
            loops.area[loop] = -math.pi * np.square(balls[disks[low], 3])
            continue
        smallest = disks[low]
        for arc in range(low, high):
            if balls[disks[arc], 3] < balls[smallest, 3]:
                smallest = disks[arc]
        origin = ball_at(balls, smallest)
        before = _seen_from(ball_at(balls, disks[high - 1]), origin)
        disk = _seen_from(ball_at(balls, disks[low]), origin)
        x0, y0 = x, y = _corner(before, disk)
        area, real_arcs = 0.0, 0
        for arc in range(low, high):
            i = disks[arc - 1 if arc > low else high - 1]
            j, k = disks[arc], disks[arc + 1 if arc + 1 < high else low]
            after = _seen_from(ball_at(balls, k), origin)
            next_x, next_y = _corner(disk, after)

            # The exact turn says how far round the arc goes; its ends only refine that.
            side = -1.0 if i == k else turn(balls, (j, k, i, j), 3)
            ux, uy = before[0] - disk[0], before[1] - disk[1]
            vx, vy = after[0] - disk[0], after[1] - disk[1]
            gap = math.atan2(abs(ux * vy - uy * vx), ux * vx + uy * vy)
            if side < 0:
                gap = _TAU - gap
            estimate = gap - _half_angle(disk, before) - _half_angle(disk, after)
            angle = math.atan2(y - disk[1], x - disk[0])
            sweep = angle - math.atan2(next_y - disk[1], next_x - disk[0])
            sweep = min(max(sweep + _TAU * np.rint((estimate - sweep) / _TAU), 0.0), _TAU)

            if disk[3] == 0:
                real[arc] = False
            elif i == k:
                real[arc] = not inside(ball_at(balls, j), ball_at(balls, i))
            else:
                real[arc] = not _pinched(balls, i, j, k, side)
            real_arcs += real[arc]
            loops.angles[arc, 0], loops.angles[arc, 1] = angle, -sweep
            area += ((x - x0) * (next_y - y0) - (y - y0) * (next_x - x0)) / 2
            area -= _segment(disk[3], sweep)
            before, disk, x, y = disk, after, next_x, next_y
        real[low] |= real_arcs == 0
        loops.area[loop] = area
