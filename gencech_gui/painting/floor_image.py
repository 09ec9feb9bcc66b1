"""The floor plan's picture, which a scene stores as a data URL."""

import base64
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

from PyQt6.QtCore import QBuffer, QRectF, QSize, Qt
from PyQt6.QtGui import QImage, QImageReader, QTransform

from gencech._base import SceneError
from gencech._formats import naming, read_bytes
from gencech._lazy import Deferred
from gencech._scene import FloorPlan

KINDS = "Pictures (*.png *.jpg *.jpeg *.svg *.webp *.tif *.tiff *.bmp *.gif *.pdf);;All files (*)"
_LARGEST_FILE = 64 << 20
_MOST_PIXELS = 64_000_000
_VECTOR_SIDE, _PAGE_SIDE = 3000, 4000
pdfium = Deferred("pypdfium2")


def page_count(path: Path) -> int:
    with naming(path):
        if not _is_pdf(data := read_bytes(path, _LARGEST_FILE)):
            return 1
        with _pdf(data) as document:
            return len(document)


def read_image(path: Path, page: int = 0) -> str:
    """PNG and JPEG files are stored as they are, and other kinds, or a PDF's page, as PNG."""
    with naming(path):
        if _is_pdf(data := read_bytes(path, _LARGEST_FILE)):
            with _pdf(data) as document:
                drawn = document[page].render(_PAGE_SIDE / max(*document[page].get_size(), 1))
                drawn.to_pil().save(buffer := BytesIO(), "PNG")
            return _stored(buffer.getvalue(), "png")
        image, kind = _decode(data)
        if kind.startswith("svg"):
            _check_drawing(data, image)
        return _stored(data, kind) if kind in ("png", "jpeg") else _as_png(image)


def turned(url: str, degrees: float) -> str:
    """Return the picture turned anticlockwise, within a larger one whose corners are clear."""
    image, turn = pyramid(url)[0], QTransform().rotate(-degrees)
    size = turn.mapRect(QRectF(image.rect())).size()
    shrink = min(0.99 * (_MOST_PIXELS / (size.width() * size.height())) ** 0.5, 1)
    smooth = Qt.TransformationMode.SmoothTransformation
    return _as_png(image.transformed(turn.scale(shrink, shrink), smooth))


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


@contextmanager
def _pdf(data: bytes) -> Iterator[Any]:
    try:
        with closing(pdfium.PdfDocument(data)) as document:
            yield document
    except pdfium.PdfiumError:
        raise SceneError("the PDF is damaged, or needs a password") from None


def _as_png(image: QImage) -> str:
    buffer = QBuffer()
    image.save(buffer, "PNG")
    if buffer.size() > _LARGEST_FILE:
        raise SceneError("the picture is too large to store; save it as a smaller JPEG")
    return _stored(buffer.data().data(), "png")


def _stored(data: bytes, kind: str) -> str:
    url = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    is_readable(FloorPlan(url, (0, 0), 1))
    return url


def _check_drawing(data: bytes, image: QImage) -> None:
    """Qt leaves out, without a word, the parts of an SVG that it does not support."""
    blank = QImage(image)
    blank.fill(Qt.GlobalColor.transparent)
    if len(re.findall(rb"<(?:\w+:)?svg[\s>]", data)) > 1:
        raise SceneError("it has one SVG inside another, which cannot be drawn; save it as a PNG")
    if image == blank:
        raise SceneError("nothing in this SVG can be drawn; save it as a PNG")


@lru_cache(maxsize=2)
def pyramid(url: str) -> tuple[QImage, ...]:
    """Return the picture and then its halvings, or nothing if it cannot be read."""
    try:
        image, _ = _decode(base64.b64decode(url.partition(",")[2]))
    except ValueError:
        return ()
    levels = [image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)]
    while min(levels[-1].width(), levels[-1].height()) > 128:
        smooth = Qt.TransformationMode.SmoothTransformation
        levels.append(levels[-1].scaledToWidth(levels[-1].width() // 2, smooth))
    return tuple(levels)


@lru_cache(maxsize=1)
def darkened(url: str) -> tuple[QImage, ...]:
    """Ink on white paper is inverted, or it would be a grey slab on a dark canvas."""
    levels = pyramid(url)
    smooth = Qt.AspectRatioMode.IgnoreAspectRatio, Qt.TransformationMode.SmoothTransformation
    mean = levels[-1].scaled(1, 1, *smooth).pixelColor(0, 0)
    if mean.alphaF() * (1 - mean.lightnessF()) > 0.25:
        return levels
    inverted = tuple(level.copy() for level in levels)
    for level in inverted:
        level.invertPixels()
    return inverted


def is_readable(plan: FloorPlan) -> bool:
    """This decodes the picture and keeps it, so that painting need not."""
    return bool(pyramid(plan.image)) and plan.box() is not None


def _decode(data: bytes) -> tuple[QImage, str]:
    buffer = QBuffer()
    buffer.setData(data)  # type: ignore[call-overload]
    reader = QImageReader(buffer)
    try:
        return _read(reader)
    finally:
        reader.setDevice(None)  # The TIFF decoder uses its buffer until it is let go.


def _read(reader: QImageReader) -> tuple[QImage, str]:
    # Qt's own limit, in MiB, is too low for a large picture with 16 or 32 bits to a channel.
    QImageReader.setAllocationLimit(16 * _MOST_PIXELS >> 20)
    reader.setAutoTransform(True)
    kind, size = reader.format().data().decode(), reader.size()
    if kind.startswith("svg") and not size.isEmpty():
        side = QSize(_VECTOR_SIDE, _VECTOR_SIDE)
        reader.setScaledSize(size.scaled(side, Qt.AspectRatioMode.KeepAspectRatio))
    elif size.width() * size.height() > _MOST_PIXELS:
        raise SceneError(
            f"the picture has {size.width():,} × {size.height():,} pixels, "
            f"more than the limit of {_MOST_PIXELS:,}"
        )
    if (image := reader.read()).isNull():
        raise SceneError("the picture is damaged, or not a PNG, JPEG, SVG, WebP, TIFF, BMP or GIF")
    return image, kind
