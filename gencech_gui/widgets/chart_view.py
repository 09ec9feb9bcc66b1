"""A chart that is drawn once, with a cursor that is drawn often."""

from collections.abc import Sequence
from typing import Generic, Protocol, TypeVar

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage, QPainter, QPaintEvent, QSinglePointEvent
from PyQt6.QtWidgets import QWidget

from gencech._render import Figure, Pixel, Shape, Theme
from gencech_gui.model import ViewState
from gencech_gui.painting import as_image, paint_shapes, pen, tint


class _Chart(Protocol):
    def figure(self) -> Figure: ...


Data = TypeVar("Data")
Chart = TypeVar("Chart", bound=_Chart)


class ChartView(QWidget, Generic[Data, Chart]):
    def __init__(self, state: ViewState, name: str, height: int) -> None:
        super().__init__()
        self._state = state
        self.data: Data | None = None
        self.note = ""  # Shown while there is no data.
        self.stale = False
        self._drawn: tuple[object, Chart, QImage] | None = None
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        self._height = height
        self.setFixedHeight(height)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        state.display_changed.connect(self._follow_display)

    def make_chart(self, data: Data, width: int, height: int, theme: Theme) -> Chart:
        raise NotImplementedError

    def cursor_on(self, chart: Chart) -> Sequence[Shape]:
        raise NotImplementedError

    def show_data(self, data: Data | None, note: str = "") -> None:
        self.data, self.note, self.stale, self._drawn = data, note, False, None
        self.update()

    def redraw(self) -> None:
        self._drawn = None
        self.update()

    @property
    def zoom(self) -> float:
        """How many of the widget's pixels make one of the chart's."""
        return self._state.display.type_scale

    def pixel_of(self, event: QSinglePointEvent) -> Pixel:
        return event.position().x() / self.zoom, event.position().y() / self.zoom

    def _follow_display(self) -> None:
        # It grows by less than its type does, to leave room for the picture.
        self.setFixedHeight(round(self._height * self.zoom**0.55))
        self.update()

    @property
    def chart(self) -> Chart | None:
        if self.data is None:
            return None
        theme, ratio = self._state.display.theme, self.devicePixelRatioF() * self.zoom
        if self._drawn is None or self._drawn[0] != (self.width(), theme, ratio):
            chart = self.make_chart(
                self.data,
                max(round(self.width() / self.zoom), 320),
                round(self.height() / self.zoom),
                theme,
            )
            width, height, background, shapes = chart.figure()
            image = as_image(shapes, width, height, ratio, background)
            self._drawn = (self.width(), theme, ratio), chart, image
        return self._drawn[1]

    def paintEvent(self, event: QPaintEvent | None) -> None:
        theme = self._state.display.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(theme.canvas))
            if (chart := self.chart) is None or self._drawn is None:
                painter.setPen(pen(theme.muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.note)
                return
            painter.setOpacity(0.4 if self.stale else 1.0)
            painter.scale(self.zoom, self.zoom)
            painter.drawImage(0, 0, self._drawn[2])
            paint_shapes(painter, self.cursor_on(chart))
