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
        near = np.flatnonzero(frame.near_slots[rows[:, 0]])
        near = near[frame.reaches(witnesses[near], 0.0)]
        points.append(witnesses[near])
        kinds.append(origins[near, 0])
    pixels, kind = frame.pixels(np.concatenate(points)), np.concatenate(kinds)
    size = 3.6 if frame.detail is Detail.RICH else 2.3
    for shape in (drawing.RING, drawing.SQUARE, drawing.DIAMOND, drawing.TRIANGLE):
        wider = 1.25 if shape == drawing.SQUARE else 1.0
        drawing.draw_markers(painter, pixels[kind == shape], shape, size * wider, frame.look.theme)
