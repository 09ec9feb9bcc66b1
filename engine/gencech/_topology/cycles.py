"""Short loops that span the first homology of a complex."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._runtime import kernel
from gencech._topology.homology import essential_simplices, shortest_first

_SHORTCUT_ROUNDS = 4


def short_loops(balls: Floats, edges: Ints, triangles: Ints) -> list[Ints]:
    """Return β1 loops of vertices, fewest edges first. `triangles` holds indices into `edges`.

    Each is an edge that opens a lasting cycle, closed by the fewest earlier edges. No two
    share their last edge, and no boundary ends in one, so they are independent.
    """
    order = shortest_first(balls, edges)
    edges = edges[order]
    triangles = np.argsort(order)[triangles]
    _, (opening,) = essential_simplices(len(balls), edges, [triangles])
    # An edge is as early as a detour that a triangle makes equivalent to it.
    earliest = np.arange(len(edges))
    for side in [0, 1, 2] * _SHORTCUT_ROUNDS:
        detour = np.maximum(earliest[triangles[:, side - 1]], earliest[triangles[:, side - 2]])
        np.minimum.at(earliest, triangles[:, side], detour)
    ends = edges.ravel()
    by_vertex = np.argsort(ends, kind="stable")
    start = np.concatenate([[0], np.cumsum(np.bincount(ends, minlength=len(balls)))])
    near, ranks = ends[by_vertex ^ 1], earliest[by_vertex // 2]
    scratch = np.full((3, len(balls)), -1)
    loops = [
        scratch[2, : _close(ends, start, near, ranks, edge, scratch)].copy()
        for edge in opening.tolist()
    ]
    return sorted(loops, key=len)


@kernel
def _close(ends: Ints, start: Ints, near: Ints, ranks: Ints, edge: int, scratch: Ints) -> int:
    """Search breadth first between an edge's ends, on earlier edges. Returns the path's length."""
    came_from, queue, path = scratch[0], scratch[1], scratch[2]
    source, target = ends[2 * edge], ends[2 * edge + 1]
    queue[0] = came_from[source] = source
    head, tail = 0, 1
    while came_from[target] < 0:
        vertex = queue[head]
        head += 1
        for place in range(start[vertex], start[vertex + 1]):
            other = near[place]
            if ranks[place] < edge and came_from[other] < 0:
                came_from[other], queue[tail] = vertex, other
                tail += 1
    path[0], length = target, 1
    while path[length - 1] != source:
        path[length] = came_from[path[length - 1]]
        length += 1
    for place in range(tail):
        came_from[queue[place]] = -1
    return length
