"""A lesson: a text, and a task whose conditions the app checks."""

import operator
from collections.abc import Mapping
from typing import Any, NamedTuple

from gencech._base import GROWTHS, SCALE, SceneError

# What a condition can ask about, and its name on screen.
QUANTITIES = {
    "groups": "Components",
    "holes": "Čech holes (in 3D, tunnels)",
    "voids": "Čech voids",
    "rips_holes": "Rips holes (in 3D, tunnels)",
    "rips_voids": "Rips voids",
    "balls": "Disks or balls",
    "edges": "Edges",
    "triangles": "Čech triangles",
    "tetrahedra": "Čech tetrahedra",
    "rips_only_triangles": "Rips-only triangles",
    "centre_witnesses": "Triangles proved by a centre",
    "inherited_witnesses": "Triangles proved by a cached witness",
    "crossing_witnesses": "Triangles proved by a crossing",
    "intruders": "Intruders that stay unseen",
    "moved": "Moved, added or removed",
    "resized": "Resized",
    "scale": "Scale",
}
RELATIONS = {"equals": operator.eq, "at_least": operator.ge, "at_most": operator.le}
AIDS = ("overlay", "side_by_side", "explain", "grow")


class Condition(NamedTuple):
    quantity: str
    relation: str
    value: float

    def is_met(self, measured: float | None) -> bool:
        return measured is not None and bool(RELATIONS[self.relation](measured, self.value))


class Start(NamedTuple):
    """Where the Grow slider stands as a lesson opens, and which layers are on."""

    scale: float = 1.0
    growth: str = SCALE
    layers: tuple[str, ...] | None = None  # With None, they stay as they are.


class Lesson(NamedTuple):
    title: str
    text: str = ""
    task: str = ""
    conditions: tuple[Condition, ...] = ()
    success: str = ""
    show: tuple[str, ...] = ()  # Of `AIDS`.
    start: Start = Start()

    @property
    def lets_grow(self) -> bool:
        """Whether its task is about the Grow slider. If not, growing does not solve it."""
        return "grow" in self.show or any(each.quantity == "scale" for each in self.conditions)

    def is_grown_away(self, scale: float, growth: str) -> bool:
        """Tell whether the slider keeps the task from being done."""
        start = self.start
        is_as_built = (
            scale == GROWTHS[growth].own_time and start.scale == GROWTHS[start.growth].own_time
        )
        return not (self.lets_grow or is_as_built or (scale, growth) == start[:2])

    def as_json(self) -> dict[str, Any]:
        conditions = [
            {"quantity": name, relation: value} for name, relation, value in self.conditions
        ]
        entry = self._asdict() | {"conditions": conditions, "show": list(self.show)}
        del entry["start"]
        if (start := self.start) != Start():
            layers = {} if start.layers is None else {"layers": list(start.layers)}
            entry["starts_with"] = {"scale": start.scale, "growth": start.growth} | layers
        return entry


def parse_lesson(entry: Any) -> Lesson:
    if not isinstance(entry, Mapping) or not isinstance(entry.get("title"), str):
        raise SceneError('the lesson needs a "title"')
    texts = {key: entry.get(key, "") for key in ("text", "task", "success")}
    show, conditions = entry.get("show", []), entry.get("conditions", [])
    if wrong := [key for key, text in texts.items() if not isinstance(text, str)]:
        raise SceneError(f'the lesson\'s "{wrong[0]}" must be text')
    if not isinstance(show, list) or not all(aid in AIDS for aid in show):
        raise SceneError(f'the lesson\'s "show" must be a list from: {", ".join(AIDS)}')
    if not isinstance(conditions, list):
        raise SceneError('the lesson\'s "conditions" must be a list')
    parsed = [part for number, one in enumerate(conditions, 1) for part in _conditions(one, number)]
    start = _start(entry.get("starts_with"))
    return Lesson(entry["title"], conditions=tuple(parsed), show=tuple(show), start=start, **texts)


def _start(entry: Any) -> Start:
    if not isinstance(entry, Mapping):  # Older files may have the key as a note of their own.
        return Start()
    if not isinstance(growth := entry.get("growth", SCALE), str) or growth not in GROWTHS:
        raise SceneError(f'the lesson\'s "growth" must be one of: {", ".join(GROWTHS)}')
    scale, layers = entry.get("scale", GROWTHS[growth].own_time), entry.get("layers")
    if type(scale) not in (int, float) or not 0 <= scale < 1e100:
        raise SceneError('the lesson\'s "scale" must be a number from 0 up')
    if not (layers is None or (isinstance(layers, list) and all(type(x) is str for x in layers))):
        raise SceneError('the lesson\'s "layers" must be a list of names')
    return Start(float(scale), growth, None if layers is None else tuple(layers))


def _conditions(entry: Any, number: int) -> list[Condition]:
    name = f"condition {number} of the lesson"
    if not isinstance(entry, Mapping) or str(entry.get("quantity")) not in QUANTITIES:
        raise SceneError(f'{name} needs a "quantity" from: {", ".join(QUANTITIES)}')
    bounds = {relation: entry[relation] for relation in RELATIONS if relation in entry}
    if not bounds or not all(type(v) in (int, float) and abs(v) < 1e15 for v in bounds.values()):
        raise SceneError(f"{name} needs a number for one of: {', '.join(RELATIONS)}")
    return [Condition(entry["quantity"], relation, value) for relation, value in bounds.items()]
