"""The picture behind a 2D scene."""

import base64
from functools import lru_cache
from io import BytesIO
from typing import Any, NamedTuple

import numpy as np
from defusedxml.ElementTree import fromstring

from gencech._base import LARGEST_NUMBER, Floats, SceneError, is_json_number
from gencech._lazy import pillow

_ORIENTATION = 274  # The Exif tag. From 5 up, the picture lies on its side.


class FloorPlan(NamedTuple):
    image: str  # A data URL.
    origin: tuple[float, float]  # Of its lower left corner.
    width: float
    opacity: float = 0.6
    locked: bool = False

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"origin": list(self.origin)}

    def box(self) -> Floats | None:
        """Return the lower and upper corner, or None if the picture cannot be read."""
        if not (aspect := _aspect(self.image)):
            return None
        return np.array([(0, 0), (self.width, self.width * aspect)]) + self.origin


def parse_floor_plan(entry: Any) -> FloorPlan:
    given = FloorPlan._field_defaults | (entry if isinstance(entry, dict) else {})
    image, origin, width, opacity, locked = (given.get(key) for key in FloorPlan._fields)
    if not (
        isinstance(image, str)
        and isinstance(origin, list)
        and len(origin) == 2
        and all(map(is_json_number, origin))
        and is_json_number(width, 1 / LARGEST_NUMBER)
        and is_json_number(opacity, 0, 1)
    ):
        raise SceneError(
            'the floor plan needs an "image", an "origin" [x, y], a positive "width", '
            'and an "opacity" from 0 to 1'
        )
    return FloorPlan(image, (origin[0], origin[1]), given["width"], given["opacity"], bool(locked))


@lru_cache(maxsize=2)
def _aspect(url: str) -> float:
    """Return a picture's height over its width, as it is shown, or 0."""
    try:
        data = base64.b64decode(url.partition(",")[2])
        if url.startswith("data:image/svg"):
            svg = fromstring(data).attrib
            sides = [svg["width"], svg["height"]] if "height" in svg else svg["viewBox"].split()[2:]
            width, height = (float(side.rstrip("abcdefghijklmnopqrstuvwxyz%")) for side in sides)
            return height / width
        picture = pillow.open(BytesIO(data))
        is_turned = picture.format != "PNG" and picture.getexif().get(_ORIENTATION, 1) > 4
        return picture.width / picture.height if is_turned else picture.height / picture.width
    except Exception:  # Pillow passes on whatever its decoders raise.
        return 0.0
