"""Signal levels among the walls of a real clinic, against testing each line with Shapely."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely

import gencech
from tests.benchmarks.timing import race, report, sized
from tests.benchmarks.walls import building
from tests.benchmarks.window import dragging
from tests.display import application
from tests.gui.driver import Driver

AP = {"name": "AP", "radio": {"eirp": 8, "frequency": 5200, "exponent": 2.6, "required": -67}}


def radios(transmission):
    return building(1, transmission).replace(units="m", types=[AP], sensor_types="AP")


def by_lines(scene, points):
    """The best level at each point, from the walls that each line to each sensor meets."""
    walls, radio = scene._inner.parts.walls, AP["radio"]
    losses, best = -20 * np.log10(walls.transmission), np.full(len(points), -np.inf)
    for center in scene.centers:
        lines = shapely.linestrings(np.stack([np.broadcast_to(center, points.shape), points], 1))
        line, wall = walls.tree.query(lines, "intersects")
        apart = np.maximum(np.hypot(*(points - center).T), 1)
        level = radio["eirp"] - 20 * np.log10(radio["frequency"]) + 27.55
        level -= 10 * radio["exponent"] * np.log10(apart)
        best = np.maximum(best, level - np.bincount(line, losses[wall], len(points)))
    return best


def main():
    scene = radios(0.7)
    points = np.random.default_rng(0).uniform(
        *scene._inner.parts.field.box, (sized(10**6, 1000), 2)
    )
    # Shapely would take most of an hour, and its time is in proportion to the points.
    few = points[: len(points) // 500]
    gencech.signal(scene, few)
    rivals = partial(gencech.signal, scene, points), partial(by_lines, scene, few)
    (ours, theirs), (levels, wanted) = race(*rivals, rounds=3)
    assert np.allclose(levels[: len(few)], wanted)
    report(
        f"{len(points):,} points / Shapely, from 1 in 500 of them", ours, 500 * theirs, faster=10
    )

    application()
    for transmission in sized((0.0, 0.7), [0.7]):
        with TemporaryDirectory() as folder:
            app = Driver(Path(folder, "settings.ini"))
            app.document.load(radios(transmission)._inner)
            app.settle()
            pixel = app.at(*scene.centers[len(scene.centers) // 2])
            _, rate, maps, _ = dragging(app, pixel, "heat")
            print(f"Transmission {transmission}: {rate:.0f} frames a second, {maps:.0f} new maps")
            app.close()
