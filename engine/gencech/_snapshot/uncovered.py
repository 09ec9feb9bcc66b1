"""What is covered too little: holes, voids, tunnels and gaps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, words
from gencech._scene import Scene, Zone


class Outlines(NamedTuple):
    """The arcs of every hole or gap in the plane, loop by loop."""

    circles: Floats  # (m, 3): x, y, r. A straight side is a circle of radius 0 at its start.
    angles: Floats
    loops: Ints
    numbers: Ints  # The hole or gap that each arc bounds.


@dataclass(frozen=True, eq=False, kw_only=True)
class Uncovered:
    """They are numbered from 0, largest first."""

    scene: Scene
    ids: Ints
    sizes: Floats
    boxes: Floats  # (m, 2, d).
    borders: tuple[Ints, Ints]  # Pairs of its number and the slot of a ball that bounds it.
    changed_box: Floats | None = None  # Where it differs from the one before. None: anywhere.
    outlines: Outlines | None = None

    def ids_around(self, number: int) -> list[int]:
        numbers, slots = self._sorted_borders
        low, high = np.searchsorted(numbers, [number, number + 1])
        return np.unique(self.ids[slots[low:high]]).tolist()

    @cached_property
    def _sorted_borders(self) -> Ints:
        return np.array(self.borders)[:, np.argsort(self.borders[0])]


@dataclass(frozen=True, eq=False, kw_only=True)
class Holes(Uncovered):
    """The holes or voids of the union of the balls."""

    balls: Floats
    betti: list[int]
    covered: float
    surfaces: tuple[Floats, Ints] | None = None  # In 3D: triangles, and the void of each.
    # In a periodic cell: for each channel, in how many directions it runs. The rest is closed.
    channels: tuple[int, ...] = ()

    @property
    def headline(self) -> str:
        if self.scene.parts.cell:
            return words.torus_headline(self.betti, [0] * len(self.sizes) + list(self.channels))
        return words.headline(self.betti, "components")

    def only(self, wanted: Bools) -> "Holes":
        """In 3D, keep the walls and boxes of only some voids, for drawing."""
        assert self.surfaces is not None
        triangles, voids = self.surfaces
        kept = wanted[voids]
        return replace(self, boxes=self.boxes[wanted], surfaces=(triangles[kept], voids[kept]))

    def count_from(self, width: float) -> int:
        """Return how many voids have at least the volume of a ball with this diameter."""
        return int(np.count_nonzero(self.sizes >= np.pi / 6 * width**3))


@dataclass(frozen=True, eq=False)
class Tunnels:
    """They are numbered from 0, widest first. A loop is its edges, as pairs of the scene's rows."""

    scene: Scene
    widths: Floats  # The diameter of the largest probe that passes.
    loops: list[Ints]  # Around the widest few.
    loop: Callable[[int], Ints]  # Finds any of them.
    # On a torus an edge may lead to an image, so this gives the ends of a loop's edges.
    ends: Callable[[int], Floats] | None = None

    def lines(self, number: int) -> Floats:
        return self.ends(number) if self.ends else self.scene.centers[self.loop(number)]

    def count_from(self, width: float) -> int:
        return int(np.count_nonzero(self.widths >= width))


@dataclass(frozen=True, eq=False, kw_only=True)
class Gaps(Uncovered):
    """The parts of the field that are covered fewer than k times."""

    fractions: Floats  # Of the field, covered at least once, twice, and so on.
    field_size: float = 0.0
    resolution: float | None = None  # In 3D, the spacing of the samples.
    points: Floats | None = None  # One in each gap. In 2D only `located_gaps` has them.
    dots: Floats | None = None  # In 3D: points spread through the gaps.
    closed_spaces: Floats | None = None  # Among walls: the area of each space that they seal off.
    is_closed: Bools | None = None  # Which gaps are no more than such spaces.
    zones: Sequence[
        tuple[Zone, float]
    ] = ()  # Those that count, with the share that meets its need.

    @classmethod
    def unmeasured(cls, scene: Scene) -> "Gaps":
        return cls(
            scene=scene,
            ids=scene.ids[scene.enabled],
            sizes=np.empty(0),
            boxes=np.empty((0, 2, scene.dimension)),
            borders=(np.empty(0, int), np.empty(0, int)),
            fractions=np.empty(0),
        )

    @property
    def is_measured(self) -> bool:
        """It is not if there is no field, or if the balls are too dense."""
        return len(self.fractions) > 0

    @property
    def met(self) -> float:
        """The share of the field that is covered as often as it needs."""
        return float(self.fractions[self.scene.parts.k - 1])

    @property
    def headline(self) -> str:
        return words.field_headline(
            self.met, len(self.sizes), 1 if self.zones else self.scene.parts.k
        )

    @cached_property
    def listed(self) -> int:
        """How many are large enough to list one by one. The rest are slivers."""
        return words.count_above_slivers(self.sizes.tolist(), self.field_size)

    @property
    def slivers_in_words(self) -> str:
        return words.slivers(
            self.sizes[self.listed :].tolist(), self.scene.units, self.scene.dimension
        )
