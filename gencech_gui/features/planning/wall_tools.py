"""Draw walls, edit them, and cut doors."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QGuiApplication, QPainter

from gencech._base import Floats, Ints, plural, words
from gencech._render import (
    Area,
    Pixel,
    Segments,
    Style,
    circles,
    pick_point,
    pick_wall,
    rectangle,
    wall_point,
)
from gencech._scene import Scene, Walls, decimals, wall_edits
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import paint_shapes

_REMOVING = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)
_ENTERING = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_DRAG_DISTANCE = 4


class WallTool(Tool):
    def __init__(self, document: Document, state: ViewState) -> None:
        self.document, self.state = document, state

    @property
    def walls(self) -> Walls | None:
        return self.document.scene.parts.walls

    def snapped(
        self, scene: Scene, pixel: Pixel, more: list[Floats], skipped: Floats | None = None
    ) -> Floats:
        """Snap to the ends of walls, the field's corners and `more`, whose last sets the angles."""
        walls, field = scene.parts.walls, scene.parts.field
        ends = np.vstack([np.empty((0, 2)), *more, *(x.corners for x in (walls, field) if x)])
        if skipped is not None:
            ends, walls = ends[(ends != skipped).any(axis=1)], None
        last = more[-1] if more else None
        return wall_point(self.state.camera, ends, walls, pixel, self.state.quantum(), last)

    def mark(self, painter: QPainter, segments: Floats, points: Floats, colour: str = "") -> None:
        theme, pixels = self.state.display.theme, self.state.camera.flat_pixels
        handle = Style(colour or theme.accent, 1.6, fill=theme.canvas)
        lines = Segments(pixels(segments), Style(colour or theme.accent, 4, 0.8))
        paint_shapes(painter, [lines, circles(pixels(points), 4, handle)])


class DrawWalls(WallTool):
    hint = "Click the corners of a wall; Enter or a double click ends it. Esc finishes."

    def __init__(self, document: Document, state: ViewState, material: Callable[[], str]) -> None:
        super().__init__(document, state)
        self._material, self._corners = material, list[Floats]()
        self._under: Floats | None = None

    def press(self, pixel: Pixel) -> None:
        self.move(pixel)
        assert self._under is not None
        if not (self._corners and np.array_equal(self._under, self._corners[-1])):
            self._corners.append(self._under)
        if len(self._corners) > 3 and np.array_equal(self._under, self._corners[0]):
            self._finish()

    def move(self, pixel: Pixel) -> None:
        self._under = self.snapped(self.document.scene, pixel, self._corners)
        if self._corners:
            length = float(np.hypot(*(self._under - self._corners[-1])))
            self.state.hinted.emit(f"{words.length(length, self.document.units(), 4)}. {self.hint}")

    def double_click(self, pixel: Pixel) -> None:
        self._finish()

    def key(self, key: int) -> bool:
        if key in _REMOVING:
            self.undo()
        elif key in _ENTERING or (key == Qt.Key.Key_Escape and self._corners):
            self._finish()
        else:
            return False
        return True

    def undo(self) -> bool:
        count, self._corners = len(self._corners), self._corners[:-1]
        return count > 0

    def paint(self, painter: QPainter) -> None:
        if self._under is not None:
            points = np.array([*self._corners, self._under])
            self.mark(painter, np.stack([points[:-1], points[1:]], axis=1), points)

    def _finish(self) -> None:
        corners, self._corners = self._corners, []
        if len(corners) > 1:
            scene = wall_edits.with_chain(self.document.scene, np.array(corners), self._material())
            self.document.edit("draw a wall", scene)


