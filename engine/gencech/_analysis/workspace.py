"""What the analyses of one scene share, and what they keep from one scene to the next."""

from collections.abc import Callable
from typing import Any, TypeVar

from gencech._analysis.indexing import enabled_balls, index_scene
from gencech._analysis.simplices import SimplexTracker
from gencech._base import Bools, ComplexTooLarge, Ints, Progress
from gencech._coverage import (
    Coverage,
    FieldGaps,
    PlaneCoverage,
    field_around,
    find_coverage,
    find_gaps,
    patch_coverage,
    patch_voids,
)
from gencech._geometry import BallIndex
from gencech._scene import Scene
from gencech._snapshot import Covered, Plane, Snapshot
from gencech._visibility import ObstructedCoverage, ObstructedGaps, RegionCache, sensors_of

Value = TypeVar("Value")

# With fewer disks, finding every hole is as quick as patching.
_LEAST_PATCHED = 400


class Workspace:
    """Each method finds its result at most once for a scene."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.plane: Plane | None = None
        self.gesture: object = None
        self.snapshot = Snapshot()  # The latest of each part, which may be of an earlier scene.
        self.tracker = SimplexTracker()
        # While it may be patched: the last coverage, its index, and the slots that were in use.
        self.patchable: tuple[Coverage, BallIndex, Bools] | None = None
        self.regions = RegionCache()
        self.regions_shown: dict[str, Covered] = {}  # Those that each part was last found from.
        self.hidden_voids: dict[bytes, bool] = {}  # By a ball and its neighbours.
        self._found: dict[str, Any] = {}

    def move_to(self, scene: Scene) -> None:
        self.scene, self._found = scene, {}

    def index(self) -> tuple[BallIndex, Ints]:
        """Return the balls that are switched on, and the id in each slot."""
        if self.tracker.follows(self.scene):
            return self.tracker.index, self.tracker.ids
        return self._once("index", lambda: index_scene(self.scene))

    def coverage(self, progress: Progress) -> tuple[Coverage, Ints]:
        """Return the union of the balls, and the id in each of its slots."""

        def find() -> tuple[Coverage, Ints]:
            index, ids = self.index()
            coverage: Coverage | None = None
            if self.patchable and self.patchable[1] is index and len(ids) >= _LEAST_PATCHED:
                before, _, was_present = self.patchable
                if isinstance(before, PlaneCoverage):
                    coverage = patch_coverage(before, index, progress)
                else:
                    coverage = patch_voids(before, was_present, index)
            self.patchable = coverage or find_coverage(index, progress), index, index.present.copy()
            return self.patchable[0], ids

        return self._once("coverage", find)

    def obstructed(self, progress: Progress) -> ObstructedCoverage:
        """Return what the sensors cover among the walls and within their cones."""

        def find() -> ObstructedCoverage:
            parts = self.scene.parts
            regions = self.regions.regions(
                sensors_of(self.scene), parts.walls, parts.region, progress
            )
            return ObstructedCoverage(regions, parts.region, progress)

        return self._once("obstructed", find)

    def obstructed_gaps(self, progress: Progress) -> ObstructedGaps:
        k = self.scene.parts.k
        return self._once("gaps", lambda: ObstructedGaps(self.obstructed(progress), k))

    def field_gaps(self, progress: Progress) -> FieldGaps | None:
        """Measure the field or, with none, a box around the balls. None if they are too dense."""

        def find() -> FieldGaps | None:
            balls, parts = enabled_balls(self.scene), self.scene.parts
            field = parts.field or field_around(balls, self.scene.dimension)
            try:
                return find_gaps(balls, field, parts.k, progress)
            except ComplexTooLarge:
                return None

        return self._once("gaps", find)

    def _once(self, name: str, find: Callable[[], Value]) -> Value:
        if name not in self._found:
            self._found[name] = find()
        return self._found[name]
