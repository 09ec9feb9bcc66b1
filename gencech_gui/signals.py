"""Declare signals. PyQt's stubs wrongly demand an `arguments` keyword."""

from collections.abc import Callable

from PyQt6.QtCore import pyqtSignal

Signal: Callable[..., pyqtSignal] = pyqtSignal
