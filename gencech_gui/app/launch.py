"""Start Qt, and open the window."""

import signal
import sys
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QSettings, QStandardPaths, QTimer
from PyQt6.QtWidgets import QApplication

from gencech._formats import Reading
from gencech_gui.app.faults import Faults
from gencech_gui.app.window import Window


def run_window(path: Path, radius: float | None, reading: Reading) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = start_application()
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    window = Window(QSettings("GenCech", "GenCech"), Path(data, "recovery"))
    Faults(window).install()
    window.show()
    QTimer.singleShot(0, partial(window.files.open, path, radius, reading))
    return application.exec()


def start_application() -> QApplication:
    # The default 5 ms would let the two threads hold each other up for most of a frame.
    sys.setswitchinterval(0.001)
    application = QApplication(["gencech-gui"])
    application.setApplicationName("GenCech")
    application.setStyle("Fusion")
    return application
