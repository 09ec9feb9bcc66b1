"""What a layer needs to paint one rectangle of the canvas."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QRect
from PyQt6.QtGui import QPolygonF

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Snapshot
from gencech._scene.scene import Scene
from gencech._types import Bools, Floats, Ints
from gencech_gui.drawing import polygon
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
        if radius >= (36 if scene.dimension == 2 else 60):
            return cls.RICH
        # In space, balls also hide behind one another, so they crowd sooner.
        if scene.dimension == 3:
            return cls.NORMAL if len(scene) <= 60 else cls.COARSE
        return cls.NORMAL if radius >= 14 or len(scene) <= 150 else cls.COARSE


def is_distant(scene: Scene, lens: Lens) -> bool:
    """Whether many disks are so small that lines and marks would only blot them out."""
    return len(scene) > 2000 and scene.typical_radius * lens.scale < 3.5


class Circles(NamedTuple):
    centres: Floats
    radii: Floats
    on: Bools
    crossing: Bools  # Whether its rim may pass through the rectangle.
    covering: int  # How many of those switched on cover all of the rectangle.


@dataclass(frozen=True)
class Frame:
    scene: Scene
    snapshot: Snapshot
    lens: Lens
    look: Look
    detail: Detail
    rect: QRect

    def pixels(self, points: Floats) -> Floats:
        return self.lens.flat_pixels(points)

    @cached_property
    def bounds(self) -> Floats:
        """The lower and upper corner in the scene of the rectangle with its margin."""
        box = self.rect.toRectF().adjusted(-MARGIN, -MARGIN, MARGIN, MARGIN)
        return self.lens.flat_points(
            np.array([(box.left(), box.bottom()), (box.right(), box.top())])
        )

    def reaches(self, centres: Floats, radii: Floats | float) -> Bools:
        """Which disks' bounding squares meet the rectangle."""
        (left, bottom), (right, top) = self.bounds.tolist()
        across = np.abs(centres[:, 0] - (left + right) / 2) <= radii + (right - left) / 2
        return across & (np.abs(centres[:, 1] - (bottom + top) / 2) <= radii + (top - bottom) / 2)

    def overlaps(self, low: Floats, high: Floats) -> Bools:
        """Which boxes meet the rectangle."""
        meets = (high >= self.bounds[0]) & (low <= self.bounds[1])
        return meets[:, 0] & meets[:, 1]

    def simplices_near(self, rows: Ints) -> Ints:
        """The numbers of those simplices that may show."""
        maybe = np.flatnonzero(self._slots_around.take(rows[:, 0]))
        near = self.near_slots[rows[maybe, 0]]
        for column in range(1, rows.shape[1]):
            near |= self.near_slots[rows[maybe, column]]
        return maybe[near]

    def corners_of(self, rows: Ints) -> Floats:
        """The pixels (m, k, 2) of those simplices that may show."""
        assert self.snapshot.simplices is not None
        near = rows.take(self.simplices_near(rows), axis=0)
        return self.pixels(self.snapshot.simplices.balls.take(near, axis=0))

    @cached_property
    def _slots_around(self) -> Bools:
        """A simplex's balls all touch, so any one of them tells whether it is far away."""
        assert self.snapshot.simplices is not None
        balls = self.snapshot.simplices.balls
        return self.reaches(balls, balls[:, 3] + balls[:, 3].max(initial=0))

    @cached_property
    def near_slots(self) -> Bools:
        """A simplex lies in the union of its disks, so it shows only if one of them does."""
        assert self.snapshot.simplices is not None
        balls = self.snapshot.simplices.balls
        return self.reaches(balls, balls[:, 3])

    @cached_property
    def hulls(self) -> list[tuple[int, QPolygonF]]:
        """The size and the outline of each maximal simplex that may show, smallest first."""
        simplices = self.snapshot.simplices
        if simplices is None or not simplices.levels:
            return []
        if (maximal := simplices.maximal) is None:
            return [(3, polygon(corners)) for corners in self.corners_of(simplices.levels[1].rows)]
        maximal = maximal.taking(np.flatnonzero(self._slots_around.take(maximal.owners)))
        if not len(maximal.sizes):
            return []
        near = np.logical_or.reduceat(self.near_slots[maximal.members], maximal.starts())
        maximal = maximal.taking(np.flatnonzero(near))
        points = polygon(self.pixels(simplices.balls[maximal.members]))
        rows = sorted(np.column_stack([maximal.sizes, maximal.starts(), maximal.corners]).tolist())
        return [(size, points.mid(start, corners)) for size, start, corners in rows]

    @cached_property
    def near_rows(self) -> Ints:
        return np.flatnonzero(self.reaches(self.scene.centers, self.scene.radii))

    @cached_property
    def circles(self) -> Circles:
        """The disks near the rectangle, in pixels."""
        scene, rows, box = self.scene, self.near_rows, self.rect.toRectF()
        centres, radii = self.pixels(scene.centers[rows]), scene.radii[rows] * self.lens.scale
        distance = np.hypot(centres[:, 0] - box.center().x(), centres[:, 1] - box.center().y())
        reach, on = math.hypot(box.width(), box.height()) / 2 + 2, scene.enabled[rows]
        crossing = np.abs(distance - radii) <= reach
        covering = int(np.count_nonzero(on & (radii > distance + reach)))
        return Circles(centres, radii, on, crossing, covering)
