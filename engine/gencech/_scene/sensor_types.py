"""Named kinds of sensor, each with a radius and a colour."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from gencech._base import SceneError, is_json_number

TYPE_KEY = "sensor_type"  # In a ball's attributes.
# Clear of the warm colours, which mean uncovered.
TYPE_COLOURS = ("#0072b2", "#009e73", "#8f6bd1", "#00a6b8", "#cc79a7", "#7a8691")


class SensorType(NamedTuple):
    name: str
    radius: float
    color: str
    other_keys: Mapping[str, Any] = {}  # Those in its file that the app does not know.

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "radius": self.radius, "color": self.color, **self.other_keys}


def parse_sensor_types(entries: Any) -> dict[str, SensorType]:
    types: dict[str, SensorType] = {}
    for number, entry in enumerate(entries if isinstance(entries, list) else [None], 1):
        if not (
            isinstance(entry, dict)
            and isinstance(entry.get("name"), str)
            and entry["name"] not in types
            and is_json_number(entry.get("radius"), 0)
            and re.fullmatch("#[0-9a-fA-F]{6}", str(entry.get("color")))
        ):
            raise SceneError(
                f'sensor type {number} needs its own "name", a "radius" and a "color" like #0072b2'
            )
        others = {key: entry[key] for key in entry if key not in ("name", "radius", "color")}
        types[entry["name"]] = SensorType(
            entry["name"], float(entry["radius"]), entry["color"], others
        )
    return types
