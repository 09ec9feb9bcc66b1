"""Edits of a scene's walls. Segments and corners go by their numbers in `Walls`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby, pairwise

import numpy as np

from gencech._base import Floats, Ints, SceneError
from gencech._lazy import shapely
from gencech._scene import decimals, units
from gencech._scene.field import PlaneField
from gencech._scene.scene import Scene
from gencech._scene.walls import MATERIALS, Wall, Walls

_DOOR_METRES = 0.9
# A closed-off space is under this share of the field. With units, it is also small or narrow.
_CLOSED_SHARE, _CLOSED_SQUARE_METRES, _CLOSED_METRES = 0.05, 10.0, 0.6


def materials_of(scene: Scene) -> Mapping[str, float]:
    return scene.parts.materials or MATERIALS


def with_walls(scene: Scene, chains: Iterable[Wall]) -> Scene:
    """Add walls to those that are there."""
    if scene.dimension == 3:
        raise SceneError("walls need a 2D scene")
    known = scene.parts.checked("walls").walls
    return scene.with_parts(walls=Walls([*(known.chains if known else ()), *chains]))


def with_chain(scene: Scene, points: Floats, material: str) -> Scene:
    if len(points) < 2:
        raise SceneError("a wall needs at least two points")
    return with_walls(scene, [Wall((), materials_of(scene)[material], material).through(points)])


def without_segments(scene: Scene, segments: Ints) -> Scene:
    return _rewritten(scene, segments, lambda _: [])


def beside(scene: Scene, earlier: Walls) -> tuple[Scene, int]:
    """Put earlier walls back beside a scene's own. Return too how many segments both had.

    Those stay once, or each would weaken a signal twice.
    """
    segments = _walls(scene).segments
    near = float(units.ratio("cm", scene.units) or 1e-4 * np.ptp(earlier.box, axis=0).max())
    lines = shapely.linestrings(segments)
    new, old = earlier.tree.query(lines, "dwithin", near)
    doubled = [
        segment
        for segment in np.unique(new).tolist()
        if shapely.multilinestrings(earlier.segments[old[new == segment]])
        .buffer(near)
        .covers(lines[segment])
    ]
    added = without_segments(scene, np.array(doubled, np.int64)).parts.walls
    together = with_walls(scene.with_parts(walls=earlier), added.chains if added else ())
    return together, len(doubled)


def with_material(scene: Scene, segments: Ints, material: str) -> Scene:
    made = {"material": material, "transmission": materials_of(scene)[material]}
    return _rewritten(scene, segments, lambda wall: [wall._replace(**made)])  # type: ignore[arg-type]


def with_materials(scene: Scene, materials: dict[str, float], renamed: Mapping[str, str]) -> Scene:
    """Replace the materials. `renamed` maps the old names that stay to the new. Walls follow."""
    if not materials:
        raise SceneError("there must be at least one material")

    def following(wall: Wall) -> Wall:
        if (name := renamed.get(wall.material)) is None:
            return wall
        return wall._replace(material=name, transmission=materials[name])

    scene = scene.with_parts(materials=None if materials == MATERIALS else materials)
    walls = scene.parts.walls
    return scene.with_parts(walls=Walls(map(following, walls.chains))) if walls else scene


def moved(scene: Scene, points: Floats, offset: Floats) -> Scene:
    """Move every corner that is at one of some points, so that walls which met still do."""
    walls = _walls(scene)
    chosen = np.flatnonzero(np.isin(walls.corners[:, 0], points[:, 0]))
    chosen = chosen[np.isin(walls.corners[chosen] @ (1, 1j), points @ (1, 1j))]
    corners = walls.corners.copy()
    corners[chosen] = decimals.add(corners[chosen], offset)
    return scene.with_parts(walls=walls.with_corners(corners))


def with_corner_at(scene: Scene, corner: Floats, place: Floats) -> Scene:
    walls = _walls(scene)
    corners = np.where((walls.corners == corner).all(axis=1)[:, None], place, walls.corners)
    return scene.with_parts(walls=walls.with_corners(corners))


def split(scene: Scene, segment: int, point: Floats) -> Scene:
    start, end = _walls(scene).segments[segment]
    middle = nearest_on(np.array([start, end]), point)
    if (middle == start).all() or (middle == end).all():
        raise SceneError("the wall has a corner there already")
    points = np.array([start, middle, end])
    return _rewritten(scene, np.array([segment]), lambda wall: [wall.through(points)])


def with_opening(scene: Scene, segment: int, ends: Floats) -> Scene:
    """Cut the stretch between two points out of a segment, and out of any that lie along it."""
    walls = _walls(scene)
    start, end = (nearest_on(walls.segments[segment], point) for point in ends)
    if not (width := np.hypot(*(end - start))):
        raise SceneError("an opening needs some width")
    axis = (end - start) / width
    offsets = walls.segments - start
    along, across = offsets @ axis, offsets @ (-axis[1], axis[0])
    overlaps = (along.max(axis=1) > 0) & (along.min(axis=1) < width)

    def rest(wall: Wall) -> Iterator[Wall]:
        for pair in map(np.array, pairwise(wall.points)):
            first, last = pair[np.argsort((pair - start) @ axis)]
            if (first - start) @ axis < -1e-9 * width:
                yield wall.through(np.array([first, nearest_on(pair, start)]))
            if (last - end) @ axis > 1e-9 * width:
                yield wall.through(np.array([nearest_on(pair, end), last]))

    is_along = (np.abs(across) < width / 20).all(axis=1)
    return _rewritten(scene, np.flatnonzero(overlaps & is_along), rest)


def door_at(scene: Scene, segment: int, point: Floats) -> Floats:
    """Return the ends of a door of the usual width, about a point of a segment."""
    start, end = ends = _walls(scene).segments[segment]
    if not (length := np.hypot(*(end - start))):
        return ends
    half = min(_DOOR_METRES * float(units.ratio("m", scene.units) or 1), 0.8 * length) / 2 / length
    middle = np.clip((point - start) @ (end - start) / length**2, half, 1 - half)
    return start + np.outer([middle - half, middle + half], end - start)


def mounted(scene: Scene, row: int, segment: int, side: Floats) -> Scene:
    """Put a sensor on a wall, facing the point `side`. A cone that faces that way keeps its aim."""
    start, end = ends = _walls(scene).segments[segment]
    outward = (end - start) @ (1j, -1)
    outward *= 1 if ((side - start) @ (1, -1j) * outward).real >= 0 else -1
    scene = scene.setting("centers", [row], nearest_on(ends, scene.centers[row]))
    is_aimed = np.cos(np.radians(scene.cones.direction[row]) - np.angle(outward)) > 0.01
    direction = round(float(np.angle(outward, deg=True)) % 360, 2)
    return scene if is_aimed else scene.with_settings(np.array([row]), direction=direction)


def nearest_on(segments: Floats, point: Floats) -> Floats:
    """Return the point of each segment that is nearest to a point."""
    start, end = segments[..., 0, :], segments[..., 1, :]
    step = end - start
    share = ((point - start) * step).sum(axis=-1) / np.maximum((step * step).sum(axis=-1), 1e-300)
    # Along an axis, the point's own coordinate is exact.
    inner = np.where(step[..., ::-1] == 0, point, start + share[..., None] * step)
    return np.where(share[..., None] <= 0, start, np.where(share[..., None] >= 1, end, inner))


def closed_spaces(walls: Walls, field: PlaneField, unit: str) -> np.ndarray:
    """Return as polygons the small parts of the field that walls seal off, such as shafts."""
    lines = shapely.union_all([*walls.tree.geometries, field.shape.boundary])
    faces = shapely.get_parts(shapely.polygonize([lines]))
    return sealed_off(small_faces(faces, field, unit), walls, field)


def small_faces(faces: np.ndarray, field: PlaneField, unit: str) -> np.ndarray:
    """Keep the polygons in the field that are small enough. Any part of such a one is, too."""
    faces = faces[shapely.area(faces) < _CLOSED_SHARE * field.size]
    faces = faces[field.holds(shapely.get_coordinates(shapely.point_on_surface(faces)))]
    if (metre := units.ratio("m", unit)) is not None:
        areas, half = shapely.area(faces), _CLOSED_METRES * float(metre) / 2
        is_small = areas < _CLOSED_SQUARE_METRES * float(metre) ** 2
        # Shrinking is slow. All of a narrow face lies near its outline, which bounds its area.
        rim = half * (shapely.length(faces) + np.pi * half * shapely.get_num_interior_rings(faces))
        doubtful = ~is_small & (areas < 1.1 * rim)
        is_small[doubtful] = shapely.is_empty(shapely.buffer(faces[doubtful], -half))
        faces = faces[is_small]
    return faces


def sealed_off(faces: np.ndarray, walls: Walls, field: PlaneField) -> np.ndarray:
    """Keep the polygons that have a wall on some side, and are more than a rounding error."""
    faces, hair = faces[shapely.area(faces) > 1e-9 * field.size], 1e-9 * field.size**0.5
    boxes = shapely.bounds(faces) + hair * np.array([-1, -1, 1, 1])
    near = np.unique(walls.near(shapely.box(*boxes.T))[1])
    tree = shapely.STRtree(shapely.linestrings(walls.segments[near]))
    return faces[np.unique(tree.query(faces, "dwithin", hair)[0])]


def without_closed_spaces(scene: Scene) -> Scene:
    field = scene.parts.field
    if not isinstance(field, PlaneField) or not len(
        spaces := closed_spaces(_walls(scene), field, scene.units)
    ):
        raise SceneError("the field has no closed-off spaces")
    # Where a space's corner lies on the field's side, rounding would leave a hair of it behind.
    hair = 1e-8 * field.size**0.5
    rest = field.shape - shapely.union_all(spaces).buffer(hair, join_style="mitre")
    return scene.with_parts(field=PlaneField(rest))


def _walls(scene: Scene) -> Walls:
    if not (walls := scene.parts.walls):
        raise SceneError("there are no walls yet")
    return walls


def _rewritten(scene: Scene, segments: Ints, change: Callable[[Wall], Iterable[Wall]]) -> Scene:
    """Replace each run of chosen segments, taken as a wall, with what `change` makes of it."""
    walls, chains = _walls(scene), list[Wall]()
    chosen = iter(np.isin(np.arange(len(walls)), segments).tolist())
    for wall in walls.chains:
        first, pieces = 0, list[Wall]()
        for is_chosen, run in groupby(next(chosen) for _ in wall.points[1:]):
            part = wall._replace(points=wall.points[first : (first := first + len([*run])) + 1])
            for piece in change(part) if is_chosen else [part]:
                last = pieces[-1] if pieces else None
                if last and last.points[-1] == piece.points[0] and last[1:] == piece[1:]:
                    piece = piece._replace(points=pieces.pop().points + piece.points[1:])
                pieces.append(piece)
        chains += pieces
    return scene.with_parts(walls=Walls(chains))
