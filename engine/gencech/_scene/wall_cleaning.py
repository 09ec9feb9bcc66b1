"""Turn the lines of a drawing into walls: one line for each, and no hairline cracks."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress
from gencech._lazy import scipy, shapely
from gencech._scene import units
from gencech._scene.wall_edits import nearest_on
from gencech._scene.walls import Wall, Walls

# In metres, and as shares of the diagonal of a drawing whose size in metres is hard to believe.
_CRACK, _THICKEST = (0.025, 1e-3), (0.5, 1 / 60)
BUILDING_SIZES = 2.0, 3000.0
_PARALLEL = np.sin(np.radians(3))


def limits(walls: Walls, unit: str) -> tuple[float, float]:
    """Return the widest crack that is closed, and the thickest wall whose faces are merged."""
    metre, diagonal = (
        float(units.ratio("m", unit) or 1),
        float(np.hypot(*np.ptp(walls.box, axis=0))),
    )
    largest = BUILDING_SIZES[1] if units.ratio("m", unit) else 300
    if BUILDING_SIZES[0] <= diagonal / metre <= largest:
        return _CRACK[0] * metre, min(_THICKEST[0] * metre, diagonal / 10)
    # A whole town may be one drawing, so the walls' own lengths set a limit too.
    size = min(diagonal, 40 * np.hypot(*np.diff(walls.segments, axis=1)[:, 0].T).mean())
    return _CRACK[1] * size, _THICKEST[1] * size


def with_cracks_closed(walls: Walls, crack: float) -> Walls:
    """Move each loose end onto the nearest other wall, if that is within `crack`."""
    corners, lines = walls.corners.copy(), walls.tree.geometries
    chain_of = np.empty(len(corners), np.int64)
    chain_of[walls.starts] = chain_of[walls.starts + 1] = walls.chain_of
    ends = np.flatnonzero(
        (np.diff(chain_of, prepend=-1) != 0) | (np.diff(chain_of, append=-1) != 0)
    )
    end, near = walls.tree.query(shapely.points(corners[ends]), "dwithin", crack)
    end, first = ends[end], walls.starts[near]
    # A short segment just behind an end is no other wall.
    is_own = (walls.chain_of[near] == chain_of[end]) & (np.abs(first + 0.5 - end) < 2)
    end, near = end[~is_own], near[~is_own]
    apart = shapely.distance(shapely.points(corners[end]), lines[near])
    order = np.lexsort((apart, end))
    for pair in order[np.unique(end[order], return_index=True)[1]].tolist():
        if apart[pair] > 0:
            other = corners[walls.starts[near[pair]] + np.arange(2)]  # It may have moved already.
            gaps = np.hypot(*(other - corners[end[pair]]).T)
            nearest = nearest_on(other, corners[end[pair]])
            corners[end[pair]] = other[gaps.argmin()] if gaps.min() <= crack else nearest
    return walls.with_corners(corners)


def single_lines(
    chains: Sequence[Wall], crack: float, thickest: float, progress: Progress = no_progress
) -> list[Wall]:
    """Move the two faces of each wall onto its middle line, and merge them.

    Every corner moves with all the lines that meet there, so no opening arises between them.
    """
    walls = Walls(chains)
    real = np.flatnonzero((walls.segments[:, 0] != walls.segments[:, 1]).any(axis=1))
    origin = walls.corners[0]
    segments = walls.segments[real] - origin
    tree = shapely.STRtree(shapely.linestrings(segments))
    group, normals, offsets = _middle_lines(segments, tree, thickest, progress)
    if len(normals) == len(segments):
        return list(chains)
    points, point_of = np.unique(segments.reshape(-1, 2), axis=0, return_inverse=True)
    point, line = tree.query(shapely.points(points), "dwithin", crack)
    point, line = np.unique([point, group[line]], axis=1)
    # Each point takes the shortest step that brings it onto all its lines.
    normal, misses = normals[line], offsets[line] - (normals[line] * points[point]).sum(axis=1)
    gram, pull = np.zeros((len(points), 2, 2)), np.zeros((len(points), 2))
    np.add.at(gram, point, normal[:, :, None] * normal[:, None])
    np.add.at(pull, point, normal * misses[:, None])
    points = points + (np.linalg.pinv(gram, 0.03, hermitian=True) @ pull[..., None])[..., 0]
    pairs = scipy.spatial.KDTree(points).query_pairs(crack, output_type="ndarray")
    links = scipy.sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (len(points),) * 2)
    cluster = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    ends = np.unique(cluster, return_index=True)[1][cluster][point_of.reshape(-1, 2)]
    merged, order = [], np.argsort(group, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(group[order])) + 1):
        model = walls.chains[
            walls.chain_of[real[members[walls.transmission[real[members]].argmin()]]]
        ]
        for run in _runs_along(points, ends[members], normals[group[members[0]]]):
            straight = shapely.simplify(shapely.linestrings(points[run]), crack / 1000)
            merged.append(model.through(origin + shapely.get_coordinates(straight)))
    return merged


def _middle_lines(
    segments: Floats, tree: Any, thickest: float, progress: Progress
) -> tuple[Ints, Floats, Floats]:
    """Group the segments that are faces of one wall. Return the groups, and each one's line."""
    steps = segments[:, 1] - segments[:, 0]
    lengths = np.hypot(*steps.T)
    axes = steps / lengths[:, None]
    normals = axes[:, ::-1] * (-1, 1)
    a, b = tree.query(tree.geometries, "dwithin", thickest)
    wanted = (a != b) & (lengths[a] >= lengths[b])
    wanted &= np.abs((normals[a] * axes[b]).sum(axis=1)) < _PARALLEL
    a, b = a[wanted], b[wanted]
    relative = segments[b] - segments[a, :1]
    along = (relative * axes[a, None]).sum(axis=2).clip(0, lengths[a, None])
    apart = np.abs((relative * normals[a, None]).sum(axis=2)).max(axis=1)
    # The faces of a wall run side by side for longer than it is thick. Those of a column do not.
    overlap = np.ptp(along, axis=1)
    facing = np.flatnonzero((overlap > 1.25 * apart) & (overlap > 1e-6 * thickest))
    group, members = np.arange(len(segments)), {i: [i] for i in range(len(segments))}

    def extent(rows: list[int]) -> tuple[Floats, float, float]:
        normal = normals[rows[lengths[rows].argmax()]]
        heights = segments[rows] @ normal
        return normal, heights.min(), heights.max()

    for done, pair in enumerate(facing[np.argsort(apart[facing], kind="stable")].tolist()):
        progress(done / len(facing))
        if (first := group[a[pair]]) != (second := group[b[pair]]):
            _, low, high = extent(both := members[first] + members[second])
            if high - low <= thickest:
                group[members.pop(second)], members[first] = first, both
    names, group = np.unique(group, return_inverse=True)
    lines = [extent(members[name]) for name in names]
    middles = np.array([(low + high) / 2 for _, low, high in lines])
    return group, np.array([line[0] for line in lines]).reshape(-1, 2), middles


def _runs_along(points: Floats, ends: Ints, normal: Floats) -> list[Ints]:
    """Return the union of segments that lie along one line, as chains of their own points."""
    stops = np.unique(ends)
    stops = stops[np.argsort(points[stops] @ (normal[1], -normal[0]), kind="stable")]
    rank = dict(zip(stops.tolist(), range(len(stops)), strict=True))
    covered = np.zeros(len(stops), bool)
    for pair in ends.tolist():
        low, high = sorted(map(rank.__getitem__, pair))
        covered[low:high] = True
    return [run for run in np.split(stops, np.flatnonzero(~covered) + 1) if len(run) > 1]
