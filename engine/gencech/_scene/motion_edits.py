"""Edits of how a scene's balls move."""

from typing import Any

import numpy as np

from gencech._base import Floats, Ints, SceneError
from gencech._scene import decimals
from gencech._scene.motion import MOTION, Motion
from gencech._scene.scene import Scene
from gencech._scene.settings import PAN, PAN_PERIOD
from gencech._scene.timeline import Timeline


def usual_motion(scene: Scene) -> Motion:
    """Return the scene's motion, or a minute at a gentle speed, in an area that suits it now."""
    reach = scene.typical_radius
    box = np.array([[-5.0], [5.0]]).repeat(scene.dimension, axis=1) * reach
    if scene.parts.field:
        box = scene.parts.field.box
    elif len(scene) > 1:
        box = np.array([scene.centers.min(axis=0), scene.centers.max(axis=0)])
    speed = decimals.round_step(reach / 4)
    motion = scene.parts.motion or Motion(60.0, 0.1, speed=(speed, 2 * speed))
    return motion._replace(area=tuple(map(tuple, box.tolist())))


def with_motion(scene: Scene, motion: Motion) -> Scene:
    """Set the motion. Making its timeline checks that it can be played."""
    return Timeline(scene.with_parts(motion=motion)).scene


def without_motion(scene: Scene) -> Scene:
    return without_own_motion(scene, np.arange(len(scene))).with_parts(motion=None)


def without_own_motion(scene: Scene, rows: Ints) -> Scene:
    rest = [
        {k: v for k, v in (own or {}).items() if k != MOTION} or None
        for own in scene.attributes[rows]
    ]
    scene = scene.setting("attributes", rows, rest)
    return scene.with_settings(
        rows, **dict.fromkeys({PAN, PAN_PERIOD} & scene.settings.keys_in_use)
    )


def with_pan(scene: Scene, rows: Ints, angle: float, period: float) -> Scene:
    """Let those of some sensors that have a view cone swing it to and fro."""
    cones = rows[scene.cones.aperture[rows] < 360]
    if not len(cones):
        raise SceneError("only a sensor with a view cone can pan; give it an aperture first")
    scene = scene.with_settings(
        cones, **{PAN: angle or None, PAN_PERIOD: period if angle else None}
    )
    return with_motion(scene, scene.parts.motion or usual_motion(scene))


def with_own_motion(scene: Scene, rows: Ints, **values: Any) -> Scene:
    def changed(own: dict[str, Any]) -> dict[str, Any]:
        kept = own[MOTION] if isinstance(own.get(MOTION), dict) else {}
        return own | {MOTION: kept | values}

    scene = scene.setting(
        "attributes", rows, [changed(own or {}) for own in scene.attributes[rows]]
    )
    return with_motion(scene, scene.parts.motion or usual_motion(scene))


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
