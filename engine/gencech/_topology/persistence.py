"""Barcodes: pair the simplices of a filtration, as each fills the cycle that another made."""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, Progress, no_progress, radii_at
from gencech._geometry import least_power_point
from gencech._lazy import scipy
from gencech._runtime import kernel, unsigned
from gencech._topology.births import ROUNDING
from gencech._topology.filtrations import (
    MOST_BALLS,
    Filtration,
    RipsFiltrations,
    cech_filtration,
    resolution,
)
from gencech._topology.homology import pair, spanning_forest
from gencech._topology.representatives import closed_by, filled_by, tightened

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
        balls: Floats,
        dimension: int,
        growth: str,
        filtration: Filtration,
        limit: float,
        progress: Progress = no_progress,
    ) -> None:
        self.dimension, self.growth, self.limit = dimension, growth, limit
        self._balls, self._names = balls, filtration.names
        self._levels = _by_birth(filtration, limit, progress)
        edges = self._levels[0]
        self._ended = [spanning_forest(len(balls), edges.facets) - np.int32(1)]
        for level in self._levels[1:]:
            self._ended.append(pair(level.facets, self._ended[-1] >= 0, progress))
        self._vertices = filtration.vertices
        # For each bar, the ranks of the simplices that begin and end it. -1 stands for none.
        self._pairs: list[Ints] = []
        self.intervals: list[Floats] = []
        for k in range(len(self._levels)):
            progress(1.0)
            self._add_bars(k, limit)

    def _add_bars(self, k: int, limit: float) -> None:
        above, deaths = self._levels[k], np.flatnonzero(self._ended[k] >= 0)
        born = self._ended[k][deaths]
        if k:
            times, is_endless = self._levels[k - 1].births, self._ended[k - 1] < 0
            is_endless[born] = False
            endless = np.flatnonzero(is_endless)
        else:
            times = np.zeros(len(self._vertices))
            endless = np.arange(len(self._vertices) - len(deaths))
        pairs = np.column_stack([born, deaths])[above.births[deaths] > times[born]]
        bars = np.minimum(np.column_stack([times[pairs[:, 0]], above.births[pairs[:, 1]]]), limit)
        radii = self._balls[self._rows(k + 1, pairs[:, 1]), 3]
        lasts = bars[:, 1] - bars[:, 0] > resolution(radii, bars[:, 0], self.growth) * (k > 0)
        pairs = np.vstack([pairs[lasts], np.column_stack([endless, np.full_like(endless, -1)])])
        endless_bars = np.minimum(times[endless], limit), np.full(len(endless), np.inf)
        bars = np.vstack([bars[lasts], np.column_stack(endless_bars)])
        # The deaths ascend already.
        order = np.argsort(bars[:, 0], kind="stable")
        self._pairs.append(pairs[order])
        self.intervals.append(bars[order])

    def _rows(self, k: int, ranks: Ints) -> Ints:
        level = self._levels[k - 1]
        return self._names[level.rows.take(level.order[ranks], 0)]

    def cycle(self, k: int, bar: int) -> Ints:
        """Return the k-simplices of a cycle that is born with a bar, and filled in at its end.

        For k = 0 it is two balls whose components then merge, or one if the bar never ends.
        """
        birth, death = self._pairs[k][bar].tolist()
        if k == 0:
            balls = self._rows(1, np.array([death]))[0] if death >= 0 else self._one_of(birth)
            return np.sort(balls)[:, None]
        own, above = self._levels[k - 1 : k + 1]
        if death >= 0:
            ranks = filled_by(above.facets, self._ended[k], death)
        else:
            ranks = closed_by(own.facets, self._ended[k - 1], birth)
        present = np.searchsorted(above.births, own.births[birth], "right")
        rows = np.sort(self._rows(k, tightened(ranks, above.facets[:present])), axis=1)
        return rows[np.lexsort(rows.T[::-1])]

    def _one_of(self, component: int) -> Ints:
        edges, size = self._levels[0].facets, len(self._names)
        graph = scipy.sparse.coo_array((np.ones(len(edges), bool), tuple(edges.T)), (size, size))
        labels = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
        firsts = np.unique(labels[self._vertices], return_index=True)[1]
        return self._names[self._vertices[firsts[[component]]]]

    def filled_at(self, k: int, bar: int) -> Floats | None:
        """Return the point (x, y, z) that is covered last as a bar ends, if it does."""
        if (death := self._pairs[k][bar, 1:]) < 0:
            return None
        balls = self._balls[self._rows(k + 1, death)[0]]
        balls[:, 3] = radii_at(balls[:, 3], self.intervals[k][bar, 1], self.growth)
        return np.array(least_power_point(balls.tolist()))


def _by_birth(filtration: Filtration, limit: float, progress: Progress) -> list[_Level]:
    levels: list[_Level] = []
    latest = min(limit * (1 + ROUNDING), np.finfo(float).max)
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
    growth: str,
    limit: float = math.inf,
    progress: Progress = no_progress,
    top: int | None = None,
) -> Bars:
    """Return the bars of the dimensions below `top`, or else below d, up to a time."""
    if not len(balls):
        none = [np.empty((0, size), np.int32) for size in range(2, (top or dimension) + 2)]
        levels = [(rows, rows, np.empty(0)) for rows in none]
        return Bars(balls, dimension, growth, Filtration(np.arange(0), levels, np.arange(0)), limit)
    try:
        if kind == "cech":
            filtration = cech_filtration(balls, dimension, growth, limit, progress)
        else:
            rips = RipsFiltrations(balls, dimension, growth)
            filtration = rips.up_to(limit, top or dimension, _MOST_EDGES, _MOST_SIMPLICES)
        bars = Bars(balls, dimension, growth, filtration, limit, progress)
    except (ComplexTooLarge, MemoryError):
        raise ComplexTooLarge(
            f"This barcode needs too much memory. At most {MOST_BALLS[dimension]:,} balls fit, and "
            "far fewer if they lie along curves. Pass a max_scale (--max-scale), or a smaller one, "
            "or a sample of the scene."
            if kind == "cech"
            else f"This Rips filtration has more than {_MOST_SIMPLICES:,} simplices or "
            f"{_MOST_EDGES:,} edges. Pass a smaller max_scale, or fewer balls."
        ) from None
    # A union of balls has no homology from dimension d up.
    bars.intervals = [*bars.intervals, np.empty((0, 2))][: top or dimension]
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
            return Bars(balls, dimension, growth, filtration, limit, progress)
    return None
