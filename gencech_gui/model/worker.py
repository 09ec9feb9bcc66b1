"""Analyse scenes on one background thread. The newest request wins."""

import gc
import math
import sys
import threading
import time
from collections import defaultdict
from functools import cache

from PyQt6.QtCore import QObject

from gencech import _analysis, _runtime
from gencech._base import Progress
from gencech_gui.model.scheduling import SLOW, Request, Turn, turns_for
from gencech_gui.model.signals import Signal

# Work that has run this long gives way to a newer request. The simplices are given longer.
_BRIEF_PATIENCE, _PATIENCE = 0.15, 1.0
_PROGRESS_AFTER = 0.3


class _Abandoned(Exception):
    pass


@cache
def _freeze_heap(dimension: int) -> None:
    """Hide the loaded engine from the garbage collector, whose scans would stall the window."""
    gc.freeze()


class Worker(QObject):
    published = Signal(int, object)  # The generation and a Snapshot.
    progressed = Signal(str, float)  # An empty text when there is nothing more to wait for.
    halted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._wake = threading.Condition()
        self._pending: Request | None = None
        self._cancelled = self._closing = False
        self._generation, self._unpublished = -1, False
        self._seconds: dict[str, float] = defaultdict(lambda: 1.0)
        self._last_turns: dict[str, float] = {}
        self._finished: dict[str, float] = defaultdict(float)
        self._thread = threading.Thread(target=self._run, name="analysis", daemon=True)
        self._thread.start()

    def request(self, request: Request) -> None:
        with self._wake:
            self._pending, self._cancelled = request, False
            self._wake.notify()

    def cancel(self) -> None:
        with self._wake:
            self._cancelled = True

    def close(self) -> None:
        with self._wake:
            self._closing = True
            self._wake.notify()
        self._thread.join(3)

    def _run(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(self._is_wanted_elsewhere)
                request, self._pending = self._pending, None
            if self._closing or request is None:
                return
            try:
                self._serve(request)
            except _Abandoned:
                if self._cancelled:
                    self.halted.emit("Analysis stopped")
            except Exception as error:
                sys.excepthook(type(error), error, error.__traceback__)
                self._generation = -1
                self.halted.emit(f"The analysis failed: {error!r}")
            if not self._closing:
                self.progressed.emit("", 0.0)

    def _is_wanted_elsewhere(self) -> bool:
        return self._pending is not None or self._closing

    def _serve(self, request: Request) -> None:
        _runtime.compile_in_background()
        if request.generation != self._generation:
            self._generation, self._session = request.generation, _analysis.Session(request.scene)
        self._session.follow(request.scene, request.plane, request.gesture)
        self._session.show_intrusion(request.pursued)
        try:
            for turn in turns_for(request):
                if not self._session.is_current(turn.part):
                    self._await_turn(turn, request.playing)
                    self._find(turn.part, turn.analysis)
        finally:
            self._publish()
        if len(request.scene):
            _freeze_heap(request.scene.dimension)

    def _await_turn(self, turn: Turn, playing: bool) -> None:
        """Slow parts wait for a pause in the edits, or for a rest since they last ran."""
        part, analysis = turn.part, turn.analysis
        is_known, seconds = getattr(self._session.snapshot, part) is not None, self._seconds[part]
        # In a playback, all that never rests belongs to the frame.
        at_once = not analysis.rest if playing else is_known and seconds < turn.quick
        if at_once or not analysis.share:
            return
        self._publish()
        interval = max((analysis.share - 1) * seconds, analysis.rest)
        overdue = time.monotonic() - self._finished[part] > interval
        if is_known and (playing or seconds >= turn.slow or not overdue):
            with self._wake:
                if self._wake.wait_for(self._is_wanted_elsewhere, analysis.pause):
                    raise _Abandoned

    def _find(self, part: str, analysis: "_analysis.Analysis") -> None:
        # On a first launch, edits are served while the kernels of the slower parts compile.
        compiling = self._progress("Compiling the engine (once)", 0 if analysis.share else math.inf)
        try:
            self._session.prepare(part, compiling)
        finally:
            if self._cancelled or self._closing:
                _runtime.stop_warming()
        started = time.thread_time()
        patience = _BRIEF_PATIENCE if analysis.share else _PATIENCE
        try:
            self._session.find([part], self._progress(analysis.text, patience))
        finally:
            spent = time.thread_time() - started
            if analysis.share == 1:
                # One slow turn, such as the first, must not keep it out of a whole drag.
                self._seconds[part] = min(spent, self._last_turns.get(part, SLOW / 2))
                self._last_turns[part] = spent
        self._finished[part] = time.monotonic()
        self._unpublished = True
        if analysis.share != 1:
            self._seconds[part] = spent

    def _publish(self) -> None:
        if self._unpublished and not self._closing:
            self._unpublished = False
            self.published.emit(self._generation, self._session.snapshot)

    def _progress(self, text: str, patience: float) -> Progress:
        started = reported = time.monotonic()

        def report(fraction: float) -> None:
            nonlocal reported
            now = time.monotonic()
            superseded = self._pending is not None and now - started > patience
            if self._cancelled or self._closing or superseded:
                raise _Abandoned
            if now - started > _PROGRESS_AFTER and now - reported > 0.1:
                reported = now
                self.progressed.emit(text, fraction)

        return report
