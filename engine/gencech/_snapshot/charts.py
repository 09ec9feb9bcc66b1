"""The results that are drawn as charts: the barcode, and a motion's figures over time."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from gencech._base import GROWTHS, SCALE, Floats, Ints
from gencech._scene import Scene


class FoundBars(Protocol):
    """The bars of one filtration. A bar is named by its dimension and its row there."""

    intervals: list[Floats]  # By dimension: each bar's birth and death.
    limit: float  # They are known up to this time. It is infinite if they are complete.

    def cycle(self, k: int, bar: int) -> Ints: ...

    def cycle_corners(self, k: int, bar: int) -> Floats: ...

    def filled_at(self, k: int, bar: int) -> Floats | None: ...


@dataclass(frozen=True, eq=False)
class Barcode:
    scene: Scene | None
    dimension: int
    growth: str
    bars: dict[str, FoundBars]  # By kind. Rips is missing if the scene is too dense for it.

    @property
    def interleaving(self) -> float:
        """Under a common factor, Rips at any scale lies inside Čech at this many times that."""
        is_compared = self.growth == SCALE and len(self.bars) > 1
        return math.sqrt(2 * self.dimension / (self.dimension + 1)) if is_compared else 1.0

    @property
    def is_periodic(self) -> bool:
        """Only a torus has a Čech bar of the dimension of its space."""
        return "cech" in self.bars and any(map(len, self.bars["cech"].intervals[self.dimension :]))

    @cached_property
    def start(self) -> float:
        """The first birth, if that is before time 0."""
        return min(float(own.intervals[0].min(initial=0)) for own in self.bars.values())

    @cached_property
    def span(self) -> float:
        """A range of times that shows every event, and the balls' own radii."""
        ends = np.concatenate([p.ravel() for own in self.bars.values() for p in own.intervals])
        last = 1.1 * float(ends[np.isfinite(ends)].max(initial=0))
        return max(last, 1.25 * GROWTHS[self.growth].own_time) or 1.0


@dataclass(frozen=True, eq=False)
class Series:
    scene: Scene
    times: Floats
    betti: Ints
    covered: Floats  # Of the field, or else of the box that the balls move in. NaN if too dense.
    # If they are known: every time at which the Betti numbers may change, from 0 on, and the
    # numbers that hold from each.
    changes: tuple[Floats, Ints] | None = None

    def as_csv(self) -> str:
        names = ("groups", "holes") if self.betti.shape[1] == 2 else ("groups", "tunnels", "voids")
        rows = zip(self.times.tolist(), self.betti.tolist(), self.covered.tolist(), strict=True)
        cells = [
            ["time", *names, "covered_fraction"],
            *([t, *b, c if c == c else ""] for t, b, c in rows),
        ]
        return "".join(",".join(map(str, row)) + "\n" for row in cells)
