"""Write found simplices out as rows, and give them their witnesses."""

from collections.abc import Sequence

import numpy as np

from gencech._base import SOLVED, Floats, Ints
from gencech._complexes.listing import SIZES, STRIDES, lay_out
from gencech._complexes.search import WORD, Stream
from gencech._complexes.witness import find_witness, solved_witness
from gencech._geometry import ball_at, center, put_ball
from gencech._runtime import as_index, in_threads, kernel, prefetch, unsigned


class RowWriter:
    """The rows of `listing` are ready at once, and its witnesses after `add_witnesses`."""

    def __init__(self, balls: Floats, streams: Sequence[Stream], dimension: int) -> None:
        before = np.cumsum([0 * SIZES, *(stream.counts for stream in streams)], axis=0)
        self._balls = balls
        self._flat, cursors, self.listing = lay_out(before[-1], dimension)
        self._jobs = list(zip(streams, cursors + before[:-1, :, None] * STRIDES, strict=True))
        in_threads(self._write_rows, self._jobs)

    def add_witnesses(self) -> None:
        if sum(in_threads(self._write_witnesses, self._jobs)):
            for rows, points, origins in self.listing.levels:
                for t in np.flatnonzero(origins[:, 0] == SOLVED):
                    points[t] = solved_witness(self._balls, rows[t], points.shape[1])

    def _write_rows(self, job: tuple[Stream, Ints]) -> None:
        _write_rows(job[0], self._flat.rows, job[1][:, 0].copy(), np.empty(WORD, np.int32))

    def _write_witnesses(self, job: tuple[Stream, Ints]) -> int:
        _, points, origins = self._flat
        scratch = np.zeros((WORD + 1, 4)), np.zeros((WORD + 1, 4)), np.zeros(WORD + 1, np.int64)
        return _find_witnesses(self._balls, job[0], points, origins, job[1][:, 1].copy(), *scratch)


@kernel
def _write_rows(stream: Stream, rows: Ints, cursors: Ints, path: Ints) -> None:
    for entry in range(len(stream.balls)):
        size, at = as_index(abs(stream.sizes[entry])), cursors[stream.sizes[entry]]
        path[size - 1] = stream.balls[entry]
        for position in range(size):
            rows[unsigned(at + position)] = path[position]
        cursors[stream.sizes[entry]] = at + size


@kernel
def _find_witnesses(
    balls: Floats,
    stream: Stream,
    points: Floats,
    origins: Ints,
    cursors: Ints,
    members: Floats,
    cached: Floats,
    smallest: Ints,
) -> int:
    """Return how many simplices floats found no witness for.

    `cached` and `smallest` describe the latest simplex of each size.
    """
    dimension, unsolved = points.shape[1], 0
    for entry in range(len(stream.balls)):
        prefetch(balls, stream.balls[unsigned(min(entry + 12, len(stream.balls) - 1))])
        size = as_index(stream.sizes[entry])
        if size < 0:
            continue
        ball, least = ball_at(balls, stream.balls[entry]), smallest[unsigned(size - 1)]
        put_ball(members, size - 1, ball)
        smallest[size] = least = size - 1 if ball[3] < members[unsigned(least), 3] else least
        inherited = center(ball_at(cached, size - 1))
        point, origin = find_witness(members, size, size - 1, least, inherited, dimension)
        unsolved += origin[0] == SOLVED
        put_ball(cached, size, (point[0], point[1], point[2], 0.0))
        t = unsigned(cursors[size])
        cursors[size] += 1
        points[t, unsigned(dimension - 1)] = point[2]
        points[t, 0], points[t, 1] = point[0], point[1]
        origins[t, 0], origins[t, 1], origins[t, 2], origins[t, 3] = origin
    return unsolved
