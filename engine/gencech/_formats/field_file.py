"""Files that hold a field: GeoJSON, KML, a Box, or a scene."""

from pathlib import Path
from typing import Any

from gencech._base import SceneError
from gencech._formats.disk import format_suffix, naming, read_bytes
from gencech._formats.encodings import decode
from gencech._formats.features import named_system
from gencech._formats.geojson import field_in
from gencech._formats.json_text import parse_json
from gencech._formats.kml import is_kml, kml_features
from gencech._formats.scene_json import FORMAT
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    Reconciled,
    Scene,
    parse_field,
    polygons_of,
    put_on_map,
    type_of,
    with_field,
)


def load_field(scene: Scene, path: Path, presumed: CoordinateSystem = UNKNOWN) -> Reconciled:
    """Give a scene the file's field. `presumed` serves if the file names no coordinate system."""
    with naming(path):
        data = read_bytes(path)
        is_map = is_kml(data, format_suffix(path))
        document = kml_features(data)[0] if is_map else parse_json(decode(data).text)
        return with_geometry(scene, document, presumed)


def field_in_system(scene: Scene, path: Path, crs: str) -> Reconciled:
    """As `load_field`, where `crs` is the system of the scene too if that is not on a map."""
    presumed = CoordinateSystem.named(crs) if crs else UNKNOWN
    if crs and len(scene) and not scene.parts.projection:
        scene = put_on_map(scene.with_parts(field=None), presumed)
    return load_field(scene, path, presumed)


def with_geometry(scene: Scene, document: Any, presumed: CoordinateSystem = UNKNOWN) -> Reconciled:
    """Give a scene the field in some GeoJSON, in a Box, or in the JSON of a scene file."""
    if isinstance(document, dict) and document.get("format") == FORMAT:
        if document.get("field") is None:
            raise SceneError("this scene has no field")
        unit = document["units"] if isinstance(document.get("units"), str) else ""
        other = Scene.of(scene.centers[:0], 0, unit, {"projection": document.get("projection")})
        field = parse_field(document["field"], scene.dimension)
        return with_field(scene, field, CoordinateSystem.of(other), presumed)
    if scene.dimension == 3 or type_of(document) == "box":
        field = parse_field(document, scene.dimension)
        return with_field(scene, field, CoordinateSystem(None, scene.units))
    return with_field(scene, polygons_of(field_in(document)), named_system(document), presumed)
