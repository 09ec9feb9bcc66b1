"""The barcode on the screen."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent, QMouseEvent

from gencech._render import Bar, BarcodeChart, Shape, Theme
from gencech._snapshot import Barcode
from gencech_gui.model import Document, Signal, ViewState
from gencech_gui.widgets import ChartView


class BarcodeView(ChartView[Barcode, BarcodeChart]):
    chosen = Signal(object, object)  # A scale or None, and a Bar or None.

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(state, "Barcode and persistence diagram", 190)
        self._document = document
        self.lit: Bar | None = None
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        document.scale_changed.connect(self.update)

    def make_chart(self, data: Barcode, width: int, height: int, theme: Theme) -> BarcodeChart:
        return BarcodeChart(data, width, height, theme)

    def cursor_on(self, chart: BarcodeChart) -> list[Shape]:
        return chart.cursor(self._document.scale, self.lit)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        steps: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
        if event is None or event.key() not in steps or self.stale or (chart := self.chart) is None:
            super().keyPressEvent(event)
            return
        bars = chart.bars()
        place = bars.index(self.lit) + steps[event.key()] if self.lit in bars else -1
        self.chosen.emit(None, bars[place % len(bars)])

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
