"""Pictures in pixels."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PyQt6.QtCore import QRect, QRectF, Qt
from PyQt6.QtGui import QImage, QPainter

from gencech._errors import SceneError
from gencech._formats.disk import replacing
from gencech._types import Progress, no_progress
from gencech_gui.canvas2d.frame import Detail, Frame
from gencech_gui.canvas2d.layers import paint_layers
from gencech_gui.canvas2d.scale_bar import paint_scale_bar
from gencech_gui.interaction.panes import Shot, pane_title, panes_of
from gencech_gui.theme import Theme, pen, tint

_STRIP = 100
# OpenGL draws no larger picture everywhere.
LONGEST_SIDE = {2: 16_000, 3: 8_000}
# Draws one pane, with this many pixels to each of its lens's.
Camera = Callable[[Shot, float], QImage]


def draw_plane(shot: Shot, ratio: float = 2, progress: Progress = no_progress) -> QImage:
    scene, _, lens, look = shot
    image = _blank(round(lens.width * ratio), round(lens.height * ratio), look.theme)
    image.setDevicePixelRatio(ratio)
    detail = Detail.of(scene, lens)
    with QPainter(image) as painter:
        for top in range(0, lens.height, _STRIP):
            progress(top / lens.height)
            paint_layers(painter, Frame(*shot, detail, QRect(0, top, lens.width, _STRIP)))
        if look.planning:
            painter.setClipping(False)
            paint_scale_bar(painter, lens, scene.units, look.theme, 8)
    return image


def draw_panes(
    shot: Shot, camera: Camera, size: tuple[int, int] | None = None, note: str = ""
) -> QImage:
    """Every pane, showing at least what its lens does. By default at twice the lens's size."""
    kinds, lens, theme = panes_of(shot.look), shot.lens, shot.look.theme
    width, height = size or (2 * lens.width * len(kinds), 2 * lens.height)
    if max(width, height) > (longest := LONGEST_SIDE[shot.scene.dimension]):
        raise SceneError(
            f"a picture of a {shot.scene.dimension}D scene is at most {longest:,} pixels a side"
        )
    each = width / len(kinds)
    zoom = min(each / lens.width, height / lens.height)
    ratio = max(zoom, 1.0)  # Marks shrink no further than they are on the screen.
    sides = max(round(each / ratio), 1), max(round(height / ratio), 1)
    shot = shot._replace(
        lens=replace(lens, width=sides[0], height=sides[1], scale=lens.scale * zoom / ratio)
    )
    image = _blank(width, height, theme)
    for number, kind in enumerate(kinds):
        pane = camera(shot.for_pane(kind), ratio)
        with QPainter(image) as painter:
            box = QRectF(round(number * each), 0, round(each) + (len(kinds) > 1), height)
            painter.drawImage(box, pane, QRectF(pane.rect()))
            title = [pane_title(kind, shot.snapshot)] * (len(kinds) > 1) + [note] * (not number)
            _caption(painter, box, " · ".join(filter(None, title)), ratio, theme)
    return image


def _caption(painter: QPainter, box: QRectF, text: str, ratio: float, theme: Theme) -> None:
    if text:
        font, top = painter.font(), Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop
        font.setPixelSize(round(15 * ratio))
        painter.setFont(font)
        area = painter.boundingRect(box.adjusted(0, 6 * ratio, 0, 0), top, text)
        painter.fillRect(area.adjusted(-4, -2, 4, 2), tint(theme.canvas, 0.85))
        painter.setPen(pen(theme.text))
        painter.drawText(area, top, text)


def _blank(width: int, height: int, theme: Theme) -> QImage:
    if (image := QImage(width, height, QImage.Format.Format_RGB32)).isNull():
        raise SceneError(f"there is not enough memory for {width:,} × {height:,} pixels")
    image.fill(tint(theme.canvas))
    return image


def check_suffix(path: Path, *allowed: str) -> None:
    if path.suffix.lower() not in allowed:
        raise SceneError(f"{path}: cannot export this kind of file; use {' or '.join(allowed)}")


def write_png(image: QImage, path: Path) -> None:
    check_suffix(path, ".png")
    with replacing(path) as temporary:
        if not image.save(str(temporary), "PNG"):
            raise SceneError("the picture could not be written; is the disk full?")
