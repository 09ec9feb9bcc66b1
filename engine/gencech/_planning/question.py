"""What a planner asks. One record goes from the dialog, the flags or a script to the solver."""

import math
import time
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gencech._base import SceneError
from gencech._intruders import setting_of
from gencech._scene import TYPE_KEY, Scene, SensorType, decimals, with_derived_radii

FILL, SLEEP, SHRINK, BARRIER = "fill", "sleep", "shrink", "barrier"
GOALS = FILL, SLEEP, SHRINK, BARRIER
ANYWHERE = "anywhere"
WALLS = "walls"
SITES = "sites"
MOUNTS = ANYWHERE, WALLS, SITES
FIELD, DEMAND = "field", "demand"
DEFAULT_SECONDS = 10.0
# However short the time limit, a first plan may be improved for this long. Small jobs end sooner,
# so their result does not depend on the speed of the machine.
_LEAST_SECONDS = 3.0


class NewSensor(NamedTuple):
    """A kind of sensor that a plan may add."""

    radius: float
    cost: float = 1.0
    type_name: str | None = None

    @classmethod
    def of(cls, kind: SensorType) -> "NewSensor":
        return cls(kind.radius, 1.0 if kind.cost is None else kind.cost, kind.name)

    def placed(self, centers: np.ndarray, scene: Scene) -> Scene:
        """Return such sensors at some centers, among the parts of a scene."""
        new = replace(Scene.of(centers, self.radius), parts=scene.parts, units=scene.units)
        if self.type_name is None:
            return new
        return with_derived_radii(new.with_column(TYPE_KEY, np.arange(len(new)), self.type_name))

    def aperture_in(self, scene: Scene) -> float:
        return float(self.placed(np.zeros((1, scene.dimension)), scene).cones.aperture[0])


