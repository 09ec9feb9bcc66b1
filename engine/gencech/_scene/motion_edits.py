"""Edits of how a scene's balls move."""

from typing import Any

import numpy as np

from gencech._errors import SceneError
from gencech._scene import decimals
from gencech._scene.motion import MOTION, Motion, parse_motion
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline
from gencech._types import Floats, Ints


def usual_motion(scene: Scene) -> Motion:
    """The scene's own, or a minute at a gentle speed. Its area suits the scene as it is now."""
    reach = scene.typical_radius
    box = np.array([[-5.0], [5.0]]).repeat(scene.dimension, axis=1) * reach
    if scene.site.field:
        box = scene.site.field.box
    elif len(scene) > 1:
        box = np.array([scene.centers.min(axis=0), scene.centers.max(axis=0)])
    speed = decimals.round_step(reach / 4)
    motion = scene.site.motion or Motion(60.0, 0.1, speed=(speed, 2 * speed))
    return motion._replace(area=tuple(map(tuple, box.tolist())))


def with_motion(scene: Scene, motion: Motion) -> Scene:
    parse_motion(motion.as_json())
    kept = scene.extra[MOTION] if scene.site.motion else {}
    return Timeline(scene.with_keys(motion=kept | motion.as_json())).scene


def without_motion(scene: Scene) -> Scene:
    return without_own_motion(scene, np.arange(len(scene))).with_keys(motion=None)


def without_own_motion(scene: Scene, rows: Ints) -> Scene:
    rest = [
        {k: v for k, v in (extra or {}).items() if k != MOTION} or None
        for extra in scene.extras[rows]
    ]
    return scene.setting("extras", rows, rest)


def with_own_motion(scene: Scene, rows: Ints, **values: Any) -> Scene:
    def changed(extra: dict[str, Any]) -> dict[str, Any]:
        kept = extra[MOTION] if isinstance(extra.get(MOTION), dict) else {}
        return extra | {MOTION: kept | values}

    scene = scene.setting("extras", rows, [changed(extra or {}) for extra in scene.extras[rows]])
    return with_motion(scene, scene.site.motion or usual_motion(scene))


def with_path(scene: Scene, rows: Ints, points: Floats) -> Scene:
    """Each ball follows the shape of `points`, at the even speed that takes the whole duration."""
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    if not lengths.any():
        raise SceneError("a path needs at least one point to go to")
    points, lengths = points[np.append(True, lengths > 0)], lengths[lengths > 0]
    duration = usual_motion(scene).duration
    times = [float(f"{time:.9g}") for time in duration * lengths.cumsum() / lengths.sum()]
    path = np.column_stack([times, decimals.add(points[1:], -points[0])])
    return with_own_motion(scene, rows, path=path.tolist())
