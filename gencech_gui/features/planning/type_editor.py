"""The dialog that edits a scene's sensor types."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PyQt6.QtGui import QColor, QIcon, QPixmap
from PyQt6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from gencech._base import SceneError
from gencech._formats import load_scene
from gencech._scene import (
    APERTURE,
    DIRECTION,
    LINE_OF_SIGHT,
    TYPE_COLOURS,
    Scene,
    SensorType,
    decimals,
    in_units,
    type_edits,
)
from gencech_gui.widgets import ask_form, number_box, plain_label, read_number, run_task

_HEADINGS = "Name", "Radius", "Colour", "Purpose", "Cost", "Aperture", "Direction", "Line of sight"


def colour_icon(colour: str) -> QIcon:
    square = QPixmap(14, 14)
    square.fill(QColor(colour))
    return QIcon(square)


class _Row:
    def __init__(self, kind: SensorType, old_name: str | None, grid: QGridLayout) -> None:
        self.old_name, self.colour, self.removed = old_name, kind.color, False
        self.name, self.radius = QLineEdit(kind.name), number_box(kind.radius)
        keys, self._kept = kind.other_keys, {} if old_name else kind.other_keys
        self.purpose, self.sight = QLineEdit(kind.purpose), QCheckBox()
        self.sight.setChecked(keys.get(LINE_OF_SIGHT) is True)
        self.sight.setToolTip("Every wall is opaque to it, as to a camera")
        self._numbers = {
            key: QLineEdit("" if keys.get(key) is None else decimals.spell(keys[key]))
            for key in ("cost", APERTURE, DIRECTION)
        }
        self._numbers[APERTURE].setPlaceholderText("360")
        self.name.setMinimumWidth(130)
        for box in (self.radius, *self._numbers.values()):
            box.setMaximumWidth(70)
        self.swatch, self.remove = QPushButton(colour_icon(kind.color), ""), QPushButton("Remove")
        self._widgets = [self.name, self.radius, self.swatch, self.purpose, *self._numbers.values()]
        self._widgets += [self.sight, self.remove]
        row = grid.rowCount()
        for column, name in enumerate((*_HEADINGS, "Remove")):
            self._widgets[column].setAccessibleName(name)
            grid.addWidget(self._widgets[column], row, column)
        for button, act in ((self.swatch, self._choose_colour), (self.remove, self._remove)):
            button.setAutoDefault(False)
            button.clicked.connect(act)

    def read(self, unit: str) -> SensorType:
        name = self.name.text().strip()
        keys: dict[str, Any] = {
            key: decimals.parse(box.text(), f"the {key} of {name!r:.40}")
            if box.text().strip()
            else None
            for key, box in self._numbers.items()
        }
        keys |= {
            "purpose": self.purpose.text().strip() or None,
            LINE_OF_SIGHT: self.sight.isChecked() or None,
        }
        radius = read_number(self.radius, f"the radius of {name!r:.40}", unit)
        return SensorType(name, radius, self.colour, {**self._kept, **keys})

    def _choose_colour(self) -> None:
        if (colour := QColorDialog.getColor(QColor(self.colour), self.swatch)).isValid():
            self.colour = colour.name()
            self.swatch.setIcon(colour_icon(self.colour))

    def _remove(self) -> None:
        self.removed = True
        for widget in self._widgets:
            widget.hide()


def ask_types(
    parent: QWidget,
    scene: Scene,
    radius: float,
    choose: Callable[[str, str, Callable[[Path], None]], None],
) -> Scene | None:
    """`choose` asks for a file, and reads it with the function that it is given."""
    grid, add = QGridLayout(), QPushButton("&Add a Type")
    for column, heading in enumerate(_HEADINGS):
        grid.addWidget(plain_label(heading, "muted"), 0, column)
    rows = [_Row(kind, name, grid) for name, kind in scene.parts.types.items()]

    def add_row() -> None:
        kind = SensorType(
            f"Type {len(rows) + 1}", radius, TYPE_COLOURS[len(rows) % len(TYPE_COLOURS)]
        )
        rows.append(_Row(kind, None, grid))
        rows[-1].name.selectAll()
        rows[-1].name.setFocus()

    def take_from(path: Path) -> None:
        other = run_task(
            parent, f"Reading {path.name}", lambda _: in_units(load_scene(path, 0), scene.units)
        )
        if not other.parts.types:
            raise SceneError(f"{path.name} has no sensor types")
        for row in rows:  # The row that the dialog offered is not wanted after all.
            if (
                row.old_name is None
                and not row.name.isModified()
                and row.name.text().startswith("Type ")
            ):
                row.remove.click()
        taken = {row.name.text() for row in rows if not row.removed}
        rows.extend(
            _Row(kind, None, grid) for name, kind in other.parts.types.items() if name not in taken
        )

    def read() -> Scene:
        kept = [(row.old_name, row.read(scene.units)) for row in rows if not row.removed]
        renamed = {old: kind.name for old, kind in kept if old is not None}
        return type_edits.with_types(scene, [kind for _, kind in kept], renamed)

    body, area = QWidget(), QScrollArea()
    column_of_rows = QVBoxLayout(body)
    column_of_rows.setContentsMargins(0, 0, 0, 0)
    column_of_rows.addLayout(grid)
    reuse, buttons = QPushButton("&Take from Another Scene…"), QHBoxLayout()
    reuse.setAutoDefault(False)
    reuse.clicked.connect(lambda: choose("Take Sensor Types", "Scenes (*.json)", take_from))
    buttons.addWidget(add)
    buttons.addWidget(reuse)
    buttons.addStretch()
    column_of_rows.addLayout(buttons)
    column_of_rows.addStretch()
    area.setWidget(body)
    area.setWidgetResizable(True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setMinimumSize(860, 200)
    add.setAutoDefault(False)
    add.clicked.connect(add_row)
    if not rows:
        add_row()
    prompt = "Sensors take a new radius from their type, unless you have resized them."
    return ask_form(parent, "Sensor Types", prompt, {"": area}, read)
