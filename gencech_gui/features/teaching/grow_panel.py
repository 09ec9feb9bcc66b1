"""The panel under the view that grows every radius, with the barcode."""

import time
from itertools import pairwise

import numpy as np
from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QSlider,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from gencech import _analysis
from gencech._base import GROWTHS, SCALE, ComplexTooLarge, Floats, Ints, Progress
from gencech._render import Bar, Isolation, time_axis
from gencech._scene import Scene, decimals
from gencech._snapshot import Barcode
from gencech_gui.features.teaching.barcode_view import BarcodeView
from gencech_gui.model import BackgroundJob, Document, ViewState
from gencech_gui.widgets import NumberField, plain_label

_STEPS = 400
_SECONDS_TO_PLAY = 8.0
_DEFAULT_SPAN = 2.0
_MOST_UNZOOMED = 100  # In a larger scene, choosing a bar zooms to its cycle.
_LIT = "bar", 0
_STEPPED = 5  # A clicker goes through the lives of this many bars.


class GrowPanel(QFrame):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._measured: Scene | None = None
        self.cycle: Ints | None = None  # The lit bar's simplices, as rows of the scene.
        self.corners: Floats | None = None  # On a torus, where their corners are.
        self.filled_at: Floats | None = None  # And where its hole is filled in the end.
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
        self.law = QComboBox()
        self.law.setAccessibleName("Growth law")
        for name, law in GROWTHS.items():
            self.law.addItem(f"Radii {law.formula}", name)
        self.threshold = NumberField("the length of the bars to hide", length=True)
        self.threshold.show_value(0)
        self.stop = QPushButton("Cancel")
        self.stop.hide()
        self.controls = QWidget()
        row = QHBoxLayout(self.controls)
        row.setContentsMargins(10, 5, 10, 0)
        for widget in (self.play, self.law, plain_label("t =", "muted"), self.number, self.reset):
            row.addWidget(widget)
        row.addStretch()
        for widget in (self.stop, plain_label("Hide bars up to", "muted"), self.threshold):
            row.addWidget(widget)
        self._slider_row = QHBoxLayout()
        self._slider_row.addWidget(self.slider)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.controls)
        layout.addLayout(self._slider_row)
        layout.addWidget(self.view)
        self.setProperty("role", "bar")
        self.hide()

        self.play.clicked.connect(self.toggle_play)
        self.reset.clicked.connect(lambda: self._go(self._own_time))
        self.law.activated.connect(lambda: self.use_law(self.law.currentData()))
        self.threshold.entered.connect(self._hide_short)
        self.threshold.refused.connect(state.said)
        self.stop.clicked.connect(self._cancel)
        self.job.progressed.connect(self._show_progress)
        state.marks_changed.connect(self._follow_mark)
        state.display_changed.connect(self._align_slider)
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

    @property
    def _own_time(self) -> float:
        return GROWTHS[self._document.growth].own_time

    def set_open(self, wanted: bool) -> None:
        if wanted == self.isHidden():
            self.setVisible(wanted)
            self.use_law(SCALE)

    def use_law(self, growth: str, time: float | None = None) -> None:
        """Grow by another law, from some time or else from the balls' own radii."""
        self._document.set_scale(GROWTHS[growth].own_time if time is None else time, growth)
        self._restart()
        self._measure()

    def step(self, by: int) -> bool:
        """Go on or back to the next stretch between the ends of long bars, if there is one."""
        if self.isHidden() or (chart := self.view.chart) is None:
            return False
        longest = sorted(chart.bars(), key=lambda bar: (bar.k == 0, bar.birth - bar.death))
        ends = {0.0, self.span, *(min(t, self.span) for bar in longest[:_STEPPED] for t in bar[3:])}
        stretches = [(a, b) for a, b in pairwise(sorted(ends)) if b - a > self.span / _STEPS]
        scale = self._document.scale
        ahead = [(a, b) for a, b in stretches[::by] if (a > scale if by > 0 else b <= scale)]
        if ahead:
            self._go(self._within(*ahead[0]))
        return bool(ahead)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._align_slider()

    def _align_slider(self) -> None:
        """The middle of the handle runs along the barcode's axis."""
        zoom, style = self.view.zoom, self.slider.style()
        assert style is not None
        left, right = time_axis(self.width() / zoom, self.view.maximumHeight() / zoom)
        half = style.pixelMetric(QStyle.PixelMetric.PM_SliderLength, None, self.slider) / 2
        margins = round(left * zoom - half), max(round(self.width() - right * zoom - half), 0)
        self._slider_row.setContentsMargins(margins[0], 0, margins[1], 0)

    def _hide_short(self, threshold: float) -> None:
        self.view.threshold = threshold
        self.view.redraw()

    def toggle_play(self) -> None:
        if self._player.isActive():
            self._pause()
            return
        scale = self._document.scale
        self._played_from = (
            time.monotonic(),
            0.0 if scale == self._own_time or scale >= 0.99 * self.span else scale,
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
        self.law.setCurrentIndex(self.law.findData(self._document.growth))
        self.slider.blockSignals(True)
        self.slider.setValue(round(min(scale / self.span, 1) * _STEPS))
        self.slider.blockSignals(False)
        if lit and scale < lit.birth:
            self._light(None)

    def _choose(self, scale: float | None, bar: Bar | None) -> None:
        if bar is not None:
            self._light(None)
            self._go(self._within(bar.birth, bar.death, scale))
            self._light(bar)
        elif scale is not None:
            self._go(self._rounded(scale))

    def _within(self, start: float, end: float, wanted: float | None = None) -> float:
        """Return a time between two others, with as short a decimal as will do."""
        middle = (start + min(end, self.span)) / 2
        options = [
            self._rounded(wanted or middle),
            *(float(f"{middle:.{n}g}") for n in range(3, 17)),
        ]
        return next((t for t in options if start < t < end), middle)

    def _light(self, bar: Bar | None) -> None:
        barcode, rows = self.view.data, np.flatnonzero(self._document.moment.enabled)
        self.view.lit = bar
        self.view.update()
        self._cycles.run(None)
        if self.cycle is not None:
            self.cycle = self.filled_at = None
            if self._state.marked == _LIT:
                self._state.mark(None)
        if bar and barcode:
            own, which = barcode.bars[bar.kind], (bar.k, bar.number)
            fills = bar.kind == "cech" or not bar.k  # A Rips simplex has no point of its own.
            cell = self._document.scene.parts.cell

            def find(_: Progress) -> tuple[Ints, Floats | None, Floats | None]:
                cycle, point = rows[own.cycle(*which)], own.filled_at(*which) if fills else None
                if cell is None:
                    return cycle, point, None
                corners = cell.wrapped_shapes(own.cycle_corners(*which)[..., : cell.dimension])
                return (
                    cycle,
                    None if point is None else cell.wrapped(point[None, : cell.dimension])[0],
                    corners,
                )

            self._cycles.run(find)

    def _show_cycle(self, found: tuple[Ints, Floats | None, Floats | None]) -> None:
        self.cycle, self.filled_at, self.corners = found
        scene, state = self._document.shown, self._state
        lining = scene.taking(np.unique(self.cycle))
        state.mark(
            _LIT, Isolation(frozenset(lining.ids.tolist())) if scene.dimension == 3 else None
        )
        if len(scene) > _MOST_UNZOOMED:
            state.fit(lining.centers, lining.radii, 0.75)

    def _follow_mark(self) -> None:
        """Esc, or choosing a hole in the list, puts the lit bar out."""
        if self.cycle is not None and self._state.marked != _LIT:
            self._light(None)

    def _restart(self) -> None:
        self._pause()
        self._measured = self.view.data = self.view.window_shown = None
        self.view.threshold = 0.0
        self.threshold.show_value(0)
        self._follow_edit()
        self._show_scale()

    def _follow_edit(self) -> None:
        if self._measured is not self._document.moment:
            self._measured, self.view.stale, self.view.note = None, True, "Computing the barcode…"
            self.job.run(None)
            self.stop.hide()
            self._light(None)

    def _measure(self) -> None:
        """Compute the barcode, once a snapshot shows that the engine is ready."""
        scene = self._document.moment
        if self.isHidden() or scene is self._measured or not self._document.snapshot.simplices:
            return
        self._measured, growth = scene, self._document.growth

        def measure(progress: Progress) -> Barcode | str:
            try:
                return _analysis.barcode_of(scene, growth, progress) or f"Place some {scene.noun}s."
            except ComplexTooLarge as error:
                return str(error)

        self.job.run(measure)

    def _show_progress(self, done: float) -> None:
        self.view.note = f"Computing the barcode… {done:.0%}"
        self.view.update()
        self.stop.show()

    def _cancel(self) -> None:
        self.job.run(None)
        self._receive("Cancelled. Choose a growth law to compute the barcode again.")

    def _receive(self, result: Barcode | str) -> None:
        self.stop.hide()
        if isinstance(result, str):
            self.view.show_data(None, result)
        else:
            self.view.show_data(result)
        self._show_scale()
