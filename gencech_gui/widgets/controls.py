"""Small widgets that the panels share."""

from collections.abc import Callable

from PyQt6.QtCore import QEvent, QObject, QSize, Qt
from PyQt6.QtGui import QKeyEvent, QPaintEvent
from PyQt6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QLabel,
    QLineEdit,
    QSlider,
    QStylePainter,
    QTableView,
    QWidget,
)

from gencech._base import SceneError, harmless
from gencech._scene import decimals, units
from gencech_gui.model import Signal, single_shot


class _PlainLabel(QLabel):
    def setText(self, text: str | None) -> None:
        super().setText(harmless(text or ""))


def plain_label(text: str = "", role: str = "") -> QLabel:
    """Return a label that never reads users' text as markup."""
    label = _PlainLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setProperty("role", role)
    return label


def prose_label(role: str = "") -> QLabel:
    """Return a label for the HTML that a lesson's Markdown has been turned into."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.RichText)
    label.setOpenExternalLinks(True)
    label.setWordWrap(True)
    label.setProperty("role", role)
    return label


def headline_label() -> QLabel:
    label = plain_label()
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * 1.3)
    font.setBold(True)
    label.setFont(font)
    label.setWordWrap(True)
    return label


class OneLine(QLabel):
    """Plain text, shortened to fit. Changing it causes no layout, so it is cheap in a drag."""

    def __init__(self, role: str = "") -> None:
        super().__init__(" ")
        self.setProperty("role", role)
        self.line = ""
        self._repaint = Throttle(self, self.update)

    def show_line(self, text: str) -> None:
        if (line := " ".join(harmless(text[:500]).split())) != self.line:
            self.line = line
            self.setAccessibleName(line)
            self._repaint.request()

    def minimumSizeHint(self) -> QSize:
        return QSize(60, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent | None) -> None:
        super().paintEvent(event)
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.line, Qt.TextElideMode.ElideRight, area.width())
        with QStylePainter(self) as painter:
            painter.drawText(area, self.alignment(), text)


class NumberField(QLineEdit):
    """Takes any decimal as typed. A spin box would round it.

    With `unit`, which gives the scene's, the number may end in a unit of its own.
    """

    entered = Signal(float)
    refused = Signal(str)

    def __init__(
        self,
        name: str,
        *,
        length: bool = False,
        positive: bool = False,
        unit: Callable[[], str] | None = None,
    ) -> None:
        super().__init__()
        self._name, self._length, self._positive = name, length or positive, positive
        self._shown, self._unit = "", unit
        self.setAccessibleName(name.capitalize())
        self.setFixedWidth(7 * self.fontMetrics().horizontalAdvance("0") + 14)
        self.setAcceptDrops(False)
        self.editingFinished.connect(self._commit)

    def show_value(self, value: float | None) -> None:
        self._shown = "" if value is None else decimals.spell(value)
        self.setText(self._shown)
        self.setCursorPosition(0)

    def _commit(self) -> None:
        if not self.isModified():
            return
        try:
            typed = self.text(), self._name.capitalize()
            if self._unit:
                value = units.parse(*typed, self._unit(), length=self._length)
            else:
                value = decimals.parse(*typed, length=self._length)
            if self._positive and value < 1e-100:
                raise SceneError(f"{self._name.capitalize()} must be more than 0")
        except SceneError as error:
            self.setText(self._shown)
            self.refused.emit(str(error))
        else:
            self.show_value(value)
            self.entered.emit(value)


class _WheelGuard(QObject):
    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if event is None or event.type() != QEvent.Type.Wheel:
            return False
        assert isinstance(watched, QWidget)
        if isinstance(watched, QComboBox) or not watched.hasFocus():
            event.ignore()  # It goes on to the panel, which scrolls.
            return True
        return False


def guard_from_wheel(parent: QWidget) -> None:
    """Keep a wheel that passes over some controls from changing their values."""
    guard = _WheelGuard(parent)  # type: ignore[arg-type]
    for control in parent.findChildren((QComboBox, QAbstractSpinBox, QSlider)):
        control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        control.installEventFilter(guard)  # type: ignore[arg-type]


class Throttle(QObject):
    """Call a function soon, but at most six times a second, to leave the frames to the canvas."""

    def __init__(self, parent: QObject, function: Callable[[], None]) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self._function, self._wanted = function, False
        self._timer = single_shot(self, self._fire)

    def request(self) -> None:
        self._wanted = True
        if not self._timer.isActive():
            self._timer.start(0)

    def _fire(self) -> None:
        if self._wanted:
            self._wanted = False
            self._timer.start(160)
            self._function()


class _Table(QTableView):
    def event(self, event: QEvent | None) -> bool:
        """Let typing start an edit, although single letters and digits are shortcuts too."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain = not event.modifiers() & (
                Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
            )
            if (
                plain
                and event.text().isalnum()
                and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable
            ):
                event.accept()
                return True
        return super().event(event)


def row_table(name: str) -> QTableView:
    """Return a quiet table whose whole rows are selected."""
    table = _Table()
    table.setAccessibleName(name)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setAlternatingRowColors(True)
    table.setFrameShape(QTableView.Shape.NoFrame)
    rows, columns = table.verticalHeader(), table.horizontalHeader()
    assert rows is not None and columns is not None
    rows.hide()
    rows.setDefaultSectionSize(table.fontMetrics().height() + 8)
    columns.setStretchLastSection(True)
    columns.setHighlightSections(False)
    columns.setMinimumSectionSize(24)
    columns.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    return table
