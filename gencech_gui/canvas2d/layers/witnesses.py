"""The witnesses of edges and triangles, each shaped by how it arose."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame


def paint(painter: QPainter, frame: Frame) -> None:
    simplices = frame.snapshot.simplices
    if simplices is None or not simplices.levels or frame.detail is Detail.COARSE:
        return
    points, kinds = [], []
    for rows, witnesses, origins in simplices.levels:
        near = frame.simplices_near(rows)
        near = near[frame.reaches(witnesses[near], 0.0)]
        points.append(witnesses[near])
        kinds.append(origins[near, 0])
    pixels = frame.pixels(np.concatenate(points))
    size = 3.6 if frame.detail is Detail.RICH else 2.3
    drawing.draw_markers(painter, pixels, np.concatenate(kinds), size, frame.look.theme)
