"""Plug motion into the window: its menu, its panel and its marks."""

from functools import partial
from pathlib import Path

from gencech._base import SceneError
from gencech._export import Writing, export_scene
from gencech._scene import motion_edits
from gencech_gui.features.motion.form import ask_motion, ask_pan
from gencech_gui.features.motion.marks import MotionMarks
from gencech_gui.features.motion.panel import MotionPanel
from gencech_gui.features.motion.path_tool import PathTool
from gencech_gui.shell import Command, Entry, Shell
from gencech_gui.widgets import run_task


class Player:
    def __init__(self, window: Shell) -> None:
        document, state = window.document, window.state
        self.panel = MotionPanel(document, state)
        window.menus.add("&Motion", _menu(window, self.panel))
        self.panel.add_buttons(window.menus.actions)
        window.add_bar(self.panel)
        window.closing.connect(self.panel.shut_down)
        state.hooks.underlays.append(lambda painter: MotionMarks(painter, document, state).paint())


def _menu(window: Shell, panel: MotionPanel) -> list[Entry]:
    document, state = window.document, window.state

    def set_up() -> None:
        if (scene := ask_motion(window, document.scene)) is not None:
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

    def pan() -> None:
        if (scene := ask_pan(window, document.scene, document.selected_rows)) is not None:
            document.edit("set the panning", scene)

    def clear() -> None:
        document.edit(
            "clear the motion",
            motion_edits.without_own_motion(document.scene, document.selected_rows),
        )

    def remove() -> None:
        document.edit("remove the motion", motion_edits.without_motion(document.scene))

    def write_series(path: Path) -> None:
        run_task(
            window,
            f"Writing {path.name}",
            partial(export_scene, document.scene, path, Writing(series=True)),
        )

    series = partial(window.files.export, "Export Series", ".csv", "CSV (*.csv)", write_series)
    gif = partial(
        window.files.export, "Export Playback", ".gif", "GIF (*.gif)", window.exports.write_playback
    )
    moving = partial(Command, needs="motion")
    return [
        Command("motion", "Set &Up Motion…",
                "Let the sensors wander or bounce, and their batteries drain", set_up, "Ctrl+M"),
        Command("path", "&Draw Selection's Path", "Click the way that the selection goes",
                draw_path, "W", needs="selection"),
        Command("pan", "Pa&n Selection's Cones…", "Let the selected cameras sweep to and fro", pan,
                needs="2d selection"),
        Command("fail", "&Fail Selection at This Time",
                "Switch the selection off from this time on", fail, needs="motion selection"),
        Command("still", "&Clear Selection's Path and Failure",
                "Forget the selection's own path and failure", clear, needs="motion selection"),
        moving("no_motion", "Re&move All Motion", "Make the scene stand still", remove),
        None,
        moving("run", "&Play or Pause", "Play or pause the motion", panel.toggle_play, "K"),
        moving("rewind", "&Rewind", "Go to time 0, where sensors can be edited",
               partial(panel.go_to, 0.0), "Home", "skip-previous"),
        moving("step_back", "Step &Back", "Go back one time step",
               partial(panel.step, -1), ",", "step-backward"),
        moving("step_on", "Step &On", "Go on one time step",
               partial(panel.step, 1), ".", "step-forward"),
        None,
        moving("series", "Export &Series as CSV…",
               "Write the holes, groups and coverage at each time step", series),
        moving("playback", "Export Playback as a &GIF…", "Write an animation of the motion", gif),
    ]  # fmt: skip
