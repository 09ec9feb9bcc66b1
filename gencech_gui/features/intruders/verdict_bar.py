"""The bar that says whether an intruder gets through. It shows while the layer is on."""

from collections.abc import Sequence

from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout

from gencech import _analysis
from gencech._base import ComplexTooLarge, Progress, SceneError, words
from gencech._scene import Scene
from gencech._snapshot import HidingArea, Intrusion
from gencech_gui.model import BackgroundJob, Document, Signal, ViewState, single_shot
from gencech_gui.widgets import OneLine, Throttle

_ASK_AFTER_MS = 150


class VerdictBar(QFrame):
    measured = Signal(object)  # With a HidingArea, or None once that is out of date.

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._asked: Scene | None = None
        self._waiting = ""  # What is said in place of a verdict.
        self.job = BackgroundJob(self)
        self._ask_soon = single_shot(self, self._ask)
        self.verdict, self.details = OneLine(), OneLine("muted")
        font = self.verdict.font()
        font.setBold(True)
        self.verdict.setFont(font)
        self.stop = QPushButton("Cancel")
        self.stop.hide()
        texts = QVBoxLayout()
        texts.setSpacing(1)
        texts.addWidget(self.verdict)
        texts.addWidget(self.details)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 5, 10, 5)
        self._row.addLayout(texts, 1)
        self._row.addWidget(self.stop)
        self.setProperty("role", "bar")
        self.hide()

        self.stop.clicked.connect(self._cancel)
        self.job.finished.connect(self._receive)
        self.job.progressed.connect(self._show_progress)
        document.snapshot_changed.connect(Throttle(self, self._show).request)
        for signal in (document.scene_changed, document.replaced, state.display_changed):
            signal.connect(self._follow)

    def add_buttons(self, actions: Sequence[QAction]) -> None:
        for action in actions:
            button = QToolButton()
            button.setDefaultAction(action)
            self._row.addWidget(button)

    def shut_down(self) -> None:
        self._ask_soon.stop()
        self.job.close()

    def _follow(self) -> None:
        is_on = "intruder" in self._state.display.layers
        scene = self._document.scene if is_on else None
        if scene is not self._asked:
            self._asked, self._waiting = scene, "Following the intruder…"
            self.setVisible(is_on)
            self.job.run(None)
            self.stop.hide()
            self.measured.emit(None)
            self._ask_soon.start(_ASK_AFTER_MS)

    def _ask(self) -> None:
        if (scene := self._asked) is None:
            return

        def work(progress: Progress) -> Intrusion | str:
            try:
                return _analysis.intrusion_of(scene, progress)
            except (SceneError, ComplexTooLarge) as error:
                return _as_sentence(str(error))

        self.job.run(work)
        self._show()

    def _show_progress(self, done: float) -> None:
        self.stop.show()
        self._waiting = f"Following the intruder: {done:.0%}"
        self._show()

    def _cancel(self) -> None:
        self.job.run(None)
        self._receive("Cancelled. The next edit asks again.")

    def _receive(self, result: Intrusion | HidingArea | str) -> None:
        self.stop.hide()
        if isinstance(result, str):
            self._waiting = result
        elif isinstance(result, HidingArea):
            self.measured.emit(result)
        elif self._asked is not None:
            self._document.set_intrusion(self._asked, result)
            if result.moves:
                self.job.run(lambda progress: _analysis.hiding_area_of(result, progress))
        self._show()

    def _show(self) -> None:
        document = self._document
        hiding, pursued = document.snapshot.hiding, document.pursued
        verdict, details = self._waiting, ""
        if found := pursued.intrusion if pursued else hiding and hiding.intrusion:
            verdict, details = f"{found.verdict}.", " ".join(found.details) if pursued else ""
        elif hiding and hiding.fault:
            verdict = _as_sentence(hiding.fault)
        elif not document.is_as_built:
            verdict = "In a motion, an intruder is followed only among the sensors as they are."
        if found and not details:
            details = "The tint is where one could be."
            if found.moves and found.possible:
                details += " The dot runs its path, and a mark in the plot shows each leak."
            elif not document.scene.parts.end:
                details += " Mark a start and an end to ask for a route."
        self.verdict.show_line(verdict)
        self.details.show_line(details)


def _as_sentence(text: str) -> str:
    return f"{words.capitalised(text)}."
