"""The sensors of a scene, in the form that the sweep takes."""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._scene import Scene


class Sensors(NamedTuple):
    """Each array has an entry for every sensor. Angles are in degrees."""

    centers: Floats
    radii: Floats
    direction: Floats  # NaN if it has none.
    aperture: Floats
    line_of_sight: Bools  # Whether every wall is opaque to it.

    @classmethod
    def of(cls, scene: Scene) -> "Sensors":
        """Return those that are switched on."""
        return cls(scene.centers, scene.radii, *scene.cones).taking(scene.enabled)

    @classmethod
    def all_round(cls, centers: Floats, radii: Floats) -> "Sensors":
        count = len(radii)
        no_direction, no_cone = np.full(count, np.nan), np.full(count, 360.0)
        return cls(centers, radii, no_direction, no_cone, np.zeros(count, bool))

    def taking(self, rows: Ints | Bools | slice) -> "Sensors":
        return Sensors._make(column[rows] for column in self)

    def keys(self) -> Ints:
        """Return a row for each sensor, which is equal only for sensors that are alike."""
        return np.column_stack(self).view(np.int64)
