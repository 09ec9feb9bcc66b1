"""What a scene holds besides balls: a field, planning settings, a lesson, a map and motion.

They stay in the scene as the JSON they were read from, so one that cannot be used is still
saved whole. This reads them on demand.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from gencech._arguments import LARGEST_NUMBER, checked_k
from gencech._errors import SceneError
from gencech._scene.lesson import Lesson, parse_lesson
from gencech._scene.motion import MOTION, Motion, parse_motion
from gencech._scene.projection import Projection, parse_projection

if TYPE_CHECKING:
    from gencech._scene.field import Field

PLANNING = "planning"
TYPE_KEY = "sensor_type"  # In a ball.
Value = TypeVar("Value")


class SensorType(NamedTuple):
    name: str
    radius: float
    color: str


class FloorPlan(NamedTuple):
    image: str  # A data URL.
    origin: tuple[float, float]  # Of its lower left corner.
    width: float
    opacity: float = 0.6
    locked: bool = False


class Site:
    def __init__(self, extra: Mapping[str, Any], dimension: int) -> None:
        self.extra, self.dimension = extra, dimension
        planning = extra.get(PLANNING)
        self.planning: Mapping[str, Any] = planning if isinstance(planning, Mapping) else {}
        self._faults: dict[str, str] = {}

    @cached_property
    def field(self) -> Field | None:
        def parse(geometry: Any) -> Field:
            from gencech._scene.field_parsing import parse_field  # Shapely is slow to load.

            return parse_field(geometry, self.dimension)

        return self._read(self.extra, "field", parse)

    @cached_property
    def k(self) -> int:
        return self._read(self.planning, "k", checked_k) or 1

    @cached_property
    def types(self) -> dict[str, SensorType]:
        return self._read(self.planning, "sensor_types", _sensor_types) or {}

    @cached_property
    def floor_plan(self) -> FloorPlan | None:
        plan = self._read(self.planning, "floor_plan", _floor_plan)
        return plan if self.dimension == 2 else None

    @cached_property
    def lesson(self) -> Lesson | None:
        return self._read(self.extra, "lesson", parse_lesson)

    @cached_property
    def projection(self) -> Projection | None:
        return self._read(self.extra, "projection", parse_projection)

    @cached_property
    def motion(self) -> Motion | None:
        return self._read(self.extra, MOTION, parse_motion)

    def faults(self) -> list[str]:
        """Why each part that is being ignored cannot be used."""
        _ = self.field, self.k, self.types, self.floor_plan, self.lesson, self.projection
        _ = self.motion
        return list(self._faults.values())

    def checked_field(self) -> Field | None:
        if self.field is None and (fault := self.fault("field")):
            raise SceneError(fault)
        return self.field

    def fault(self, key: str) -> str:
        """Why a part that has been asked for cannot be used."""
        return self._faults.get(key, "")

    def same_goal_as(self, other: Site) -> bool:
        """Whether the same field is to be covered as often."""
        return self.extra.get("field") is other.extra.get("field") and self.k == other.k

    def type_of(self, ball_extra: Mapping[str, Any] | None) -> SensorType | None:
        name = ball_extra.get(TYPE_KEY) if ball_extra else None
        return self.types.get(name) if isinstance(name, str) else None

    def _read(
        self, source: Mapping[str, Any], key: str, parse: Callable[[Any], Value]
    ) -> Value | None:
        try:
            return None if source.get(key) is None else parse(source[key])
        except ValueError as error:
            self._faults[key] = str(error)
            return None


def _is_number(value: Any, low: float = -LARGEST_NUMBER, high: float = LARGEST_NUMBER) -> bool:
    return type(value) in (int, float) and bool(low <= value <= high)


def _sensor_types(entries: Any) -> dict[str, SensorType]:
    types: dict[str, SensorType] = {}
    for number, entry in enumerate(entries if isinstance(entries, list) else [None], 1):
        if not (
            isinstance(entry, dict)
            and isinstance(entry.get("name"), str)
            and entry["name"] not in types
            and _is_number(entry.get("radius"), 0)
            and re.fullmatch("#[0-9a-fA-F]{6}", str(entry.get("color")))
        ):
            raise SceneError(
                f'sensor type {number} needs its own "name", a "radius" and a "color" like #0072b2'
            )
        types[entry["name"]] = SensorType(entry["name"], float(entry["radius"]), entry["color"])
    return types


def _floor_plan(entry: Any) -> FloorPlan:
    given = FloorPlan._field_defaults | (entry if isinstance(entry, dict) else {})
    image, origin, width, opacity, locked = (given.get(key) for key in FloorPlan._fields)
    if not (
        isinstance(image, str)
        and isinstance(origin, list)
        and len(origin) == 2
        and all(map(_is_number, origin))
        and _is_number(width, 1 / LARGEST_NUMBER)
        and _is_number(opacity, 0, 1)
    ):
        raise SceneError(
            'the floor plan needs an "image", an "origin" [x, y], a positive "width", '
            'and an "opacity" from 0 to 1'
        )
    return FloorPlan(image, (origin[0], origin[1]), given["width"], given["opacity"], bool(locked))
