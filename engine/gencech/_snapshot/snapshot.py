"""The parts of a snapshot. Each is immutable, and names the scene that it describes.

The parts arrive separately, so some may describe an earlier scene. They refer to balls by *slot*:
a row of their own `balls` and `ids`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gencech._base import Bools, Change, Floats, Ints, Level, Maximal
from gencech._scene import Scene
from gencech._snapshot.charts import Barcode, Series
from gencech._snapshot.covered import Covered
from gencech._snapshot.heat import Heat
from gencech._snapshot.intrusion import Hiding
from gencech._snapshot.purposes import Purposes
from gencech._snapshot.service import Service
from gencech._snapshot.uncovered import Gaps, Holes, Tunnels
from gencech._snapshot.weak_spots import Failures, WeakSpots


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


@dataclass(frozen=True, eq=False)
class Totals:
    """A value is None where the scene is too dense to find it."""

    scene: Scene
    counts: list[int] | None
    rips_counts: list[int] | None
    rips_betti: list[int] | None
    nerve_betti: list[int] | None = None  # Only among walls, where it may not be the regions'.
    rips_voids: int | None = None  # Rips has them in the plane too.
    pores: dict[str, float | None] | None = None  # Only in a periodic cell.


@dataclass(frozen=True, eq=False)
class Exposure:
    scene: Scene
    sizes: Floats  # For each ball that is on: its area on the surface of the union.


@dataclass(frozen=True, eq=False)
class Comparison:
    """How Rips and the alpha complex differ from Čech."""

    scene: Scene
    alpha: Simplices  # With no witnesses.
    holes: Holes
    filled: Bools  # Which of those lie under a Rips-only simplex.
    sentence: str
    rips_betti: list[int] | None = None
    rips_voids: int | None = None

    @cached_property
    def unfilled(self) -> Holes:
        """In 3D, only the voids that Rips leaves open."""
        return self.holes.only(~self.filled)


class Plane(NamedTuple):
    """A section plane across an axis, and which side of it stays."""

    axis: int
    position: float
    keeps_lower: bool = True

    @property
    def other_axes(self) -> list[int]:
        return [axis for axis in range(3) if axis != self.axis]

    def beyond(self, points: Floats) -> Floats:
        """Return how far each point is into the side that is cut away."""
        return (points[..., self.axis] - self.position) * (1 if self.keeps_lower else -1)


@dataclass(frozen=True, eq=False)
class Section:
    scene: Scene
    plane: Plane
    holes: Holes  # Of the disks that the plane cuts, which are its scene.


@dataclass(frozen=True, eq=False)
class Snapshot:
    """There is one field for each row of the session's table of analyses."""

    covered: Covered | None = None
    simplices: Simplices | None = None
    section: Section | None = None
    gaps: Gaps | None = None
    service: Service | None = None
    heat: Heat | None = None
    hiding: Hiding | None = None
    holes: Holes | None = None
    comparison: Comparison | None = None
    tunnels: Tunnels | None = None
    exposure: Exposure | None = None
    purposes: Purposes | None = None
    failures: Failures | None = None
    weak_spots: WeakSpots | None = None
    totals: Totals | None = None
    located_gaps: Gaps | None = None
    barcode: Barcode | None = None
    series: Series | None = None
