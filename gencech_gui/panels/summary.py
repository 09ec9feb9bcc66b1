"""The scene in plain words, then Čech beside Rips."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from gencech._analysis import words
from gencech_gui.document.document import Document
from gencech_gui.panels.widgets import Throttle, headline_label, plain_label


class Summary(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.headline, self.detail = headline_label(), plain_label(role="muted")
        self.detail.setWordWrap(True)

        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        self.cells: list[list[QLabel]] = []
        for row in range(9):
            role = "muted" if row == 0 else ""
            self.cells.append([plain_label(role=role) for _ in range(3)])
            for column, label in enumerate(self.cells[row]):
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
        scene, snapshot = self._document.shown, self._document.snapshot
        simplices, holes, totals = snapshot.simplices, snapshot.holes, snapshot.totals
        detail = words.census(scene)
        if holes is not None:
            detail += (
                f", covering {words.amount(holes.coverage.covered, scene.units, scene.dimension)}"
            )
        if simplices is not None and not simplices.levels:
            detail += ". Too dense to draw the simplices."
        self.headline.setText(words.headline(holes.coverage.betti) if holes else "Working…")
        self.detail.setText(detail)

        betti = [holes.coverage.betti if holes else None, totals.rips_betti if totals else None]
        counts = [totals.counts, totals.rips_counts] if totals else [None, None]
        rows = words.comparison(scene.dimension, betti, counts, "too dense" if totals else "…")
        rows.insert(0, ["", "Čech", "Rips"])
        # Results that trail an edit are greyed until they catch up.
        holes_fresh = holes is not None and holes.scene is scene
        totals_fresh = totals is not None and totals.scene is scene
        for row, labels in enumerate(self.cells):
            for column, label in enumerate(labels):
                label.setVisible(row < len(rows))
                label.setText(rows[row][column] if row < len(rows) else "")
                if row and column:
                    from_holes = column == 1 and row <= scene.dimension
                    label.setEnabled(holes_fresh if from_holes else totals_fresh)
