"""Files that hold a field: GeoJSON, KML, a Box, or a scene."""

from pathlib import Path
from typing import Any

import numpy as np

from gencech._base import SceneError
from gencech._formats.disk import decode, naming, read_bytes
from gencech._formats.geojson import FIELD
from gencech._formats.json_text import parse_json
from gencech._formats.kml import is_kml, kml_features
from gencech._formats.mapped_field import polygons_in_degrees, with_field_in_degrees
from gencech._formats.scene_json import FORMAT
from gencech._scene import Scene, geography, parse_field

# Read as degrees, a field in metres would lie further than this from the scene's center.
_NEAR = 200_000.0


def load_field(scene: Scene, path: Path) -> tuple[Scene, str]:
    """Return the scene with the file's field, and a note if that was read as degrees."""
    with naming(path):
        data = read_bytes(path)
        in_degrees = is_kml(data, path.suffix.lower())
        document = kml_features(data) if in_degrees else parse_json(decode(data))
        if isinstance(document, dict) and document.get("format") == FORMAT:
            if document.get("field") is None:
                raise SceneError("this scene has no field")
            return scene.with_parts(field=parse_field(document["field"], scene.dimension)), ""
        document = _own_field(document)
        if scene.dimension == 2 and (in_degrees or _looks_like_degrees(scene, document)):
            return with_field_in_degrees(
                scene, document
            ), "The field was read as longitude and latitude."
        return scene.with_parts(field=parse_field(document, scene.dimension)), ""


def _own_field(document: Any) -> Any:
    """Return only the field of GeoJSON that GenCech wrote, not the holes beside it."""
    features = document.get("features") if isinstance(document, dict) else None
    for feature in features if isinstance(features, list) else ():
        properties = feature.get("properties") if isinstance(feature, dict) else None
        if isinstance(properties, dict) and properties.get("kind") == FIELD:
            return feature
    return document


def _looks_like_degrees(scene: Scene, document: Any) -> bool:
    if not geography.is_mapped(scene) or not (polygons := polygons_in_degrees(document)):
        return False
    assert scene.parts.projection is not None
    metres = scene.parts.projection.to_metres(np.concatenate([polygon[0] for polygon in polygons]))
    reach = np.abs(scene.centers).max(initial=0) * float(geography.metres_per_unit(scene))
    return bool(np.hypot(*metres.T).min() < _NEAR + 3 * reach)
