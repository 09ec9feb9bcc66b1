"""Walk the *bases* of a Čech complex: the sets of balls that fix a least-power point.

Every simplex has one least-power point, so one basis B. The simplices with basis B are B
plus any of the balls that undercut it there. Each basis is visited from its smallest ball.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Point, Progress, no_progress
from gencech._geometry import (
    ROUNDOFF,
    SAFETY,
    BallIndex,
    Face,
    Neighbours,
    ball_at,
    center,
    is_basis,
    lift,
    narrow_difference,
    narrow_offset,
    orthocenter,
    owns,
    power_sign,
    touch,
    undercuts,
)
from gencech._runtime import as_index, helper, kernel

# Work is counted in tests of a ball against a point, about a nanosecond each.
_PIECE_WORK = 3e7


class Walk(NamedTuple):
    """Scratch space for the bases of one ball."""

    near: Ints  # Its neighbours, the larger ones first.
    local: Floats  # Rows x, y, z, lift, extent and error of each, seen from the ball.
    excess: Floats
    chosen: Ints  # The places in `near` of the rest of the basis.
    lower: Ints  # The balls that undercut the basis.


def new_walk(batch: Neighbours) -> Walk:
    most = int(np.diff(batch.start).max()) + 1
    ints = np.empty((2, most), np.int64)
    return Walk(ints[0], np.empty((6, most)), np.empty(most), np.empty(4, np.int64), ints[1])


def count_larger(balls: Floats, batch: Neighbours) -> Ints:
    """Return how many of each ball's neighbours come after it by size."""
    larger = np.zeros(len(batch.ids), np.int64)
    _count_larger(balls, batch, larger)
    return larger


@kernel
def _count_larger(balls: Floats, batch: Neighbours, larger: Ints) -> None:
    for row in range(len(batch.ids)):
        for item in range(batch.start[row], batch.start[row + 1]):
            larger[row] += owns(balls, batch.ids[row], batch.items[item])


def estimate_work(balls: Floats, batch: Neighbours, dimension: int) -> Floats:
    """Estimate what each ball's bases cost: some of its tuples, each with a pass over all."""
    tuples = (count_larger(balls, batch) + 1.0) ** dimension / (5 if dimension == 2 else 30)
    work: Floats = (np.diff(batch.start) + 300) * tuples
    return work


def pieces(index: BallIndex, ids: Ints, progress: Progress = no_progress) -> Iterator[Neighbours]:
    """Yield the neighbours of `ids`, in pieces short enough to report progress between."""
    done = 0
    for batch in index.neighbours(ids):
        piece_of = np.cumsum(estimate_work(index.balls, batch, index.dimension)) // _PIECE_WORK
        cuts = [0, *(np.flatnonzero(np.diff(piece_of)) + 1).tolist(), len(batch.ids)]
        for low, high in pairwise(cuts):
            progress((done + low) / len(ids))
            yield Neighbours(batch.ids[low:high], batch.start[low : high + 1], batch.items)
        done += len(batch.ids)


@helper
def begin(balls: Floats, batch: Neighbours, row: int, walk: Walk) -> tuple[int, int]:
    """Prepare the walk of one ball. Returns how many neighbours are larger, and how many in all."""
    owner = batch.ids[row]
    anchor = ball_at(balls, owner)
    radius = narrow_difference(anchor[3], 0.0)
    degree = batch.start[row + 1] - batch.start[row]
    larger, smaller = 0, degree
    for item in range(batch.start[row], batch.start[row + 1]):
        other = batch.items[item]
        if owns(balls, owner, other):
            place, larger = larger, larger + 1
        else:
            place = smaller = smaller - 1
        walk.near[place] = other
        offset = narrow_offset(ball_at(balls, other), anchor)
        lifted = lift(radius, offset)
        x, y, z, _ = offset
        walk.local[0, place], walk.local[1, place] = x.value, y.value
        walk.local[2, place], walk.local[3, place] = z.value, lifted.value
        extent = abs(x.value) + abs(y.value) + abs(z.value)
        shift = x.error + y.error + z.error + 4 * ROUNDOFF * extent
        walk.local[4, place] = extent + shift
        # Points of interest lie in the anchor, so twice their offset is within its diameter.
        walk.local[5, place] = lifted.error + 2 * SAFETY * anchor[3] * shift
    return larger, degree


