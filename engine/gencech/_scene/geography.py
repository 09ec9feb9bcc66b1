"""Where on Earth a scene's points are."""

from fractions import Fraction

from gencech._base import Floats, SceneError
from gencech._scene import units
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene


def metres_per_unit(scene: Scene) -> Fraction:
    if (factor := units.ratio(scene.units or "m", "m")) is None:
        raise SceneError(f"the scene's units, {scene.units!r:.40}, are not a known length")
    return factor


def degrees_of(scene: Scene, points: Floats) -> Floats:
    return _projection(scene).to_degrees(points * float(metres_per_unit(scene)))


def points_at(scene: Scene, degrees: Floats) -> Floats:
    return units.converted(_projection(scene).to_metres(degrees), 1 / metres_per_unit(scene))


def is_mapped(scene: Scene) -> bool:
    return scene.parts.projection is not None and units.ratio(scene.units or "m", "m") is not None


def _projection(scene: Scene) -> Projection:
    if scene.parts.projection is None:
        raise SceneError(
            "GeoJSON holds longitude and latitude, and this scene is not on a map; "
            "say where its point (0, 0) is with --origin LON,LAT"
        )
    return scene.parts.projection
