"""Turn view cones with the map. A bearing runs clockwise from true north, and not from +y."""

import numpy as np

from gencech._base import Floats
from gencech._lazy import pyproj
from gencech._scene import geography
from gencech._scene.projection import Projection
from gencech._scene.scene import Scene
from gencech._scene.settings import DIRECTION
from gencech._scene.systems import CoordinateSystem

# Directions are compared over a step of this many metres.
_STEP = 20.0


def bearings_in(system: CoordinateSystem, points: Floats, directions: Floats) -> Floats:
    """Return the bearings of directions from +x at some points of a map. NaN stays NaN."""
    bearings, rows = (90 - directions) % 360, np.flatnonzero(~np.isnan(directions))
    if system.is_geographic or not len(rows):
        return bearings
    angles, starts = np.radians(directions[rows]), points[rows, :2]
    metres = _STEP * float(system.factor_from("m") or 1)
    ends = starts + metres * np.column_stack([np.cos(angles), np.sin(angles)])
    near = Projection.about(system.to_degrees(starts))
    here, there = system.to_degrees(starts, near), system.to_degrees(ends, near)
    azimuths = pyproj.Geod(ellps="WGS84").inv(*here.T.tolist(), *there.T.tolist())[0]
    bearings[rows] = _turned(bearings[rows], np.array(azimuths)) % 360
    return bearings


def bearings_of(scene: Scene) -> Floats:
    return bearings_in(CoordinateSystem.of(scene), scene.centers, scene.cones.direction)


def with_bearings(scene: Scene, bearings: Floats) -> Scene:
    """Aim the sensors of a scene on a map. One with NaN keeps the aim that it has."""
    rows, projection = np.flatnonzero(~np.isnan(bearings)), scene.parts.projection
    if not len(rows) or projection is None:
        return scene
    here = geography.degrees_of(scene, scene.centers[rows])
    ellipsoid, steps = pyproj.Geod(ellps="WGS84"), [_STEP] * len(rows)
    there = np.column_stack(ellipsoid.fwd(*here.T.tolist(), bearings[rows].tolist(), steps)[:2])
    ways = projection.to_metres(there) - projection.to_metres(here)
    aims = _turned(90 - bearings[rows], np.degrees(np.arctan2(ways[:, 1], ways[:, 0])))
    # A sensor that the map does not turn keeps its own number, or goes on following its type.
    differs = ~(np.abs(_least_turn(aims - scene.cones.direction[rows])) < 1e-9)
    return scene.with_column(DIRECTION, rows[differs], aims[differs] % 360)


def _turned(angles: Floats, wanted: Floats) -> Floats:
    """Turn by whole hundredths of a degree, so that on a small site round numbers stay round."""
    return (angles + _least_turn(wanted - angles).round(2)).round(9)


def _least_turn(angles: Floats) -> Floats:
    return (angles + 180) % 360 - 180
