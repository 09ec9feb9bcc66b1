"""Inputs whose shape is unkind, each against one of a tenth of the size."""

from functools import partial

import numpy as np

import gencech
from tests.benchmarks.timing import in_a_process, mebibytes, race, report, sized, timed


def racks(count):
    """One sensor among long parallel opaque walls."""
    rows = (np.arange(count) - count / 2 + 0.5) * 100 / count
    walls = [[[-50, y], [50, y]] for y in rows.tolist()]
    field = [[-60, -60], [60, -60], [60, 60], [-60, 60]]
    return partial(gencech.analyze, gencech.Scene([[0, 0]], 80, field, walls=walls))


def roads(count):
    """Two that cross, with another radius on each."""
    along = np.arange(count // 2) - count / 4 + 0.3
    centers = np.vstack([np.outer(along, (1, 0)), np.outer(along, (0, 1))])
    return partial(gencech.barcode, centers, np.repeat([0.4, 0.7], count // 2), max_scale=3)


def helix(count, max_scale=3):
    angles = np.arange(count) * 0.05
    centers = np.column_stack([np.cos(angles), np.sin(angles), angles / 10])
    radii = np.random.default_rng(0).uniform(0.02, 0.04, count)
    return partial(gencech.barcode, centers, radii, max_scale=max_scale)


def knot(count):
    t = np.linspace(0, 2 * np.pi, count, endpoint=False)
    centers = [np.sin(t) + 2 * np.sin(2 * t), np.cos(t) - 2 * np.cos(2 * t), -np.sin(3 * t)]
    return partial(gencech.barcode, np.transpose(centers), 0.01)


def pile(count):
    rng = np.random.default_rng(0)
    starts = rng.uniform(0, 10, (20, 2))
    ends = np.stack([starts, starts + 2 * rng.normal(size=(20, 2))], axis=1).tolist()
    walls = [{"points": each, "transmission": 0.7 * (i % 2)} for i, each in enumerate(ends)]
    field = [[0, 0], [10, 0], [10, 10], [0, 10]]
    return partial(
        gencech.analyze, gencech.Scene(rng.normal(5, 2, (count, 2)), 4, field, walls=walls)
    )


def outcome(work):
    try:
        work()
    except gencech.ComplexTooLarge:
        return "refused"
    return "answered"


def main():
    for make, count in ((racks, 10_000), (roads, 4000), (helix, 2000)):
        name, count = make.__name__, sized(count, 20)
        seconds, _ = race(make(10 * count), make(count), rounds=3)
        report(f"{name.capitalize()}, {10 * count:,} against {count:,}", *seconds, at_most=15)
        setup = "from tests.benchmarks.cliffs import *; {0}(600)(); work = {0}({1})"
        added = [
            in_a_process(setup.format(name, n), "work()")[1] for n in sized((10 * count, count), ())
        ]
        if added:
            report("  memory added", added[0], max(added[1], 1), at_most=15, unit=mebibytes)
    # The answers of these grow with the square of the input, or faster.
    for name, work in {
        "The whole barcode of 20,000 balls on a knot": knot(sized(20_000, 50)),
        "The whole barcode of 20,000 balls on a helix": helix(sized(20_000, 50), None),
        "300 sensors piled up among walls": pile(sized(300, 10)),
    }.items():
        seconds, said = timed(partial(outcome, work))
        print(f"{name}: {said} after {seconds:.1f} s")
