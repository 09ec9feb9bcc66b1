"""The disks, their centres and their labels."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._types import Bools
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.theme import pen, tint

# Fills are one pale colour, so a pile tends to that colour and never to black.
FILL_OPACITY = 0.24
LABEL_REACH = 250
_MOST_CIRCLES = 1500
_SATURATED = 20  # This many fills look the same as any more.


def _draw(painter: QPainter, frame: Frame, which: Bools) -> None:
    circles = frame.circles
    # In a pile, more circles through one small rectangle add time but no information.
    most = _MOST_CIRCLES if frame.rect.width() * frame.rect.height() < 100**2 else None
    chosen = (which & circles.crossing).nonzero()[0][:most]
    drawing.draw_circles(painter, circles.centres[chosen], circles.radii[chosen])


def paint_fills(painter: QPainter, frame: Frame) -> None:
    if "depth" in frame.look.layers:
        return
    theme = frame.look.theme
    if frame.circles.covering < _SATURATED:
        # The rims hide the jagged edge, and plain fills are several times quicker.
        painter.setRenderHint(drawing.ANTIALIASING, False)
        painter.setPen(drawing.NO_PEN)
        painter.setBrush(tint(theme.disk, FILL_OPACITY))
        _draw(painter, frame, frame.circles.on)
    for _ in range(min(frame.circles.covering, _SATURATED)):
        painter.fillRect(frame.rect, tint(theme.disk, FILL_OPACITY))


def paint_specks(painter: QPainter, frame: Frame) -> None:
    """Disks too small for a rim. None is drawn smaller than a pixel."""
    if "depth" not in frame.look.layers:
        centres, radii, on, _, _ = frame.circles
        painter.setPen(drawing.NO_PEN)
        painter.setBrush(tint(frame.look.theme.disk, 0.6))
        drawing.draw_circles(painter, centres[on], np.maximum(radii[on], 0.7))


def paint_rims(painter: QPainter, frame: Frame) -> None:
    theme, on = frame.look.theme, frame.circles.on
    painter.setBrush(drawing.NO_BRUSH)
    painter.setRenderHint(drawing.ANTIALIASING, not frame.look.hurried)
    plain = on.copy()
    for colour, typed in frame.scene.by_colour(frame.near_rows).items():
        painter.setPen(pen(colour, (1.0, 1.2, 1.6)[frame.detail]))
        _draw(painter, frame, on & typed)
        plain &= ~typed
    painter.setPen(pen(theme.rim, 1.0, (0.3, 0.5, 0.7)[frame.detail]))
    _draw(painter, frame, plain)
    if not on.all():
        painter.setPen(pen(theme.muted, 1.0, 0.9, dashed=True))
        _draw(painter, frame, ~on)


def paint_centres(painter: QPainter, frame: Frame) -> None:
    centres, radii, on, _, _ = frame.circles
    if frame.detail is Detail.COARSE:
        # Only disks too small to see need a mark.
        centres, on = centres[radii < 1], on[radii < 1]
    shapes = np.where(on, drawing.DOT, drawing.CROSS)
    drawing.draw_markers(painter, centres, shapes, (1.6, 2.4, 3.4)[frame.detail], frame.look.theme)


def paint_labels(painter: QPainter, frame: Frame) -> None:
    if frame.detail > Detail.COARSE:
        scene = frame.scene
        rows = np.flatnonzero(frame.reaches(scene.centers, LABEL_REACH / frame.lens.scale))[
            :_MOST_CIRCLES
        ]
        names = [scene.name(row) for row in rows]
        drawing.draw_labels(painter, frame.pixels(scene.centers[rows]), names, frame.look.theme)
