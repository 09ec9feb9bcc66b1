"""List the weighted alpha complex, in the plane or in space."""

import numpy as np

from gencech._base import Ints, faces_of
from gencech._coverage.alpha3d import alpha_complex, alpha_vertices
from gencech._coverage.components import COVERED, Components


def alpha_rows(components: Components, edges: Ints | None = None) -> list[Ints]:
    """Return its ascending simplices, from the vertices up. In space, `edges` may be known."""
    cells = components.mesh.cells
    cell, corner = np.nonzero(components.barriers)
    others = (corner[:, None] + np.arange(1, cells.shape[1])) % cells.shape[1]
    facets = faces_of(np.sort(cells[cell[:, None], others], axis=1), cells.shape[1] - 1)
    levels = [facets, np.sort(cells[components.labels == COVERED], axis=1)]
    if cells.shape[1] == 4:
        levels.insert(0, alpha_complex(components).edges if edges is None else edges)
    return [alpha_vertices(components, levels[0]).astype(np.int32)[:, None], *levels]
