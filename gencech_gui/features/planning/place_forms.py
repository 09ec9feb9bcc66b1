"""The dialogs that settle where things are: the units, the picture's place, the field's system."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from gencech._base import Floats, SceneError, words
from gencech._formats import field_in_system
from gencech._scene import (
    CoordinateSystem,
    Reconciled,
    Scene,
    decimals,
    doubts,
    field_edits,
    geography,
    in_units,
    units,
)
from gencech_gui.widgets import Cancelled, ask_form, dialogs, read_number, run_task

UNITS = ("m", "km", "cm", "mm", "ft", "yd", "mi")


def units_box(unit: str) -> QComboBox:
    box = QComboBox()
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.addItems(UNITS)
    box.setCurrentText(unit)
    box.setAccessibleName("Units")
    return box


def ask_scale(parent: QWidget, scene: Scene, ends: Floats) -> Scene | None:
    distance, unit = QLineEdit(), units_box(scene.units or "m")
    traced = QCheckBox("Stretch the field, walls and sensors too: I traced them on the picture")
    has_content = bool(len(scene) or scene.parts.field or scene.parts.located)
    rows: dict[str, QWidget] = {"Distance": distance, "Units": unit}
    rows |= {"": traced} if has_content else {}

    def read() -> Scene:
        chosen = units.split_unit(distance.text())[1] or unit.currentText().strip()
        # What is there keeps its unit, so the distance is converted to that.
        wanted = scene.units if has_content and units.ratio(chosen, scene.units) else chosen
        apart = read_number(distance, "the distance", chosen) * float(
            units.ratio(chosen, wanted) or 1
        )
        scaled = field_edits.rescaled(scene, ends, apart, everything=traced.isChecked())
        return replace(scaled, units=wanted)

    return ask_form(parent, "Scale the Floor Plan", "How far apart are the two points?", rows, read)


def ask_places(parent: QWidget, scene: Scene, ends: Floats) -> tuple[Scene, float] | None:
    """Ask where on Earth two points of the floor plan are. Return its new box, and its turn."""
    names = [
        f"{n} point's {axis}" for n in ("First", "Second") for axis in ("longitude", "latitude")
    ]
    boxes = {name: QLineEdit() for name in names}

    def read() -> tuple[Scene, float]:
        typed = [decimals.parse(box.text(), f"the {name.lower()}") for name, box in boxes.items()]
        places = geography.points_at(scene, geography.checked_degrees(np.reshape(typed, (2, 2))))
        placed, turn = field_edits.placed_on_map(scene, ends, places)
        if (doubt := doubts.picture_doubt(placed)) and typed != doubted:
            doubted[:] = typed
            raise SceneError(f"{doubt} OK again goes on anyway.")
        return placed, turn

    doubted: list[float] = []
    question = "Where are the two points? Only the picture moves."
    return ask_form(parent, "Place the Floor Plan", question, dict(boxes), read)


def ask_units(parent: QWidget, scene: Scene, wanted: str) -> Scene | None:
    """Convert a scene to another unit, unless the user says that its numbers are in that one."""
    current = CoordinateSystem.of(scene).units
    factor, is_mapped = units.ratio(current, wanted), geography.is_mapped(scene)
    if is_mapped and factor is None:
        raise SceneError(f"a scene on a map needs a unit of length, such as {', '.join(UNITS)}")
    if factor in (None, 1) or not (len(scene) or scene.parts.stored):
        return replace(scene, units=wanted)
    if not is_mapped:  # Surveyed positions are never relabelled.
        question = (
            f"Convert from {current} to {wanted}, so that everything keeps its true size?\n\n"
            f"Relabel keeps the numbers, for a scene that was in {wanted} all along."
        )
        if (answer := dialogs.choose(parent, question, "Convert", "Relabel")) != 0:
            return None if answer is None else replace(scene, units=wanted)
    return run_task(parent, f"Converting to {wanted}", lambda _: in_units(scene, wanted))


def ask_field(parent: QWidget, scene: Scene, path: Path) -> Reconciled | None:
    """Load a field. If the result is doubtful, ask for the coordinate system that would mend it."""

    def load(name: str) -> Reconciled:
        return run_task(
            parent, f"Reading {path.name}", lambda _: field_in_system(scene, path, name)
        )

    first, said = None, ""
    try:
        if not (first := load("")).doubts:
            return first
        said = "\n\n".join(map(dialogs.without_flags, first.doubts))
        said += "\n\nOK takes the field as it is, unless you name the system of what names none."
    except SceneError as error:
        if "--crs" not in str(error):
            raise
        cause = dialogs.without_flags(str(error).removeprefix(f"{path}: "))
        said = f"{words.capitalised(cause)}. In which system are the sensors' x and y?"
    box, doubted = QLineEdit(), {""}
    box.setPlaceholderText("such as EPSG:32632")

    def read() -> Reconciled:
        if not (name := box.text().strip()) and first is None:
            raise SceneError("name a coordinate system, or cancel")
        try:
            loaded = load(name)
        except Cancelled:
            raise SceneError("cancelled") from None
        if loaded.doubts and name not in doubted:
            doubted.add(name)
            found = " ".join(map(dialogs.without_flags, loaded.doubts))
            raise SceneError(f"{found} OK again goes on anyway.")
        return loaded

    return ask_form(parent, "Load Field", said, {"Coordinate system": box}, read)
