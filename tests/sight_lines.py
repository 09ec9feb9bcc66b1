"""The model of walls and cones, checked one straight line at a time, with none of the engine."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely

PLANS = Path(__file__).parents[2] / "shared" / "data" / "plans"


def real_plan(name):
    """The wall segments (m, 2, 2) and the outline of a real floor."""
    if not PLANS.exists():
        pytest.skip("the real floor plans are not beside the checkout")
    features = json.loads((PLANS / f"{name}-walls.geojson").read_bytes())["features"]
    segments = np.array([feature["geometry"]["coordinates"] for feature in features])
    return segments, shapely.from_geojson((PLANS / f"{name}-field.geojson").read_bytes())


def side(a, b, c):
    (ux, uy), (vx, vy) = np.moveaxis(b - a, -1, 0), np.moveaxis(c - a, -1, 0)
    return ux * vy - uy * vx


def covers(points, center, radius, segments, transmission, direction=0.0, aperture=360.0):
    """Which points a sensor covers, by the product of the walls that each line crosses."""
    center, reach = np.asarray(center, float), np.full(len(points), float(radius))
    offsets = points - center
    near = np.flatnonzero(np.hypot(*offsets.T) <= radius)
    (a, b), p = np.reshape(segments, (-1, 2, 2)).swapaxes(0, 1), points[near, None]
    crossed = (side(a, b, center) * side(a, b, p) < 0) & (
        side(center, p, a) * side(center, p, b) < 0
    )
    reach[near] *= np.where(crossed, transmission, 1.0).prod(axis=1)
    turn = (np.degrees(np.arctan2(offsets[:, 1], offsets[:, 0])) - direction + 180) % 360 - 180
    return (np.hypot(*offsets.T) <= reach) & (np.abs(turn) <= aperture / 2)


def points_in(shape, count, seed=0):
    """About `count` points that fill a shape evenly, and lie on no special line."""
    low, high = np.reshape(shape.bounds, (2, 2))
    steps = np.arange(int(count * np.prod(high - low) / shape.area))[:, None]
    start = np.random.default_rng(seed).random(2)
    points = low + (high - low) * ((start + steps * [0.7548776662466927, 0.5698402909980532]) % 1)
    return points[shapely.contains_xy(shape, *points.T)]
