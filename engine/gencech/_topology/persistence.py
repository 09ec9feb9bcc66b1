"""Barcodes: pair the simplices of a filtration, as each fills the cycle that another made."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, Progress, no_progress, radii_at
from gencech._geometry import Torus, least_power_point
from gencech._runtime import kernel, unsigned
from gencech._scene import Cell
from gencech._topology.filtrations import (
    MOST_BALLS,
    Filtration,
    RipsFiltrations,
    Times,
    cech_filtration,
    resolution,
)
from gencech._topology.homology import merged_by, pair
from gencech._topology.meeting_times import ROUNDING
from gencech._topology.periodic import cech_on_torus, rips_on_torus
from gencech._topology.representatives import Tightener, closed_by, filled_by
from gencech._topology.shortest_loops import LoopFinder

KINDS = ("cech", "rips")
# Rips edges and simplices: for a caller, and for a view that must keep up.
_MOST_EDGES, _MOST_SIMPLICES = 1_000_000, 8_000_000
_QUICK_EDGES, _QUICK_SIMPLICES = 45_000, 250_000


class _Level(NamedTuple):
    """The simplices of one dimension, by birth. A simplex's *rank* is its place here."""

    rows: Ints  # As they came: `order` gives the row of each rank.
    order: Ints
    facets: Ints  # Ranks, or for edges vertices.
    births: Floats


class Bars:
    """`intervals[k]` holds the birth and death of each bar of dimension k."""

    def __init__(
        self,
        dimension: int,
        times: Times,
        filtration: Filtration,
        progress: Progress = no_progress,
    ) -> None:
        self.dimension, self.growth, self.limit = dimension, times.growth, times.limit
        self._balls, self._names, self._births, _, self._coarseness = filtration
        self._levels = _by_birth(filtration, self.limit, progress)
        self._ended = [merged_by(self._levels[0].facets, self._births)]
        for level in self._levels[1:]:
            self._ended.append(pair(level.facets, self._ended[-1] >= 0, progress))
        # For each bar, the ranks of the simplices that begin and end it. -1 stands for none.
        self._pairs: list[Ints] = []
        self.intervals: list[Floats] = []
        for k in range(len(self._levels)):
            progress(1.0)
            self._add_bars(k, self.limit)

    def _add_bars(self, k: int, limit: float) -> None:
        above, deaths = self._levels[k], np.flatnonzero(self._ended[k] >= 0)
        born = self._ended[k][deaths]
        if k:
            times, is_endless = self._levels[k - 1].births, self._ended[k - 1] < 0
        else:
            times, is_endless = self._births, self._births <= _latest(limit)
        is_endless[born] = False
        endless = np.flatnonzero(is_endless)
        pairs = np.column_stack([born, deaths])[above.births[deaths] > times[born]]
        bars = np.minimum(np.column_stack([times[pairs[:, 0]], above.births[pairs[:, 1]]]), limit)
        radii = self._balls[self._rows(k + 1, pairs[:, 1]), 3]
        noise = self._coarseness * resolution(radii, bars[:, 0], self.growth)
        lasts = bars[:, 1] - bars[:, 0] > noise * ((k > 0) | (bars[:, 0] < 0))
        pairs = np.vstack([pairs[lasts], np.column_stack([endless, np.full_like(endless, -1)])])
        endless_bars = np.minimum(times[endless], limit), np.full(len(endless), np.inf)
        bars = np.vstack([bars[lasts], np.column_stack(endless_bars)])
        # The deaths ascend already.
        order = np.argsort(bars[:, 0], kind="stable")
        self._pairs.append(pairs[order])
        self.intervals.append(bars[order])

    def _rows(self, k: int, ranks: Ints) -> Ints:
        level = self._levels[k - 1]
        return level.rows.take(level.order[ranks], 0)

    def cycle(self, k: int, bar: int) -> Ints:
        """Return the k-simplices of a cycle that is born with a bar, and filled in at its end.

        For k = 0 it is two balls whose components then merge, or one if the bar never ends.
        """
        rows = np.sort(self._names[self._cycle(k, bar)], axis=1)
        return rows[np.lexsort(rows.T[::-1])]

    def cycle_corners(self, k: int, bar: int) -> Floats:
        """Return the centers (m, k + 1, 3) of that cycle, with no simplex torn by a cell."""
        return self._balls[self._cycle(k, bar), :3]

    def _cycle(self, k: int, bar: int) -> Ints:
        if (k, bar) not in self._cycles:
            self._cycles[k, bar] = self._find_cycle(k, bar)
        return self._cycles[k, bar]

    @cached_property
    def _cycles(self) -> dict[tuple[int, int], Ints]:
        return {}

    def _find_cycle(self, k: int, bar: int) -> Ints:
        birth, death = self._pairs[k][bar].tolist()
        if k == 0:
            return self._rows(1, np.array([death])).T if death >= 0 else np.array([[birth]])
        own, above = self._levels[k - 1 : k + 1]
        if k == 1:
            edges = int(np.searchsorted(own.births, own.births[birth], "right"))
            ranks = self._loops.shortest(birth, death, edges)
        elif death >= 0:
            ranks = filled_by(above.facets, self._ended[k], death)
        else:
            ranks = closed_by(own.facets, self._ended[k - 1], birth)
        if k not in self._tighteners:
            self._tighteners[k] = Tightener(above.facets, len(own.births))
        present = int(np.searchsorted(above.births, own.births[birth], "right"))
        return self._rows(k, self._tighteners[k].tightened(ranks, present))

    @cached_property
    def _tighteners(self) -> dict[int, Tightener]:
        return {}

    @cached_property
    def _loops(self) -> LoopFinder:
        edges, triangles = self._levels[:2]
        return LoopFinder(edges.facets, self._ended[0] >= 0, triangles.facets, self._ended[1])

    def filled_at(self, k: int, bar: int) -> Floats | None:
        """Return the point (x, y, z) that is covered last as a bar ends, if it does."""
        if (death := self._pairs[k][bar, 1:]) < 0:
            return None
        balls = self._balls[self._rows(k + 1, death)[0]]
        balls[:, 3] = radii_at(balls[:, 3], self.intervals[k][bar, 1], self.growth)
        return np.array(least_power_point(balls.tolist()))


