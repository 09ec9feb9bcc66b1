"""Express a scene in other units, or on another map. What it stands for stays the same."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError, runs
from gencech._lazy import shapely
from gencech._scene import geography, units
from gencech._scene.bearings import bearings_in, with_bearings
from gencech._scene.cell import Cell
from gencech._scene.field import Field, PlaneField
from gencech._scene.field_parsing import (
    MOST_CORNERS,
    Polygons,
    box_field,
    parse_field,
    plane_field_of,
)
from gencech._scene.motion import MOTION, parse_own_motion
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene
from gencech._scene.sensor_types import SensorType
from gencech._scene.settings import HEIGHT
from gencech._scene.systems import CoordinateSystem, fit_degrees

# A side that the map bends is followed to within this fraction of the field's mean half-width.
BENDING = 1e-4


def in_units(scene: Scene, wanted: str) -> Scene:
    """Convert every length. If either unit is not a known length, the numbers stay."""
    current = scene.units or ("m" if scene.parts.projection else "")
    if (factor := units.ratio(current, wanted)) is None or factor == 1:
        return replace(scene, units=wanted)

    def scaled(values: Any) -> Any:
        return units.converted(np.array(values, float), factor).tolist()

    parts, changes = scene.parts, dict[str, Any]()
    if parts.field:
        changes["field"] = field_times(parts.field, factor)
    changes |= parts.moved(lambda corners: units.converted(corners, factor))
    if parts.cell:
        changes["cell"] = Cell(units.converted(parts.cell.vectors, factor))
    if parts.link:
        changes["link"] = scaled(parts.link)
    if plan := parts.floor_plan:
        changes["floor_plan"] = plan._replace(origin=scaled(plan.origin), width=scaled(plan.width))
    if parts.types:
        changes["types"] = {name: _type_times(kind, scaled) for name, kind in parts.types.items()}
    if parts.target_height:
        changes["target_height"] = scaled(parts.target_height)
    if HEIGHT in scene.settings.keys_in_use:
        rows = np.flatnonzero(~np.isnan(scene.settings[HEIGHT]))
        scene = scene.with_column(HEIGHT, rows, scaled(scene.settings[HEIGHT][rows]))
    if motion := parts.motion:
        changes["motion"] = motion._replace(speed=scaled(motion.speed), area=scaled(motion.area))
    if "field_2d" in parts.stored:
        flat = field_times(parse_field(parts.stored["field_2d"], 2), factor)
        scene = scene.with_keys(field_2d=flat.as_json())
    attributes = scene.attributes.copy()
    for row in np.flatnonzero(attributes).tolist() if parts.motion else ():
        attributes[row] = _tracks_times(attributes[row], int(scene.ids[row]), factor)
    centers, radii = (units.converted(values, factor) for values in (scene.centers, scene.radii))
    scene = replace(scene, centers=centers, radii=radii, attributes=attributes, units=wanted)
    return scene.with_parts(**changes)


def _type_times(kind: SensorType, scaled: Callable[[Any], Any]) -> SensorType:
    keys = kind.other_keys
    height = {} if keys.get(HEIGHT) is None else {HEIGHT: scaled(keys[HEIGHT])}
    return kind._replace(radius=scaled(kind.radius), other_keys={**keys, **height})


def field_times(field: Field, factor: Fraction) -> Field:
    if not isinstance(field, PlaneField):
        return box_field(units.converted(field.box, factor))
    return PlaneField(
        shapely.transform(field.shape, lambda points: units.converted(points, factor))
    )


def _tracks_times(own: Mapping[str, Any], ball: int, factor: Fraction) -> Mapping[str, Any]:
    if own.get(MOTION) is None:
        return own
    path, growth, _ = parse_own_motion(own[MOTION], ball)
    tracks = {
        key: np.column_stack([rows[:, 0], units.converted(rows[:, 1:], factor)]).tolist()
        for key, rows in (("path", path), ("growth", growth))
        if rows is not None
    }
    return {**own, MOTION: own[MOTION] | tracks}


def is_pinned(scene: Scene) -> bool:
    """Tell whether a scene has parts that follow its axes, and so cannot go onto another map."""
    field = scene.parts.field
    return bool(scene.parts.floor_plan or scene.parts.motion or (field and field.dimension == 3))


def reprojected(scene: Scene, system: CoordinateSystem, projection: Projection) -> Scene:
    """Take balls and a field whose coordinates are in `system` onto a scene's kind of map."""
    moved = scene.with_parts(projection=projection)
    flat = points_on_map(moved, scene.centers, system)
    moved = replace(moved, centers=np.column_stack([flat, scene.centers[:, 2:]]))
    if isinstance(field := scene.parts.field, PlaneField):
        moved = moved.with_parts(field=field_on_map(moved, field.polygons, system))
    located = scene.parts.moved(lambda points: points_on_map(moved, points, system))
    bearings = bearings_in(system, scene.centers, scene.cones.direction)
    return with_bearings(moved.with_parts(**located), bearings)


def points_on_map(scene: Scene, points: Floats, system: CoordinateSystem) -> Floats:
    return geography.points_at(scene, degrees_in(system, points, scene.parts.projection))


def degrees_in(system: CoordinateSystem, points: Floats, near: Projection | None = None) -> Floats:
    """Return longitudes and latitudes, or raise if a point lies off the map."""
    if not fit_degrees(degrees := system.to_degrees(points, near)):
        x, y = points[np.argmin((np.abs(degrees) <= (360, 90)).all(axis=1)), :2]
        raise SceneError(f"({x:.10g}, {y:.10g}) is no place on Earth in {system}")
    return degrees


def field_on_map(scene: Scene, polygons: Polygons, system: CoordinateSystem) -> PlaneField:
    """Project polygons into a scene. Their sides are straight in `system`, so they bend here."""

    def project(points: Floats) -> Floats:
        return points_on_map(scene, points, system)

    rings = [ring for polygon in polygons for ring in polygon]
    starts = np.concatenate(rings)
    steps = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]) - starts
    if system.is_geographic:  # A side may cross the 180° meridian.
        steps[:, 0] -= 360 * np.rint(steps[:, 0] / 360)
    ends = np.cumsum([len(ring) for ring in rings])
    pieces = _pieces(starts, steps, ends, project)
    along = runs(0 * pieces, pieces) / pieces.repeat(pieces)
    points = project(starts.repeat(pieces, axis=0) + along[:, None] * steps.repeat(pieces, axis=0))
    bent = iter(np.split(points, pieces.cumsum()[ends[:-1] - 1]))
    return plane_field_of([list(islice(bent, len(polygon))) for polygon in polygons])


def _pieces(
    starts: Floats, steps: Floats, ends: np.ndarray, project: Callable[[Floats], Floats]
) -> np.ndarray:
    """Return into how many pieces to cut each side. Halving a side quarters its bulge."""
    first, *inner, last = (project(starts + part * steps) for part in (0, 0.25, 0.5, 0.75, 1))
    chords = last - first
    lengths = np.hypot(*chords.T)
    bulges = np.abs([_cross(chords, each - first) for each in inner]).max(axis=0)
    bulges /= np.maximum(lengths, 1e-300)
    areas = np.add.reduceat(_cross(first - first[0], chords), [0, *ends[:-1]]) / 2
    allowed = BENDING * np.abs(areas).sum() / max(lengths.sum(), 1e-300)
    extra = np.floor(np.sqrt(bulges / max(allowed, 1e-9 * lengths.max(), 1e-300)))
    room = max(MOST_CORNERS - len(starts), 0)
    return 1 + (extra * min(1, room / max(extra.sum(), 1))).astype(np.int64)


def _cross(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
