"""What a layer needs to draw one rectangle of a 2D view."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._render.camera import Camera
from gencech._render.shapes import Polygons, Rect, Style, polygons, rectangle
from gencech._render.theme import Theme
from gencech._render.view import Display, View
from gencech._scene import Scene
from gencech._snapshot import Covered, Simplices, Snapshot

# Markers and strokes reach this many pixels beyond the point they belong to.
MARGIN = 9


class Detail(IntEnum):
    """Smaller disks get finer marks, and then lose those that would only be noise."""

    COARSE = 0
    NORMAL = 1
    RICH = 2

    @classmethod
    def of(cls, scene: Scene, camera: Camera) -> "Detail":
        radius = scene.typical_radius * camera.scale
        if radius >= (36 if scene.dimension == 2 else 60):
            return cls.RICH
        # In space, balls also hide behind one another, so they crowd sooner.
        if scene.dimension == 3:
            return cls.NORMAL if len(scene) <= 60 else cls.COARSE
        return cls.NORMAL if radius >= 14 or len(scene) <= 150 else cls.COARSE


def is_distant(scene: Scene, camera: Camera) -> bool:
    """Tell whether many disks are so small that lines and marks would only blot them out."""
    return len(scene) > 2000 and scene.typical_radius * camera.scale < 3.5


def crowding(view: View) -> int:
    """Grade how closely a 2D complex's marks lie on the screen, from 0 (far apart) to 4.

    If each disk of radius r touches n others, their witnesses lie about 5 r / n apart. The grade
    goes in steps, so that an edit seldom changes how the rest of the scene looks.
    """
    simplices = view.snapshot.simplices
    if not simplices or not simplices.levels or len(simplices.levels[0].rows) < 150:
        return 0
    neighbours = 2 * len(simplices.levels[0].rows) / len(simplices.ids)
    apart = 5 * view.scene.typical_radius * view.camera.scale / neighbours
    return sum(apart < pixels for pixels in (64, 36, 18, 9))


def hides_fine_marks(view: View) -> bool:
    """Tell whether witnesses and dashes would only blot the picture out."""
    if Detail.of(view.scene, view.camera) is Detail.COARSE:
        return True
    return view.scene.dimension == 2 and crowding(view) > 1


def shown_regions(scene: Scene, snapshot: Snapshot) -> Covered | None:
    """Return the outlines to draw for the sensors, or None where their circles will do.

    Until the outlines have been found, there are none in it.
    """
    if scene.model.is_round:
        return None
    if snapshot.covered and snapshot.covered.outlines is not None:
        return snapshot.covered
    return Covered.nothing(scene)


class NearDisks(NamedTuple):
    centers: Floats
    radii: Floats
    on: Bools
    crossing: Bools  # Whether its rim may pass through the rectangle.
    covering: int  # How many of those switched on cover all of the rectangle.


@dataclass(frozen=True)
class Tile:
    scene: Scene
    snapshot: Snapshot
    camera: Camera
    display: Display
    detail: Detail
    rect: Rect

    @classmethod
    def whole(cls, view: View) -> "Tile":
        rect = 0, 0, view.camera.width, view.camera.height
        return cls(*view, Detail.of(view.scene, view.camera), rect)

    @property
    def theme(self) -> Theme:
        return self.display.theme

    @property
    def view(self) -> View:
        return View(self.scene, self.snapshot, self.camera, self.display)

    @cached_property
    def crowding(self) -> int:
        return crowding(self.view)

    @cached_property
    def is_distant(self) -> bool:
        return is_distant(self.scene, self.camera)

    @property
    def simplices(self) -> Simplices | None:
        """The snapshot's simplices, unless they are too dense to list."""
        simplices = self.snapshot.simplices
        return simplices if simplices and simplices.levels else None

    def outline(self, margin: float = 0) -> Floats:
        """Return the corners of the rectangle, widened by a margin."""
        x, y, width, height = self.rect
        return rectangle(x - margin, y - margin, x + width + margin, y + height + margin)

    def pixels(self, points: Floats) -> Floats:
        return self.camera.flat_pixels(points)

    @cached_property
    def bounds(self) -> Floats:
        """The lower and upper corner in the scene of the rectangle with its margin."""
        return self.camera.flat_points(self.outline(MARGIN * self.display.type_scale)[3::-2])

    def reaches(self, centers: Floats, radii: Floats | float) -> Bools:
        """Return which disks' bounding squares meet the rectangle."""
        (left, bottom), (right, top) = self.bounds.tolist()
        across = np.abs(centers[:, 0] - (left + right) / 2) <= radii + (right - left) / 2
        return across & (np.abs(centers[:, 1] - (bottom + top) / 2) <= radii + (top - bottom) / 2)

    def overlaps(self, low: Floats, high: Floats) -> Bools:
        """Return which boxes meet the rectangle."""
        meets = (high >= self.bounds[0]) & (low <= self.bounds[1])
        return meets[:, 0] & meets[:, 1]

    def simplices_near(self, rows: Ints) -> Ints:
        """Return the numbers of those simplices that may show."""
        maybe = np.flatnonzero(self._slots_around.take(rows[:, 0]))
        near = self.near_slots[rows[maybe, 0]]
        for column in range(1, rows.shape[1]):
            near |= self.near_slots[rows[maybe, column]]
        return maybe[near]

    def corners_of(self, rows: Ints) -> Floats:
        """Return the pixels (m, k, 2) of those simplices that may show."""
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
    def hulls(self) -> tuple[Floats, Ints, Ints, Ints]:
        """The maximal simplices that may show: pixels, and each one's start, corners and size."""
        assert self.simplices is not None
        if (maximal := self.simplices.maximal) is None:
            corners = self.corners_of(self.simplices.levels[1].rows)
            threes = np.full(len(corners), 3)
            return corners.reshape(-1, 2), threes.cumsum() - 3, threes, threes
        maximal = maximal.taking(np.flatnonzero(self._slots_around.take(maximal.owners)))
        near = np.logical_or.reduceat(self.near_slots[maximal.members], maximal.starts())
        pixels = self.pixels(self.simplices.balls.take(maximal.members, 0))
        return pixels, maximal.starts()[near], maximal.corners[near], maximal.sizes[near]

    @cached_property
    def covered(self) -> Covered | None:
        return shown_regions(self.scene, self.snapshot)

    def regions(self, style: Style, slots: Bools | bool = True) -> Polygons:
        """Return the regions of some slots that may show."""
        if self.covered is None or not len(self.covered.ids):
            return polygons([], style)
        near, pixels, counts = self._near_regions
        if not (is_wanted := (near & slots)[near]).all():
            pixels, counts = pixels[is_wanted.repeat(counts)], counts[is_wanted]
        return Polygons(pixels, counts.cumsum() - counts, counts, style, convex=False)

    @cached_property
    def _near_regions(self) -> tuple[Bools, Floats, Ints]:
        """Which regions may show, the pixels of their corners, and how many each has."""
        assert self.covered is not None
        near = self.overlaps(self.covered.boxes[:, 0], self.covered.boxes[:, 1])
        corners, counts = self.covered.polygons(np.flatnonzero(near))
        return near, self.pixels(corners), counts

    @cached_property
    def near_rows(self) -> Ints:
        return np.flatnonzero(self.reaches(self.scene.centers, self.scene.radii))

    @cached_property
    def disks(self) -> NearDisks:
        """The disks near the rectangle, in pixels."""
        scene, rows, (x, y, width, height) = self.scene, self.near_rows, self.rect
        centers, radii = self.pixels(scene.centers[rows]), scene.radii[rows] * self.camera.scale
        distance = np.hypot(centers[:, 0] - (x + width / 2), centers[:, 1] - (y + height / 2))
        reach, on = math.hypot(width, height) / 2 + 2, scene.enabled[rows]
        crossing = np.abs(distance - radii) <= reach
        covering = int(np.count_nonzero(on & (radii > distance + reach)))
        return NearDisks(centers, radii, on, crossing, covering)
