"""The bar that offers a plan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent, QMouseEvent
from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout

from gencech import _analysis
from gencech._base import Floats, Ints, Progress, no_progress
from gencech._render import CostChart, Shape, Theme
from gencech._scene import Scene
from gencech._snapshot import Snapshot
from gencech_gui.model import Document, Signal, ViewState
from gencech_gui.widgets import ChartView, plain_label

_PREVIEWED = "covered", "heat", "gaps", "service", "holes", "purposes"


class Proposal(NamedTuple):
    scene: Scene  # As it would be.
    rows: Ints  # Of the sensors that are new in it, or changed.
    step: str
    words: str
    outcome: Snapshot  # Of a filled 2D scene, which is drawn as it will be. Otherwise it is empty.
    point: tuple[float, float]  # Its cost, and the fraction that it covers.

    @classmethod
    def of(
        cls,
        before: Scene,
        plan: "_analysis.Outcome",
        step: str,
        question: "_analysis.Question | None" = None,
        progress: Progress = no_progress,
    ) -> "Proposal":
        outcome, share = Snapshot(), 1.0
        if question and before.dimension == 2:
            session = _analysis.Session(question.posed(plan.scene))
            is_barrier = question.goal == _analysis.BARRIER
            outcome = session.find([*_PREVIEWED, *["hiding"] * is_barrier], progress)
            total = outcome.service.total if outcome.service and question.covers_demand else 1.0
            share = (plan.covered or 0) / total
        rows = plan.scene.differences(before)[0]
        return cls(plan.scene, rows, step, plan.summary, outcome, (plan.cost, share))


class CostCurve(ChartView[Floats, CostChart]):
    chosen = Signal(int)

    def __init__(self, state: ViewState) -> None:
        super().__init__(state, "Coverage against cost", 130)
        self.current = 0
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setToolTip("Click a dot to see that plan")

    def make_chart(self, data: Floats, width: int, height: int, theme: Theme) -> CostChart:
        return CostChart(data, width, height, theme)

    def cursor_on(self, chart: CostChart) -> list[Shape]:
        return chart.cursor(self.current)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event is not None and (chart := self.chart):
            self.chosen.emit(chart.plan_at(*self.pixel_of(event)))

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        steps: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
        if event is not None and event.key() in steps and self.data is not None:
            self.chosen.emit((self.current + steps[event.key()]) % len(self.data))
        else:
            super().keyPressEvent(event)


class ProposalBar(QFrame):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.proposal: Proposal | None = None
        self.setProperty("role", "offer")
        self.words = plain_label()
        self.words.setWordWrap(True)
        self.accept, self.discard = QPushButton(), QPushButton("Discard")
        self.accept.setToolTip("One undo step (Enter)")
        self.discard.setToolTip("Change nothing (Esc)")
        self.curve, self._others = CostCurve(state), list[Proposal]()
        self.curve.chosen.connect(lambda i: self.offer(self._others[i], self._others))
        column, layout = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(layout)
        column.addWidget(self.curve)
        layout.setContentsMargins(12, 6, 10, 6)
        layout.addWidget(self.words, 1)
        layout.addWidget(self.accept)
        layout.addWidget(self.discard)
        self.accept.clicked.connect(self._accept)
        for signal in (self.discard.clicked, document.scene_changed, document.replaced):
            signal.connect(lambda: self.offer(None))
        state.hooks.keys.append(self._take_key)
        self.hide()

    def offer(self, proposal: Proposal | None, others: Sequence[Proposal] = ()) -> None:
        """Show a proposal, on the curve of `others`, which holds it too."""
        if proposal is self.proposal:
            return
        self.proposal, self._others = proposal, list(others)
        self.curve.setVisible(len(others) > 1)
        if len(others) > 1:
            self.curve.current = [each is proposal for each in others].index(True)
            self.curve.show_data(np.array([each.point for each in others]))
        if proposal:
            self.words.setText(proposal.words)
            self.accept.setText(proposal.step.title())
        self.setVisible(proposal is not None)
        covered = proposal.outcome.covered if proposal else None
        self._state.set_preview((covered.scene, proposal.outcome) if proposal and covered else None)
        self._state.marks_changed.emit()

    def _accept(self) -> None:
        if self.proposal:
            self._document.edit(self.proposal.step, self.proposal.scene, ())

    def _take_key(self, key: int) -> bool:
        if self.proposal is None or key not in (
            Qt.Key.Key_Return,
            Qt.Key.Key_Enter,
            Qt.Key.Key_Escape,
        ):
            return False
        if key != Qt.Key.Key_Escape:
            self._accept()
        self.offer(None)
        return True
