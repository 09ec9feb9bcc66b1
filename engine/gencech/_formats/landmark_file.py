"""Files that say where an intruder starts, or what it must not reach."""

from pathlib import Path
from typing import Any

from gencech._base import SceneError
from gencech._formats.disk import format_suffix, naming, read_bytes
from gencech._formats.encodings import decode
from gencech._formats.features import named_system
from gencech._formats.json_text import parse_json
from gencech._formats.kml import is_kml, kml_features
from gencech._formats.scene_json import FORMAT
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    Reconciled,
    Scene,
    parse_landmark,
    with_located,
)


def load_landmark(
    scene: Scene, part: str, path: Path, presumed: CoordinateSystem = UNKNOWN
) -> Reconciled:
    """Give a scene its "start" or its "end", from any kind of file that can hold a field."""
    with naming(path):
        data = read_bytes(path)
        is_map = is_kml(data, format_suffix(path))
        document = kml_features(data)[0] if is_map else parse_json(decode(data).text)
        if isinstance(document, dict) and document.get("format") == FORMAT:
            document, system = _in_scene_file(document, part)
        else:
            system = named_system(document)
        landmark = parse_landmark(document, f"the {part}")
        return with_located(scene, part, landmark, system, presumed)


def _in_scene_file(document: dict[str, Any], part: str) -> tuple[Any, CoordinateSystem]:
    planning = document.get("planning")
    geometry = (planning.get(part) if isinstance(planning, dict) else None) or document.get("field")
    if geometry is None:
        raise SceneError(f"this scene has no {part}, and no field to stand for it")
    unit = document["units"] if isinstance(document.get("units"), str) else ""
    other = Scene.of([[0, 0]], 0, unit, {"projection": document.get("projection")})
    return geometry, CoordinateSystem.of(other)
