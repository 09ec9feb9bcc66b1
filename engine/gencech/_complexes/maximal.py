"""The maximal simplices of a Čech complex in the plane: few, yet they show every dimension."""

import numpy as np

from gencech._base import Bools, Floats, Ints, Maximal, Point, Progress, no_progress
from gencech._complexes.bases import Walk, advance, begin, face_of, find_lower, new_walk, pieces
from gencech._geometry import BallIndex, Neighbours, ball_at, surely_holds, three_meet, touch, turn
from gencech._runtime import helper, kernel


def _room(length: int) -> Maximal:
    return Maximal(*np.empty((4, length), np.int32))


def find_maximal(
    index: BallIndex, owners: Ints, others: Maximal | None = None, progress: Progress = no_progress
) -> Maximal:
    """Return the maximal simplices found from `owners`, joined to `others`."""
    parts = [others or _room(0)]
    for piece in pieces(index, owners, progress):
        walk, length = new_walk(piece), 2 * int(piece.start[-1] - piece.start[0]) + 64
        scratch = np.empty(2 * len(walk.near) + 2, np.int64), np.zeros(len(index.balls), bool)
        while True:
            found = _room(length)
            count, length = _collect(index.balls, piece, walk, found, *scratch)
            if length <= len(found.members):
                break
        parts.append(
            Maximal(
                found.owners[:count],
                found.sizes[:count],
                found.corners[:count],
                found.members[:length],
            )
        )
    return Maximal(*map(np.concatenate, zip(*parts, strict=True)))


@kernel
def _collect(
    balls: Floats, piece: Neighbours, walk: Walk, found: Maximal, hull: Ints, marked: Bools
) -> tuple[int, int]:
    """Count the simplices and their members, and write as many as fit."""
    count = length = 0
    for row in range(len(piece.ids)):
        owner = piece.ids[row]
        larger, degree = begin(balls, piece, row, walk)
        size = 1
        while size:
            # The largest simplex with this basis is the only one that can be maximal.
            face = face_of(owner, walk, size)
            total, point = find_lower(balls, face, size, degree, walk)
            for position in range(size):
                walk.lower[total] = face[position]
                total += 1
            if total > 2 and not _can_grow(balls, walk, total, degree, point, marked):
                if length + total <= len(found.members):
                    found.owners[count], found.sizes[count] = owner, total
                    found.corners[count] = _hull_first(balls, walk.lower, total, hull, marked)
                    for place in range(total):
                        found.members[length + place] = hull[place]
                count, length = count + 1, length + total
            size = advance(balls, owner, larger, 2, walk, size)
    return count, length


@helper
def _can_grow(
    balls: Floats, walk: Walk, total: int, degree: int, point: Point, marked: Bools
) -> bool:
    """Tell whether another disk can join the first `total` of `walk.lower`."""
    members = walk.lower
    interior = True
    for place in range(total):
        marked[members[place]] = True
        interior &= surely_holds(ball_at(balls, members[place]), point, 0.0)
    grows = False
    for place in range(degree if interior else 0):
        other = walk.near[place]
        grows = grows or (not marked[other] and surely_holds(ball_at(balls, other), point, 0.0))
    for place in range(degree):
        other = walk.near[place]
        grows = grows or (not marked[other] and _joins(balls, members, total, other))
    for place in range(total):
        marked[members[place]] = False
    return grows


@helper
def _joins(balls: Floats, members: Ints, total: int, other: int) -> bool:
    for i in range(total):
        if not touch(ball_at(balls, members[i]), ball_at(balls, other)):
            return False
    for i in range(total - 1, 0, -1):
        for j in range(i - 1, -1, -1):
            pair = ball_at(balls, members[i]), ball_at(balls, members[j])
            if not three_meet(ball_at(balls, other), *pair):
                return False
    return True


@helper
def _hull_first(balls: Floats, members: Ints, total: int, hull: Ints, marked: Bools) -> int:
    """Write the members to `hull`, its corners first (Andrew's chain). Returns their number."""
    for i in range(1, total):
        moving, j = members[i], i
        while j and ball_at(balls, members[j - 1]) > ball_at(balls, moving):
            members[j], j = members[j - 1], j - 1
        members[j] = moving
    corners, floor = 0, 2
    for step in range(2 * total - 1):
        if step == total:
            floor = corners + 1
        disk = members[step if step < total else 2 * total - 2 - step]
        while (
            corners >= floor
            and turn(balls, (disk, hull[corners - 2], hull[corners - 1], disk), 3) <= 0
        ):
            corners -= 1
        hull[corners] = disk
        corners += 1
    corners -= 1
    for place in range(corners):
        marked[hull[place]] = True
    filled = corners
    for place in range(total):
        if not marked[members[place]]:
            hull[filled] = members[place]
            filled += 1
        marked[members[place]] = False
    return corners
