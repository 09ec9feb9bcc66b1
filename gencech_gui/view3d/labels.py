"""Labels, which are painted over the rendered picture to stay sharp."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Plane
from gencech._scene.scene import Scene
from gencech_gui.canvas2d.frame import Detail
from gencech_gui.drawing import draw_labels
from gencech_gui.interaction.state import Look

_MOST_LABELS = 250


def paint_labels(
    painter: QPainter, scene: Scene, lens: Lens, look: Look, plane: Plane | None
) -> None:
    if "labels" not in look.layers or Detail.of(scene, lens) is Detail.COARSE:
        return
    pixels, _, depths = lens.project(scene.centers)
    seen = ((pixels > 0) & (pixels < (lens.width, lens.height))).all(axis=1)
    rows = np.flatnonzero(seen if plane is None else seen & (plane.beyond(scene.centers) <= 0))
    rows = rows[np.argsort(depths[rows])][:_MOST_LABELS][::-1]
    draw_labels(painter, pixels[rows], [scene.name(row) for row in rows.tolist()], look.theme)
