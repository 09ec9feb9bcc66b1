"""The few questions and messages that need a dialog."""

from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from gencech._errors import SceneError
from gencech._scene import decimals
from gencech_gui.panels.widgets import plain_label

Button = QMessageBox.StandardButton


def message(
    parent: QWidget | None, text: str, buttons: Button = Button.Ok, details: str = ""
) -> Button:
    box = QMessageBox(QMessageBox.Icon.Warning, "GenCech", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def ask_radius(parent: QWidget, question: str, suggestion: float) -> float | None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Radius")
    field = QLineEdit(decimals.spell(suggestion))
    field.setAccessibleName("Radius")
    field.selectAll()
    prompt, complaint = plain_label(question), plain_label(role="muted")
    prompt.setWordWrap(True)
    choices = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
    layout = QVBoxLayout(dialog)
    for widget in (prompt, field, complaint, buttons):
        layout.addWidget(widget)
    dialog.setMinimumWidth(400)
    answer: list[float] = []

    def check() -> None:
        try:
            answer.append(decimals.parse(field.text(), "The radius", length=True))
            dialog.accept()
        except SceneError as error:
            complaint.setText(str(error))
            field.selectAll()

    buttons.accepted.connect(check)
    buttons.rejected.connect(dialog.reject)
    dialog.exec()
    dialog.deleteLater()
    return answer[0] if answer else None


def ask_destination(parent: QWidget, title: str, start: Path, kinds: str) -> Path | None:
    """A name typed without a suffix gets that of `start`, before the check for overwriting."""
    dialog = QFileDialog(parent, title, str(start.parent), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(start.suffix[1:])
    dialog.selectFile(start.name)
    chosen = dialog.selectedFiles()[0] if dialog.exec() else None
    dialog.deleteLater()
    return Path(chosen) if chosen else None
