"""The gallery of lessons and examples."""

from pathlib import Path

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gencech_gui import resources

THUMBNAIL = 200, 140


def ask_gallery(parent: QWidget) -> Path | None:
    dialog, tabs = QDialog(parent), QTabWidget()
    dialog.setWindowTitle("Lessons and Examples")
    lists = [_pictures(paths) for paths in (resources.lessons(), resources.examples())]
    for title, pictures in zip(("&Lessons", "&Examples"), lists, strict=True):
        tabs.addTab(pictures, title)
        pictures.setAccessibleName(title[1:])
        pictures.itemActivated.connect(dialog.accept)
    choices = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(choices.Open | choices.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(tabs)
    layout.addWidget(buttons)
    dialog.resize(QSize(940, 660).boundedTo(parent.size()))
    lists[0].setFocus()
    item = lists[tabs.currentIndex()].currentItem() if dialog.exec() else None
    path = item.data(Qt.ItemDataRole.UserRole) if item else None
    dialog.deleteLater()
    return path


def _pictures(paths: dict[str, Path]) -> QListWidget:
    pictures = QListWidget()
    pictures.setViewMode(QListWidget.ViewMode.IconMode)
    pictures.setResizeMode(QListWidget.ResizeMode.Adjust)
    pictures.setMovement(QListWidget.Movement.Static)
    pictures.setIconSize(QSize(*THUMBNAIL))
    pictures.setGridSize(QSize(THUMBNAIL[0] + 22, THUMBNAIL[1] + 42))
    pictures.setWordWrap(True)
    for name, path in paths.items():
        item = QListWidgetItem(QIcon(str(resources.thumbnail(name))), resources.title(name))
        item.setData(Qt.ItemDataRole.UserRole, path)
        pictures.addItem(item)
    pictures.setCurrentRow(0)
    return pictures
