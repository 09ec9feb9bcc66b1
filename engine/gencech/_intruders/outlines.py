"""The unseen ground as polygons. Those of the sensors are drawn round them, so no gap is false."""

from typing import Any

import numpy as np

from gencech._base import Floats
from gencech._intruders.ground import Ground, polygons_in
from gencech._intruders.slabs import R0, X0, Y0
from gencech._lazy import shapely
from gencech._scene import Scene
from gencech._visibility import Sensors, find_regions


def swelling(sides: int) -> float:
    return 1 / np.cos(np.pi / sides) + 1e-9


def disk_polygons(legs: Floats, sides: int) -> np.ndarray:
    legs = legs[legs[:, R0] > 0]
    angles = np.arange(sides) * (2 * np.pi / sides)
    circle = np.column_stack([np.cos(angles), np.sin(angles)]) * swelling(sides)
    return shapely.polygons(legs[:, None, [X0, Y0]] + legs[:, R0, None, None] * circle)


def region_polygons(scene: Scene, ground: Ground, factor: float, sides: int) -> np.ndarray:
    """Return a polygon for each sensor that is on, as it is with a factor on its radius."""
    sensors = Sensors.of(scene)
    sensors = sensors._replace(
        radii=sensors.radii * factor * swelling(sides), blind=sensors.blind / swelling(sides)
    )
    regions = find_regions(sensors, scene.parts.walls, scene.parts.plane_field)
    corners, starts, _, _ = regions.polygons(sides, apart=True)
    counts = np.diff(starts)
    polygons = np.full(len(counts), shapely.Polygon(), object)
    if (has_area := counts >= 3).any():
        owners = np.arange(has_area.sum()).repeat(counts[has_area])
        rings = shapely.linearrings(
            corners[has_area.repeat(counts)] - ground.origin, indices=owners
        )
        polygons[has_area] = shapely.polygons(rings)
    # The swelling closes the slits that rounding leaves between regions that abut.
    is_valid = shapely.is_valid(polygons)
    polygons[~is_valid] = shapely.make_valid(polygons[~is_valid], method="structure")
    return shapely.buffer(polygons, ground.hair / 4, join_style="bevel")


def gaps_between(ground: Ground, polygons: Any) -> np.ndarray:
    return polygons_in(shapely.difference(ground.shape, shapely.union_all(polygons)))


def gaps_round(ground: Ground, polygons: Any, points: Floats) -> Any:
    """Return the gaps that hold some points, which are rows of x, y and clearance."""
    points = points[points[:, 2] > 0]
    if not len(points):
        return shapely.MultiPolygon()
    gaps, spots = gaps_between(ground, polygons), shapely.points(points[:, :2])
    gap, spot = shapely.STRtree(spots).query(gaps, "dwithin", ground.hair / 4)
    found = shapely.multipolygons(gaps[np.unique(gap)])
    # A gap may be too small to outlast the polygons.
    lost = np.setdiff1d(np.arange(len(spots)), spot)
    if len(lost):
        specks = shapely.buffer(spots[lost], np.minimum(points[lost, 2], ground.size), quad_segs=2)
        specks = polygons_in(shapely.intersection(specks, ground.shape))
        holds = shapely.dwithin(specks, shapely.multipoints(spots[lost]), ground.hair / 4)
        found = shapely.multipolygons(polygons_in(shapely.union_all([found, *specks[holds]])))
    return found
