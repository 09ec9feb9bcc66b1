"""Whole-scene counts, where the scene is sparse enough for them."""

from gencech._analysis.snapshot import Totals
from gencech._complex.bases import estimate_work
from gencech._complex.census import Census, take_census
from gencech._complex.cliques import rips_counts
from gencech._errors import ComplexTooLarge
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex
from gencech._scene.scene import Scene
from gencech._topology.rips import rips_betti
from gencech._types import Floats, Ints, Progress


def enabled_balls(scene: Scene) -> Floats:
    return pack(scene.centers.compress(scene.enabled, 0), scene.radii[scene.enabled])


def index_scene(scene: Scene) -> tuple[BallIndex, Ints]:
    """The balls that are switched on, and their ids."""
    return BallIndex(enabled_balls(scene), scene.dimension), scene.ids[scene.enabled]


def affordable(index: BallIndex, limit: float) -> bool:
    """Whether a walk over the bases takes at most `limit` tests, by an estimate."""
    for batch in index.neighbours(index.ids()):
        limit -= estimate_work(index.balls, batch, index.dimension).sum()
        if limit < 0:
            return False
    return True


def find_totals(
    scene: Scene, index: BallIndex, effort: float, progress: Progress
) -> tuple[Totals, Census | None]:
    """`effort` is roughly the seconds that each count may take."""
    if not affordable(index, 1e9 * effort):
        census, cliques = None, None
    else:
        census = take_census(index, lambda done: progress(done / 3))
        cliques = rips_counts(index, 2e7 * effort, lambda done: progress((1 + done) / 3))
    try:
        betti = rips_betti(index, lambda done: progress((2 + done) / 3))
    except ComplexTooLarge:
        betti = None
    return Totals(scene, census.counts if census else None, cliques, betti), census
