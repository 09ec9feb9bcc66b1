"""A scene's balls in the form that the engine takes."""

from gencech._base import Floats, Ints
from gencech._complexes import estimate_work
from gencech._geometry import BallIndex, pack
from gencech._scene import Scene


def enabled_balls(scene: Scene) -> Floats:
    return pack(scene.centers.compress(scene.enabled, 0), scene.radii[scene.enabled])


def index_scene(scene: Scene) -> tuple[BallIndex, Ints]:
    """Return the balls that are switched on, and their ids."""
    return BallIndex(enabled_balls(scene), scene.dimension), scene.ids[scene.enabled]


def affordable(index: BallIndex, limit: float) -> bool:
    """Tell whether a walk over the bases takes at most `limit` tests, by an estimate."""
    for batch in index.neighbours(index.ids()):
        limit -= estimate_work(index.balls, batch, index.dimension).sum()
        if limit < 0:
            return False
    return True
