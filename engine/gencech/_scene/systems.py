"""Coordinate systems: what the numbers in a source mean."""

from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, SceneError
from gencech._lazy import pyproj
from gencech._scene import geography, units
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene


class CoordinateSystem(NamedTuple):
    """A map if it has a `crs`, a plane if it has only `units`, and otherwise unknown."""

    crs: str | Projection | None = None  # What pyproj is given, or a scene's own projection.
    units: str = ""

    @classmethod
    def named(cls, name: str) -> "CoordinateSystem":
        """Return the map that pyproj knows by an EPSG code, a PROJ string, WKT or a name."""
        try:
            crs = _transformer(name := name.strip()).source_crs
        except (pyproj.exceptions.ProjError, ValueError):
            crs = None
        if crs is None or not (crs.is_geographic or crs.is_projected):
            raise SceneError(f"{name!r:.80} is not a known coordinate system, such as EPSG:32632")
        unit = crs.axis_info[0].unit_name
        return cls(name, "°" if crs.is_geographic else units.symbol_of(unit))

    @classmethod
    def of(cls, scene: Scene) -> "CoordinateSystem":
        if geography.is_mapped(scene):
            return cls(scene.parts.projection, scene.units or "m")
        return cls(None, scene.units)

    @property
    def is_geographic(self) -> bool:
        """Whether its coordinates are angles."""
        return self.units == "°" and self.crs is not None

    def factor_from(self, unit: str) -> Fraction | None:
        """Return how many of a projected system's own units make one of another, if it is known."""
        if not isinstance(self.crs, str) or self.is_geographic:
            return units.ratio(unit, self.units)
        if (metres := units.ratio(unit, "m")) is None:
            return None
        own = _transformer(self.crs).source_crs.axis_info[0].unit_conversion_factor
        factor = metres / Fraction(repr(own))
        # "ft" over a system in survey feet means those.
        return Fraction(1) if abs(factor - 1) < 1e-3 else factor

    def to_degrees(self, points: Floats, near: Projection | None = None) -> Floats:
        """Return longitudes and latitudes on WGS 84. They are infinite where the map ends.

        An old datum has several shifts to WGS 84, each for its own area, and they differ by metres
        where two areas meet. With `near`, all points take the one for that map's center.
        """
        if isinstance(self.crs, Projection):
            return self.crs.to_degrees(points * float(units.ratio(self.units, "m") or 1))
        if self == DEGREES:
            return points[:, :2]
        transformer = _transformer(self.crs) if near is None else _transformer_at(self.crs, near)
        return np.column_stack(transformer.transform(*points[:, :2].T.tolist()))

    def is_meant_for(self, degrees: Floats) -> bool:
        """Tell whether most points lie in or near the part of the Earth that it was made for."""
        if (area := pyproj.CRS(self.crs).area_of_use) is None:
            return True
        lon, lat = degrees.T
        width = area.east - area.west + (360 if area.east < area.west else 0)
        within = ((lon - area.west + 10) % 360 <= width + 20) & (lat >= area.south - 5)
        return bool(np.mean(within & (lat <= area.north + 5)) >= 0.5)

    def __str__(self) -> str:
        if not isinstance(self.crs, str):
            return f"the map about {self.crs}" if self.crs else self.units or "unknown"
        name = pyproj.CRS(self.crs).name
        return f"{self.crs if name == 'unknown' else name:.80}"


DEGREES = CoordinateSystem("OGC:CRS84", "°")
UNKNOWN = CoordinateSystem()


@lru_cache(maxsize=16)
def _transformer(name: str) -> Any:
    return pyproj.Transformer.from_crs(name, "OGC:CRS84", always_xy=True)


@lru_cache(maxsize=16)
def _transformer_at(name: str, center: Projection) -> Any:
    choosing = _transformer(name)
    choosing.transform(*choosing.transform(center.lon, center.lat, direction="INVERSE"))
    try:
        return choosing.get_last_used_operation()
    except pyproj.exceptions.ProjError:  # It has only one, or none that reaches there.
        return choosing


def fit_degrees(points: Floats) -> bool:
    """Tell whether all points could be longitudes and latitudes."""
    return bool((np.abs(points[:, :2]) <= (360, 90)).all())


def look_like_degrees(points: Floats) -> bool:
    """Tell whether points huddle away from 0, 0 and have many decimals, as a site's degrees do."""
    if points.shape[1] != 2 or not len(points) or not (np.abs(points) <= 180).all():
        return False
    extent, offset = np.ptp(points, axis=0).max(), np.abs(points).min(axis=0).max()
    is_fine = extent < 0.5 or (points.round(2) != points).mean() > 0.25
    fits = fit_degrees(points) or fit_degrees(points[:, ::-1])
    return bool(0 < extent < min(2, offset / 8) and offset > 1 and is_fine and fits)
