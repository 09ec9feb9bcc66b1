"""Both barcodes, against GUDHI's Rips barcode alone on the same centres."""

import gudhi
import numpy as np

from gencech._analysis.warmup import warm_up
from gencech._geometry.balls import pack
from gencech._teaching.persistence import find_barcode
from tests.benchmarks.planning import timed
from tests.layouts import scattered


def gudhis_rips(centers):
    tree = gudhi.RipsComplex(points=centers).create_simplex_tree(1)
    tree.collapse_edges(2)
    tree.expansion(centers.shape[1])
    tree.compute_persistence(2)


def main():
    warm_up(3)
    find_barcode(pack(*scattered(np.random.default_rng(0), 20)), 2)
    for n, dimension in ((300, 2), (150, 3), (3000, 2)):
        centers, radii = scattered(np.random.default_rng(0), n, dimension)
        barcode, seconds = timed(find_barcode, pack(centers, radii), dimension)
        ratio = f"{seconds / timed(gudhis_rips, centers)[1]:.1f}× GUDHI's time" if n <= 300 else ""
        print(f"{n} in {dimension}D, up to scale {barcode.limit}: {seconds:.2f} s {ratio}")


if __name__ == "__main__":
    main()
