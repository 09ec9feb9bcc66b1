"""Whole-scene counts, where the scene is sparse enough for them."""

from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress
from gencech._models import BallModel, Model
from gencech._snapshot import Totals

_EFFORT = 10


def analyze_totals(work: Workspace, progress: Progress) -> Totals:
    return find_totals(work.model, work.bare, _EFFORT, progress)


def find_totals(model: Model, bare: BallModel, effort: float, progress: Progress) -> Totals:
    """Count the simplices and find the Rips homology, each within about `effort` seconds.

    Rips has a meaning only for whole balls, so its figures come from the `bare` model.
    """
    counts = model.counts(effort, lambda done: progress(done / 3))
    cliques = bare.rips_counts(effort, lambda done: progress((1 + done) / 3))
    betti: list[int] | None
    try:
        betti, voids = bare.rips_homology(lambda done: progress((2 + done) / 3))
    except ComplexTooLarge:
        betti = voids = None
    return Totals(
        model.scene,
        counts,
        cliques,
        betti,
        model.nerve_betti(progress),
        voids,
        bare.pores(progress),
    )
