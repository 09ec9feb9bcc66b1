"""The gaps, dotted to tell them from holes, and the marks of weak spots."""

from functools import lru_cache

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QBrush, QImage, QPainter

from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.canvas2d.layers.holes import PERIOD, paint_regions
from gencech_gui.theme import Theme, tint


@lru_cache(maxsize=4)
def stippling(theme: Theme) -> QBrush:
    tile = QImage(2 * PERIOD, 2 * PERIOD, QImage.Format.Format_ARGB32_Premultiplied)
    tile.setDevicePixelRatio(2)
    tile.fill(tint(theme.gap, 0.28))
    with QPainter(tile) as painter:
        painter.setRenderHint(drawing.ANTIALIASING)
        painter.setPen(drawing.NO_PEN)
        painter.setBrush(tint(theme.gap_edge))
        for place in (0.25 * PERIOD, 0.75 * PERIOD):
            painter.drawEllipse(QPointF(place, place), 0.7, 0.7)
    return QBrush(tile)


def paint(painter: QPainter, frame: Frame) -> None:
    survey, theme = frame.snapshot.survey, frame.look.theme
    if survey is not None and survey.gaps is not None and survey.outlines is not None:
        paint_regions(
            painter, frame, survey.outlines, survey.gaps.boxes, stippling(theme), theme.gap_edge
        )


def paint_weak_spots(painter: QPainter, frame: Frame) -> None:
    weakness, theme = frame.snapshot.weakness, frame.look.theme
    if weakness is None:
        return
    if frame.detail > Detail.COARSE:
        ids, size = frame.scene.ids[frame.near_rows], 6.5 if frame.detail is Detail.RICH else 5.0
        for marked, shape in (
            (weakness.critical, drawing.CRITICAL),
            (weakness.redundant, drawing.REDUNDANT),
        ):
            centres = frame.circles.centres[np.isin(ids, marked)]
            drawing.draw_markers(painter, centres, np.full(len(centres), shape), size, theme)
    if weakness.worst is not None:
        point = frame.pixels(np.array(weakness.worst.point)).clip(-1e5, 1e5)
        drawing.draw_marker(painter, QPointF(*point), drawing.WORST, 7.5, theme)
