"""Compile every kernel. With arguments, this is one of the processes that share out that work."""

import sys
from pathlib import Path

from gencech._runtime.warmup import run_exercises, warm_up

if len(sys.argv) == 1:
    warm_up(2)
    warm_up(3)
else:
    run_exercises(Path(sys.argv[1]), int(sys.argv[2]))
