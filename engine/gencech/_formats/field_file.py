"""Files that hold a field: GeoJSON, a Box, or a scene."""

from pathlib import Path

from gencech._errors import SceneError
from gencech._formats.files import naming, read_decoded
from gencech._formats.scene_json import FORMAT, parse_json
from gencech._scene.field import Field, parse_field


def read_field(path: Path, dimension: int) -> Field:
    with naming(path):
        document = parse_json(read_decoded(path))
        if isinstance(document, dict) and document.get("format") == FORMAT:
            if document.get("field") is None:
                raise SceneError("this scene has no field")
            document = document["field"]
        return parse_field(document, dimension)
