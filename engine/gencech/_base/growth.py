"""The laws by which balls grow. Time starts at 0 under each."""

from typing import Any, NamedTuple

import numpy as np

from gencech._base.types import Floats

SCALE, OFFSET, POWER = "scale", "offset", "power"


class Law(NamedTuple):
    formula: str  # For the radius at time t.
    own_time: float  # When the balls have their own radii.


GROWTHS = {SCALE: Law("r · t", 1.0), OFFSET: Law("r + t", 0.0), POWER: Law("√(r² + t)", 0.0)}


def checked_growth(growth: Any) -> str:
    if not (isinstance(growth, str) and growth in GROWTHS):
        raise ValueError(f'growth must be "scale", "offset" or "power", not {growth!r:.40}')
    return growth


def radii_at(radii: Floats, time: Floats | float, growth: str) -> Floats:
    if growth == POWER and np.min(time) < 0:
        return np.sqrt(np.maximum(radii * radii + time, 0))
    if growth == POWER:
        return np.hypot(radii, np.sqrt(time))
    return radii * time if growth == SCALE else radii + time


def radius_before(radius: float, time: float, growth: str) -> float:
    """Return the radius that has grown to this one by some time, or 0 if none has."""
    if growth == POWER:
        return max(radius * radius - time, 0.0) ** 0.5
    return radius / (time or 1) if growth == SCALE else max(radius - time, 0.0)
