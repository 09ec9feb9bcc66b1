"""Set Python's garbage collector up for a program that loads large libraries and then ends."""

import atexit
import gc
from functools import cache


@cache
def collect_seldom() -> None:
    """Scanning Numba and SciPy, as they load and at the end, is a good part of a short run."""
    gc.set_threshold(30_000)
    atexit.register(gc.freeze)
