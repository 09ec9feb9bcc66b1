"""A tool with which the user drags a rectangle, or clicks corners."""

import numpy as np
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QPainter

from gencech._base import Floats
from gencech._render import Pixel, wall_point
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import drawing, pen, tint

_REACH = 7
REMOVING_KEYS = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)


class OutlineTool(Tool):
    fewest_corners = 1

    def __init__(self, document: Document, state: ViewState) -> None:
        self.document, self.state = document, state
        self._corners: list[Floats] = []
        self._under: Floats | None = None
        self._pressed = False

    def finish(self, corners: Floats, *, closed: bool) -> None:
        """It is `closed` if it was dragged, or if the last click was on the first corner."""
        raise NotImplementedError

    def press(self, pixel: Pixel) -> None:
        if len(self._corners) > 2 and self._is_at(pixel, self._corners[0]):
            self.finish(np.array(self._corners), closed=True)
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
            self.finish(shape, closed=True)

    def double_click(self, pixel: Pixel) -> None:
        if len(self._corners) >= self.fewest_corners:
            self.finish(np.array(self._corners), closed=False)

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.finish(np.array(self._corners), closed=False)
        elif key in REMOVING_KEYS:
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
            shape = drawing.polygon(pixels(self._shape()))
            if self._pressed or self.fewest_corners > 2:
                painter.drawPolygon(shape)
            else:
                painter.drawPolyline(shape)
            paint_handles(painter, pixels(np.array(self._corners)), self.state)

    def _shape(self) -> Floats:
        corners = np.array([*self._corners, self._under])
        return corners[[[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]] if self._pressed else corners

    def _is_at(self, pixel: Pixel | Floats, point: Floats) -> bool:
        return bool(np.hypot(*(self.state.camera.flat_pixels(point) - pixel)) <= _REACH)


def paint_handles(painter: QPainter, pixels: Floats, state: ViewState) -> None:
    painter.setPen(pen(state.display.theme.accent, 1.6))
    painter.setBrush(tint(state.display.theme.canvas))
    for x, y in pixels.tolist():
        painter.drawRect(QRectF(x - 4, y - 4, 8, 8))
