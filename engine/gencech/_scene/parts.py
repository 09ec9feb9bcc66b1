"""What a scene holds besides its balls, as typed values.

Each part has one parser, which checks what comes from a file, from Python and from the window
alike. The JSON that a part was read from is kept beside it, so keys that the app does not know
survive, and so does a stored part that cannot be used.
"""

import dataclasses
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from gencech._base import Floats, SceneError, checked_k, is_json_number
from gencech._scene.cell import Cell, parse_cell
from gencech._scene.data_sheets import KINDS, parse_sheet
from gencech._scene.field import Field, PlaneField
from gencech._scene.field_parsing import parse_field
from gencech._scene.floor_plan import FloorPlan, parse_floor_plan
from gencech._scene.landmarks import Landmark, parse_landmark
from gencech._scene.lesson import Lesson, parse_lesson
from gencech._scene.motion import MOTION, Motion, parse_motion
from gencech._scene.places import Places, parse_places
from gencech._scene.projection import Projection, parse_projection
from gencech._scene.sensor_types import (
    PRICE_KEYS,
    SensorType,
    parse_sensor_types,
    purpose_named,
    purposes_of,
)
from gencech._scene.settings import CONE_KEYS, check_cone, check_mounting
from gencech._scene.underlay import Underlay, parse_underlay
from gencech._scene.walls import Walls, parse_materials, parse_walls
from gencech._scene.zones import Zones, parse_zones

_PLANNING = "planning"
_LOCATED = "walls", "demand", "sites", "start", "end", "zones", "underlay"
_NOT_ON_A_TORUS = {"field": "a field", "walls": "walls", "demand": "demand points"}
_NOT_ON_A_TORUS |= {"sites": "sites", "zones": "zones", "link": "a link range", "motion": "motion"}
_NOT_ON_A_TORUS |= {"start": "an intruder", "end": "an intruder", "projection": "a map"}
Located = Walls | Places | Landmark | Zones | Underlay


def _on_a_torus(what: str) -> str:
    return f"a scene with a periodic cell cannot have {what}; leave out the cell (--no-periodic)"


class _Row(NamedTuple):
    key: str
    parse: Callable[[Any, int], Any]  # Takes the JSON and the scene's dimension.
    dump: Callable[[Any], Any] = operator.methodcaller("as_json")
    in_planning: bool = False  # Whether its key stands in the file's "planning" object.
    keeps_other_keys: bool = True


def _parse_types(entries: Any, _: int) -> dict[str, SensorType]:
    for kind in (types := parse_sensor_types(entries)).values():
        try:
            check_cone(kind.other_keys)
            kind.check_price()
            check_mounting(kind.other_keys)
            parse_sheet(kind.other_keys)
        except SceneError as error:
            raise SceneError(f"sensor type {kind.name!r:.40}: {error}") from None
    return types


def _parse_link(link: Any) -> float:
    if not (is_json_number(link) and link > 0):
        raise SceneError(f"the link range must be more than 0, not {link!r:.40}")
    return float(link)


def _parse_height(height: Any) -> float:
    if not is_json_number(height):
        raise SceneError(f"the target height must be a number, not {height!r:.40}")
    return float(height)


def _parse_logo(url: Any) -> str:
    if not (isinstance(url, str) and url.startswith("data:image/")):
        raise SceneError("the logo must be a picture, as a data URL")
    return url


def _types_as_json(types: Mapping[str, SensorType]) -> Any:
    return [kind.as_json() for kind in types.values()] or None


def _landmark_row(key: str) -> _Row:
    def parse(geometry: Any, _: int) -> Landmark:
        return parse_landmark(geometry, f"the {key}")

    return _Row(key, parse, in_planning=True, keeps_other_keys=False)


