"""Plug the intruder into the window: its menu and its bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QLineEdit

from gencech import _analysis
from gencech._base import SceneError
from gencech._formats import load_landmark, save_path
from gencech._scene import END, START, Landmark, Scene
from gencech_gui.features.intruders.landmark_tool import LandmarkTool
from gencech_gui.features.intruders.verdict_bar import VerdictBar
from gencech_gui.shell import Command, Entry, Shell, tool_command
from gencech_gui.widgets import ask_form, dialogs, run_task

_PLACE_FILES = "Maps and scenes (*.geojson *.json *.kml *.kmz);;All files (*)"
_PATH_FILES = "CSV (*.csv);;GeoJSON (*.geojson)"


class Intruders:
    def __init__(self, window: Shell, close_routes: Callable[[], None]) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        self.bar = VerdictBar(window.document, window.state)
        window.menus.add("&Intruder", self._menu(close_routes))
        self.bar.add_buttons([window.menus.actions[name] for name in (START, END, "barrier")])
        window.add_bar(self.bar, next_to_view=True)
        window.closing.connect(self.bar.shut_down)

    def _menu(self, close_routes: Callable[[], None]) -> list[Entry]:
        window, state = self._window, self._state

        def is_shown() -> bool:
            return "intruder" in state.display.layers

        def marking(part: str) -> LandmarkTool:
            self._document.set_playing(False)
            state.show_intruder(True)
            return LandmarkTool(part, self._document, state)

        path = partial(window.files.export, "Export Path", ".csv", _PATH_FILES, self.write_path)
        return [
            Command("intruder", "&Show the Intruder",
                    "Ask whether anyone can stay unseen, and see where they could be",
                    lambda: state.show_intruder(not is_shown()), "U", needs="2d", checked=is_shown),
            None,
            tool_command(window, START, "Mark S&tart", "Mark where an intruder comes in",
                         partial(marking, START)),
            tool_command(window, END, "Mark &End", "Mark what an intruder must not reach",
                         partial(marking, END)),
            Command("load_start", "Load Start…", "Take the start from GeoJSON, KML or a scene",
                    partial(self._load, START), needs="2d"),
            Command("load_end", "Load End…", "Take the end from GeoJSON, KML or a scene",
                    partial(self._load, END), needs="2d"),
            Command("name_end", "&Name the End…", "Say what the verdict calls it", self._name_end,
                    needs=END),
            Command("no_landmarks", "&Clear Start and End", "Let an intruder start anywhere",
                    self._clear, needs="2d"),
            None,
            Command("barrier", "Plan a &Barrier", "Propose few new sensors that close every route",
                    close_routes, needs=f"field {START} {END}"),
            Command("intruder_path", "E&xport the Path…", "Write the intruder's path", path,
                    needs="2d field"),
        ]  # fmt: skip

    def write_path(self, path: Path) -> None:
        work = partial(_analysis.intrusion_of, self._document.scene)
        pursued = self._document.pursued
        found = pursued.intrusion if pursued else run_task(self._window, "Finding the path", work)
        if found.path is None:
            raise SceneError(f"There is no path to write. {found.verdict}.")
        save_path(found.scene, found.path, path)

    def _load(self, part: str) -> None:
        def read(path: Path) -> None:
            before = self._document.scene
            scene, note, doubts = run_task(
                self._window, f"Reading {path.name}", lambda _: load_landmark(before, part, path)
            )
            text = "\n\n".join(map(dialogs.without_flags, doubts))
            if not doubts or dialogs.choose(self._window, text, "Use It Anyway") is not None:
                self._document.edit(f"load the {part}", scene)
                self._state.show_intruder(True)
                self._state.said.emit(note)

        self._window.files.choose(f"Load {part.capitalize()}", _PLACE_FILES, read)

    def _name_end(self) -> None:
        scene = self._document.scene
        end = scene.parts.end
        assert end
        box = QLineEdit(end.name)
        box.setPlaceholderText("the store")

        def read() -> Scene:
            return scene.with_parts(end=Landmark(end.shape, box.text().strip()))

        question = "What must an intruder not reach?"
        if (new := ask_form(self._window, "End", question, {"Name": box}, read)) is not None:
            self._document.edit("name the end", new)

    def _clear(self) -> None:
        scene = self._document.scene.with_parts(start=None, end=None)
        self._document.edit("clear the start and the end", scene)
