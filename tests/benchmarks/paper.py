"""The experiments of Chu, Vejdemo-Johansson and Ji, on layouts like theirs."""

import time
from functools import partial

import numpy as np

import gencech
from tests import oracle
from tests.benchmarks import plain
from tests.benchmarks.engine import complete
from tests.benchmarks.timing import duration, race, sized, timed

CUT_OFF = 30
# The small layouts share one square, so more disks are more crowded. Radii run from 0.3 to 1.
SMALL_SIDE = 6.5
TABLE = [(n, SMALL_SIDE) for n in (40, 90, 150)] + [(10_000, SMALL_SIDE * (10_000 / 150) ** 0.5)]
CROWD = sized(150, 30)


def layout(kind, n, side, dimension=2):
    rng = np.random.default_rng(0)
    if kind == "uniform":
        return rng.uniform(0, side, (n, dimension)), rng.uniform(0.3, 1, n)
    square = {"type": "Box", "min": [0] * dimension, "max": [side] * dimension}
    spacing = side * (0.75 / n) ** 0.5
    while len(centers := gencech.generate_layout("poisson", square, 1, spacing=spacing)[0]) < n:
        spacing *= 0.97
    return rng.permutation(centers)[:n], rng.uniform(0.3, 1, n)


def seconds_of(builders, expected):
    """Median times, of one round if that is slow. A builder that is cut off gives a text."""
    cells = []
    for build in builders:
        try:
            spent, levels = timed(partial(build, deadline=time.perf_counter() + CUT_OFF))
        except TimeoutError as stop:
            cells.append(f"over {CUT_OFF} s, in dimension {stop.args[0]}")
            continue
        assert {simplex for level in levels for simplex in level} == expected
        cells.append(spent)
    if all(isinstance(cell, float) and cell < 3 for cell in cells):
        return race(*builders, rounds=5)[0]
    return cells


def row(name, cells):
    def cell(seconds):
        if isinstance(seconds, str) or isinstance(cells[0], str):
            return seconds if isinstance(seconds, str) else duration(seconds)
        return f"{duration(seconds)} ({seconds / cells[0]:.3g})"

    print(f"{name:<42}" + "".join(f"{cell(seconds):>28}" for seconds in cells), flush=True)


def heading(name, *columns):
    print(f"\n{name:<42}" + "".join(f"{column:>28}" for column in columns))


def table_one():
    heading("Table 1", "The paper", "Le et al.", "GenCech")
    for n, side in sized(TABLE, TABLE[:1]):
        for kind in ("Poisson-disk", "uniform"):
            scene = layout(kind, n, side)
            (ours,), (complex_,) = race(partial(complete, *scene))
            disks, simplices = plain.as_balls(*scene), oracle.listed(complex_)
            builders = partial(plain.cech, disks, witnesses=False), partial(plain.le_et_al, disks)
            name = f"{len(disks):,} {kind}, {len(simplices):,} simplices"
            row(name, [*seconds_of(builders, simplices), ours])


def enclosing_balls():
    heading("150 equal radii, no Helly rule", "Three steps", "Enclosing ball")
    for dimension, side in ((2, 8.5), (3, 4.5)):
        centers, radii = layout("uniform", CROWD, side, dimension)[0], np.full(CROWD, 0.75)
        simplices = oracle.listed(gencech.cech_complex(centers, radii))
        build = partial(plain.cech, plain.as_balls(centers, radii), helly=0)
        builders = build, partial(build, test=plain.enclosing_ball)
        row(f"{dimension}D, {len(simplices):,} simplices", seconds_of(builders, simplices))


def helly_options():
    heading("150 uniform, no witnesses above d", "No Helly rule", "Option 1", "Option 2")
    for dimension, side in ((2, SMALL_SIDE), (3, 3.5)):
        scene = layout("uniform", CROWD, side, dimension)
        simplices = oracle.listed(gencech.cech_complex(*scene))
        build = partial(plain.cech, plain.as_balls(*scene), witnesses=False)
        builders = [partial(build, helly=option) for option in range(3)]
        row(f"{dimension}D, {len(simplices):,} simplices", seconds_of(builders, simplices))


def main():
    table_one()
    enclosing_balls()
    helly_options()