@dataclass(frozen=True)
class Question:
    """What is left out comes from the scene. A flag of `gencech plan` sets the field of its name.

    With a budget, Fill covers the most. Otherwise it covers the target or all, most cheaply.
    """

    goal: str = FILL
    k: int | None = None
    purpose: str | None = None  # "" counts every sensor, whatever the scene has chosen.
    time_limit: float | None = None
    # The rest are for Fill, and all but the budget and the target for a barrier too.
    radius: float | None = None
    new_sensors: tuple[NewSensor, ...] = ()
    covers: str | None = None  # FIELD or DEMAND.
    mount: str | None = None
    budget: float | None = None
    target: float | None = None  # A fraction.
    margin: float | None = None  # The share by which every sensor's range is taken to be shorter.

    def posed(self, scene: Scene) -> Scene:
        """Return the scene with the question's own k and purpose."""
        scene.parts.usable()
        if self.k not in (None, scene.parts.k):
            scene = scene.with_parts(k=self.k)
        return scene.for_purpose(self.purpose)

    def settled(self, scene: Scene) -> "Question":
        """Fill in what was left out, and raise if the question has no answer in this scene."""
        scene = self.posed(scene)
        if self.goal not in GOALS:
            goals = '"fill", "sleep", "shrink" or "barrier"'
            raise SceneError(f"the goal must be {goals}, not {self.goal!r:.40}")
        if self.goal == BARRIER:
            self._check_barrier(scene)
        elif self.goal != FILL:
            for option in ("budget", "target", "mount", "margin"):
                if getattr(self, option) is not None:
                    raise SceneError(f"a {option} is for filling, not for {self.goal}")
            return self
        question = self.with_defaults(scene)
        question._check_numbers()
        question._check_parts(scene)
        return question

    def with_defaults(self, scene: Scene) -> "Question":
        parts, is_flat = scene.parts, scene.dimension == 2
        usual = DEMAND if parts.demand and is_flat else FIELD
        return replace(
            self,
            new_sensors=self.new_sensors or _usual_sensors(self.posed(scene), self.radius),
            covers=FIELD if self.goal == BARRIER else self.covers or usual,
            mount=self.mount or (SITES if parts.sites and is_flat else ANYWHERE),
        )

    @property
    def covers_demand(self) -> bool:
        return self.covers == DEMAND

    @property
    def share(self) -> float | None:
        """The target, unless it is everything."""
        return None if self.target == 1 else self.target

    @property
    def covers_whole_field(self) -> bool:
        return self.covers == FIELD and self.budget is None and self.share is None

    @property
    def range_kept(self) -> float:
        return float(decimals.add(1, -(self.margin or 0.0)))

    def shortened(self, scene: Scene) -> Scene:
        return scene.grown(self.range_kept)

    def cutoff(self) -> float:
        """Return when a search that starts now must stop improving its first plan.

        With no time limit it does a fixed amount of work, so that it always finds the same plan.
        """
        if self.time_limit is None:
            return math.inf
        return time.monotonic() + max(2 / 3 * self.time_limit, _LEAST_SECONDS)

    def _check_barrier(self, scene: Scene) -> None:
        setting_of(scene)
        if not scene.parts.end:
            raise SceneError("a barrier needs a start and an end; give them with --from and --to")
        if self.budget is not None or self.target is not None:
            raise SceneError("a barrier closes every route, so it takes no budget and no target")
        if self.k not in (None, 1):
            raise SceneError("k has no meaning for a barrier: one sensor that sees is enough")

    def _check_numbers(self) -> None:
        if self.mount not in MOUNTS:
            raise SceneError(f"sensors are mounted {', '.join(MOUNTS)}; not {self.mount!r:.40}")
        if not all(sensor.radius > 0 for sensor in self.new_sensors):
            raise SceneError("the radius of new sensors must be more than 0")
        if self.margin is not None and not 0 <= self.margin < 1:
            raise SceneError(f"the margin must be from 0 to below 1, not {self.margin:g}")
        if self.target is not None and not 0 < self.target <= 1:
            raise SceneError(f"the target must be above 0 and at most 1, not {self.target:g}")
        if self.target is not None and self.budget is not None:
            raise SceneError("ask for either a budget or a target, not both")
        cheapest = min(sensor.cost for sensor in self.new_sensors)
        if self.budget is not None and self.budget < cheapest:
            raise SceneError(
                f"a budget of {self.budget:g} buys nothing: the cheapest sensor costs {cheapest:g}"
            )

    def _check_parts(self, scene: Scene) -> None:
        parts = scene.parts
        is_plain = self.covers_whole_field and self.mount == ANYWHERE and not parts.link
        if scene.dimension == 3 and not is_plain:
            raise SceneError("demand, sites, a budget, a target and links need a 2D scene")
        if not getattr(parts, str(self.covers)):
            raise SceneError(f"the scene has no {self.covers} to cover")
        if self.mount != ANYWHERE and not getattr(parts, str(self.mount)):
            raise SceneError(f"the scene has no {self.mount}")
        if self.covers_demand and parts.demand and not parts.demand.weights.any():
            raise SceneError("every demand point has a weight of 0")


def _usual_sensors(scene: Scene, radius: float | None) -> tuple[NewSensor, ...]:
    """Return one of this radius, or the types with a cost or a data sheet, or a median one."""
    purpose = scene.parts.purpose
    kinds = [kind for kind in scene.parts.types.values() if not purpose or kind.serves(purpose)]
    if radius is None:
        priced = [kind for kind in kinds if kind.cost is not None]
        if offered := priced or [kind for kind in kinds if kind.sheet]:
            return tuple(map(NewSensor.of, offered))
        serving = scene.taking(scene.serving(purpose))
        if serving.radii.any():
            radius = serving.typical_radius
        elif purpose:
            radius = kinds[0].radius
        else:
            raise SceneError("a plan needs the radius of the new balls; give it with --radius R")
    return (NewSensor(radius, 1.0, kinds[0].name if purpose else None),)
