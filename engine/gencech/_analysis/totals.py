"""Whole-scene counts, where the scene is sparse enough for them."""

from gencech._analysis.indexing import affordable
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress
from gencech._complexes import SimplexCounts, count_simplices, rips_counts
from gencech._geometry import BallIndex
from gencech._scene import Scene
from gencech._snapshot import Totals
from gencech._topology import rips_betti

_EFFORT = 10


def analyze_totals(work: Workspace, progress: Progress) -> Totals:
    return find_totals(work.scene, work.index()[0], _EFFORT, progress)[0]


def find_totals(
    scene: Scene, index: BallIndex, effort: float, progress: Progress
) -> tuple[Totals, SimplexCounts | None]:
    """Count the simplices and find the Rips homology, each within about `effort` seconds."""
    if not affordable(index, 1e9 * effort):
        counted, cliques = None, None
    else:
        counted = count_simplices(index, lambda done: progress(done / 3))
        cliques = rips_counts(index, 2e7 * effort, lambda done: progress((1 + done) / 3))
    try:
        betti = rips_betti(index, lambda done: progress((2 + done) / 3))
    except ComplexTooLarge:
        betti = None
    return Totals(scene, counted.counts if counted else None, cliques, betti), counted
