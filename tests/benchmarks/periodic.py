"""A periodic barcode against the same balls in open space, and areas against FreeSASA."""

from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import product
from pathlib import Path

import numpy as np

import gencech
from tests import layouts
from tests.benchmarks.timing import race, report, sized, threads

UBIQUITIN = Path(__file__).parents[3] / "shared/data/molecules/1ubq.pdb"


def protein(count):
    """Copies of ubiquitin side by side, or else random atoms that are as dense, with a probe."""
    if not UBIQUITIN.exists():
        return layouts.scattered(np.random.default_rng(0), count, 3, 0.055)[0], np.full(count, 3.1)
    one = gencech.load(UBIQUITIN, no_water=True, probe=1.4)
    places = np.array(list(product(range(3), repeat=3))) * np.ptp(one.centers, axis=0) * 0.9
    centers = (one.centers + places[:, None]).reshape(-1, 3).round(3)
    return centers[:count], np.tile(one.radii, len(places))[:count]


def areas(freesasa):
    centers, radii = protein(sized(15_000, 300))
    rivals = (
        lambda: gencech.cech_complex(centers, radii, 0).exposed().sum(),
        lambda: freesasa.calcCoord(centers.ravel(), radii - 1.4).totalArea(),
    )
    rivals[0]()
    (ours, theirs), (area, wanted) = race(*rivals)
    assert abs(area / wanted - 1) < 0.01
    report(f"The areas of {len(radii):,} atoms / FreeSASA", ours, theirs, faster=3)
    with threads(1):
        (ours, theirs), _ = race(*rivals)
    report("The same on one thread", ours, theirs)


def main():
    count = sized(10_000, 100)
    for dimension, growth in sized(product((3, 2), ("scale", "offset", "power")), [(2, "scale")]):
        balls = layouts.scattered(np.random.default_rng(0), count, dimension)
        cells = [count ** (1 / dimension)] * dimension, None
        scenes = [gencech.Scene(*balls, cell=cell) for cell in cells]
        rivals = [partial(gencech.persistence, scene, growth=growth) for scene in scenes]
        (periodic, open_), _ = race(*rivals, rounds=5)
        report(
            f"{count:,} in {dimension}D under {growth}: periodic / open", periodic, open_, at_most=2
        )
    with suppress(ImportError):  # FreeSASA needs a C compiler, so the tests do not install it.
        areas(import_module("freesasa"))
