"""How far a point, or a straight move, stays from the disks."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._intruders.slabs import BULGE, R0, R1, T0, T1, X0, X1, Y0, Y1
from gencech._runtime import helper, kernel

Triple = tuple[float, float, float]


@helper
def disk_at(legs: Floats, leg: int, time: float) -> Triple:
    span = legs[leg, T1] - legs[leg, T0]
    share = (time - legs[leg, T0]) / span if span > 0 else 0.0
    growth = legs[leg, R1] - legs[leg, R0] + legs[leg, BULGE] * (1 - share)
    return (
        legs[leg, X0] + share * (legs[leg, X1] - legs[leg, X0]),
        legs[leg, Y0] + share * (legs[leg, Y1] - legs[leg, Y0]),
        legs[leg, R0] + share * growth,
    )


@helper
def position_at(start: Triple, end: Triple, time: float) -> tuple[float, float]:
    """The ends of a move are a time, an x and a y."""
    share = (time - start[0]) / (end[0] - start[0]) if end[0] > start[0] else 0.0
    return start[1] + share * (end[1] - start[1]), start[2] + share * (end[2] - start[2])


@helper
def least_gap(x: float, y: float, dx: float, dy: float, radius: float, growth: float) -> float:
    """Return how near a move from (x, y) comes to a circle that grows round the origin."""
    length = np.sqrt(dx * dx + dy * dy)
    if length <= abs(growth):
        share = 1.0 if growth > 0 else 0.0
    else:
        aside = abs(x * dy - y * dx) / length
        lead = growth * aside / np.sqrt((length - growth) * (length + growth))
        share = min(max((lead - (x * dx + y * dy) / length) / length, 0.0), 1.0)
    x, y = x + share * dx, y + share * dy
    return np.sqrt(x * x + y * y) - radius - share * growth


@helper
def move_clearance(legs: Floats, members: Ints, start: Triple, end: Triple, enough: float) -> float:
    """Return the clearance of a move, or the first gap found that is not above `enough`."""
    least = np.inf
    for leg in members:
        first, last = max(legs[leg, T0], start[0]), min(legs[leg, T1], end[0])
        if first > last:
            continue
        ax, ay = position_at(start, end, first)
        bx, by = position_at(start, end, last) if end[0] > start[0] else (end[1], end[2])
        x0, y0, r0 = disk_at(legs, leg, first)
        x1, y1, r1 = disk_at(legs, leg, last)
        gap = least_gap(ax - x0, ay - y0, bx - x1 - (ax - x0), by - y1 - (ay - y0), r0, r1 - r0)
        if legs[leg, BULGE] > 0 and last > first:
            share = (last - first) / (legs[leg, T1] - legs[leg, T0])
            gap -= legs[leg, BULGE] * share * share / 4
        least = min(least, gap)
        if least <= enough:
            break
    return least


@kernel
def path_clearances(legs: Floats, starts: Floats, ends: Floats, enough: float) -> Floats:
    """Test each move against every leg."""
    everyone, found = np.arange(len(legs)), np.empty(len(starts))
    for move in range(len(starts)):
        start = starts[move, 0], starts[move, 1], starts[move, 2]
        end = ends[move, 0], ends[move, 1], ends[move, 2]
        found[move] = move_clearance(legs, everyone, start, end, enough)
    return found
