"""Choose and edit the materials of walls."""

from PyQt6.QtWidgets import (
    QComboBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from gencech._base import SceneError, harmless, words
from gencech._scene import (
    Scene,
    decimals,
    loss_of,
    transmission_of,
    wall_edits,
)
from gencech_gui.widgets import ask_form

_SPARE_ROWS = 3
_OPAQUE = "opaque"


def _spelled(transmission: float) -> str:
    return f"{loss_of(transmission):.3g}" if transmission else _OPAQUE


def _transmission_in(text: str, name: str) -> float:
    if text.lower() in (_OPAQUE, "inf", "∞"):
        return 0.0
    number = text.lower().removesuffix("db")
    return transmission_of(decimals.parse(number, f"the loss of {name!r:.40}", length=True))


def material_box(scene: Scene, box: QComboBox | None = None) -> QComboBox:
    """Fill a box with a scene's materials, keeping its choice."""
    box = QComboBox() if box is None else box
    chosen = box.currentData()
    box.clear()
    for name, transmission in wall_edits.materials_of(scene).items():
        box.addItem(f"{harmless(name)} ({words.loss(loss_of(transmission))})", name)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def ask_materials(parent: QWidget, scene: Scene) -> Scene | None:
    materials = wall_edits.materials_of(scene)
    table = QTableWidget(len(materials) + _SPARE_ROWS, 2)
    table.setAccessibleName("Materials")
    table.setHorizontalHeaderLabels(["Material", "Loss (dB)"])
    table.setColumnWidth(0, 170)
    if (across := table.horizontalHeader()) and (down := table.verticalHeader()):
        across.setStretchLastSection(True)
        down.hide()
        table.setMinimumHeight(min(table.rowCount() + 1, 12) * down.defaultSectionSize())
    for row, (name, transmission) in enumerate(materials.items()):
        table.setItem(row, 0, QTableWidgetItem(name))
        table.setItem(row, 1, QTableWidgetItem(_spelled(transmission)))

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
                is_kept = old is not None and text == _spelled(materials[old])
                new[name] = materials[old] if old and is_kept else _transmission_in(text, name)
                renamed |= {old: name} if old else {}
        return wall_edits.with_materials(scene, new, renamed)

    question = (
        f"Type the loss of one wall, or {_OPAQUE}. Walls follow their material. The usual values "
        "are for 1.8 GHz (masonry and plasterboard, from COST 231) and for 915 MHz (wood and "
        "glass, from NISTIR 6055), so Wi-Fi loses more. Clear a name to remove it."
    )
    return ask_form(parent, "Wall Materials", question, {"": table}, read)
