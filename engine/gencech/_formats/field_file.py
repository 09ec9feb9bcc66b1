"""Files that hold a field: GeoJSON, KML, a Box, or a scene."""

from pathlib import Path
from typing import Any

import numpy as np

from gencech._errors import SceneError
from gencech._formats.disk import decode, naming, read_bytes
from gencech._formats.files import is_kml
from gencech._formats.geojson import FIELD, degrees_from
from gencech._formats.json_text import parse_json
from gencech._formats.kml import kml_features
from gencech._formats.scene_json import FORMAT
from gencech._scene import geography
from gencech._scene.field_parsing import parse_field, polygons_in, region_of, ring_corners
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene
from gencech._scene.site_edits import with_field
from gencech._types import Floats

# Read as degrees, a field in metres would lie further than this from the scene's centre.
_NEAR = 200_000.0


def load_field(scene: Scene, path: Path) -> tuple[Scene, str]:
    """The scene with the file's field, and a note if that was read as degrees."""
    with naming(path):
        data = read_bytes(path)
        in_degrees = is_kml(data, path.suffix.lower())
        document = kml_features(data) if in_degrees else parse_json(decode(data))
        if isinstance(document, dict) and document.get("format") == FORMAT:
            if document.get("field") is None:
                raise SceneError("this scene has no field")
            return with_field(scene, parse_field(document["field"], scene.dimension)), ""
        document = _own_field(document)
        if scene.dimension == 2 and (in_degrees or _looks_like_degrees(scene, document)):
            return with_outline(scene, document), "The field was read as longitude and latitude."
        return with_field(scene, parse_field(document, scene.dimension)), ""


def with_outline(scene: Scene, geometry: Any) -> Scene:
    """`geometry` is in degrees. An empty scene is put on the map about it."""
    if not (polygons := _degrees(geometry)) or scene.dimension != 2:
        raise SceneError("there is no polygon in longitude and latitude to use as a 2D field")
    if scene.site.projection is None:
        if len(scene):
            raise SceneError(
                "the field is in longitude and latitude, but the scene is not on a map"
            )
        centre = Projection.about(np.concatenate([polygon[0] for polygon in polygons]))
        scene = Scene.of(
            scene.centers, 0, units="m", extra={**scene.extra, "projection": centre.as_json()}
        )
    flat = [[geography.points_at(scene, ring) for ring in polygon] for polygon in polygons]
    return with_field(scene, region_of(flat))


def _own_field(document: Any) -> Any:
    """Of GeoJSON that GenCech wrote, only the field, and not the holes beside it."""
    features = document.get("features") if isinstance(document, dict) else None
    for feature in features if isinstance(features, list) else ():
        properties = feature.get("properties") if isinstance(feature, dict) else None
        if isinstance(properties, dict) and properties.get("kind") == FIELD:
            return feature
    return document


def _degrees(document: Any) -> list[list[Floats]]:
    """Empty unless every corner can be a longitude and a latitude."""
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


def _looks_like_degrees(scene: Scene, document: Any) -> bool:
    if not geography.is_mapped(scene) or not (polygons := _degrees(document)):
        return False
    assert scene.site.projection is not None
    metres = scene.site.projection.to_metres(np.concatenate([polygon[0] for polygon in polygons]))
    reach = np.abs(scene.centers).max(initial=0) * float(geography.metres_per_unit(scene))
    return bool(np.hypot(*metres.T).min() < _NEAR + 3 * reach)
