"""Read what a table says of each sensor beyond its ball: its cone, its type and its other keys."""

import re
from functools import lru_cache
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError
from gencech._formats import angles
from gencech._formats.cells import Cells
from gencech._formats.columns import Layout
from gencech._formats.headings import ANGLE_ROLES, CONE_ROLES, SWITCHES
from gencech._formats.json_text import parse_json
from gencech._scene import (
    APERTURE,
    DIRECTION,
    INSTALLED,
    LINE_OF_SIGHT,
    TYPE_COLOURS,
    TYPE_KEY,
    SensorType,
    check_cone,
)

# A spreadsheet would run such text as a formula, so it is written after an apostrophe.
FORMULA = re.compile(r"'*[\s]*[=+\-@]")
_MOST_TYPES = 200
_KEY_ROLES = (*CONE_ROLES, "installed", "other_keys", "type", "weight", "mounting_cost")
# These have columns of their own, so no cell of JSON may set them.
_CLAIMED = {
    "other_keys": {"id", "center", "radius", "label", "enabled", TYPE_KEY, INSTALLED, *CONE_ROLES},
    "type_keys": {"name", "radius", "color", "cost", "purpose"},
}
# What a sensor has if neither it nor its type says.
_USUAL = {APERTURE: 360, LINE_OF_SIGHT: False, INSTALLED: False}


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and FORMULA.match(text) else text


