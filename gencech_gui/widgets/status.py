"""The status bar: what the last edit did, and the progress of long work."""

from PyQt6.QtWidgets import QProgressBar, QPushButton, QStatusBar

from gencech._base import harmless, plural
from gencech._render import COVERAGE
from gencech._snapshot import Snapshot
from gencech_gui.model import Document, ViewState
from gencech_gui.widgets.controls import OneLine, plain_label


class Status(QStatusBar):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.report, self.task = OneLine("muted"), plain_label()
        self.report.setContentsMargins(8, 0, 0, 0)
        self.report.setToolTip(
            "Counts the simplices that are drawn: up to triangles, or tetrahedra in 3D"
        )
        self.bar = QProgressBar()
        self.bar.setFixedSize(140, 10)
        self.bar.setTextVisible(False)
        self.stop, self.resume = QPushButton("Cancel"), QPushButton("Resume")
        self.addWidget(self.report, 1)
        for widget in (self.task, self.bar, self.stop, self.resume):
            self.addPermanentWidget(widget)
            widget.hide()
        self.setFixedHeight(self.stop.sizeHint().height() + 6)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(0, 0, 6, 0)

        self.stop.clicked.connect(document.worker.cancel)
        self.resume.clicked.connect(lambda: document.analyze())
        for signal in (self.resume.clicked, document.scene_changed, document.replaced):
            signal.connect(self.resume.hide)
        document.scene_changed.connect(self.clearMessage)
        document.replaced.connect(self._clear)
        document.worker.progressed.connect(self._progress)
        document.worker.halted.connect(self._halt)
        document.snapshot_changed.connect(self._describe)

    def say(self, message: str) -> None:
        self.showMessage(harmless(message), 12_000)

    def _clear(self) -> None:
        self.report.show_line("")

    def _progress(self, text: str, fraction: float) -> None:
        self.task.setText(text)
        self.bar.setValue(round(100 * fraction))
        for widget in (self.task, self.bar, self.stop):
            widget.setVisible(bool(text))

    def _halt(self, reason: str) -> None:
        self.clearMessage()
        self.report.show_line(f"{reason}. What is shown may be out of date.")
        self.resume.show()

    def _describe(self, before: Snapshot) -> None:
        simplices = self._document.snapshot.simplices
        if simplices is None or simplices is before.simplices:
            return
        # A planner has no use for simplices, and on a torus those that are drawn include copies.
        if self._state.display.preset == COVERAGE or simplices.scene.parts.cell:
            self._clear()
            return
        change, time = simplices.change, f"{simplices.seconds * 1e3:,.1f} ms"
        if change is None:
            count = sum(len(level.rows) for level in simplices.levels) + int(
                simplices.scene.enabled.sum()
            )
            self.report.show_line(
                f"Built {plural(count, 'simplex')} in {time}" if simplices.levels else ""
            )
        else:
            self.report.show_line(
                f"Last edit: {plural(change.added, 'simplex')} added, {change.removed:,} removed, "
                f"{plural(change.reused, 'witness')} reused, {time}"
            )
