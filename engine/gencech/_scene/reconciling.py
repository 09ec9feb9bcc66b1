"""Bring sources with different coordinate systems into one scene, in whatever order they come.

This is the only place that decides what the coordinates of a source with no system mean.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, SceneError, box_corners
from gencech._lazy import shapely
from gencech._scene import doubts, geography, units
from gencech._scene.field import Field, PlaneField
from gencech._scene.field_parsing import Polygons, plane_field_of
from gencech._scene.landmarks import LANDMARKS
from gencech._scene.parts import Located
from gencech._scene.places import PLACE_NOUNS
from gencech._scene.projection import Projection, distortion_warning, stretch_at
from gencech._scene.scene import Scene
from gencech._scene.systems import (
    DEGREES,
    UNKNOWN,
    CoordinateSystem,
    fit_degrees,
    look_like_degrees,
)
from gencech._scene.transforming import (
    degrees_in,
    field_on_map,
    field_times,
    in_units,
    is_pinned,
    points_on_map,
    reprojected,
)
from gencech._scene.underlay import Underlay

# A map keeps its center as balls are added, until it would stretch distances by this much.
_RECENTER_AT = 1e-6
_UNPLACED = (
    "The floor plan has no place on the map yet; Plan > Set Floor Plan's Scale gives it one."
)


class Reconciled(NamedTuple):
    scene: Scene
    note: str = ""  # How the coordinates were understood.
    doubts: tuple[str, ...] = ()  # What the user should check.


def put_on_map(scene: Scene, system: CoordinateSystem) -> Scene:
    """Project a scene whose x and y are in `system` about its middle. It ends up in metres.

    Its radii and heights are in its own units, or else in metres.
    """
    if is_pinned(scene):
        raise SceneError("a scene with a floor plan, a motion or a box cannot change its map")
    positions, field, located = scene.centers[:, :2], scene.parts.field, scene.parts.located
    if not len(scene):
        scene = with_field(_bare(scene), field, system).scene if field else _bare(scene)
        for name, part in located.items():
            scene = with_located(scene, name, part, system).scene
        return scene
    if factor := system.factor_from(scene.units):
        positions, field = units.converted(positions, factor), field and field_times(field, factor)
        located = scene.parts.moved(lambda corners: units.converted(corners, factor))
    metric = in_units(replace(scene, centers=scene.centers * (np.arange(scene.dimension) > 1)), "m")
    metric = replace(metric, centers=np.column_stack([positions, metric.centers[:, 2:]]))
    projection = Projection.about(degrees_in(system, positions))
    return reprojected(metric.with_parts(field=field, **located), system, projection)


def with_field(
    scene: Scene,
    field: Field | Polygons,
    system: CoordinateSystem,
    presumed: CoordinateSystem = UNKNOWN,
) -> Reconciled:
    """Set a field whose coordinates are in `system`.

    If that is unknown, they may be in degrees, in the `presumed` system, or in the scene's own.
    """
    if isinstance(field, Field) and not isinstance(field, PlaneField):
        return _with_plane_field(scene, field, system)
    polygons = field.polygons if isinstance(field, PlaneField) else field
    if system == UNKNOWN:
        system = _likely_system(scene, polygons, presumed)
    is_off_map = not geography.is_mapped(scene) and bool(len(scene) or scene.parts.located)
    if system.crs is None or (is_off_map and isinstance(system.crs, Projection)):
        return _with_plane_field(scene, plane_field_of(polygons), system)
    what = "longitude and latitude" if system.is_geographic else str(system)
    if is_off_map:
        measure = f"degrees of {what}" if system.is_geographic else what
        raise SceneError(
            f"the field is in {measure}, but the scene is not "
            "on a map; name the sensors' coordinate system with --crs"
        )
    note = f"The field was read as {what}." if isinstance(system.crs, str) else ""
    if not geography.is_mapped(scene) or not (
        len(scene) or scene.parts.located or is_pinned(scene)
    ):
        corners = degrees_in(system, np.concatenate([polygon[0] for polygon in polygons]))
        center = system.crs if isinstance(system.crs, Projection) else Projection.about(corners)
        note = f"{note} {_UNPLACED}".strip() if scene.parts.floor_plan else note
        scene = _measurable(scene).with_parts(projection=center)
    if system.crs == scene.parts.projection:
        return _with_plane_field(scene, plane_field_of(polygons), system)._replace(note=note)
    scene = scene.with_parts(field=field_on_map(scene, polygons, system))
    return Reconciled(scene, note, _stated(doubts.field_doubt(scene)))


def _lie_in_place(scene: Scene, points: Floats, presumed: CoordinateSystem) -> bool:
    """Tell whether points are about the field as they stand, and would not be as degrees."""
    if not (field := scene.parts.plane_field) or presumed.crs:
        return False
    size = np.ptp(field.box, axis=0).max()
    if not ((points >= field.box[0] - size) & (points <= field.box[1] + size)).all():
        return False
    spot = PlaneField(shapely.Point(points[0]).buffer(1e-6))
    return not (geography.is_mapped(scene) and doubts.is_near_on_earth(scene, spot))


def _likely_system_of_points(
    scene: Scene, points: Floats, presumed: CoordinateSystem
) -> CoordinateSystem:
    # Points on one line have no hull to judge by, so they get a little room.
    box = np.array([points.min(axis=0), points.max(axis=0)])
    room = box_corners(box + np.array([[0], [1e-6 * np.ptp(box, axis=0).max() + 1e-9]]))
    return _likely_system(scene, [[np.vstack([points, room])]], presumed)


def _placed(
    scene: Scene, points: Floats, system: CoordinateSystem, what: str
) -> tuple[Reconciled, Floats]:
    """Bring points in `system` into a scene, which may gain a map or a unit from them.

    `what` names the points in messages.
    """
    own, doubt = CoordinateSystem.of(scene), ""
    is_off_map = not own.crs and bool(len(scene) or scene.parts.field or scene.parts.located)
    if system.crs is None or (is_off_map and isinstance(system.crs, Projection)):
        if factor := units.ratio(system.units, own.units):
            points = units.converted(points, factor)
        elif not own.units:
            scene = replace(scene, units=system.units)
        elif _is_foreign(system.units, own.units):
            doubt = f"The unit of {what}, {system.units!r:.20}, cannot become {own.units!r:.20}."
        if system.crs != own.crs:
            doubt = _off_the_map("The sensors" if system.crs else what.capitalize())
        return Reconciled(scene, "", _stated(doubt)), points
    name = "longitude and latitude" if system.is_geographic else str(system)
    if is_off_map:
        raise SceneError(
            f"{what} are in {name}, but the scene is not on a map; "
            "name the sensors' coordinate system with --crs"
        )
    if not own.crs:
        degrees = degrees_in(system, points)
        center = system.crs if isinstance(system.crs, Projection) else Projection.about(degrees)
        scene = _measurable(scene).with_parts(projection=center)
    note = f"{what.capitalize()} were read as {name}." if isinstance(system.crs, str) else ""
    return Reconciled(scene, note), points_on_map(scene, points, system)


def with_located(
    scene: Scene,
    name: str,
    part: Located,
    system: CoordinateSystem,
    presumed: CoordinateSystem = UNKNOWN,
    underlay: Underlay | None = None,
) -> Reconciled:
    """Set the walls, the demand or another located part, from coordinates in `system`.

    An `underlay` from the same drawing goes wherever they go.
    """
    noun = f"{name} point" if name in LANDMARKS else PLACE_NOUNS.get(name, name[:-1])
    what = f"the {noun}s"
    if scene.dimension == 3:
        raise SceneError(f"{what} need a 2D scene")
    # A gate or a single point has too little extent to be judged by its size.
    is_small = name in LANDMARKS or len(part.corners) == 1
    if system == UNKNOWN and not (is_small and _lie_in_place(scene, part.corners, presumed)):
        system = _likely_system_of_points(scene, part.corners, presumed)
    (placed, note, found), corners = _placed(scene, part.corners, system, what)
    doubt = doubts.located_doubt(placed, corners, what)
    if underlay:
        beneath = _placed(placed, underlay.corners, system, what)[1]
        placed = placed.with_parts(underlay=underlay.with_corners(beneath))
    scene = placed.with_parts(**{name: part.with_corners(corners)})
    return Reconciled(scene, note, _stated(*found, doubt))


def with_points(
    scene: Scene, points: Floats, system: CoordinateSystem, what: str
) -> tuple[Reconciled, Floats]:
    """Bring points that the scene does not keep into its coordinates. They may put it on a map."""
    if system == UNKNOWN:
        system = _likely_system_of_points(scene, points, UNKNOWN)
    (placed, note, found), places = _placed(scene, points, system, what)
    return Reconciled(
        placed, note, _stated(*found, doubts.located_doubt(placed, places, what))
    ), places


def joined(scene: Scene, other: Scene) -> Reconciled:
    """Add another scene's balls and types, and each other part if it has no balls or we none."""
    if not other.parts.located or scene.dimension == 3:
        return _joined(scene, other)
    rest = other.with_parts(**dict.fromkeys(other.parts.located))
    scene, note, found = (
        _joined(scene, rest) if len(other) or other.parts.field else Reconciled(scene)
    )
    for name, part in other.parts.located.items():
        if len(other) and name in scene.parts.located:
            note = f"{note} The scene keeps its own {name}."
        else:
            scene, more, doubted = with_located(scene, name, part, CoordinateSystem.of(other))
            note, found = f"{note} {more}", (*found, *doubted)
    return Reconciled(scene, note.strip(), found)


