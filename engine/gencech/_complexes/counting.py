"""Count the simplices of a Čech complex without listing them."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress
from gencech._complexes.bases import Walk, advance, begin, face_of, find_lower, new_walk, pieces
from gencech._complexes.budget import interval_bytes
from gencech._geometry import BallIndex, Neighbours
from gencech._runtime import in_threads, kernel, thread_count

# (fixed, free) → how many families there are of `fixed` balls plus any of `free` more.
Intervals = Counter[tuple[int, int]]


class SimplexCounts(NamedTuple):
    counts: list[int]  # By dimension.
    star_euler: Ints  # For each ball, the sum of (-1)^dimension over the simplices that hold it.


def count_simplices(
    index: BallIndex, progress: Progress = no_progress, owners: Ints | None = None
) -> SimplexCounts:
    """Each simplex has one owner, by sizes and numbers alone. `owners` counts only theirs."""
    intervals: Intervals = Counter()
    star_euler = np.zeros(len(index.balls), np.int64)
    for piece in pieces(index, index.ids() if owners is None else owners, progress):
        walk = new_walk(piece)
        table = np.zeros((5, len(walk.near)), np.int64)
        _tally(index.balls, index.dimension, piece, walk, table, star_euler, 0, np.inf)
        add_table(intervals, table)
    return SimplexCounts(counts_from(intervals), star_euler)


def cech_exceeds(index: BallIndex, max_size: int, limit: float, *, quick: bool = False) -> bool:
    """Tell whether listing simplices of up to `max_size` balls takes more than `limit` bytes.

    A `quick` check walks only the bases of one or two balls, so it may wrongly say no.
    """
    depth = 1 if quick else min(index.dimension, max_size - 1)

    def memory(piece: Neighbours) -> float:
        walk, unused = new_walk(piece), np.zeros(len(index.balls), np.int64)
        table = np.zeros((5, len(walk.near)), np.int64)
        return _tally(index.balls, depth, piece, walk, table, unused, max_size, float(limit))

    waiting = pieces(index, index.ids())
    while batch := list(islice(waiting, thread_count())):
        limit -= sum(in_threads(memory, batch))
        if limit < 0:
            return True
    return False


def add_table(intervals: Intervals, table: Ints) -> None:
    for fixed, free in np.argwhere(table).tolist():
        intervals[fixed, free] += int(table[fixed, free])


def counts_from(intervals: Intervals) -> list[int]:
    counts = [0] * max((fixed + free for fixed, free in intervals), default=0)
    for (fixed, free), families in intervals.items():
        for added in range(free + 1):
            counts[fixed + added - 1] += families
            families = families * (free - added) // (added + 1)
    return counts


@kernel
def _tally(
    balls: Floats,
    dimension: int,
    piece: Neighbours,
    walk: Walk,
    table: Ints,
    star_euler: Ints,
    max_size: int,
    limit: float,
) -> float:
    """Count the bases by size and undercutters. Returns their memory, stopping past `limit`."""
    memory = 0.0
    for row in range(len(piece.ids)):
        owner = piece.ids[row]
        larger, degree = begin(balls, piece, row, walk)
        size = 1
        while size:
            face = face_of(owner, walk, size)
            free = 0 if size == max_size else find_lower(balls, face, size, degree, walk)[0]
            table[size, free] += 1
            # The alternating sum over a family cancels unless a ball has no choice left.
            parity = 1 if size & 1 else -1
            if free == 0:
                for position in range(size):
                    star_euler[face[position]] += parity
            elif free == 1:
                star_euler[walk.lower[0]] -= parity
            memory += interval_bytes(size, free, max_size, limit)
            if memory > limit:
                return memory
            size = advance(balls, owner, larger, dimension, walk, size)
    return memory
