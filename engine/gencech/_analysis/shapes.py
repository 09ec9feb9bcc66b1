"""The snapshot's simplices and loops as arrays of lines and triangles."""

from itertools import combinations

import numpy as np

from gencech._analysis.snapshot import Holes, Simplices
from gencech._types import Floats, Ints

_DASHES = 7


def faces_of(rows: Ints, size: int) -> Ints:
    """Each face of that many balls, once."""
    faces = np.ascontiguousarray(rows[:, list(combinations(range(rows.shape[1]), size))])
    distinct = np.unique(faces.reshape(-1, size).view(f"V{size * faces.itemsize}"))
    return distinct.view(faces.dtype).reshape(-1, size)


def rips_faces(simplices: Simplices) -> Floats:
    """The triangles of the smallest Rips-only simplices."""
    rows = [np.empty((0, 3), np.int32), *(faces_of(rows, 3) for rows in simplices.hollow.values())]
    return simplices.balls[np.concatenate(rows), :3]


def rips_dashes(simplices: Simplices) -> Floats:
    """The edges of each Rips-only simplex, dashed, and drawn in a little to stand clear."""
    lines = [np.empty((0, 2, 3))]
    for size, rows in simplices.hollow.items():
        corners = simplices.balls[rows, :3]
        corners += 0.14 * (corners.mean(axis=1, keepdims=True) - corners)
        lines.append(corners[:, list(combinations(range(size), 2))].reshape(-1, 2, 3))
    ends = np.concatenate(lines)[:, None, None]
    along = np.linspace(0, 1, 2 * _DASHES).reshape(_DASHES, 2, 1)
    dashes: Floats = ends[..., 0, :] + along * (ends[..., 1, :] - ends[..., 0, :])
    return dashes.reshape(-1, 2, 3)


def tunnel_edges(holes: Holes) -> tuple[Floats, Ints]:
    """The lines of every tunnel's loop, and the tunnel of each."""
    loops = [np.empty(0, int), *holes.tunnels]
    sizes = np.array([len(loop) for loop in holes.tunnels], int)
    following = np.arange(sizes.sum()) + 1
    following[np.cumsum(sizes) - 1] -= sizes
    slots = np.concatenate(loops)
    pairs = np.column_stack([slots, slots[following]])
    return holes.coverage.balls[pairs, :3], np.repeat(np.arange(len(sizes)), sizes)


def floor_grid(box: Floats, height: float, step: float) -> Floats:
    low, high = np.floor(box[0, :2] / step) - 1, np.ceil(box[1, :2] / step) + 1
    lines = []
    for axis in range(2):
        places = low[axis] + np.arange(min(int(high[axis] - low[axis]), 60) + 1)
        ends = np.tile([[*low * step, height], [*high * step, height]], (len(places), 1, 1))
        ends[:, :, axis] = places[:, None] * step
        lines.append(ends)
    return np.concatenate(lines)