_ROWS = {
    "field": _Row("field", parse_field, keeps_other_keys=False),
    "cell": _Row("cell", parse_cell),
    "k": _Row("k", lambda k, _: checked_k(k), int, True),
    "types": _Row("sensor_types", _parse_types, _types_as_json, True),
    "floor_plan": _Row("floor_plan", lambda plan, _: parse_floor_plan(plan), in_planning=True),
    "lesson": _Row("lesson", lambda lesson, _: parse_lesson(lesson)),
    "projection": _Row("projection", lambda projection, _: parse_projection(projection)),
    "walls": _Row("walls", lambda walls, _: parse_walls(walls)),
    "underlay": _Row("underlay", lambda underlay, _: parse_underlay(underlay)),
    "materials": _Row("materials", lambda x, _: parse_materials(x), dict, True, False),
    "demand": _Row("demand", lambda points, _: parse_places(points, "demand")),
    "sites": _Row("sites", lambda points, _: parse_places(points, "sites")),
    "start": _landmark_row("start"),
    "end": _landmark_row("end"),
    "link": _Row("link", lambda link, _: _parse_link(link), float, True),
    "zones": _Row("zones", lambda zones, _: parse_zones(zones), in_planning=True),
    "target_height": _Row("target_height", lambda x, _: _parse_height(x), float, True),
    "currency": _Row("currency", lambda name, _: str(name), str, True),
    "logo": _Row("logo", lambda url, _: _parse_logo(url), str, True),
    "project": _Row("project", lambda name, _: str(name), str, True),
    "client": _Row("client", lambda name, _: str(name), str, True),
    "purpose": _Row("purpose", lambda name, _: str(name), str, True),
    "motion": _Row(MOTION, lambda motion, _: parse_motion(motion)),
}


