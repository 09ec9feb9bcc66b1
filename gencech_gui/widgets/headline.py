"""The top of the side panel: a headline, a line of detail and a grid of figures."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from gencech_gui.model import Document
from gencech_gui.widgets.controls import Throttle, headline_label, plain_label


class HeadlinePanel(QWidget):
    def __init__(self, document: Document, rows: int, columns: int) -> None:
        super().__init__()
        self._document = document
        self.headline, self.detail = headline_label(), plain_label(role="muted")
        self.detail.setWordWrap(True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.cells = [[plain_label() for _ in range(columns)] for _ in range(rows)]
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        for row, labels in enumerate(self.cells):
            for column, label in enumerate(labels):
                grid.addWidget(label, row, column)
                if column:
                    label.setAlignment(Qt.AlignmentFlag.AlignRight)
                    label.setMinimumWidth(9 * label.fontMetrics().horizontalAdvance("0"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 12, 14, 6)
        layout.addWidget(self.headline)
        layout.addWidget(self.detail)
        layout.addLayout(grid)
        throttle = Throttle(self, self._refresh)
        for signal in (document.replaced, document.scene_changed, document.snapshot_changed):
            signal.connect(throttle.request)

    def _refresh(self) -> None:
        raise NotImplementedError
