"""Compile the kernels ahead of their first use.

The `compilers` fill Numba's cache by running the functions of
`gencech._exercises`. `python -m gencech._runtime` does it for both dimensions.
"""

import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from gencech._base import Progress, no_progress
from gencech._runtime.cache import cache_marker, set_marker
from gencech._runtime.compilers import start_compilers
from gencech._runtime.jit import always_compile, load_shared_functions

# The predicates and then the exercises, in the order in which processes take them.
FOR_EDITING = "predicates", "listing", "holes", "patches", "hulls", "edits"
FOR_TOTALS = *FOR_EDITING, "rips", "counts", "planning"
EVERYTHING = *FOR_TOTALS, "barcode", "walls", "intruders", "periodic"
# Up to this many balls, plain Python serves the window until the kernels are ready.
_MOST_INTERPRETED = 100

_is_wanted_in_background = False
_warm: set[int] = set()  # The dimensions whose markers need no more looking at.


def _marker(dimension: int, name: str) -> Path | None:
    return cache_marker(f"{dimension}d-{name}")


def _missing(dimension: int, names: Sequence[str]) -> list[str]:
    return [name for name in names if (marker := _marker(dimension, name)) and not marker.exists()]


def is_warm(dimension: int) -> bool:
    if dimension not in _warm and not _missing(dimension, EVERYTHING):
        _warm.add(dimension)
    return dimension in _warm


def warm_up(
    dimension: int, progress: Progress = no_progress, needed: Sequence[str] = EVERYTHING
) -> None:
    """Wait for the `needed` kernels. The others go on compiling, even if `progress` raises.

    What fails here is compiled on first use.
    """
    while _missing(dimension, needed) and start_compilers(dimension):
        progress(1 - len(_missing(dimension, EVERYTHING)) / (len(EVERYTHING) + 1))
        time.sleep(0.02)


def compile_in_background() -> None:
    """Have `prepare` start the compilers from now on. A script compiles only what it runs."""
    global _is_wanted_in_background
    _is_wanted_in_background = True


def prepare(
    dimension: int, balls: int, progress: Progress, needed: Sequence[str] = EVERYTHING
) -> None:
    """In a window, get the kernels under way, and wait for those that many balls will need."""
    if _is_wanted_in_background and not is_warm(dimension):
        start_compilers(dimension)
        if balls > _MOST_INTERPRETED:
            warm_up(dimension, progress, needed)


def run_exercises(claims: Path, dimension: int) -> None:
    """Do the exercises that no other process has claimed by making a folder in `claims`."""
    always_compile()
    exercises = import_module("gencech._exercises")
    for name in _missing(dimension, EVERYTHING):
        try:
            (claims / name).mkdir()
        except FileExistsError:
            continue
        # With the real predicates, every process would start by compiling them.
        load_shared_functions(stand_ins=name != "predicates")
        if name != "predicates":
            getattr(exercises, name)(exercises.sample(dimension))
        set_marker(_marker(dimension, name))
