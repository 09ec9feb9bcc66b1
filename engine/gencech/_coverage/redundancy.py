"""The balls that the others already cover."""

import numpy as np

from gencech._base import Ints
from gencech._coverage.regions import find_regions
from gencech._coverage.union import Coverage
from gencech._coverage.voids import SpaceCoverage
from gencech._geometry import BallIndex


def redundant_balls(index: BallIndex, coverage: Coverage, star_euler: Ints) -> Ints:
    """Return the balls each of which, taken alone, can go with no loss of coverage.

    If the others cover a ball's boundary, what they leave of it are holes inside it. In the
    plane each one changes the Euler characteristic of its star in the same direction.
    """
    ids = index.ids()
    needed = star_euler != 0
    needed[coverage.exposed()] = True
    if isinstance(coverage, SpaceCoverage):
        # A ring-shaped void leaves the Euler characteristic alone, so count the voids.
        for i in np.intersect1d(ids[~needed[ids]], coverage.regions.mesh.cells).tolist():
            needed[i] = _fills_a_void(index, i)
    # Adding 0.0 turns -0.0 into 0.0.
    _, copy_of, copies = np.unique(
        index.balls[ids] + 0.0, axis=0, return_inverse=True, return_counts=True
    )
    return ids[~needed[ids] | (copies[copy_of.ravel()] > 1)]


def _fills_a_void(index: BallIndex, i: int) -> bool:
    around = index.balls[np.append(index.touching(i), i)]
    without = find_regions(BallIndex(around[:-1], 3)).holes
    return without > 0 and without > find_regions(BallIndex(around, 3)).holes
