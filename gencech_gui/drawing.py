"""Draw whole arrays with a QPainter."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QGuiApplication, QPainter, QPainterPath, QPixmap, QPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray

from gencech._analysis.curves import sample_arcs
from gencech._types import Floats, Ints
from gencech_gui.theme import Theme, pen, tint

NO_PEN, NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush
ANTIALIASING = QPainter.RenderHint.Antialiasing
INTERSECT = Qt.ClipOperation.IntersectClip
PLUS = np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
SALTIRE = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]])
# Marker shapes. The first four follow the kinds of witness.
SQUARE, RING, DIAMOND, TRIANGLE, DOT, CROSS, CRITICAL, REDUNDANT, WORST = range(9)
# Beyond this, Qt's four Bézier curves stray visibly from a circle.
_LARGEST_ELLIPSE = 1500
_SPRITE = 16


def pixel_ratio(painter: QPainter) -> float:
    device = painter.device()
    return device.devicePixelRatioF() if device else 1.0


def use_type_scale(painter: QPainter, scale: float) -> None:
    font = QGuiApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    painter.setFont(font)


def polygon(points: Floats) -> QPolygonF:
    result: QPolygonF = pg.functions.create_qpolygonf(len(points))
    pg.functions.ndarray_from_qpolygonf(result)[:] = points
    return result


def path_of(loops: Sequence[Floats]) -> QPainterPath:
    path = QPainterPath()
    for loop in loops:
        path.addPolygon(polygon(loop))
        path.closeSubpath()
    return path


def draw_lines(painter: QPainter, ends: Floats) -> None:
    """`ends` has the shape (m, 2, 2)."""
    if len(ends):
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(ends))
        lines.ndarray()[:] = ends.reshape(-1, 4)
        painter.drawLines(*lines.drawargs())


def draw_circles(painter: QPainter, centres: Floats, radii: Floats) -> None:
    for (x, y), radius in zip(centres.tolist(), radii.tolist(), strict=True):
        if radius < _LARGEST_ELLIPSE:
            painter.drawEllipse(QPointF(x, y), radius, radius)
        else:
            # Sample finely where the circle passes the view, and coarsely elsewhere.
            window = min(4000 / radius, 1.0)
            first = np.arctan2(-y, -x) - window
            angles = np.array([[first, 2 * window], [first + 2 * window, 2 * (np.pi - window)]])
            painter.drawPolygon(polygon(sample_arcs(np.array([[x, y, radius]] * 2), angles, 1)[0]))


def draw_markers(
    painter: QPainter, points: Floats, shapes: Ints, size: float, theme: Theme
) -> None:
    if not len(points):
        return
    ratio = pixel_ratio(painter)
    sheet = _sprites(size, theme, ratio)
    side = sheet.height()
    spots = np.rint(points * ratio)
    # Witnesses often coincide, and one mark of a shape to a pixel is enough.
    _, first = np.unique(spots @ (1.0, 2.0**16) + shapes * 2.0**32, return_index=True)
    fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
    fragments.resize(len(first))
    table = fragments.ndarray()
    table[:, :2], table[:, 2] = spots[first] / ratio, shapes[first] * float(side)
    table[:, 3:] = 0, side, side, 1 / ratio, 1 / ratio, 0, 1
    painter.drawPixmapFragments(*fragments.drawargs(), sheet)  # type: ignore[call-arg]


def draw_marker(painter: QPainter, centre: QPointF, shape: int, size: float, theme: Theme) -> None:
    """`size` is about the marker's radius."""
    painter.setPen(pen(theme.witness_edge, min(size / 4.5, 0.9)))
    painter.setBrush(tint(theme.witness))
    if shape >= CRITICAL:
        _draw_sign(painter, centre, shape, size, theme)
    elif shape == DOT:
        painter.setPen(pen(theme.canvas, 1.0))
        painter.setBrush(tint(theme.text))
        painter.drawEllipse(centre, size, size)
    elif shape == CROSS:
        painter.setPen(pen(theme.muted, 1.5))
        for arm in (QPointF(size, size), QPointF(size, -size)):
            painter.drawLine(centre - arm, centre + arm)
    elif shape == RING:
        painter.setBrush(NO_BRUSH)
        for colour, width in (
            (theme.witness_edge, min(0.8 * size, 2.9)),
            (theme.witness, min(0.5 * size, 1.6)),
        ):
            painter.setPen(pen(colour, width))
            painter.drawEllipse(centre, 1.3 * size, 1.3 * size)
    elif shape == SQUARE:
        painter.drawRect(
            QRectF(-1.2 * size, -1.2 * size, 2.4 * size, 2.4 * size).translated(centre)
        )
    else:
        corners = (
            [(0, -1), (1, 0), (0, 1), (-1, 0)] if shape == DIAMOND else [(0, -1), (1, 1), (-1, 1)]
        )
        painter.drawPolygon(polygon(np.array(corners) * size + (centre.x(), centre.y())))


def _draw_sign(painter: QPainter, centre: QPointF, shape: int, size: float, theme: Theme) -> None:
    """An exclamation mark in a triangle, a minus in a ring, or crosshairs."""
    middle = np.array([centre.x(), centre.y()])
    painter.setBrush(tint(theme.hole if shape == CRITICAL else theme.canvas))
    if shape == CRITICAL:
        painter.setPen(pen(theme.canvas, 1.0))
        painter.drawPolygon(
            polygon(np.array([(0, -1.15), (1.15, 0.9), (-1.15, 0.9)]) * size + middle)
        )
        painter.setPen(pen(theme.canvas, size / 4.5))
        strokes: list[list[tuple[float, float]]] = [[(0, -0.35), (0, 0.12)], [(0, 0.52), (0, 0.53)]]
    else:
        painter.setPen(pen(theme.text, 1.3))
        radius = size * (0.85 if shape == REDUNDANT else 0.62)
        painter.drawEllipse(centre, radius, radius)
        strokes = [[(-0.35, 0), (0.35, 0)]]
        if shape == WORST:
            strokes = [[(-1, 0), (1, 0)], [(0, -1), (0, 1)]]
    draw_lines(painter, np.array(strokes) * size + middle)


@lru_cache(maxsize=64)
def _sprites(size: float, theme: Theme, ratio: float) -> QPixmap:
    """Every shape, side by side."""
    side = 2 * round(_SPRITE * ratio / 2)
    sheet = QPixmap(side * (WORST + 1), side)
    sheet.fill(Qt.GlobalColor.transparent)
    with QPainter(sheet) as painter:
        painter.setRenderHint(ANTIALIASING)
        painter.scale(ratio, ratio)
        for shape in range(WORST + 1):
            draw_marker(painter, QPointF(shape + 0.5, 0.5) * side / ratio, shape, size, theme)
    return sheet


def draw_labels(painter: QPainter, points: Floats, texts: Sequence[str], theme: Theme) -> None:
    metrics = painter.fontMetrics()
    for (x, y), text in zip(points.tolist(), texts, strict=True):
        shown = metrics.elidedText(
            " ".join(text[:80].split()), Qt.TextElideMode.ElideRight, 7 * metrics.height()
        )
        box = QRectF(
            x + 6, y - 3 - metrics.height(), metrics.horizontalAdvance(shown) + 6, metrics.height()
        )
        painter.setPen(NO_PEN)
        painter.setBrush(tint(theme.canvas, 0.8))
        painter.drawRoundedRect(box, 3, 3)
        painter.setPen(pen(theme.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, shown)
