"""The dialogs for walls: choose a drawing's layers and units, and edit the materials."""

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPixmap
from PyQt6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from gencech._base import SceneError, harmless, plural, words
from gencech._formats import Reading, WallSource, with_wall_source
from gencech._render import Camera, Segments, Style, Theme
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    Reconciled,
    Scene,
    checked_transmission,
    decimals,
    units,
    wall_cleaning,
    wall_edits,
)
from gencech_gui.features.planning.place_forms import UNITS
from gencech_gui.painting import as_image
from gencech_gui.widgets import Cancelled, ask_form, dialogs, plain_label, run_task

_PREVIEW = 480, 340
_MOST_PREVIEWED = 30_000
_SPARE_ROWS = 3


def material_box(scene: Scene, box: QComboBox | None = None) -> QComboBox:
    """Fill a box with a scene's materials, keeping its choice."""
    box = QComboBox() if box is None else box
    chosen = box.currentData()
    box.clear()
    for name, transmission in wall_edits.materials_of(scene).items():
        box.addItem(f"{harmless(name)} ({transmission:g})", name)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def ask_walls(parent: QWidget, scene: Scene, source: WallSource, theme: Theme) -> Reconciled | None:
    layers, preview, size, unit = QListWidget(), QLabel(), plain_label(), QComboBox()
    material, crs, usual = material_box(scene), QLineEdit(), source.usual_layers()
    size.setWordWrap(True)
    layers.setAccessibleName("Layers")
    layers.setTextElideMode(Qt.TextElideMode.ElideLeft)
    layers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    for name, walls in source.layers.items():
        item = QListWidgetItem(f"{harmless(name) or 'All lines'} ({len(walls):,})", layers)
        item.setCheckState(Qt.CheckState.Checked if name in usual else Qt.CheckState.Unchecked)
        if name in usual[:1]:
            layers.setCurrentItem(item)
    for text in dict.fromkeys([source.system.units, "", *UNITS, "in"]):
        unit.addItem(text or "those of the scene", text)
    crs.setPlaceholderText("only for a surveyed drawing, such as EPSG:32632")
    segments = {name: source.segments_of(name) for name in source.layers}

    def chosen() -> list[str]:
        states = (item.checkState() for row in range(layers.count()) if (item := layers.item(row)))
        return [
            x
            for x, state in zip(source.layers, states, strict=True)
            if state == Qt.CheckState.Checked
        ]

    def show() -> None:
        every = np.concatenate(list(segments.values()))
        lit = np.concatenate([every[:0], *(segments[name] for name in chosen())])
        points = (lit if len(lit) else every).reshape(-1, 2)
        camera, ratio = Camera(*_PREVIEW).fitted(points, 0), parent.devicePixelRatioF()
        shapes = [
            Segments(
                camera.flat_pixels(lines[:: 1 + len(lines) // _MOST_PREVIEWED]).clip(-1e5, 1e5),
                style,
            )
            for lines, style in ((every, Style(theme.border)), (lit, Style(theme.text, 1.3)))
        ]
        preview.setPixmap(QPixmap.fromImage(as_image(shapes, *_PREVIEW, ratio, theme.canvas)))
        size.setText(
            _size_in_words(np.ptp(points, axis=0), unit.currentData())
            if len(lit)
            else "No layer is chosen."
        )

    def read() -> Reconciled:
        name = crs.text().strip()
        reading = Reading(crs=name or None, wall_units=unit.currentData())
        given = scene, source, chosen(), reading, CoordinateSystem.named(name) if name else UNKNOWN
        kind = material.currentData()
        try:
            found = run_task(
                parent, "Making the walls", lambda p: with_wall_source(*given, p, kind)
            )
        except Cancelled:
            raise SceneError("cancelled") from None
        if found.doubts and found.doubts not in doubted:
            doubted.append(found.doubts)
            raise SceneError(
                f"{' '.join(map(dialogs.without_flags, found.doubts))} OK again goes on anyway."
            )
        return found

    doubted: list[tuple[str, ...]] = []
    body = QWidget()
    row = QHBoxLayout(body)
    row.setContentsMargins(0, 0, 0, 0)
    row.addWidget(layers)
    row.addWidget(preview)
    layers.itemChanged.connect(show)
    unit.currentIndexChanged.connect(show)
    show()
    rows: dict[str, QWidget] = {"": body}
    rows |= {} if source.system.crs else {"Its units": unit, "Its size": size}
    rows |= {"Material": material} | ({"Coordinate system": crs} if scene.parts.projection else {})
    question = "Choose the layers that hold the walls."
    if walls_there := scene.parts.walls:
        question += f" They replace the scene's {plural(len(walls_there.chains), 'wall')}."
    return ask_form(parent, "Load Walls", question, rows, read)


def _size_in_words(sides: np.ndarray, unit: str) -> str:
    metre = units.ratio(unit, "m")
    text = " by ".join(words.length(x * float(metre or 1), "m" if metre else "", 3) for x in sides)
    smallest, largest = wall_cleaning.BUILDING_SIZES
    is_odd = metre and not smallest <= sides.max() * metre <= largest
    return (
        f"{text}. That is no size for a building, so the units are likely wrong."
        if is_odd
        else text
    )


def ask_materials(parent: QWidget, scene: Scene) -> Scene | None:
    materials = wall_edits.materials_of(scene)
    table = QTableWidget(len(materials) + _SPARE_ROWS, 2)
    table.setAccessibleName("Materials")
    table.setHorizontalHeaderLabels(["Material", "Share of the range left"])
    table.setColumnWidth(0, 170)
    if (across := table.horizontalHeader()) and (down := table.verticalHeader()):
        across.setStretchLastSection(True)
        down.hide()
        table.setMinimumHeight(min(table.rowCount() + 1, 12) * down.defaultSectionSize())
    for row, (name, transmission) in enumerate(materials.items()):
        table.setItem(row, 0, QTableWidgetItem(name))
        table.setItem(row, 1, QTableWidgetItem(decimals.spell(transmission)))

    def read() -> Scene:
        table.setCurrentItem(None)  # A cell that is being typed in counts.
        new, renamed = dict[str, float](), dict[str, str]()
        for row, old in enumerate([*materials, *[None] * _SPARE_ROWS]):
            name, text = (
                item.text().strip() if (item := table.item(row, i)) else "" for i in (0, 1)
            )
            if name in new:
                raise SceneError(f"{name!r:.40} is there twice")
            if name:
                new[name] = checked_transmission(
                    decimals.parse(text, f"the share of {name!r:.40}"), name
                )
                renamed |= {old: name} if old else {}
        return wall_edits.with_materials(scene, new, renamed)

    question = (
        "0 is opaque, and 1 is no obstacle. Walls follow their material. The usual values "
        "come from COST 231 and NISTIR 6055, for radio at 1 to 2 GHz. Clear a name to remove it."
    )
    return ask_form(parent, "Wall Materials", question, {"": table}, read)
