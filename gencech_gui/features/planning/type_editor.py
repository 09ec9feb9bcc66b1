"""The dialog that edits a scene's sensor types."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QIcon, QPixmap
from PyQt6.QtWidgets import (
    QColorDialog,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from gencech._scene import TYPE_COLOURS, Scene, SensorType, type_edits
from gencech_gui.widgets import ask_form, number_box, plain_label, read_number


def colour_icon(colour: str) -> QIcon:
    square = QPixmap(14, 14)
    square.fill(QColor(colour))
    return QIcon(square)


class _Row:
    def __init__(self, kind: SensorType, old_name: str | None, grid: QGridLayout) -> None:
        self.old_name, self.colour, self.removed = old_name, kind.color, False
        self.name, self.radius = QLineEdit(kind.name), number_box(kind.radius)
        self.radius.setMaximumWidth(80)
        self.swatch, self.remove = QPushButton(colour_icon(kind.color), ""), QPushButton("Remove")
        self._widgets = self.name, self.radius, self.swatch, self.remove
        row = grid.rowCount()
        for column, name in enumerate(("Name", "Radius", "Colour", "Remove")):
            self._widgets[column].setAccessibleName(name)
            grid.addWidget(self._widgets[column], row, column)
        for button, act in ((self.swatch, self._choose_colour), (self.remove, self._remove)):
            button.setAutoDefault(False)
            button.clicked.connect(act)

    def read(self, unit: str) -> SensorType:
        name = self.name.text().strip()
        return SensorType(
            name, read_number(self.radius, f"the radius of {name!r:.40}", unit), self.colour
        )

    def _choose_colour(self) -> None:
        if (colour := QColorDialog.getColor(QColor(self.colour), self.swatch)).isValid():
            self.colour = colour.name()
            self.swatch.setIcon(colour_icon(self.colour))

    def _remove(self) -> None:
        self.removed = True
        for widget in self._widgets:
            widget.hide()


def ask_types(parent: QWidget, scene: Scene, radius: float) -> Scene | None:
    grid, add = QGridLayout(), QPushButton("&Add a Type")
    for column, heading in enumerate(("Name", "Radius", "Colour")):
        grid.addWidget(plain_label(heading, "muted"), 0, column)
    rows = [_Row(kind, name, grid) for name, kind in scene.parts.types.items()]

    def add_row() -> None:
        kind = SensorType(
            f"Type {len(rows) + 1}", radius, TYPE_COLOURS[len(rows) % len(TYPE_COLOURS)]
        )
        rows.append(_Row(kind, None, grid))
        rows[-1].name.selectAll()
        rows[-1].name.setFocus()

    def read() -> Scene:
        kept = [(row.old_name, row.read(scene.units)) for row in rows if not row.removed]
        renamed = {old: kind.name for old, kind in kept if old is not None}
        return type_edits.with_types(scene, [kind for _, kind in kept], renamed)

    body, area = QWidget(), QScrollArea()
    column_of_rows = QVBoxLayout(body)
    column_of_rows.setContentsMargins(0, 0, 0, 0)
    column_of_rows.addLayout(grid)
    column_of_rows.addWidget(add, 0, Qt.AlignmentFlag.AlignLeft)
    column_of_rows.addStretch()
    area.setWidget(body)
    area.setWidgetResizable(True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setMinimumHeight(200)
    add.setAutoDefault(False)
    add.clicked.connect(add_row)
    if not rows:
        add_row()
    prompt = "Sensors take a new radius from their type, unless you have resized them."
    return ask_form(parent, "Sensor Types", prompt, {"": area}, read)
