"""Lower the radii as far as the coverage allows, after Le, Martins, Decreusefond and Vergne."""

from dataclasses import replace
from decimal import ROUND_CEILING, Context

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._models import model_of
from gencech._scene import Scene

# Each radius ends within this factor of the least that would do.
_CLOSE = 1.003
_SHORT = Context(prec=4, rounding=ROUND_CEILING)


def shrunk_radii(scene: Scene, progress: Progress = no_progress) -> Floats:
    """Keep the field and the demand covered as often as they are, up to k, by each purpose.

    The largest go first. One pass is enough: shrinking a sensor never lets an earlier one shrink
    further. A radius that comes from a data sheet stays.
    """
    if scene.dimension == 3:
        raise SceneError("shrinking needs a 2D scene")
    radii, groups = scene.radii.copy(), list(scene.purpose_groups().values())
    rows = np.flatnonzero(
        scene.enabled & ~scene.installed & (radii > 0) & np.isnan(scene.levels.radius)
    )
    for done, row in enumerate(rows[np.argsort(-radii[rows], kind="stable")].tolist()):
        progress(done / len(rows))
        same_purpose = next(group for group in groups if group[row])
        apart = np.hypot(*(scene.centers - scene.centers[row]).T)
        is_near = same_purpose & (apart <= 1.001 * (radii + radii[row]))
        is_near[row] = False
        # Beside k copies at a smaller radius, the sensor is redundant exactly if that is enough.
        with_copies = np.append(np.full(scene.parts.largest_k + 1, row), np.flatnonzero(is_near))
        radii[row] = _least_radius(replace(scene, radii=radii.copy()).taking(with_copies))
    return radii


def _least_radius(local: Scene) -> float:
    """Bisect the first sensor's radius. Most cannot shrink at all, or are not needed at all."""
    full = float(local.radii[0])
    low, high = 0.0, _short(full / 1.005)
    if not _is_enough(local, high):
        return full
    if _is_enough(local, 0.0):
        return 0.0
    while high > _CLOSE * low and high > 1e-6 * full:
        middle = _short((low + high) / 2)
        if _is_enough(local, middle):
            high = middle
        else:
            low = middle
    return high


def _short(radius: float) -> float:
    return float(_SHORT.create_decimal(radius))


def _is_enough(local: Scene, radius: float) -> bool:
    parts = local.parts
    model = model_of(local.setting("radii", range(1, parts.largest_k + 1), radius))
    if parts.demand:
        holders = model.covering(points := parts.demand.corners[parts.demand.weights > 0])
        reached_now, depth_of_others = holders[:, [0]].indices, holders[:, 1:].sum(axis=1)
        if (depth_of_others[reached_now] < model.needs_at(points[reached_now])).any():
            return False
        if parts.field is None:
            return True
    return bool(model.loses_nothing(no_progress)[0])
