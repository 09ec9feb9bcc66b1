"""What each sensor covers, where that is not simply its disk."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gencech._base import Bools, Floats, Ints, runs
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class Covered:
    """What each sensor covers among walls and view cones. With neither, it has no polygons."""

    scene: Scene
    ids: Ints
    corners: Floats | None = None  # Those of slot i run from `starts[i]` to `starts[i + 1]`.
    starts: Ints | None = None
    changed_box: Floats | None = None

    @classmethod
    def nothing(cls, scene: Scene) -> "Covered":
        """Return the outlines of a scene in which every sensor is off."""
        off = scene.only(np.zeros(len(scene), bool))
        return cls(off, scene.ids[:0], np.empty((0, 2)), np.zeros(1, np.int64))

    @cached_property
    def boxes(self) -> Floats:
        assert self.corners is not None and self.starts is not None
        bounds = (
            each.reduceat(self.corners, self.starts[:-1]) for each in (np.minimum, np.maximum)
        )
        return np.stack(list(bounds), axis=1)

    def hold(self, slots: Ints, points: Floats) -> Bools:
        """Tell whether each slot's polygon holds its own point."""
        corners, counts = self.polygons(slots)
        x, y = (corners - points.repeat(counts, axis=0)).T
        owner = np.arange(len(slots)).repeat(counts)
        after = np.arange(len(x)) + 1
        after[counts.cumsum() - 1] -= counts
        crosses = ((y > 0) != (y[after] > 0)) & ((x * y[after] > y * x[after]) == (y[after] > 0))
        return np.bincount(owner[crosses], minlength=len(slots)) % 2 == 1

    def polygons(self, slots: Ints) -> tuple[Floats, Ints]:
        """Return the corners of some slots' polygons, and how many each has."""
        assert self.corners is not None and self.starts is not None
        counts = np.diff(self.starts)[slots]
        return self.corners.take(runs(self.starts[slots], counts), 0), counts
