"""Join a ball to each simplex among its neighbours, starting from that one's witness."""

import numpy as np

from gencech._base import CENTER, SOLVED, Bools, Floats, Ints, Point, grown
from gencech._complexes.store import ORIGIN, POINT, RecordTable, record_words
from gencech._complexes.witness import Origin, find_witness, settle, solved_witness
from gencech._geometry import ball_at, center, put_ball
from gencech._runtime import helper, kernel

# No simplex of this size fits in memory with its faces.
_MOST_MEMBERS = 64


class StarMaker:
    def __init__(self, dimension: int, max_dim: int | None) -> None:
        self._dimension = dimension
        self._max_size = min(_MOST_MEMBERS if max_dim is None else max_dim + 1, _MOST_MEMBERS)
        self._marked = np.zeros(0, bool)
        self._members = np.empty((_MOST_MEMBERS, 4))
        self._star = _views(np.empty(1 << 12, np.int32))

    def make(self, balls: Floats, table: RecordTable, ball: int, near: Ints, room: int) -> Ints:
        """Return the records of the ball's star. Raises MemoryError if they exceed `room` words."""
        if len(self._marked) < len(balls):
            self._marked = grown(self._marked, len(balls))
        stored = table.words, table.words.view(np.float64), table.blocks
        question = balls, stored, ball, near, self._marked, self._dimension, self._max_size
        while True:
            try:
                length, unsolved = _join(*question, self._members, self._star)
            except BaseException:
                self._marked[:] = False
                raise
            if length > room:
                raise MemoryError
            if length <= len(self._star[0]) - 2 * _MOST_MEMBERS:
                break
            self._star = _views(np.empty(4 * len(self._star[0]), np.int32))
        records = self._star[0][:length].copy()
        if unsolved:
            self._solve(balls, records)
        return records

    def _solve(self, balls: Floats, records: Ints) -> None:
        at, dimension = 0, self._dimension
        while at < len(records):
            size, record = int(records[at]), records[at:]
            if size > 0 and record[ORIGIN:POINT].view(np.int8)[0] == SOLVED:
                point, row = np.split(record[POINT : POINT + 2 * dimension + size], [2 * dimension])
                point.view(np.float64)[:] = solved_witness(balls, row, dimension)
            at += record_words(size, dimension)


def _views(words: Ints) -> tuple[Ints, Floats, Ints]:
    return words, words.view(np.float64), words.view(np.int8)


@kernel
def _join(
    balls: Floats,
    stored: tuple[Ints, Floats, Ints],
    ball: int,
    near: Ints,
    marked: Bools,
    dimension: int,
    max_size: int,
    members: Floats,
    star: tuple[Ints, Floats, Ints],
) -> tuple[int, int]:
    """Return the words written, stopping when nearly full, and the witnesses not found."""
    words, numbers, blocks = stored
    out, skip = star[0], POINT + 2 * dimension
    out[skip] = ball
    count = _finish(star, 0, 1, dimension, center(ball_at(balls, ball)), (CENTER, 0, -1, -1))
    unsolved = 0
    for owner in near:
        marked[owner] = True
    for owner in near:
        following = blocks[owner, 0]
        while following < blocks[owner, 1] and count <= len(out) - 2 * _MOST_MEMBERS:
            at, size = following, words[following] + 1
            following += record_words(size - 1, dimension)
            wanted, new = (size > 1) & (size <= max_size), 0
            for place in range(at + skip, at + skip + size - 1):
                wanted &= marked[words[place]]
                new += words[place] < ball
            if not wanted:
                continue
            smallest = 0
            for position in range(size):
                other = ball if position == new else words[at + skip + position - (position > new)]
                out[count + skip + position] = other
                put_ball(members, position, ball_at(balls, other))
                smallest = position if members[position, 3] < members[smallest, 3] else smallest
            first = (at + POINT) >> 1
            cached = numbers[first], numbers[first + 1], numbers[first + dimension - 1]
            cached = cached[0], cached[1], cached[2] if dimension == 3 else 0.0
            point, origin = find_witness(members, size, new, smallest, cached, dimension)
            hollow = settle(members, size, new, point, dimension)
            if hollow == 0 or hollow == size:
                count = _finish(star, count, -size if hollow else size, dimension, point, origin)
                unsolved += (hollow == 0) & (origin[0] == SOLVED)
    for owner in near:
        marked[owner] = False
    return count, unsolved


@helper
def _finish(
    star: tuple[Ints, Floats, Ints],
    at: int,
    size: int,
    dimension: int,
    point: Point,
    origin: Origin,
) -> int:
    """Complete a record whose balls are in place. Returns where the next one starts."""
    words, numbers, small = star
    words[at], first, byte = size, (at + POINT) >> 1, 4 * (at + ORIGIN)
    numbers[first + dimension - 1] = point[2]
    numbers[first], numbers[first + 1] = point[0], point[1]
    small[byte], small[byte + 1], small[byte + 2], small[byte + 3] = origin
    return at + record_words(size, dimension)
