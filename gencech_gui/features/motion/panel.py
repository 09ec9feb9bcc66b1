"""The panel under the view that plays a motion, with its plot."""

import time
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction, QMouseEvent
from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSlider, QToolButton, QVBoxLayout

from gencech import _analysis
from gencech._base import Floats, Progress, SceneError
from gencech._render import SeriesChart, Shape, Theme
from gencech._scene import Scene, Timeline
from gencech._snapshot import HidingArea, Series
from gencech_gui.model import BackgroundJob, Document, Signal, ViewState, single_shot
from gencech_gui.widgets import ChartView, NumberField, Throttle, plain_label

_FRAME_SECONDS = 1 / 32
_PLOT_AFTER_MS = 300


class _Plot(ChartView[Series, SeriesChart]):
    chosen = Signal(float)
    leak_chosen = Signal(float)

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__(state, "Holes, groups and coverage over time", 140)
        self._document = document
        self.hiding: HidingArea | None = None

    def make_chart(self, data: Series, width: int, height: int, theme: Theme) -> SeriesChart:
        return SeriesChart(data, width, height, theme, self.hiding)

    def cursor_on(self, chart: SeriesChart) -> list[Shape]:
        return chart.cursor(self._document.time)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is not None and (leak := self._leak_at(event)) is not None:
            self.leak_chosen.emit(leak)
        else:
            self.mouseMoveEvent(event)

    def _leak_at(self, event: QMouseEvent) -> float | None:
        return self.chart.leak_at(*self.pixel_of(event)) if self.chart else None

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None or not (chart := self.chart):
            return
        leak = self._leak_at(event)
        self.setToolTip("" if leak is None else f"Click to see the leak at {leak:.6g} s")
        if leak is None and event.buttons() & Qt.MouseButton.LeftButton:
            self.chosen.emit(chart.time_at(self.pixel_of(event)[0]))


