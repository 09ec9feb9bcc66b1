"""Edges, triangles, higher simplices, and the triangles that only Rips has.

Faces are painted as the convex hulls of the maximal simplices, in opaque colours and
shallowest first, so each point shows the deepest simplex over it and nothing piles up.
"""

from itertools import groupby
from operator import itemgetter

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._analysis.curves import inset
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.theme import pen, tint


def paint_triangles(painter: QPainter, frame: Frame) -> None:
    covered_above = "higher" in frame.look.layers
    _paint_hulls(painter, frame, 3, 3 if covered_above else np.inf, 3)


def paint_higher(painter: QPainter, frame: Frame) -> None:
    _paint_hulls(painter, frame, 4, np.inf, 2 + len(frame.look.theme.depths))


def _paint_hulls(painter: QPainter, frame: Frame, least: int, most: float, deepest: int) -> None:
    painter.setRenderHint(drawing.ANTIALIASING, "edges" not in frame.look.layers)
    painter.setPen(drawing.NO_PEN)
    for size, hulls in groupby(frame.hulls, itemgetter(0)):
        if least <= size <= most:
            painter.setBrush(tint(frame.look.theme.depths[min(size, deepest) - 3]))
            for _, hull in hulls:
                painter.drawConvexPolygon(hull)


def paint_edges(painter: QPainter, frame: Frame) -> None:
    simplices = frame.snapshot.simplices
    if simplices is not None and simplices.levels:
        # Qt draws lines much faster when they are no wider than a pixel.
        width = 1.3 if frame.detail is Detail.RICH and len(simplices.levels[0].rows) < 1000 else 1.0
        painter.setPen(pen(frame.look.theme.edge, width, (0.22, 0.55, 0.85)[frame.detail]))
        drawing.draw_lines(painter, frame.corners_of(simplices.levels[0].rows))


def paint_rips_fill(painter: QPainter, frame: Frame) -> None:
    simplices = frame.snapshot.simplices
    if simplices is not None and 3 in simplices.hollow:
        painter.setPen(drawing.NO_PEN)
        painter.setBrush(tint(frame.look.theme.rips_fill))
        for corners in frame.corners_of(simplices.hollow[3]):
            painter.drawConvexPolygon(drawing.polygon(corners))


def paint_rips_only(painter: QPainter, frame: Frame) -> None:
    simplices = frame.snapshot.simplices
    if simplices is None or 3 not in simplices.hollow or frame.detail is Detail.COARSE:
        return
    rich, colour = frame.detail is Detail.RICH, frame.look.theme.rips
    painter.setPen(pen(colour, 1.6 if rich else 1.0, dashed=True))
    if len(corners := frame.corners_of(simplices.hollow[3])):
        sides = inset(corners, 4.5 if rich else 2.5)[:, [[0, 1], [1, 2], [2, 0]]]
        drawing.draw_lines(painter, sides.reshape(-1, 2, 2))
