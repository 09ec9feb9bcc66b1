"""The field's coverage in plain words, in place of Čech beside Rips."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from gencech._analysis import words
from gencech._analysis.snapshot import Weakness
from gencech_gui.document.document import Document
from gencech_gui.panels.widgets import Throttle, headline_label, plain_label

_ROWS = 5


class FieldSummary(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.headline, self.detail = headline_label(), plain_label(role="muted")
        self.detail.setWordWrap(True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.cells = [(plain_label(), plain_label()) for _ in range(_ROWS)]
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        for row, (name, value) in enumerate(self.cells):
            grid.addWidget(name, row, 0)
            grid.addWidget(value, row, 1, Qt.AlignmentFlag.AlignRight)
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
        survey, holes, weakness = snapshot.survey, snapshot.holes, snapshot.weakness
        gaps, k = survey.of_field if survey else None, scene.site.k
        detail = words.census(scene) + (
            f". {words.headline(holes.coverage.betti)}" if holes else ""
        )
        depths = [1, 2, 3] if k < 3 else [1, k, k + 1]
        shares = ["–"] * 3
        if scene.site.field is None:
            headline = "No field yet"
            detail += f". {'Draw' if scene.dimension == 2 else 'Set'} one to see the gaps"
        elif gaps is None:
            headline = "Too dense to measure" if survey and survey.scene is scene else "Working…"
        else:
            headline = words.field_headline(gaps.fractions[gaps.k - 1], len(gaps.sizes), gaps.k)
            detail = f"Field of {words.amount(gaps.size, scene.units, scene.dimension)}. {detail}"
            if gaps.resolution is not None:
                detail += f". Sampled every {words.length(gaps.resolution, scene.units, 2)}"
            shares = [words.percent(gaps.fractions[depth - 1 : depth].sum()) for depth in depths]
        self.headline.setText(headline)
        self.detail.setText(f"{detail}.")

        rows = [
            (f"Covered at least {words.times(depth)}", share, survey)
            for depth, share in zip(depths, shares, strict=True)
        ]
        for (name, value), (text, number, source) in zip(
            self.cells, [*rows, *((*row, weakness) for row in _weak_rows(weakness))], strict=True
        ):
            name.setText(text)
            value.setText(number)
            value.setEnabled(source is not None and source.scene is scene)
        for label in self.cells[-1]:
            label.setVisible(scene.dimension == 2)


def _weak_rows(weakness: Weakness | None) -> list[tuple[str, str]]:
    scale = counts = "–"
    if weakness and weakness.worst:
        scale = f"× {words.factor(weakness.worst.scale)}"
    if weakness and weakness.spots:
        counts = f"{len(weakness.critical):,} and {len(weakness.redundant):,}"
    return [("Radii that would just cover it", scale), ("Critical and redundant", counts)]
