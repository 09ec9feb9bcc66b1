"""Lower the radii as far as the coverage allows, after Le, Martins, Decreusefond and Vergne."""

from dataclasses import replace
from decimal import ROUND_CEILING, Context

import numpy as np

from gencech._base import Floats, Progress, SceneError, no_progress
from gencech._coverage import PlaneGaps, find_losses
from gencech._planning.measuring import gaps_of
from gencech._scene import Scene
from gencech._visibility import regions_of

# Each radius ends within this factor of the least that would do.
_CLOSE = 1.003
_SHORT = Context(prec=4, rounding=ROUND_CEILING)


def shrunk_radii(scene: Scene, k: int, progress: Progress = no_progress) -> Floats:
    """Keep the field and the demand covered as often as they are, up to k. The largest go first.

    One pass is enough: shrinking a sensor never lets an earlier one shrink further.
    """
    if scene.dimension == 3:
        raise SceneError("shrinking needs a 2D scene")
    radii, rows = (
        scene.radii.copy(),
        np.flatnonzero(scene.enabled & ~scene.installed & (scene.radii > 0)),
    )
    for done, row in enumerate(rows[np.argsort(-radii[rows], kind="stable")].tolist()):
        progress(done / len(rows))
        near = scene.enabled & (
            np.hypot(*(scene.centers - scene.centers[row]).T) <= 1.001 * (radii + radii[row])
        )
        near[row] = False
        # Beside k copies at the smaller radius, the sensor is redundant exactly if that is enough.
        local = replace(scene, radii=radii.copy()).taking(
            np.append([row] * (k + 1), np.flatnonzero(near))
        )
        low, high = 0.0, radii[row]
        for trial in (float(_SHORT.create_decimal(high / 1.005)), 0.0):
            low, high = (low, trial) if _is_enough(local, trial, k) else (max(low, trial), high)
            if low:
                low = high
                break
        while high > _CLOSE * low and high > 1e-6 * radii[row]:
            middle = float(_SHORT.create_decimal((low + high) / 2))
            low, high = (low, middle) if _is_enough(local, middle, k) else (middle, high)
        radii[row] = high
    return radii


def _is_enough(local: Scene, radius: float, k: int) -> bool:
    scene, parts = local.setting("radii", range(1, k + 1), radius), local.parts
    if parts.demand:
        holders = regions_of(scene).covering(parts.demand.corners[parts.demand.weights > 0])
        if (holders[:, 1:].sum(axis=1)[holders[:, [0]].indices] < k).any():
            return False
        if parts.field is None:
            return True
    gaps = gaps_of(scene, k, no_progress)
    if isinstance(gaps, PlaneGaps):
        return bool(find_losses(gaps.whole, k).redundant[0])
    return not gaps.sole_areas[0]
