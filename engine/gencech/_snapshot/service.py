"""How a layout serves its demand, and how its sensors are linked."""

from dataclasses import dataclass

from gencech._base import Bools, Floats, Ints, words
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class Service:
    """The first two are None with no demand, and the next two with no link range."""

    scene: Scene
    missed: Bools | None = None  # Which demand points are covered fewer than k times.
    # For each slot, the demand that it covers and at most k - 1 others of its purpose do.
    sole_weights: Floats | None = None
    links: Ints | None = None  # Pairs of slots.
    groups: Ints | None = None  # Of each slot. Group 0 is the largest.
    changed_box: Floats | None = None

    @property
    def is_empty(self) -> bool:
        return self.missed is None and self.links is None

    @property
    def total(self) -> float:
        demand = self.scene.parts.demand
        return float(f"{demand.weights.sum():.14g}") if demand else 0.0

    @property
    def covered(self) -> float:
        demand = self.scene.parts.demand
        assert demand and self.missed is not None
        return float(f"{demand.weights[~self.missed].sum():.14g}")

    @property
    def group_count(self) -> int | None:
        """How many linked groups there are, or None with no link range."""
        return None if self.groups is None else int(self.groups.max(initial=-1)) + 1

    @property
    def demand_in_words(self) -> str:
        if self.missed is None:
            return ""
        return words.demand(self.covered, self.total, int(self.missed.sum()), self.scene.parts.k)
