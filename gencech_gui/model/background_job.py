"""Do one kind of side job on a thread of its own. The newest request wins."""

import threading
import time
from collections.abc import Callable

from PyQt6.QtCore import QObject

from gencech._base import Progress
from gencech_gui.model.signals import Signal

Job = Callable[[Progress], object]


class _Superseded(Exception):
    pass


class BackgroundJob(QObject):
    finished = Signal(object)
    progressed = Signal(float)
    _advanced = Signal(object, float)
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self._wanted: Job | None = None
        self._thread: threading.Thread | None = None
        self._ended.connect(self._deliver)
        self._advanced.connect(self._report)

    @property
    def is_busy(self) -> bool:
        return self._wanted is not None

    def run(self, job: Job | None) -> None:
        """Start a job in place of any that is running. None only cancels."""
        self._wanted = job
        if job is not None and self._thread is None:
            self._thread = threading.Thread(target=self._work, args=[job], daemon=True)
            self._thread.start()

    def close(self) -> None:
        self._wanted = None
        if self._thread is not None:
            self._thread.join(5)

    def _work(self, job: Job) -> None:
        reported = time.monotonic()

        def check(done: float) -> None:
            nonlocal reported
            if self._wanted is not job:
                raise _Superseded
            if time.monotonic() - reported > 0.2:
                reported = time.monotonic()
                self._advanced.emit(job, done)

        try:
            result = job(check)
        except Exception as error:
            result = error
        self._ended.emit(job, result)

    def _report(self, job: Job, done: float) -> None:
        if job is self._wanted:
            self.progressed.emit(done)

    def _deliver(self, job: Job, result: object) -> None:
        self._thread = None
        if job is not self._wanted:
            self.run(self._wanted)
            return
        self._wanted = None
        if isinstance(result, Exception):
            raise result
        self.finished.emit(result)
