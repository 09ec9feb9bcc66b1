"""The panel under the view that multiplies every radius, with the barcode."""

import time

import numpy as np
from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSlider, QVBoxLayout

from gencech import _analysis
from gencech._base import Ints
from gencech._render import Bar
from gencech._scene import Scene, decimals
from gencech._snapshot import Barcode
from gencech_gui.features.teaching.barcode_view import BarcodeView
from gencech_gui.model import BackgroundJob, Document, ViewState
from gencech_gui.widgets import NumberField, plain_label

_STEPS = 400
_SECONDS_TO_PLAY = 8.0
_DEFAULT_SPAN = 2.0


class GrowPanel(QFrame):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._measured: Scene | None = None
        self.cycle: Ints | None = None  # The lit bar's simplices, as rows of the scene.
        self._played_from = 0.0, 0.0
        self.job = BackgroundJob(self)
        self._cycles = BackgroundJob(self)
        self._player = QTimer(self)
        self.play, self.reset = QPushButton("Play"), QPushButton("True Size")
        self.play.setFixedWidth(self.reset.sizeHint().width())
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Scale of all radii")
        self.slider.setRange(0, _STEPS)
        self.slider.setPageStep(_STEPS // 20)
        self.number = NumberField("the scale", length=True)
        self.view = BarcodeView(document, state)
        row = QHBoxLayout()
        row.setContentsMargins(10, 5, 10, 0)
        for widget in (
            self.play,
            self.slider,
            plain_label("Radii ×", "muted"),
            self.number,
            self.reset,
        ):
            row.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(5)
        layout.addLayout(row)
        layout.addWidget(self.view)
        self.setProperty("role", "bar")
        self.hide()

        self.play.clicked.connect(self.toggle_play)
        self.reset.clicked.connect(lambda: self._go(1.0))
        self.number.entered.connect(self._go)
        self.number.refused.connect(state.said)
        self.slider.valueChanged.connect(
            lambda step: self._go(self._rounded(self.span * step / _STEPS))
        )
        self.slider.sliderPressed.connect(lambda: state.set_moving(True))
        self.slider.sliderReleased.connect(lambda: state.set_moving(False))
        self.view.chosen.connect(self._choose)
        self._player.timeout.connect(self._advance)
        self.job.finished.connect(self._receive)
        self._cycles.finished.connect(self._show_cycle)
        document.scale_changed.connect(self._show_scale)
        document.snapshot_changed.connect(self._measure)
        document.scene_changed.connect(self._follow_edit)
        document.replaced.connect(self._restart)

    @property
    def span(self) -> float:
        return self.view.data.span if self.view.data else _DEFAULT_SPAN

    def set_open(self, wanted: bool) -> None:
        if wanted == self.isHidden():
            self.setVisible(wanted)
            self._restart()
            self._go(1.0)
            self._measure()

    def toggle_play(self) -> None:
        if self._player.isActive():
            self._pause()
            return
        scale = self._document.scale
        self._played_from = (
            time.monotonic(),
            0.0 if scale == 1 or scale >= 0.99 * self.span else scale,
        )
        self.play.setText("Pause")
        self._state.set_moving(True)
        self._player.start(33)

    def shut_down(self) -> None:
        self._player.stop()
        self.job.close()
        self._cycles.close()

    def _pause(self) -> None:
        if self._player.isActive():
            self._player.stop()
            self.play.setText("Play")
            self._state.set_moving(False)

    def _advance(self) -> None:
        started, first = self._played_from
        scale = first + (time.monotonic() - started) / _SECONDS_TO_PLAY * self.span
        self._document.set_scale(self._rounded(min(scale, self.span)))
        if scale >= self.span:
            self._pause()

    def _rounded(self, scale: float) -> float:
        return float(decimals.snap(scale, decimals.decade(self.span / _STEPS)))

    def _go(self, scale: float) -> None:
        self._pause()
        self._document.set_scale(scale)
        self._show_scale()

    def _show_scale(self) -> None:
        scale, lit = self._document.scale, self.view.lit
        self.number.show_value(scale)
        self.slider.blockSignals(True)
        self.slider.setValue(round(min(scale / self.span, 1) * _STEPS))
        self.slider.blockSignals(False)
        if lit and scale < lit.birth:
            self._light(None)

    def _choose(self, scale: float | None, bar: Bar | None) -> None:
        if bar is not None:
            # Within the bar's life, at as short a decimal as will do.
            middle = (bar.birth + min(bar.death, self.span)) / 2
            options = [
                self._rounded(scale or middle),
                *(float(f"{middle:.{n}g}") for n in range(3, 17)),
            ]
            self._light(None)
            self._go(next((t for t in options if bar.birth < t < bar.death), middle))
            self._light(bar)
        elif scale is not None:
            self._go(self._rounded(scale))

    def _light(self, bar: Bar | None) -> None:
        barcode, rows = self.view.data, np.flatnonzero(self._document.moment.enabled)
        self.view.lit = bar
        self.view.update()
        self._show_cycle(None)
        self._cycles.run(None)
        if bar and barcode:
            self._cycles.run(lambda _: rows[barcode.cycle(bar.kind, bar.k, bar.number)])

    def _show_cycle(self, cycle: Ints | None) -> None:
        if cycle is not self.cycle:
            self.cycle = cycle
            self._state.marks_changed.emit()

    def _restart(self) -> None:
        self._pause()
        self._measured = self.view.data = None
        self._follow_edit()
        self._show_scale()

    def _follow_edit(self) -> None:
        if self._measured is not self._document.moment:
            self._measured, self.view.stale, self.view.note = None, True, "Computing the barcode…"
            self.job.run(None)
            self._light(None)

    def _measure(self) -> None:
        """Compute the barcode, once a snapshot shows that the engine is ready."""
        scene = self._document.moment
        if self.isHidden() or scene is self._measured or not self._document.snapshot.simplices:
            return
        self._measured = scene

        self.job.run(lambda progress: _analysis.Session(scene).find(["barcode"], progress).barcode)

    def _receive(self, barcode: Barcode | None) -> None:
        scene = self._document.moment
        note = "Too large for a barcode." if scene.enabled.any() else f"Place some {scene.noun}s."
        self.view.show_data(barcode, note)
        self._show_scale()
