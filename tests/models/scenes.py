"""Seeded scenes that mix every option of the model: walls, cones, purposes, demand and links."""

import numpy as np
import shapely

import gencech

ROOM = shapely.box(0, 0, 10, 8)
FAR_WALL = [[70, 70], [71, 70]]
TYPES = [
    {"name": "AP", "radius": 5, "cost": 179.45, "purpose": "Wi-Fi"},
    {"name": "Dome", "radius": 4, "cost": 240, "purpose": "CCTV"},
]


def mixed_scene(seed, *, may_obstruct=True):
    """Half of the sensors are on a grid, so that some are tangent, nested or the same."""
    random, count = np.random.default_rng(seed), 9
    centers = random.uniform(0.5, 7.5, (count, 2)).round(2)
    centers[:4] = random.integers(1, 4, (4, 2)) * 2.0 + 0.25
    options = {
        "ids": random.permutation(count) * 3,
        "enabled": np.arange(count) != seed % 12,
        "installed": random.random(count) < 0.15,
        "k": 1 + (seed % 5 == 0),
        "units": "m",
    }
    if seed % 2 and may_obstruct:
        segments = random.integers(0, 6, (4, 2, 2)) * [2.0, 1.6]
        options["walls"] = [
            {"points": points, "transmission": random.choice([0, 0.6])} for points in segments
        ]
        options["directions"] = random.uniform(0, 360, count)
        options["apertures"] = random.choice([360, 360, 140], count)
    if seed % 3 == 0:
        options |= {"types": TYPES, "sensor_types": random.choice(["AP", "Dome", None], count)}
    if seed % 4 < 2:
        options["demand"] = np.column_stack([random.uniform(0, 11, (6, 2)), [1, 2, 3, 4, 5, 0]])
    if seed % 7 < 3:
        options["link"] = 4.5
    if seed % 6 in (1, 2):
        options["sites"] = random.uniform(0.5, 7.5, (12, 2)).round(1)
    return gencech.Scene(centers, random.choice([1.0, 2.0, 3.0, 5.0], count), ROOM, **options)
