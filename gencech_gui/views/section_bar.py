"""The bar under the 3D view: standard views, the work plane and the section plane."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QComboBox, QSlider, QToolBar

from gencech._scene import decimals
from gencech._snapshot import Plane
from gencech_gui.model import Document, Signal, ViewState
from gencech_gui.widgets import NumberField, plain_label

_STEPS = 400


class SectionBar(QToolBar):
    refused = Signal(str)

    def __init__(
        self, document: Document, state: ViewState, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self._document, self._state = document, state
        self.height_field = NumberField("the work plane's height", unit=document.units)
        self.axis = QComboBox()
        self.axis.setAccessibleName("Section plane")
        self.axis.addItems(["No section", "Cut across x", "Cut across y", "Cut across z"])
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Section position")
        self.slider.setRange(0, _STEPS)
        self.slider.setPageStep(_STEPS // 20)
        self.position = NumberField("the section's position", unit=document.units)
        self.addActions([actions[name] for name in ("front", "top", "side", "orthographic")])
        self.addSeparator()
        self.addWidget(plain_label("Work plane z ", "muted"))
        self.addWidget(self.height_field)
        self.addSeparator()
        for widget in (self.axis, self.slider, self.position):
            self.addWidget(widget)

        self.height_field.entered.connect(self._set_height)
        self.height_field.refused.connect(self.refused)
        self.position.entered.connect(self._cut_at)
        self.position.refused.connect(self.refused)
        self.axis.currentIndexChanged.connect(self._choose_axis)
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderPressed.connect(self._show_motion)
        self.slider.sliderReleased.connect(self._show_motion)
        document.replaced.connect(self._restart)
        state.display_changed.connect(self._show_height)
        state.camera_changed.connect(self._face_the_eye)

    def _restart(self) -> None:
        self.setVisible(self._document.scene.dimension == 3)
        self.axis.setCurrentIndex(0)
        self._show_height()
        self._show_plane()

    def _show_height(self) -> None:
        self.height_field.show_value(self._state.display.work_height)

    def _set_height(self, height: float) -> None:
        self._state.set_display(replace(self._state.display, work_height=height))

    def _show_motion(self) -> None:
        self._state.set_moving(self.slider.isSliderDown())

    def _span(self) -> tuple[float, float]:
        scene = self._document.scene
        low, high = scene.box()[:, self.axis.currentIndex() - 1] if len(scene) else (0, 0)
        return (low, high) if high > low else (low - 1, high + 1)

    def _choose_axis(self, index: int) -> None:
        if index:
            self._slide(_STEPS // 2)
        elif self._document.plane is not None:
            self._document.cut_open(None)
            self._show_plane()

    def _slide(self, value: int) -> None:
        low, high = self._span()
        step = (high - low) / _STEPS
        self._cut_at(float(decimals.snap(low + value * step, decimals.decade(step))))

    def _cut_at(self, position: float) -> None:
        axis = self.axis.currentIndex() - 1
        self._document.cut_open(Plane(axis, position, bool(self._state.camera.axes[2, axis] <= 0)))
        self._show_plane()

    def _face_the_eye(self) -> None:
        """Always cut away the near side."""
        plane = self._document.plane
        if plane is not None and plane.keeps_lower != (self._state.camera.axes[2, plane.axis] <= 0):
            self._cut_at(plane.position)

    def _show_plane(self) -> None:
        plane = self._document.plane
        self.slider.setEnabled(plane is not None)
        self.position.setEnabled(plane is not None)
        self.position.show_value(None if plane is None else plane.position)
        if plane is not None:
            self.slider.blockSignals(True)
            self.slider.setValue(round(float(np.interp(plane.position, self._span(), (0, _STEPS)))))
            self.slider.blockSignals(False)
