"""The bar that offers a plan."""

from typing import NamedTuple

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from gencech._base import Ints
from gencech._scene import Scene
from gencech_gui.model import Document, ViewState
from gencech_gui.widgets import plain_label


class Proposal(NamedTuple):
    scene: Scene  # As it would be.
    rows: Ints  # Of the balls that are new in it, or switched off.
    step: str
    words: str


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
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 6, 10, 6)
        layout.addWidget(self.words, 1)
        layout.addWidget(self.accept)
        layout.addWidget(self.discard)
        self.accept.clicked.connect(self._accept)
        for signal in (self.discard.clicked, document.scene_changed, document.replaced):
            signal.connect(lambda: self.offer(None))
        state.hooks.keys.append(self._take_key)
        self.hide()

    def offer(self, proposal: Proposal | None) -> None:
        if proposal is self.proposal:
            return
        self.proposal = proposal
        if proposal:
            self.words.setText(proposal.words)
            self.accept.setText(proposal.step.title())
        self.setVisible(proposal is not None)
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