def _joined(scene: Scene, other: Scene) -> Reconciled:
    field, system = other.parts.field, CoordinateSystem.of(other)
    if field and not len(other):
        return with_field(scene, field, system)
    old, waiting, doubt, note = len(scene), None, "", ""
    if geography.is_mapped(other) and not geography.is_mapped(scene):
        if not old and scene.parts.field:  # It came first, and can be judged only now.
            waiting, scene = (scene.parts.field, UNKNOWN), scene.with_parts(field=None)
        doubt = _off_the_map("The walls or points that were here") if scene.parts.located else ""
        doubt = _off_the_map("The sensors that were here") if old else doubt
        note = _UNPLACED if scene.parts.floor_plan else ""
        scene = _measurable(scene).with_parts(projection=other.parts.projection)
    elif geography.is_mapped(scene) and not geography.is_mapped(other):
        doubt = _off_the_map("The new sensors")
    elif geography.is_mapped(scene) and scene.parts.projection != other.parts.projection:
        scene, other = _on_one_map(scene, other)
        doubt = distortion_warning(
            np.vstack([geography.metres_of(each) for each in (scene, other)])
        )
    if scene.units and _is_foreign(other.units, scene.units):
        doubt = f"The new sensors' unit, {other.units!r:.20}, cannot become {scene.units!r:.20}."
    if not scene.units:
        scene = in_units(scene, other.units) if not scene.parts.projection else _measurable(scene)
    other = in_units(other, scene.units)
    scene = scene.adding(other)
    if other.parts.cell and not old and other.dimension == scene.dimension:
        scene = scene.with_parts(cell=other.parts.cell)
    elif other.parts.cell and scene.parts.stored.get("cell") != other.parts.stored.get("cell"):
        doubt = "The periodic cell of the new balls is left out."
    if types := {name: x for name, x in other.parts.types.items() if name not in scene.parts.types}:
        scene = scene.with_parts(types={**scene.parts.types, **types})
    if not (waiting or scene.parts.field) and field and field.dimension == scene.dimension:
        waiting = field, system
    if waiting:
        scene, more, found = with_field(scene, *waiting)
        return Reconciled(scene, f"{note} {more}".strip(), _stated(doubt, *found))
    found = (doubts.field_doubt(scene) if not old else doubts.newcomers_doubt(scene, old),)
    return Reconciled(scene, note, _stated(doubt, *found))


