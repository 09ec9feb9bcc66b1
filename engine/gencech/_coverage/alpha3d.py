"""List the weighted alpha complex of balls in space."""

from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._coverage.components import COVERED, Components, lone_balls
from gencech._geometry import ball_at, power_sign, touch, undercuts
from gencech._runtime import as_index, kernel

# For each edge of a cell: its two corners, then the other two.
_EDGES = np.array(
    [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]]
)
FACETS = np.array([[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]])
_FREE, _ATTACHED = 1, 2


class Alpha(NamedTuple):
    edges: Ints  # (m, 2), ascending.
    triangles: Ints  # (m, 3): indices into `edges`.


def alpha_complex(components: Components, chosen: Ints | None = None) -> Alpha:
    """With some `chosen` cells, it is right for the edges that lie in no other cell."""
    balls, cells, across = components.mesh
    n, chosen = len(balls), np.arange(len(cells)) if chosen is None else chosen
    cells = cells.take(chosen, 0)
    is_first = across.take(chosen, 0) > chosen[:, None]
    cell, corner = np.nonzero(components.barriers.take(chosen, 0) & is_first)
    triangles = np.sort(cells[cell[:, None], FACETS[corner]], axis=1).astype(np.int64)
    sides = triangles[:, [0, 0, 1]] * n + triangles[:, [1, 2, 2]]
    open_cells = cells[components.labels[chosen] != COVERED]
    verdicts = np.zeros((len(open_cells), 6), np.int8)
    _judge_edges(balls, open_cells, _EDGES, verdicts)
    first, second = (open_cells[:, _EDGES[:, end]].astype(np.int64) for end in (0, 1))
    keys = np.minimum(first, second) * n + np.maximum(first, second)
    free = keys[verdicts == _FREE]
    free = free[~np.isin(free, keys[verdicts == _ATTACHED])]
    keys, place = np.unique(np.concatenate([sides.ravel(), free]), return_inverse=True)
    edges = np.column_stack(np.divmod(keys, n)).astype(np.int32)
    return Alpha(edges, place[: sides.size].reshape(-1, 3))


def alpha_vertices(components: Components, edges: Ints) -> Ints:
    linked = np.flatnonzero(np.bincount(edges.ravel()))
    return np.concatenate([linked, lone_balls(components, linked)[0]])


@kernel
def _judge_edges(balls: Floats, cells: Ints, edges: Ints, verdicts: Ints) -> None:
    """An edge in no alpha triangle is in the complex if every cell around it finds it free."""
    for cell in range(len(cells)):
        for edge in range(6):
            a, b = as_index(cells[cell, edges[edge, 0]]), as_index(cells[cell, edges[edge, 1]])
            face = (a, b, a, a)
            if touch(ball_at(balls, a), ball_at(balls, b)) and power_sign(balls, face, 2) <= 0:
                verdicts[cell, edge] = _FREE
                for other in range(2, 4):
                    if undercuts(balls, face, 2, as_index(cells[cell, edges[edge, other]])):
                        verdicts[cell, edge] = _ATTACHED
