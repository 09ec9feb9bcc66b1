"""Processes that fill Numba's cache. Compiling holds the GIL, so it would freeze a window."""

import atexit
import os
import subprocess
import sys
import threading
from tempfile import TemporaryDirectory
from typing import Any

from gencech._runtime.threads import thread_count

_MOST_PROCESSES = 4


class _Compilers:
    """Processes that share out one dimension's exercises."""

    def __init__(self, dimension: int) -> None:
        self._claims = TemporaryDirectory(ignore_cleanup_errors=True)
        # -P keeps the working folder, which is the user's, off the import path.
        command = [sys.executable, "-P", "-m", __package__, self._claims.name, str(dimension)]
        quiet: dict[str, Any] = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
        quiet["stdin"] = subprocess.PIPE  # It closes however this process ends, and they follow.
        quiet["env"] = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        count = min(thread_count(), _MOST_PROCESSES)
        self._workers = [subprocess.Popen(command, **quiet) for _ in range(count)]

    def is_working(self) -> bool:
        return any(worker.poll() is None for worker in self._workers)

    def stop(self) -> None:
        for worker in self._workers:
            worker.kill()
            worker.communicate()
        self._claims.cleanup()


_running: dict[int, _Compilers] = {}
_running_lock = threading.Lock()


def start_compilers(dimension: int) -> bool:
    """Start a dimension's processes unless that was done, and tell whether they are at work."""
    with _running_lock:
        if dimension not in _running:
            _running[dimension] = _Compilers(dimension)
            atexit.register(stop_warming)  # After the folder's own, so that it runs first.
        return _running[dimension].is_working()


def are_working() -> bool:
    with _running_lock:
        return any(each.is_working() for each in _running.values())


def stop_warming() -> None:
    with _running_lock:
        while _running:
            _running.popitem()[1].stop()