def _likely_system(
    scene: Scene, polygons: Polygons, presumed: CoordinateSystem
) -> CoordinateSystem:
    """Judge the coordinates of polygons that name no system by where they would end up."""
    corners = np.concatenate([polygon[0] for polygon in polygons])
    outline = shapely.convex_hull(shapely.multipoints(corners))
    if not outline.area:
        return UNKNOWN
    hull, is_mapped = PlaneField(outline), geography.is_mapped(scene)
    suits = len(scene) > 0 and not (doubts.is_far(scene, hull) or doubts.is_speck(scene, hull))
    if not fit_degrees(corners):
        if is_mapped and not presumed.crs and look_like_degrees(corners):
            raise SceneError("the field's longitude and latitude look swapped")
        return presumed if presumed.crs and not presumed.is_geographic and not suits else UNKNOWN
    if presumed.is_geographic:
        return presumed
    if not is_mapped:
        is_alike = suits or look_like_degrees(scene.centers)
        return DEGREES if look_like_degrees(corners) and not is_alike else UNKNOWN
    if look_like_degrees(corners):
        return DEGREES
    # A plot of 60 by 60 m about the sensors also spans a continent, when read as degrees.
    is_plot = suits and np.ptp(corners, axis=0).max() > 20 and hull.holds(scene.centers).any()
    is_near = doubts.is_near_on_earth(scene, hull) and not is_plot
    return DEGREES if is_near or doubts.is_speck(scene, hull) else UNKNOWN


