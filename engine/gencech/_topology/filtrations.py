"""Small filtered complexes with the persistence of the Čech and the Rips filtration."""

from typing import NamedTuple

import numpy as np

from gencech._base import POWER, SCALE, ComplexTooLarge, Floats, Ints, Progress, radii_at
from gencech._complexes import Links, extend, extended_rows
from gencech._geometry import BallIndex, lifted_faces
from gencech._lazy import edge_collapse, scipy
from gencech._topology.births import ROUNDING, Growth

# About 6 GiB are needed at this many cells. A disk takes up to 7 of them, and a ball 28.
_MOST_CELLS = 20_000_000
MOST_BALLS = {2: 3_000_000, 3: 700_000}
_MOST_COMPARED = 2_000_000


class Filtration(NamedTuple):
    """Its levels hold the edges, the triangles and so on, each as rows, facets and births.

    The facets of an edge are its ends. Those of the others are places in the level below.
    """

    names: Ints  # The ball that each vertex stands for.
    levels: list[tuple[Ints, Ints, Floats]]
    vertices: Ints  # Those that count. The others are inside other balls at all times.


def cech_filtration(balls: Floats, dimension: int, growth: str, progress: Progress) -> Filtration:
    """Return the faces of the lifted triangulation, each born when it is in the Čech complex."""
    if len(balls) > MOST_BALLS[dimension]:
        raise MemoryError
    names = BallIndex(balls, dimension).in_spatial_order()
    growing = Growth(balls.take(names, 0), growth)
    faces = lifted_faces(growing.about_the_middle(), dimension, growth, _MOST_CELLS, progress)
    levels = growing.with_faces(faces, progress)
    vertices = np.flatnonzero(np.bincount(levels[0][0].ravel())[: len(balls)])
    return Filtration(names, levels, vertices)


class RipsFiltrations:
    """The Rips filtration of some balls, up to one time or another."""

    def __init__(self, balls: Floats, dimension: int, growth: str) -> None:
        self._balls, self._dimension, self._growth = balls, dimension, growth
        self._growing, self._few = Growth(balls, growth), 1 + _MOST_COMPARED // len(balls)
        # Once one ball touches every other, the complex is a cone.
        cone = self._times_from(np.argsort(-balls[:, 3])[: self._few]).max(axis=1).min()
        self.end = 1.001 * float(cone) if np.isfinite(cone) else 0.0

    def time_with(self, edges: int) -> float:
        """Estimate when there are so many edges. It is infinite if there never are."""
        n = len(self._balls)
        if (share := (2 * edges + n) / n**2) >= 1:
            return np.inf
        chosen = np.random.default_rng(0).permutation(n)[: self._few]
        return float(np.quantile(self._times_from(chosen), share, method="lower"))

    def up_to(self, time: float, top: int, most_edges: int, most: int) -> Filtration:
        """List simplices up to dimension `top`, or raise ComplexTooLarge."""
        n, time, balls = len(self._balls), min(time, self.end), self._balls.copy()
        # A little more than asked, so that rounding loses nothing.
        balls[:, 3] = np.minimum(radii_at(balls[:, 3], time, self._growth) * (1 + 1e-9), 1e101)
        if (edges := BallIndex(balls, self._dimension).edges(most_edges)) is None:
            raise ComplexTooLarge
        times = self._growing.of_edges(edges)
        early = times <= time * (1 + ROUNDING)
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
        return Filtration(np.arange(n), levels, np.arange(n))

    def _times_from(self, chosen: Ints) -> Floats:
        n = len(self._balls)
        edges = np.column_stack([chosen.repeat(n), np.tile(np.arange(n), len(chosen))])
        return self._growing.of_edges(edges).reshape(-1, n)


def resolution(radii: Floats, times: Floats, growth: str) -> Floats:
    """Return how far rounding may move the births of simplices, given their radii (m, size)."""
    error = 10 * ROUNDING * times
    if growth == SCALE:
        return error
    reach = radii.min(axis=1) + np.sqrt(times) if growth == POWER else 1.0
    return error + ROUNDING * radii.max(axis=1) * reach
