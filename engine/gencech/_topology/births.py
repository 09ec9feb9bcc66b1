"""The time at which each simplex is born, as the balls grow."""

import math

import numpy as np

from gencech._base import GROWTHS, POWER, SCALE, Floats, Ints, Progress, no_progress
from gencech._geometry import DecimalPoints
from gencech._runtime import blocks, in_threads, kernel, unsigned
from gencech._topology.facets import facets_of
from gencech._topology.listed_births import listed_births
from gencech._topology.meeting_times import BY_OFFSET, born

_NO_FACETS = np.empty((0, 0), np.int32), np.empty(0)


def born_at(radii: Floats, growth: str) -> Floats:
    """Return the time at which each radius is 0."""
    return {SCALE: np.zeros(len(radii)), POWER: -radii * radii}.get(growth, -radii)


class Growth:
    """Growing balls, in units of their own so that no product overflows.

    No birth is before `start`. Before time 0, a ball is born when its radius is 0.
    """

    def __init__(self, balls: Floats, growth: str = SCALE, start: float = 0.0) -> None:
        self.of_balls = np.maximum(born_at(balls[:, 3], growth), start) + 0.0
        self._start = float(self.of_balls.min()) if len(balls) else 0.0
        self.own_time, self._law = GROWTHS[growth].own_time, list(GROWTHS).index(growth)
        places, radii = DecimalPoints(balls[:, :3]), balls[:, 3]
        extent = max(np.ptp(balls[:, axis]) for axis in range(3)) if len(balls) else 0.0
        largest = radii.max(initial=0)
        sizes = (extent, largest) if growth == SCALE else [max(extent, largest)] * 2
        unit, radius_unit = np.ldexp(1.0, np.frexp(sizes)[1]).tolist()
        self._time_unit = {SCALE: unit / radius_unit, POWER: unit * unit}.get(growth, unit)
        # Rows of the center, what its decimals add to it, and the radius.
        self._table = np.column_stack(
            [places.points / unit, places.tails / unit, radii / radius_unit]
        )

    def middle(self) -> int:
        """Return a central ball."""
        sample = self._table[:: (stride := 1 + len(self._table) // 1000), :6]
        return stride * int(np.abs(sample - np.median(sample, axis=0)).sum(axis=1).argmin())

    def about_the_middle(self, ball: int | None = None) -> Floats:
        """Return the balls as seen from a central one, which far from the origin is more exact.

        Under "offset" they have the radii of the start, which may be negative.
        """
        table = self._table
        middle = table[self.middle() if ball is None else ball, :6]
        centers = (table[:, :3] - middle[:3]) + (table[:, 3:6] - middle[3:])
        grown = self._start / self._time_unit if self._law == BY_OFFSET else 0.0
        return np.column_stack([centers, table[:, 6] + min(grown, 0.0)])

    def of_edges(self, edges: Ints) -> Floats:
        edges = np.ascontiguousarray(edges, np.int32)
        times = self.given_facets(edges, *_NO_FACETS)
        if self._start < 0:
            times = np.maximum(times, self.of_balls.take(edges, mode="clip").max(axis=1))
        return times

    def given_facets(
        self, rows: Ints, facets: Ints, below: Floats, *, as_facets: bool = False
    ) -> Floats:
        """Return the births of simplices. One with a number past the balls is never born."""
        times, law = np.empty(len(rows)), -1 if as_facets else self._law
        in_threads(
            lambda block: _find_births(
                self._table, law, self._time_unit, self._start, rows, facets, below, times, *block
            ),
            blocks(len(rows), 20_000, 500_000),
        )
        return times

    def with_faces(
        self, rows: Ints, progress: Progress = no_progress
    ) -> list[tuple[Ints, Ints, Floats]]:
        """Return the edges of some simplices, and so on up to them: rows, facets and births."""
        rows = np.ascontiguousarray(rows, np.int32)
        if rows.shape[1] == 2:
            return [(rows, rows, self.of_edges(rows))]
        progress(0.0)
        below, facets = facets_of(rows, rows.max(initial=0) + 1)
        levels = self.with_faces(below, progress)
        progress(1.0)
        return [*levels, (rows, facets, self.given_facets(rows, facets, levels[-1][2]))]

    def of_listing(self, levels: list[Ints], deciding: int) -> list[Floats]:
        """Return the births of a complex that the balls' own radii give, from its vertices up.

        Faces of `deciding` balls decide them: d + 1 for Čech, and 2 for Rips.
        """
        if not self.own_time:
            return [np.zeros(len(rows)) for rows in levels]
        return listed_births(self._table, self._time_unit, levels, deciding)


@kernel
def _find_births(
    table: Floats,
    law: int,
    unit: float,
    start: float,
    rows: Ints,
    facets: Ints,
    below: Floats,
    times: Floats,
    first: int,
    end: int,
) -> None:
    size = rows.shape[1]
    for row in range(first, end):
        time = start
        for i in range(facets.shape[1]):
            time = max(time, below[unsigned(facets[row, i])])
        if rows[row, size - 1] >= len(table):
            time = math.inf
        elif law >= 0 and time < math.inf:
            time = born(table, law, unit, rows, row, time)
        times[row] = time
