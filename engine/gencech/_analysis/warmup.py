"""Compile the kernels ahead of their first use.

Compiling holds the GIL, so it is done in other processes, which fill Numba's cache.
`python -m gencech._analysis.warmup` does it for both dimensions.
"""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gencech._jit import cache_marker
from gencech._threads import thread_count
from gencech._types import Progress, no_progress

# The functions of `exercises`, longest first. The first list is all that a picture needs.
_PICTURE = ["simplices", "holes", "hulls"]
_REST = ["edits", "rips", "planning", "counts"]
_MOST_PROCESSES = 4


def is_warm(dimension: int) -> bool:
    marker = cache_marker(f"{dimension}d")
    return marker is None or marker.exists()


def warm_up(dimension: int, progress: Progress = no_progress, *, picture: bool = False) -> None:
    """With `picture`, only what a first picture needs. What fails here is compiled on first use."""
    if is_warm(dimension):
        return
    names = _PICTURE if picture else _PICTURE + _REST
    count = min(thread_count(), len(names), _MOST_PROCESSES)
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", __spec__.name, folder, str(dimension), *names]
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        workers = [subprocess.Popen(command, **quiet) for _ in range(count)]
        try:
            while any(worker.poll() is None for worker in workers):
                progress(len(list(Path(folder).iterdir())) / (2 * len(names) + 1))
                time.sleep(0.05)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    marker = cache_marker(f"{dimension}d")
    if marker and not picture and not any(worker.returncode for worker in workers):
        with suppress(OSError):
            marker.touch()


def _work(folder: str, dimension: str, *names: str) -> None:
    from gencech._analysis import exercises

    for name in names:
        try:
            Path(folder, name).mkdir()
        except FileExistsError:  # Another process has taken it.
            continue
        getattr(exercises, name)(exercises.sample(int(dimension)))
        Path(folder, f"{name}-done").touch()


if __name__ == "__main__":
    if len(sys.argv) == 1:
        warm_up(2)
        warm_up(3)
    else:
        _work(*sys.argv[1:])
