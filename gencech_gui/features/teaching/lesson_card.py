"""A lesson's text, and its task checked live."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from gencech import _analysis
from gencech._base import SCALE
from gencech._render import as_html, as_inline_html
from gencech._scene import Condition, Scene, quantity_name
from gencech_gui.model import Document, Signal
from gencech_gui.widgets import Summary, Throttle, headline_label, plain_label, prose_label

_WANTED = {"equals": "", "at_least": "at least ", "at_most": "at most "}


class LessonCard(QWidget):
    checked = Signal()
    restarted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._start = document, document.scene
        self.is_solved = False
        self.title = headline_label()
        self.text = prose_label()
        self.task = prose_label("heading")
        self.checks, self.success = plain_label(role="muted"), prose_label("success")
        self.again, self.onward = QPushButton("Start Again"), QPushButton("Next Lesson")
        body, area = QWidget(), QScrollArea()
        column = QVBoxLayout(body)
        column.setContentsMargins(14, 12, 12, 0)
        for label in (self.title, self.text, self.task, self.checks, self.success):
            label.setWordWrap(True)
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            column.addWidget(label)
        column.addStretch()
        area.setWidget(body)
        area.setWidgetResizable(True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        buttons = QHBoxLayout()
        buttons.setContentsMargins(12, 0, 10, 0)
        buttons.addWidget(self.again)
        buttons.addWidget(self.onward)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(area, 1)
        self.table = Summary(document, betti_only=True)
        layout.addWidget(self.table)
        layout.addLayout(buttons)
        self.hide()

        self.again.clicked.connect(self._start_again)
        document.replaced.connect(self.begin)
        throttle = Throttle(self, self._refresh)
        for signal in (document.scene_changed, document.snapshot_changed):
            signal.connect(throttle.request)

    def begin(self) -> None:
        """Take the scene as it is now for the lesson's start."""
        self._start, self.is_solved = self._document.scene, False
        self.checks.clear()
        self._refresh()

    def _start_again(self) -> None:
        self._document.edit("start the lesson again", self._start, ())
        self._document.set_scale(1.0, SCALE)
        self.restarted.emit()

    def _refresh(self) -> None:
        document = self._document
        if (lesson := document.scene.parts.lesson) is None:
            return
        if document.is_analyzed:
            values = _analysis.measure_quantities(
                self._start, document.scene, document.scale, document.snapshot
            )
            found = [(each, values.get(each.quantity)) for each in lesson.conditions]
            lines = [_line(*entry, document.scene) for entry in found]
            self.is_solved = bool(found) and all(each.is_met(value) for each, value in found)
            if found and lesson.is_grown_away(document.scale, document.growth):
                self.is_solved = False
                lines.append(f"○ Put the Grow slider back to {lesson.start.scale:g}")
            self.checks.setText("\n".join(lines))
        for label, text in (
            (self.title, lesson.title),
            (self.text, as_html(lesson.text)),
            (self.task, as_inline_html(lesson.task)),
            (self.success, (f"✓ Done. {as_inline_html(lesson.success)}" if self.is_solved else "")),
        ):
            label.setText(text)
            label.setVisible(bool(text))
        self.checks.setHidden(self.is_solved)
        self.checked.emit()


def _line(condition: Condition, value: float | None, scene: Scene) -> str:
    name = quantity_name(condition.quantity, scene)
    now = "unknown" if value is None else f"{value:g}"
    if condition.is_met(value):
        return f"✓ {name}: {now}"
    return f"○ {name}: {now}, needs {_WANTED[condition.relation]}{condition.value:g}"