class SensorKeys:
    """Making it refuses the rows whose keys cannot be used."""

    def __init__(self, cells: Cells, layout: Layout, mark: str, values: dict[str, Floats]) -> None:
        self._cells, count = cells, len(cells.usable())
        has_keys = any(role in layout.roles for role in _KEY_ROLES)
        self.rows: list[dict[str, Any]] = [{} for _ in range(count)] if has_keys else []
        self.bearings = np.full(count, np.nan)  # Of the sensors whose aim is from true north.
        self.doubts: list[str] = []
        self._type_rows: dict[str, tuple[int, str, dict[str, Any]]] = {}
        self._read_cones([role for role in ANGLE_ROLES if role in layout.roles], mark)
        for role in (LINE_OF_SIGHT, INSTALLED):
            self._read_switches(role)
        for position, text in enumerate(cells.texts("other_keys")):
            self.rows[position] |= self._object_in(position, text, "other_keys")
        if "weight" in values:
            self._set("weight", weights := values.pop("weight"))
            for position in np.flatnonzero(weights < 0).tolist():
                cells.refuse(position, f"the weight is {weights[position]:g}, which is negative")
        if "mounting_cost" in values:
            self._set("mounting_cost", values.pop("mounting_cost"))
        self._read_types(values.pop("type_cost", None))
        for position, own in enumerate(self.rows):
            self._check(position, own)
        self._doubt_wide_cameras(layout)

    def types(self, radii: Floats | None) -> dict[str, SensorType]:
        """Define each type that has a radius. There is one for each usable row."""
        types: dict[str, SensorType] = {}
        usable = np.flatnonzero(self._cells.usable())
        for row, position in enumerate(usable.tolist() if self._type_rows else ()):
            name = self.rows[position].get(TYPE_KEY)
            if name and name not in types and radii is not None and not np.isnan(radii[row]):
                _, colour, keys = self._type_rows[name]
                if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
                    colour = TYPE_COLOURS[len(types) % len(TYPE_COLOURS)]
                types[name] = SensorType(name, float(radii[row]), colour, keys)
        return types

    @property
    def describes_types(self) -> bool:
        return any(keys for _, _, keys in self._type_rows.values())

    def beyond(self, types: dict[str, SensorType]) -> list[dict[str, Any]]:
        """Return each usable row's keys, without those that it would have from its type anyway."""
        rows = []
        for position in np.flatnonzero(self._cells.usable()).tolist() if self.rows else ():
            kind = types.get(self.rows[position].get(TYPE_KEY, ""))
            usual = _USUAL | {
                x: kind.other_keys[x] for x in CONE_ROLES if kind and x in kind.other_keys
            }
            own = self.rows[position].items()
            rows.append({key: x for key, x in own if key not in usual or x != usual[key]})
        return rows

    def _read_cones(self, roles: list[str], mark: str) -> None:
        cells = self._cells
        for role in roles:
            unit = cells.units.get(role, "")
            if (
                unit
                and angles.degrees_in(unit) is None
                and not re.search(r"[\d°]|deg|\bN", unit, re.I)
            ):
                self.doubts.append(
                    f"{unit!r:.30} is no unit of angle, so {role} was read in degrees."
                )
            found = angles.read_angles(cells.texts(role), role, unit, mark, cells.refuse)
            if role == "aperture":
                self._set(APERTURE, found.middles)
                continue
            is_bearing = found.are_bearings | (role == "bearing")
            self.bearings = np.where(is_bearing, found.middles, self.bearings)
            self._set(DIRECTION, np.where(is_bearing, (90 - found.middles) % 360, found.middles))
            self._set(APERTURE, found.spans)

    def _read_switches(self, role: str) -> None:
        for position, text in enumerate(self._cells.texts(role)):
            if text.lower() in SWITCHES:
                self.rows[position][role] = SWITCHES[text.lower()]
            elif text:
                self._cells.refuse(position, f'"{role}" must be true or false, not {text!r:.40}')

    def _read_types(self, costs: Floats | None) -> None:
        """The first row of each type describes it, and a row that differs is doubted."""
        cells = self._cells
        colours, purposes, others = (
            list(cells.texts(role)) for role in ("type_color", "type_purpose", "type_keys")
        )
        for position, name in enumerate(map(unguarded, cells.texts("type"))):
            if not name:
                continue
            self.rows[position][TYPE_KEY] = name
            keys = dict(self._object_in(position, others[position], "type_keys")) if others else {}
            if costs is not None and not np.isnan(cost := costs[position].item()):
                keys["cost"] = int(cost) if cost.is_integer() else cost
            if purposes and purposes[position]:
                keys["purpose"] = unguarded(purposes[position])
            if not self._check(position, keys):
                continue
            colour = colours[position] if colours else ""
            first, _, known = self._type_rows.setdefault(name, (position, colour, keys))
            if any(known.setdefault(key, x) != x for key, x in keys.items()) and not self.doubts:
                self.doubts.append(
                    f"The type {name!r:.40} is described differently on {cells.place(first)} and "
                    f"{cells.place(position)}; the first was used."
                )
            if len(self._type_rows) > _MOST_TYPES:
                raise SceneError(
                    f"there are more than {_MOST_TYPES} sensor types; skip that with --columns"
                )

    def _doubt_wide_cameras(self, layout: Layout) -> None:
        aimed = [own for own in self.rows if DIRECTION in own]
        if aimed and APERTURE not in layout.roles:
            wide = sum(APERTURE not in own for own in aimed)
            said = f"Sensors with a direction but no aperture see all round; there are {wide:,}."
            self.doubts += [said] if wide else []

    def _set(self, key: str, column: Floats) -> None:
        known = np.flatnonzero(~np.isnan(column))
        for position, value in zip(known.tolist(), column[known].tolist(), strict=True):
            self.rows[position][key] = value

    def _check(self, position: int, keys: dict[str, Any]) -> bool:
        try:
            check_cone(keys)
        except SceneError as error:
            self._cells.refuse(position, str(error))
            return False
        return True

    def _object_in(self, position: int, text: str, role: str) -> dict[str, Any]:
        keys = _parsed(text) if text else {}
        if isinstance(keys, dict) and not keys.keys() & _CLAIMED[role]:
            return keys
        self._cells.refuse(position, f"{role} must be a JSON object of keys that have no column")
        return {}


@lru_cache(maxsize=256)
def _parsed(text: str) -> Any:
    try:
        return parse_json(text)
    except SceneError:
        return None
