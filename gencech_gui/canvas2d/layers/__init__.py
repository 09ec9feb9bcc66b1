"""The layers of the canvas. Each paints one rectangle from arrays, and knows no other layer."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtGui import QPainter

from gencech_gui.canvas2d.frame import Frame, is_distant
from gencech_gui.canvas2d.layers import disks, filled, gaps, grid, holes, simplices, site, witnesses
from gencech_gui.drawing import ANTIALIASING, use_type_scale
from gencech_gui.theme import tint

# From the bottom up, each with the toggle that shows it.
_ORDER: list[tuple[str | None, Callable[[QPainter, Frame], None]]] = [
    (None, grid.paint),
    ("floor_plan", site.paint_floor_plan),
    ("field", site.paint_outside),
    ("depth", site.paint_depth),
    ("disks", disks.paint_fills),
    ("holes_below", holes.paint),
    ("rips_fill", simplices.paint_rips_fill),
    ("triangles", simplices.paint_triangles),
    ("higher", simplices.paint_higher),
    ("disks", disks.paint_rims),
    ("gaps", gaps.paint),
    ("holes", holes.paint),
    ("field", site.paint_field),
    ("edges", simplices.paint_edges),
    ("rips", simplices.paint_rips_only),
    ("witnesses", witnesses.paint),
    (None, disks.paint_centres),
    ("weak", gaps.paint_weak_spots),
    ("filled", filled.paint),
    ("labels", disks.paint_labels),
]
# From afar, only what is covered and what is not.
_DISTANT: list[tuple[str | None, Callable[[QPainter, Frame], None]]] = [
    *_ORDER[:4],
    ("disks", disks.paint_specks),
    ("gaps", gaps.paint),
    ("holes", partial(holes.paint, solid=True)),
    ("field", site.paint_field),
]


def paint_layers(painter: QPainter, frame: Frame) -> None:
    use_type_scale(painter, frame.look.type_scale)
    painter.setClipRect(frame.rect)
    painter.fillRect(frame.rect, tint(frame.look.theme.canvas))
    for toggle, paint in _DISTANT if is_distant(frame.scene, frame.lens) else _ORDER:
        if toggle is None or toggle in frame.look.layers:
            painter.setRenderHint(ANTIALIASING)
            paint(painter, frame)
