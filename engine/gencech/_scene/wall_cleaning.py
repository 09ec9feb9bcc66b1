"""Turn the lines of a drawing into walls: one line for each, and no hairline cracks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress, no_progress, words
from gencech._lazy import scipy, shapely
from gencech._scene import units
from gencech._scene.wall_curves import CurvedWall, curved_walls, seen_from
from gencech._scene.wall_edits import nearest_on
from gencech._scene.wall_junctions import without_stubs
from gencech._scene.walls import Wall, Walls

# In metres, and as shares of the diagonal of a drawing whose size in metres is hard to believe.
_CRACK, _THICKEST = (0.025, 1e-3), (0.5, 1 / 60)
BUILDING_SIZES = 2.0, 3000.0
_PARALLEL = np.sin(np.radians(3))


# In a drawing with no unit, walls whose usual length is at most this are taken to be in metres.
_LONGEST_IN_METRES = 60


class Cleaned(NamedTuple):
    walls: Walls
    notes: list[str]


def cleaned(walls: Walls, unit: str, progress: Progress = no_progress) -> Cleaned:
    crack, thickest = limits(walls, unit)
    notes = []
    chains, merged = single_lines(walls.chains, crack, thickest, progress)
    if len(merged):
        apart = words.length(thickest, unit, 2)
        notes.append(f"Parallel lines up to {apart} apart became one wall.")
    single = Walls(chains)
    closed = with_cracks_closed(single, crack)
    if not np.array_equal(closed.corners, single.corners):
        notes.append(f"Cracks up to {words.length(crack, unit, 2)} were closed.")
    tidy = without_stubs(closed, merged, crack, thickest) if len(merged) else closed
    if tidy is closed or not tidy:
        return Cleaned(closed, notes)
    shortest = words.length(thickest / 2, unit, 2)
    notes.append(f"Stubs and slivers under {shortest} were removed where walls meet.")
    return Cleaned(with_cracks_closed(tidy, crack), notes)


def limits(walls: Walls, unit: str) -> tuple[float, float]:
    """Return the widest crack that is closed, and the thickest wall whose faces are merged.

    They are the lengths of real walls, however large the drawing: it may be of a whole town. Only
    where its numbers cannot be such lengths do the limits go by its own size.
    """
    known = units.ratio("m", unit)
    metre, diagonal = float(known or 1), float(np.hypot(*np.ptp(walls.box, axis=0)))
    lengths = np.hypot(*np.diff(walls.segments, axis=1)[:, 0].T)
    may_be_metres = diagonal <= 300 or _weighted_median(lengths, lengths) <= _LONGEST_IN_METRES
    if diagonal / metre >= BUILDING_SIZES[0] and (known or may_be_metres):
        return _CRACK[0] * metre, min(_THICKEST[0] * metre, diagonal / 10)
    size = min(diagonal, 40 * lengths.mean())
    return _CRACK[1] * size, _THICKEST[1] * size


def usual_thickness(segments: Floats) -> float | None:
    """Return how far apart the faces of a wall mostly are, if most walls are drawn with two."""
    segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)] - segments[0, 0]
    lengths = np.hypot(*(segments[:, 1] - segments[:, 0]).T)
    if not len(segments):
        return None
    reach = _weighted_median(lengths, lengths) / 5
    a, b, apart = _facing(segments, shapely.STRtree(shapely.linestrings(segments)), reach)
    is_apart, nearest = apart > 1e-3 * reach, np.full(len(segments), np.inf)
    for own in (a, b):
        np.minimum.at(nearest, own[is_apart], apart[is_apart])
    thickness = _weighted_median(nearest, lengths)
    return thickness if np.isfinite(thickness) else None


def _weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(values[order[np.searchsorted(weights[order].cumsum(), weights.sum() / 2)]])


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
) -> tuple[list[Wall], Floats]:
    """Move the two faces of each wall onto its middle line, and merge them.

    Every corner moves with all the lines that meet there, so no opening arises between them.
    Return the walls, and the segments that were faces.
    """
    walls = Walls(chains)
    real = np.flatnonzero((walls.segments[:, 0] != walls.segments[:, 1]).any(axis=1))
    if len(real) < 2:
        return list(chains), walls.segments[:0]
    origin = walls.corners[0]
    segments = walls.segments[real] - origin
    curved = curved_walls(segments, thickest)
    is_straight = np.ones(len(segments), bool)
    for wall in curved:
        is_straight[wall.segments] = False
    straight = _middle_lines(segments, np.flatnonzero(is_straight), thickest, progress)
    groups: list[_StraightWall | CurvedWall] = [*straight, *curved]
    if len(groups) == len(segments):
        return list(chains), walls.segments[:0]
    group_of = np.empty(len(segments), np.int64)
    for number, group in enumerate(groups):
        group_of[group.segments] = number

    points, point_of = np.unique(segments.reshape(-1, 2), axis=0, return_inverse=True)
    tree = shapely.STRtree(shapely.linestrings(segments))
    point, segment = tree.query(shapely.points(points), "dwithin", crack)
    point, line = np.unique([point, group_of[segment]], axis=1)
    points = _onto_their_lines(points, point, line, straight, curved)
    same_as = _first_within(points, crack)
    ends = same_as[point_of.reshape(-1, 2)]
    is_junction = np.bincount(same_as[point], line < len(straight), len(points)) > 0
    is_junction |= np.bincount(point, minlength=len(points)) > 1

    merged = []
    for number, group in enumerate(groups):
        if isinstance(group, CurvedWall):
            own = np.unique(same_as[point[line == number]])
            runs = [_through_junctions(group.middle, points[own[is_junction[own]]], thickest)]
        else:
            runs = [points[run] for run in _runs_along(points, ends[group.segments], group.normal)]
        faces = real[group.segments]
        densest = walls.chains[walls.chain_of[faces[walls.transmission[faces].argmin()]]]
        for run in runs:
            simple = shapely.simplify(shapely.linestrings(run), crack / 1000)
            merged.append(densest.through(origin + shapely.get_coordinates(simple)))
    faces = np.concatenate([group.segments for group in groups if len(group.segments) > 1])
    return merged, walls.segments[real[faces]]


class _StraightWall(NamedTuple):
    """Its middle line has the points x with normal · x = offset."""

    normal: Floats
    offset: float
    segments: Ints  # The faces that it replaces.


def _onto_their_lines(
    points: Floats, point: Ints, line: Ints, straight: list[_StraightWall], curved: list[CurvedWall]
) -> Floats:
    """Move each point by the shortest step that brings it onto all the lines paired with it."""
    normal, miss = np.empty((len(point), 2)), np.empty(len(point))
    own = line < len(straight)
    normal[own] = np.reshape([wall.normal for wall in straight], (-1, 2))[line[own]]
    offsets = np.array([wall.offset for wall in straight])[line[own]]
    miss[own] = offsets - (normal[own] * points[point[own]]).sum(axis=1)
    for number, wall in enumerate(curved, len(straight)):
        own = line == number
        normal[own], beside, _ = seen_from(shapely.linestrings(wall.middle), points[point[own]])
        miss[own] = -beside
    gram, pull = np.zeros((len(points), 2, 2)), np.zeros((len(points), 2))
    np.add.at(gram, point, normal[:, :, None] * normal[:, None])
    np.add.at(pull, point, normal * miss[:, None])
    # Lines that are nearly parallel count as one, or their crossing could be far away.
    return points + (np.linalg.pinv(gram, 0.03, hermitian=True) @ pull[..., None])[..., 0]


def _first_within(points: Floats, crack: float) -> Ints:
    """Return, for each point, the first of those that it has come together with."""
    pairs = scipy.spatial.KDTree(points).query_pairs(crack, output_type="ndarray")
    links = scipy.sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (len(points),) * 2)
    cluster = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return np.unique(cluster, return_index=True)[1][cluster]


def _through_junctions(middle: Floats, junctions: Floats, thickest: float) -> Floats:
    """Let a curve pass through the points where other walls meet it, or end at them."""
    line = shapely.linestrings(middle)
    own = shapely.line_locate_point(line, shapely.points(middle))
    own[-1] = line.length
    met = shapely.line_locate_point(line, shapely.points(junctions))
    # The curve's own corners give way to a junction close by, so that it makes no kink there.
    is_kept = ~(np.abs(own[:, None] - met) < thickest / 4).any(axis=1)
    order = np.argsort(np.concatenate([own[is_kept], met]), kind="stable")
    points = np.vstack([middle[is_kept], junctions])[order]
    if line.is_closed and not np.array_equal(points[0], points[-1]):
        points = np.vstack([points, points[:1]])
    return points if len(points) > 1 else middle


def _facing(segments: Floats, tree: Any, thickest: float) -> tuple[Ints, Ints, Floats]:
    """Return the pairs of segments that could be the faces of one wall, and how far apart."""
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
    facing = (overlap > 1.25 * apart) & (overlap > 1e-6 * thickest)
    return a[facing], b[facing], apart[facing]


def _middle_lines(
    every: Floats, rows: Ints, thickest: float, progress: Progress
) -> list[_StraightWall]:
    """Group those of some segments that are faces of one wall, the closest pairs first."""
    if not len(segments := every[rows]):
        return []
    steps = segments[:, 1] - segments[:, 0]
    lengths = np.hypot(*steps.T)
    normals = (steps / lengths[:, None])[:, ::-1] * (-1, 1)
    a, b, apart = _facing(segments, shapely.STRtree(shapely.linestrings(segments)), thickest)
    group, members = np.arange(len(segments)), {i: [i] for i in range(len(segments))}

    def extent(own: list[int]) -> tuple[Floats, float, float]:
        normal = normals[own[lengths[own].argmax()]]
        heights = segments[own] @ normal
        return normal, heights.min(), heights.max()

    for done, pair in enumerate(np.argsort(apart, kind="stable").tolist()):
        progress(done / len(apart))
        first, second = group[a[pair]], group[b[pair]]
        if first != second:
            both = members[first] + members[second]
            _, low, high = extent(both)
            if high - low <= thickest:
                group[members.pop(second)] = first
                members[first] = both
    walls = []
    for own in members.values():
        normal, low, high = extent(own)
        walls.append(_StraightWall(normal, (low + high) / 2, rows[sorted(own)]))
    return walls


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
