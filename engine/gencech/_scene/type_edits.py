"""Edits of a scene's sensor types, and of which sensor has which."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Ints, SceneError
from gencech._scene.scene import Scene
from gencech._scene.sensor_types import TYPE_COLOURS, TYPE_KEY, SensorType


def with_types(scene: Scene, types: Sequence[SensorType], renamed: Mapping[str, str]) -> Scene:
    """Replace the types. `renamed` maps the old names that stay to the new.

    Sensors follow their type, except that one which was resized keeps its own radius.
    """
    others = {renamed.get(name): kind.other_keys for name, kind in scene.parts.types.items()}
    new = {}
    for kind in types:  # A key that is None is removed, and one that is not given stays.
        keys = {**others.get(kind.name, {}), **kind.other_keys}
        keys = {key: x for key, x in keys.items() if x is not None or key not in kind.other_keys}
        new[kind.name] = kind._replace(other_keys=keys)
    if len(new) < len(types) or "" in new:
        raise SceneError("each sensor type needs a name of its own")
    radii, attributes = scene.radii.copy(), scene.attributes.copy()
    for row, own in enumerate(scene.attributes.tolist()):
        if (before := scene.parts.type_of(own)) is not None:
            after = new.get(renamed.get(before.name, ""))
            attributes[row] = _typed(own, after)
            if after is not None and radii[row] == before.radius:
                radii[row] = after.radius
    return replace(scene, radii=radii, attributes=attributes).with_parts(types=new)


def given_type(scene: Scene, rows: Ints, kind: SensorType | None) -> Scene:
    scene = scene.setting("attributes", rows, [_typed(own, kind) for own in scene.attributes[rows]])
    return scene if kind is None else scene.setting("radii", rows, kind.radius)


def with_named_types(scene: Scene) -> Scene:
    """Define each type that some sensor names and the scene lacks, from its first sensor."""
    types = dict(scene.parts.types)
    for row in np.flatnonzero(scene.attributes).tolist():
        if (name := scene.attributes[row].get(TYPE_KEY)) and name not in types:
            colour = TYPE_COLOURS[len(types) % len(TYPE_COLOURS)]
            types[name] = SensorType(name, float(scene.radii[row]), colour)
    return scene.with_parts(types=types) if len(types) > len(scene.parts.types) else scene


def _typed(own: Mapping[str, Any] | None, kind: SensorType | None) -> dict[str, Any] | None:
    rest = {key: value for key, value in (own or {}).items() if key != TYPE_KEY}
    return rest | {TYPE_KEY: kind.name} if kind else rest or None
