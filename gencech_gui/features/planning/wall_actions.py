"""What the Walls menu does."""

from collections import Counter
from functools import partial
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QComboBox, QLineEdit, QWidget

from gencech._formats import open_walls
from gencech._render import COVERAGE
from gencech._scene import Scene, Wall, decimals, wall_edits
from gencech_gui.features.planning import wall_forms
from gencech_gui.features.planning.wall_dialog import WallForm
from gencech_gui.features.planning.wall_tools import CutDoors, DrawWalls, EditWalls
from gencech_gui.shell import Command, Entry, Shell, tool_command
from gencech_gui.widgets import ask_form, dialogs, run_task

_FILES = "Drawings and GeoJSON (*.dxf *.geojson *.json *.gz);;All files (*)"


class WallActions:
    def __init__(self, window: Shell) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        self.material = QComboBox()
        self.material.setAccessibleName("Wall material")
        self.material.setToolTip("The material of new walls, and of those that are selected")
        self.material.activated.connect(self._give_material)
        window.state.marks_changed.connect(self._show_material, Qt.ConnectionType.QueuedConnection)
        window.document.replaced.connect(
            self._show_usual_material, Qt.ConnectionType.QueuedConnection
        )
        window.files.openers[".dxf"] = self._open

    def menu(self) -> list[Entry]:
        document, state, tool = self._document, self._state, partial(tool_command, self._window)

        def scene_without_walls() -> Scene:
            return document.scene.with_parts(walls=None, underlay=None)

        return [
            tool("wall", "&Draw Walls", "Click the corners of a chain of walls",
                 partial(DrawWalls, document, state, self.material.currentData), "V", "wall"),
            tool("walls", "&Edit Walls", "Select, move, split and delete walls",
                 partial(EditWalls, document, state), "Shift+V", "vector-polyline", "2d walls"),
            tool("door", "Cut a D&oor", "Cut an opening in a wall",
                 partial(CutDoors, document, state), "", "door-open", "2d walls"),
            Command("drawing", "&Load Walls…", "Take the walls from a DXF drawing or GeoJSON",
                    partial(self._window.files.choose, "Load Walls", _FILES, self._open), "",
                    "file-cad", "2d"),
            Command("materials", "&Materials…", "Say how many decibels each kind of wall takes",
                    self._edit_materials, "", "texture-box", "2d"),
            Command("no_walls", "Remove All Walls", "Take the walls and their underlay out",
                    lambda: document.edit("remove the walls", scene_without_walls()),
                    needs="walls"),
            None,
            Command("closed", "Leave Out &Closed-off Spaces",
                    "Take the shafts and columns that walls seal off out of the field",
                    self._leave_out, "", "selection-remove", "2d walls field"),
            Command("cone", "&View Cone…", "Give the selection a direction and an aperture",
                    self._set_cone, needs="2d selection"),
        ]  # fmt: skip

    def _open(self, path: Path, adds: bool = True) -> None:
        window = self._window
        source = run_task(window, f"Reading {path.name}", lambda p: open_walls(path, None, p))
        scene = self._document.scene if adds else Scene.empty(2)
        if (found := WallForm(window, scene, source, self._state.display.theme).ask()) is None:
            return
        if not adds:
            if not window.files.may_discard():
                return
            window.files.load(scene, path.stem)
        self._state.use_preset(COVERAGE)
        self._document.edit("load walls", found.scene)
        window.show_added(scene)
        self._show_usual_material()
        self._state.said.emit(dialogs.plain_note(found.note))

    def _show_material(self) -> None:
        """The box says what the selected walls are made of."""
        walls, tool = self._document.scene.parts.walls, self._state.tool
        if walls and isinstance(tool, EditWalls) and len(tool.chosen):
            self._choose(walls.chains[walls.chain_of[tool.chosen[0]]])

    def _show_usual_material(self) -> None:
        if walls := self._document.scene.parts.walls:
            commonest = Counter(wall.material for wall in walls.chains).most_common(1)[0][0]
            self._choose(next(wall for wall in walls.chains if wall.material == commonest))

    def _choose(self, wall: Wall) -> None:
        materials = wall_edits.materials_of(self._document.scene)
        alike = [name for name, left in materials.items() if left == wall.transmission]
        if alike:
            name = wall.material if wall.material in alike else alike[0]
            self.material.setCurrentIndex(self.material.findData(name))

    def _give_material(self) -> None:
        if isinstance(tool := self._state.tool, EditWalls) and len(tool.chosen):
            scene = wall_edits.with_material(
                self._document.scene, tool.chosen, self.material.currentData()
            )
            self._document.edit("set the material", scene)
        self._window.views.setFocus()

    def _edit_materials(self) -> None:
        if (scene := wall_forms.ask_materials(self._window, self._document.scene)) is not None:
            self._document.edit("edit the materials", scene)

    def _leave_out(self) -> None:
        before = self._document.scene
        scene = run_task(
            self._window,
            "Finding closed-off spaces",
            lambda _: wall_edits.without_closed_spaces(before),
        )
        self._document.edit("leave out the closed-off spaces", scene)

    def _set_cone(self) -> None:
        scene, rows = self._document.scene, self._document.selected_rows
        self._document.check_unlocked(rows)
        direction, aperture, _ = (column[rows[0]] for column in scene.cones)
        boxes = {
            "Direction": QLineEdit(decimals.spell(direction if direction == direction else 0)),
            "Aperture": QLineEdit(decimals.spell(aperture if aperture < 360 else 90)),
        }

        def read() -> Scene:
            angles = {
                x.lower(): decimals.parse(box.text(), f"the {x.lower()}")
                for x, box in boxes.items()
            }
            return scene.with_settings(rows, **angles)

        question = "In degrees. A direction of 0 is to the right and 90 is up; 360 sees all round."
        if (
            aimed := ask_form(self._window, "View Cone", question, dict[str, QWidget](boxes), read)
        ) is not None:
            self._document.edit("set the view cone", aimed)
