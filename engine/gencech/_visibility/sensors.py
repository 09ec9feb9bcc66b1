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
    exponent: Floats  # A wall multiplies the distance that is left by transmission^(2 / exponent).
    # These two are shares of the radius, so that a factor on it scales the whole region.
    drop: Floats  # Its height above the target.
    floor: Floats  # With less distance left than this, it has none.
    blind: Floats  # The radius of the blind area at its foot.

    @classmethod
    def of(cls, scene: Scene) -> "Sensors":
        """Return those that are switched on."""
        levels = scene.levels
        whole = np.where(levels.radius > 0, levels.radius, np.inf)
        shape = levels.exponent, np.abs(levels.drop) / whole, levels.floor / whole
        blind = np.where(scene.radii > 0, levels.near, 0.0)
        columns = scene.centers, scene.radii, *scene.cones, *shape, blind
        return cls._make(column.compress(scene.enabled, 0) for column in columns)

    @classmethod
    def all_round(cls, centers: Floats, radii: Floats, exponent: Floats | float = 2) -> "Sensors":
        count = len(radii)
        no_direction, no_cone = np.full(count, np.nan), np.full(count, 360.0)
        return cls(
            centers,
            radii,
            no_direction,
            no_cone,
            np.zeros(count, bool),
            np.full(count, exponent, float),
            *np.zeros((3, count)),
        )

    def ranges(self) -> Floats:
        """Return a row for each sensor: its radius, its drop and its floor, as lengths."""
        return self.radii[:, None] * np.column_stack(
            [np.ones(len(self.radii)), self.drop, self.floor]
        )

    def taking(self, rows: Ints | Bools | slice) -> "Sensors":
        return Sensors._make(column[rows] for column in self)

    def keys(self) -> Ints:
        """Return a row for each sensor, which is equal only for sensors that are alike."""
        return np.column_stack(self).view(np.int64)
