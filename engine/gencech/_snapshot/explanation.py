"""The steps that explain why some balls do or do not form a simplex."""

from dataclasses import dataclass, field

from gencech._base import Floats
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class Step:
    text: str
    lit: tuple[int, ...] = ()  # The ids of the balls that it is about.
    blamed: tuple[int, ...] = ()  # Those that say no.
    point: Floats | None = None
    succeeds: bool = False
    curves: list[Floats] = field(default_factory=list)  # A crease, then the slices in its plane.


@dataclass(frozen=True, eq=False)
class Explanation:
    scene: Scene
    verdict: str
    steps: list[Step] = field(default_factory=list)  # The first is the result.
    region: Floats | None = None  # Points whose hull is the common region.
