"""The barcode on the screen."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from gencech_gui import drawing
from gencech_gui.document.document import Document
from gencech_gui.figures.barcode import Bar, BarcodeChart
from gencech_gui.figures.painting import as_image, paint_shape
from gencech_gui.interaction.state import ViewState
from gencech_gui.signals import Signal
from gencech_gui.theme import pen, tint

if TYPE_CHECKING:
    from gencech._teaching.persistence import Barcode


class BarcodeView(QWidget):
    chosen = Signal(object, object)  # A scale or None, and a Bar or None.

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.barcode: Barcode | None = None
        self.lit: Bar | None = None
        self.note = ""  # Shown while there is no barcode.
        self.stale = False
        self._drawn: tuple[object, BarcodeChart, QImage] | None = None
        self.setAccessibleName("Barcode and persistence diagram")
        self.setMouseTracking(True)
        self.setFixedHeight(190)
        document.scale_changed.connect(self.update)
        state.look_changed.connect(self.update)

    @property
    def chart(self) -> BarcodeChart | None:
        if self.barcode is None:
            return None
        theme, ratio = self._state.look.theme, self.devicePixelRatioF()
        key = self.barcode, self.width(), theme, ratio
        if self._drawn is None or self._drawn[0] != key:
            chart = BarcodeChart(self.barcode, max(self.width(), 320), self.height(), theme)
            image = as_image(chart.figure(), ratio)
            image.setDevicePixelRatio(ratio)
            self._drawn = key, chart, image
        return self._drawn[1]

    def paintEvent(self, event: QPaintEvent | None) -> None:
        theme = self._state.look.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(theme.canvas))
            if (chart := self.chart) is None or self._drawn is None:
                painter.setPen(pen(theme.muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.note)
                return
            painter.setOpacity(0.4 if self.stale else 1.0)
            painter.drawImage(0, 0, self._drawn[2])
            painter.setRenderHint(drawing.ANTIALIASING)
            for shape in chart.cursor(self._document.scale, self.lit):
                paint_shape(painter, shape)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if (
            event is not None
            and (chart := self.chart)
            and event.button() == Qt.MouseButton.LeftButton
        ):
            pixel = event.position().x(), event.position().y()
            self.chosen.emit(chart.scale_at(pixel), None if self.stale else chart.bar_at(pixel))

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None or (chart := self.chart) is None:
            return
        pixel = event.position().x(), event.position().y()
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.chosen.emit(chart.scale_at(pixel), None)
            return
        bar = chart.bar_at(pixel)
        self.setCursor(Qt.CursorShape.PointingHandCursor if bar else Qt.CursorShape.ArrowCursor)
        text = "Click a bar to see its cycle, or drag to change the scale."
        if bar:
            end = f"dies at {bar.death:.4g}" if bar.death < float("inf") else "lives on"
            text = f"{chart.name(bar.kind, bar.k)}: this one is born at {bar.birth:.4g} and {end}."
        self._state.hinted.emit(text)
