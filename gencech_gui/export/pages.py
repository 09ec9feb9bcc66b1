"""Write text, pictures and tables down the pages of a PDF. All text is plain text."""

from collections.abc import Sequence
from pathlib import Path

from PyQt6.QtCore import QLineF, QMarginsF, QRectF, Qt
from PyQt6.QtGui import QFont, QGuiApplication, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter

from gencech._base import Progress, SceneError, harmless
from gencech._render import LIGHT
from gencech_gui.painting import pen, tint

# A4 in units of 1/144 inch.
_SHORT, _LONG, _MARGIN, _ROW = 1190, 1684, 100, 28
_Align = Qt.AlignmentFlag
# A heading, its share of the width, and whether the column holds numbers.
Column = tuple[str, float, bool]


class Pages:
    def __init__(self, path: Path, title: str) -> None:
        self._writer, self._title, self._page = QPdfWriter(str(path)), title, 0
        self._writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        self._writer.setPageMargins(QMarginsF())
        self._writer.setResolution(144)
        self._writer.setTitle(title)
        self._writer.setCreator("GenCech")
        self._painter, self._top = QPainter(), 0.0
        self._width, self._height = _SHORT, _LONG
        if not self._painter.begin(self._writer):
            raise SceneError("the report could not be written")
        self._start_page()

    def close(self) -> None:
        self._painter.end()

    @property
    def _inner(self) -> int:
        return self._width - 2 * _MARGIN

    def turn(self, *, landscape: bool = False) -> None:
        """Go on to a new page."""
        self._width, self._height = (_LONG, _SHORT) if landscape else (_SHORT, _LONG)
        sides = QPageLayout.Orientation
        self._writer.setPageOrientation(sides.Landscape if landscape else sides.Portrait)
        self._writer.newPage()
        self._start_page()

    def text(self, text: str, size: int = 19, *, bold: bool = False, muted: bool = False) -> None:
        flags, text = int(Qt.TextFlag.TextWordWrap), harmless(text)
        self._style(size, bold=bold, muted=muted)
        height = self._painter.boundingRect(QRectF(0, 0, self._inner, 0), flags, text).height()
        self._make_room(height)
        self._style(size, bold=bold, muted=muted)
        self._painter.drawText(QRectF(_MARGIN, self._top, self._inner, height), flags, text)
        self._top += height + 8

    def heading(self, text: str) -> None:
        self._top += 22
        self._make_room(5 * _ROW)
        self.text(text, 25, bold=True)

    def skip_to(self, share: float) -> None:
        """Go down to a share of the page's height, unless the text is already past it."""
        self._top = max(self._top, share * self._height)

    def rule(self) -> None:
        self._painter.fillRect(QRectF(_MARGIN, self._top + 8, 160, 6), tint(LIGHT.accent))
        self._top += 40

    def logo(self, image: QImage) -> None:
        size = image.size().toSizeF().scaled(380, 170, Qt.AspectRatioMode.KeepAspectRatio)
        self._painter.drawImage(QRectF(_MARGIN, self._top, size.width(), size.height()), image)
        self._top += size.height()

    def picture(self, image: QImage, below: int) -> None:
        """Fill the rest of the page with a picture, but for the room `below` it."""
        room = self._height - _MARGIN - self._top - below
        size = image.size().toSizeF().scaled(self._inner, room, Qt.AspectRatioMode.KeepAspectRatio)
        box = QRectF((self._width - size.width()) / 2, self._top + 6, size.width(), size.height())
        self._painter.drawImage(box, image)
        self._painter.setPen(pen(LIGHT.border))
        self._painter.drawRect(box)
        self._top = box.bottom() + 12

    def key(self, entries: Sequence[tuple[QImage, str]]) -> None:
        self._style(16, muted=True)
        left = 0
        for swatch, text in entries:
            text = self._fitted(text, 300)
            width = self._painter.fontMetrics().horizontalAdvance(text) + 52
            if left + width > self._inner + 20:
                left, self._top = 0, self._top + _ROW
            self._painter.drawImage(QRectF(_MARGIN + left, self._top, 26, 26), swatch)
            box = QRectF(_MARGIN + left + 30, self._top, width, 26)
            self._painter.drawText(box, _Align.AlignVCenter, text)
            left += width
        self._top += _ROW

    def table(
        self, columns: Sequence[Column], rows: Sequence[Sequence[str]], progress: Progress
    ) -> None:
        """The headings, if there are any, are repeated on each page."""
        headings = [heading for heading, _, _ in columns]
        for number, cells in enumerate(rows):
            progress(number / len(rows))
            if (self._make_room(_ROW) or not number) and any(headings):
                self._style(17, muted=True)
                self._row(columns, headings)
                self._painter.drawLine(QLineF(_MARGIN, self._top, self._width - _MARGIN, self._top))
                self._top += 2  # Clear of the first row's stripe.
            if number % 2:
                self._painter.fillRect(
                    QRectF(_MARGIN, self._top, self._inner, _ROW), tint(LIGHT.panel)
                )
            self._style(17)
            self._row(columns, cells)
        self._top += 8

    def _row(self, columns: Sequence[Column], cells: Sequence[str]) -> None:
        left, unit = float(_MARGIN), self._inner / sum(share for _, share, _ in columns)
        for (_, share, numeric), text in zip(columns, cells, strict=True):
            box = QRectF(left + 8, self._top, share * unit - 16, _ROW)
            side = _Align.AlignRight if numeric else _Align.AlignLeft
            self._painter.drawText(box, side | _Align.AlignVCenter, self._fitted(text, box.width()))
            left += share * unit
        self._top += _ROW

    def _fitted(self, text: str, width: float) -> str:
        line = " ".join(harmless(text[:300]).split())
        return self._painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, int(width))

    def _style(self, size: int, *, bold: bool = False, muted: bool = False) -> None:
        font = QFont(QGuiApplication.font())
        font.setPixelSize(size)
        font.setBold(bold)
        self._painter.setFont(font)
        self._painter.setPen(pen(LIGHT.muted if muted else LIGHT.text))

    def _make_room(self, height: float) -> bool:
        """Tell whether that took a new page."""
        if full := self._top + height > self._height - _MARGIN:
            self.turn()
        return full

    def _start_page(self) -> None:
        self._page += 1
        self._top = float(_MARGIN)
        self._style(15, muted=True)
        footer = QRectF(_MARGIN, self._height - _MARGIN + 20, self._inner, _ROW)
        self._painter.drawText(
            footer, _Align.AlignLeft, self._fitted(self._title, 0.8 * self._inner)
        )
        self._painter.drawText(footer, _Align.AlignRight, str(self._page))
