"""The formulas for levels, written out for one straight line at a time, and scenes to try."""

import math
from itertools import pairwise

import numpy as np
import shapely

import gencech

AP = {
    "name": "AP",
    "height": 2.8,
    "radio": {"eirp": 6, "frequency": 5200, "exponent": 2.6, "required": -67},
}
DOME = {
    "name": "Dome",
    "height": 3,
    "tilt": 30,
    "aperture": 80,
    "camera": {"pixels": [1920, 1080], "required": 125},
}
FLOOR = shapely.box(0, 0, 16, 12)


def crossed_walls(scene, row, points):
    """For each point, the transmissions of the walls between it and a sensor."""
    walls = [
        (ends, wall["transmission"]) for wall in scene.walls for ends in pairwise(wall["points"])
    ]
    segments = [shapely.LineString(ends) for ends, _ in walls]
    lines = shapely.linestrings([[scene.centers[row], point] for point in points])
    shares = np.array([share for _, share in walls])
    return [shares[crosses].tolist() for crosses in shapely.crosses(lines[:, None], segments)]


def level(scene, row, kind, point, crossed):
    center = scene.centers[row]
    flat, drop = math.dist(center, point), np.nan_to_num(scene.heights[row]) - scene.target_height
    apart = math.hypot(flat, drop)
    if radio := kind.get("radio"):
        if 0 in crossed:
            return -math.inf
        at_one_metre = radio["eirp"] - (20 * math.log10(radio["frequency"]) - 27.55)
        fall = 10 * radio.get("exponent", 2) * math.log10(max(apart, 1))
        return at_one_metre - fall + sum(20 * math.log10(share) for share in crossed)
    (columns, rows), aperture = kind["camera"]["pixels"], scene.apertures[row]
    bearing = math.degrees(math.atan2(point[1] - center[1], point[0] - center[0]))
    if (
        crossed
        or abs((bearing - np.nan_to_num(scene.directions[row]) + 180) % 360 - 180) > aperture / 2
    ):
        return 0.0
    half = math.tan(math.radians(min(aperture, 180) / 2))
    off_axis = abs(math.degrees(math.atan2(drop, flat)) - scene.tilts[row])
    if off_axis > math.degrees(math.atan(half * rows / columns)):
        return 0.0
    return columns / (apart * (2 * half if aperture < 180 else math.radians(aperture)))


def levels(scene, points):
    """A row for each point, and a column for each sensor."""
    kinds, columns = {each["name"]: each for each in scene.types}, []
    for row, name in enumerate(scene.sensor_types):
        sights = zip(points, crossed_walls(scene, row, points), strict=True)
        columns.append([level(scene, row, kinds[name], *sight) for sight in sights])
    return np.transpose(columns)


def building(seed, kind, count=5, walls=10):
    chance = np.random.default_rng(seed)
    lines = [
        {
            "points": chance.uniform(0, (16, 12), (2, 2)).round(seed % 3).tolist(),
            "transmission": float(chance.choice([0, 0.1, 0.45, 0.7, 0.9, 1])),
        }
        for _ in range(walls)
    ]
    own = {"heights": chance.choice([np.nan, 1, 2.2, 3.5], count)}
    if "camera" in kind:
        own["directions"] = chance.uniform(0, 360, count)
        own["apertures"] = chance.choice([np.nan, 60, 110, 200, 360], count)
        own["tilts"] = np.where(own["heights"] == 1, 5, chance.choice([np.nan, 20, 40], count))
        kind = kind | {"camera": kind["camera"] | {"required": 70}}
    centers = chance.uniform(0.1, (15.9, 11.9), (count, 2))
    return gencech.Scene(
        centers,
        1,
        FLOOR,
        "m",
        walls=lines,
        types=[kind],
        sensor_types=kind["name"],
        target_height=1,
        **own,
    )


def required(scene):
    (kind,) = scene.types
    return (kind.get("radio") or kind["camera"])["required"]


def points_of(seed, count):
    return np.random.default_rng(seed + 100).uniform(0, (16, 12), (count, 2))
