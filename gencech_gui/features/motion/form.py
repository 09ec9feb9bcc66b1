"""The dialog that sets up a motion."""

import numpy as np
from PyQt6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from gencech._base import Ints
from gencech._scene import PAN, PAN_PERIOD, Scene, motion_edits
from gencech_gui.widgets import ask_form, number_box, read_number

_MODELS = {"Random waypoints": "waypoint", "Bouncing": "bounce", "Only along drawn paths": "none"}


def ask_motion(parent: QWidget, scene: Scene) -> Scene | None:
    motion, model, seed = motion_edits.usual_motion(scene), QComboBox(), QSpinBox()
    model.addItems(_MODELS)
    model.setCurrentIndex(list(_MODELS.values()).index(motion.model) if scene.parts.motion else 0)
    seed.setRange(0, 2**31 - 1)
    seed.setValue(motion.seed % 2**31)
    names = (
        "Duration (s)",
        "Time step (s)",
        "Slowest speed",
        "Fastest speed",
        "Pause at waypoints (s)",
    )
    values = motion.duration, motion.step, *motion.speed, motion.pause
    boxes = dict(zip(names, map(number_box, values), strict=True))
    lives = (
        [number_box(life) for life in motion.battery]
        if motion.battery
        else [QLineEdit(), QLineEdit()]
    )
    batteries = dict(
        zip(("Shortest battery life (s)", "Longest battery life (s)"), lives, strict=True)
    )
    for box in lives:
        box.setPlaceholderText("never runs down")

    def read() -> Scene:
        duration, step, slow, fast, pause = (
            read_number(box, f"'{name}'") for name, box in boxes.items()
        )
        given = [
            read_number(box, f"'{name}'") for name, box in batteries.items() if box.text().strip()
        ]
        battery = (given[0], given[-1]) if given else None
        chosen = motion._replace(
            duration=duration, step=step, speed=(slow, fast), pause=pause, battery=battery
        )
        return motion_edits.with_motion(
            scene, chosen._replace(model=_MODELS[model.currentText()], seed=seed.value())
        )

    place = "the field" if scene.parts.field else "their centres"
    prompt = (
        f"{scene.noun.capitalize()}s without a drawn path move within the box around {place}. "
        "A radius shrinks evenly to nothing as its battery drains."
    )
    return ask_form(
        parent, "Motion", prompt, {"Model": model, **boxes, **batteries, "Seed": seed}, read
    )


def ask_pan(parent: QWidget, scene: Scene, rows: Ints) -> Scene | None:
    angles, periods = (np.nan_to_num(scene.settings[key][rows]) for key in (PAN, PAN_PERIOD))
    angle = number_box(float(np.abs(angles).max()) or 90)
    period = number_box(float(periods.max()) or 10)

    def read() -> Scene:
        numbers = read_number(angle, "the angle"), read_number(period, "the period")
        return motion_edits.with_pan(scene, rows, *numbers)

    prompt = "Each cone swings to and fro about its direction. An angle of 0 stops it."
    boxes: dict[str, QWidget] = {"Whole angle (°)": angle, "There and back in (s)": period}
    return ask_form(parent, "Panning", prompt, boxes, read)
