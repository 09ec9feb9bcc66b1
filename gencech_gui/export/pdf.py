"""Write a figure as a PDF of true vectors."""

from pathlib import Path

from PyQt6.QtCore import QMarginsF, QRectF, QSizeF
from PyQt6.QtGui import QPageSize, QPainter, QPdfWriter

from gencech._base import SceneError
from gencech._formats import replacing
from gencech._render import Figure, as_vectors
from gencech_gui.painting import paint_shapes, tint


def write_pdf(figure: Figure, path: Path) -> None:
    with replacing(path) as temporary:
        writer, points = QPdfWriter(str(temporary)), QSizeF(figure.width, figure.height) * 0.75
        exact = QPageSize.SizeMatchPolicy.ExactMatch
        writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exact))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(96)
        writer.setCreator("GenCech")
        painter = QPainter()
        if painter.begin(writer):
            painter.fillRect(QRectF(0, 0, figure.width, figure.height), tint(figure.background))
            paint_shapes(painter, as_vectors(figure.shapes))
            painter.end()
        del writer  # It holds the file open.
        check_pdf(temporary)


def check_pdf(path: Path) -> None:
    """Qt does not report a failed write."""
    if b"%%EOF" not in path.read_bytes()[-32:]:
        raise SceneError("the PDF could not be written; is the disk full?")
