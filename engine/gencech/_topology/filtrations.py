"""Small filtered complexes with the persistence of the Čech and the Rips filtration."""

from functools import cached_property
from itertools import combinations

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, Progress
from gencech._complexes import Links, extend, extended_rows, list_complex, simplex_bytes
from gencech._geometry import BallIndex, find_worst
from gencech._lazy import edge_collapse, gudhi, scipy
from gencech._topology.births import Births, Growth, facet_places

# Scales are floats, and two that are this close count as one.
ROUNDING = 1e-12
_MOST_COMPARED = 4_000_000


class Filtrations:
    """Each method lists edges, triangles and, in 3D, tetrahedra, or raises ComplexTooLarge."""

    def __init__(self, balls: Floats, dimension: int, progress: Progress) -> None:
        self._balls, self._dimension, self._progress = balls, dimension, progress
        self._growth = Growth(balls)

    @cached_property
    def cech_end(self) -> float:
        """Nothing happens later: balls that cover the hull of their centers retract onto it."""
        top = next((rows for rows in self._delaunay[::-1] if len(rows)), None)
        if top is None:
            return 0.0
        top = np.pad(top, ((0, 0), (0, self._dimension + 1 - top.shape[1])), "edge")
        hull = self._balls[top, : self._dimension]
        worst = find_worst(self._balls, hull, 1, self._progress, precision=1e-3)
        return worst.scale * 1.001 if worst else 0.0

    @cached_property
    def rips_end(self) -> float:
        """Once one ball touches every other, the complex is a cone."""
        largest = np.argsort(-self._balls[:, 3])[: 1 + _MOST_COMPARED // len(self._balls)]
        return self._growth.cone_scale(largest) * 1.001 if self._balls[:, 3].any() else 0.0

    def cech(self, scale: float, most: int) -> list[Births]:
        radii = self._balls[:, 3]
        if radii.min() == radii.max():
            # Bauer and Edelsbrunner: the Delaunay simplices alone have the same persistence.
            return _up_to(self._growth.cech(self._delaunay_with_copies(), self._progress), scale)
        scale = min(scale, self.cech_end)
        limit = most * simplex_bytes(self._dimension + 1)
        listed = list_complex(self._grown(scale), self._dimension, limit=limit).levels[1:]
        levels = [level.rows for level in listed]
        levels += [
            np.empty((0, size + 2), np.int32) for size in range(len(levels), self._dimension)
        ]
        return _up_to(self._growth.cech(levels, self._progress), scale)

    def rips(self, scale: float, most_edges: int, most: int) -> list[Births]:
        n, scale = len(self._balls), min(scale, self.rips_end)
        edges = self._grown(scale).edges(most_edges)
        if edges is None:
            raise ComplexTooLarge
        self._progress(0.0)
        (kept,) = _up_to([Births(edges, self._growth.edge_scales(edges))], scale)
        graph = edge_collapse.reduce_graph(
            scipy.sparse.coo_array((kept.scales, tuple(kept.rows.T)), (n, n)), 2
        )
        edges = np.sort(np.column_stack([graph.row, graph.col]), axis=1).astype(np.int32)
        order = np.lexsort(edges.T[::-1])
        births = [Births(edges[order], graph.data[order])]
        links, below = Links(edges[order, 1], births[0].rows), n
        for _ in range(self._dimension - 1):
            if (above := extend(links, below, 2, most)) is None:
                raise ComplexTooLarge
            links, below = above, len(links.last)
            rows = extended_rows(births[-1].rows, links)
            scales = births[-1].scales[facet_places(rows, births[-1].rows)].max(axis=1)
            births.append(Births(rows, scales))
        return births

    def _grown(self, scale: float) -> BallIndex:
        """Grow the balls a little more than asked, so that rounding loses nothing."""
        balls = self._balls.copy()
        balls[:, 3] = np.minimum(balls[:, 3] * scale * (1 + 1e-9), 1e101)
        return BallIndex(balls, self._dimension)

    @cached_property
    def _distinct(self) -> tuple[Ints, Ints]:
        """The first ball at each center, and for each ball the first at its own."""
        centers = self._balls[:, :3] + 0.0
        _, firsts, copy_of = np.unique(centers, axis=0, return_index=True, return_inverse=True)
        return firsts, firsts[copy_of.ravel()]

    @cached_property
    def _delaunay(self) -> list[Ints]:
        firsts = self._distinct[0]
        points = self._balls[firsts, : self._dimension]
        tree = gudhi.DelaunayComplex(points=points, precision="safe").create_simplex_tree()
        size = tree.dimension() + 1
        top = firsts[[simplex for simplex, _ in tree.get_simplices() if len(simplex) == size]]
        top.sort(axis=1)
        return [
            np.unique(top[:, list(combinations(range(size), k))].reshape(-1, k), axis=0)
            if k <= size
            else np.empty((0, k), np.int64)
            for k in range(2, self._dimension + 2)
        ]

    def _delaunay_with_copies(self) -> list[Ints]:
        """A ball that repeats another hangs from it."""
        first = self._distinct[1]
        links = np.column_stack([first, np.arange(len(first))])[first != np.arange(len(first))]
        return [np.unique(np.vstack([self._delaunay[0], links]), axis=0), *self._delaunay[1:]]


def _up_to(births: list[Births], scale: float) -> list[Births]:
    """Keep what is born by a scale. A tangency at the scene's own size is born at exactly 1."""
    kept = []
    for rows, scales in births:
        scales = np.where(np.abs(scales - 1) < ROUNDING, 1.0, scales)
        early = (scales <= scale * (1 + ROUNDING)) & np.isfinite(scales)
        kept.append(Births(rows[early], np.minimum(scales[early], scale)))
    return kept
