"""The rulers along the canvas's left and bottom edges."""

import math
from typing import Any

import pyqtgraph as pg
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from gencech._render import Camera, Theme
from gencech._scene import round_step
from gencech_gui.painting import pen, tint

_HEIGHT = 22


class Ruler(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=4)
        self._backing = tint("white")
        self.setCacheMode(self.CacheMode.DeviceCoordinateCache)
        self.setStyle(tickTextOffset=3, autoExpandTextSpace=False, hideOverlappingLabels=True)

    def follow(self, camera: Camera, theme: Theme) -> None:
        self._backing = tint(theme.canvas, 0.92)
        self.setPen(pen(theme.border))
        self.setTextPen(pen(theme.muted))
        step = round_step(150 / camera.scale)
        self.setTickSpacing(levels=[(step, 0)])
        low, high = camera.ray((0, camera.height))[0], camera.ray((camera.width, 0))[0]
        width = 14 + 8 * max(map(len, self.tickStrings([low[1], high[1]], 1, step)))
        if self.orientation == "left":
            self.setWidth(width)
            self.setGeometry(QRectF(0, 0, width, camera.height - _HEIGHT))
            self.setRange(low[1] + _HEIGHT / camera.scale, high[1])
        else:
            self.setHeight(_HEIGHT)
            self.setGeometry(QRectF(width, camera.height - _HEIGHT, camera.width - width, _HEIGHT))
            self.setRange(low[0] + width / camera.scale, high[0])

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Return every digit that matters, also for map coordinates in the millions."""
        places = max(-math.floor(math.log10(spacing)), 0)
        if places > 9 or spacing > 1e9:
            return [f"{value:.4g}" for value in values]
        return [f"{round(value, places) + 0.0:.{places}f}" for value in values]

    def boundingRect(self) -> QRectF:
        """The bottom ruler also backs the corner between the two."""
        area: QRectF = super().boundingRect()
        return area.adjusted(-self.x(), 0, 0, 0)

    def paint(self, painter: QPainter, *arguments: Any) -> None:
        painter.fillRect(self.rect().adjusted(-self.x(), 0, 0, 0), self._backing)
        super().paint(painter, *arguments)
