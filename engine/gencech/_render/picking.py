"""What is under the pointer. All of it is measured in pixels, so it serves 2D and 3D alike."""

from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._render.camera import Camera, Pixel
from gencech._scene import Scene, Walls, decimals, wall_edits
from gencech._snapshot import Covered, Plane, Simplices

_CENTER_REACH, _RIM_REACH, _WITNESS_REACH, _EDGE_REACH = 8, 5, 6, 3
_SMALLEST_RIM = 12


class Part(Enum):
    CENTER = auto()
    RIM = auto()
    BODY = auto()
    AIM = auto()  # The handles of a view cone.
    SPREAD = auto()


class BallHit(NamedTuple):
    row: int
    part: Part


class SimplexHit(NamedTuple):
    ids: tuple[int, ...]
    corners: Floats  # The centers to draw it by.
    witness: Floats | None = None
    kind: int = -1
    makers: tuple[int, ...] = ()  # The balls that made the witness.
    hollow: bool = False
    precise: bool = False  # Whether the pointer is on its witness or its edge, not just within it.


def pick_ball(
    camera: Camera,
    scene: Scene,
    pixel: Pixel,
    selected: Collection[int],
    plane: Plane | None,
    covered: Covered | None = None,
) -> BallHit | None:
    pixels, scales, depths = camera.project(scene.centers)
    distance, radii = np.hypot(*(pixels - pixel).T), scene.radii * scales
    if plane is not None:
        distance[plane.beyond(scene.centers) > scene.radii] = np.inf
    rows = np.flatnonzero(distance <= np.maximum(radii + _RIM_REACH, _CENTER_REACH))
    if covered and covered.outlines is not None and covered.scene is scene:
        # Behind a wall a sensor is not there to be picked.
        inward = 1 - _RIM_REACH / np.maximum(distance[rows, None], _RIM_REACH)
        points = camera.flat_points(pixels[rows] + (pixel - pixels[rows]) * inward)
        slots, is_on = scene.enabled.cumsum()[rows] - 1, scene.enabled[rows]
        is_there = ~is_on | (distance[rows] <= _CENTER_REACH)
        is_there[is_on] |= covered.hold(slots[is_on], points[is_on])
        rows = rows[is_there]
    if not len(rows):
        return None
    distance, radii = distance[rows], radii[rows]
    # Between equals, the selected ball wins, and then the newest.
    handicap = np.array([i not in selected for i in scene.ids[rows].tolist()]) - rows * 1e-9
    if distance.min() <= _CENTER_REACH:
        return BallHit(int(rows[np.argmin(distance + handicap)]), Part.CENTER)
    off_rim = np.where(radii >= _SMALLEST_RIM, np.abs(distance - radii), np.inf)
    if scene.dimension == 2:
        if off_rim.min() <= _RIM_REACH:
            return BallHit(int(rows[np.argmin(off_rim + handicap)]), Part.RIM)
        best = np.argmin(distance + handicap)
    else:
        bulge = np.sqrt(np.maximum(radii**2 - distance**2, 0)) / scales[rows]
        best = np.argmin(depths[rows] - bulge)
    return BallHit(int(rows[best]), Part.RIM if off_rim[best] <= _RIM_REACH else Part.BODY)


def pick_corner(camera: Camera, edges: Floats, pixel: Pixel) -> tuple[int, bool] | None:
    """Return the field's edge whose start or middle is under a pixel, and if it is the middle."""
    for middle, points in ((False, edges[:, 0]), (True, edges.mean(axis=1))):
        distance = np.hypot(*(camera.flat_pixels(points) - pixel).T)
        if distance.min() <= _CENTER_REACH:
            return int(distance.argmin()), middle
    return None


def pick_point(camera: Camera, points: Floats, pixel: Pixel) -> int | None:
    distance = np.hypot(*(camera.flat_pixels(points) - pixel).T)
    return int(distance.argmin()) if distance.min(initial=np.inf) <= _CENTER_REACH else None


def pick_wall(camera: Camera, walls: Walls | None, pixel: Pixel) -> tuple[int, Floats] | None:
    """Return the segment under a pixel, and its nearest point."""
    if not walls:
        return None
    point = camera.flat_points(np.array(pixel))
    nearest = wall_edits.nearest_on(walls.segments, point)
    distance = np.hypot(*(nearest - point).T) * camera.scale
    segment = int(distance.argmin())
    return (segment, nearest[segment]) if distance[segment] <= _WITNESS_REACH else None


def wall_point(
    camera: Camera,
    ends: Floats,
    walls: Walls | None,
    pixel: Pixel,
    step: float,
    last: Floats | None = None,
) -> Floats:
    """Snap the pointer to one of some `ends`, to a multiple of 45° from `last`, or to a wall.

    Otherwise it is rounded to `step`.
    """
    if (end := pick_point(camera, ends, pixel)) is not None:
        return ends[end]
    point, hit = camera.flat_points(np.array(pixel)), pick_wall(camera, walls, pixel)
    rounded = decimals.snap(point, step)
    if last is not None:
        turn = np.round(np.arctan2(*(point - last)[::-1]) / (np.pi / 4)) * np.pi / 4
        way = np.round([np.cos(turn), np.sin(turn)])
        along = float((rounded - last) @ way / (way @ way))
        straight = np.where(
            way[::-1] == 0, rounded, decimals.add(last, way * decimals.snap(along, step))
        )
        if (
            abs((point - last) @ (way[1], -way[0])) / np.hypot(*way) * camera.scale
            <= _WITNESS_REACH
        ):
            rounded = straight
    return wall_edits.nearest_on(walls.segments[hit[0]], rounded) if walls and hit else rounded


