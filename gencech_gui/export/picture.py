"""Pictures in pixels."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PyQt6.QtCore import QBuffer, QRectF, Qt
from PyQt6.QtGui import QImage, QPainter

from gencech._base import Progress, SceneError, no_progress
from gencech._formats import replacing
from gencech._render import Theme, Tile, View, annotations, panes_of, shown_title
from gencech_gui.painting import paint_shapes, paint_tile, pen, tint

_STRIP = 100
# OpenGL draws no larger picture everywhere.
LONGEST_SIDE = {2: 16_000, 3: 8_000}
# Draws one pane, with this many pixels to each of its camera's.
Renderer = Callable[[View, float], QImage]


def draw_plane(
    view: View, ratio: float = 2, progress: Progress = no_progress, rise: int = 8
) -> QImage:
    camera, whole = view.camera, Tile.whole(view)
    image = _blank(round(camera.width * ratio), round(camera.height * ratio), whole.theme)
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        for top in range(0, camera.height, _STRIP):
            progress(top / camera.height)
            paint_tile(painter, replace(whole, rect=(0, top, camera.width, _STRIP)))
        painter.setClipping(False)
        paint_shapes(painter, annotations(view, rise))
    return image


def draw_panes(
    view: View, renderer: Renderer, size: tuple[int, int] | None = None, note: str = ""
) -> QImage:
    """Return every pane, showing at least what its camera does.

    By default at twice the camera's size.
    """
    kinds, camera, theme = panes_of(view.display), view.camera, view.display.theme
    width, height = size or (2 * camera.width * len(kinds), 2 * camera.height)
    if max(width, height) > (longest := LONGEST_SIDE[view.scene.dimension]):
        raise SceneError(
            f"a picture of a {view.scene.dimension}D scene is at most {longest:,} pixels a side"
        )
    each = width / len(kinds)
    zoom = min(each / camera.width, height / camera.height)
    ratio = max(zoom, 1.0)  # Marks shrink no further than they are on the screen.
    sides = max(round(each / ratio), 1), max(round(height / ratio), 1)
    view = view._replace(
        camera=replace(camera, width=sides[0], height=sides[1], scale=camera.scale * zoom / ratio)
    )
    image = _blank(width, height, theme)
    for number, kind in enumerate(kinds):
        pane = renderer(view.for_pane(kind), ratio)
        with QPainter(image) as painter:
            box = QRectF(round(number * each), 0, round(each) + (len(kinds) > 1), height)
            painter.drawImage(box, pane, QRectF(pane.rect()))
            title = [shown_title(kind, view)]
            if view.display.annotated and not number:
                title += [note, view.scene.bare_note]
            _caption(painter, box, " · ".join(filter(None, title)), ratio, theme)
    return image


def fitting(size: tuple[int, int] | None, view: View) -> tuple[int, int] | None:
    """Return the largest size within another that has the shape of a cropped view."""
    if size is None:
        return None
    width, height = view.camera.width * len(panes_of(view.display)), view.camera.height
    zoom = min(size[0] / width, size[1] / height)
    return max(round(width * zoom), 1), max(round(height * zoom), 1)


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
    buffer = QBuffer()
    with replacing(path) as temporary:
        if not image.save(buffer, "PNG"):
            raise SceneError("the picture could not be made")
        temporary.write_bytes(buffer.data().data())
