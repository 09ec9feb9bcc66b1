"""The Explain tab: why the selection is or is not a simplex, step by step."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from gencech import _analysis
from gencech._snapshot import Explanation
from gencech_gui.model import BackgroundJob, Document, Signal, ViewState
from gencech_gui.widgets import plain_label


class ExplainPanel(QWidget):
    step_changed = Signal()

    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._asked: tuple[object, object] | None = None
        self.explanation: Explanation | None = None
        self.step = 0
        self.job = BackgroundJob(self)
        self.verdict, self.steps = plain_label(role="heading"), QListWidget()
        self.verdict.setWordWrap(True)
        self.steps.setAccessibleName("Steps of the verification")
        self.steps.setWordWrap(True)
        self.steps.setSpacing(2)
        # Rows are measured before a scroll bar takes its room, which would cut off a last line.
        self.steps.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.steps.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.steps.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.back, self.forward = QPushButton("Back"), QPushButton("Next Step")
        self.back.setToolTip("Previous step ([)")
        self.forward.setToolTip("Next step (])")
        buttons = QHBoxLayout()
        buttons.addWidget(self.back)
        buttons.addWidget(self.forward)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 4, 10, 8)
        layout.addWidget(self.verdict)
        layout.addWidget(self.steps, 1)
        layout.addLayout(buttons)

        self.back.clicked.connect(lambda: self.go_to_step(self.step - 1))
        self.forward.clicked.connect(lambda: self.go_to_step(self.step + 1))
        self.steps.currentRowChanged.connect(self.go_to_step)
        self.job.finished.connect(self._receive)
        for signal in (document.selection_changed, document.snapshot_changed):
            signal.connect(self._ask)
        document.replaced.connect(self._clear)

    def set_active(self, active: bool) -> None:
        if active != self._state.inspecting:
            self._state.inspecting = active
            self._clear()
            self._ask()

    def _clear(self) -> None:
        self._asked = None
        self.job.run(None)
        self._receive(None)

    def _ask(self) -> None:
        """Explain the selection, once a snapshot shows that the engine is ready."""
        document = self._document
        scene = document.shown
        rows = document.selected_rows
        question = (document.shown, document.selection)
        if not self._state.inspecting or not document.snapshot.simplices or question == self._asked:
            return
        if self._asked is None or self._asked[1] != document.selection:
            self.go_to_step(0)
        self._asked = question

        self.job.run(lambda progress: _analysis.explain(scene, rows, progress))

    def _receive(self, explanation: Explanation | None) -> None:
        self.verdict.setText(explanation.verdict if explanation else "")
        texts = [step.text for step in explanation.steps] if explanation else []
        self.steps.blockSignals(True)
        self.steps.clear()
        self.steps.addItems(
            [f"{number}. {text}" if number else text for number, text in enumerate(texts)]
        )
        self.steps.blockSignals(False)
        self.explanation = explanation
        self.go_to_step(self.step)

    def go_to_step(self, step: int) -> None:
        self.step = step = max(min(step, self.steps.count() - 1), 0)
        self._state.lights_simplices = step == 0
        self._state.marks_changed.emit()
        self.step_changed.emit()
        self.steps.setCurrentRow(step)
        self.back.setEnabled(step > 0)
        self.forward.setEnabled(step < self.steps.count() - 1)
