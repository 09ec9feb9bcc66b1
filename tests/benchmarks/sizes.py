"""Time against size, at a fixed density. Redraws the plot in the manual."""

import io
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

import gencech
from tests.benchmarks import plain, rivals
from tests.benchmarks.engine import complete, unequal
from tests.benchmarks.timing import duration, race, sized, timed

PLOT = Path(__file__).parents[2] / "docs" / "pictures" / "time-against-size.png"
SIZES = 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000
# The colour, the line, and the largest size that is worth the wait.
CURVES = {
    "Complex, plain Python": ("#0072b2", "o--", 30_000),
    "Complex, GenCech": ("#0072b2", "o-", 1_000_000),
    "Betti numbers, GUDHI": ("#d55e00", "s--", 300_000),
    "Betti numbers, GenCech": ("#d55e00", "s-", 1_000_000),
    "One update, GenCech": ("#007a5a", "^-", 300_000),
}


def one_update(centers, radii):
    rng, live = np.random.default_rng(1), gencech.LiveComplex(centers, radii)
    moves = [(i, centers[i] + rng.normal(0, 0.1, 2)) for i in rng.integers(len(radii), size=999)]
    return np.median([timed(partial(live.update, *move))[0] for move in moves])


def measure(n):
    scene = unequal(n)
    builders = {
        "Complex, plain Python": partial(plain.cech, plain.as_balls(*scene)),
        "Complex, GenCech": partial(complete, *scene),
        "Betti numbers, GUDHI": partial(rivals.alpha_betti, *scene),
        "Betti numbers, GenCech": lambda: gencech.cech_complex(*scene, max_dim=0).betti(),
    }
    names = [name for name in builders if n <= CURVES[name][2]]
    seconds, results = race(*(builders[name] for name in names), rounds=3)
    answers, times = (dict(zip(names, each, strict=True)) for each in (results, seconds))
    if levels := answers.get("Complex, plain Python"):
        assert [len(level) for level in levels if level] == answers["Complex, GenCech"].counts()
    if betti := answers.get("Betti numbers, GUDHI"):
        assert betti == answers["Betti numbers, GenCech"]
    if n <= CURVES["One update, GenCech"][2]:
        times["One update, GenCech"] = one_update(*scene)
    return times


def draw(rows):
    figure = Figure((8, 4.4), dpi=120, layout="constrained")
    axes = figure.subplots()
    for name, (colour, line, _) in CURVES.items():
        points = [(n, row[name]) for n, row in rows.items() if name in row]
        axes.loglog(*zip(*points, strict=True), line, color=colour, markersize=4, label=name)
    axes.set_xlabel("Disks")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_major_formatter(lambda seconds, _: duration(seconds))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_locator(NullLocator())
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right upper", frameon=False, handlelength=3)
    figure.savefig(sized(PLOT, io.BytesIO()))


def main():
    measure(SIZES[0])  # Loads the kernels.
    print(f"{'':9}" + "".join(f"{name:>24}" for name in CURVES))
    rows = {}
    for n in sized(SIZES, SIZES[:1]):
        rows[n] = row = measure(n)
        cells = (duration(row[name]) if name in row else "" for name in CURVES)
        print(f"{n:>9,}" + "".join(f"{cell:>24}" for cell in cells), flush=True)
    draw(rows)
