"""The dialog in which a teacher writes a lesson for the open scene."""

from PyQt6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QPlainTextEdit, QWidget

from gencech._scene import QUANTITIES, RELATIONS, Condition, Lesson, Scene, Start
from gencech_gui.widgets import ask_form, number_box, read_number

_ROWS = 4


class _ConditionRow(QWidget):
    def __init__(self, condition: Condition | None) -> None:
        super().__init__()
        self.quantity, self.relation = QComboBox(), QComboBox()
        self.value = number_box(condition.value if condition else 1)
        self.value.setMaximumWidth(60)
        self.quantity.addItem("(none)")
        for key, name in QUANTITIES.items():
            self.quantity.addItem(name, key)
        for key in RELATIONS:
            self.relation.addItem(key.replace("_", " "), key)
        if condition:
            self.quantity.setCurrentIndex(self.quantity.findData(condition.quantity))
            self.relation.setCurrentIndex(self.relation.findData(condition.relation))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for name, widget in (
            ("Quantity", self.quantity),
            ("Relation", self.relation),
            ("Value", self.value),
        ):
            widget.setAccessibleName(name)
            layout.addWidget(widget)

    def read(self) -> Condition | None:
        if (quantity := self.quantity.currentData()) is None:
            return None
        return Condition(
            quantity, self.relation.currentData(), read_number(self.value, "the value")
        )


def ask_lesson(parent: QWidget, scene: Scene, show: tuple[str, ...], start: Start) -> Scene | None:
    lesson = scene.parts.lesson or Lesson("")
    title = QLineEdit(lesson.title)
    task = QLineEdit(lesson.task)
    success = QLineEdit(lesson.success)
    text = QPlainTextEdit()
    text.setPlainText(lesson.text)
    text.setTabChangesFocus(True)
    spare = [None] * max(_ROWS - len(lesson.conditions), 1)
    conditions = [_ConditionRow(condition) for condition in (*lesson.conditions, *spare)]
    rows: dict[str, QWidget] = {"Title": title, "Text": text, "Task": task}
    rows |= {f"Condition {number}": row for number, row in enumerate(conditions, 1)}

    def read() -> Scene:
        if not title.text().strip():
            return scene.with_parts(lesson=None)
        chosen = tuple(filter(None, (row.read() for row in conditions)))
        written = Lesson(
            title.text(), text.toPlainText(), task.text(), chosen, success.text(), show, start
        )
        return scene.with_parts(lesson=written)

    prompt = (
        "The lesson starts from the scene, the views, the layers and the scale as they are now. "
        "Its texts may be Markdown, with mathematics such as $\\beta_1$. "
        "The task is done when every condition holds. An empty title removes the lesson."
    )
    return ask_form(parent, "Write a Lesson", prompt, rows | {"When done": success}, read)
