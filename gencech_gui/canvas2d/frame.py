"""What a layer needs to paint one rectangle of the canvas."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from PyQt6.QtCore import QRect

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Snapshot
from gencech._scene.scene import Scene
from gencech._types import Bools, Floats, Ints
from gencech_gui.interaction.state import Look

# Markers and strokes reach this many pixels beyond the point they belong to.
MARGIN = 9


class Detail(IntEnum):
    """Smaller disks get finer marks, and then lose those that would only be noise."""

    COARSE = 0
    NORMAL = 1
    RICH = 2

    @classmethod
    def of(cls, scene: Scene, lens: Lens) -> "Detail":
        radius = scene.typical_radius * lens.scale
        if radius >= 36:
            return cls.RICH
        return cls.NORMAL if radius >= 14 or len(scene) <= 150 else cls.COARSE


@dataclass(frozen=True)
class Frame:
    scene: Scene
    snapshot: Snapshot
    lens: Lens
    look: Look
    detail: Detail
    rect: QRect

    def pixels(self, points: Floats) -> Floats:
        return self.lens.project(points[..., :2]).pixels

    def bounds(self, margin: float = MARGIN) -> Floats:
        """The rectangle's lower and upper corner in the scene."""
        rect = self.rect
        corners = (
            (rect.left() - margin, rect.bottom() + 1 + margin),
            (rect.right() + 1 + margin, rect.top() - margin),
        )
        return np.array([self.lens.ray(corner)[0][:2] for corner in corners])

    def reaches(self, centres: Floats, radii: Floats | float, margin: float = MARGIN) -> Bools:
        """Which disks' bounding squares meet the rectangle."""
        (left, bottom), (right, top) = self._bounds if margin == MARGIN else self.bounds(margin)
        x, y = centres[:, 0], centres[:, 1]
        return (
            (x + radii >= left) & (x - radii <= right) & (y + radii >= bottom) & (y - radii <= top)
        )

    def overlaps(self, low: Floats, high: Floats) -> Bools:
        """Which boxes meet the rectangle."""
        meets: Bools = ((high >= self._bounds[0]) & (low <= self._bounds[1])).all(axis=1)
        return meets

    def corners_of(self, rows: Ints) -> Floats:
        """The pixels (m, k, 2) of those simplices that may show."""
        assert self.snapshot.simplices is not None
        near = self.near_slots[rows[:, 0]]
        for column in range(1, rows.shape[1]):
            near |= self.near_slots[rows[:, column]]
        corners = self.snapshot.simplices.balls[rows[near], :2]
        return self.pixels(corners[self.overlaps(corners.min(axis=1), corners.max(axis=1))])

    @cached_property
    def near_slots(self) -> Bools:
        """A simplex lies in the union of its disks, so it shows only if one of them does."""
        assert self.snapshot.simplices is not None
        balls = self.snapshot.simplices.balls
        return self.reaches(balls, balls[:, 3])

    @cached_property
    def near_rows(self) -> Ints:
        return np.flatnonzero(self.reaches(self.scene.centers, self.scene.radii))

    @cached_property
    def _bounds(self) -> Floats:
        return self.bounds()
