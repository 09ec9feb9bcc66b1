"""Show an unexpected exception from any thread. PyQt would abort, and lose unsaved work."""

import sys
import threading
import traceback
from types import TracebackType

from PyQt6.QtCore import QObject, Qt
from PyQt6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout

from gencech import __version__
from gencech_gui.app.window import Window
from gencech_gui.model import Signal
from gencech_gui.widgets import plain_label


class Faults(QObject):
    _raised = Signal(str)

    def __init__(self, window: Window) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window = window
        self._seen: set[str] = set()
        self.dialog: QDialog | None = None
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]

    def install(self) -> None:
        sys.excepthook = self._report
        threading.excepthook = lambda fault: self._report(*fault[:3])

    def _report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        # A fault in painting would come back with every frame.
        if (place := "".join(traceback.format_tb(trace)[-1:])) not in self._seen:
            self._seen.add(place)
            details = f"GenCech {__version__}\n" + "".join(
                traceback.format_exception(kind, error, trace)
            )
            print(details, file=sys.stderr)
            self._raised.emit(details)

    def _show(self, details: str) -> None:
        dialog = self.dialog = QDialog(self._window)
        dialog.setWindowTitle("GenCech hit a fault")
        text = QPlainTextEdit()
        text.setPlainText(details)
        text.setReadOnly(True)
        text.setAccessibleName("Details")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        clipboard = QApplication.clipboard()
        assert clipboard is not None
        for name, act in (
            ("&Copy Details", lambda: clipboard.setText(details)),
            ("&Save the Scene As…", self._window.files.save_as),
        ):
            if button := buttons.addButton(name, QDialogButtonBox.ButtonRole.ActionRole):
                button.clicked.connect(act)
        buttons.rejected.connect(dialog.reject)
        layout = QVBoxLayout(dialog)
        layout.addWidget(
            plain_label("This is GenCech's own fault. Your scene is still open, and can be saved.")
        )
        layout.addWidget(text)
        layout.addWidget(buttons)
        dialog.resize(640, 360)
        dialog.show()
