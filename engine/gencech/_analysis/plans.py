"""Fill, sleep and generate, as changes to a scene with a sentence that describes them."""

from typing import NamedTuple

import numpy as np

from gencech._analysis.totals import enabled_balls
from gencech._analysis.words import length, plural, times
from gencech._errors import SceneError
from gencech._planning import layouts
from gencech._planning.fill import find_fill
from gencech._planning.sleep import find_sleep
from gencech._planning.survey import field_around
from gencech._scene.field import Field
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress


class Plan(NamedTuple):
    scene: Scene
    changed: int  # How many balls it adds or switches off.
    words: str


def plan_fill(scene: Scene, model: Scene, k: int, progress: Progress = no_progress) -> Plan:
    """New balls are copies of the one in `model`."""
    radius = float(model.radii[0])
    centres = find_fill(enabled_balls(scene), _field_of(scene), radius, k, progress)
    if not len(centres):
        return Plan(scene, 0, f"The field is already covered {times(k)}.")
    new = Scene.of(centres, radius, extras=[model.extras[0]] * len(centres))
    checked = "exactly" if scene.dimension == 2 else "to a billionth of a radius"
    words = (
        f"With {plural(len(new), 'new sensor')} of radius {length(radius, scene.units)}, "
        f"the whole field is covered {times(k)} (checked {checked})."
    )
    return Plan(scene.adding(new), len(new), words)


def plan_sleep(scene: Scene, k: int, seconds: float, progress: Progress = no_progress) -> Plan:
    """With no field, it keeps all that is covered."""
    balls = enabled_balls(scene)
    field = scene.site.checked_field() or field_around(balls, scene.dimension)
    sleep = find_sleep(balls, field, k, seconds, progress)
    asleep = np.flatnonzero(scene.enabled)[~sleep.awake]
    words = f"{len(asleep):,} of {plural(len(balls), 'sensor')} can sleep"
    words += f", keeping coverage up to {times(k)}. " if k > 1 else ". "
    if sleep.proven:
        words += f"The {len(balls) - len(asleep):,} left on are proven the fewest."
    else:
        words += (
            f"The {len(balls) - len(asleep):,} left on are not proven the fewest; "
            f"at least {sleep.at_least:,} are needed."
        )
    if sleep.resolution is not None:
        words += f" Checked at points {length(sleep.resolution, scene.units, 2)} apart."
    return Plan(scene.setting("enabled", asleep, False), len(asleep), words)


def generated(
    scene: Scene,
    kind: str,
    amount: float,
    radii: tuple[float, float],
    seed: int,
    progress: Progress = no_progress,
) -> Scene:
    return Scene.of(*layouts.generate(kind, _field_of(scene), amount, radii, seed, progress))


def _field_of(scene: Scene) -> Field:
    if (field := scene.site.checked_field()) is None:
        raise SceneError("the scene has no field to cover")
    return field
