"""Draw whole arrays with a QPainter."""

from collections.abc import Sequence

import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, Qt
from PyQt6.QtGui import QImage, QPainter, QPainterPath, QPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray

from gencech._base import Floats
from gencech._render import large_circle

NO_PEN, NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush
ANTIALIASING = QPainter.RenderHint.Antialiasing
INTERSECT = Qt.ClipOperation.IntersectClip
# Beyond this, Qt's four Bézier curves stray visibly from a circle.
_LARGEST_ELLIPSE = 1500


def pixel_ratio(painter: QPainter) -> float:
    device = painter.device()
    return device.devicePixelRatioF() if device else 1.0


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


def draw_circles(painter: QPainter, centers: Floats, radii: Floats) -> None:
    for (x, y), radius in zip(centers.tolist(), radii.tolist(), strict=True):
        if radius < _LARGEST_ELLIPSE:
            painter.drawEllipse(QPointF(x, y), radius, radius)
        else:
            painter.drawPolygon(polygon(large_circle(x, y, radius, 4000)))


def image_bytes(image: QImage) -> bytes:
    bits = image.constBits()
    assert bits is not None
    return bits.asstring(image.sizeInBytes())
