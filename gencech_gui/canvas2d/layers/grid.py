"""The grid. With snapping on, its lines are those that disks snap to."""

import numpy as np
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
    bounds = frame.bounds()
    painter.setRenderHint(drawing.ANTIALIASING, False)
    painter.setPen(pen(look.theme.border, 1, 0.55) if look.snap else pen(look.theme.grid))
    for axis in range(2):
        low, high = bounds[:, axis] / step
        ends = np.tile(bounds, (max(int(np.floor(high) - np.ceil(low)) + 1, 0), 1, 1))
        ends[:, :, axis] = (np.ceil(low) + np.arange(len(ends)))[:, None] * step
        drawing.draw_lines(painter, np.floor(frame.pixels(ends) + 1e-3) + 0.5)
