"""What the window shows of a scene. Immutable, and usable before any kernel is loaded.

The parts arrive separately, so each names the scene it describes. Their simplices refer to
*slots*: rows of their own `balls` and `ids`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from gencech._scene.scene import Scene
from gencech._types import Bools, Floats, Ints

if TYPE_CHECKING:
    from gencech._complex.editable import Change
    from gencech._complex.level import Level
    from gencech._complex.maximal import Maximal
    from gencech._coverage.union import Coverage
    from gencech._planning.survey import Gaps, WeakSpots
    from gencech._planning.worst import Worst


@dataclass(frozen=True, eq=False)
class Simplices:
    scene: Scene
    ids: Ints
    balls: Floats
    levels: list[Level]  # Edges, triangles and, in 3D, tetrahedra. Empty if too dense to list.
    hollow: dict[int, Ints]  # By size: the smallest Rips simplices that are not Čech.
    maximal: Maximal | None
    change: Change | None  # What the last edit did; None after a fresh build.
    seconds: float
    changed_box: Floats | None  # Where it differs from the one before. None: anywhere.


class Outlines(NamedTuple):
    """The arcs of every hole or gap in the plane, loop by loop."""

    circles: Floats  # (m, 3): x, y, r.
    angles: Floats
    loops: Ints
    holes: Ints


@dataclass(frozen=True, eq=False)
class Holes:
    scene: Scene
    ids: Ints
    coverage: Coverage
    boxes: Floats  # (holes, 2, d).
    changed_box: Floats | None
    outlines: Outlines | None = None
    walls: tuple[Floats, Ints] | None = None  # In 3D: triangles, and the void of each.
    tunnels: tuple[Ints, ...] = ()

    def ids_around(self, hole: int) -> list[int]:
        return sorted(self.ids[self.coverage.balls_around(hole)].tolist())


@dataclass(frozen=True, eq=False)
class Totals:
    """A value is None where the scene is too dense to find it."""

    scene: Scene
    counts: list[int] | None
    rips_counts: list[int] | None
    rips_betti: list[int] | None


@dataclass(frozen=True, eq=False)
class Survey:
    scene: Scene
    ids: Ints
    gaps: Gaps | None  # None if too dense. With no field, of a box around everything.
    changed_box: Floats | None = None
    outlines: Outlines | None = None
    dots: Floats | None = None  # In 3D: points in the gaps.

    @property
    def of_field(self) -> Gaps | None:
        return self.gaps if self.scene.site.field else None

    def ids_around(self, gap: int) -> list[int]:
        return sorted(self.ids[self.gaps.balls_around(gap)].tolist()) if self.gaps else []


@dataclass(frozen=True, eq=False)
class Weakness:
    scene: Scene
    survey: Survey
    worst: Worst | None
    spots: WeakSpots | None
    critical: Ints  # Ids.
    redundant: Ints  # Those that are not critical.


@dataclass(frozen=True, eq=False)
class Comparison:
    scene: Scene
    alpha: Simplices  # With no witnesses.
    holes: Holes
    filled: Bools  # Which of those lie under a Rips-only simplex.
    sentence: str
    rips_betti: list[int] | None = None

    @cached_property
    def unfilled(self) -> Holes:
        """In 3D: only the voids that Rips leaves open."""
        assert self.holes.walls is not None
        triangles, voids = self.holes.walls
        walls = triangles[~self.filled[voids]], voids[~self.filled[voids]]
        return replace(self.holes, boxes=self.holes.boxes[~self.filled], walls=walls, tunnels=())


class Plane(NamedTuple):
    """A section plane across an axis, and which side of it stays."""

    axis: int
    position: float
    keeps_lower: bool = True

    @property
    def other_axes(self) -> list[int]:
        return [axis for axis in range(3) if axis != self.axis]

    def beyond(self, points: Floats) -> Floats:
        """How far each point is into the side that is cut away."""
        return (points[..., self.axis] - self.position) * (1 if self.keeps_lower else -1)


@dataclass(frozen=True, eq=False)
class Section:
    scene: Scene
    plane: Plane
    holes: Holes  # Of the disks that the plane cuts, which are its scene.


@dataclass(frozen=True, eq=False)
class Snapshot:
    simplices: Simplices | None = None
    holes: Holes | None = None
    totals: Totals | None = None
    section: Section | None = None
    survey: Survey | None = None
    weakness: Weakness | None = None
    comparison: Comparison | None = None