class MotionPanel(QFrame):
    """It shows while the scene has a motion."""

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._plotted: Scene | None = None
        self._times: Floats = np.zeros(1)
        self._due = 0.0
        self._sampled: Series | None = None  # It shows while the changes between steps are found.
        self.job = BackgroundJob(self)
        self._next_frame = single_shot(self, self._advance)
        self._plot_soon = single_shot(self, self._plot)
        self._next_frame.setTimerType(Qt.TimerType.PreciseTimer)
        self.play, self.stop = QPushButton("Play"), QPushButton("Cancel Plot")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.number = NumberField("the time", length=True)
        self.slider.setAccessibleName("Time")
        self.plot = _Plot(document, state)
        self._row = QHBoxLayout()
        self._row.setContentsMargins(10, 5, 10, 0)
        for widget in (
            self.play,
            self.slider,
            plain_label("Time", "muted"),
            self.number,
            self.stop,
        ):
            self._row.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(5)
        layout.addLayout(self._row)
        layout.addWidget(self.plot)
        self.setProperty("role", "bar")
        self.hide()

        self.play.clicked.connect(lambda: self._guarded(self.toggle_play))
        self.stop.clicked.connect(self._stop_plotting)
        self.slider.valueChanged.connect(lambda frame: self.go_to(float(self._times[frame])))
        self.number.entered.connect(self.go_to)
        self.number.refused.connect(state.said)
        self.plot.chosen.connect(self.go_to)
        self.plot.leak_chosen.connect(self._go_exactly_to)
        self.job.finished.connect(self._receive)
        self.job.progressed.connect(self._show_progress)
        document.time_changed.connect(Throttle(self, self._show_time).request)
        document.snapshot_changed.connect(self._frame_ready)
        document.playing_changed.connect(self._show_playing)
        for signal in (document.scene_changed, document.replaced):
            signal.connect(self._follow_scene)

    def add_buttons(self, actions: Mapping[str, QAction]) -> None:
        for place, name in enumerate(("rewind", "step_back", "step_on"), 1):
            button = QToolButton()
            button.setDefaultAction(actions[name])
            self._row.insertWidget(place, button)

    def toggle_play(self) -> None:
        if self._document.playing or self.isHidden():
            self.pause()
            return
        if self._document.time >= self._times[-1]:
            self._document.set_time(0.0)
        Timeline(self._document.scene)  # It raises here, if at all, before anything has started.
        self._due = time.monotonic()
        self._document.set_playing(True)
        self._advance()

    def pause(self) -> None:
        self._document.set_playing(False)

    def _show_playing(self) -> None:
        playing = self._document.playing
        self.play.setText("Pause" if playing else "Play")
        self._state.set_moving(playing)
        if not playing:
            self._next_frame.stop()
            self._state.display_changed.emit()  # Repaint everything.

    def go_to(self, wanted: float) -> None:
        """Go to the step nearest to a time."""
        self._go_exactly_to(float(self._times[self._frame_of(wanted)]))

    def _go_exactly_to(self, moment: float) -> None:
        self.pause()
        self._guarded(partial(self._document.set_time, moment))
        self._show_time()

    def show_hiding(self, hiding: HidingArea | None) -> None:
        if hiding is not self.plot.hiding:
            self.plot.hiding = hiding
            self.plot.redraw()

    def step(self, frames: int) -> None:
        frame = np.clip(self._frame_of(self._document.time) + frames, 0, len(self._times) - 1)
        self.go_to(self._times[frame])

    def shut_down(self) -> None:
        self.pause()
        self._plot_soon.stop()
        self.job.close()

    def _guarded(self, act: Callable[[], None]) -> None:
        try:
            act()
        except SceneError as error:
            self._state.said.emit(f"It cannot be played: {error}")

    def _frame_of(self, moment: float) -> int:
        return int(np.abs(self._times - moment).argmin())

    def _advance(self) -> None:
        frame = self._frame_of(self._document.time) + 1
        if frame == len(self._times):
            self.pause()
        else:
            # A frame that was late is made up for, but not a long stall.
            self._due = max(self._due + _FRAME_SECONDS, time.monotonic() - 4 * _FRAME_SECONDS)
            self._document.set_time(float(self._times[frame]))

    def _frame_ready(self) -> None:
        """No step is skipped: a slow scene plays slower. The next is analysed as this is drawn."""
        document = self._document
        holes = document.snapshot.holes
        if (
            document.playing
            and holes
            and holes.scene is document.shown
            and not self._next_frame.isActive()
        ):
            if (early := round(1000 * (self._due - time.monotonic()))) > 0:
                self._next_frame.start(early)
            else:
                self._advance()

    def _show_time(self) -> None:
        self.number.show_value(self._document.time)
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(self._times) - 1)
        self.slider.setValue(self._frame_of(self._document.time))
        self.slider.blockSignals(False)
        self.plot.update()

    def _follow_scene(self) -> None:
        scene = self._document.scene
        if scene is self._plotted:
            return
        self.pause()
        self._plotted, motion = scene, scene.parts.motion
        self.job.run(None)
        self.setVisible(motion is not None)
        self._times = motion.times if motion else np.zeros(1)
        if motion:
            self.plot.stale = True
            self._plot_soon.start(_PLOT_AFTER_MS)
            self._show_time()

    def _plot(self) -> None:
        scene = self._document.scene
        if scene.parts.motion is None:
            return
        if self._document.snapshot.simplices is None:  # The picture comes first.
            self._plot_soon.start(_PLOT_AFTER_MS)
            return

        def work(progress: Progress) -> Series | str | None:
            try:
                return _analysis.Session(scene).find(["series"], progress).series
            except SceneError as error:
                return f"It cannot be played: {error}."

        self._sampled = None
        self._show_progress(0.0)
        self.job.run(work)

    def _show_progress(self, done: float) -> None:
        self.stop.show()
        if self._sampled is None:
            self.plot.show_data(None, f"Plotting every step: {done:.0%}")

    def _stop_plotting(self) -> None:
        self.job.run(None)
        self._receive(self._sampled or "Not plotted. The next edit starts it again.")

    def _receive(self, result: Series | str) -> None:
        self.stop.hide()
        self.plot.show_data(*((None, result) if isinstance(result, str) else (result, "")))
        if isinstance(result, Series) and self._sampled is None:
            self._sampled = result
            self.job.run(partial(_analysis.with_every_change, result))
