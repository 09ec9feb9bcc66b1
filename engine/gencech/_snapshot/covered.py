"""What each sensor covers, where that is not simply its disk."""

from dataclasses import dataclass, field

import numpy as np

from gencech._base import Bools, Floats, Ints, next_corners
from gencech._scene import Scene


@dataclass(frozen=True, eq=False)
class Covered:
    """What each sensor covers among walls and view cones. With neither, it has no polygons."""

    scene: Scene
    ids: Ints
    outlines: np.ndarray | None = None  # An array of corners for each slot.
    boxes: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))  # Around each polygon.
    changed_box: Floats | None = None

    @classmethod
    def nothing(cls, scene: Scene) -> "Covered":
        """Return the outlines of a scene in which every sensor is off."""
        off = scene.only(np.zeros(len(scene), bool))
        return cls(off, scene.ids[:0], np.empty(0, object))

    def hold(self, slots: Ints, points: Floats) -> Bools:
        """Tell whether each slot's polygon holds its own point."""
        corners, counts = self.polygons(slots)
        x, y = (corners - points.repeat(counts, axis=0)).T
        owner = np.arange(len(slots)).repeat(counts)
        after = next_corners(counts)
        crosses = ((y > 0) != (y[after] > 0)) & ((x * y[after] > y * x[after]) == (y[after] > 0))
        return np.bincount(owner[crosses], minlength=len(slots)) % 2 == 1

    def polygons(self, slots: Ints) -> tuple[Floats, Ints]:
        """Return the corners of some slots' polygons, and how many each has."""
        assert self.outlines is not None
        chosen = self.outlines[slots].tolist()
        return np.concatenate([np.empty((0, 2)), *chosen]), np.fromiter(map(len, chosen), np.int64)
