"""The results that are drawn as charts: the barcode, and a motion's figures over time."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gencech._base import Floats, Ints
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class Barcode:
    scene: Scene
    intervals: dict[str, list[Floats]]  # By kind and dimension: each bar's birth and death.
    cycle: Callable[[str, int, int], Ints]  # Finds the simplices, as slots, for one of those bars.
    limit: float  # The bars are known up to this scale. Infinite if they are complete.

    @property
    def interleaving(self) -> float:
        """Rips at any scale lies inside Čech at this many times that scale."""
        return math.sqrt(2 * self.scene.dimension / (self.scene.dimension + 1))

    @property
    def span(self) -> float:
        """A range of scales that shows every event, and the scene's own size if it is known."""
        ends = np.concatenate([part.ravel() for parts in self.intervals.values() for part in parts])
        return min(max(1.1 * ends[np.isfinite(ends)].max(initial=0), 1.25), self.limit)


@dataclass(frozen=True, eq=False)
class Series:
    scene: Scene
    times: Floats
    betti: Ints
    covered: Floats  # Of the field, or else of the box that the balls move in. NaN if too dense.

    def as_csv(self) -> str:
        names = ("groups", "holes") if self.betti.shape[1] == 2 else ("groups", "tunnels", "voids")
        rows = zip(self.times.tolist(), self.betti.tolist(), self.covered.tolist(), strict=True)
        cells = [
            ["time", *names, "covered_fraction"],
            *([t, *b, c if c == c else ""] for t, b, c in rows),
        ]
        return "".join(",".join(map(str, row)) + "\n" for row in cells)
