"""The holes of a union of disks."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._coverage.arcs import RimLoops, trace_loops
from gencech._coverage.components import OUTSIDE, Components
from gencech._geometry import BallIndex


class Arc(NamedTuple):
    """Part of a ball's circle, from the angle `start` through `sweep` (radians, clockwise < 0)."""

    ball: int
    center: tuple[float, float]
    radius: float
    start: float
    sweep: float


class Segment(NamedTuple):
    """Part of the field's edge, or of a region's among walls."""

    start: tuple[float, float]
    end: tuple[float, float]


@dataclass(frozen=True)
class Hole:
    """A bounded, connected piece of the uncovered plane. Its loops keep it on their left."""

    area: float
    balls: tuple[int, ...]  # The disks that give it an arc, islands included, ascending.
    outline: tuple[Arc | Segment, ...]  # It has segments only among walls or view cones.
    islands: tuple[tuple[Arc | Segment, ...], ...]
    perimeter: float = math.nan  # Islands included. By default it is measured along the loops.
    directions: int = (
        0  # In a periodic cell: in how many it runs without end. It then has no loops.
    )

    def __post_init__(self) -> None:
        if math.isnan(self.perimeter):
            lengths = (
                abs(side.radius * side.sweep) if isinstance(side, Arc) else math.dist(*side)
                for loop in (self.outline, *self.islands)
                for side in loop
            )
            object.__setattr__(self, "perimeter", math.fsum(lengths))


class PlaneCoverage:
    """Every hole at once, in arrays. Holes are numbered from 0, largest first."""

    def __init__(
        self,
        balls: Floats,
        present: Bools,
        loops: RimLoops,
        holes: int,
        components: Components | None,
    ) -> None:
        self.balls, self.present, self.loops = balls, present, loops
        self.components = components  # None if this was patched together.
        by_component = np.bincount(loops.component, loops.area, holes + 1)[OUTSIDE + 1 :]
        order = np.argsort(-by_component, kind="stable")
        self.sizes: Floats = np.maximum(by_component[order], 0.0)
        self.covered = float(abs(loops.area.sum()))
        # Every group of disks has one loop around it, and every hole one.
        self.betti = [len(loops.component) - holes, holes]
        self._numbers = np.concatenate([[-1], np.argsort(order)])
        self.hole_of_loop = self.numbers_of(loops.component)
        self.hole_of_arc: Ints = np.repeat(self.hole_of_loop, np.diff(loops.start))
        self._by_hole = np.lexsort((-loops.area, self.hole_of_loop))
        self._first = np.searchsorted(self.hole_of_loop[self._by_hole], np.arange(len(order) + 1))

    def numbers_of(self, labels: Ints) -> Ints:
        """Return the hole that each of some components is, or -1 for the outside."""
        return self._numbers[labels]

    def loops_of(self, hole: int) -> Ints:
        """Return the outline, then the islands."""
        return self._by_hole[self._first[hole] : self._first[hole + 1]]

    def exposed(self) -> Ints:
        """Return the disks whose circle is not wholly covered; of duplicates, the first."""
        return np.unique(self.loops.disks)

    def holes(self, ids: Ints | None = None) -> list[Hole]:
        """Return the holes as objects. `ids` renames the balls."""
        loops = self.loops
        names = loops.disks if ids is None else ids[loops.disks]
        columns = names.tolist(), self.balls[loops.disks].tolist(), loops.angles.tolist()
        arcs = [
            Arc(i, (x, y), r, *angles) for i, (x, y, _, r), angles in zip(*columns, strict=True)
        ]
        holes = []
        for number, area in enumerate(self.sizes.tolist()):
            rings = [
                tuple(arcs[loops.start[i] : loops.start[i + 1]]) for i in self.loops_of(number)
            ]
            around = sorted({arc.ball for ring in rings for arc in ring})
            holes.append(Hole(area, tuple(around), rings[0], tuple(rings[1:])))
        return holes


def plane_coverage(index: BallIndex, components: Components) -> PlaneCoverage:
    loops = trace_loops(components)
    return PlaneCoverage(
        components.mesh.balls, index.present.copy(), loops, components.holes, components
    )