class EditWalls(WallTool):
    hint = (
        "Select walls by a click or a drag. Drag one, or a corner, to move it. "
        "A double click splits it, and Delete removes it. Esc finishes."
    )

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._pixel: Pixel = (-100, -100)
        self._chosen: tuple[Walls | None, Ints] = None, np.empty(0, np.int64)
        # The scene and the pixel at the press, and the corner or else whether a wall is held.
        self._grip: tuple[Scene, Pixel, Floats | bool] | None = None
        self._has_moved, self._gesture = False, object()

    @property
    def chosen(self) -> Ints:
        """The selected segments. Any other change to the walls, such as Undo, drops them."""
        return self._chosen[1] if self._chosen[0] is self.walls else self._chosen[1][:0]

    def press(self, pixel: Pixel) -> None:
        self._pixel, self._has_moved, camera = pixel, False, self.state.camera
        if not (walls := self.walls):
            return
        extends = bool(QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)
        corner, hit = pick_point(camera, walls.corners, pixel), pick_wall(camera, walls, pixel)
        if hit and extends:
            self._chosen = walls, np.setxor1d(self.chosen, hit[:1])
        elif not extends and not (hit and hit[0] in self.chosen):
            self._chosen = walls, np.array(hit[:1] if hit else (), np.int64)
        held = hit is not None if corner is None else walls.corners[corner]
        self._grip = self.document.scene, pixel, held

    def move(self, pixel: Pixel) -> None:
        self._pixel = pixel
        if self._grip is None:
            return
        (base, start, held), chosen = self._grip, self.chosen
        self._has_moved |= np.hypot(*np.subtract(pixel, start)) > _DRAG_DISTANCE
        if not self._has_moved or held is False or base.parts.walls is None:
            return
        if isinstance(held, np.ndarray):
            scene = wall_edits.with_corner_at(base, held, self.snapped(base, pixel, [], held))
        else:
            shift = np.subtract(*self.state.camera.flat_points(np.array([pixel, start])))
            ends = base.parts.walls.segments[chosen].reshape(-1, 2)
            scene = wall_edits.moved(base, ends, decimals.snap(shift, self.state.quantum()))
        self.document.edit("move a wall", scene, gesture=self._gesture)
        self._chosen = self.walls, chosen

    def release(self, pixel: Pixel) -> None:
        grip, self._grip, self._gesture = self._grip, None, object()
        if grip and grip[2] is False and self._has_moved and (walls := self.walls):
            ends, (low, high) = (
                self.state.camera.flat_pixels(walls.segments),
                np.sort([grip[1], pixel], 0),
            )
            inside = np.flatnonzero(((ends >= low) & (ends <= high)).all(axis=(1, 2)))
            self._chosen = walls, np.union1d(self.chosen, inside)

    def double_click(self, pixel: Pixel) -> None:
        if hit := pick_wall(self.state.camera, self.walls, pixel):
            scene = wall_edits.split(self.document.scene, hit[0], self.state.point_at(pixel))
            self.document.edit("split a wall", scene)

    def key(self, key: int) -> bool:
        if key in _ENTERING:
            self.state.use(None)
        elif key in _REMOVING and self._grip is None and len(self.chosen):
            step = f"delete {plural(len(self.chosen), 'wall')}"
            self.document.edit(step, wall_edits.without_segments(self.document.scene, self.chosen))
        else:
            return False
        return True

    def paint(self, painter: QPainter) -> None:
        if not (walls := self.walls):
            return
        camera, theme = self.state.camera, self.state.display.theme
        chosen = walls.segments[self.chosen]
        if self._grip is None:
            corner, hit = (
                pick_point(camera, walls.corners, self._pixel),
                pick_wall(camera, walls, self._pixel),
            )
            under = walls.segments[[hit[0]] if hit and corner is None else []]
            self.mark(painter, under, walls.corners[[] if corner is None else [corner]], theme.glow)
        elif self._grip[2] is False and self._has_moved:
            band = Area(
                [rectangle(*self._grip[1], *self._pixel)],
                Style(theme.accent, fill=theme.accent, fill_opacity=0.12),
            )
            paint_shapes(painter, [band])
        self.mark(painter, chosen, chosen[:200].reshape(-1, 2))


class CutDoors(WallTool):
    hint = "Click a wall to cut a door in it, or drag along it for a wider opening. Esc finishes."

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(document, state)
        self._grip: tuple[int, Pixel] | None = None
        self._ends = np.empty((0, 2))

    def press(self, pixel: Pixel) -> None:
        hit = pick_wall(self.state.camera, self.walls, pixel)
        self._grip = hit and (hit[0], pixel)

    def move(self, pixel: Pixel) -> None:
        hit = pick_wall(self.state.camera, self.walls, pixel)
        segment, start = self._grip or (hit[0] if hit else -1, pixel)
        points = np.array([self.state.point_at(start), self.state.point_at(pixel)])
        if not (walls := self.walls) or not 0 <= segment < len(walls):
            self._ends = points[:0]
        elif np.hypot(*np.subtract(pixel, start)) > _DRAG_DISTANCE:
            self._ends = wall_edits.nearest_on(walls.segments[segment], points)
        else:
            self._ends = wall_edits.door_at(self.document.scene, segment, points[0])

    def release(self, pixel: Pixel) -> None:
        self.move(pixel)
        grip, ends, self._grip, self._ends = self._grip, self._ends, None, self._ends[:0]
        if grip and len(ends):
            self.document.edit(
                "cut a door", wall_edits.with_opening(self.document.scene, grip[0], ends)
            )

    def paint(self, painter: QPainter) -> None:
        self.mark(painter, self._ends.reshape(-1, 2, 2), self._ends, self.state.display.theme.glow)
