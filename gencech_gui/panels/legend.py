"""The layers: a toggle and a key for each."""

from dataclasses import replace
from functools import partial

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QIcon, QPainter, QPixmap
from PyQt6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Detail
from gencech_gui.canvas2d.layers.holes import hatching
from gencech_gui.document.document import Document
from gencech_gui.interaction.state import LAYERS, ViewState
from gencech_gui.panels.widgets import Throttle, plain_label
from gencech_gui.theme import Theme, pen, tint

# For each layer: its name in 2D and in 3D, and what it shows.
_TEXTS = {
    "disks": ("Disks", "Balls", "What each sensor covers"),
    "edges": ("Edges", "Edges", "Two that touch"),
    "triangles": ("Triangles", "Triangles", "Three that share a point"),
    "higher": ("Higher simplices", "Tetrahedra", "Four or more that share a point"),
    "witnesses": ("Witness points", "Witness points", "The shared point that proves a simplex"),
    "holes": ("Holes", "Voids", "Uncovered space, enclosed on all sides"),
    "tunnels": ("", "Tunnel loops", "A loop of edges around each tunnel"),
    "rips": ("Rips-only triangles", "Rips-only simplices", "They touch, but share no point"),
    "labels": ("Labels", "Labels", "Each one's label, or else its id"),
}
_WITNESS_KEY = {"centre": drawing.SQUARE, "inherited": drawing.RING, "crossing": drawing.DIAMOND}
_DEPTH_KEY = ("4", "5", "6", "7+ disks")
_SIDE = 20


class Legend(QScrollArea):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.boxes = {layer: QCheckBox() for layer in LAYERS}
        self._swatches: dict[str, QLabel] = {}
        self._depth_key = self._key(_DEPTH_KEY)
        self.note = plain_label(role="muted")
        self.note.setWordWrap(True)

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(14, 10, 6, 6)
        layout.setSpacing(5)
        for layer, box in self.boxes.items():
            box.setToolTip(_TEXTS[layer][2])
            box.clicked.connect(partial(self._toggle, layer))
            layout.addWidget(box)
            if layer in ("higher", "witnesses"):
                layout.addWidget(
                    self._depth_key if layer == "higher" else self._key(tuple(_WITNESS_KEY))
                )
        layout.addWidget(self.note)
        layout.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

        state.look_changed.connect(self._refresh)
        document.replaced.connect(self._refresh)
        state.lens_changed.connect(Throttle(self, self._explain).request)
        self._refresh()

    def _key(self, names: tuple[str, ...]) -> QWidget:
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(20, 0, 0, 0)
        layout.setSpacing(2)
        for name in names:
            self._swatches[name] = QLabel()
            layout.addWidget(self._swatches[name])
            layout.addWidget(plain_label(name, "muted"))
            layout.addSpacing(4)
        layout.addStretch()
        return row

    def _toggle(self, layer: str) -> None:
        look = self._state.look
        self._state.set_look(replace(look, layers=look.layers ^ {layer}))

    def _refresh(self) -> None:
        look, dimension = self._state.look, self._document.scene.dimension
        swatch = partial(
            _swatch, theme=look.theme, flat=dimension == 2, ratio=self.devicePixelRatioF()
        )
        for layer, box in self.boxes.items():
            box.setText(_TEXTS[layer][dimension - 2])
            box.setVisible(bool(box.text()))
            box.setChecked(layer in look.layers)
            box.setIcon(QIcon(swatch(layer)))
            box.setIconSize(swatch(layer).deviceIndependentSize().toSize())
        for name, label in self._swatches.items():
            label.setPixmap(swatch(name))
        self._depth_key.setVisible(dimension == 2)
        self._explain()

    def _explain(self) -> None:
        coarse = Detail.of(self._document.scene, self._state.lens) is Detail.COARSE
        self.note.setText("Zoom in to see the finer layers, such as witnesses and labels." * coarse)


def _swatch(name: str, theme: Theme, flat: bool, ratio: float) -> QPixmap:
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
        elif name in _DEPTH_KEY:
            painter.fillRect(square, tint(theme.depths[1 + _DEPTH_KEY.index(name)]))
        elif name == "holes":
            painter.setPen(pen(theme.hole, 1.2))
            painter.setBrush(hatching(theme.hole) if flat else tint(theme.hole))
            painter.drawRect(square)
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
            drawing.draw_marker(
                painter, middle, _WITNESS_KEY.get(name, drawing.DIAMOND), 4.5, theme
            )
    return pixmap
