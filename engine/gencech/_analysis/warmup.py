"""Compile the kernels ahead of their first use.

Compiling holds the GIL, so it is done in other processes, which fill Numba's cache.
`python -m gencech._analysis.warmup` does it for both dimensions.
"""

import atexit
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gencech import _jit
from gencech._threads import thread_count
from gencech._types import Progress, no_progress

# The functions of `exercises`, in the order in which processes take them.
FOR_EDITING = "predicates", "listing", "holes", "hulls", "edits"
EVERYTHING = *FOR_EDITING, "rips", "counts", "planning"
_MOST_PROCESSES = 4


class _Crew:
    """Processes that share out one dimension's exercises."""

    def __init__(self, dimension: int) -> None:
        self._claims = TemporaryDirectory(ignore_cleanup_errors=True)
        command = [sys.executable, "-m", __spec__.name, self._claims.name, str(dimension)]
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        count = min(thread_count(), _MOST_PROCESSES)
        self._workers = [subprocess.Popen(command, **quiet) for _ in range(count)]

    def is_working(self) -> bool:
        return any(worker.poll() is None for worker in self._workers)

    def stop(self) -> None:
        for worker in self._workers:
            worker.kill()
            worker.wait()
        self._claims.cleanup()


_crews: dict[int, _Crew] = {}
_crews_lock = threading.Lock()


def _marker(dimension: int, name: str) -> Path | None:
    return _jit.cache_marker(f"{dimension}d-{name}")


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
    while _missing(dimension, needed):
        with _crews_lock:
            if dimension not in _crews:
                _crews[dimension] = _Crew(dimension)
                atexit.register(stop_warming)  # After the folder's own, so that it runs first.
            if not _crews[dimension].is_working():
                return
        progress(1 - len(_missing(dimension, EVERYTHING)) / (len(EVERYTHING) + 1))
        time.sleep(0.02)


def stop_warming() -> None:
    with _crews_lock:
        while _crews:
            _crews.popitem()[1].stop()


def _work(claims: Path, dimension: int) -> None:
    for name in _missing(dimension, EVERYTHING):
        try:
            (claims / name).mkdir()
        except FileExistsError:  # Another process has taken it.
            continue
        # Otherwise every process would start by compiling the predicates.
        _jit.use_stand_ins = name != "predicates"
        from gencech._analysis import exercises

        getattr(exercises, name)(exercises.sample(dimension))
        if marker := _marker(dimension, name):
            with suppress(OSError):
                marker.touch()


if __name__ == "__main__":
    if len(sys.argv) == 1:
        warm_up(2)
        warm_up(3)
    else:
        _work(Path(sys.argv[1]), int(sys.argv[2]))
