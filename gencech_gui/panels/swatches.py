"""Small samples of each layer and mark, for keys."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPixmap

from gencech_gui import drawing
from gencech_gui.canvas2d.layers.gaps import stippling
from gencech_gui.canvas2d.layers.holes import hatching
from gencech_gui.canvas2d.layers.site import DEPTH_OPACITIES
from gencech_gui.theme import Theme, pen, tint

WITNESS_KEY = {"centre": drawing.SQUARE, "inherited": drawing.RING, "crossing": drawing.DIAMOND}
WEAK_KEY = {"critical": drawing.CRITICAL, "redundant": drawing.REDUNDANT, "worst": drawing.WORST}
SIZE_KEY = ("4", "5", "6", "7+ disks")
DEPTH_KEY = dict(zip(("1×", "2×", "3×", "4× or more"), DEPTH_OPACITIES, strict=True))
_SIDE = 20


def swatch(name: str, theme: Theme, flat: bool, ratio: float) -> QPixmap:
    """`name` is a layer, an entry of a key, or a sensor type's colour."""
    pixmap = QPixmap(round(_SIDE * ratio), round(_SIDE * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    middle, square = QPointF(10, 10), QRectF(3, 3, 14, 14)
    triangle = drawing.polygon(np.array([[10, 3], [18, 17], [2, 17]]))
    with QPainter(pixmap) as painter:
        painter.setRenderHint(drawing.ANTIALIASING)
        painter.setPen(pen(theme.edge))
        if name == "disks":
            painter.setPen(pen(theme.rim))
            painter.setBrush(tint(theme.disk, 0.4))
            painter.drawEllipse(middle, 8, 8)
        elif name == "edges":
            painter.setPen(pen(theme.edge, 1.6))
            painter.drawLine(QLineF(3, 16, 17, 4))
        elif name == "triangles":
            painter.setBrush(tint(theme.depths[0 if flat else 1]))
            painter.drawPolygon(triangle)
        elif name == "higher":
            painter.setBrush(tint(theme.depths[2 if flat else 3]))
            painter.drawRect(square)
            drawing.draw_lines(painter, np.array([[[3, 3], [17, 17]], [[3, 17], [17, 3]]], float))
        elif name in SIZE_KEY:
            painter.fillRect(square, tint(theme.depths[1 + SIZE_KEY.index(name)]))
        elif name == "holes":
            painter.setPen(pen(theme.hole, 1.2))
            painter.setBrush(hatching(theme.hole) if flat else tint(theme.hole))
            painter.drawRect(square)
        elif name == "gaps":
            painter.setPen(pen(theme.gap_edge, 1.2))
            painter.setBrush(stippling(theme))
            painter.drawRect(square)
        elif name == "depth" or name in DEPTH_KEY:
            painter.fillRect(square, tint(theme.rim, DEPTH_KEY.get(name, 0.4)))
        elif name == "weak" or name in WEAK_KEY:
            drawing.draw_marker(painter, middle, WEAK_KEY.get(name, drawing.CRITICAL), 7, theme)
        elif name in ("field", "floor_plan"):
            painter.setPen(pen(theme.text, 1.8) if name == "field" else pen(theme.muted))
            painter.drawRect(square)
            if name == "floor_plan":
                drawing.draw_lines(painter, np.array([[[10, 3], [10, 9]], [[3, 12], [12, 12]]]))
        elif name.startswith("#"):
            painter.setPen(pen(name, 1.8))
            painter.drawEllipse(middle, 7, 7)
        elif name == "tunnels":
            painter.setPen(pen(theme.hole, 2.5))
            painter.drawEllipse(middle, 8, 5)
        elif name == "rips":
            painter.setPen(pen(theme.rips, 1.4, dashed=True))
            painter.drawPolygon(triangle)
        elif name == "labels":
            painter.setPen(pen(theme.text))
            painter.drawText(QRectF(0, 0, _SIDE, _SIDE), Qt.AlignmentFlag.AlignCenter, "a1")
        else:
            drawing.draw_marker(painter, middle, WITNESS_KEY.get(name, drawing.DIAMOND), 4.5, theme)
    return pixmap
