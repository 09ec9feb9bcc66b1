"""Small filtered complexes with the persistence of the Čech and the Rips filtration."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gencech._base import (
    OFFSET,
    POWER,
    SCALE,
    Bools,
    ComplexTooLarge,
    Floats,
    Ints,
    Progress,
    radii_at,
)
from gencech._complexes import Links, extend, extended_rows, list_rows
from gencech._geometry import BallIndex, lifted_faces
from gencech._lazy import edge_collapse, scipy
from gencech._topology.births import Growth
from gencech._topology.facets import listed_facets
from gencech._topology.meeting_times import ROUNDING

# About 6 GiB are needed at this many cells. A disk takes up to 7 of them, and a ball 28.
MOST_CELLS = 20_000_000
MOST_BALLS = {2: 3_000_000, 3: 700_000}
# A Čech complex with this many simplices to a ball costs about what their triangulation does.
_USUAL_SIMPLICES = {2: 15, 3: 100}
_MOST_LISTED = 20_000_000
_MOST_COMPARED = 2_000_000


class Filtration(NamedTuple):
    """Its levels hold the edges, the triangles and so on, each as rows, facets and births.

    The facets of an edge are its ends. Those of the others are places in the level below.
    """

    balls: Floats  # Those that the rows number. On a torus they are images.
    names: Ints  # The given ball that each stands for.
    births: Floats  # Infinite for those that are no vertex, as they are always inside others.
    levels: list[tuple[Ints, Ints, Floats]]
    coarseness: float = 1.0  # How many times the usual rounding its births have.


class Times(NamedTuple):
    """How balls grow, and from when until when they are followed."""

    growth: str
    start: float = 0.0
    limit: float = np.inf


def cech_filtration(balls: Floats, dimension: int, times: Times, progress: Progress) -> Filtration:
    """Return a filtration with the Čech barcode up to a time: the smaller of two.

    The Čech complex itself is small if the time is early. The lifted triangulation serves for all
    times, and is small unless the balls lie along curves.
    """
    usual = _USUAL_SIMPLICES[dimension] * len(balls)
    if np.isinf(times.limit):
        return _triangulated(balls, dimension, times, MOST_CELLS, progress)
    grown = BallIndex(at_time(balls, times.limit, times.growth), dimension)
    if _simplices_at_most(grown, usual) > usual:
        with suppress(MemoryError):
            return _triangulated(balls, dimension, times, min(2 * usual, MOST_CELLS), progress)
        if (size := _simplices_at_most(grown, _MOST_LISTED)) > 2 * usual:
            try:
                return _triangulated(balls, dimension, times, min(size, MOST_CELLS), progress)
            except MemoryError:
                if size > 4 * _MOST_LISTED:
                    raise
    return _listed(balls, grown, times)


def at_time(balls: Floats, time: float, growth: str) -> Floats:
    """Grow the balls a little more than asked, so that rounding loses nothing."""
    radii = np.minimum(radii_at(balls[:, 3], max(time, 0.0), growth) * (1 + 1e-9), 1e101)
    return np.column_stack([balls[:, :3], radii])


def _simplices_at_most(index: BallIndex, most_edges: int) -> float:
    """Bound the number of simplices up to the dimension of the space, from the edges alone."""
    if (edges := index.edges(most_edges)) is None:
        return np.inf
    later = np.bincount(edges[:, 0])
    return float(sum(scipy.special.comb(later, k + 1).sum() for k in range(index.dimension)))


def _listed(balls: Floats, grown: BallIndex, when: Times) -> Filtration:
    found = [level.rows for level in list_rows(grown, grown.dimension).listing.levels]
    found += [np.empty((0, size + 1), np.int32) for size in range(len(found), grown.dimension + 1)]
    growing = Growth(balls, when.growth, when.start)
    found = [np.ascontiguousarray(rows, np.int32) for rows in found[1:]]
    levels = [(found[0], found[0], growing.of_edges(found[0]))]
    for rows, facets in zip(found[1:], listed_facets(found, len(balls))[1:], strict=True):
        levels.append((rows, facets, growing.given_facets(rows, facets, levels[-1][2])))
    return Filtration(balls, np.arange(len(balls)), growing.of_balls, levels)


def _triangulated(
    balls: Floats, dimension: int, times: Times, most_cells: float, progress: Progress
) -> Filtration:
    """Return the faces of the lifted triangulation, each born when it is in the Čech complex."""
    if len(balls) > MOST_BALLS[dimension]:
        raise MemoryError
    index = BallIndex(balls, dimension)
    names = index.in_spatial_order()
    if times.growth == OFFSET and times.start < 0:
        names = names[~are_nested(index, index.ids(), progress)[names]]
    balls = balls.take(names, 0)
    growing = Growth(balls, times.growth, times.start)
    faces = lifted_faces(growing.about_the_middle(), dimension, times.growth, most_cells, progress)
    levels = growing.with_faces(faces, progress)
    is_vertex = np.bincount(levels[0][0].ravel())[: len(balls)] > 0
    return Filtration(balls, names, np.where(is_vertex, growing.of_balls, np.inf), levels)


def are_nested(index: BallIndex, ids: Ints, progress: Progress) -> Bools:
    """Tell which of some balls lie inside a larger one.

    Under "offset" they always do, so they change no bar. They must go if time starts before they
    are born, since the triangulation would take a negative radius for a positive one.
    """
    nested = np.zeros(len(index.balls), bool)
    for batch in index.neighbours(ids, progress):
        own = batch.ids.repeat(np.diff(batch.start))
        offsets = index.balls[batch.items] - index.balls[own]
        room = offsets[:, 3] + ROUNDING * index.balls[batch.items, 3]
        nested[own[(offsets[:, 3] > 0) & (np.hypot.reduce(offsets[:, :3], axis=1) <= room)]] = True
    return nested[ids]


class RipsFiltrations:
    """The Rips filtration of some balls, up to one time or another."""

    def __init__(self, balls: Floats, dimension: int, growth: str, start: float = 0.0) -> None:
        self._balls, self._dimension, self._growth = balls, dimension, growth
        self._growing, self._few = Growth(balls, growth, start), 1 + _MOST_COMPARED // len(balls)
        # Once one ball touches every other, the complex is a cone.
        cone = self._times_from(np.argsort(-balls[:, 3])[: self._few]).max(axis=1).min()
        self.end = 1.001 * max(float(cone), 0.0) if np.isfinite(cone) else 0.0

    def time_with(self, edges: int) -> float:
        """Estimate when there are so many edges. It is infinite if there never are."""
        n = len(self._balls)
        if (share := (2 * edges + n) / n**2) >= 1:
            return np.inf
        chosen = np.random.default_rng(0).permutation(n)[: self._few]
        return float(np.quantile(self._times_from(chosen), share, method="lower"))

    def up_to(self, time: float, top: int, most_edges: int, most: int) -> Filtration:
        """List simplices up to dimension `top`, or raise ComplexTooLarge."""
        n, time = len(self._balls), min(time, self.end)
        balls = at_time(self._balls, time, self._growth)
        if (edges := BallIndex(balls, self._dimension).edges(most_edges)) is None:
            raise ComplexTooLarge
        times = self._growing.of_edges(edges)
        early = times <= time + ROUNDING * abs(time)
        graph = scipy.sparse.coo_array((times[early], tuple(edges[early].T)), (n, n))
        graph = edge_collapse.reduce_graph(graph, 2)
        edges = np.sort(np.column_stack([graph.row, graph.col]), axis=1).astype(np.int32)
        order = np.lexsort(edges.T[::-1])
        rows, times = edges[order], graph.data[order]
        levels, links, below = [(rows, rows, times)], Links(rows[:, 1].copy(), rows), n
        for _ in range(top - 1):
            if (above := extend(links, below, 4, most)) is None:
                raise ComplexTooLarge
            links, below, rows = above, len(links.last), extended_rows(rows, above)
            times = self._growing.given_facets(rows, links.facets, times, as_facets=True)
            levels.append((rows, links.facets, times))
        return Filtration(self._balls, np.arange(n), self._growing.of_balls, levels)

    def _times_from(self, chosen: Ints) -> Floats:
        n = len(self._balls)
        edges = np.column_stack([chosen.repeat(n), np.tile(np.arange(n), len(chosen))])
        return self._growing.of_edges(edges).reshape(-1, n)


def resolution(radii: Floats, times: Floats, growth: str) -> Floats:
    """Return how far rounding may move the births of simplices, given their radii (m, size)."""
    times = np.abs(times)
    error = 10 * ROUNDING * times
    if growth == SCALE:
        return error
    reach = radii.min(axis=1) + np.sqrt(times) if growth == POWER else 1.0
    return error + ROUNDING * radii.max(axis=1) * reach
