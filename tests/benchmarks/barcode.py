"""Both barcodes, against GUDHI's Rips barcode alone on the same centers."""

from functools import partial

import gudhi
import numpy as np

from gencech._geometry.balls import pack
from gencech._topology.persistence import find_barcode
from tests.benchmarks.timing import race, sized
from tests.layouts import scattered


def gudhis_rips(centers):
    tree = gudhi.RipsComplex(points=centers).create_simplex_tree(1)
    tree.collapse_edges(2)
    tree.expansion(centers.shape[1])
    tree.compute_persistence(2)


def main():
    find_barcode(pack(*scattered(np.random.default_rng(0), 20)), 2)
    for n, dimension in sized([(300, 2), (150, 3), (3000, 2)], [(20, 2), (20, 3)]):
        centers, radii = scattered(np.random.default_rng(0), n, dimension)
        ours = partial(find_barcode, pack(centers, radii), dimension)
        rivals = [partial(gudhis_rips, centers)] if n <= 300 else []
        (seconds, *theirs), ((_, limit), *_) = race(ours, *rivals, rounds=3)
        ratio = f"{seconds / theirs[0]:.1f}× GUDHI's time" if theirs else ""
        print(f"{n} in {dimension}D, up to scale {limit}: {seconds:.2f} s {ratio}")
