"""Remove the stubs and slivers that merging double lines leaves where walls meet."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from gencech._base import Floats
from gencech._lazy import scipy, shapely
from gencech._scene.walls import Wall, Walls


def without_stubs(walls: Walls, merged: Floats, crack: float, thickest: float) -> Walls:
    """Tidy near the `merged` segments. What goes is under half of `thickest` across."""
    grid, shortest = crack / 1e4, thickest / 2
    near_merged = shapely.STRtree(shapely.linestrings(merged))
    pieces = _segments(shapely.get_parts(shapely.union_all(walls.tree.geometries, grid_size=grid)))
    is_spare = _in_slivers(pieces, walls, shortest)
    while True:
        stubs = _stubs(pieces, is_spare, shortest)
        stubs = stubs[np.unique(near_merged.query(_lines(pieces[stubs]), "dwithin", shortest)[0])]
        if not len(stubs):
            break
        is_spare[stubs] = True
        # Later rounds take the arm that two stubs branched from, but must not eat along a wall.
        shortest /= 2
    is_spare[_stray_faces(pieces, is_spare, near_merged, thickest)] = True
    if not is_spare.any():
        return walls
    return Walls(_cut_out(walls, pieces[is_spare], 2 * grid))


def _lines(segments: Floats) -> Any:
    return shapely.linestrings(segments) if len(segments) else np.empty(0, object)


def _segments(lines: Any) -> Floats:
    points, line_of = shapely.get_coordinates(lines, return_index=True)
    return points[np.flatnonzero(np.diff(line_of) == 0)[:, None] + (0, 1)]


def _in_slivers(pieces: Floats, walls: Walls, size: float) -> np.ndarray:
    """Tell which pieces only close a tiny face. A post that stands alone keeps its outline."""
    lines = _lines(pieces)
    faces = shapely.get_parts(shapely.polygonize(lines))
    boxes = shapely.bounds(faces).reshape(-1, 2, 2)
    tiny = faces[np.ptp(boxes, axis=1).max(axis=1, initial=0) < size]
    tree, is_spare = shapely.STRtree(lines), np.zeros(len(pieces), bool)
    chain_lengths = np.bincount(walls.chain_of, shapely.length(walls.tree.geometries))
    for cluster in shapely.get_parts(shapely.union_all(tiny)):
        inner = tree.query(cluster, "covers")
        if len(tree.query(cluster, "intersects")) == len(inner):
            is_spare[inner] = ~shapely.covered_by(lines[inner], cluster.exterior)
            continue
        # Keep a tree through the cluster, made of the longest walls, so that all stays joined.
        sources = walls.tree.query_nearest(shapely.centroid(lines[inner]), all_matches=False)[1]
        groups = scipy.cluster.hierarchy.DisjointSet(map(tuple, pieces[inner].reshape(-1, 2)))
        for piece in inner[np.argsort(-chain_lengths[walls.chain_of[sources]])].tolist():
            is_spare[piece] = not groups.merge(*map(tuple, pieces[piece]))
    return is_spare


def _stubs(pieces: Floats, is_gone: np.ndarray, shortest: float) -> np.ndarray:
    """Return the short pieces that have one loose end, and a turn or a junction at the other."""
    rows = np.flatnonzero(~is_gone)
    at: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for row in rows.tolist():
        for end in pieces[row].tolist():
            at[tuple(end)].append(row)
    steps = pieces[:, 1] - pieces[:, 0]
    lengths = np.hypot(*steps.T)
    stubs = []
    for row in rows[lengths[rows] < shortest].tolist():
        loose, held = sorted((at[tuple(end)] for end in pieces[row].tolist()), key=len)
        others = [other for other in held if other != row]
        if len(loose) > 1 or not others:
            continue
        goes_on = abs(steps[row] @ steps[others[0]]) > 0.8 * lengths[row] * lengths[others[0]]
        if len(others) > 1 or not goes_on:
            stubs.append(row)
    return np.array(stubs, np.int64)


def _stray_faces(pieces: Floats, is_gone: np.ndarray, merged: Any, thickest: float) -> np.ndarray:
    """Return short lines that touch nothing, and lie just off a wall: the far face of its jamb."""
    rows = np.flatnonzero(~is_gone)
    lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(_lines(pieces[rows]))))
    tree, own = shapely.STRtree(lines), shapely.STRtree(_lines(pieces[rows]))
    stray = []
    for line in lines[(shapely.length(lines) < thickest) & ~shapely.is_closed(lines)]:
        is_alone = len(tree.query(line, "intersects")) == 1
        is_beside = len(tree.query(line, "dwithin", thickest / 4)) > 1
        if is_alone and is_beside and len(merged.query(line, "dwithin", thickest / 4)):
            stray += rows[own.query(line, "covers")].tolist()
    return np.array(stray, np.int64)


def _cut_out(walls: Walls, spare: Floats, tolerance: float) -> Iterator[Wall]:
    piece, segment = walls.tree.query(shapely.points(spare.mean(axis=1)), "dwithin", tolerance)
    cuts: dict[int, list[Floats]] = defaultdict(list)
    for own, row in zip(segment.tolist(), piece.tolist(), strict=True):
        cuts[own].append(spare[row])
    touched = set(walls.chain_of[segment].tolist())
    firsts = np.searchsorted(walls.chain_of, np.arange(len(walls.chains) + 1))
    for number, wall in enumerate(walls.chains):
        if number not in touched:
            yield wall
            continue
        kept = [
            part
            for own in range(firsts[number], firsts[number + 1])
            for part in _rest_of(walls.segments[own], cuts.get(own, []), tolerance)
        ]
        for line in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(kept))):
            yield wall.through(shapely.get_coordinates(line))


def _rest_of(segment: Floats, cuts: list[Floats], tolerance: float) -> Iterator[Floats]:
    """Yield the parts of a segment that lie between some pieces of it."""
    start, end = segment
    if not (length := float(np.hypot(*(end - start)))):
        return
    way, done = (end - start) / length, 0.0
    for low, high in sorted(sorted((cut - start) @ way) for cut in cuts):
        if low - done > 2 * tolerance:
            yield np.array([start + done * way, start + low * way])
        done = max(done, high)
    if length - done > 2 * tolerance:
        yield np.array([start + done * way, end])
