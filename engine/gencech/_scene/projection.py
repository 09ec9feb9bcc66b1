"""Between longitude and latitude, and metres on a flat map."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Floats, SceneError
from gencech._lazy import pyproj

EARTH_RADIUS = 6_371_000.0
STRAY_DEGREES = 2.0
_TOLERATED = 0.005


class Projection(NamedTuple):
    """Azimuthal equidistant on WGS 84: true in distance and direction from its center."""

    lon: float
    lat: float

    @classmethod
    def about(cls, degrees: Floats) -> "Projection":
        """Return the mean direction from the Earth's center, which no meridian or pole upsets."""
        degrees = degrees[~strays(degrees, STRAY_DEGREES)]
        lon, lat = np.radians(degrees).T
        x, y, z = (
            np.mean(part)
            for part in (np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat))
        )
        center = math.atan2(y, x), math.atan2(z, math.hypot(x, y))
        return cls(*(round(math.degrees(angle), 6) + 0.0 for angle in center))

    @classmethod
    def through(cls, degrees: Floats, metres: Floats) -> "Projection":
        """Return the projection that takes one point's longitude and latitude to its x and y."""
        ellipsoid, bearing = pyproj.Geod(ellps="WGS84"), math.degrees(math.atan2(*metres))
        back = bearing + 180
        for _ in range(50):
            lon, lat, seen = ellipsoid.fwd(*degrees, back, math.hypot(*metres))
            back += (bearing - seen + 180) % 360 - 180
        return cls(round(lon, 9), round(lat, 9))

    def to_metres(self, degrees: Floats) -> Floats:
        """Project longitudes and latitudes, to a micrometre."""
        return np.column_stack(_proj(self)(*degrees.T.tolist())).round(6) + 0.0

    def to_degrees(self, metres: Floats) -> Floats:
        return np.column_stack(_proj(self)(*metres[:, :2].T.tolist(), inverse=True))

    def as_json(self) -> dict[str, Any]:
        """Return the parameters as PROJ names them."""
        return {"proj": "aeqd", "datum": "WGS84", "lon_0": self.lon, "lat_0": self.lat}

    def __str__(self) -> str:
        return in_words((self.lon, self.lat))


@lru_cache(maxsize=16)
def _proj(projection: Projection) -> Any:
    return pyproj.Proj(**projection.as_json())


def strays(points: Floats, least: float) -> Bools:
    """Tell which points are at 0, 0 while all others are further than `least` from there.

    Many programs write zeros for a position that they do not know.
    """
    distances = np.hypot(points[:, 0], points[:, 1])
    at_zero = distances < 1e-9
    return at_zero & (not at_zero.all() and distances[~at_zero].min() > least)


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


def stretch_at(metres: Floats) -> float:
    """Distances across the direction to the center are stretched by c / sin c at an angle c."""
    angle = min(float(np.hypot(metres[:, 0], metres[:, 1]).max(initial=0)) / EARTH_RADIUS, 3.1)
    return angle and angle / math.sin(angle) - 1


def distortion_warning(metres: Floats, what: str = "The points reach") -> str:
    if (stretch := stretch_at(metres)) <= _TOLERATED:
        return ""
    reach = np.hypot(metres[:, 0], metres[:, 1]).max()
    return (
        f"{what} {reach / 1000:,.0f} km from the map's centre, so the flat map distorts "
        f"distances by up to {stretch:.1%}."
    )
