"""Compile every kernel. With arguments, this is one of the processes that share out that work."""

import os
import shutil
import sys
import threading
from pathlib import Path

from gencech._runtime.warmup import run_exercises, warm_up


def _end_with_the_parent(claims: Path) -> None:
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(claims, ignore_errors=True)
    os._exit(1)


if len(sys.argv) == 1:
    warm_up(2)
    warm_up(3)
else:
    if hasattr(os, "nice"):
        os.nice(19)  # The window comes first.
    threading.Thread(target=_end_with_the_parent, args=[Path(sys.argv[1])], daemon=True).start()
    run_exercises(Path(sys.argv[1]), int(sys.argv[2]))
