"""The part of the type editor that holds one type's data sheet, and shows what follows from it."""

from collections.abc import Mapping
from typing import Any

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPixmap
from PyQt6.QtWidgets import QFormLayout, QHBoxLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from gencech._base import SceneError, harmless, words
from gencech._render import Theme, side_view
from gencech._scene import (
    CAMERA,
    HEIGHT,
    RADIO,
    TILT,
    CameraSheet,
    Scene,
    SensorType,
    decimals,
    level_in_words,
    sample_of,
    units,
)
from gencech_gui.model import Signal
from gencech_gui.painting import as_image
from gencech_gui.widgets import plain_label

_SIDE_VIEW = 470, 140
_FIELDS = {
    RADIO: {
        "eirp": "Power, EIRP (dBm)",
        "frequency": "Frequency (MHz)",
        "exponent": "Path-loss exponent",
        "required": "Required level (dBm)",
        HEIGHT: "Mounting height",
    },
    CAMERA: {
        "columns": "Pixels across",
        "rows": "Pixels down",
        "required": "Required pixels a metre",
        HEIGHT: "Mounting height",
        TILT: "Tilt, down from level (°)",
    },
}
_PLAIN = "It covers a plain radius. Choose a data sheet to derive that from a required level."


class SheetForm(QWidget):
    edited = Signal()

    def __init__(self, keys: Mapping[str, Any], theme: Theme) -> None:
        super().__init__()
        self._theme, self._kept, self.kind = theme, keys, ""
        self._boxes: dict[str, QLineEdit] = {}
        self._form = QFormLayout()
        self.result, self._picture = plain_label(), QLabel()
        self.result.setWordWrap(True)
        self.result.setAlignment(Qt.AlignmentFlag.AlignTop)
        beside = QVBoxLayout()
        beside.addWidget(self.result)
        beside.addWidget(self._picture)
        beside.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 8, 0, 0)
        row.setSpacing(18)
        row.addLayout(self._form)
        row.addLayout(beside, 1)
        self.setMinimumHeight(_SIDE_VIEW[1] + 3 * self.fontMetrics().lineSpacing())
        self.fill(keys)

    def fill(self, keys: Mapping[str, Any]) -> None:
        self.kind = next((kind for kind in _FIELDS if keys.get(kind) is not None), "")
        while self._form.rowCount():
            self._form.removeRow(0)
        sheet = keys.get(self.kind, {})
        values = {
            **keys,
            **sheet,
            **dict(zip(("columns", "rows"), sheet.get("pixels", ()), strict=False)),
        }
        self._boxes = {}
        for key, name in _FIELDS.get(self.kind, {}).items():
            box = QLineEdit("" if values.get(key) is None else decimals.spell(values[key]))
            box.setAccessibleName(name)
            box.setPlaceholderText({"exponent": "2", HEIGHT: "0", TILT: "none"}.get(key, ""))
            box.setFixedWidth(90)
            box.textEdited.connect(self.edited)
            self._form.addRow(name, box)
            self._boxes[key] = box

    def read(self, name: str, unit: str) -> dict[str, Any]:
        """Return the type's keys. Those that it no longer has are None."""
        values: dict[str, Any] = {}
        for key, box in self._boxes.items():
            what = f"{_FIELDS[self.kind][key]!r} of {name!r:.40}"
            if text := box.text().strip():
                value = (
                    units.parse(text, what, unit) if key == HEIGHT else decimals.parse(text, what)
                )
                values[key] = int(value) if value.is_integer() else value
        keys = {key: values.pop(key, None) for key in (HEIGHT, TILT) if key in self._boxes}
        if self.kind == CAMERA:
            values["pixels"] = [values.pop("columns", None), values.pop("rows", None)]
        own = (self._kept.get(self.kind) or {}).items()
        unknown = {key: x for key, x in own if key not in self._boxes}
        return {kind: unknown | values if kind == self.kind else None for kind in _FIELDS} | keys

    def show_result(self, kind: SensorType, scene: Scene) -> None:
        """`kind` has its derived radius."""
        self._picture.clear()
        sheet = kind.sheet
        assert sheet
        level, reach = (
            level_in_words(sheet.kind, sheet.required),
            words.length(kind.radius, scene.units, 3),
        )
        self.result.setText(
            f"{harmless(kind.name):.40} gives {level} up to {reach} away, with no wall between."
        )
        if isinstance(sheet, CameraSheet):
            figure = side_view(sample_of(kind, scene), sheet, *_SIDE_VIEW, self._theme)
            image = as_image(
                figure.shapes, *_SIDE_VIEW, self.devicePixelRatioF(), figure.background
            )
            self._picture.setPixmap(QPixmap.fromImage(image))

    def show_plain(self) -> None:
        self._picture.clear()
        self.result.setText(_PLAIN)

    def show_fault(self, error: SceneError) -> None:
        self._picture.clear()
        self.result.setText(harmless(f"{words.capitalised(str(error))}."))
