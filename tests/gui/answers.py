"""Ways to answer a dialog, for `Driver.answering`."""

from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QDialogButtonBox, QLineEdit, QMessageBox, QWidget

from tests.gui.driver import LEFT

Button = QMessageBox.StandardButton


def typing(*texts):
    def answer(dialog):
        field = dialog.findChild(QLineEdit)
        for text in texts:
            # Typing a path key by key would open the file dialog's completer.
            field.setText(str(text))
            QTest.keyClick(field, Qt.Key.Key_Return)

    return answer


def pressing(button, expected=""):
    def answer(box):
        assert expected in box.text()
        QTest.mouseClick(box.button(button), LEFT)

    return answer


def named(dialog, name):
    return [widget for widget in dialog.findChildren(QWidget) if widget.accessibleName() == name]


def filling(values):
    """Set the last field with each name, and press OK."""

    def answer(dialog):
        for name, value in values.items():
            field = named(dialog, name)[-1]
            (field.setText if isinstance(field, QLineEdit) else field.setCurrentText)(str(value))
        buttons = dialog.findChild(QDialogButtonBox)
        QTest.mouseClick(buttons.button(QDialogButtonBox.StandardButton.Ok), LEFT)

    return answer
