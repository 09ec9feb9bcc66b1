"""What a planner asks of Fill."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gencech._base import SceneError
from gencech._scene import TYPE_KEY, Scene, SensorType, decimals

ANYWHERE, WALLS, SITES = MOUNTS = "anywhere", "walls", "sites"


class Model(NamedTuple):
    """A kind of sensor that a plan may add."""

    radius: float
    cost: float = 1.0
    attributes: Mapping[str, Any] | None = None

    @classmethod
    def of(cls, kind: SensorType) -> "Model":
        return cls(kind.radius, 1.0 if kind.cost is None else kind.cost, {TYPE_KEY: kind.name})


class Question(NamedTuple):
    """With a budget, cover the most. Otherwise cover the target, or all it can, most cheaply."""

    models: tuple[Model, ...]
    k: int = 1
    covers_demand: bool = False  # Or else the field.
    mount: str = ANYWHERE
    budget: float | None = None
    target: float | None = None  # A fraction.
    margin: float = 0.0  # The share by which every sensor's range is taken to be shorter.
    link: float | None = None
    seconds: float | None = None
    purpose: str | None = None

    def check(self, scene: Scene) -> None:
        parts = scene.parts.usable()
        if self.mount not in MOUNTS:
            raise SceneError(f"sensors are mounted {', '.join(MOUNTS)}; not {self.mount!r:.40}")
        if not (self.models and all(model.radius > 0 for model in self.models)):
            raise SceneError("the radius of new sensors must be more than 0")
        if not 0 <= self.margin < 1:
            raise SceneError(f"the margin must be from 0 to below 1, not {self.margin:g}")
        if self.target is not None and not 0 < self.target <= 1:
            raise SceneError(f"the target must be above 0 and at most 1, not {self.target:g}")
        if self.target is not None and self.budget is not None:
            raise SceneError("ask for either a budget or a target, not both")
        if self.budget is not None and self.budget < (least := min(x.cost for x in self.models)):
            raise SceneError(
                f"a budget of {self.budget:g} buys nothing: the cheapest sensor costs {least:g}"
            )
        if scene.dimension == 3 and not self._replace(models=self.models[:1]).is_plain:
            raise SceneError("demand, sites, a budget, a target and links need a 2D scene")
        wanted = {"demand" if self.covers_demand else "field", self.mount} - {ANYWHERE}
        for part in sorted(wanted):
            if not getattr(parts, part):
                raise SceneError(f"the scene has no {part}{' to cover' * (part not in MOUNTS)}")
        if self.covers_demand and parts.demand and not parts.demand.weights.any():
            raise SceneError("every demand point has a weight of 0")

    @property
    def is_plain(self) -> bool:
        """Whether it asks only that one kind of sensor cover the whole field, from anywhere."""
        options = self.covers_demand, self.budget is not None, (self.target or 1) < 1, self.link
        return len(self.models) == 1 and self.mount == ANYWHERE and not any(options)

    def shortened(self, scene: Scene) -> Scene:
        return scene.grown(float(decimals.add(1, -self.margin)))


def usual_models(scene: Scene, radius: float | None, purpose: str | None) -> tuple[Model, ...]:
    """Return one of this radius, or the types with a cost, or else one of the median radius."""
    serving = scene.taking(scene.serving(purpose))
    kinds = [
        x
        for x in scene.parts.types.values()
        if not purpose or x.purpose.casefold() == purpose.casefold()
    ]
    if radius is None and (priced := [kind for kind in kinds if kind.cost is not None]):
        return tuple(map(Model.of, priced))
    own = {TYPE_KEY: kinds[0].name} if purpose else None
    if radius is None and not (np.any(serving.radii) or purpose):
        raise SceneError("--fill needs the radius of the new balls; give it with --radius R")
    if radius is None:
        radius = serving.typical_radius if serving.radii.any() else kinds[0].radius
    return (Model(radius, 1.0, own),)
