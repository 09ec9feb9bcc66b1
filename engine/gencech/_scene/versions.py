"""The keys that version 2 of the scene file gave a meaning.

In a version 1 file they are the user's own. So reading one sets them aside under a mark, and
writing takes the mark off again, or renames them if the scene has come to need version 2.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._scene.cones import CONE_KEYS
from gencech._scene.parts import Parts
from gencech._scene.scene import Scene
from gencech._scene.sensor_types import INSTALLED, PRICE_KEYS

_SCENE_KEYS = ("walls", "demand", "sites")
_PLANNING_KEYS = ("materials", "link", "project", "client")
_TYPE_KEYS = (*CONE_KEYS, *PRICE_KEYS)
_BALL_KEYS = (*CONE_KEYS, INSTALLED)
_MARK = "\0version 1: "

Keys = Mapping[str, Any]


def version_of(scene: Scene) -> int:
    """Return the oldest version of the file that can hold a scene."""
    return 1 + any(not keys.keys().isdisjoint(new) for keys, new in _objects(scene))


def from_version_1(scene: Scene) -> Scene:
    if version_of(scene) == 1:
        return scene
    return _renamed(scene, lambda key, _, new: _MARK + key if key in new else key)


def for_file(scene: Scene) -> Scene:
    """Return a scene with the keys that its file gets."""
    is_old = version_of(scene) == 1

    def name(key: str, keys: Keys, _: Collection[str]) -> str:
        if (plain := key.removeprefix(_MARK)) == key or is_old:
            return plain
        while (plain := f"{plain}_v1") in keys:
            pass
        return plain

    return _renamed(scene, name) if _set_aside(scene) else scene


def renaming_note(scene: Scene) -> str:
    """Say which of the user's own keys will be saved under another name, if any."""
    if not (keys := _set_aside(scene)) or version_of(scene) == 1:
        return ""
    changes = ", ".join(f'"{key}" to "{key}_v1"' for key in keys)
    return f"The scene now needs version 2 of the file, so keys of your own are renamed: {changes}."


def _set_aside(scene: Scene) -> list[str]:
    marked = {key for keys, _ in _objects(scene) for key in keys if key.startswith(_MARK)}
    return sorted(key.removeprefix(_MARK) for key in marked)


def _objects(scene: Scene) -> Iterator[tuple[Keys, Collection[str]]]:
    """Yield each JSON object of a scene, with the keys that are new in it."""
    yield scene.parts.stored, _SCENE_KEYS
    if isinstance(planning := scene.parts.stored.get("planning"), dict):
        yield planning, _PLANNING_KEYS
        if isinstance(types := planning.get("sensor_types"), list):
            yield from ((kind, _TYPE_KEYS) for kind in types if isinstance(kind, dict))
    yield from ((own, _BALL_KEYS) for own in scene.attributes[np.flatnonzero(scene.attributes)])


def _renamed(scene: Scene, name: Callable[[str, Keys, Collection[str]], str]) -> Scene:
    def copy(keys: Any, new: Collection[str]) -> Any:
        is_object = isinstance(keys, dict)
        return {name(key, keys, new): value for key, value in keys.items()} if is_object else keys

    stored = copy(dict(scene.parts.stored), _SCENE_KEYS)
    if isinstance(stored.get("planning"), dict):
        planning = stored["planning"] = copy(stored["planning"], _PLANNING_KEYS)
        if isinstance(types := planning.get("sensor_types"), list):
            planning["sensor_types"] = [copy(kind, _TYPE_KEYS) for kind in types]
    attributes = np.fromiter((copy(own, _BALL_KEYS) for own in scene.attributes), object)
    return replace(scene, attributes=attributes, parts=Parts.read(stored, scene.dimension))
