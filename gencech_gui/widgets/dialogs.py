"""The few questions and messages that need a dialog."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from gencech._base import SceneError, harmless, words
from gencech._scene import decimals, units
from gencech_gui.widgets.controls import plain_label

Answer = TypeVar("Answer")
Button = QMessageBox.StandardButton


def message(
    parent: QWidget | None,
    text: str,
    buttons: Button = Button.Ok,
    default: Button = Button.NoButton,
) -> Button:
    box = QMessageBox(QMessageBox.Icon.Warning, "GenCech", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(harmless(text))
    box.setDefaultButton(default)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def choose(parent: QWidget, text: str, *options: str) -> int | None:
    """Return which of some buttons was pressed, or None for Cancel. The first is the default."""
    box = QMessageBox(QMessageBox.Icon.Question, "GenCech", "", Button.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(harmless(text))
    buttons = [box.addButton(option, QMessageBox.ButtonRole.AcceptRole) for option in options]
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((i for i, button in enumerate(buttons) if button is box.clickedButton()), None)


def without_flags(text: str) -> str:
    """Cut the advice about a flag off a message. The window has controls in place of flags."""
    return re.sub(r"(?:; |(?<=\.) (?=[A-Z]))(?:(?!\. [A-Z])[^;])*?(?<!\S)--[a-z].*", "", text)


def plain_note(note: str) -> str:
    """Take the advice about flags out of each sentence of a note."""
    return re.sub(r"; --[^.]*", "", note)


def number_box(value: float) -> QLineEdit:
    box = QLineEdit(decimals.spell(value))
    box.selectAll()
    return box


def read_number(box: QLineEdit, name: str, unit: str | None = None) -> float:
    """Read a number from 0 up, or a length in `unit`. If it is not one, the box gets the focus."""
    try:
        if unit is not None:
            return units.parse(box.text(), name, unit, length=True)
        return decimals.parse(box.text(), name, length=True)
    except SceneError:
        box.setFocus()
        box.selectAll()
        raise


def ask_form(
    parent: QWidget, title: str, question: str, rows: dict[str, QWidget], read: Callable[[], Answer]
) -> Answer | None:
    """The dialog stays open, and says why, for as long as `read` raises a SceneError."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    prompt, complaint = plain_label(question), plain_label(role="muted")
    choices = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
    layout = QFormLayout(dialog)
    for name, widget in (("", prompt), *rows.items(), ("", complaint), ("", buttons)):
        if name:
            widget.setAccessibleName(name)
            layout.addRow(name, widget)
        else:
            layout.addRow(widget)
    prompt.setWordWrap(True)
    complaint.setWordWrap(True)
    dialog.setMinimumWidth(440)
    answer: list[Answer] = []

    def check() -> None:
        try:
            answer.append(read())
            dialog.accept()
        except SceneError as error:
            complaint.setText(words.capitalised(str(error)))

    buttons.accepted.connect(check)
    buttons.rejected.connect(dialog.reject)
    dialog.exec()
    dialog.deleteLater()
    return answer[0] if answer else None


def ask_radius(parent: QWidget, question: str, suggestion: float, unit: str) -> float | None:
    box = number_box(suggestion)
    return ask_form(
        parent, "Radius", question, {"Radius": box}, lambda: read_number(box, "the radius", unit)
    )


def ask_destination(parent: QWidget, title: str, start: Path, kinds: str) -> Path | None:
    """A name typed without a suffix gets that of `start`, before the check for overwriting."""
    dialog = QFileDialog(parent, title, str(start.parent), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(start.suffix[1:])
    dialog.filterSelected.connect(
        lambda kind: dialog.setDefaultSuffix(kind.split("*.")[1][:-1].split()[0])
    )
    dialog.selectFile(start.name)
    chosen = dialog.selectedFiles()[0] if dialog.exec() else None
    dialog.deleteLater()
    return Path(chosen) if chosen else None
