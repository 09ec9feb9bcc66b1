"""Analyse scenes on one background thread. The newest request wins."""

import gc
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from PyQt6.QtCore import QObject

from gencech._analysis.snapshot import Plane, Snapshot
from gencech._scene.scene import Scene
from gencech._types import Progress
from gencech_gui.signals import Signal

# Work that takes less than this goes into the same frame as the edit.
_QUICK = 0.004
# Slower work gets at most one part in this many of the time during a drag.
_SHARES = {"survey": 1, "holes": 8, "comparison": 2, "weakness": 8, "totals": 8}
# Work slower than this waits for the edits to pause.
_SLOW = 0.1
# Work that has run this long gives way to a newer request.
_PATIENCE = 1.0
_PAUSE_BEFORE_TOTALS = 0.12
_PROGRESS_AFTER = 0.3


class Request(NamedTuple):
    scene: Scene
    plane: Plane | None
    generation: int  # Changes when another scene is opened.
    gesture: object  # The same all through one drag.
    extras: frozenset[str]
    whole: bool  # Whether all that is drawn must arrive at once.


class _Abandoned(Exception):
    pass


@cache
def _freeze_heap(dimension: int) -> None:
    """Once the engine is loaded. Scanning its objects would stall the window at each collection."""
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
        self._generation, self._snapshot = -1, Snapshot()
        self._warm: set[tuple[int, bool]] = set()
        self._seconds = dict.fromkeys(_SHARES, 1.0)
        self._finished = dict.fromkeys(_SHARES, 0.0)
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
        scene, plane, generation, gesture, extras, self._whole = request
        self._dimension = scene.dimension
        self._await_kernels(every=False)
        self._start(generation)
        tracker = self._tracker
        if not tracker.follows(scene):
            simplices = tracker.simplices(scene, self._progress("Building the complex"), gesture)
            self._snapshot = replace(self._snapshot, simplices=simplices)
        self._snapshot = replace(self._snapshot, section=plane and tracker.section(plane))
        self._unpublished = True
        try:
            if "survey" in extras and self._is_due("survey", scene, 0.0, 0.03):
                self._find("survey", tracker.survey, "Measuring the field")
            if self._is_due("holes", scene, 0.0, 0.03):
                self._find("holes", tracker.holes, "Finding holes")
            if "comparison" in extras and self._is_due("comparison", scene, 0.0, 0.03):
                self._find("comparison", tracker.comparison, "Comparing with Rips")
            if "weakness" in extras and self._is_due("weakness", scene, 0.4, 0.06):
                self._find("weakness", tracker.weakness, "Finding weak spots")
            if self._is_due("totals", scene, 0.4, _PAUSE_BEFORE_TOTALS):
                self._find("totals", tracker.totals, "Counting simplices")
        finally:
            self._publish()
        if len(scene):
            _freeze_heap(scene.dimension)

    def _start(self, generation: int) -> None:
        if generation != self._generation:
            from gencech._analysis.tracker import Tracker

            self._generation, self._tracker, self._snapshot = generation, Tracker(), Snapshot()

    def _await_kernels(self, *, every: bool) -> None:
        """On a first launch, edits are served while the kernels of the slower parts compile."""
        dimension = self._dimension
        if (dimension, every) not in self._warm:
            # Imported here: loading Numba would stall the window.
            from gencech._analysis import warmup

            progress = self._progress("Compiling the engine (once)", 0.0 if every else float("inf"))
            try:
                needed = warmup.EVERYTHING if every else warmup.FOR_EDITING
                warmup.warm_up(dimension, progress, needed)
            finally:
                if self._cancelled or self._closing:
                    warmup.stop_warming()
            self._warm.add((dimension, every))

    def _is_due(self, part: str, scene: Scene, rest: float, pause: float) -> bool:
        """Slow parts wait for a pause in the edits, or a rest since they last ran."""
        known = getattr(self._snapshot, part)
        if known is not None and known.scene is scene:
            return False
        at_once = self._whole and part in ("survey", "holes", "comparison")
        if at_once or (known is not None and self._seconds[part] < _QUICK and not self._whole):
            return True
        self._publish()
        interval = (_SHARES[part] - 1) * self._seconds[part]
        overdue = time.monotonic() - self._finished[part] > max(interval, rest)
        if known is None or (overdue and self._seconds[part] < _SLOW and not self._whole):
            return True
        with self._wake:
            if self._wake.wait_for(self._is_wanted_elsewhere, pause):
                raise _Abandoned
        return True

    def _find(self, part: str, work: Callable[[Progress], Any], text: str) -> None:
        self._await_kernels(every=part != "holes")
        started = time.thread_time()
        self._snapshot = replace(self._snapshot, **{part: work(self._progress(text, 0.15))})
        self._finished[part] = time.monotonic()
        self._seconds[part], self._unpublished = time.thread_time() - started, True

    def _publish(self) -> None:
        if self._unpublished and not self._closing:
            self._unpublished = False
            self.published.emit(self._generation, self._snapshot)

    def _progress(self, text: str, patience: float = _PATIENCE) -> Progress:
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
