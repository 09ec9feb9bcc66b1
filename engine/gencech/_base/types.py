"""Array types and the progress callback shared by the whole engine."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

Point = tuple[float, float, float]
Ball = tuple[float, float, float, float]

# Called between pieces of long work with the fraction done. It raises to cancel.
Progress = Callable[[float], None]


def no_progress(fraction: float) -> None:
    """Ignore a progress report."""
