"""Which version of the scene file gave each key its meaning.

In an older file such a key is the user's own. So reading sets it aside under a mark. Writing takes
the mark off again, or renames the key if the scene has come to need the version that claims it.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._scene.parts import Parts
from gencech._scene.scene import Scene

Keys = Mapping[str, Any]
Versions = Mapping[str, int]
Renaming = Callable[[Keys, Versions], Keys]

# For each kind of object in the file, the keys that came after version 1.
_SCENE = {"walls": 2, "demand": 2, "sites": 2, "underlay": 3, "cell": 3}
_PLANNING = {"materials": 2, "link": 2, "project": 2, "client": 2}
_PLANNING |= {"purpose": 3, "start": 3, "end": 3}
_PLANNING |= {"zones": 3, "target_height": 3, "currency": 3, "logo": 3}
_TYPE = {"direction": 2, "aperture": 2, "line_of_sight": 2, "cost": 2, "purpose": 2}
_TYPE |= {"radio": 3, "camera": 3, "height": 3, "tilt": 3}
_BALL = {"direction": 2, "aperture": 2, "line_of_sight": 2, "installed": 2}
_BALL |= {"pan": 3, "pan_period": 3, "height": 3, "tilt": 3}

NEWEST = max(max(table.values()) for table in (_SCENE, _PLANNING, _TYPE, _BALL))
_MARKED = re.compile(r"\0version (\d+): (.*)")


def version_of(scene: Scene) -> int:
    """Return the oldest version of the file that can hold a scene."""
    needed = {_BALL.get(key, 1) for key in scene.settings.keys_in_use}
    for keys, versions in _objects(scene):
        needed.update(versions[key] for key in versions.keys() & keys.keys())
    return max(needed, default=1)


def set_aside(stored: Keys, balls: list[Any], version: int) -> tuple[Keys, list[Any]]:
    """Mark the keys, of a file and of each of its balls, that only a later version claims."""

    def marked(keys: Keys, versions: Versions) -> Keys:
        return {
            f"\0version {version}: {key}" if versions.get(key, 1) > version else key: value
            for key, value in keys.items()
        }

    return _renamed(stored, marked), [keys and marked(keys, _BALL) for keys in balls]


def for_file(scene: Scene) -> Scene:
    """Return a scene with the keys that its file gets."""
    if not any(_MARKED.match(key) for keys, _ in _objects(scene) for key in keys):
        return scene
    version = version_of(scene)

    def unmarked(keys: Keys, versions: Versions) -> Keys:
        return {_name_in_file(key, keys, versions, version): value for key, value in keys.items()}

    attributes = np.fromiter((keys and unmarked(keys, _BALL) for keys in scene.attributes), object)
    parts = Parts.read(_renamed(scene.parts.stored, unmarked), scene.dimension)
    return replace(scene, attributes=attributes, parts=parts)


def without_marks(keys: Keys) -> dict[str, Any]:
    """Name the user's own keys of one object as a file of the newest version would."""
    every = {**_SCENE, **_PLANNING, **_TYPE, **_BALL}
    return {_name_in_file(key, keys, every, NEWEST): value for key, value in keys.items()}


def renaming_note(scene: Scene) -> str:
    """Say which of the user's own keys will be saved under another name, if any."""
    version, changes = version_of(scene), set()
    for keys, versions in _objects(scene):
        for key in keys:
            if (mark := _MARKED.match(key)) and versions.get(mark[2], NEWEST + 1) <= version:
                usual, name = f"{mark[2]}_v{mark[1]}", _name_in_file(key, keys, versions, version)
                further = "" if name == usual else f' and, since that is taken, to "{name}"'
                changes.add(f'"{mark[2]}" to "{usual}"{further}')
    if not changes:
        return ""
    return (
        f"The scene now needs version {version} of the file, "
        f"so keys of your own are renamed: {', '.join(sorted(changes))}."
    )


def _name_in_file(key: str, keys: Keys, versions: Versions, version: int) -> str:
    mark = _MARKED.match(key)
    if mark is None or mark[2] not in versions:
        return key
    origin, name = mark.groups()
    if versions[name] <= version:
        name += f"_v{origin}"
        while name in keys:
            name += f"_v{origin}"
    return name


def _objects(scene: Scene) -> Iterator[tuple[Keys, Versions]]:
    """Yield each JSON object that a scene keeps, with the versions of its keys."""
    yield scene.parts.stored, _SCENE
    if isinstance(planning := scene.parts.stored.get("planning"), dict):
        yield planning, _PLANNING
        if isinstance(types := planning.get("sensor_types"), list):
            yield from ((kind, _TYPE) for kind in types if isinstance(kind, dict))
    yield from ((keys, _BALL) for keys in scene.attributes[np.flatnonzero(scene.attributes)])


def _renamed(stored: Keys, rename: Renaming) -> Keys:
    renamed = dict(rename(stored, _SCENE))
    if isinstance(renamed.get("planning"), dict):
        planning = renamed["planning"] = dict(rename(renamed["planning"], _PLANNING))
        if isinstance(types := planning.get("sensor_types"), list):
            planning["sensor_types"] = [
                rename(kind, _TYPE) if isinstance(kind, dict) else kind for kind in types
            ]
    return renamed