def _latest(limit: float) -> float:
    return float(min(limit + ROUNDING * abs(limit), np.finfo(float).max))


def _by_birth(filtration: Filtration, limit: float, progress: Progress) -> list[_Level]:
    levels: list[_Level] = []
    latest = _latest(limit)
    for rows, facets, births in filtration.levels:
        progress(len(levels) / len(filtration.levels))
        if levels:
            ranks = np.empty(len(levels[-1].rows), np.int32)
            ranks[levels[-1].order] = np.arange(len(levels[-1].order))
            order = np.flatnonzero(births <= latest)
            facets = ranks[facets.take(order, 0)]
            by_birth = _sorted_after(facets, births[order], levels[-1].births)
            order, facets = order[by_birth], facets.take(by_birth, 0)
        else:
            order = np.argsort(births)[: np.count_nonzero(births <= latest)]
            facets = facets.take(order, 0)
        levels.append(_Level(rows, order, facets, births[order]))
    return levels


def _sorted_after(facets: Ints, births: Floats, below: Floats) -> Ints:
    """Sort simplices by birth, and those that come with their last facet by that facet.

    Most such simplices then pair with that facet at once, even among the ties of a lattice.
    """
    last = np.empty(len(facets), np.int32)
    _find_last(facets, births, below, last)
    own, order = np.flatnonzero(last < 0), np.empty(len(facets), np.int64)
    _merge(own[np.argsort(births[own])], births, last, below, np.zeros(len(below), np.int64), order)
    return order


@kernel
def _find_last(facets: Ints, births: Floats, below: Floats, last: Ints) -> None:
    for row in range(len(facets)):
        rank = facets[row, 0]
        for i in range(1, facets.shape[1]):
            rank = max(rank, facets[row, i])
        last[row] = rank if births[row] == below[unsigned(rank)] else -1


@kernel
def _merge(own: Ints, births: Floats, last: Ints, below: Floats, starts: Ints, order: Ints) -> None:
    """Sort by counting those that come with a facet, and put the sorted `own` between them."""
    for rank in last:
        if rank >= 0:
            starts[unsigned(rank)] += 1
    place = taken = 0
    for rank in range(len(below) + 1):
        while taken < len(own) and (rank == len(below) or births[own[taken]] < below[rank]):
            order[place], place, taken = own[taken], place + 1, taken + 1
        if rank < len(below):
            starts[rank], place = place, place + starts[rank]
    for row in range(len(last)):
        if last[row] >= 0:
            order[starts[last[row]]] = row
            starts[last[row]] += 1


def find_bars(
    balls: Floats,
    dimension: int,
    kind: str,
    times: Times,
    progress: Progress = no_progress,
    top: int | None = None,
    cell: Cell | None = None,
) -> Bars:
    """Return the bars of the dimensions below `top`. By default that is d, or d + 1 in a cell."""
    top = top or dimension + (cell is not None and kind == "cech")
    if not len(balls):
        none = [np.empty((0, size), np.int32) for size in range(2, top + 2)]
        levels = [(rows, rows, np.empty(0)) for rows in none]
        return Bars(dimension, times, Filtration(balls, np.arange(0), np.empty(0), levels))
    if cell and kind == "rips":
        return Bars(dimension, times, rips_on_torus(Torus(balls, cell), times, top), progress)
    try:
        if cell:
            filtration = cech_on_torus(balls, cell, times, progress)
        elif kind == "cech":
            filtration = cech_filtration(balls, dimension, times, progress)
        else:
            rips = RipsFiltrations(balls, dimension, times.growth, times.start)
            filtration = rips.up_to(times.limit, top, _MOST_EDGES, _MOST_SIMPLICES)
        bars = Bars(dimension, times, filtration, progress)
    except (ComplexTooLarge, MemoryError):
        raise ComplexTooLarge(
            f"This barcode needs too much memory. At most {MOST_BALLS[dimension]:,} balls fit, and "
            "far fewer if they lie along curves. Pass a max_scale (--max-scale), or a smaller one, "
            "or a sample of the scene."
            if kind == "cech"
            else f"This Rips filtration has more than {_MOST_SIMPLICES:,} simplices or "
            f"{_MOST_EDGES:,} edges. Pass a smaller max_scale, or fewer balls."
        ) from None
    # In open space, a union of balls has no homology from dimension d up.
    bars.intervals = [*bars.intervals, np.empty((0, 2))][:top]
    return bars


def quick_rips_bars(
    balls: Floats, dimension: int, growth: str, top: int, progress: Progress
) -> Bars | None:
    """Return the Rips bars up to the time that takes about a second."""
    rips = RipsFiltrations(balls, dimension, growth)
    limit = rips.time_with(_QUICK_EDGES)
    limit = math.inf if limit > rips.end else float(f"{0.9 * limit:.2g}")
    for _ in range(30):
        progress(0.0)
        try:
            filtration = rips.up_to(limit, top, _QUICK_EDGES, _QUICK_SIMPLICES)
        except ComplexTooLarge:
            if not limit:
                break
            limit = float(f"{0.75 * min(limit, rips.end):.2g}")
        else:
            return Bars(dimension, Times(growth, limit=limit), filtration, progress)
    return None
