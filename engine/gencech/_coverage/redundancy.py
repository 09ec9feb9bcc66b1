"""The balls that the others already cover, and in space those that are critical."""

import hashlib
from collections.abc import Iterator

import numpy as np

from gencech._base import Bools, ComplexTooLarge, Floats, Ints, Progress
from gencech._coverage.components import COVERED, Components, find_components
from gencech._coverage.union import Coverage
from gencech._coverage.voids import SpaceCoverage
from gencech._coverage.weak_spots import cut_vertices
from gencech._geometry import BallIndex, oriented_facets

_MOST_EDGES = 2_000_000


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
        for i in np.intersect1d(ids[~needed[ids]], coverage.components.mesh.cells).tolist():
            needed[i] = _fills_a_void(index.balls[np.append(index.touching(i), i)])
    return ids[~needed[ids] | _have_copies(index.balls[ids])]


def failures_in_space(
    index: BallIndex, coverage: SpaceCoverage, known: dict[bytes, bool], progress: Progress
) -> tuple[Bools, Bools, Bools]:
    """Tell for each slot if its loss opens a void, if it splits the network, and if it is harmless.

    `known` keeps the first for each neighbourhood, so that after an edit only a few are judged.
    """
    if (edges := index.edges(_MOST_EDGES)) is None:
        raise ComplexTooLarge
    ids, opens, found = index.ids(), np.zeros(len(index.balls), bool), {}
    both = np.vstack([edges, edges[:, ::-1]])
    both = both[np.lexsort(both.T[::-1])]
    start = np.searchsorted(both[:, 0], np.arange(len(opens) + 1))
    degrees = np.diff(start)
    # It takes four balls to enclose a void, and a ball that others outweigh everywhere hides none.
    wanted = np.intersect1d(np.flatnonzero(degrees >= 4), coverage.components.mesh.cells).tolist()
    try:
        for done, i in enumerate(wanted):
            progress(done / len(wanted))
            around = index.balls[np.append(both[start[i] : start[i + 1], 1], i)]
            key = hashlib.blake2b(around.tobytes(), digest_size=16).digest()
            opens[i] = found[key] = known[key] if key in known else _fills_a_void(around)
        known.clear()
    finally:
        known.update(found)
    needed = opens | (degrees == 0)
    needed[coverage.exposed()] = True
    needed[ids[_have_copies(index.balls[ids])]] = False
    return opens, cut_vertices(edges, len(opens)), ~needed


def _have_copies(balls: Floats) -> Bools:
    # Adding 0.0 turns -0.0 into 0.0.
    _, copy_of, copies = np.unique(balls + 0.0, axis=0, return_inverse=True, return_counts=True)
    return copies[copy_of.ravel()] > 1


def _fills_a_void(balls: Floats) -> bool:
    """Tell whether the last ball holds a whole void of the others.

    A void lies in the hull of its corners, where three spheres meet. So it is gone when they are.
    """
    if not (without := find_components(BallIndex(balls[:-1], 3))).holes:
        return False
    corners = dict(_corners(without))
    left = {corners.get(corner) for corner, _ in _corners(find_components(BallIndex(balls, 3)))}
    return not left.issuperset(range(1, without.holes + 1))


def _corners(components: Components) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield the corners of uncovered space, each with its component."""
    cell, corner = np.nonzero(components.barriers & (components.labels != COVERED)[:, None])
    facets = oriented_facets(components.mesh.cells[cell], corner)
    return zip(map(tuple, facets.tolist()), components.labels[cell].tolist(), strict=True)
