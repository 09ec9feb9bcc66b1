"""The layers: a toggle and a key for each."""

from dataclasses import replace
from functools import partial

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QIcon, QPixmap
from PyQt6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from gencech._render import (
    LAYERS,
    LIGHT,
    SWATCH_SIDE,
    Layer,
    Swatch,
    drawn_layers,
    hides_fine_marks,
)
from gencech._scene import Scene, requirement_of
from gencech_gui.model import Document, ViewState
from gencech_gui.painting import swatch_image
from gencech_gui.widgets.controls import Throttle, plain_label


class Legend(QScrollArea):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.boxes = {name: QCheckBox() for name, layer in LAYERS.items() if any(layer.titles)}
        self._swatches: dict[tuple[str, str], QLabel] = {}
        self._keys = {name: self._key(LAYERS[name]) for name in self.boxes}
        self.note = plain_label(role="muted")
        self.note.setWordWrap(True)

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(14, 10, 6, 6)
        layout.setSpacing(5)
        for layer, box in self.boxes.items():
            box.setToolTip(LAYERS[layer].tip)
            box.setIconSize(QSize(SWATCH_SIDE, SWATCH_SIDE))
            box.clicked.connect(partial(self._toggle, layer))
            layout.addWidget(box)
            layout.addWidget(self._keys[layer])
        layout.addWidget(self.note)
        layout.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

        state.display_changed.connect(self._refresh)
        document.replaced.connect(self._refresh)
        document.scene_changed.connect(self._follow_edit)
        explain = Throttle(self, self._explain)
        state.camera_changed.connect(explain.request)
        document.snapshot_changed.connect(explain.request)
        self._refresh()

    def _key(self, layer: Layer) -> QWidget:
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(20, 0, 0, 0)
        layout.setSpacing(2)
        for name in {**layer.key(LIGHT, 2), **layer.key(LIGHT, 3)}:
            self._swatches[layer.name, name] = label = QLabel()
            layout.addWidget(label)
            layout.addWidget(plain_label(name, "muted"))
            layout.addSpacing(4)
        layout.addStretch()
        return row

    def _toggle(self, layer: str) -> None:
        display = self._state.display
        if layer == "intruder":
            self._state.show_intruder(layer not in display.layers)
        else:
            self._state.set_display(replace(display, layers=display.layers ^ {layer}))

    def _follow_edit(self, before: Scene) -> None:
        parts = self._document.scene.parts
        has_other_heat = requirement_of(before) != requirement_of(self._document.shown)
        if has_other_heat or parts.differs_beyond_moved_walls(before.parts):
            self._refresh()

    def _refresh(self) -> None:
        display, scene = self._state.display, self._document.scene

        def pixmap(swatch: Swatch) -> QPixmap:
            return QPixmap.fromImage(swatch_image(swatch, self.devicePixelRatioF()))

        for name, box in self.boxes.items():
            layer = LAYERS[name]
            box.setText(layer.titles[scene.dimension - 2])
            box.setVisible(
                bool(box.text() and display.preset in layer.offered_in and layer.applies(scene))
            )
            box.setChecked(name in display.layers)
            box.setDisabled(name in display.layers - drawn_layers(display.layers, scene))
            box.setIcon(QIcon(pixmap(layer.swatch(display.theme, scene.dimension))))
            key = layer.key(display.theme, scene.dimension)
            self._keys[name].setHidden(
                box.isHidden() or not (key and box.isChecked() and box.isEnabled())
            )
            for entry, swatch in key.items():
                self._swatches[name, entry].setPixmap(pixmap(swatch))
        self._explain()

    def _explain(self) -> None:
        coarse = hides_fine_marks(self._state.view_of(self._document))
        text = "Zoom in to see the finer layers, such as witnesses."
        self.note.setText(text if coarse else "")
