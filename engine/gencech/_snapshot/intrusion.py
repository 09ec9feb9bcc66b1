"""What an intruder can do in a scene."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, words
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class Intrusion:
    scene: Scene
    path: Floats | None  # Rows of t, x and y.
    cleared_at: float | None
    exact: bool
    moves: bool  # Whether any sensor changes with time.
    hiding: Callable[[float, int], Any]  # Of a time, and the sides of a polygon for a circle.
    scale: float | None = None
    critical: Ints = field(default_factory=lambda: np.empty(0, np.int64))  # Rows of the scene.

    @property
    def possible(self) -> bool:
        return self.path is not None

    @property
    def verdict(self) -> str:
        """One sentence, without its full stop."""
        parts, can = self.scene.parts, "An intruder can" if self.possible else "No intruder can"
        if parts.end:
            said = f"{can} reach {parts.end.called('the end')} unseen"
        elif parts.start:
            said = f"{can} enter {'and stay unseen to the end' if self.moves else 'unseen'}"
        elif self.possible:
            said = f"{can} stay unseen{' to the end' if self.moves else ''}"
        elif self.cleared_at:
            said = f"Cleared after {words.length(self.cleared_at, 's', 3)}"
        else:
            said = "There is nowhere to hide"
        return said if self.exact else f"{said}, judged at sampled times"

    @property
    def details(self) -> list[str]:
        """Whole sentences on how near a still scene is to the other verdict."""
        if self.scale is None:
            return []
        if self.scale == np.inf:
            return ["No factor on the radii closes every route."]
        if self.possible:
            return [f"Radii × {words.factor(self.scale)} would close every route."]
        if not self.scale:
            return ["No route would open, however small the radii were."]
        names = [self.scene.name(row) for row in self.critical.tolist()]
        weak = f"One failure opens a route: {words.listing(names)}."
        return [
            f"It holds down to radii × {words.factor(self.scale)}.",
            weak if names else "No single failure opens a route.",
        ]

    @property
    def summary(self) -> str:
        return " ".join([f"{self.verdict}.", *self.details])

    @property
    def finest_sides(self) -> int:
        """How many sides a circle is given where the outline is the answer itself."""
        return int(np.clip(2 ** int(np.log2(200_000 / max(len(self.scene), 1))), 32, 512))

    def as_json(self) -> dict[str, Any]:
        """JSON has no infinity, so a time or a factor that never comes is null."""
        return {
            "possible": self.possible,
            "path": None if self.path is None else self.path.tolist(),
            "cleared_at": None if self.cleared_at == np.inf else self.cleared_at,
            "scale": None if self.scale == np.inf else self.scale,
            "critical": sorted(self.scene.ids[self.critical].tolist()),
            "exact": self.exact,
            "summary": self.summary,
        }

    def position(self, time: float) -> Floats | None:
        """Return where the intruder on the path is, once it has entered."""
        if self.path is None or not self.moves or time < self.path[0, 0]:
            return None
        return np.array([np.interp(time, self.path[:, 0], self.path[:, axis]) for axis in (1, 2)])


class Pursued(NamedTuple):
    """The answer for a whole motion, and the moment of it that is shown."""

    intrusion: Intrusion
    time: float = 0.0


@dataclass(frozen=True, eq=False)
class Hiding:
    """Where an intruder could be at one moment. It is empty while that is not known."""

    scene: Scene
    intrusion: Intrusion | None = None
    time: float = 0.0
    rings: Sequence[Floats] = ()
    is_final: bool = False  # Otherwise it is the rough answer that follows a drag.
    fault: str = ""  # Why the scene has no answer.


@dataclass(frozen=True, eq=False)
class HidingArea:
    """The area in which an intruder could be, over time."""

    scene: Scene
    times: Floats
    areas: Floats
    leaks: Floats  # The times at which it floods the most cleared ground at once.
