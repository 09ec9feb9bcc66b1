"""A scene's barcode."""

from gencech import _topology
from gencech._analysis.indexing import enabled_balls
from gencech._analysis.workspace import Workspace
from gencech._base import Progress
from gencech._snapshot import Barcode

_MOST_BALLS = 50_000


def analyze_barcode(work: Workspace, progress: Progress) -> Barcode | None:
    """Return None for a scene that is empty, or too large at any scale."""
    scene, balls = work.scene.bare(), enabled_balls(work.scene)
    if len(balls) > _MOST_BALLS or not (
        found := _topology.find_barcode(balls, scene.dimension, progress)
    ):
        return None
    bars, limit = found
    intervals = {kind: own.intervals for kind, own in bars.items()}
    return Barcode(scene, intervals, lambda kind, k, bar: bars[kind].cycle(k, bar), limit)
