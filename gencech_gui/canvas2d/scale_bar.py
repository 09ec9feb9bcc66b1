"""The scale bar."""

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPolygonF

from gencech._analysis.lens import Lens
from gencech._analysis.words import length
from gencech._scene.decimals import round_step
from gencech_gui import drawing
from gencech_gui.theme import Theme, pen, tint


def paint_scale_bar(painter: QPainter, lens: Lens, units: str, theme: Theme, rise: int) -> None:
    """In the lower right corner, `rise` pixels up."""
    step, metrics = round_step(160 / lens.scale), painter.fontMetrics()
    text = metrics.elidedText(length(step, units or "units"), Qt.TextElideMode.ElideRight, 160)
    half, height = step * lens.scale / 2, metrics.height() + 12
    box = QRectF(0, 0, max(2 * half, metrics.horizontalAdvance(text)) + 16, height)
    box.moveBottomRight(QPointF(lens.width - 8, lens.height - rise))
    painter.setRenderHint(drawing.ANTIALIASING)
    painter.setPen(drawing.NO_PEN)
    painter.setBrush(tint(theme.canvas, 0.85))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(pen(theme.text, 1.5))
    painter.drawText(box.adjusted(0, 0, 0, -6), Qt.AlignmentFlag.AlignCenter, text)
    foot = QPointF(box.center().x(), box.bottom() - 5)
    corners = ((-half, -5), (-half, 0), (half, 0), (half, -5))
    painter.drawPolyline(QPolygonF([foot + QPointF(*corner) for corner in corners]))
