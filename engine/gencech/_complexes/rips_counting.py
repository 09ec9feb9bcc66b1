"""Count the simplices of a Rips complex without listing them.

This is the pivoting method of Jain and Seshadhri: each leaf of the search stands for some
fixed balls plus any of its pivots. Unlike the Čech count, it can take exponential time.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress
from gencech._complexes.bases import count_larger, pieces
from gencech._complexes.budget import interval_bytes
from gencech._complexes.counting import Intervals, add_table, counts_from
from gencech._geometry import BallIndex, Neighbours, ball_at, owns, touch
from gencech._runtime import helper, kernel

_BITS = 32  # Sets are rows of 32-bit words held in int64, which keeps all arithmetic signed.
_MOST_FIXED = 64


class _Search(NamedTuple):
    near: Ints
    adjacent: Ints  # For each neighbour, the set of those it touches.
    open: Ints  # For each depth, the set of balls that can still join.
    branches: Ints  # For each depth, those still to branch on.
    frames: Ints  # For each depth: fixed balls, free balls, pivot.
    table: Ints


def _new_search(balls: Floats, piece: Neighbours) -> _Search:
    most = int(count_larger(balls, piece).max()) + 2
    adjacent, still_open, branches = np.zeros((3, most, most // _BITS + 1), np.int64)
    frames, table = np.empty((most, 3), np.int64), np.zeros((_MOST_FIXED + 1, most), np.int64)
    return _Search(np.empty(most, np.int64), adjacent, still_open, branches, frames, table)


def rips_counts(
    index: BallIndex, steps: float, progress: Progress = no_progress
) -> list[int] | None:
    """Return the count in each dimension, or None if it takes more than `steps` word operations."""
    intervals: Intervals = Counter()
    for piece in pieces(index, index.ids(), progress):
        search = _new_search(index.balls, piece)
        steps -= _pivot(index.balls, piece, search, 0, float(steps))
        if steps < 0:
            return None
        add_table(intervals, search.table)
    return counts_from(intervals)


def rips_exceeds(index: BallIndex, max_size: int, limit: float) -> bool:
    """Tell whether listing simplices of up to `max_size` balls takes more than `limit` bytes."""
    for piece in pieces(index, index.ids()):
        limit -= _pivot(index.balls, piece, _new_search(index.balls, piece), max_size, float(limit))
        if limit < 0:
            return True
    return False


@helper
def _bit_count(word: int) -> int:
    word -= (word >> 1) & 0x55555555
    word = (word & 0x33333333) + ((word >> 2) & 0x33333333)
    return ((((word + (word >> 4)) & 0x0F0F0F0F) * 0x01010101) >> 24) & 0xFF


@helper
def _load(balls: Floats, piece: Neighbours, row: int, search: _Search) -> int:
    """Set up the graph on one ball's larger neighbours. Returns how many there are."""
    count = 0
    for item in range(piece.start[row], piece.start[row + 1]):
        if owns(balls, piece.ids[row], piece.items[item]):
            search.near[count] = piece.items[item]
            count += 1
    for word in range(count // _BITS + 1):
        search.open[0, word] = (1 << min(_BITS, count - word * _BITS)) - 1
        for i in range(count):
            search.adjacent[i, word] = 0
    for i in range(count):
        for j in range(i):
            if touch(ball_at(balls, search.near[i]), ball_at(balls, search.near[j])):
                search.adjacent[i, j // _BITS] |= 1 << (j % _BITS)
                search.adjacent[j, i // _BITS] |= 1 << (i % _BITS)
    return count


@helper
def _choose_pivot(search: _Search, depth: int, count: int) -> int:
    """Free the open balls that touch all others; pick the best connected of the rest, or -1."""
    words = count // _BITS + 1
    remaining = 0
    for word in range(words):
        remaining += _bit_count(search.open[depth, word])
    pivot, fewest = -1, count + 1
    for i in range(count):
        if search.open[depth, i // _BITS] >> (i % _BITS) & 1:
            missed = remaining - 1
            for word in range(words):
                missed -= _bit_count(search.open[depth, word] & search.adjacent[i, word])
            if missed == 0:
                search.open[depth, i // _BITS] ^= 1 << (i % _BITS)
                search.frames[depth, 1] += 1
                remaining -= 1
            elif missed < fewest:
                pivot, fewest = i, missed
    search.frames[depth, 2] = pivot
    for word in range(words):
        missing = search.open[depth, word] & ~search.adjacent[max(pivot, 0), word]
        search.branches[depth, word] = missing
    return pivot


@kernel
def _pivot(balls: Floats, piece: Neighbours, search: _Search, max_size: int, limit: float) -> float:
    """Return the cost, stopping past `limit`: bytes if `max_size` is set, otherwise steps."""
    frames = search.frames
    cost = 0.0
    for row in range(len(piece.ids)):
        count = _load(balls, piece, row, search)
        words = count // _BITS + 1
        frames[0, 0], frames[0, 1] = 1, 0
        depth, entering = 0, True
        while depth >= 0:
            fixed = frames[depth, 0]
            if entering:
                if not max_size:
                    cost += count * words
                if fixed == max_size or _choose_pivot(search, depth, count) < 0:
                    search.table[fixed, frames[depth, 1]] += 1
                    cost += interval_bytes(fixed, frames[depth, 1], max_size, limit)
                    depth, entering = depth - 1, False
                    continue
                if cost > limit or fixed == _MOST_FIXED:
                    return np.inf
            word = 0
            while word < words and search.branches[depth, word] == 0:
                word += 1
            entering = word < words
            if not entering:
                depth -= 1
                continue
            bit = search.branches[depth, word] & -search.branches[depth, word]
            ball = word * _BITS + _bit_count(bit - 1)
            search.branches[depth, word] ^= bit
            search.open[depth, word] ^= bit
            for word in range(words):
                search.open[depth + 1, word] = (
                    search.open[depth, word] & search.adjacent[ball, word]
                )
            is_pivot = ball == frames[depth, 2]
            frames[depth + 1, 0] = fixed + (not is_pivot)
            frames[depth + 1, 1] = frames[depth, 1] + is_pivot
            depth += 1
        if cost > limit:
            break
    return cost
