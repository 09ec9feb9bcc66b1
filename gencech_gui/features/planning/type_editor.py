"""The dialog that edits a scene's sensor types."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PyQt6.QtWidgets import (
    QApplication,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from gencech._base import SceneError
from gencech._formats import load_scene
from gencech._render import Theme
from gencech._scene import (
    CAMERA,
    TYPE_COLOURS,
    USUAL_TARGET_HEIGHT,
    Scene,
    SensorType,
    decimals,
    in_units,
    type_edits,
    units,
    with_derived_radii,
)
from gencech_gui.features.planning.type_row import HEADINGS, TypeRow
from gencech_gui.widgets import ask_form, plain_label, run_task


class _Table(QWidget):
    """A row for each type, and below them the data sheet of the one that is being edited."""

    def __init__(self, scene: Scene, radius: float, theme: Theme) -> None:
        super().__init__()
        self._scene, self._radius, self._theme = scene, radius, theme
        self._grid, self._sheets, self._rows = QGridLayout(), QStackedWidget(), list[TypeRow]()
        for column, heading in enumerate(HEADINGS):
            self._grid.addWidget(plain_label(heading, "muted"), 0, column)
        target = scene.parts.target_height
        self._target = QLineEdit(decimals.spell(target) if target else "")
        self._target.setAccessibleName("Target height")
        self._target.setPlaceholderText("0")
        self._target.setToolTip("Where radios and cameras are to give their level: a phone, a face")
        self._target.setFixedWidth(70)
        self._target.textEdited.connect(self._show_results)
        self.add, self.reuse = QPushButton("&Add a Type"), QPushButton("&Take from Another Scene…")
        buttons = QHBoxLayout()
        for button in (self.add, self.reuse):
            button.setAutoDefault(False)
            buttons.addWidget(button)
        buttons.addStretch()
        buttons.addWidget(plain_label("Target height", "muted"))
        buttons.addWidget(self._target)
        body, area = QWidget(), QScrollArea()
        rows = QVBoxLayout(body)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addLayout(self._grid)
        rows.addStretch()
        area.setWidget(body)
        area.setWidgetResizable(True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setMinimumSize(980, 170)
        column_of_all = QVBoxLayout(self)
        column_of_all.setContentsMargins(0, 0, 0, 0)
        column_of_all.addWidget(area, 1)
        column_of_all.addLayout(buttons)
        column_of_all.addWidget(self._sheets)
        self.add.clicked.connect(self._add_plain)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)
        for name, kind in scene.parts.types.items():
            self._add(kind, name)
        if not self._rows:
            self._add_plain()

    def take_from(self, path: Path) -> None:
        unit = self._scene.units
        other = run_task(
            self, f"Reading {path.name}", lambda _: in_units(load_scene(path, 0), unit)
        )
        if not other.parts.types:
            raise SceneError(f"{path.name} has no sensor types")
        for row in self._rows:  # The row that the dialog offered is not wanted after all.
            is_untouched = row.old_name is None and not row.name.isModified()
            if is_untouched and row.name.text().startswith("Type "):
                row.remove.click()
        taken = {row.name.text() for row in self._rows if not row.removed}
        for name, kind in other.parts.types.items():
            if name not in taken:
                self._add(kind, None)

    def read(self) -> Scene:
        scene = self._with_target(self._scene)
        kept = [(row.old_name, row.read(scene.units)) for row in self._rows if not row.removed]
        renamed = {old: kind.name for old, kind in kept if old is not None}
        return with_derived_radii(type_edits.with_types(scene, [kind for _, kind in kept], renamed))

    def _with_target(self, scene: Scene) -> Scene:
        height = units.parse(self._target.text() or "0", "the target height", scene.units)
        return scene.with_parts(target_height=height or None)

    def _add_plain(self) -> None:
        count = len(self._rows)
        colour = TYPE_COLOURS[count % len(TYPE_COLOURS)]
        self._add(SensorType(f"Type {count + 1}", self._radius, colour), None)
        self._rows[-1].name.selectAll()
        self._rows[-1].name.setFocus()

    def _add(self, kind: SensorType, old_name: str | None) -> None:
        self._rows.append(row := TypeRow(kind, old_name, self._grid, self._theme))
        self._sheets.addWidget(row.sheet)
        row.sheet.edited.connect(lambda: self._show_result(row))
        row.preset.currentIndexChanged.connect(lambda: self._use_preset(row))
        self._show_result(row)

    def _use_preset(self, row: TypeRow) -> None:
        metres = self._scene.metres_per_unit or 1.0
        row.use_preset(metres)
        if row.sheet.kind and not (self._target.text() or self._scene.parts.has_sheets):
            self._target.setText(f"{USUAL_TARGET_HEIGHT / metres:.3g}")
        self._sheets.setCurrentWidget(row.sheet)
        self._show_results()

    def _follow_focus(self, _: QWidget | None, now: QWidget | None) -> None:
        for row in self._rows:
            if row.holds(now):
                self._sheets.setCurrentWidget(row.sheet)

    def _show_results(self) -> None:
        for row in self._rows:
            self._show_result(row)

    def _show_result(self, row: TypeRow) -> None:
        row.radius.setDisabled(bool(row.sheet.kind))
        row.sight.setDisabled(row.sheet.kind == CAMERA)
        if not row.sheet.kind:
            row.sheet.show_plain()
            return
        try:
            empty = self._with_target(replace(Scene.empty(2), units=self._scene.units))
            alone = with_derived_radii(type_edits.with_types(empty, [row.read(empty.units)], {}))
        except SceneError as error:
            row.sheet.show_fault(error)
            return
        (kind,) = alone.parts.types.values()
        row.radius.setText(f"{kind.radius:.4g}")
        row.sheet.show_result(kind, alone)


def ask_types(
    parent: QWidget,
    scene: Scene,
    radius: float,
    choose: Callable[[str, str, Callable[[Path], None]], None],
    theme: Theme,
) -> Scene | None:
    """`choose` asks for a file, and reads it with the function that it is given."""
    table = _Table(scene, radius, theme)
    table.reuse.clicked.connect(
        lambda: choose("Take Sensor Types", "Scenes (*.json)", table.take_from)
    )
    prompt = "Sensors take a new radius from their type, unless you have resized them."
    return ask_form(parent, "Sensor Types", prompt, {"": table}, table.read)
