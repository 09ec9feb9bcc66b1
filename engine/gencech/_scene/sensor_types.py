"""Named kinds of sensor, each with a radius and a colour."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from gencech._base import SceneError, is_json_number
from gencech._scene.data_sheets import KINDS, Sheet, parse_sheet

PRICE_KEYS = "cost", "purpose"
# Clear of the warm colours, which mean uncovered.
TYPE_COLOURS = ("#0072b2", "#009e73", "#8f6bd1", "#00a6b8", "#cc79a7", "#7a8691")


class SensorType(NamedTuple):
    name: str
    radius: float
    color: str
    other_keys: Mapping[str, Any] = {}  # Its cone, its price, and keys that the app does not know.

    @property
    def cost(self) -> float | None:
        return self.other_keys.get("cost")

    @property
    def purpose(self) -> str:
        return self.other_keys.get("purpose") or ""

    @property
    def sheet(self) -> Sheet | None:
        return parse_sheet(self.other_keys)

    def serves(self, purpose: str) -> bool:
        return self.purpose.casefold() == purpose.casefold()

    def check_price(self) -> None:
        if self.cost is not None and not is_json_number(self.cost, 0, 1e15):
            raise SceneError(f"the cost must be a number, 0 or more, not {self.cost!r:.40}")
        if not isinstance(self.other_keys.get("purpose"), str | None):
            raise SceneError(f"the purpose must be text, not {self.other_keys['purpose']!r:.40}")

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "radius": self.radius, "color": self.color, **self.other_keys}


def parse_sensor_types(entries: Any) -> dict[str, SensorType]:
    types: dict[str, SensorType] = {}
    for number, entry in enumerate(entries if isinstance(entries, list) else [None], 1):
        if isinstance(entry, dict) and any(entry.get(kind) is not None for kind in KINDS):
            # Its radius follows from its data sheet, so any that the file gives is ignored.
            radius = entry["radius"] if is_json_number(entry.get("radius"), 0) else 0
            colour = entry.get("color", TYPE_COLOURS[(number - 1) % len(TYPE_COLOURS)])
            entry = entry | {"radius": radius, "color": colour}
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


def purposes_of(types: Mapping[str, SensorType]) -> list[str]:
    """Return each purpose once. Spellings that differ only in case are one purpose."""
    spellings: dict[str, str] = {}
    for kind in types.values():
        if kind.purpose:
            spellings.setdefault(kind.purpose.casefold(), kind.purpose)
    return list(spellings.values())


def purpose_named(name: str, types: Mapping[str, SensorType]) -> str:
    """Return a purpose as the types spell it, or raise if none of them has it."""
    known = purposes_of(types)
    for purpose in known:
        if purpose.casefold() == name.casefold():
            return purpose
    listed = ", ".join(sorted(f"{purpose!r:.40}" for purpose in known))
    raise SceneError(f"no sensor type has the purpose {name!r:.40}; there is {listed or 'none'}")
