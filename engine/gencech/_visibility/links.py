"""Which sensors can talk to one another through walls."""

from typing import Any

import numpy as np

from gencech._base import Progress
from gencech._lazy import scipy
from gencech._scene import PlaneField, Walls
from gencech._visibility.mounts import antennas_of, on_wall_distance
from gencech._visibility.regions import sweep_regions
from gencech._visibility.screens import Surroundings
from gencech._visibility.sensors import Sensors

# The range grows by this many times an antenna's step off its wall, so that the step breaks no
# link of exactly the full range, even through a wall that leaves a fifth of it.
_MARGIN_IN_STEPS = 10


def links_among_walls(
    sensors: Sensors, walls: Walls, field: PlaneField | None, reach: float, progress: Progress
) -> Any:
    """Return a symmetric sparse matrix of the pairs that are linked."""
    step = 2 * float(on_wall_distance(walls, np.array(reach)))
    antennas = antennas_of(sensors, walls, field, step)
    if (antennas != sensors.centers).any():
        reach += _MARGIN_IN_STEPS * step
    radios = Sensors.all_round(antennas, np.full(len(antennas), reach), sensors.exponent)
    hears = sweep_regions(
        radios, walls, lambda batch: Surroundings(batch, walls, ()), progress
    ).covering(antennas)
    # Where a line just grazes a corner, rounding may let only one of the two hear the other.
    links = scipy.sparse.triu(hears.multiply(hears.T), 1, "csr")
    return links + links.T
