"""Compile the kernels ahead of their first use.

Compiling holds the GIL, so it is done in other processes, which fill Numba's cache by running
the functions of `gencech._exercises`. `python -m gencech._runtime` does it for both dimensions.
"""

import atexit
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gencech._base import Progress, no_progress
from gencech._runtime.cache import cache_marker
from gencech._runtime.jit import load_shared_functions
from gencech._runtime.threads import thread_count

# The predicates and then the exercises, in the order in which processes take them.
FOR_EDITING = "predicates", "listing", "holes", "patches", "hulls", "edits"
FOR_TOTALS = *FOR_EDITING, "rips", "counts", "planning"
EVERYTHING = *FOR_TOTALS, "barcode", "walls"
_MOST_PROCESSES = 4


class _Compilers:
    """Processes that share out one dimension's exercises."""

    def __init__(self, dimension: int) -> None:
        self._claims = TemporaryDirectory(ignore_cleanup_errors=True)
        # -P keeps the working folder, which is the user's, off the import path.
        command = [sys.executable, "-P", "-m", __package__, self._claims.name, str(dimension)]
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        quiet["env"] = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        count = min(thread_count(), _MOST_PROCESSES)
        self._workers = [subprocess.Popen(command, **quiet) for _ in range(count)]

    def is_working(self) -> bool:
        return any(worker.poll() is None for worker in self._workers)

    def stop(self) -> None:
        for worker in self._workers:
            worker.kill()
            worker.wait()
        self._claims.cleanup()


_running: dict[int, _Compilers] = {}
_running_lock = threading.Lock()
_is_compiler = False


def _marker(dimension: int, name: str) -> Path | None:
    return cache_marker(f"{dimension}d-{name}")


def _missing(dimension: int, names: Sequence[str]) -> list[str]:
    return [name for name in names if (marker := _marker(dimension, name)) and not marker.exists()]


def is_warm(dimension: int) -> bool:
    return not _missing(dimension, EVERYTHING)


def warm_up(
    dimension: int, progress: Progress = no_progress, needed: Sequence[str] = EVERYTHING
) -> None:
    """Wait for the `needed` kernels. The others go on compiling, even if `progress` raises.

    What fails here is compiled on first use.
    """
    while not _is_compiler and _missing(dimension, needed):
        with _running_lock:
            if dimension not in _running:
                _running[dimension] = _Compilers(dimension)
                atexit.register(stop_warming)  # After the folder's own, so that it runs first.
            if not _running[dimension].is_working():
                return
        progress(1 - len(_missing(dimension, EVERYTHING)) / (len(EVERYTHING) + 1))
        time.sleep(0.02)


def stop_warming() -> None:
    with _running_lock:
        while _running:
            _running.popitem()[1].stop()


def run_exercises(claims: Path, dimension: int) -> None:
    """Do the exercises that no other process has claimed by making a folder in `claims`."""
    global _is_compiler
    _is_compiler, exercises = True, import_module("gencech._exercises")
    for name in _missing(dimension, EVERYTHING):
        try:
            (claims / name).mkdir()
        except FileExistsError:
            continue
        # With the real predicates, every process would start by compiling them.
        load_shared_functions(stand_ins=name != "predicates")
        if name != "predicates":
            getattr(exercises, name)(exercises.sample(dimension))
        if marker := _marker(dimension, name):
            with suppress(OSError):
                marker.touch()
