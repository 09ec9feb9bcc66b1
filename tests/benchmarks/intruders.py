"""Following an intruder through a motion, against GUDHI's alpha complexes at sampled times."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import gudhi
import numpy as np
import shapely

import gencech
from gencech._scene import Timeline
from tests.benchmarks.timing import race, report, sized, timed
from tests.benchmarks.walls import building
from tests.benchmarks.window import dragging
from tests.display import application
from tests.gui.driver import Driver
from tests.intruders.scenes import bouncing


def patrol(count=100, duration=1.0):
    return bouncing(count, 0.05, duration, side=(count / 100) ** 0.5, speed=[1, 1])


def alpha_complexes(moments):
    for centers in moments:
        gudhi.AlphaComplex(points=centers).create_simplex_tree()


def drag(scene, name):
    with TemporaryDirectory() as folder:
        app = Driver(Path(folder, "settings.ini"))
        app.document.load(scene._inner)
        app.settle()
        pixel = app.at(*scene.centers[len(scene.centers) // 2])
        _, rate, routes, _ = dragging(app, pixel, "hiding")
        print(f"Dragging {name}: {rate:.0f} frames a second, {routes:.0f} with a new route")
        app.close()


def main():
    count = sized(100, 10)
    scene = patrol(count)
    timeline = Timeline(scene._inner)
    moments = [timeline.at(time).centers for time in np.linspace(0, 1, sized(1000, 3))]
    usual = partial(gencech.evasion, scene)
    usual()
    seconds, _ = race(usual, partial(alpha_complexes, moments))
    report(f"{count} moving disks / GUDHI's 1,000 alpha complexes", *seconds, at_most=1)
    for name, larger in (("duration", patrol(count, 10.0)), ("sensors", patrol(10 * count))):
        seconds, _ = race(partial(gencech.evasion, larger), usual, rounds=3)
        report(f"Ten times the {name}", *seconds, at_most=15)

    side = sized(8, 3)
    yard = gencech.Scene(np.empty((0, 2)), 1, shapely.box(-2, -2, side + 2, side + 2))
    places = {"start": yard.field.boundary, "end": shapely.box(0, 0, side, side)}
    places |= sized({}, {"sites": np.indices((5, 5)).reshape(2, -1).T - 0.5})
    seconds, plan = timed(partial(gencech.plan, yard, "barrier", radius=1.3, **places))
    print(f"A barrier round a yard, in {seconds:.1f} s: {plan.summary}")

    application()
    centers = np.random.default_rng(1).uniform(0, 1, (count, 2)).round(3)
    sides = {"start": shapely.LineString([(0, 0), (0, 1)]), "end": shapely.Point(1, 0.5)}
    drag(gencech.Scene(centers, 0.05, shapely.box(0, 0, 1, 1), **sides), f"one of {count} disks")
    floor = building()
    sides = {"start": floor.field.boundary, "end": floor.field.representative_point()}
    drag(floor.replace(**sides), "a sensor among walls")
