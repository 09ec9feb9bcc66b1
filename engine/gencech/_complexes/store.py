"""Simplices kept so that those near a ball are quick to find and replace.

Each is a *record* of 32-bit words: its size (negative if hollow), the four bytes of its origin,
its witness, and its balls. It is filed with its smallest ball, so no ball's block is long.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, grown
from gencech._complexes.listing import SIZES, Listing, lay_out
from gencech._geometry import owns
from gencech._runtime import helper, kernel, unsigned

ORIGIN, POINT = 1, 2  # Places in a record. The balls follow the point.
_START, _END, _LIMIT = range(3)


class RecordTable(NamedTuple):
    words: Ints
    blocks: Ints  # For each ball: where its records start, where they end, and how far they may.
    counts: Ints  # By size. At 0, the words given out.


@helper
def record_words(size: int, dimension: int) -> int:
    """Return a record's length. It is even, so that every witness is aligned."""
    return (POINT + 2 * dimension + abs(size) + 1) & -2


class Store:
    table: RecordTable
    _spare: Ints

    def __init__(self, listing: Listing, balls: Floats, dimension: int) -> None:
        self._dimension = dimension
        # As in a fresh listing, the balls themselves are not charged for.
        self._words_by_size = record_words(SIZES, dimension) * (abs(SIZES) > 1)  # type: ignore
        self._refile(_pack(listing, dimension), balls)

    def contents(self) -> Listing:
        """Return a copy of the simplices, in no particular order."""
        return _unpack(self.table, self._dimension)

    def listing_of(self, records: list[Ints]) -> Listing:
        words = np.concatenate([np.empty(0, np.int32), *records])
        counts = np.zeros(len(SIZES), np.int64)
        _count(words, self._dimension, counts)
        return _unpack(RecordTable(words, np.array([[0, len(words), 0]]), counts), self._dimension)

    def words_in_use(self) -> int:
        return int(self.table.counts @ self._words_by_size)

    def admit(self, balls: Floats) -> None:
        if len(balls) > len(self.table.blocks):
            self.table = self.table._replace(blocks=grown(self.table.blocks, len(balls)))

    def add(self, records: Ints, balls: Floats) -> None:
        done = _file(balls, records, self._dimension, self.table, False)
        if done < len(records):
            # Outgrown blocks have used up the spare room.
            self._refile([*_pack(self.contents(), self._dimension), records[done:]], balls)

    def remove_star(self, ball: int, near: Ints) -> Ints:
        """Remove and return the records that hold a ball, whose neighbours are `near`."""
        while (length := _remove(self.table, self._dimension, ball, near, self._spare)) < 0:
            self._spare = np.empty(-2 * length, np.int32)
        return self._spare[:length].copy()

    def _refile(self, records: list[Ints], balls: Floats) -> None:
        blocks = np.zeros((len(balls), 3), np.int64)
        table = RecordTable(np.empty(0, np.int32), blocks, np.zeros(len(SIZES), np.int64))
        for part in records:
            _file(balls, part, self._dimension, table, True)
        needed = blocks[:, _END].copy()
        blocks[:, _LIMIT] = np.cumsum(needed)
        blocks[:, _START] = blocks[:, _END] = blocks[:, _LIMIT] - needed
        table.counts[0] = total = needed.sum()
        # Pages of the spare room cost nothing until they are written.
        table = table._replace(words=np.empty(2 * total + (1 << 18), np.int32))
        for part in records:
            _file(balls, part, self._dimension, table, False)
        self.table, self._spare = table, np.empty(0, np.int32)