def balls_in_band(camera: Camera, scene: Scene, first: Pixel, second: Pixel) -> Ints:
    """Return the ids of the balls whose centers lie between two corners."""
    pixels = camera.project(scene.centers).pixels
    inside = (pixels >= np.minimum(first, second)) & (pixels <= np.maximum(first, second))
    ids: Ints = scene.ids[inside.all(axis=1)]
    return ids


def pick_simplex(
    camera: Camera, simplices: Simplices, pixel: Pixel, layers: Collection[str], plane: Plane | None
) -> SimplexHit | None:
    """Return the witness, edge or face under a pixel, among the layers shown."""
    if not simplices.levels:
        return None
    pixels, scales, depths = camera.project(simplices.balls[:, : simplices.scene.dimension])
    pixels = pixels - pixel
    # A simplex lies in the union of its balls, and its witness in each.
    under = np.hypot(*pixels.T) <= simplices.balls[:, 3] * scales + _WITNESS_REACH
    if plane is not None:
        under &= plane.beyond(simplices.balls) <= 0

    for level in reversed(range(len(simplices.levels) if "witnesses" in layers else 0)):
        rows, points, _ = simplices.levels[level]
        near = np.flatnonzero(under[rows[:, 0]])
        distance = np.hypot(*(camera.project(points[near]).pixels - pixel).T)
        if distance.min(initial=np.inf) <= _WITNESS_REACH:
            return _hit(simplices, level, near[np.argmin(distance)])._replace(precise=True)

    if "edges" in layers:
        rows = simplices.levels[0].rows
        near = np.flatnonzero(under[rows[:, 0]] | under[rows[:, 1]])
        start, span = pixels[rows[near, 0]], pixels[rows[near, 1]] - pixels[rows[near, 0]]
        along = np.clip(-(start * span).sum(axis=1) / np.maximum((span**2).sum(axis=1), 1e-9), 0, 1)
        distance = np.hypot(*(start + along[:, None] * span).T)
        if distance.min(initial=np.inf) <= _EDGE_REACH:
            edge = _hit(simplices, 0, near[np.argmin(distance)])
            return edge._replace(precise=simplices.scene.dimension == 3)

    if "higher" in layers and (hit := _pick_maximal(simplices, pixels, under)):
        return hit
    if "triangles" in layers:
        rows = simplices.levels[1].rows
        near = np.flatnonzero(under[rows[:, 0]] | under[rows[:, 1]] | under[rows[:, 2]])
        if len(near := near[_around_origin(pixels[rows[near]])]):
            return _hit(simplices, 1, near[np.argmin(depths[rows[near]].sum(axis=1))])
    if "rips" in layers and 3 in simplices.hollow:
        for slots in simplices.hollow[3][_around_origin(pixels[simplices.hollow[3]])]:
            return _bare(simplices, slots, slots)._replace(hollow=True)
    return None


def find_simplex(simplices: Simplices, ids: Collection[int]) -> SimplexHit | None:
    """Return the listed simplex or hollow set with exactly these balls."""
    if not 2 <= len(ids) <= len(simplices.levels) + 1:
        return None
    slots = np.flatnonzero(np.isin(simplices.ids, list(ids)))
    if len(slots) < len(ids):
        return None
    rows = simplices.levels[len(ids) - 2].rows
    near = np.flatnonzero(rows[:, 0] == slots[0])
    for row in near[(rows[near] == slots).all(axis=1)]:
        return _hit(simplices, len(ids) - 2, row)
    if len(ids) in simplices.hollow and (simplices.hollow[len(ids)] == slots).all(axis=1).any():
        return _bare(simplices, slots, slots)._replace(hollow=True)
    return None


def _bare(simplices: Simplices, slots: Ints, corners: Ints) -> SimplexHit:
    ids = tuple(sorted(simplices.ids[slots].tolist()))
    return SimplexHit(ids, simplices.balls[corners, : simplices.scene.dimension])


def _hit(simplices: Simplices, level: int, row: int) -> SimplexHit:
    slots, point, origin = (column[row] for column in simplices.levels[level])
    if not len(point):
        return _bare(simplices, slots, slots)
    makers = tuple(sorted(simplices.ids[slots[origin[1:][origin[1:] >= 0]]].tolist()))
    return _bare(simplices, slots, slots)._replace(
        witness=point, kind=int(origin[0]), makers=makers
    )


def _pick_maximal(simplices: Simplices, pixels: Floats, under: Bools) -> SimplexHit | None:
    maximal = simplices.maximal
    if maximal is None or not len(maximal.sizes):
        return None
    starts = maximal.starts()
    near = np.flatnonzero(
        np.logical_or.reduceat(under[maximal.members], starts) & (maximal.sizes > 3)
    )
    for i in near[np.argsort(-maximal.sizes[near])][:200]:
        slots = maximal.members[starts[i] : starts[i] + maximal.sizes[i]]
        corners = slots[: maximal.corners[i]]
        if _around_origin(pixels[corners][None])[0]:
            return _bare(simplices, slots, corners)
    return None


def _around_origin(polygons: Floats) -> Bools:
    """Tell which convex polygons (m, corners, 2) hold the origin."""
    following = np.roll(polygons, -1, axis=1)
    turns = polygons[..., 0] * following[..., 1] - polygons[..., 1] * following[..., 0]
    return (turns.min(axis=1) > 0) | (turns.max(axis=1) < 0)
