"""Draw the path that the selection follows."""

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter

from gencech._base import Floats
from gencech._render import Pixel
from gencech._scene import decimals, motion_edits
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import drawing, pen, tint


class PathTool(Tool):
    """In 3D, each point is as deep in the view as the one before."""

    def __init__(self, document: Document, state: ViewState) -> None:
        self.document, self.state = document, state
        self.hint = "Click the points of the path, then press Enter. It takes the whole duration."
        self._ids = document.selection
        self._points = [document.scene.centers[document.selected_rows[0]]]
        self._under = self._points[0]

    def point_at(self, pixel: Pixel) -> Floats:
        return decimals.snap(
            self.state.camera.on_view_plane(pixel, self._points[-1]), self.state.quantum()
        )

    def press(self, pixel: Pixel) -> None:
        self._points.append(self.point_at(pixel))

    def move(self, pixel: Pixel) -> None:
        self._under = self.point_at(pixel)

    def double_click(self, pixel: Pixel) -> None:
        self.key(Qt.Key.Key_Return)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Backspace:
            self.undo()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            scene = self.document.scene
            scene = motion_edits.with_path(scene, scene.rows(self._ids), np.array(self._points))
            self.document.edit("draw a path", scene)
            self.document.select(self._ids)
            self.state.use(None)
        else:
            return False
        return True

    def undo(self) -> bool:
        count, self._points = len(self._points), self._points[:-1] or self._points
        return count > 1

    def paint(self, painter: QPainter) -> None:
        theme = self.state.display.theme
        pixels = self.state.camera.project(np.array([*self._points, self._under])).pixels
        painter.setPen(pen(theme.accent, 2))
        painter.setBrush(tint(theme.canvas))
        painter.drawPolyline(drawing.polygon(pixels))
        drawing.draw_circles(painter, pixels, np.full(len(pixels), 3.5))
