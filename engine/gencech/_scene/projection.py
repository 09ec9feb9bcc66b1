"""Between longitude and latitude, and metres on a flat map."""

import math
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, SceneError
from gencech._lazy import pyproj

_EARTH_RADIUS = 6_371_000.0
_TOLERATED = 0.005


class Projection(NamedTuple):
    """Azimuthal equidistant on WGS 84: true in distance and direction from its center."""

    lon: float
    lat: float

    @classmethod
    def about(cls, degrees: Floats) -> "Projection":
        """Return the mean direction from the Earth's center, which no meridian or pole upsets."""
        lon, lat = np.radians(degrees).T
        x, y, z = (
            np.mean(part)
            for part in (np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat))
        )
        center = math.atan2(y, x), math.atan2(z, math.hypot(x, y))
        return cls(*(round(math.degrees(angle), 6) + 0.0 for angle in center))

    def to_metres(self, degrees: Floats) -> Floats:
        """Project longitudes and latitudes, to a micrometre."""
        azimuth, _, distance = _ellipsoid().inv(*self._centers(degrees), *degrees.T.tolist())
        turn = np.radians(azimuth)
        metres = np.column_stack([np.sin(turn), np.cos(turn)]) * np.reshape(distance, (-1, 1))
        return metres.round(6) + 0.0

    def to_degrees(self, metres: Floats) -> Floats:
        x, y = metres[:, 0], metres[:, 1]
        ways = np.degrees(np.arctan2(x, y)).tolist(), np.hypot(x, y).tolist()
        lon, lat, _ = _ellipsoid().fwd(*self._centers(metres), *ways)
        return np.column_stack([lon, lat])

    def as_json(self) -> dict[str, Any]:
        """Return the parameters as PROJ names them."""
        return {"proj": "aeqd", "datum": "WGS84", "lon_0": self.lon, "lat_0": self.lat}

    def __str__(self) -> str:
        return in_words((self.lon, self.lat))

    def _centers(self, points: Floats) -> tuple[list[float], list[float]]:
        return [self.lon] * len(points), [self.lat] * len(points)


def _ellipsoid() -> Any:
    return pyproj.Geod(ellps="WGS84")


def parse_projection(entry: Any) -> Projection:
    given = entry if isinstance(entry, dict) else {}
    bounds: list[tuple[Any, int]] = [(given.get("lon_0"), 360), (given.get("lat_0"), 90)]
    numeric = all(type(x) in (int, float) and abs(x) <= most for x, most in bounds)
    if given.get("proj") != "aeqd" or not numeric:
        raise SceneError('the projection needs "proj": "aeqd", and "lon_0" and "lat_0" in degrees')
    return Projection(float(given["lon_0"]), float(given["lat_0"]))


def in_words(degrees: Any) -> str:
    lon, lat = degrees
    return f"{abs(lat):.6f}° {'NS'[int(lat < 0)]}, {abs(lon):.6f}° {'EW'[int(lon < 0)]}"


def distortion_warning(metres: Floats) -> str:
    """Distances across the direction to the center are stretched by c / sin c at an angle c."""
    reach = float(np.hypot(metres[:, 0], metres[:, 1]).max(initial=0))
    angle = min(reach / _EARTH_RADIUS, 3.1)
    if not angle or (stretch := angle / math.sin(angle) - 1) <= _TOLERATED:
        return ""
    return (
        f"The points reach {reach / 1000:,.0f} km from their centre, so the flat map distorts "
        f"distances by up to {stretch:.1%}."
    )
