"""The table of balls, editable and in step with the selection."""

from typing import Any

import numpy as np
from PyQt6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    Qt,
)
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QHBoxLayout, QLineEdit, QStyledItemDelegate, QVBoxLayout, QWidget

from gencech._base import Ints, SceneError, harmless, plural
from gencech._scene import (
    APERTURE,
    DIRECTION,
    HEIGHT,
    TILT,
    CoordinateSystem,
    Scene,
    decimals,
    geography,
    type_edits,
    units,
)
from gencech_gui.model import Document, Signal, edits
from gencech_gui.widgets.controls import NumberField, Throttle, plain_label, row_table

_DEGREES, _ANGLES = ("lon", "lat"), (DIRECTION, APERTURE)
_MOUNTING = HEIGHT, TILT
_ROOT = QModelIndex()
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag


class _Model(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.scene = document.scene

    @property
    def columns(self) -> list[str]:
        return _columns_of(self.scene)

    def rowCount(self, parent: QModelIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.scene)

    def columnCount(self, parent: QModelIndex = _ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        wanted = role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.columns[section] if wanted and section < len(self.columns) else None

    def flags(self, index: QModelIndex) -> Qt.ItemFlag:
        return _EDITABLE if index.column() else _CHECKABLE

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        scene, row, column = self.scene, index.row(), index.column()
        if role == _Role.CheckStateRole and column == 0:
            return Qt.CheckState.Checked if scene.enabled[row] else Qt.CheckState.Unchecked
        if role not in (_Role.DisplayRole, _Role.EditRole):
            return None
        if column == 0:
            return str(scene.ids[row])
        if self.columns[column] == "label":
            return scene.labels[row] if role == _Role.EditRole else harmless(scene.labels[row])
        if self.columns[column] == "type":
            return harmless(kind.name) if (kind := scene.type_at(row)) else ""
        if self.columns[column] in _ANGLES:
            angle = getattr(scene.cones, self.columns[column])[row]
            return "" if np.isnan(angle) or angle == 360 else decimals.spell(angle)
        if self.columns[column] in _MOUNTING:
            value = (scene.heights if self.columns[column] == HEIGHT else scene.tilts)[row]
            return "" if np.isnan(value) else decimals.spell(value)
        if self.columns[column] == "radius" and (kind := scene.type_at(row)) and kind.sheet:
            return f"{scene.radii[row]:.4g}"
        if (name := self.columns[column]) in _DEGREES:
            degrees = geography.degrees_of(scene, scene.centers[row, None])[0].round(8)
            return decimals.spell(degrees[_DEGREES.index(name)])
        return decimals.spell([*scene.centers[row], scene.radii[row]][column - 1])

    def setData(self, index: QModelIndex, value: Any, role: int = 0) -> bool:
        scene, name = self._document.scene, self.columns[index.column()]
        rows = scene.rows([int(self.scene.ids[index.row()])])
        if not len(rows):
            return False
        if index.column() and int(scene.ids[rows[0]]) in self._document.selection:
            rows = self._document.selected_rows
        what = (
            plural(len(rows), scene.noun) if rows[1:].size else f"{scene.noun} {scene.ids[rows[0]]}"
        )
        try:
            if index.column() == 0:
                on = Qt.CheckState(value) == Qt.CheckState.Checked
                text = f"switch {'on' if on else 'off'} {what}"
                scene = scene.setting("enabled", rows, on)
            else:
                if name != "label":
                    self._document.check_unlocked(rows)
                text, scene = f"edit {what}", _with_cells(scene, rows, name, str(value))
        except SceneError as error:
            self.refused.emit(f"{what.capitalize()}: {error}")
            return False
        self._document.edit(text, scene)
        return True


_CHECKABLE = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable | _Flag.ItemIsUserCheckable
_EDITABLE = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable | _Flag.ItemIsEditable


def _columns_of(scene: Scene) -> list[str]:
    degrees = _DEGREES if geography.is_mapped(scene) else ()
    more = ["type"] if scene.parts.types else []
    if not scene.model.is_round:  # Only then does it matter which way a sensor faces.
        more += _ANGLES
    if scene.parts.has_sheets:
        more += _MOUNTING
    return ["on, id", *"xyz"[: scene.dimension], "radius", "label", *more, *degrees]


def _with_cells(scene: Scene, rows: Ints, name: str, text: str) -> Scene:
    unit = CoordinateSystem.of(scene).units
    if name == "label":
        return scene.setting("labels", rows, text)
    if name == "type":
        if text.strip() and text.strip() not in scene.parts.types:
            raise SceneError(f"there is no type {text!r:.40}")
        return type_edits.given_type(scene, rows, scene.parts.types.get(text.strip()))
    if name == HEIGHT:
        height = units.parse(text, "the height", unit) if text.strip() else None
        return scene.with_settings(rows, height=height)
    if name in (*_ANGLES, TILT):
        angle = decimals.parse(text.removesuffix("°"), f"the {name}") if text.strip() else None
        return scene.with_settings(rows, **{name: angle})
    if name == "radius":
        return scene.setting("radii", rows, units.parse(text, "the radius", unit, length=True))
    centers = scene.centers[rows]
    if name in _DEGREES:
        degrees = geography.degrees_of(scene, centers)
        degrees[:, _DEGREES.index(name)] = decimals.parse(text, name)
        centers[:, :2] = geography.points_at(scene, geography.checked_degrees(degrees))
    else:
        centers[:, "xyz".index(name)] = units.parse(text, name, unit)
    return scene.setting("centers", rows, centers)


class _Editing(QStyledItemDelegate):
    def setModelData(
        self, editor: QWidget | None, model: QAbstractItemModel | None, index: QModelIndex
    ) -> None:
        """An editor that nobody typed in must not copy its value to the other selected rows."""
        if not isinstance(editor, QLineEdit) or editor.isModified():
            super().setModelData(editor, model, index)


class BallTable(QWidget):
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._syncing = document, False
        self._shown: frozenset[int] | None = None
        self._model = _Model(document, self)
        self.table = row_table("Balls")
        self.table.setModel(self._model)
        self.table.setItemDelegate(_Editing(self.table))
        selection = self.table.selectionModel()
        assert selection is not None
        self._selection = selection
        if header := self.table.horizontalHeader():
            # Otherwise every repaint asks each selected row whether its column is selected.
            header.setSelectionModel(QItemSelectionModel(self._model, self))
            header.setSectionsClickable(False)
        self._caption = plain_label()
        self.radius = NumberField("the radius", length=True, unit=document.units)

        footer = QHBoxLayout()
        footer.setContentsMargins(12, 0, 10, 6)
        footer.addWidget(self._caption, 1)
        footer.addWidget(self.radius)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addLayout(footer)

        selection.selectionChanged.connect(self._choose)
        self._model.refused.connect(self.refused)
        self.radius.refused.connect(self.refused)
        self.radius.entered.connect(self._set_radius)
        throttle = Throttle(self, self.refresh)
        for signal in (document.replaced, document.scene_changed, document.selection_changed):
            signal.connect(throttle.request)

    def showEvent(self, event: QShowEvent | None) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document, model = self._document, self._model
        scene, rows = document.scene, document.selected_rows
        self._syncing = True
        if _columns_of(scene) != model.columns or not np.array_equal(scene.ids, model.scene.ids):
            model.beginResetModel()
            model.scene, self._shown = scene, None
            model.endResetModel()
            digit = self.fontMetrics().horizontalAdvance("0")
            self.table.setColumnWidth(0, 34 + digit * max(len(str(scene.ids.max(initial=0))), 2))
            places = len(f"{np.abs(scene.centers).max(initial=0):.0f}") + 4
            for column in range(1, scene.dimension + 2):
                self.table.setColumnWidth(column, 10 + digit * min(max(places, 6), 14))
            self.table.setColumnWidth(
                scene.dimension + 2, (10 if model.columns[-1] != "label" else 5) * digit
            )
        elif scene is not model.scene:
            model.scene = scene
            # Qt visits every row that it is told has changed, so name only those in sight.
            first = model.index(max(self.table.rowAt(0), 0), 0)
            last = self.table.rowAt(self.table.height()) % max(len(scene), 1)
            model.dataChanged.emit(first, model.index(last, model.columnCount() - 1))
        if self._shown != document.selection:
            self._show_selection()
        self._syncing = False

        count = plural(len(rows), f"selected {scene.noun}")
        self._caption.setText(
            f"Radius of {count}" if len(rows) else "Select some to set their radius"
        )
        self.radius.setEnabled(len(rows) > 0)
        if not self.radius.isModified():
            radii = np.unique(scene.radii[rows])
            self.radius.show_value(radii[0] if len(radii) == 1 else None)
            self.radius.setPlaceholderText("mixed" if len(radii) > 1 else "")

    def _show_selection(self) -> None:
        model, rows = self._model, self._document.selected_rows
        chosen, last = QItemSelection(), model.columnCount() - 1
        if len(rows):
            for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
                chosen.select(model.createIndex(run[0], 0), model.createIndex(run[-1], last))
            self.table.scrollTo(model.index(rows[0], 0))
        self._selection.clearSelection()
        self._selection.select(chosen, QItemSelectionModel.SelectionFlag.Select)
        self._shown = self._document.selection

    def _choose(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        if not self._syncing:
            spans = self._selection.selection()
            ids = self._model.scene.ids
            runs = (ids[spans[i].top() : spans[i].bottom() + 1].tolist() for i in range(len(spans)))
            self._shown = frozenset(i for run in runs for i in run)
            self._document.select(self._shown)

    def _set_radius(self, radius: float) -> None:
        try:
            edits.set_radius(self._document, radius)
        except SceneError as error:
            self.refused.emit(f"Not changed: {error}")
