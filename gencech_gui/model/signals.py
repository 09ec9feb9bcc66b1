"""Signals and timers."""

from collections.abc import Callable

from PyQt6.QtCore import QObject, QTimer, pyqtSignal

# PyQt's stubs wrongly demand an `arguments` keyword.
Signal: Callable[..., pyqtSignal] = pyqtSignal


def single_shot(parent: QObject, function: Callable[[], object]) -> QTimer:
    timer = QTimer(parent)
    timer.setSingleShot(True)
    timer.timeout.connect(function)
    return timer
