"""The planning dialogs that ask for a few numbers."""

from typing import NamedTuple

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QComboBox, QSpinBox, QWidget

from gencech._base import SceneError
from gencech._scene import (
    Scene,
    box_field,
    decimals,
    units,
)
from gencech_gui.widgets import ask_form, number_box, read_number

_LAYOUTS = {
    "Hexagonal grid": "hexagonal",
    "Square grid": "square",
    "Poisson-disk (random, but apart)": "poisson",
    "Uniform (random)": "uniform",
}


class LayoutRecipe(NamedTuple):
    kind: str
    amount: float
    radii: tuple[float, float]
    seed: int
    replaces: bool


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
        values = [
            units.parse(field.text(), f"'{name}'", scene.units) for name, field in boxes.items()
        ]
        return scene.with_parts(field=box_field(np.reshape(values, (-1, 2)).T))

    shape = "rectangle" if scene.dimension == 2 else "box"
    return ask_form(parent, "Field", f"Make the field this {shape}.", dict(boxes), read)


def ask_layout(
    parent: QWidget, scene: Scene, radius: float, last: LayoutRecipe | None
) -> LayoutRecipe | None:
    last = last or LayoutRecipe(
        "hexagonal", float(f"{1.5 * radius:.3g}"), (radius, radius), 1, False
    )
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

    def read() -> LayoutRecipe:
        amount = read_number(
            *(
                (count, "the count", None)
                if count.isEnabled()
                else (spacing, "the spacing", scene.units)
            )
        )
        radii = (
            read_number(low, "the smallest radius", scene.units),
            read_number(high, "the largest radius", scene.units),
        )
        if radii[0] > radii[1]:
            raise SceneError("the smallest radius is larger than the largest")
        return LayoutRecipe(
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


def ask_page(parent: QWidget, count: int) -> int | None:
    """Return a page of a PDF, counting from 0."""
    page = QSpinBox()
    page.setRange(1, count)
    question = f"The PDF has {count:,} pages. Which one is the plan?"
    return ask_form(parent, "Floor Plan", question, {"Page": page}, lambda: page.value() - 1)
