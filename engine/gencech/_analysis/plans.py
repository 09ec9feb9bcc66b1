"""Fill, sleep and generate, as changes to a scene with a sentence that describes them."""

from typing import NamedTuple

import numpy as np

from gencech._analysis.indexing import enabled_balls
from gencech._analysis.session import Session
from gencech._base import Floats, Progress, SceneError, length, no_progress, plural, times
from gencech._coverage import field_around
from gencech._planning import DEFAULT_SECONDS, find_fill, find_sleep, layouts
from gencech._scene import Field, Scene


class Plan(NamedTuple):
    scene: Scene
    changed: int  # How many balls it adds or switches off.
    words: str


def propose_fill(scene: Scene, model: Scene, k: int, progress: Progress = no_progress) -> Plan:
    """Plan copies of the ball in `model` that leave the field covered k times."""
    radius = float(model.radii[0])
    centers = find_fill(_balls_of(scene, progress), _field_of(scene), radius, k, progress)
    if not len(centers):
        return Plan(scene, 0, f"The field is already covered {times(k)}.")
    new = Scene.of(centers, radius, attributes=[model.attributes[0]] * len(centers))
    checked = "exactly" if scene.dimension == 2 else "to a billionth of a radius"
    words = (
        f"With {plural(len(new), 'new sensor')} of radius {length(radius, scene.units)}, "
        f"the whole field is covered {times(k)} (checked {checked})."
    )
    return Plan(scene.adding(new), len(new), words)


def propose_sleep(
    scene: Scene, k: int, seconds: float | None, progress: Progress = no_progress
) -> Plan:
    """Plan which balls can sleep. With no field, all that is covered stays so."""
    balls = _balls_of(scene, progress)
    field = scene.parts.checked("field").field or field_around(balls, scene.dimension)
    sleep = find_sleep(balls, field, k, DEFAULT_SECONDS if seconds is None else seconds, progress)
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


def _balls_of(scene: Scene, progress: Progress) -> Floats:
    Session(scene).prepare("gaps", progress)
    return enabled_balls(scene)


def _field_of(scene: Scene) -> Field:
    if (field := scene.parts.checked("field").field) is None:
        raise SceneError("the scene has no field to cover")
    return field