def _with_plane_field(scene: Scene, field: Field, system: CoordinateSystem) -> Reconciled:
    doubt = ""
    if factor := units.ratio(system.units, CoordinateSystem.of(scene).units):
        field = field_times(field, factor)
    elif not scene.units:
        scene = replace(scene, units=system.units)
    elif _is_foreign(system.units, scene.units):
        doubt = f"The field's unit, {system.units!r:.20}, cannot become {scene.units!r:.20}."
    if system.crs != CoordinateSystem.of(scene).crs:
        doubt = _off_the_map("The sensors" if system.crs else "The field's corners")
    scene = scene.with_parts(field=field)
    return Reconciled(scene, "", _stated(doubt, doubts.field_doubt(scene)))


def _on_one_map(scene: Scene, other: Scene) -> tuple[Scene, Scene]:
    """Take the map that the same sources would get in the opposite order, where that matters."""
    mine, theirs = CoordinateSystem.of(scene), CoordinateSystem.of(other)
    center = scene.parts.projection
    assert center is not None and other.parts.projection is not None
    degrees = np.vstack([mine.to_degrees(scene.centers), theirs.to_degrees(other.centers)])
    if not is_pinned(scene) and len(other):
        if not (len(scene) or scene.parts.located):
            center = other.parts.projection
        elif stretch_at(center.to_metres(degrees)) > _RECENTER_AT:
            center = Projection.about(degrees)
    return (
        scene if center == mine.crs else reprojected(scene, mine, center),
        other if center == theirs.crs else reprojected(_bare(other), theirs, center),
    )


def _measurable(scene: Scene) -> Scene:
    """A map needs a known length."""
    return scene if units.ratio(scene.units, "m") else replace(scene, units="m")


def _bare(scene: Scene) -> Scene:
    return scene.with_parts(field=None, **dict.fromkeys(scene.parts.located))


def _is_foreign(given: str, wanted: str) -> bool:
    return bool(given) and given != wanted and units.ratio(given, wanted) is None


def _off_the_map(what: str) -> str:
    return (
        f"{what} name no coordinate system, so their x and y were taken as lengths from the "
        "map's centre. If they have one, name it with --crs."
    )


def _stated(*found: str) -> tuple[str, ...]:
    return tuple(filter(None, found))
