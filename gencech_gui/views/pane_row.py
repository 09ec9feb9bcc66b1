"""One view, or three of equal size with titles."""

from collections.abc import Callable

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PyQt6.QtWidgets import QLabel, QWidget

from gencech._render import CECH, pane_title, panes_of
from gencech_gui.model import Document, ViewState
from gencech_gui.painting import tint
from gencech_gui.widgets import Throttle, plain_label

_GAP = 2


class PaneRow(QWidget):
    """The views share one camera, which links their cameras."""

    def __init__(
        self, document: Document, state: ViewState, make: Callable[[str], QWidget]
    ) -> None:
        super().__init__()
        self._document, self._state, self._make = document, state, make
        self.views: dict[str, QWidget] = {}
        self.titles: dict[str, QLabel] = {}
        self._kinds: tuple[str, ...] = (CECH,)
        self._add(CECH)
        self.setFocusProxy(self.views[CECH])  # type: ignore[arg-type]
        state.display_changed.connect(self._follow_display)
        document.snapshot_changed.connect(Throttle(self, self._show_titles).request)

    def arrange(self, size: QSize) -> None:
        self._kinds = kinds = panes_of(self._state.display)
        for kind in set(kinds) - set(self.views):
            self._add(kind)
        self._show_titles()
        width = (size.width() - _GAP * (len(kinds) - 1)) // len(kinds)
        top = self.titles[CECH].sizeHint().height() + 6 if len(kinds) > 1 else 0
        for kind, view in self.views.items():
            if kind in kinds:
                left = kinds.index(kind) * (width + _GAP)
                view.setGeometry(left, top, width, size.height() - top)
                self.titles[kind].setGeometry(left, 0, width, top)
            view.setVisible(kind in kinds)
            self.titles[kind].setVisible(kind in kinds and top > 0)
        self._state.resize(width, size.height() - top)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        if len(self._kinds) > 1:
            with QPainter(self) as painter:
                for kind in self._kinds[1:]:
                    left = self.views[kind].x() - _GAP
                    painter.fillRect(
                        left, 0, _GAP, self.height(), tint(self._state.display.theme.border)
                    )

    def showEvent(self, event: QShowEvent | None) -> None:
        self.arrange(self.size())

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if self.isVisible():
            self.arrange(self.size())

    def _add(self, kind: str) -> None:
        self.views[kind], self.titles[kind] = self._make(kind), plain_label(role="heading")
        self.titles[kind].setAlignment(Qt.AlignmentFlag.AlignCenter)
        for widget in (self.views[kind], self.titles[kind]):
            widget.setParent(self)  # type: ignore[call-overload]

    def _follow_display(self) -> None:
        if self.isVisible() and panes_of(self._state.display) != self._kinds:
            self.arrange(self.size())
            self._state.fit_scene(self._document.shown)

    def _show_titles(self) -> None:
        for kind, title in self.titles.items():
            title.setText(pane_title(kind, self._document.snapshot))
