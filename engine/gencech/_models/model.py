"""What every coverage model answers. Analyses and planners ask a model, and never which it is."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._coverage import Gap, SampledGap
from gencech._geometry import Worst
from gencech._models.complexes import Complex, Union
from gencech._scene import Scene
from gencech._snapshot import Covered, Failures, Gaps, Holes, Simplices
from gencech._visibility import RegionCache, RegionCoverage, Regions

Value = TypeVar("Value")


class FieldGaps(Protocol):
    """How well a field is covered. The gaps are numbered from 0, largest first."""

    k: int
    size: float
    fractions: Floats  # Of the field, covered at least once, twice, and so on.
    sizes: Floats

    @property
    def resolution(self) -> float | None:
        """The spacing of the samples, if the field is sampled."""

    @property
    def points(self) -> Floats:
        """A point in each gap."""

    def gaps(self, ids: Ints) -> list[Gap] | list[SampledGap]: ...


class Cells(NamedTuple):
    """The pieces into which the sensors cut the field."""

    sensors: Any  # A sparse matrix, with a row for each cell that asks more than its neighbours.
    needs: Ints  # The k of each.
    resolution: float | None = None  # The spacing of the samples, if they were found from any.

    @classmethod
    def each_needing(cls, sensors: Any, k: int, resolution: float | None = None) -> "Cells":
        return cls(sensors, np.full(sensors.shape[0], k), resolution)


class FieldCells(NamedTuple):
    """Every cell between the regions that lies in the field."""

    sensors: Any
    needs: Ints
    points: Floats  # One in each.
    areas: Floats


class ClosedOff(NamedTuple):
    spaces: Any  # An array of Shapely polygons.
    gaps: Bools  # Which gaps lie wholly in those.


class Model(ABC):
    """What the sensors of a scene cover. It follows edits, and finds each answer once a scene.

    Only the sensors that are on count. An answer numbers them from 0, in the scene's order, unless
    it comes with ids of its own. Where there is no field, a box around the sensors stands for it.
    A scene that is too dense for a question raises `ComplexTooLarge`.
    """

    report_effort: float  # About how many seconds a report may spend on each count.

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._found: dict[str, Any] = {}
        self._region_cache = RegionCache()

    def follow(self, scene: Scene) -> None:
        """Go on to an edited scene, of the same dimension and the same kind of model."""
        if scene is not self.scene:
            self.scene, self._found = scene, {}

    @property
    def ids(self) -> Ints:
        return self.scene.ids[self.scene.enabled]

    @property
    @abstractmethod
    def sweeps(self) -> bool:
        """Whether its answers for this scene need the kernels that sweep regions."""

    # Which sensors cover these points? These are for the plane.

    @abstractmethod
    def regions(self, progress: Progress = no_progress) -> Regions:
        """Return the exact outline of what each sensor covers."""

    def covering(
        self, points: Floats, slack: float = 1e-9, progress: Progress = no_progress
    ) -> Any:
        """Return a sparse matrix that says which points (rows) each sensor (column) covers."""
        return self.regions(progress).covering(points, slack)

    def needs_at(self, points: Floats) -> Ints:
        """Return how many times each point is to be covered."""
        return np.full(len(points), self.scene.parts.k)

    def field_cells(self, progress: Progress) -> FieldCells:
        overlay = self._region_coverage(progress).overlay
        rows = np.flatnonzero(overlay.in_field)
        needs = np.full(len(rows), self.scene.parts.k)
        return FieldCells(overlay.members[rows], needs, overlay.points[rows], overlay.area[rows])

    @abstractmethod
    def covered(self, before: Covered | None, progress: Progress) -> Covered:
        """Return what a picture needs to draw each sensor's region."""

    # The nerve, with its witnesses.

    @abstractmethod
    def complex(self, max_dim: int | None) -> Complex: ...

    @abstractmethod
    def simplices(self, gesture: object, progress: Progress) -> Simplices:
        """Return the simplices that are drawn. Edits with the same `gesture` count as one."""

    @abstractmethod
    def counts(self, effort: float, progress: Progress = no_progress) -> list[int] | None:
        """Count the simplices, or return None if that takes more than about `effort` seconds."""

    @abstractmethod
    def nerve_betti(self, progress: Progress) -> list[int] | None:
        """Return the nerve's Betti numbers, where they may differ from those of the union."""

    # What is left uncovered.

    @abstractmethod
    def union(self, progress: Progress) -> tuple[Union, Ints]:
        """Return all that is covered, and the id of each of its sensors."""

    @abstractmethod
    def holes(self, before: Holes | None, progress: Progress) -> Holes:
        """Return the holes for a picture, with the box in which they differ from those `before`."""

    @abstractmethod
    def field_gaps(self, progress: Progress = no_progress) -> FieldGaps:
        """Measure the field against the scene's target."""

    def covered_fraction(self, progress: Progress) -> float:
        """Return just the share of the field that is covered, as for one frame of a motion."""
        return float(self.field_gaps(progress).fractions[0])

    @abstractmethod
    def gaps(self, before: Gaps | None, progress: Progress) -> Gaps:
        """Return the gaps for a picture, as `holes` does."""

    @abstractmethod
    def probes(self, step: float, progress: Progress) -> Floats:
        """Return a point in each gap, and one within `step` of each of its sharp corners."""

    @abstractmethod
    def worst(self, progress: Progress = no_progress) -> Worst | None:
        """Return the last point of the field to be covered as all radii grow, and the factor."""

    def closed_off(self, progress: Progress) -> ClosedOff | None:
        """Return the small spaces that no sensor outside them can reach, if there can be any."""
        return None

    # What each sensor alone covers.

    @abstractmethod
    def failures(self, progress: Progress) -> Failures: ...

    @abstractmethod
    def loses_nothing(self, progress: Progress) -> Bools:
        """Return just that column of `failures`, which is quicker."""

    @abstractmethod
    def redundant(self, progress: Progress) -> Ints | None:
        """Return the ids of the sensors that others cover wholly, in the field or not."""

    @abstractmethod
    def cells(self, progress: Progress) -> Cells: ...

    # Which pairs are linked?

    @abstractmethod
    def links(self, reach: float, progress: Progress = no_progress) -> Any:
        """Return a symmetric sparse matrix. Links go all round, whatever a sensor's cone."""

    @abstractmethod
    def sides(self) -> Floats:
        """Return a number for each sensor. Two at one place link alike if theirs are the same."""

    # For reports.

    @abstractmethod
    def own_keys(self, progress: Progress) -> dict[str, Any]:
        """Return the `tolerance` of `gencech analyze --json`, and the keys that only it has."""

    def _region_coverage(self, progress: Progress) -> RegionCoverage:
        def find() -> RegionCoverage:
            return RegionCoverage(self.regions(progress), self.scene.parts.plane_field, progress)

        return self._once("region coverage", find)

    def _once(self, name: str, find: Callable[[], Value]) -> Value:
        if name not in self._found:
            self._found[name] = find()
        return self._found[name]
