"""Choose a drawing's layers and unit, and see the walls that they would make."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPixmap
from PyQt6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from gencech._base import SceneError, harmless, plural, words
from gencech._formats import (
    Layers,
    Reading,
    WallPreview,
    WallSource,
    preview_of,
    unit_doubt,
    with_wall_source,
)
from gencech._render import (
    COVERAGE,
    Camera,
    Display,
    Segments,
    Shape,
    Style,
    Theme,
    View,
    scale_bar,
)
from gencech._scene import Reconciled, Scene
from gencech._snapshot import Snapshot
from gencech_gui.features.planning.place_forms import UNITS
from gencech_gui.features.planning.wall_forms import material_box
from gencech_gui.painting import as_image
from gencech_gui.widgets import Cancelled, ask_form, dialogs, plain_label, run_task

_PREVIEW = 500, 330
_MOST_DRAWN = 30_000
_MOST_OWN_MATERIALS = 8


class LayerList(QListWidget):
    def __init__(self, title: str, source: WallSource, names: Sequence[str], chosen: Sequence[str]):
        super().__init__()
        self._names = names
        self.setAccessibleName(title)
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name in names:
            count = len(source.lines.get(name) or source.drawing.texts[name])
            state = ", hidden" if name in source.drawing.hidden else ""
            item = QListWidgetItem(f"{harmless(name) or 'All lines'} ({count:,}{state})", self)
            item.setCheckState(Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked)
            if name in chosen[:1]:
                self.setCurrentItem(item)

    def chosen(self) -> list[str]:
        items = ((name, self.item(row)) for row, name in enumerate(self._names))
        return [name for name, item in items if item and item.checkState() == Qt.CheckState.Checked]


class WallForm:
    def __init__(self, parent: QWidget, scene: Scene, source: WallSource, theme: Theme) -> None:
        self._parent, self._scene, self._source, self._theme = parent, scene, source, theme
        self._doubted: list[tuple[str, ...]] = []
        self._walls = LayerList("Layers", source, list(source.lines), source.usual_layers())
        self._underlay = LayerList("Underlay", source, source.names, [])
        self._preview, self._size = QLabel(), plain_label()
        self._preview.setFixedSize(*_PREVIEW)
        self._size.setWordWrap(True)
        self._size.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._size.setMinimumHeight(2 * self._size.fontMetrics().lineSpacing())
        self._unit, self._level, self._material = QComboBox(), QComboBox(), material_box(scene)
        for text in dict.fromkeys([source.system.units, "", *UNITS, "in"]):
            self._unit.addItem(text or "those of the scene", text)
        for level in source.levels:
            self._level.addItem(f"{level:g}", level)
        self._level.setCurrentIndex(self._level.findData(source.shown_level))
        self._crs = QLineEdit()
        self._crs.setPlaceholderText("only for a surveyed drawing, such as EPSG:32632")
        there = len(scene.parts.walls.chains) if scene.parts.walls else 0
        self._adds = QCheckBox(f"&Keep the scene's {plural(there, 'wall')} too")
        self._own_materials: dict[str, QComboBox] = {}
        self._by_layer = QWidget()
        self._by_layer_form = QFormLayout(self._by_layer)
        self._by_layer_form.setContentsMargins(0, 0, 0, 0)
        self._walls.itemChanged.connect(self._show)
        self._unit.currentIndexChanged.connect(self._show)
        self._level.currentIndexChanged.connect(self._show)
        self._crs.editingFinished.connect(self._show_if_typed)

    def ask(self) -> Reconciled | None:
        source, parts = self._source, self._scene.parts
        body = QWidget()
        grid = QGridLayout(body)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self._walls, 0, 0)
        if len(source.names) > 1:
            grid.addWidget(plain_label("Keep as a pale underlay:"), 1, 0)
            grid.addWidget(self._underlay, 2, 0)
        grid.addWidget(self._preview, 0, 1, 3, 1)
        body.setFixedHeight(_PREVIEW[1])
        rows: dict[str, QWidget] = {"": body}
        rows |= {"Level": self._level} if len(source.levels) > 1 else {}
        rows |= {} if source.system.crs else {"Its units": self._unit}
        rows |= {"Its size": self._size, "Material": self._material, " ": self._by_layer}
        rows |= (
            {"Coordinate system": self._crs} if parts.projection and not source.system.crs else {}
        )
        rows |= {"Other walls": self._adds} if parts.walls else {}
        self._show()
        question = "Choose the layers that hold the walls. The result is drawn over their lines."
        return ask_form(self._parent, "Load Walls", question, rows, self._read)

    def _choices(self) -> tuple[WallSource, Reading]:
        reading = Reading(
            crs=self._crs.text().strip() or None,
            wall_units=self._unit.currentData(),
            add_walls=self._adds.isChecked(),
        )
        return self._source.on_level(self._level.currentData()), reading

    def _offer_materials(self, layers: Sequence[str]) -> None:
        """Where there are several layers, each may have a material of its own."""
        offered = layers[:_MOST_OWN_MATERIALS] if len(layers) > 1 else []
        for name in offered:
            if name not in self._own_materials:
                box = self._own_materials[name] = material_box(self._scene)
                box.insertItem(0, "as above", "")
                box.setCurrentIndex(0)
                box.setAccessibleName(f"Material of {name}")
                self._by_layer_form.addRow(plain_label(harmless(name)[-40:]), box)
        for name, box in self._own_materials.items():
            self._by_layer_form.setRowVisible(box, name in offered)

    def _show_if_typed(self) -> None:
        if self._crs.isModified():
            self._crs.setModified(False)
            self._show()

    def _show(self) -> None:
        (source, reading), layers = self._choices(), self._walls.chosen()
        self._offer_materials(layers)
        unit = reading.wall_units or self._scene.units
        try:
            preview, doubt = run_task(
                self._parent,
                "Making the walls",
                lambda progress: (
                    preview_of(self._scene, source, layers, reading, progress),
                    unit_doubt(source, layers, unit) if source.is_drawing else "",
                ),
            )
        except (Cancelled, SceneError) as error:
            self._preview.clear()
            self._size.setText(f"No preview: {dialogs.without_flags(str(error)) or 'cancelled'}.")
            return
        shapes, ratio = _drawn(preview, self._theme), self._parent.devicePixelRatioF()
        image = as_image(shapes, *_PREVIEW, ratio, self._theme.canvas)
        self._preview.setPixmap(QPixmap.fromImage(image))
        if not len(preview.made):
            self._size.setText("No layer is chosen.")
        elif doubt and not reading.crs:
            self._size.setText(f"The units are likely wrong. It is read {doubt}.")
        else:
            sides = np.ptp(preview.drawn.reshape(-1, 2), axis=0)
            size = " by ".join(words.length(side, preview.units, 3) for side in sides)
            is_unknown = source.is_drawing and not reading.wall_units
            self._size.setText(f"{size}. The drawing names no unit." if is_unknown else size)

    def _read(self) -> Reconciled:
        source, reading = self._choices()
        walls, material = self._walls.chosen(), self._material.currentData()
        own = {
            name: box.currentData() for name, box in self._own_materials.items() if box.isVisible()
        }
        layers = Layers(walls, self._underlay.chosen(), own)
        try:
            found = run_task(
                self._parent,
                "Making the walls",
                lambda p: with_wall_source(self._scene, source, layers, reading, p, material),
            )
        except Cancelled:
            raise SceneError("cancelled") from None
        if found.doubts and found.doubts not in self._doubted:
            self._doubted.append(found.doubts)
            said = " ".join(map(dialogs.without_flags, found.doubts))
            raise SceneError(f"{said} OK again goes on anyway.")
        return found


def _drawn(preview: WallPreview, theme: Theme) -> list[Shape]:
    points = (preview.drawn if len(preview.drawn) else preview.others).reshape(-1, 2)
    if not len(points):
        return []
    camera = Camera(*_PREVIEW).fitted(points, 0)
    styles = Style(theme.border), Style(theme.muted, 1.0, 0.8), Style(theme.accent, 1.6)
    shapes: list[Shape] = [
        Segments(camera.flat_pixels(lines[:: 1 + len(lines) // _MOST_DRAWN]).clip(-1e5, 1e5), style)
        for lines, style in zip(preview[:3], styles, strict=True)
    ]
    scene = replace(Scene.empty(2), units=preview.units)
    return shapes + scale_bar(View(scene, Snapshot(), camera, Display(theme, preset=COVERAGE)), 2)
