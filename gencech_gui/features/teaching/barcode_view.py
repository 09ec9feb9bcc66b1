"""The barcode on the screen."""

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent

from gencech._render import Bar, BarcodeChart, Pixel, Shape, Theme, Viewport
from gencech._snapshot import Barcode
from gencech_gui.model import Document, Signal, ViewState
from gencech_gui.widgets import ChartView


class BarcodeView(ChartView[Barcode, BarcodeChart]):
    chosen = Signal(object, object)  # A scale or None, and a Bar or None.

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(state, "Barcode and persistence diagram", 215)
        self._document = document
        self.lit: Bar | None = None
        self.threshold = 0.0
        self.window_shown: Viewport | None = None
        self._grip: Pixel | None = None  # Where a drag holds the diagram.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        document.scale_changed.connect(self.update)

    def make_chart(self, data: Barcode, width: int, height: int, theme: Theme) -> BarcodeChart:
        return BarcodeChart(data, width, height, theme, self.threshold, self.window_shown)

    def cursor_on(self, chart: BarcodeChart) -> list[Shape]:
        return chart.cursor(self._document.scale, self.lit)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        steps: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
        zooms: dict[int, float] = {
            Qt.Key.Key_Plus: 1.5,
            Qt.Key.Key_Equal: 1.5,
            Qt.Key.Key_Minus: 1 / 1.5,
        }
        if event is not None and event.key() in zooms and (shown := self.chart):
            life = self.lit[3:] if self.lit else [self._document.scale] * 2
            x, y = shown.diagram.pixels(np.array(life))
            self.show_window(shown.diagram.zoomed(zooms[event.key()], (x, y), shown.barcode.span))
            return
        if event is None or event.key() not in steps or self.stale or (chart := self.chart) is None:
            super().keyPressEvent(event)
            return
        if not (bars := chart.bars()):
            return
        place = bars.index(self.lit) + steps[event.key()] if self.lit in bars else -1
        self.chosen.emit(None, bars[place % len(bars)])

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if (
            event is not None
            and (chart := self.chart)
            and event.button() == Qt.MouseButton.LeftButton
        ):
            pixel = self.pixel_of(event)
            self._grip = pixel if chart.diagram.holds(pixel) else None
            self.chosen.emit(chart.scale_at(pixel), None if self.stale else chart.bar_at(pixel))

    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        self.show_window(None)

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if event is not None and (chart := self.chart):
            pixel, factor = self.pixel_of(event), 1.3 ** (event.angleDelta().y() / 120)
            if chart.diagram.holds(pixel):
                self.show_window(chart.diagram.zoomed(factor, pixel, chart.barcode.span))

    def show_window(self, window: Viewport | None) -> None:
        self.window_shown = window
        self.redraw()

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None or (chart := self.chart) is None:
            return
        pixel = self.pixel_of(event)
        if event.buttons() & Qt.MouseButton.LeftButton:
            if self._grip is None:
                self.chosen.emit(chart.scale_at(pixel), None)
            else:
                (x, y), self._grip = self._grip, pixel
                self.show_window(
                    chart.diagram.panned(pixel[0] - x, pixel[1] - y, chart.barcode.span)
                )
            return
        bar = chart.bar_at(pixel)
        self.setCursor(Qt.CursorShape.PointingHandCursor if bar else Qt.CursorShape.ArrowCursor)
        text = "Click a bar to see its cycle, or drag to change the scale."
        if chart.diagram.holds(pixel):
            text = "Scroll to zoom the diagram, drag to move it, and double-click to see it all."
        if bar:
            end = f"dies at {bar.death:.4g}" if bar.death < float("inf") else "lives on"
            text = f"{chart.name(bar.kind, bar.k)}: this one is born at {bar.birth:.4g} and {end}."
        self._state.hinted.emit(text)
