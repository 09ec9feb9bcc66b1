"""Put a field that is given in longitude and latitude into a scene."""

from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError
from gencech._formats.geojson import degrees_from
from gencech._scene import Projection, Scene, geography, polygons_in, region_of, ring_corners


def with_field_in_degrees(scene: Scene, geometry: Any) -> Scene:
    """Set the field from degrees. An empty scene is put on the map about it."""
    if not (polygons := polygons_in_degrees(geometry)) or scene.dimension != 2:
        raise SceneError("there is no polygon in longitude and latitude to use as a 2D field")
    if scene.parts.projection is None:
        if len(scene):
            raise SceneError(
                "the field is in longitude and latitude, but the scene is not on a map"
            )
        center = Projection.about(np.concatenate([polygon[0] for polygon in polygons]))
        scene = replace(scene, units="m").with_parts(projection=center)
    flat = [[geography.points_at(scene, ring) for ring in polygon] for polygon in polygons]
    return scene.with_parts(field=region_of(flat))


def polygons_in_degrees(document: Any) -> list[list[Floats]]:
    """Return the polygons, or none unless every corner can be a longitude and latitude."""
    convert = degrees_from(document) if isinstance(document, dict) else list
    polygons = [
        [
            np.reshape(
                [convert(corner) for corner in ring_corners(ring, "the field").tolist()], (-1, 2)
            )
            for ring in polygon
        ]
        for polygon in polygons_in(document)
        if isinstance(polygon, list) and polygon
    ]
    valid = all((np.abs(ring) <= (360, 90)).all() for polygon in polygons for ring in polygon)
    return polygons if valid else []
