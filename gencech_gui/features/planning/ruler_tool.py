"""Two points and the distance between them: to measure, or to scale the floor plan."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._base import Floats, words
from gencech._render import Part, Pixel, labels_at, pick_ball
from gencech._scene import geography
from gencech_gui.model import Document, Tool, ViewState
from gencech_gui.painting import drawing, paint_shapes, pen, tint

_SHORTEST = 5


class RulerTool(Tool):
    """With `measured`, it reads the picture itself, so it snaps to nothing."""

    def __init__(
        self,
        document: Document,
        state: ViewState,
        measured: Callable[[Floats], None] | None = None,
    ) -> None:
        self.document, self.state = document, state
        self.hint = "Click two points to measure between them. Esc finishes."
        if measured:
            known = "coordinates" if geography.is_mapped(document.scene) else "distance"
            self.hint = f"Set the scale: click two points whose {known} you know. Esc skips this."
        self._measured = measured
        self._ends: Floats | None = None
        self._open = False

    def point_at(self, pixel: Pixel) -> Floats:
        scene, camera = self.document.scene, self.state.camera
        if self._measured:
            return camera.flat_points(np.array(pixel))
        hit = pick_ball(camera, scene, pixel, (), None)
        return (
            scene.centers[hit.row]
            if hit and hit.part is Part.CENTER
            else self.state.point_at(pixel)
        )

    def press(self, pixel: Pixel) -> None:
        if not self._open:
            self._ends, self._open = np.array([self.point_at(pixel)] * 2), True

    def move(self, pixel: Pixel) -> None:
        if self._ends is not None and self._open:
            self._ends[1] = self.point_at(pixel)

    def release(self, pixel: Pixel) -> None:
        self.move(pixel)
        if (
            self._ends is None
            or not self._open
            or self.distance * self.state.camera.scale < _SHORTEST
        ):
            return
        self._open = False
        if self._measured:
            self._measured(self._ends)
        else:
            self.state.said.emit(f"Distance: {self._text()}")

    def undo(self) -> bool:
        was_open, self._ends, self._open = self._open, None, False
        return was_open

    @property
    def distance(self) -> float:
        return 0.0 if self._ends is None else float(np.hypot(*(self._ends[1] - self._ends[0])))

    def paint(self, painter: QPainter) -> None:
        if self._ends is None:
            return
        theme, ends = self.state.display.theme, self.state.camera.flat_pixels(self._ends)
        painter.setBrush(tint(theme.canvas))
        for colour, width in ((theme.canvas, 4.5), (theme.accent, 2.0)):
            painter.setPen(pen(colour, width))
            drawing.draw_lines(painter, ends[None])
        drawing.draw_circles(painter, ends, np.full(2, 3.5))
        if not self._measured:
            paint_shapes(
                painter, [labels_at(ends.mean(axis=0)[None], [self._text()], self.state.display)]
            )

    def _text(self) -> str:
        return words.length(self.distance, self.document.scene.units, 4)
