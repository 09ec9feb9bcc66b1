"""The snapshot's simplices and loops as arrays of lines and triangles."""

from functools import cache
from itertools import product

import numpy as np

from gencech._base import Floats, Ints, faces_of
from gencech._snapshot import Simplices, Tunnels


def tunnel_edges(tunnels: Tunnels, count: int | None = None) -> tuple[Floats, Ints]:
    """Return the lines of the loops around the widest tunnels, and the tunnel of each."""
    loops = tunnels.loops[:count]
    lines = np.concatenate([np.empty((0, 2, 3)), *map(tunnels.lines, range(len(loops)))])
    return lines, np.arange(len(loops)).repeat([len(x) for x in loops])


def corners_in_space(simplices: Simplices, level: int) -> Floats:
    """Return the edges, the triangles, or the tetrahedra's triangles, as their corners."""
    rows = simplices.levels[level].rows
    return simplices.balls[faces_of(rows, 3) if level == 2 else rows, :3]


@cache
def unit_sphere() -> Floats:
    """Return triangles that face outwards: an octahedron, each face quartered four times."""
    signs = product((1, -1), repeat=3)
    triangles: Floats = np.array([np.diag([x, y, z])[:: x * y * z] for x, y, z in signs], float)
    for _ in range(4):
        points = np.concatenate([triangles, triangles + np.roll(triangles, -1, axis=1)], axis=1)
        points /= np.linalg.norm(points, axis=2, keepdims=True)
        triangles = points[:, [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]].reshape(-1, 3, 3)
    return triangles
