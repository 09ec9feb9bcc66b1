"""Edits of a scene's sensor types, and of which sensor has which."""

from collections.abc import Mapping, Sequence

from gencech._base import Ints, SceneError
from gencech._scene.scene import Scene
from gencech._scene.sensor_types import TYPE_COLOURS, SensorType
from gencech._scene.settings import TYPE_KEY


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
    changed = replacing_types(scene, new)
    for name, rows in scene.settings.rows_by_type.items():
        if (before := scene.parts.types.get(name)) is None:
            continue
        after = new.get(renamed.get(name, ""))
        changed = changed.with_column(TYPE_KEY, rows, after and after.name)
        if after is not None:
            changed = changed.setting(
                "radii", rows[scene.radii[rows] == before.radius], after.radius
            )
    return changed


def replacing_types(scene: Scene, types: Mapping[str, SensorType]) -> Scene:
    """Set the types, and give up the chosen purpose if none of them has it."""
    scene = scene.with_parts(types=types)
    return scene.with_parts(purpose=None) if "purpose" in scene.parts.faults else scene


def given_type(scene: Scene, rows: Ints, kind: SensorType | None) -> Scene:
    scene = scene.with_column(TYPE_KEY, rows, kind and kind.name)
    return scene if kind is None else scene.setting("radii", rows, kind.radius)


def with_named_types(scene: Scene) -> Scene:
    """Define each type that some sensor names and the scene lacks, from its first sensor."""
    types = dict(scene.parts.types)
    for name, rows in scene.settings.rows_by_type.items():
        if name and name not in types:
            colour = TYPE_COLOURS[len(types) % len(TYPE_COLOURS)]
            types[name] = SensorType(name, float(scene.radii[rows[0]]), colour)
    return scene.with_parts(types=types) if len(types) > len(scene.parts.types) else scene
