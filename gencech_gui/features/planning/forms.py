"""The planning dialogs that ask for a few numbers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSpinBox, QWidget

from gencech._base import Floats, SceneError
from gencech._scene import Scene, box_field, decimals, field_edits
from gencech_gui.widgets import ask_form, number_box, read_number

UNITS = ("m", "km", "cm", "mm", "ft", "yd", "mi")
_LAYOUTS = {
    "Hexagonal grid": "hexagonal",
    "Square grid": "square",
    "Poisson-disk (random, but apart)": "poisson",
    "Uniform (random)": "uniform",
}


class Layout(NamedTuple):
    kind: str
    amount: float
    radii: tuple[float, float]
    seed: int
    replaces: bool


def units_box(units: str) -> QComboBox:
    box = QComboBox()
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.addItems(UNITS)
    box.setCurrentText(units)
    box.setAccessibleName("Units")
    return box


def ask_scale(parent: QWidget, scene: Scene, ends: Floats) -> Scene | None:
    distance, units = QLineEdit(), units_box(scene.units or "m")
    everything = QCheckBox("Keep the field and the sensors in their places on it")
    everything.setChecked(True)
    rows: dict[str, QWidget] = {"Distance": distance, "Units": units}
    rows |= {"": everything} if len(scene) or scene.parts.field else {}

    def read() -> Scene:
        apart = read_number(distance, "the distance")
        scaled = field_edits.rescaled(scene, ends, apart, everything=everything.isChecked())
        return replace(scaled, units=units.currentText().strip())

    return ask_form(parent, "Scale the Floor Plan", "How far apart are the two points?", rows, read)


def ask_box(parent: QWidget, scene: Scene) -> Scene | None:
    box = np.array([[0.0], [10.0]]).repeat(scene.dimension, axis=1)
    if scene.parts.field:
        box = scene.parts.field.box
    elif len(scene):
        box = decimals.snap(scene.box(), decimals.decade(scene.typical_radius / 4))
    boxes = {
        f"{axis} {end}": number_box(value)
        for axis, column in zip("xyz", box.T, strict=False)
        for end, value in zip(("from", "to"), column, strict=True)
    }

    def read() -> Scene:
        values = [decimals.parse(field.text(), f"'{name}'") for name, field in boxes.items()]
        return scene.with_parts(field=box_field(np.reshape(values, (-1, 2)).T))

    shape = "rectangle" if scene.dimension == 2 else "box"
    return ask_form(parent, "Field", f"Make the field this {shape}.", dict(boxes), read)


def ask_layout(parent: QWidget, scene: Scene, radius: float, last: Layout | None) -> Layout | None:
    last = last or Layout("hexagonal", float(f"{1.5 * radius:.3g}"), (radius, radius), 1, False)
    kind, seed = QComboBox(), QSpinBox()
    kind.addItems(_LAYOUTS)
    seed.setRange(0, 2**31 - 1)
    seed.setValue(last.seed)
    counted = last.kind == "uniform"
    spacing = number_box(float(f"{1.5 * radius:.3g}") if counted else last.amount)
    count, (low, high) = number_box(last.amount if counted else 50), map(number_box, last.radii)
    replaces = QCheckBox(f"Replace the {scene.noun}s that are there")
    replaces.setChecked(last.replaces)

    def show_kind() -> None:
        count.setEnabled(_LAYOUTS[kind.currentText()] == "uniform")
        spacing.setEnabled(not count.isEnabled())

    def read() -> Layout:
        amount = read_number(
            *((count, "the count") if count.isEnabled() else (spacing, "the spacing"))
        )
        radii = read_number(low, "the smallest radius"), read_number(high, "the largest radius")
        if radii[0] > radii[1]:
            raise SceneError("the smallest radius is larger than the largest")
        return Layout(
            _LAYOUTS[kind.currentText()], amount, radii, seed.value(), replaces.isChecked()
        )

    kind.setCurrentIndex(list(_LAYOUTS.values()).index(last.kind))
    kind.currentIndexChanged.connect(show_kind)
    show_kind()
    rows: dict[str, QWidget] = {
        "Layout": kind,
        "Spacing": spacing,
        "Count": count,
        "Smallest radius": low,
        "Largest radius": high,
        "Seed": seed,
        "": replaces,
    }
    prompt = "Place sensors inside the field. The same seed gives the same layout."
    return ask_form(parent, "Generate Sensors", prompt, rows, read)
