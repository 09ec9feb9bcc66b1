"""The grid. With snapping on, its lines are those that disks snap to."""

import math

from PyQt6.QtGui import QPainter

from gencech._scene.decimals import round_step
from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Frame
from gencech_gui.theme import pen


def paint(painter: QPainter, frame: Frame) -> None:
    look, scale = frame.look, frame.lens.scale
    step = look.grid_step * max(round_step(22 / scale / look.grid_step), 1)
    if not look.snap:
        step = round_step(150 / scale)
    painter.setRenderHint(drawing.ANTIALIASING, False)
    painter.setPen(pen(look.theme.border, 1, 0.55) if look.snap else pen(look.theme.grid))
    lens, rect = frame.lens, frame.rect
    (left, bottom), (right, top) = frame.bounds.tolist()
    for i in range(math.ceil(left / step), math.floor(right / step) + 1):
        x = math.floor((i * step - lens.focus[0]) * scale + lens.width / 2 + 1e-3)
        painter.drawLine(x, rect.top(), x, rect.bottom() + 1)
    for i in range(math.ceil(bottom / step), math.floor(top / step) + 1):
        y = math.floor((lens.focus[1] - i * step) * scale + lens.height / 2 + 1e-3)
        painter.drawLine(rect.left(), y, rect.right() + 1, y)
