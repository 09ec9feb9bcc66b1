"""Whole-scene counts, where the scene is sparse enough for them."""

from contextlib import suppress

from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress
from gencech._complexes import rips_counts
from gencech._geometry import BallIndex
from gencech._models import BallModel, Model, affordable
from gencech._snapshot import Totals
from gencech._topology import rips_betti

_EFFORT = 10
_MOST_WITH_VOIDS = 2000


def analyze_totals(work: Workspace, progress: Progress) -> Totals:
    return find_totals(work.model, work.bare, _EFFORT, progress)


def find_totals(model: Model, bare: BallModel, effort: float, progress: Progress) -> Totals:
    """Count the simplices and find the Rips homology, each within about `effort` seconds.

    Rips has a meaning only for whole balls, so its figures come from the `bare` model.
    """
    counts = model.counts(effort, lambda done: progress(done / 3))
    index, _ = bare.index()
    cliques = None
    if affordable(index, 1e9 * effort):
        cliques = rips_counts(index, 2e7 * effort, lambda done: progress((1 + done) / 3))
    betti: list[int] | None
    try:
        betti, voids = rips_homology(index, lambda done: progress((2 + done) / 3))
    except ComplexTooLarge:
        betti = voids = None
    return Totals(model.scene, counts, cliques, betti, model.nerve_betti(progress), voids)


def rips_homology(index: BallIndex, progress: Progress) -> tuple[list[int], int | None]:
    """Return the first d Betti numbers of Rips, and β2 where it is affordable in the plane too."""
    if index.dimension == 2 and len(index.balls) <= _MOST_WITH_VOIDS:
        with suppress(ComplexTooLarge):
            *betti, voids = rips_betti(index, progress, top=3)
            return betti, voids
    betti = rips_betti(index, progress)
    return betti, betti[2] if index.dimension == 3 else None
