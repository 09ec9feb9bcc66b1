"""Run one long job off the UI thread while the window waits, with progress and Cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from PyQt6.QtCore import QEventLoop, QObject, Qt, QTimer
from PyQt6.QtWidgets import QProgressDialog, QWidget

from gencech._base import Progress
from gencech_gui.model import Signal
from gencech_gui.widgets.controls import plain_label

Result = TypeVar("Result")


class Cancelled(Exception):
    pass


class UiThread(QObject):
    """Lets a task borrow the UI thread, which owns the OpenGL context."""

    _asked = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self._asked.connect(self._answer)

    def call(self, function: Callable[[], Result]) -> Result:
        answer: Future[Result] = Future()
        self._asked.emit(function, answer)
        return answer.result()

    def _answer(self, function: Callable[[], object], answer: Future[object]) -> None:
        try:
            answer.set_result(function())
        except Exception as error:
            answer.set_exception(error)


def run_task(parent: QWidget, text: str, work: Callable[[Progress], Result]) -> Result:
    """Do a job behind a progress dialog. Raise `Cancelled` if the user cancels in time."""
    cancelled, done = threading.Event(), [0.0]

    def report(fraction: float) -> None:
        if cancelled.is_set():
            raise Cancelled
        done[0] = fraction

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, report)
        if not wait([future], timeout=0.04).done:
            dialog = QProgressDialog("", "Cancel", 0, 100, parent)
            dialog.setLabel(plain_label(text))
            dialog.setWindowTitle("GenCech")
            dialog.setWindowModality(Qt.WindowModality.WindowModal)
            dialog.canceled.disconnect()  # Stay up, and keep edits out, until the job has stopped.
            dialog.canceled.connect(cancelled.set)
            dialog.setAutoReset(False)
            dialog.show()
            timer = QTimer(dialog)
            timer.start(30)
            while not future.done():
                dialog.setMaximum(100 if done[0] else 0)
                dialog.setValue(min(int(100 * done[0]), 99))
                QEventLoop().processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            # A hidden dialog would show itself again once its own timer ran out.
            timer.stop()
            dialog.reset()
            dialog.hide()
            dialog.deleteLater()
        return future.result()
