"""One sensor type's row in the type editor."""

from collections.abc import Callable
from typing import Any

from PyQt6.QtGui import QColor, QIcon, QPixmap
from PyQt6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from gencech._render import Theme
from gencech._scene import (
    APERTURE,
    DIRECTION,
    HEIGHT,
    LINE_OF_SIGHT,
    PRESETS,
    SensorType,
    decimals,
)
from gencech_gui.features.planning.sheet_form import SheetForm
from gencech_gui.widgets import number_box, read_number

HEADINGS = (
    *("Name", "Data sheet", "Radius", "Colour", "Purpose", "Cost"),
    *("Aperture", "Direction", "Line of sight"),
)
_PARSERS: dict[str, Callable[[str, str], float]] = {
    "cost": decimals.parse_money,
    APERTURE: decimals.parse,
    DIRECTION: decimals.parse,
}


def colour_icon(colour: str) -> QIcon:
    square = QPixmap(14, 14)
    square.fill(QColor(colour))
    return QIcon(square)


class TypeRow:
    def __init__(
        self, kind: SensorType, old_name: str | None, grid: QGridLayout, theme: Theme
    ) -> None:
        self.sheet, self.preset = SheetForm(kind.other_keys, theme), QComboBox()
        self.preset.addItem("Plain radius")
        if self.sheet.kind:
            self.preset.addItem(self.sheet.kind.capitalize())
            self.preset.setCurrentIndex(1)
        for name in PRESETS:
            self.preset.addItem(name)
        self._own_keys = kind.other_keys
        self.old_name, self.colour, self.removed = old_name, kind.color, False
        self.name, self.radius = QLineEdit(kind.name), number_box(kind.radius)
        keys, self._kept = kind.other_keys, {} if old_name else kind.other_keys
        self.purpose, self.sight = QLineEdit(kind.purpose), QCheckBox()
        self.sight.setChecked(keys.get(LINE_OF_SIGHT) is True)
        self.sight.setToolTip("Every wall is opaque to it, as to a camera")
        self._numbers = {
            key: QLineEdit("" if keys.get(key) is None else decimals.spell(keys[key]))
            for key in _PARSERS
        }
        self._numbers[APERTURE].setPlaceholderText("360")
        self.name.setMinimumWidth(130)
        self.purpose.setMaximumWidth(110)
        for box in (self.radius, *self._numbers.values()):
            box.setMaximumWidth(70)
        self.swatch, self.remove = QPushButton(colour_icon(kind.color), ""), QPushButton("Remove")
        self._widgets = [
            self.name,
            self.preset,
            self.radius,
            self.swatch,
            self.purpose,
            *self._numbers.values(),
        ]
        self._widgets += [self.sight, self.remove]
        row = grid.rowCount()
        for column, name in enumerate((*HEADINGS, "Remove")):
            self._widgets[column].setAccessibleName(name)
            grid.addWidget(self._widgets[column], row, column)
        for button, act in ((self.swatch, self._choose_colour), (self.remove, self._remove)):
            button.setAutoDefault(False)
            button.clicked.connect(act)
        self._numbers[APERTURE].textEdited.connect(self.sheet.edited)
        self.name.textEdited.connect(self.sheet.edited)

    def holds(self, widget: QWidget | None) -> bool:
        return any(widget is own for own in self._widgets)

    def use_preset(self, metres_per_unit: float) -> None:
        name = self.preset.currentText()
        if name not in PRESETS:
            self.sheet.fill(self._own_keys if self.preset.currentIndex() else {})
            return
        keys = PRESETS[name]
        self.sheet.fill({**keys, HEIGHT: float(f"{keys[HEIGHT] / metres_per_unit:.3g}")})
        self._numbers[APERTURE].setText(str(keys.get(APERTURE, "")))
        # What the user has typed stays.
        if self.old_name is None and not self.name.isModified():
            self.name.setText(name)
        if not self.purpose.text() or (self.old_name is None and not self.purpose.isModified()):
            self.purpose.setText(keys["purpose"])

    def read(self, unit: str) -> SensorType:
        name = self.name.text().strip()
        keys: dict[str, Any] = {
            key: parse(self._numbers[key].text(), f"the {key} of {name!r:.40}")
            if self._numbers[key].text().strip()
            else None
            for key, parse in _PARSERS.items()
        }
        keys |= self.sheet.read(name, unit)
        keys |= {
            "purpose": self.purpose.text().strip() or None,
            LINE_OF_SIGHT: self.sight.isChecked() or None,
        }
        radius = (
            0.0
            if self.sheet.kind
            else read_number(self.radius, f"the radius of {name!r:.40}", unit)
        )
        return SensorType(name, radius, self.colour, {**self._kept, **keys})

    def _choose_colour(self) -> None:
        if (colour := QColorDialog.getColor(QColor(self.colour), self.swatch)).isValid():
            self.colour = colour.name()
            self.swatch.setIcon(colour_icon(self.colour))

    def _remove(self) -> None:
        self.removed = True
        for widget in self._widgets:
            widget.hide()
