"""Where on Earth a scene's points are."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from gencech._base import Floats, SceneError, words
from gencech._scene import units
from gencech._scene.projection import Projection, in_words
from gencech._scene.scene import Scene


def metres_per_unit(scene: Scene) -> Fraction:
    if (factor := units.ratio(scene.units or "m", "m")) is None:
        raise SceneError(f"the scene's units, {scene.units!r:.40}, are not a known length")
    return factor


def metres_of(scene: Scene) -> Floats:
    """Return the x and y of the centers in metres."""
    return scene.centers[:, :2] * float(metres_per_unit(scene))


def degrees_of(scene: Scene, points: Floats) -> Floats:
    return _projection(scene).to_degrees(points * float(metres_per_unit(scene)))


def points_at(scene: Scene, degrees: Floats) -> Floats:
    return units.converted(_projection(scene).to_metres(degrees), 1 / metres_per_unit(scene))


def checked_degrees(degrees: Floats) -> Floats:
    """Check longitudes and latitudes that someone typed."""
    if (np.abs(degrees) > (180, 90)).any():
        raise SceneError("longitude goes to ±180°, and latitude to ±90°")
    return degrees


def place_in_words(scene: Scene, point: Sequence[float]) -> str:
    """Return where a point is: in degrees on a map, and otherwise in the scene's coordinates."""
    if not is_mapped(scene):
        return words.place(point, scene.typical_radius)
    place = in_words(degrees_of(scene, np.array([point]))[0])
    return f"{place}, z {words.length(point[2], scene.units, 4)}" if point[2:] else place


def is_mapped(scene: Scene) -> bool:
    return scene.parts.projection is not None and units.ratio(scene.units or "m", "m") is not None


def _projection(scene: Scene) -> Projection:
    if scene.parts.projection is None:
        raise SceneError(
            "GeoJSON holds longitude and latitude, and this scene is not on a map; "
            "say where its point (0, 0) is with --origin LON,LAT"
        )
    return scene.parts.projection
