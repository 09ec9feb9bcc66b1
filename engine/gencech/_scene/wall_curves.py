"""Find the middle lines of curved walls, whose two faces are drawn as many short segments."""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints
from gencech._lazy import scipy, shapely

# Where a curve passes from one segment to the next, it turns by an angle in this range, and the
# two are about as long.
_LEAST_TURN, _MOST_TURN = np.radians([0.05, 25])
_MOST_LENGTH_RATIO = 4
_FEWEST_SEGMENTS = 3
_ALONGSIDE = np.cos(np.radians(20))


class CurvedWall(NamedTuple):
    middle: Floats  # A polyline.
    segments: Ints  # The faces that it replaces.


class _Curve(NamedTuple):
    points: Floats
    segments: Ints  # The one between each two points.


def curved_walls(segments: Floats, thickest: float) -> list[CurvedWall]:
    """Let the longest curve take in those that run beside it, and then go on to the next."""
    curves = sorted(_curves_in(segments), key=lambda curve: -_length(curve.points))
    lines = [shapely.linestrings(curve.points) for curve in curves]
    tree, is_free, walls = shapely.STRtree(lines), np.ones(len(segments), bool), []
    for number, curve in enumerate(curves):
        for base in _runs(curve, is_free[curve.segments]):
            if len(base.segments) < _FEWEST_SEGMENTS:
                continue
            near = np.sort(tree.query(lines[number], "dwithin", thickest))
            others = [curves[other] for other in near.tolist() if other != number]
            if wall := _wall_along(base, others, is_free, thickest):
                is_free[wall.segments] = False
                walls.append(wall)
    return walls


def _wall_along(
    base: _Curve, others: list[_Curve], is_free: np.ndarray, thickest: float
) -> CurvedWall | None:
    line, taken, low, high = shapely.linestrings(base.points), [base.segments], 0.0, 0.0
    for other in others:
        middles = (other.points[:-1] + other.points[1:]) / 2
        normals, offsets, is_within = seen_from(line, middles)
        ways = _unit(np.diff(other.points, axis=0))
        is_parallel = np.abs((ways[:, ::-1] * (-1, 1) * normals).sum(axis=1)) > _ALONGSIDE
        is_beside = is_within & is_parallel & (np.abs(offsets) <= thickest)
        for run in _runs(other, is_beside & is_free[other.segments]):
            own = offsets[np.isin(other.segments, run.segments)]
            offset = float(np.median(own))
            is_even = np.ptp(own) <= thickest / 3
            is_long = len(own) > 1 and _length(run.points) > 1.25 * abs(offset)
            if is_even and is_long and max(high, offset) - min(low, offset) <= thickest:
                taken.append(run.segments)
                low, high = min(low, offset), max(high, offset)
    if len(taken) == 1:
        return None
    return CurvedWall(_shifted(base.points, (low + high) / 2), np.concatenate(taken))


def seen_from(line: Any, points: Floats) -> tuple[Floats, Floats, np.ndarray]:
    """Return, at the nearest place of a line to each point, its left normal and the offset.

    Also tell which points lie beside the line, and not beyond one of its ends.
    """
    corners = shapely.get_coordinates(line)
    steps = np.diff(corners, axis=0)
    along = shapely.line_locate_point(line, shapely.points(points))
    segment = np.searchsorted(np.hypot(*steps.T).cumsum(), along).clip(max=len(steps) - 1)
    normals = _unit(steps)[segment, ::-1] * (-1, 1)
    offsets = ((points - corners[segment]) * normals).sum(axis=1)
    return normals, offsets, line.is_closed | ((along > 0) & (along < line.length))


def _curves_in(segments: Floats) -> list[_Curve]:
    """Join the segments that continue one another smoothly, in whatever entities they came."""
    # End e is that of segment e // 2, and its other end is e ^ 1.
    ends, steps = segments.reshape(-1, 2), segments[:, 1] - segments[:, 0]
    outward = _unit(np.stack([-steps, steps], axis=1).reshape(-1, 2))
    lengths = np.hypot(*steps.T).repeat(2)
    tree = scipy.spatial.KDTree(ends)
    a, b = tree.query_pairs(1e-6 * float(np.median(lengths)), output_type="ndarray").T
    turn = np.arccos((-(outward[a] * outward[b]).sum(axis=1)).clip(-1, 1))
    ratio = np.maximum(lengths[a], lengths[b]) / np.minimum(lengths[a], lengths[b])
    is_smooth = (turn > _LEAST_TURN) & (turn < _MOST_TURN) & (ratio < _MOST_LENGTH_RATIO)
    a, b = a[is_smooth], b[is_smooth]
    joined = np.full(len(ends), -1)
    # Where a face is drawn twice, each copy goes on with the segment that follows it in the file.
    for pair in np.argsort(np.abs(a - b), kind="stable").tolist():
        if joined[a[pair]] < 0 and joined[b[pair]] < 0:
            joined[a[pair]], joined[b[pair]] = b[pair], a[pair]
    is_joined = joined >= 0
    loose_ends = np.flatnonzero(~is_joined & is_joined[np.arange(len(ends)) ^ 1])
    curves, is_seen = [], np.zeros(len(segments), bool)
    for start in [*loose_ends.tolist(), *np.flatnonzero(is_joined).tolist()]:
        entries, end = [], start
        while end >= 0 and not is_seen[end // 2]:
            is_seen[end // 2] = True
            entries.append(end)
            end = int(joined[end ^ 1])
        if len(entries) > 1:
            last = start if end == start else entries[-1] ^ 1
            curves.append(_Curve(ends[[*entries, last]], np.array(entries) // 2))
    return curves


def _runs(curve: _Curve, is_wanted: np.ndarray) -> list[_Curve]:
    runs, first = [], 0
    for wanted, run in groupby(is_wanted.tolist()):
        end = first + len(list(run))
        if wanted:
            runs.append(_Curve(curve.points[first : end + 1], curve.segments[first:end]))
        first = end
    return runs


def _shifted(points: Floats, offset: float) -> Floats:
    """Move each segment of a polyline to its left."""
    normals = _unit(np.diff(points, axis=0))[:, ::-1] * (-1, 1)
    is_closed = np.array_equal(points[0], points[-1])
    before = np.vstack([normals[-1] if is_closed else normals[0], normals])
    after = np.vstack([normals, normals[0] if is_closed else normals[-1]])
    return points + offset * (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))


def _unit(vectors: Floats) -> Floats:
    return vectors / np.hypot(*vectors.T)[:, None]


def _length(points: Floats) -> float:
    return float(np.hypot(*np.diff(points, axis=0).T).sum())
