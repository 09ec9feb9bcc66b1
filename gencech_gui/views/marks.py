"""What all marks over a view are drawn with."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._base import Bools, Floats, Ints
from gencech._render import Shape, shown_regions
from gencech._snapshot import Covered
from gencech_gui.model import Document, ViewState
from gencech_gui.painting import drawing, paint_shapes, pen, tint

MOST_RINGS = 400


class Marks:
    def __init__(self, painter: QPainter, document: Document, state: ViewState) -> None:
        self._painter, self._document, self._state = painter, document, state
        self._scene, self._camera, self._theme = document.drawn, state.camera, state.display.theme

    def _pixels(self, points: Floats) -> Floats:
        return self._camera.project(points).pixels

    def _rings(
        self, rows: Ints, colour: str, width: float, fill: float, *, dashed: bool = False
    ) -> None:
        if not len(rows):
            return
        painter = self._painter
        pixels, scales, _ = self._camera.project(self._scene.centers[rows])
        radii = self._scene.radii[rows] * scales
        seen = self._in_sight(pixels, radii)
        if seen.sum() <= MOST_RINGS:
            few = seen.sum() <= 30
            painter.setPen(pen(colour, width if few else 1.0, dashed=dashed))
            painter.setBrush(
                tint(colour, fill) if few and fill and not self._state.moving else drawing.NO_BRUSH
            )
            if few and (covered := shown_regions(self._scene, self._document.snapshot)):
                self._regions(covered, self._scene.ids[rows])
                painter.setPen(pen(colour, 1.0, 0.35, dashed=True))
                painter.setBrush(drawing.NO_BRUSH)
            drawing.draw_circles(painter, pixels[seen], radii[seen])
            painter.setPen(drawing.NO_PEN)
            painter.setBrush(tint(colour))
            drawing.draw_circles(painter, pixels[seen], np.full(seen.sum(), 4.0))
        else:
            painter.setRenderHint(drawing.ANTIALIASING, False)
            painter.setPen(pen(colour, 4))
            painter.drawPoints(drawing.polygon(pixels[seen]))
            painter.setRenderHint(drawing.ANTIALIASING)

    def _regions(self, covered: Covered, ids: Ints) -> None:
        """Draw what some sensors cover among walls, with the painter's pen and brush."""
        corners, counts = covered.polygons(np.flatnonzero(np.isin(covered.ids, ids)))
        for outline in np.split(self._pixels(corners), counts.cumsum())[:-1]:
            self._painter.drawPolygon(drawing.polygon(outline))

    def _paint(self, *shapes: Shape) -> None:
        paint_shapes(self._painter, shapes)
        self._painter.setRenderHint(drawing.ANTIALIASING)

    def _in_sight(self, pixels: Floats, radii: Floats) -> Bools:
        half = np.array([self._camera.width, self._camera.height]) / 2
        return np.asarray((np.abs(pixels - half) <= half + radii[:, None] + 5).all(axis=1))
