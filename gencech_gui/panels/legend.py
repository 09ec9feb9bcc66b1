"""The layers: a toggle and a key for each."""

from dataclasses import replace
from functools import partial

from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from gencech._scene.scene import Scene
from gencech_gui.canvas2d.frame import Detail
from gencech_gui.document.document import Document
from gencech_gui.interaction.state import LAYERS, PLANNING_ONLY, ViewState
from gencech_gui.panels import swatches
from gencech_gui.panels.widgets import Throttle, plain_label

# For each layer: its name in 2D and in 3D, and what it shows.
_TEXTS = {
    "floor_plan": ("Floor plan", "", "The picture behind everything"),
    "field": ("Field", "Field", "What is to be covered"),
    "depth": ("Times covered", "", "How many sensors cover each point"),
    "gaps": ("Gaps", "Gaps", "Parts of the field that are covered fewer than k times"),
    "weak": ("Weak spots", "", "Critical and redundant sensors, and the worst-covered point"),
    "disks": ("Disks", "Balls", "What each sensor covers"),
    "edges": ("Edges", "Edges", "Two that touch"),
    "triangles": ("Triangles", "Triangles", "Three that share a point"),
    "higher": ("Higher simplices", "Tetrahedra", "Four or more that share a point"),
    "witnesses": ("Witness points", "Witness points", "The shared point that proves a simplex"),
    "holes": ("Holes", "Voids", "Uncovered space, enclosed on all sides"),
    "tunnels": ("", "Tunnel loops", "A loop of edges around each tunnel"),
    "rips": ("Rips-only triangles", "Rips-only simplices", "They touch, but share no point"),
    "labels": ("Labels", "Labels", "Each one's label, or else its id"),
}
_KEYS = {
    "depth": tuple(swatches.DEPTH_KEY),
    "weak": tuple(swatches.WEAK_KEY),
    "higher": swatches.SIZE_KEY,
    "witnesses": tuple(swatches.WITNESS_KEY),
}


class Legend(QScrollArea):
    def __init__(self, document: Document, state: ViewState) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.boxes = {layer: QCheckBox() for layer in LAYERS}
        self._swatches: dict[str, QLabel] = {}
        self._keys = {layer: self._key(names) for layer, names in _KEYS.items()}
        self.note = plain_label(role="muted")
        self.note.setWordWrap(True)

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(14, 10, 6, 6)
        layout.setSpacing(5)
        for layer, box in self.boxes.items():
            box.setToolTip(_TEXTS[layer][2])
            box.clicked.connect(partial(self._toggle, layer))
            layout.addWidget(box)
            if layer in self._keys:
                layout.addWidget(self._keys[layer])
        layout.addWidget(self.note)
        layout.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

        state.look_changed.connect(self._refresh)
        document.replaced.connect(self._refresh)
        document.scene_changed.connect(self._follow_edit)
        state.lens_changed.connect(Throttle(self, self._explain).request)
        self._refresh()

    def _key(self, names: tuple[str, ...]) -> QWidget:
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(20, 0, 0, 0)
        layout.setSpacing(2)
        for name in names:
            self._swatches[name] = QLabel()
            layout.addWidget(self._swatches[name])
            layout.addWidget(plain_label(name, "muted"))
            layout.addSpacing(4)
        layout.addStretch()
        return row

    def _toggle(self, layer: str) -> None:
        look = self._state.look
        self._state.set_look(replace(look, layers=look.layers ^ {layer}))

    def _follow_edit(self, before: Scene) -> None:
        if before.site is not self._document.scene.site:
            self._refresh()

    def _refresh(self) -> None:
        look, dimension = self._state.look, self._document.scene.dimension
        site = self._document.scene.site
        absent = set(() if look.planning else PLANNING_ONLY)
        absent |= {layer for layer in ("floor_plan", "field") if getattr(site, layer) is None}
        swatch = partial(
            swatches.swatch, theme=look.theme, flat=dimension == 2, ratio=self.devicePixelRatioF()
        )
        for layer, box in self.boxes.items():
            box.setText(_TEXTS[layer][dimension - 2])
            box.setVisible(bool(box.text()) and layer not in absent)
            if layer in self._keys:
                flat_only = layer == "higher" and dimension == 3
                self._keys[layer].setHidden(box.isHidden() or flat_only or layer not in look.layers)
            box.setChecked(layer in look.layers)
            box.setIcon(QIcon(swatch(layer)))
            box.setIconSize(swatch(layer).deviceIndependentSize().toSize())
        for name, label in self._swatches.items():
            label.setPixmap(swatch(name))
        self._explain()

    def _explain(self) -> None:
        coarse = Detail.of(self._document.scene, self._state.lens) is Detail.COARSE
        self.note.setText("Zoom in to see the finer layers, such as witnesses and labels." * coarse)
