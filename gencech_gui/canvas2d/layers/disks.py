"""The disks, their centres and their labels."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._types import Floats
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.theme import pen, tint

# Fills are one pale colour, so a pile tends to that colour and never to black.
FILL_OPACITY = 0.24
LABEL_REACH = 130
_MOST_CIRCLES = 1500


def _circles(frame: Frame, enabled: bool) -> tuple[Floats, Floats, int]:
    """The circles that may cross the rectangle, and how many more disks cover all of it."""
    scene, rect = frame.scene, frame.rect.toRectF()
    rows = frame.near_rows[scene.enabled[frame.near_rows] == enabled]
    centres, radii = frame.pixels(scene.centers[rows]), scene.radii[rows] * frame.lens.scale
    offsets = np.abs(centres - (rect.center().x(), rect.center().y()))
    half = np.array([rect.width(), rect.height()]) / 2 + 2
    covering = np.hypot(*(offsets + half).T) < radii
    crossing = ~covering & (np.hypot(*np.maximum(offsets - half, 0).T) <= radii)
    # In a pile, more circles through one small rectangle add time but no information.
    most = _MOST_CIRCLES if rect.width() * rect.height() < 100**2 else None
    return centres[crossing][:most], radii[crossing][:most], int(covering.sum())


def paint_fills(painter: QPainter, frame: Frame) -> None:
    centres, radii, covering = _circles(frame, True)
    colour = frame.look.theme.disk
    if covering < 20:
        # The rims hide the jagged edge, and plain fills are several times quicker.
        painter.setRenderHint(drawing.ANTIALIASING, False)
        painter.setPen(drawing.NO_PEN)
        painter.setBrush(tint(colour, FILL_OPACITY))
        drawing.draw_circles(painter, centres, radii)
    for _ in range(min(covering, 20)):
        painter.fillRect(frame.rect, tint(colour, FILL_OPACITY))


def paint_rims(painter: QPainter, frame: Frame) -> None:
    theme = frame.look.theme
    painter.setBrush(drawing.NO_BRUSH)
    painter.setPen(pen(theme.rim, 1.0, (0.3, 0.5, 0.7)[frame.detail]))
    drawing.draw_circles(painter, *_circles(frame, True)[:2])
    painter.setPen(pen(theme.muted, 1.0, 0.9, dashed=True))
    drawing.draw_circles(painter, *_circles(frame, False)[:2])


def paint_centres(painter: QPainter, frame: Frame) -> None:
    scene, theme, rows = frame.scene, frame.look.theme, frame.near_rows
    if frame.detail is Detail.COARSE:
        # Only disks too small to see need a mark.
        rows = rows[scene.radii[rows] * frame.lens.scale < 1]
    on = scene.enabled[rows]
    size = (1.6, 2.4, 3.4)[frame.detail]
    drawing.draw_markers(painter, frame.pixels(scene.centers[rows[on]]), drawing.DOT, size, theme)
    crosses = frame.pixels(scene.centers[rows[~on]])[:, None, None]
    painter.setPen(pen(theme.muted, 1.5))
    arms = np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]]) * size
    drawing.draw_lines(painter, (crosses + arms).reshape(-1, 2, 2))


def paint_labels(painter: QPainter, frame: Frame) -> None:
    if frame.detail > Detail.COARSE:
        scene = frame.scene
        rows = np.flatnonzero(frame.reaches(scene.centers, 0.0, LABEL_REACH))[:_MOST_CIRCLES]
        names = [scene.name(row) for row in rows]
        drawing.draw_labels(painter, frame.pixels(scene.centers[rows]), names, frame.look.theme)
