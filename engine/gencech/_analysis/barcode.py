"""A scene's barcode."""

from gencech import _topology
from gencech._analysis.workspace import Workspace
from gencech._base import SCALE, Progress, checked_span, no_progress
from gencech._models import bare_model_of, enabled_balls
from gencech._runtime import prepare
from gencech._scene import Scene
from gencech._snapshot import Barcode, FoundBars

# Beyond this, the part of the Rips barcode that is quick to find ends before its first hole.
_MOST_WITH_RIPS = 20_000
# Up to this many disks, the voids of the Rips complex are found too.
MOST_WITH_RIPS_VOIDS = 60


def analyze_barcode(work: Workspace, progress: Progress) -> Barcode | None:
    return barcode_of(work.scene, SCALE, progress)


def barcode_of(scene: Scene, growth: str, progress: Progress = no_progress) -> Barcode | None:
    """Return the whole Čech barcode, and the start of the Rips one. An empty scene has none."""
    scene = scene.counted()
    balls, dimension = enabled_balls(scene), scene.dimension
    if not len(balls):
        return None
    prepare(dimension, len(balls), progress)
    bars: dict[str, FoundBars] = {
        "cech": bare_model_of(scene).bars("cech", _topology.Times(growth), progress)
    }
    top = 3 if len(balls) <= MOST_WITH_RIPS_VOIDS else dimension
    # On a torus Rips never stops growing, so it has no barcode without an end.
    if (
        len(balls) <= _MOST_WITH_RIPS
        and not scene.parts.cell
        and (rips := _topology.quick_rips_bars(balls, dimension, growth, top, progress))
    ):
        bars["rips"] = rips
    return Barcode(scene.bare(), dimension, growth, bars)


def bars_of(scene: Scene, kind: str, growth: str, start: float, limit: float | None) -> FoundBars:
    """Return the bars of one kind from a time on, up to another or to the end."""
    scene.parts.checked("cell")
    times = _topology.Times(growth, *checked_span(start, limit))
    return bare_model_of(scene.counted()).bars(kind, times)
