"""Coverage among the walls of a real clinic, against subtracting shadows with Shapely."""

from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely

import gencech
from gencech._analysis import Session
from gencech._scene import wall_edits
from tests.benchmarks.timing import in_a_process, mebibytes, race, report, sized, timed
from tests.benchmarks.window import dragging
from tests.display import application
from tests.gui.driver import Driver
from tests.sight_lines import PLANS, points_in, real_plan

RADIUS, STEP = 10.0, np.array([0.05, 0.03])
PARTS = "covered", "simplices", "holes", "gaps"


def floor():
    """The clinic's wall segments and outline. Without the real plans, two rooms."""
    if sized(PLANS.exists(), False):
        return real_plan("clinic")
    return np.array([[[6.0, 0.0], [6.0, 5.0]]]), shapely.box(0, 0, 12, 8)


def building(wings=1, transmission=0.0):
    """Copies of the floor side by side, each with 100 sensors."""
    segments, outline = floor()
    shifts = np.arange(wings)[:, None] * [1.1 * (outline.bounds[2] - outline.bounds[0]), 0]
    centers = points_in(outline, sized(104, 6))[:100]
    return gencech.Scene(
        np.vstack([centers + shift for shift in shifts]),
        RADIUS,
        shapely.union_all([shapely.transform(outline, partial(np.add, by)) for by in shifts]),
        units="m",
        walls=[
            {"points": (ends + shift).tolist(), "transmission": transmission}
            for shift in shifts
            for ends in segments
        ],
    )


def analysis(scene):
    return Session(scene._inner).find(["simplices", "holes", "gaps"]).gaps.fractions[0]


def move_sensor(scene, number):
    return scene.moving(np.array([number % min(len(scene), 100)]), STEP)


def move_wall(scene, number):
    segments = scene.parts.walls.segments
    return wall_edits.moved(scene, segments[number % min(len(segments), 100)], STEP)


class Editing:
    """Each call moves another thing in the first wing a little, twice, and follows that."""

    def __init__(self, scene, move):
        self._session, self._move, self._turns = Session(scene), move, count()
        self._session.find(PARTS)

    def __call__(self):
        number = 7 * next(self._turns)
        for _ in range(2):
            self._session.follow(self._move(self._session.scene, number))
            self._session.find(PARTS)


def shadows(centers, segments, outline):
    """The covered fraction alone."""
    tree, regions = shapely.STRtree(shapely.linestrings(segments)), []
    for center in centers:
        disk = shapely.Point(center).buffer(RADIUS, 32)
        near = segments[tree.query(disk, "intersects")]
        rays = near - center
        rays /= np.linalg.norm(rays, axis=2, keepdims=True)
        middle = rays.sum(axis=1, keepdims=True)
        middle /= np.linalg.norm(middle, axis=2, keepdims=True)
        far = center + 100 * RADIUS * np.concatenate([rays, middle], axis=1)
        hidden = shapely.convex_hull(shapely.multipoints(np.concatenate([near, far], axis=1)))
        regions.append(disk.difference(shapely.union_all(hidden)))
    return shapely.union_all(regions).intersection(outline).area / outline.area


def drag(scene, name, *, wall=False):
    with TemporaryDirectory() as folder:
        app = Driver(Path(folder, "settings.ini"))
        app.document.load(scene._inner)
        app.settle()
        center = scene.centers[len(scene.centers) // 2]
        if wall:
            middles = scene._inner.parts.walls.segments.mean(axis=1)
            lengths = np.hypot(*np.ptp(scene._inner.parts.walls.segments, axis=1).T)
            center = middles[np.argmin(np.hypot(*(middles - center).T) + 100 * (lengths < 3))]
            app.keys("Shift+V")
        app.press(app.at(*center))
        app.release(app.at(*center))
        delay, rate, gaps, _ = dragging(app, app.at(*center), "gaps")
        print(
            f"Dragging a {'wall' if wall else 'sensor'}, {name}: {rate:.0f} frames a second, "
            f"{gaps:.0f} with new gaps, "
            f"{delay * 1e3:.0f} ms of latency"
        )
        app.close()


def edits(scene, larger):
    for name, move in (("sensor", move_sensor), ("wall", move_wall)):
        small, large = (Editing(each._inner, move) for each in (scene, larger))
        (afresh, edit, large_edit), _ = race(partial(analysis, scene), small, large, rounds=15)
        report(f"Moving a {name} / finding all afresh", edit / 2, afresh)
        report("  in a hundred times the building", large_edit / 2, edit / 2, at_most=2)


def main():
    scene = building()
    analysis(scene)
    seconds, covered = race(partial(analysis, scene), partial(shadows, scene.centers, *floor()))
    assert abs(covered[0] - covered[1]) < 1e-3
    report(f"{len(scene.centers)} sensors / Shapely's shadows", *seconds, faster=3)

    edits(scene, building(sized(100, 2)))

    application()
    for transmission in sized((0.0, 0.7), [0.0]):
        scene = building(1, transmission)
        for wall in (False, True):
            drag(scene, f"transmission {transmission}", wall=wall)
        empty = gencech.Scene(np.empty((0, 2)), 1, scene.field, walls=scene.walls)
        seconds, plan = timed(partial(gencech.plan, empty, radius=RADIUS))
        report(f"Fill: {plan.added} sensors, at least {plan.bound} / 30 s", seconds, 30, at_most=1)

    setup = "from tests.benchmarks.walls import *; analysis(building()); scene = building({})"
    large, small = (
        in_a_process(setup.format(n), "analysis(scene)") for n in sized((100, 10), (2, 1))
    )
    seconds, _ = race(partial(analysis, building(10)), partial(analysis, building()))
    report("Ten times the building", *seconds, at_most=15)
    report("A hundred times / ten times", large[0], small[0], at_most=15)
    report("  memory added", large[1], max(small[1], 1), at_most=15, unit=mebibytes)
