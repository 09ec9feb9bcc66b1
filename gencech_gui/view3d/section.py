"""The face that a section plane lays open, painted by the 2D layers."""

from dataclasses import replace

import numpy as np
from PyQt6.QtCore import QRect
from PyQt6.QtGui import QImage, QPainter
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from gencech._analysis.lens import Lens
from gencech._analysis.snapshot import Section, Snapshot
from gencech._types import Floats
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.canvas2d.layers import disks, holes
from gencech_gui.drawing import ANTIALIASING, NO_BRUSH, NO_PEN, draw_circles
from gencech_gui.interaction.state import Look
from gencech_gui.theme import pen, tint

# The corners of the two triangles of a square, as texture coordinates.
SQUARE = np.array([[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]], float)


def paint_section(section: Section, look: Look, longest_side: int) -> tuple[vtkImageData, Floats]:
    """The picture, and the two triangles in space that carry it."""
    plane, flat = section.plane, section.holes.scene
    box = section.scene.box()[:, plane.other_axes]
    extent = box[1] - box[0] + 0.6 * section.scene.typical_radius
    scale = longest_side / extent.max()
    width, height = np.ceil(extent * scale).astype(int).tolist()
    lens = Lens(width, height, (*box.mean(axis=0).tolist(), 0.0), scale)
    frame = Frame(
        flat, Snapshot(holes=section.holes), lens, look, Detail.RICH, QRect(0, 0, width, height)
    )
    if len(flat) > 200:
        frame = replace(frame, detail=Detail.NORMAL)

    image = QImage(width, height, QImage.Format.Format_RGBA8888)
    image.fill(tint(look.theme.panel, 0.4))
    with QPainter(image) as painter:
        # An opaque backing sets the slices apart from all that lies behind them.
        painter.setPen(NO_PEN)
        painter.setBrush(tint(look.theme.canvas))
        draw_circles(painter, frame.pixels(flat.centers), flat.radii * scale)
        for paint in (disks.paint_fills, disks.paint_fills, holes.paint):
            painter.setRenderHint(ANTIALIASING)
            paint(painter, frame)
        painter.setBrush(NO_BRUSH)
        painter.setPen(pen(look.theme.rim, longest_side / (400 if len(flat) <= 200 else 1000)))
        draw_circles(painter, frame.pixels(flat.centers), flat.radii * scale)
        painter.setPen(pen(look.theme.muted, longest_side / 120))
        painter.drawRect(frame.rect)
    bits = image.constBits()
    assert bits is not None
    pixels = np.frombuffer(bits.asstring(image.sizeInBytes()), np.uint8).reshape(height, width, 4)
    picture = vtkImageData()
    picture.SetDimensions(width, height, 1)
    picture.GetPointData().SetScalars(numpy_to_vtk(pixels[::-1].reshape(-1, 4), deep=True))

    corners = np.full((2, 3, 3), plane.position)
    corners[..., plane.other_axes] = box.mean(axis=0) + (SQUARE - 0.5) * (width, height) / scale
    return picture, corners