@dataclass(frozen=True, eq=False)
class Parts:
    """A part that is absent, or that cannot be used, has the value given here."""

    dimension: int
    stored: Mapping[str, Any]  # The file's keys, other than its heading and its balls.
    faults: Mapping[str, str]  # For each stored part that cannot be used, why not.
    field: Field | None = None
    cell: Cell | None = None  # With one, space is periodic.
    k: int = 1
    types: Mapping[str, SensorType] = dataclasses.field(default_factory=dict)
    floor_plan: FloorPlan | None = None
    lesson: Lesson | None = None
    projection: Projection | None = None
    motion: Motion | None = None
    walls: Walls | None = None
    underlay: Underlay | None = None
    materials: Mapping[str, float] | None = None  # With None, the usual ones.
    demand: Places | None = None
    sites: Places | None = None
    start: Landmark | None = None  # Where an intruder enters.
    end: Landmark | None = None  # What it must not reach.
    link: float | None = None  # How far sensors can talk to one another.
    zones: Zones | None = None
    target_height: float = 0.0  # At which radios and cameras are to give their level.
    currency: str = ""
    logo: str = ""  # A data URL.
    project: str = ""
    client: str = ""
    purpose: str = ""  # If there is one, only the sensors that serve it are counted.
    whole_field: PlaneField | None = None  # Where `field` is only one zone of it. It is not stored.

    @property
    def mount_field(self) -> PlaneField | None:
        """The field that decides which side of a wall a sensor on it belongs to."""
        return self.whole_field or self.plane_field

    @property
    def largest_k(self) -> int:
        return max([self.k, *(zone.k or 1 for zone in self.zones or ())])

    @cached_property
    def has_sheets(self) -> bool:
        return any(kind.sheet for kind in self.types.values())

    @property
    def plane_field(self) -> PlaneField | None:
        """The field, if it lies in the plane."""
        return self.field if isinstance(self.field, PlaneField) else None

    @property
    def located(self) -> dict[str, Located]:
        """Those of the parts with `corners` that are there. They move with the balls."""
        return {name: part for name in _LOCATED if (part := getattr(self, name))}

    def moved(self, change: Callable[[Floats], Floats]) -> dict[str, Located]:
        """Return those parts with their corners changed."""
        return {name: x.with_corners(change(x.corners)) for name, x in self.located.items()}

    @classmethod
    def read(
        cls, stored: Mapping[str, Any], dimension: int, known: "Parts | None" = None
    ) -> "Parts":
        """Parse every part, except those that `known` has parsed from the same JSON."""
        values, faults = {}, {}
        for name, row in _ROWS.items():
            if (entry := _entry(stored, row)) is None:
                continue
            if known and entry is _entry(known.stored, row) and name not in known.faults:
                values[name] = getattr(known, name)
                continue
            try:
                values[name] = row.parse(entry, dimension)
            except ValueError as error:
                faults[name] = str(error)
        for name in _NOT_ON_A_TORUS if "cell" in values else ():
            if values.pop(name, None):
                faults[name] = _on_a_torus(_NOT_ON_A_TORUS[name])
        if dimension == 3:
            values.pop("floor_plan", None)
        if values.get("purpose"):
            try:
                values["purpose"] = purpose_named(values.pop("purpose"), values.get("types", {}))
            except SceneError as error:
                faults["purpose"] = str(error)
        return cls(dimension, stored, faults, **values)

    def changed(self, **values: Any) -> "Parts":
        """Set some parts to typed values, or remove them with None. A bad value raises."""
        stored = self.stored
        for name, value in values.items():
            row = _ROWS[name]
            entry, before = None if value is None else row.dump(value), _entry(stored, row)
            if isinstance(entry, dict) and row.keeps_other_keys and name not in self.faults:
                entry = (before or {}) | entry
            if row.in_planning:
                planning = _updated(_planning(stored), {row.key: entry})
                stored = _updated(stored, {_PLANNING: planning or None})
            else:
                stored = _updated(stored, {row.key: entry})
        known = self
        if values.keys() == {"walls"} and (walls := values["walls"]) and walls.is_checked:
            # Parsing a whole building again would take most of each frame of a drag.
            faults = {name: fault for name, fault in self.faults.items() if name != "walls"}
            known = dataclasses.replace(self, stored=stored, faults=faults, walls=walls)
        clashing = _NOT_ON_A_TORUS if values.get("cell") else ()
        return Parts.read(stored, self.dimension, known).checked(*values, *clashing)

    def moved_walls(self, before: "Parts") -> Floats | None:
        """Return the old and new places of the segments that moved, unless more has changed."""
        if not (before.walls and self.walls) or self.differs_beyond_moved_walls(before):
            return None
        return before.walls.differences(self.walls)

    def differs_beyond_moved_walls(self, before: "Parts") -> bool:
        """Tell whether anything may have changed, other than the places of the walls' corners."""
        old, new, keys = before.walls, self.walls, self.stored.keys() | before.stored.keys()
        if not (old and new and old.transmission is new.transmission):
            return self is not before
        return any(self.stored.get(key) is not before.stored.get(key) for key in keys - {"walls"})

    def with_keys(self, **entries: Any) -> "Parts":
        """Set keys of the file to JSON values, or remove them with None."""
        return Parts.read(_updated(self.stored, entries), self.dimension, self)

    def checked(self, *names: str) -> "Parts":
        """Raise if one of the named parts is stored but cannot be used."""
        for name in names:
            if name in self.faults:
                raise SceneError(self.faults[name])
        return self

    def refuse_cell(self, what: str) -> None:
        """Raise if space is periodic, where `what` has no meaning."""
        if self.cell:
            raise SceneError(_on_a_torus(what))

    def usable(self) -> "Parts":
        """Raise if a part that the coverage depends on is stored but cannot be used."""
        if self._has_new_types:
            self.checked("types")
        return self.checked(
            "cell", "field", "walls", "demand", "sites", "link", "zones", "target_height"
        )

    @property
    def _has_new_types(self) -> bool:
        """Whether the stored types have more than a radius. Others could always be ignored."""
        stored = _entry(self.stored, _ROWS["types"])
        kinds = stored if isinstance(stored, list) else ()
        return any(
            isinstance(kind, dict) and kind.keys() & {*CONE_KEYS, *PRICE_KEYS, *KINDS}
            for kind in kinds
        )

    @property
    def purposes(self) -> list[str]:
        """The purposes that are counted: the chosen one, or else all that the types have."""
        return [self.purpose] if self.purpose else purposes_of(self.types)

    def __reduce__(self) -> tuple[Any, ...]:
        return Parts.read, (self.stored, self.dimension)


def _planning(stored: Mapping[str, Any]) -> Mapping[str, Any]:
    return planning if isinstance(planning := stored.get(_PLANNING), Mapping) else {}


def _entry(stored: Mapping[str, Any], row: _Row) -> Any:
    return (_planning(stored) if row.in_planning else stored).get(row.key)


def _updated(entries: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**entries, **values}
    return {key: value for key, value in merged.items() if value is not None or key not in values}
