"""The bar that offers a plan."""

from collections.abc import Callable

from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from gencech_gui.interaction.state import ViewState
from gencech_gui.panels.widgets import plain_label


class ProposalBar(QFrame):
    def __init__(self, state: ViewState, accept: Callable[[], None]) -> None:
        super().__init__()
        self._state = state
        self.setProperty("role", "offer")
        self.words = plain_label()
        self.words.setWordWrap(True)
        self.accept, self.discard = QPushButton(), QPushButton("Discard")
        self.accept.setToolTip("One undo step (Enter)")
        self.discard.setToolTip("Change nothing (Esc)")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 6, 10, 6)
        layout.addWidget(self.words, 1)
        layout.addWidget(self.accept)
        layout.addWidget(self.discard)
        self.accept.clicked.connect(accept)
        self.discard.clicked.connect(lambda: state.propose(None))
        state.proposal_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        if proposal := self._state.proposal:
            self.words.setText(proposal.words)
            self.accept.setText(proposal.step.title())
        self.setVisible(proposal is not None)
