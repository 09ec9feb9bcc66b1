"""The dialog in which the user chooses what a figure shows."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from PyQt6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QSpinBox, QWidget

from gencech._base import SceneError
from gencech._export import Size
from gencech._render import (
    CHART_PANES,
    LAYERS,
    OFFERED_LAYERS,
    PANE_NAMES,
    SIDE_BY_SIDE,
    FigureOptions,
    View,
    panes_of,
)
from gencech_gui.export import LONGEST_SIDE
from gencech_gui.widgets import ask_form


class Choice(NamedTuple):
    is_barcode: bool
    options: FigureOptions
    size: Size


class _Boxes(QWidget):
    def __init__(self, titles: Mapping[str, str], chosen: Collection[str]) -> None:
        super().__init__()
        self._boxes = {name: QCheckBox(title) for name, title in titles.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 8)
        for place, (name, box) in enumerate(self._boxes.items()):
            box.setChecked(name in chosen)
            grid.addWidget(box, *divmod(place, 3))
        for column in range(3):
            grid.setColumnMinimumWidth(column, 20 * self.fontMetrics().horizontalAdvance("0"))

    @property
    def chosen(self) -> tuple[str, ...]:
        return tuple(name for name, box in self._boxes.items() if box.isChecked())


def ask_figure(parent: QWidget, view: View) -> Choice | None:
    """The choices start as the window has them."""
    scene, display, camera = view.scene, view.display, view.camera
    subject, crop, width, height = QComboBox(), QComboBox(), QSpinBox(), QSpinBox()
    subject.addItems(["The view", "The barcode"])
    crop.addItems(["As in the window", "Close around the scene"])
    for box, pixels in (
        (width, 3 * camera.width * len(panes_of(display))),
        (height, 3 * camera.height),
    ):
        box.setRange(16, LONGEST_SIDE[scene.dimension])
        box.setValue(pixels)
    offered = (LAYERS[name] for name in OFFERED_LAYERS)
    titles = {
        layer.name: title
        for layer in offered
        if (title := layer.titles[scene.dimension - 2])
        and display.preset in layer.offered_in
        and layer.applies(scene)
    }
    layers, panes = _Boxes(titles, display.layers), _Boxes(PANE_NAMES, panes_of(display))
    charts = _Boxes({name: name.capitalize() for name in CHART_PANES}, CHART_PANES)
    marks = {"grid": "Grid", "annotations": "Titles and notes", "cursor": "The barcode's cursor"}
    extras = _Boxes(marks, ["annotations"])

    def follow_subject() -> None:
        for widget in (layers, panes, crop, charts):
            widget.setEnabled((widget is charts) == bool(subject.currentIndex()))

    def read() -> Choice:
        is_barcode = bool(subject.currentIndex())
        if not (chosen := (charts if is_barcode else panes).chosen):
            raise SceneError("choose at least one pane")
        is_plain = chosen == panes_of(display) and display.comparing != SIDE_BY_SIDE
        options = FigureOptions(
            layers=layers.chosen,
            panes=None if is_plain else chosen,
            grid="grid" in extras.chosen,
            annotations="annotations" in extras.chosen,
            cursor="cursor" in extras.chosen,
            crop="scene" if crop.currentIndex() else None,
        )
        return Choice(is_barcode, options, (width.value(), height.value()))

    subject.currentIndexChanged.connect(follow_subject)
    follow_subject()
    rows: dict[str, QWidget] = {"Picture of": subject, "Layers": layers, "Panes": panes}
    rows |= {"Barcode": charts, "With": extras, "Crop": crop, "Width": width, "Height": height}
    return ask_form(parent, "Export Figure", "The size is that of a PNG, in pixels.", rows, read)