@helper
def face_of(owner: int, walk: Walk, size: int) -> Face:
    first = as_index(owner)
    return (
        first,
        walk.near[walk.chosen[0]] if size > 1 else first,
        walk.near[walk.chosen[1]] if size > 2 else first,
        walk.near[walk.chosen[2]] if size > 3 else first,
    )


@helper
def advance(balls: Floats, owner: int, larger: int, dimension: int, walk: Walk, size: int) -> int:
    """Step from the basis of `size` balls to the next one. Returns its size, or 0 at the end."""
    chosen = walk.chosen
    depth = size - 1
    descend = True
    while True:
        if descend and depth < dimension:
            chosen[depth] = chosen[depth - 1] + 1 if depth else 0
            depth += 1
        else:
            chosen[depth - 1] += 1
        descend = False
        if chosen[depth - 1] >= larger:
            depth -= 1
            if depth == 0:
                return 0
            continue
        newest = ball_at(balls, walk.near[chosen[depth - 1]])
        descend = center(newest) != center(ball_at(balls, owner))
        for earlier in range(depth - 1):
            other = ball_at(balls, walk.near[chosen[earlier]])
            descend = descend and center(newest) != center(other) and touch(newest, other)
        if descend:
            face = face_of(owner, walk, depth + 1)
            # A pair that touches and is a basis holds its orthocenter.
            if is_basis(balls, face, depth + 1) and (
                depth == 1 or power_sign(balls, face, depth + 1) <= 0
            ):
                return depth + 1


@helper
def _locate(balls: Floats, face: Face, size: int) -> tuple[Point, float]:
    """Return twice the orthocenter's offset from the first ball, and a bound on each error."""
    if size == 1:
        return (0.0, 0.0, 0.0), 0.0
    anchor = ball_at(balls, face[0])
    radius = narrow_difference(anchor[3], 0.0)
    u = narrow_offset(ball_at(balls, face[1]), anchor)
    v = narrow_offset(ball_at(balls, face[2]), anchor)
    w = narrow_offset(ball_at(balls, face[3]), anchor)
    lifts = (lift(radius, u), lift(radius, v), lift(radius, w), radius)
    (x, y, z), scale = orthocenter(size, u, v, w, lifts)
    if not 2 * scale.error < scale.value < np.inf:
        return (0.0, 0.0, 0.0), np.inf
    point = (x.value / scale.value, y.value / scale.value, z.value / scale.value)
    extent = abs(point[0]) + abs(point[1]) + abs(point[2])
    error = 2 * (x.error + y.error + z.error + extent * scale.error) / scale.value
    return point, error + 8 * ROUNDOFF * extent


@helper
def find_lower(balls: Floats, face: Face, size: int, degree: int, walk: Walk) -> tuple[int, Point]:
    """Fill `walk.lower` for a basis. Returns how many there are, and roughly its point."""
    (x, y, z), error = _locate(balls, face, size)
    local, excess = walk.local, walk.excess
    for place in range(degree):
        excess[place] = local[3, place] - (
            x * local[0, place] + y * local[1, place] + z * local[2, place]
        )
    count = 0
    for place in range(degree):
        other = walk.near[place]
        walk.lower[count] = other
        if abs(excess[place]) > SAFETY * (local[5, place] + error * local[4, place]):
            count += excess[place] < 0
        elif other != face[1] and other != face[2] and other != face[3]:
            count += undercuts(balls, face, size, other)
    anchor = ball_at(balls, face[0])
    return count, (anchor[0] + x / 2, anchor[1] + y / 2, anchor[2] + z / 2)