def _pack(listing: Listing, dimension: int) -> list[Ints]:
    def blank(rows: Ints, size: int) -> Ints:
        records = np.zeros((len(rows), record_words(size, dimension)), np.int32)
        records[:, 0] = size
        records[:, POINT + 2 * dimension :][:, : abs(size)] = rows
        return records

    parts = [blank(rows, -size) for size, rows in listing.hollow.items()]
    for rows, points, origins in listing.levels:
        parts.append(blank(rows, rows.shape[1]))
        parts[-1][:, ORIGIN:POINT] = origins.view(np.int32)
        parts[-1][:, POINT : POINT + 2 * dimension] = points.view(np.int32)
    return [part.ravel() for part in parts]


def _unpack(table: RecordTable, dimension: int) -> Listing:
    (rows, points, origins), cursors, listing = lay_out(table.counts, dimension)
    _spread(table, rows, points.view(np.int32), origins.view(np.int32), cursors)
    return listing


@kernel
def _count(words: Ints, dimension: int, counts: Ints) -> None:
    at = 0
    while at < len(words):
        counts[words[at]] += 1
        at += record_words(words[at], dimension)


@kernel
def _spread(table: RecordTable, rows: Ints, points: Ints, origins: Ints, cursors: Ints) -> None:
    words, blocks, _ = table
    width = points.shape[1]
    for owner in range(len(blocks)):
        at, end = blocks[owner, _START], blocks[owner, _END]
        while at < end:
            size = words[unsigned(at)]
            place, t = cursors[size, 0], unsigned(cursors[size, 1])
            cursors[size, 0] += abs(size)
            cursors[size, 1] += 1
            for position in range(abs(size)):
                rows[unsigned(place + position)] = words[unsigned(at + POINT + width + position)]
            if size > 0:
                origins[t, 0] = words[unsigned(at + ORIGIN)]
                for word in range(width):
                    points[t, unsigned(word)] = words[unsigned(at + POINT + word)]
            at += record_words(size, width >> 1)


@helper
def _copy(source: Ints, start: int, length: int, target: Ints, to: int) -> int:
    for word in range(length):
        target[to + word] = source[start + word]
    return to + length


@kernel
def _file(balls: Floats, records: Ints, dimension: int, table: RecordTable, measuring: bool) -> int:
    """Return how far it got before the room ran out. `measuring` only moves the blocks' ends."""
    words, blocks, counts = table
    at = 0
    while at < len(records):
        first, length = at + POINT + 2 * dimension, record_words(records[at], dimension)
        owner = records[first]
        for place in range(first + 1, first + abs(records[at])):
            if owns(balls, records[place], owner):
                owner = records[place]
        start, end = blocks[owner, _START], blocks[owner, _END]
        if not measuring:
            if end + length > blocks[owner, _LIMIT]:
                moved, room = counts[0], 2 * (end - start + length)
                if moved + room > len(words):
                    break
                end = _copy(words, start, end - start, words, moved)
                blocks[owner, _START], blocks[owner, _LIMIT] = moved, moved + room
                counts[0] += room
            _copy(records, at, length, words, end)
            counts[records[at]] += 1
        blocks[owner, _END] = end + length
        at += length
    return at


@kernel
def _remove(table: RecordTable, dimension: int, ball: int, near: Ints, removed: Ints) -> int:
    """Return the words removed or, if they might not fit, minus the room needed."""
    words, blocks, counts = table
    most = blocks[ball, _END] - blocks[ball, _START]
    for owner in near:
        most += blocks[owner, _END] - blocks[owner, _START]
    if most > len(removed):
        return -most
    count = 0
    for i in range(len(near) + 1):
        owner = near[i] if i < len(near) else ball
        at = kept = blocks[owner, _START]
        while at < blocks[owner, _END]:
            first, length = at + POINT + 2 * dimension, record_words(words[at], dimension)
            holds = False
            for place in range(first, first + abs(words[at])):
                holds |= words[place] == ball
            if holds:
                counts[words[at]] -= 1
                count = _copy(words, at, length, removed, count)
            else:
                kept = kept + length if kept == at else _copy(words, at, length, words, kept)
            at += length
        blocks[owner, _END] = kept
    return count
