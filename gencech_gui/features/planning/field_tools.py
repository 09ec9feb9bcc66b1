"""Draw an area of the field, and edit its corners."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QPainter

from gencech._base import Floats, SceneError
from gencech._render import Pixel, pick_corner, wall_point
from gencech._scene import Scene, field_edits
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import drawing, pen, tint

_REACH = 7
_MOST_HANDLES = 600
_REMOVING = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)
# For each tool: what it is for, its undo step, and its edit.
_AREAS: dict[str, tuple[str, str, Callable[[Scene, Floats], Scene]]] = {
    "outline": ("Outline the field", "draw the field", field_edits.with_area),
    "exclude": ("Exclude an area", "exclude an area", field_edits.without_area),
}


class AreaTool(Tool):
    def __init__(self, name: str, document: Document, state: ViewState) -> None:
        purpose, self._step, self._edit = _AREAS[name]
        if name == "outline" and document.scene.parts.field:
            purpose, self._step = "Add to the field", "add to the field"
        self.document, self.state = document, state
        self.hint = f"{purpose}: drag a rectangle, or click corners and press Enter. Esc cancels."
        self._corners: list[Floats] = []
        self._under: Floats | None = None
        self._pressed = False

    def press(self, pixel: Pixel) -> None:
        if len(self._corners) > 2 and self._is_at(pixel, self._corners[0]):
            self._finish(np.array(self._corners))
        elif not (self._corners and self._is_at(pixel, self._corners[-1])):
            self._corners.append(self._point_at(pixel))
            self._pressed, self._under = len(self._corners) == 1, self._corners[-1]

    def move(self, pixel: Pixel) -> None:
        self._under = self._point_at(pixel)

    def _point_at(self, pixel: Pixel) -> Floats:
        """Corners snap to those of the walls, so that no sliver is left between the two."""
        walls, state = self.document.scene.parts.walls, self.state
        ends = walls.corners if walls else np.empty((0, 2))
        return wall_point(state.camera, ends, walls, pixel, state.quantum())

    def release(self, pixel: Pixel) -> None:
        self.move(pixel)
        shape, pressed, self._pressed = self._shape(), self._pressed, False
        if pressed and not self._is_at(self.state.camera.flat_pixels(shape[2]), shape[0]):
            self._corners = []
            self._finish(shape)

    def double_click(self, pixel: Pixel) -> None:
        if len(self._corners) > 2:
            self._finish(np.array(self._corners))

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish(np.array(self._corners))
        elif key in _REMOVING:
            self.undo()
        else:
            return False
        return True

    def undo(self) -> bool:
        count, self._corners, self._pressed = len(self._corners), self._corners[:-1], False
        return count > 0

    def paint(self, painter: QPainter) -> None:
        if self._corners:
            accent, pixels = self.state.display.theme.accent, self.state.camera.flat_pixels
            painter.setPen(pen(accent, 2))
            painter.setBrush(tint(accent, 0.12))
            painter.drawPolygon(drawing.polygon(pixels(self._shape())))
            _paint_handles(painter, pixels(np.array(self._corners)), self.state)

    def _shape(self) -> Floats:
        corners = np.array([*self._corners, self._under])
        return corners[[[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]] if self._pressed else corners

    def _is_at(self, pixel: Pixel | Floats, point: Floats) -> bool:
        return bool(np.hypot(*(self.state.camera.flat_pixels(point) - pixel)) <= _REACH)

    def _finish(self, corners: Floats) -> None:
        try:
            scene = self._edit(self.document.scene, corners)
        except SceneError as error:
            advice = ". Backspace takes back a corner." if self._corners else ""
            raise SceneError(
                f"{error}{advice}".replace("outline of the field", "outline")
            ) from None
        self.document.edit(self._step, scene)
        self.state.use(None)


class CornerTool(Tool):
    hint = "Drag a corner, or a side's middle to add one. Delete removes one. Esc finishes."

    def __init__(self, document: Document, state: ViewState) -> None:
        self.document, self.state = document, state
        self._pixel: Pixel = (-100, -100)
        self._grip: tuple[Scene, int, bool, object] | None = None

    def press(self, pixel: Pixel) -> None:
        self._pixel = pixel
        if hit := self._hit():
            self._grip = self.document.scene, *hit, object()

    def move(self, pixel: Pixel) -> None:
        moved, self._pixel = pixel != self._pixel, pixel
        if self._grip is not None and moved:
            base, corner, new, gesture = self._grip
            field = field_edits.with_corner(
                base, corner, self.state.point_at(pixel), new=new
            ).parts.field
            scene = self.document.scene.with_parts(field=field)
            self.document.edit("edit the field", scene, gesture=gesture)

    def release(self, pixel: Pixel) -> None:
        self._grip = None

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.state.use(None)
        elif key in _REMOVING and self._grip is None and (hit := self._hit()) and not hit[1]:
            scene = field_edits.with_corner(self.document.scene, hit[0], None)
            self.document.edit("remove a corner", scene)
        else:
            return False
        return True

    def paint(self, painter: QPainter) -> None:
        if (field := self.document.scene.parts.field) is None:
            return
        camera, theme = self.state.camera, self.state.display.theme
        ends = camera.flat_pixels(field.edges)
        points = np.stack([ends[:, 0], ends.mean(axis=1)], axis=1)
        seen = np.asarray(((points > 0) & (points < (camera.width, camera.height))).all(axis=2))
        middles = points[seen[:, 1], 1][:_MOST_HANDLES]
        _paint_handles(painter, points[seen[:, 0], 0][:_MOST_HANDLES], self.state)
        drawing.draw_circles(painter, middles, np.full(len(middles), 3.0))
        if hit := self._hit():
            painter.setBrush(tint(theme.accent))
            drawing.draw_circles(painter, points[hit[0], int(hit[1])][None], np.array([6.0]))

    def _hit(self) -> tuple[int, bool] | None:
        field = self.document.scene.parts.field
        return pick_corner(self.state.camera, field.edges, self._pixel) if field else None


def _paint_handles(painter: QPainter, pixels: Floats, state: ViewState) -> None:
    painter.setPen(pen(state.display.theme.accent, 1.6))
    painter.setBrush(tint(state.display.theme.canvas))
    for x, y in pixels.tolist():
        painter.drawRect(QRectF(x - 4, y - 4, 8, 8))
