"""The floor plan, the field's outline, and the shading by depth of coverage."""

import numpy as np
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QImage, QPainter, QPainterPath

from gencech_gui import drawing
from gencech_gui.canvas2d.frame import Frame
from gencech_gui.floor_image import darkened, floor_box, pyramid
from gencech_gui.theme import DARK, pen, tint

# For points covered once, twice, ... and this many times or more.
DEPTH_OPACITIES = (0.16, 0.32, 0.48, 0.64)


def paint_floor_plan(painter: QPainter, frame: Frame) -> None:
    plan, box = frame.scene.site.floor_plan, floor_box(frame.scene)
    if plan is None or box is None:
        return
    (left, bottom), (right, top) = frame.pixels(box).tolist()
    whole = QRectF(left, top, right - left, bottom - top)
    shown = whole & frame.rect.toRectF().adjusted(-2, -2, 2, 2)
    if shown.isEmpty():
        return
    levels = (darkened if frame.look.theme is DARK else pyramid)(plan.image)
    wanted = whole.width() * drawing.pixel_ratio(painter)
    image = next((level for level in levels[::-1] if level.width() >= wanted), levels[0])
    across, down = image.width() / whole.width(), image.height() / whole.height()
    x, y, width, height = shown.translated(-left, -top).getRect()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setOpacity(plan.opacity)
    if whole.width() < 1e5:  # Drawn whole, neighbouring repaints meet without a seam.
        painter.drawImage(whole, image)
    else:
        painter.drawImage(shown, image, QRectF(x * across, y * down, width * across, height * down))
    painter.restore()


def _field_path(frame: Frame) -> QPainterPath | None:
    rings = getattr(frame.scene.site.field, "rings", None)
    return rings and drawing.path_of([frame.pixels(ring) for ring in rings])


def paint_depth(painter: QPainter, frame: Frame) -> None:
    """Count the disks over each pixel by adding them up in a picture."""
    ratio, circles = drawing.pixel_ratio(painter), frame.circles
    size = (frame.rect.toRectF().size() * ratio).toSize()
    counts = QImage(size, QImage.Format.Format_RGB32)
    counts.fill(min(circles.covering, 255))
    with QPainter(counts) as adder:
        adder.scale(ratio, ratio)
        adder.translate(-QPointF(frame.rect.topLeft()))
        adder.setCompositionMode(QPainter.CompositionMode.CompositionMode_Plus)
        adder.setPen(drawing.NO_PEN)
        adder.setBrush(tint("#000001"))
        if circles.covering < len(DEPTH_OPACITIES):
            chosen = circles.on & circles.crossing
            drawing.draw_circles(adder, circles.centres[chosen], circles.radii[chosen])
    bits = counts.constBits()
    assert bits is not None
    depth = np.frombuffer(bits.asstring(counts.sizeInBytes()), np.uint32) & 255
    shades = [0] + [tint(frame.look.theme.rim, opacity).rgba() for opacity in DEPTH_OPACITIES]
    pixels = np.array(shades, np.uint32).take(depth, mode="clip").tobytes()
    painter.save()
    if path := _field_path(frame):
        painter.setClipPath(path, drawing.INTERSECT)
    shaded = QImage(pixels, size.width(), size.height(), QImage.Format.Format_ARGB32)
    painter.drawImage(frame.rect, shaded)
    painter.restore()


def paint_outside(painter: QPainter, frame: Frame) -> None:
    if path := _field_path(frame):
        path.addRect(frame.rect.toRectF().adjusted(-2, -2, 2, 2))
        painter.setRenderHint(drawing.ANTIALIASING, False)
        painter.fillPath(path, tint(frame.look.theme.muted, 0.1))


def paint_field(painter: QPainter, frame: Frame) -> None:
    if path := _field_path(frame):
        painter.strokePath(path, pen(frame.look.theme.text, 1.8))
