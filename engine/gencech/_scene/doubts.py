"""Check a scene for sense, and name the likely cause of what makes none."""

import numpy as np

from gencech._base import Floats, words
from gencech._lazy import shapely
from gencech._scene import geography
from gencech._scene.field import Field, PlaneField
from gencech._scene.field_parsing import box_field
from gencech._scene.projection import EARTH_RADIUS, distortion_warning
from gencech._scene.scene import Scene
from gencech._scene.systems import fit_degrees, look_like_degrees

LIKE_DEGREES = "X and Y look like degrees. If they are, say so with --crs EPSG:4326."
# How many times larger a radius must be than the whole layout, or than the field.
_DWARFING, _SPECK = 50, 100


def radius_doubt(scene: Scene) -> str:
    """Doubt radii that dwarf the balls' layout and the field together."""
    field = scene.parts.field
    points = np.concatenate([scene.centers, field.box]) if field else scene.centers
    if len(scene) < 2 or not (radius := _radius(scene)) > _DWARFING * _span(points) > 0:
        return ""
    may_be_degrees = not (scene.parts.projection or scene.dimension == 3) and fit_degrees(
        scene.centers
    )
    if may_be_degrees and look_like_degrees(scene.centers):
        return LIKE_DEGREES
    return (
        f"The radius, {words.length(radius, scene.units, 4)}, dwarfs the whole layout, which is "
        f"{words.length(_span(points), scene.units, 3)} across. It may be in another unit."
    ) + (" If X and Y are degrees, say so with --crs EPSG:4326." if may_be_degrees else "")


def field_doubt(scene: Scene) -> str:
    """Doubt a field that is a speck, far from every ball, or too wide for one flat map."""
    if (field := scene.parts.field) is None:
        return ""
    is_mapped = geography.is_mapped(scene)
    cause = "It may be in degrees" if fit_degrees(field.box) else "It may be in another system"
    if is_far(scene, field):
        apart = words.length(_distances(scene.centers, field).min(), scene.units, 3)
        if is_mapped and looks_swapped(scene, scene.centers, field.corners):
            cause = "Longitude and latitude look swapped in one of them"
        elif is_mapped or field.dimension == 3:
            cause = "One of them may be in another coordinate system or unit"
        return f"The field is {apart} from the nearest sensor. {cause}."
    if is_speck(scene, field):
        return (
            f"The field is a speck: {words.length(_span(field.box), scene.units, 3)} across, "
            f"against a radius of {words.length(_radius(scene), scene.units, 4)}. "
            f"{cause}, or in another unit."
        )
    if is_mapped:
        metres = field.corners * float(geography.metres_per_unit(scene))
        return distortion_warning(metres, "The field reaches")
    return ""


def located_doubt(scene: Scene, corners: Floats, what: str) -> str:
    """Doubt new walls or points that are a speck, or far from the balls and the field."""
    field = scene.parts.field
    points = np.vstack([scene.centers, *([field.box] if field else [])])
    span, cause = _span(corners), "They may be in another unit or coordinate system."
    if len(points) > 1:
        apart = float(np.linalg.norm(np.maximum(_box_gap(points, corners), 0)))
        if apart > max(span, _span(points), 2 * scene.radii.max(initial=0)):
            if geography.is_mapped(scene) and looks_swapped(scene, points, corners):
                cause = "Longitude and latitude look swapped in one of them."
            far = words.length(apart, scene.units, 3)
            return f"{what.capitalize()} are {far} from the rest. {cause}"
    if len(corners) > 20 and 20 * span < max(_radius(scene), _span(points)):
        return (
            f"{what.capitalize()} are a speck, {words.length(span, scene.units, 3)} across. {cause}"
        )
    return ""


def picture_doubt(scene: Scene) -> str:
    """Doubt a floor plan that was placed on a map far from the map's center and from every ball."""
    plan = scene.parts.floor_plan
    if plan is None or (box := plan.box()) is None:
        return ""
    points = np.vstack([np.zeros(2), scene.centers[:, :2]])
    if (apart := _distances(points, box_field(box)).min()) <= 20 * _span(box):
        return ""
    swapped = " Longitude and latitude look swapped." if looks_swapped(scene, points, box) else ""
    return f"That puts the picture {words.length(apart, scene.units, 3)} from the rest.{swapped}"


def newcomers_doubt(scene: Scene, old: int) -> str:
    """Doubt balls that were added, after the first `old` ones, far from those."""
    mine, theirs = scene.centers[:old], scene.centers[old:]
    if not len(mine) or not len(theirs):
        return ""
    apart = float(np.linalg.norm(np.maximum(_box_gap(mine, theirs), 0)))
    if apart <= 100 * max(_span(mine), _span(theirs), 2 * scene.radii.max()) or not apart:
        return ""
    cause = "They may be in another coordinate system or unit"
    if geography.is_mapped(scene) and looks_swapped(scene, mine, theirs):
        cause = "Longitude and latitude look swapped in one of them"
    return f"The new sensors are {words.length(apart, scene.units, 3)} from the others. {cause}."


def is_speck(scene: Scene, field: Field) -> bool:
    """Tell whether a field is tiny beside the balls' radii, or beside the space between them."""
    reach = max(_radius(scene), _span(scene.centers) / 100)
    return bool(reach > _SPECK * _span(field.box))


def is_far(scene: Scene, field: Field) -> bool:
    """Tell whether every ball falls short of a field by more than the field's own width."""
    if not len(scene):
        return False
    return bool((_distances(scene.centers, field) - scene.radii).min() > _span(field.box))


def looks_swapped(scene: Scene, some: Floats, others: Floats) -> bool:
    """Tell whether some points would be near the others with longitude and latitude exchanged."""
    first, second = (geography.degrees_of(scene, each[:1000]) for each in (some, others))
    gaps = [np.maximum(_box_gap(first, each), 0).max() for each in (second, second[:, ::-1])]
    return bool(gaps[1] < min(gaps[0] / 10, 1))


def is_near_on_earth(scene: Scene, field: PlaneField) -> bool:
    """Tell whether a field in degrees holds a map's center, or comes within about 200 km of it."""
    assert scene.parts.projection is not None
    reach = np.abs(scene.centers).max(initial=0) * float(geography.metres_per_unit(scene))
    lon, lat = scene.parts.projection
    apart = shapely.distance(field.shape, shapely.points([lon - 360, lon, lon + 360], lat)).min()
    return bool(np.radians(apart) * EARTH_RADIUS < 200_000 + 3 * reach)


def _radius(scene: Scene) -> float:
    return scene.typical_radius if scene.radii.any() else 0.0


def _span(points: Floats) -> float:
    return float(np.hypot.reduce(np.ptp(points, axis=0))) if len(points) else 0.0


def _box_gap(some: Floats, others: Floats) -> Floats:
    return np.maximum(some.min(axis=0) - others.max(axis=0), others.min(axis=0) - some.max(axis=0))


def _distances(points: Floats, field: Field) -> Floats:
    """Return how far each point is from the field's box."""
    return np.hypot.reduce(points - points.clip(*field.box), axis=1)
