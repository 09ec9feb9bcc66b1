"""Betti numbers of a Rips complex."""

import numpy as np

from gencech._base import ComplexTooLarge, Progress, no_progress
from gencech._complexes import Links, extend
from gencech._geometry import BallIndex
from gencech._topology.collapse import collapse
from gencech._topology.homology import essential_simplices, shortest_first

_MOST_SIMPLICES = 12_000_000


def rips_betti(
    index: BallIndex, progress: Progress = no_progress, top: int | None = None
) -> list[int]:
    """Return [β0, β1] in the plane and [β0, β1, β2] in space, modulo 2, or else `top` numbers."""
    vertices = len(index.balls)
    edges = index.edges(_MOST_SIMPLICES)
    if edges is None:
        raise _too_dense()
    edges, vertices_gone = collapse(vertices, edges[shortest_first(index.balls, edges)], progress)

    links, below, facets = Links(edges[:, 1].copy(), edges), vertices, []
    for _ in range(max(top or index.dimension, 2) - 1):
        above = extend(links, below, 4, _MOST_SIMPLICES)
        if above is None:
            raise _too_dense()
        links, below = above, len(links.last)
        facets.append(links.facets)
    order = shortest_first(index.balls, edges)
    facets[0] = np.argsort(order)[facets[0]]
    rank, essential = essential_simplices(vertices, edges[order], facets)
    return [len(index.ids()) - vertices_gone - rank, *map(len, essential)][:top]


def _too_dense() -> ComplexTooLarge:
    return ComplexTooLarge(
        f"The Rips Betti numbers need more than {_MOST_SIMPLICES:,} simplices of one dimension. "
        "Use fewer or smaller balls; the Čech Betti numbers have no such limit."
    )
