"""The Motion menu, and its dialog."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from gencech._analysis.exporting import export_series
from gencech._errors import SceneError
from gencech._scene import motion_edits
from gencech._scene.scene import Scene
from gencech_gui.motion.path_tool import PathTool
from gencech_gui.window.command import Command, Entry
from gencech_gui.window.dialogs import ask_form, number_box, read_number
from gencech_gui.window.tasks import run_task

if TYPE_CHECKING:
    from pathlib import Path

    from gencech_gui.window.window import Window

_MODELS = {"Random waypoints": "waypoint", "Bouncing": "bounce", "Only along drawn paths": "none"}


def motion_menu(window: Window) -> list[Entry]:
    document, state, panel = window.document, window.state, window.motion

    def set_up() -> None:
        if (scene := _ask_motion(window, document.scene)) is not None:
            document.edit("set the motion", scene)

    def draw_path() -> None:
        panel.go_to(0.0)
        state.use(PathTool(document, state))
        document.select(())
        window.views.setFocus()

    def fail() -> None:
        if not document.time:
            raise SceneError("go to the time of the failure first")
        scene = motion_edits.with_own_motion(
            document.scene, document.selected_rows, fails_at=document.time
        )
        document.edit("set a failure", scene)

    def clear() -> None:
        document.edit(
            "clear the motion",
            motion_edits.without_own_motion(document.scene, document.selected_rows),
        )

    def remove() -> None:
        document.edit("remove the motion", motion_edits.without_motion(document.scene))

    def write_series(path: Path) -> None:
        run_task(window, f"Writing {path.name}", partial(export_series, document.scene, path))

    series = partial(window.files.export, "Export Series", ".csv", "CSV (*.csv)", write_series)
    gif = partial(
        window.files.export, "Export Playback", ".gif", "GIF (*.gif)", window.exports.write_playback
    )
    moving = partial(Command, needs="motion")
    return [
        Command("motion", "Set &Up Motion…", set_up, "Ctrl+M"),
        Command("path", "&Draw Selection's Path", draw_path, "W", needs="selection"),
        Command("fail", "&Fail Selection at This Time", fail, needs="motion selection"),
        Command("still", "&Clear Selection's Path and Failure", clear, needs="motion selection"),
        moving("no_motion", "Re&move All Motion", remove),
        None,
        moving("run", "&Play or Pause", panel.toggle_play, "K"),
        moving("rewind", "&Rewind", partial(panel.go_to, 0.0), "Home", "skip-previous"),
        moving("step_back", "Step &Back", partial(panel.step, -1), ",", "step-backward"),
        moving("step_on", "Step &On", partial(panel.step, 1), ".", "step-forward"),
        None,
        moving("series", "Export &Series as CSV…", series),
        moving("playback", "Export Playback as a &GIF…", gif),
    ]


def _ask_motion(parent: QWidget, scene: Scene) -> Scene | None:
    motion, model, seed = motion_edits.usual_motion(scene), QComboBox(), QSpinBox()
    model.addItems(_MODELS)
    model.setCurrentIndex(list(_MODELS.values()).index(motion.model) if scene.site.motion else 0)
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

    place = "the field" if scene.site.field else "their centres"
    prompt = (
        f"{scene.noun.capitalize()}s without a drawn path move within the box around {place}. "
        "A radius shrinks evenly to nothing as its battery drains."
    )
    return ask_form(
        parent, "Motion", prompt, {"Model": model, **boxes, **batteries, "Seed": seed}, read
    )
