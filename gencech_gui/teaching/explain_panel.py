"""The Explain tab: why the selection is or is not a simplex, step by step."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QHBoxLayout, QListWidget, QPushButton, QVBoxLayout, QWidget

from gencech._types import Progress
from gencech_gui.document.document import Document
from gencech_gui.document.latest import Latest
from gencech_gui.interaction.state import ViewState
from gencech_gui.panels.widgets import plain_label

if TYPE_CHECKING:
    from gencech._analysis.explanation import Explanation


class ExplainPanel(QWidget):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self._asked: tuple[object, object] | None = None
        self.job = Latest(self)
        self.verdict, self.steps = plain_label(role="heading"), QListWidget()
        self.verdict.setWordWrap(True)
        self.steps.setAccessibleName("Steps of the verification")
        self.steps.setWordWrap(True)
        self.steps.setSpacing(2)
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

        self.back.clicked.connect(lambda: state.go_to_step(state.step - 1))
        self.forward.clicked.connect(lambda: state.go_to_step(state.step + 1))
        self.steps.currentRowChanged.connect(state.go_to_step)
        self.job.finished.connect(self._receive)
        state.step_changed.connect(self._show_step)
        for signal in (document.selection_changed, document.snapshot_changed):
            signal.connect(self._ask)
        document.replaced.connect(self._clear)

    def set_active(self, active: bool) -> None:
        if active != self._state.explaining:
            self._state.explaining = active
            self._clear()
            self._ask()

    def _clear(self) -> None:
        self._asked = None
        self.job.run(None)
        self._receive(None)

    def _ask(self) -> None:
        """It waits for a snapshot, which shows that the engine is ready."""
        document = self._document
        scene, rows, question = (
            document.shown,
            document.selected_rows,
            (document.shown, document.selection),
        )
        if not self._state.explaining or not document.snapshot.simplices or question == self._asked:
            return
        if self._asked is None or self._asked[1] != document.selection:
            self._state.go_to_step(0)
        self._asked = question

        def work(_: Progress) -> Explanation:
            from gencech._analysis.explanation import explain

            return explain(scene, rows)

        self.job.run(work)

    def _receive(self, explanation: Explanation | None) -> None:
        self.verdict.setText(explanation.verdict if explanation else "")
        texts = [step.text for step in explanation.steps] if explanation else []
        self.steps.blockSignals(True)
        self.steps.clear()
        self.steps.addItems(
            [f"{number}. {text}" if number else text for number, text in enumerate(texts)]
        )
        self.steps.blockSignals(False)
        self._state.explanation = explanation
        self._state.go_to_step(self._state.step)

    def _show_step(self) -> None:
        step = self._state.step
        self.steps.setCurrentRow(step)
        self.back.setEnabled(step > 0)
        self.forward.setEnabled(step < self.steps.count() - 1)
