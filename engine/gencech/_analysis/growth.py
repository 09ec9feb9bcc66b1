"""A scene's barcode."""

from gencech._analysis.totals import enabled_balls
from gencech._scene.scene import Scene
from gencech._teaching.persistence import Barcode, find_barcode
from gencech._types import Progress

_MOST_BALLS = 50_000


def barcode_of(scene: Scene, progress: Progress) -> Barcode | None:
    """None for a scene that is empty, or too large at any scale."""
    balls = enabled_balls(scene)
    return find_barcode(balls, scene.dimension, progress) if len(balls) <= _MOST_BALLS else None
