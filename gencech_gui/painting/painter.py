"""Paint shapes with Qt: on the screen, into a picture, or into a PDF."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import (
    QBrush,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPainter,
    QPdfWriter,
    QPen,
    QPixmap,
    qPremultiply,
)
from pyqtgraph.Qt.internals import PrimitiveArray

from gencech._render import (
    PERIOD,
    SWATCH_SIDE,
    Area,
    Bands,
    Circles,
    DepthCount,
    Group,
    Labels,
    Marker,
    Markers,
    Picture,
    Polygons,
    Segments,
    Shape,
    Style,
    Swatch,
    Text,
    Theme,
    Tile,
    marker_shapes,
    pattern_tile,
    plane_shapes,
    printable,
    winding_numbers,
)
from gencech_gui.painting import drawing
from gencech_gui.painting.colours import pen, tint
from gencech_gui.painting.floor_image import darkened, pyramid

_SPRITE = 16


def paint_shapes(painter: QPainter, shapes: Iterable[Shape]) -> None:
    for shape in shapes:
        _PAINTERS[type(shape)](painter, shape)


def paint_tile(painter: QPainter, tile: Tile) -> None:
    """Paint every layer of one rectangle of a 2D view."""
    painter.setClipRect(rect := QRectF(*tile.rect).toRect())
    painter.fillRect(rect, tint(tile.theme.canvas))
    paint_shapes(painter, plane_shapes(tile))


def as_image(
    shapes: Iterable[Shape], width: float, height: float, ratio: float, background: str = ""
) -> QImage:
    """Paint shapes with `ratio` pixels to each of theirs. With no background, it is clear."""
    image = QImage(
        round(width * ratio), round(height * ratio), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.setDevicePixelRatio(ratio)
    image.fill(tint(background or "transparent", 1.0 if background else 0.0))
    with QPainter(image) as painter:
        paint_shapes(painter, shapes)
    return image


def swatch_image(swatch: Swatch, ratio: float) -> QImage:
    return as_image(swatch, SWATCH_SIDE, SWATCH_SIDE, ratio)


def _use(painter: QPainter, style: Style) -> None:
    stroke, brush = _pen_and_brush(style)
    painter.setRenderHint(drawing.ANTIALIASING, style.smooth)
    painter.setPen(stroke)
    painter.setBrush(brush)


@lru_cache(maxsize=512)
def _pen_and_brush(style: Style) -> tuple[QPen, QBrush]:
    stroke, brush = QPen(drawing.NO_PEN), QBrush()
    if style.stroke:
        stroke = QPen(pen(style.stroke, style.width, style.opacity))
        if style.dashes:
            stroke.setDashPattern([length / style.width for length in style.dashes])
    if style.pattern:
        brush = QBrush(as_image(pattern_tile(style), PERIOD, PERIOD, 2))
    elif style.fill:
        brush = QBrush(tint(style.fill, style.fill_opacity))
    return stroke, brush


def _group(painter: QPainter, group: Group) -> None:
    if not (group.clip or group.shift):
        paint_shapes(painter, group.shapes)
        return
    painter.save()
    painter.translate(group.shift, 0)
    if group.clip:
        painter.setClipPath(drawing.path_of(group.clip), drawing.INTERSECT)
    paint_shapes(painter, group.shapes)
    painter.restore()


def _circles(painter: QPainter, shape: Circles) -> None:
    _use(painter, shape.style)
    drawing.draw_circles(painter, shape.centers, shape.radii)


def _segments(painter: QPainter, shape: Segments) -> None:
    _use(painter, shape.style)
    drawing.draw_lines(painter, shape.ends)


def _polygons(painter: QPainter, shape: Polygons) -> None:
    _use(painter, shape.style)
    points = drawing.polygon(shape.points)
    draw = painter.drawConvexPolygon if shape.convex else painter.drawPolygon
    draw = draw if shape.closed else painter.drawPolyline
    for start, count in zip(shape.starts.tolist(), shape.counts.tolist(), strict=True):
        draw(points.mid(start, count))


def _area(painter: QPainter, shape: Area) -> None:
    _use(painter, shape.style)
    painter.setBrushOrigin(QPointF(*shape.origin))
    painter.drawPath(drawing.path_of(shape.rings))


def _markers(painter: QPainter, shape: Markers) -> None:
    points, kinds, size, theme = shape
    if not len(points):
        return
    ratio = drawing.pixel_ratio(painter)
    sheet = _sprites(size, theme, ratio)
    side, spots = sheet.height(), np.rint(points * ratio)
    # Witnesses often coincide, and one mark of a kind to a pixel is enough.
    _, first = np.unique(spots @ (1.0, 2.0**16) + kinds * 2.0**32, return_index=True)
    fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
    fragments.resize(len(first))
    table = fragments.ndarray()
    table[:, :2], table[:, 2] = spots[first] / ratio, kinds[first] * float(side)
    table[:, 3:] = 0, side, side, 1 / ratio, 1 / ratio, 0, 1
    painter.drawPixmapFragments(*fragments.drawargs(), sheet)  # type: ignore[call-arg]


@lru_cache(maxsize=64)
def _sprites(size: float, theme: Theme, ratio: float) -> QPixmap:
    """Return every kind of marker, side by side."""
    # A mark that overflowed its square would show beside its neighbour.
    side = 2 * round(max(_SPRITE, 3 * size) * ratio / 2) / ratio
    kinds = (marker_shapes(((kind + 0.5) * side, side / 2), kind, size, theme) for kind in Marker)
    image = as_image(chain.from_iterable(kinds), side * len(Marker), side, ratio)
    image.setDevicePixelRatio(1)
    return QPixmap.fromImage(image)


def _depth_count(painter: QPainter, shape: DepthCount) -> None:
    ratio, rect = drawing.pixel_ratio(painter), QRectF(*shape.rect)
    size = (rect.size() * ratio).toSize()
    if regions := shape.regions:
        corners = (regions.points - shape.rect[:2]) * ratio
        depth = winding_numbers(corners, regions.counts, size.width(), size.height())
    else:
        depth = _disk_depths(shape, size, ratio)
    shades = [0, *(qPremultiply(tint(shape.colour, each).rgba()) for each in shape.opacities)]
    pixels = np.array(shades, np.uint32).take(depth, mode="clip").tobytes()
    kind = QImage.Format.Format_ARGB32_Premultiplied
    painter.drawImage(rect, QImage(pixels, size.width(), size.height(), kind))


def _disk_depths(shape: DepthCount, size: QSize, ratio: float) -> np.ndarray:
    """Count the disks over each pixel by adding them up in a picture."""
    counts = QImage(size, QImage.Format.Format_RGB32)
    counts.fill(shape.everywhere)
    with QPainter(counts) as adder:
        adder.scale(ratio, ratio)
        adder.translate(-shape.rect[0], -shape.rect[1])
        adder.setCompositionMode(QPainter.CompositionMode.CompositionMode_Plus)
        _circles(adder, Circles(shape.centers, shape.radii, Style(fill="#000001", smooth=False)))
    return np.frombuffer(drawing.image_bytes(counts), np.uint32) & 255


def _bands(painter: QPainter, shape: Bands) -> None:
    """Colour only the cells that show, with a rim of them so that repaints meet without a seam."""
    whole, (rows, columns) = QRectF(*shape.rect), shape.classes.shape
    shown = (whole & painter.clipBoundingRect()).translated(-whole.topLeft())
    across, down = whole.width() / columns, whole.height() / rows
    left, top = max(int(shown.left() / across) - 2, 0), max(int(shown.top() / down) - 2, 0)
    cells = shape.classes[
        top : int(shown.bottom() / down) + 3, left : int(shown.right() / across) + 3
    ]
    if shown.isEmpty() or not cells.size:
        return
    colours = [0, *(qPremultiply(tint(colour, shape.opacity).rgba()) for colour in shape.colours)]
    pixels, (height, width) = np.array(colours, np.uint32).take(cells).tobytes(), cells.shape
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(
        QRectF(
            whole.left() + left * across, whole.top() + top * down, width * across, height * down
        ),
        QImage(pixels, width, height, QImage.Format.Format_ARGB32_Premultiplied),
    )
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)


def _labels(painter: QPainter, shape: Labels) -> None:
    font = QGuiApplication.font()
    font.setPointSizeF(font.pointSizeF() * shape.type_scale)
    painter.setFont(font)
    metrics, plate = painter.fontMetrics(), Style(fill=shape.plate, fill_opacity=0.8)
    height = metrics.height()
    for (x, y), text in zip(shape.points.tolist(), shape.texts, strict=True):
        line = metrics.elidedText(printable(text[:80]), Qt.TextElideMode.ElideRight, 7 * height)
        box = QRectF(x + 6, y - 3 - height, metrics.horizontalAdvance(line) + 6, height)
        _use(painter, plate)
        painter.drawRoundedRect(box, 3, 3)
        painter.setPen(pen(shape.colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, line)


def _text(painter: QPainter, shape: Text) -> None:
    font, line = QGuiApplication.font(), printable(shape.text)
    font.setPixelSize(round(shape.size))
    painter.setFont(font)
    painter.setPen(pen(shape.colour))
    width = QFontMetricsF(font).horizontalAdvance(line)
    painter.drawText(QPointF(shape.x - shape.anchor * width, shape.y), line)


def _picture(painter: QPainter, shape: Picture) -> None:
    whole = QRectF(*shape.rect)
    shown = whole & painter.clipBoundingRect().adjusted(-2, -2, 2, 2)
    if shown.isEmpty() or not pyramid(shape.url):
        return
    levels = (darkened if shape.on_dark else pyramid)(shape.url)
    is_print = isinstance(painter.device(), QPdfWriter)
    wanted = math.inf if is_print else whole.width() * drawing.pixel_ratio(painter)
    image = next((level for level in levels[::-1] if level.width() >= wanted), levels[0])
    painter.save()
    painter.setRenderHints(drawing.ANTIALIASING | QPainter.RenderHint.SmoothPixmapTransform)
    painter.setOpacity(shape.opacity)
    if whole.width() < 1e5:  # Drawn whole, neighbouring repaints meet without a seam.
        painter.drawImage(whole, image)
    else:
        across, down = image.width() / whole.width(), image.height() / whole.height()
        x, y, width, height = shown.translated(-whole.topLeft()).getRect()
        painter.drawImage(shown, image, QRectF(x * across, y * down, width * across, height * down))
    painter.restore()


_PAINTERS: dict[type, Callable[[QPainter, Any], None]] = {
    Group: _group,
    Circles: _circles,
    Segments: _segments,
    Polygons: _polygons,
    Area: _area,
    Markers: _markers,
    DepthCount: _depth_count,
    Bands: _bands,
    Labels: _labels,
    Text: _text,
    Picture: _picture,
}
