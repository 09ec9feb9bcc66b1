"""Paint a figure with Qt: on the screen, into a picture, or into a PDF."""

from pathlib import Path

from PyQt6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt
from PyQt6.QtGui import (
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
)

from gencech._errors import SceneError
from gencech_gui import drawing
from gencech_gui.figures import shapes
from gencech_gui.figures.shapes import Figure, Shape, Style
from gencech_gui.floor_image import pyramid
from gencech_gui.theme import pen, tint


def paint_figure(painter: QPainter, figure: Figure) -> None:
    painter.setRenderHints(drawing.ANTIALIASING | QPainter.RenderHint.SmoothPixmapTransform)
    painter.fillRect(QRectF(0, 0, figure.width, figure.height), tint(figure.background))
    for shape in figure.shapes:
        paint_shape(painter, shape)


def as_image(figure: Figure, ratio: float) -> QImage:
    width, height = round(figure.width * ratio), round(figure.height * ratio)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(tint(figure.background))
    with QPainter(image) as painter:
        painter.scale(ratio, ratio)
        paint_figure(painter, figure)
    return image


def write_pdf(figure: Figure, path: Path) -> None:
    writer, points = QPdfWriter(str(path)), QSizeF(figure.width, figure.height) * 0.75
    exact = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exact))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setCreator("GenCech")
    painter = QPainter()
    if painter.begin(writer):
        paint_figure(painter, figure)
        painter.end()
    check_pdf(path)


def check_pdf(path: Path) -> None:
    """Qt does not report a failed write."""
    if b"%%EOF" not in path.read_bytes()[-32:]:
        raise SceneError("the PDF could not be written; is the disk full?")


def paint_shape(painter: QPainter, shape: Shape) -> None:
    match shape:
        case shapes.Group(_, members, clip, shift):
            painter.save()
            painter.translate(shift, 0)
            if clip:
                painter.setClipPath(drawing.path_of(clip), drawing.INTERSECT)
            for member in members:
                paint_shape(painter, member)
            painter.restore()
        case shapes.Circles(centres, radii, style):
            _use(painter, style)
            drawing.draw_circles(painter, centres, radii)
        case shapes.Lines(lines, style, closed):
            _use(painter, style)
            for points in map(drawing.polygon, lines):
                painter.drawPolygon(points) if closed else painter.drawPolyline(points)
        case shapes.Area(rings, style):
            _use(painter, style)
            painter.drawPath(drawing.path_of(rings))
        case shapes.Text(x, y, text, colour, size, anchor):
            font, line = QFont(QGuiApplication.font()), shapes.printable(text)
            font.setPixelSize(round(size))
            painter.setFont(font)
            painter.setPen(pen(colour))
            width = QFontMetricsF(font).horizontalAdvance(line)
            painter.drawText(QPointF(x - anchor * width, y), line)
        case shapes.Picture(box, url, opacity):
            painter.setOpacity(opacity)
            painter.drawImage(QRectF(*box), pyramid(url)[0])
            painter.setOpacity(1)


def _use(painter: QPainter, style: Style) -> None:
    painter.setBrush(tint(style.fill, style.opacity) if style.fill else drawing.NO_BRUSH)
    painter.setPen(drawing.NO_PEN)
    if style.stroke:
        stroke = QPen(pen(style.stroke, style.width, style.opacity, dashed=style.dashed))
        stroke.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(stroke)
