"""Rings around the real holes that Rips fills in. The 3D view paints them too."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Comparison
from gencech._types import Floats
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Frame
from gencech_gui.theme import Theme, pen

FILLED_TEXT = "filled by Rips"
_MOST = 400


def filled_rings(comparison: Comparison | None, lens: Lens) -> tuple[Floats, Floats]:
    """Centres and radii in pixels, of the largest in sight."""
    if comparison is None:
        return np.empty((0, 2)), np.empty(0)
    boxes = comparison.holes.boxes[comparison.filled]
    centres, scales, _ = lens.project(boxes.mean(axis=1))
    radii = 0.55 * np.ptp(boxes, axis=1).max(axis=1) * scales + 11
    seen = ((centres > 0) & (centres < (lens.width, lens.height))).all(axis=1) & (radii < 1000)
    return centres[seen][:_MOST], radii[seen][:_MOST]


def paint_rings(painter: QPainter, comparison: Comparison | None, lens: Lens, theme: Theme) -> None:
    centres, radii = filled_rings(comparison, lens)
    painter.setRenderHint(drawing.ANTIALIASING)
    painter.setBrush(drawing.NO_BRUSH)
    for colour, width in ((theme.canvas, 4.4), (theme.rips, 2.4)):
        painter.setPen(pen(colour, width))
        drawing.draw_circles(painter, centres, radii)
    corners = centres[:1] + radii[:1, None] * (0.6, -0.75)
    drawing.draw_labels(painter, corners, [FILLED_TEXT][: len(corners)], theme)


def paint(painter: QPainter, frame: Frame) -> None:
    paint_rings(painter, frame.snapshot.comparison, frame.lens, frame.look.theme)
