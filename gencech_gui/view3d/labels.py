"""Labels, which are painted over the rendered picture to stay sharp."""

import numpy as np
from PyQt6.QtGui import QPainter

from gencech_gui.canvas2d.frame import Detail
from gencech_gui.canvas2d.layers.filled import paint_rings
from gencech_gui.drawing import draw_labels, use_type_scale
from gencech_gui.interaction.panes import Shot

_MOST_LABELS = 250


def paint_labels(painter: QPainter, shot: Shot) -> None:
    scene, snapshot, lens, look = shot
    plane = snapshot.section.plane if snapshot.section else None
    use_type_scale(painter, look.type_scale)
    if "filled" in look.layers:
        paint_rings(painter, snapshot.comparison, lens, look.theme)
    if "labels" not in look.layers or Detail.of(scene, lens) is Detail.COARSE:
        return
    pixels, _, depths = lens.project(scene.centers)
    seen = ((pixels > 0) & (pixels < (lens.width, lens.height))).all(axis=1)
    rows = np.flatnonzero(seen if plane is None else seen & (plane.beyond(scene.centers) <= 0))
    rows = rows[np.argsort(depths[rows])][:_MOST_LABELS][::-1]
    draw_labels(painter, pixels[rows], [scene.name(row) for row in rows.tolist()], look.theme)
