"""The holes, hatched so that they do not rely on colour."""

from functools import lru_cache

import numpy as np
from PyQt6.QtCore import QLineF, QPointF
from PyQt6.QtGui import QBrush, QImage, QPainter

from gencech._analysis.curves import hole_polygons
from gencech._analysis.snapshot import Outlines
from gencech._types import Floats
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.theme import pen, tint

PERIOD = 7


@lru_cache(maxsize=4)
def hatching(colour: str) -> QBrush:
    tile = QImage(2 * PERIOD, 2 * PERIOD, QImage.Format.Format_ARGB32_Premultiplied)
    tile.setDevicePixelRatio(2)
    tile.fill(tint(colour, 0.42))
    with QPainter(tile) as painter:
        painter.setRenderHint(drawing.ANTIALIASING)
        painter.setPen(pen(colour, 1.4))
        for shift in (0, PERIOD, 2 * PERIOD):
            painter.drawLine(QLineF(shift + PERIOD, -PERIOD, shift - 2 * PERIOD, 2 * PERIOD))
    return QBrush(tile)


def paint(painter: QPainter, frame: Frame, *, solid: bool = False) -> None:
    holes, colour = frame.snapshot.holes, frame.look.theme.hole
    if holes is not None and holes.outlines is not None:
        brush = QBrush(tint(colour)) if solid else hatching(colour)
        paint_regions(painter, frame, holes.outlines, holes.boxes, brush, colour)


def paint_regions(
    painter: QPainter, frame: Frame, outlines: Outlines, boxes: Floats, brush: QBrush, colour: str
) -> None:
    seen = frame.overlaps(boxes[:, 0], boxes[:, 1])
    if not seen.any():
        return
    loops = hole_polygons(outlines, seen, frame.lens.scale, frame.pixels)
    # Pin the hatching to the scene, so that panning leaves no seams.
    painter.setBrushOrigin(QPointF(*np.rint(frame.pixels(np.zeros(2))) % PERIOD))
    painter.setBrush(brush)
    painter.setPen(pen(colour, 1.6 if frame.detail is Detail.RICH else 1.0))
    painter.drawPath(drawing.path_of(loops))

    if frame.detail > Detail.COARSE:
        # One too small to see still counts, so ring it.
        low, high = boxes[seen].swapaxes(0, 1)
        tiny = frame.pixels((low + high)[(high - low).max(axis=1) < 8 / frame.lens.scale] / 2)
        painter.setBrush(drawing.NO_BRUSH)
        drawing.draw_circles(painter, tiny, np.full(len(tiny), 7.5))
