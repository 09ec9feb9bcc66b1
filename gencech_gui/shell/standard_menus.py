"""The File, Edit and View menus, and the toolbar's first buttons."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtWidgets import QApplication, QMenu

from gencech._scene import Scene, decimals, geography, units
from gencech_gui import resources
from gencech_gui.model import edits
from gencech_gui.shell.cell_form import ask_cell
from gencech_gui.shell.command import Command, Entry
from gencech_gui.shell.importing import import_text
from gencech_gui.shell.shell import Shell
from gencech_gui.views import preload_space
from gencech_gui.widgets import NumberField, dialogs, plain_label

_CONTEXT = ("cut", "copy", "paste", "duplicate", "delete", "switch", "radius")


def add_standard_menus(window: Shell) -> None:
    menus, history = window.menus, window.document.history
    for title, entries in (("&File", _file_menu), ("&Edit", _edit_menu), ("&View", _view_menu)):
        menus.add(title, entries(window))
    _add_toolbar(window)
    window.add_section_bar()
    context = QMenu(window)
    context.addActions([menus.actions[name] for name in _CONTEXT])
    window.views.menu_requested.connect(context.popup)

    def show_history() -> None:
        menus.actions["undo"].setEnabled(history.canUndo() or window.state.tool is not None)
        menus.actions["redo"].setEnabled(history.canRedo())
        menus.actions["undo"].setText(f"&Undo {history.undoText()}".strip())
        menus.actions["redo"].setText(f"&Redo {history.redoText()}".strip())

    history.undoTextChanged.connect(show_history)
    window.state.tool_changed.connect(show_history)
    show_history()


def _add_toolbar(window: Shell) -> None:
    menus, state = window.menus, window.state
    radius = NumberField("the radius of new balls", length=True, unit=window.document.units)
    step = NumberField("the grid step", positive=True, unit=window.document.units)
    for names in (("new", "new3d", "open", "save"), ("undo", "redo"), ("fit",)):
        menus.add_buttons(*names)
    for name, label, box in (("add", " New radius ", radius), ("snap", " Grid ", step)):
        menus.add_buttons(name)
        menus.toolbar.addWidget(plain_label(label, "muted"))
        menus.toolbar.addWidget(box)
        box.refused.connect(state.said)
        box.returnPressed.connect(window.views.setFocus)
    radius.entered.connect(state.set_new_ball)
    step.entered.connect(lambda value: state.set_display(replace(state.display, grid_step=value)))
    state.new_ball_changed.connect(lambda: radius.show_value(state.new_radius))
    state.display_changed.connect(lambda: step.show_value(state.display.grid_step))
    step.show_value(state.display.grid_step)


def _file_menu(window: Shell) -> list[Entry]:
    files = window.files
    recent = QMenu("Open &Recent", window)
    examples = QMenu("Open &Example", window)

    def offer(menu: QMenu, text: str, path: Path) -> None:
        menu.addAction(text, lambda: files.open(path))

    def list_recent() -> None:
        recent.clear()
        for path in files.recent():
            offer(recent, str(path).replace("&", "&&"), path)
        if recent.isEmpty() and (nothing := recent.addAction("Nothing yet")):
            nothing.setEnabled(False)

    def recover() -> None:
        if not window.recovery.offer_all():
            window.status.say("No unsaved work was left behind.")

    recent.aboutToShow.connect(list_recent)
    for name, path in resources.examples().items():
        offer(examples, resources.title(name), path)
    return [
        Command("new", "&New 2D Scene", "Start an empty scene of disks",
                partial(files.new, 2), "Ctrl+N", "file-outline"),
        Command("new3d", "New &3D Scene", "Start an empty scene of balls",
                partial(files.new, 3), "Ctrl+Shift+N", "cube-outline"),
        Command("open", "&Open…", "Open a scene, a table, a map or a molecule",
                files.choose_and_open, "Ctrl+O", "folder-open-outline"),
        recent.menuAction(),
        examples.menuAction(),
        Command("import", "&Import…", "Choose a table's columns, and add it to this scene",
                files.choose_and_import, "Ctrl+I"),
        Command("recover", "Reco&ver Unsaved Work",
                "Look for work that a killed window left unsaved", recover),
        None,
        Command("save", "&Save", "Save the scene", files.save, "Ctrl+S", "content-save-outline"),
        Command("save_as", "Save &As…", "Save the scene under another name",
                files.save_as, "Ctrl+Shift+S"),
        None,
        *window.exports.entries(),
        None,
        Command("quit", "&Quit", "Close the window", window.close, "Ctrl+Q"),
    ]  # fmt: skip


def _edit_menu(window: Shell) -> list[Entry]:
    document, state = window.document, window.state
    clipboard = QApplication.clipboard()
    assert clipboard is not None

    def copy() -> None:
        clipboard.setText(edits.copied_text(document))

    def cut() -> None:
        copy()
        edits.delete(document)

    def undo() -> None:
        if not (state.tool and state.tool.undo()):
            document.history.undo()
        state.marks_changed.emit()

    def paste() -> None:
        before = document.scene
        imported = import_text(window, clipboard.text(), state.new_radius, before)
        if imported.scene.dimension > before.dimension:  # The scene was untouched.
            preload_space(window)
        if imported.draft.native:
            edits.paste(document, imported.scene, state.display.grid_step)
        else:
            edits.bring_in(document, imported.scene, "paste")
        window.show_added(before)
        if imported.account:
            state.said.emit(imported.account)

    def duplicate() -> None:
        edits.duplicate(document, state.display.grid_step)

    def set_radius() -> None:
        current = float(document.scene.radii[document.selected_rows[0]])
        radius = dialogs.ask_radius(
            window, edits.describe(document, "The radius of") + ":", current, document.units()
        )
        if radius is not None:
            edits.set_radius(document, radius)

    def place() -> None:
        middle = decimals.snap(state.camera.focus[: document.scene.dimension], state.quantum())
        scene, names = document.scene, list("xyz")
        if is_mapped := geography.is_mapped(scene):
            middle[:2] = geography.degrees_of(scene, middle[None])[0].round(6)
            names[:2] = "Longitude", "Latitude"
        boxes = dict(zip(names, map(dialogs.number_box, middle), strict=False))

        def read() -> Scene:
            center = np.array(
                [
                    units.parse(box.text(), name, document.units() if name in "xyz" else "")
                    for name, box in boxes.items()
                ]
            )
            if is_mapped:
                center[:2] = geography.points_at(scene, geography.checked_degrees(center[None, :2]))
            return state.new_ball(center)

        if ball := dialogs.ask_form(window, "Place", "Where is its centre?", dict(boxes), read):
            edits.add(document, ball)

    def set_cell() -> None:
        if (scene := ask_cell(window, document.scene)) is not None:
            document.edit("change the periodic cell", scene)

    def select_beside(step: int) -> None:
        rows, ids = document.selected_rows, document.scene.ids
        row = rows[-1] + step if len(rows) else min(step, 0)
        document.select([int(ids[row % len(ids)])] if len(ids) else ())

    def lift() -> None:
        preload_space(window)
        edits.lift(document)

    def toggle_adding() -> None:
        state.adding = not state.adding

    def toggle_snap() -> None:
        state.set_display(replace(state.display, snap=not state.display.snap))

    on_selection = partial(Command, needs="selection")
    return [
        Command("undo", "&Undo", "Take back the last edit",
                undo, "Ctrl+Z", "undo"),
        Command("redo", "&Redo", "Do the undone edit again",
                document.history.redo, "Ctrl+Shift+Z Ctrl+Y", "redo"),
        None,
        on_selection("cut", "Cu&t", "Move the selection to the clipboard", cut, "Ctrl+X"),
        on_selection("copy", "&Copy", "Copy the selection", copy, "Ctrl+C"),
        Command("paste", "&Paste", "Add copied balls, or cells from a spreadsheet",
                paste, "Ctrl+V"),
        on_selection("duplicate", "Dup&licate", "Add a copy of the selection beside it",
                     duplicate, "Ctrl+D"),
        on_selection("delete", "&Delete", "Remove the selection",
                     partial(edits.delete, document), "Del Backspace"),
        None,
        Command("place", "Place by &Numbers…", "Add one at typed coordinates", place, "Ins Ctrl+K"),
        on_selection("switch", "Switch &Off or On",
                     "Leave the selection out of the analysis, or bring it back",
                     partial(edits.switch, document), "Ctrl+E"),
        on_selection("radius", "Set Rad&ius…", "Type the radius of the selection",
                     set_radius, "Ctrl+R"),
        Command("all", "Select &All", "Select everything",
                lambda: document.select(document.scene.ids.tolist()), "Ctrl+A"),
        Command("select_next", "Select Ne&xt", "Select the next one in the table",
                partial(select_beside, 1), "J"),
        Command("select_last", "Select Previous", "Select the one before in the table",
                partial(select_beside, -1), "Shift+J"),
        None,
        Command("add", "Add on E&very Click",
                "Place a new one even where the click is inside another", toggle_adding, "A",
                "plus-circle-outline", checked=lambda: state.adding),
        Command("snap", "&Snap to Grid", "Keep centres on the grid, and radii on its half steps",
                toggle_snap, "G", "magnet", checked=lambda: state.display.snap),
        Command("cell", "Periodic C&ell…", "Make space repeat, as in a crystal", set_cell),
        Command("lift", "Lift into &3D", "Turn the disks into balls at height 0", lift, needs="2d"),
    ]  # fmt: skip


def _view_menu(window: Shell) -> list[Entry]:
    document, state = window.document, window.state

    def fit() -> None:
        state.fit_scene(document.shown)

    def zoom(factor: float) -> None:
        state.set_camera(
            state.camera.zoomed(factor, (state.camera.width / 2, state.camera.height / 2))
        )

    def turn(azimuth: float, elevation: float) -> None:
        state.set_camera(replace(state.camera, azimuth=azimuth, elevation=elevation))

    def orbit(dx: int, dy: int) -> None:
        state.set_camera(state.camera.orbited(25 * dx, 25 * dy))

    def toggle_orthographic() -> None:
        state.set_camera(replace(state.camera, perspective=not state.camera.perspective))

    def theme(name: str, tip: str) -> Command:
        text, choose = f"&{name.capitalize()} Theme", partial(window.set_theme, name)
        return Command(name, text, tip, choose, checked=lambda: window.theme_choice == name)

    in_space = partial(Command, needs="3d")
    return [
        Command("fit", "&Fit", "Show the whole scene", fit, "F Ctrl+0", "fit-to-screen-outline"),
        Command("zoom_in", "Zoom &In", "Look closer", partial(zoom, 1.4), "Ctrl++ Ctrl+="),
        Command("zoom_out", "Zoom &Out", "Look from further away",
                partial(zoom, 1 / 1.4), "Ctrl+-"),
        None,
        in_space("front", "Front", "Look along y", partial(turn, 0, 0), "1"),
        in_space("top", "Top", "Look down z", partial(turn, 0, 90), "2"),
        in_space("side", "Side", "Look along x", partial(turn, 90, 0), "3"),
        in_space("orbit_left", "Turn Left", "Turn the scene to the left",
                 partial(orbit, -1, 0), "Alt+Left"),
        in_space("orbit_right", "Turn Right", "Turn the scene to the right",
                 partial(orbit, 1, 0), "Alt+Right"),
        in_space("orbit_up", "Tilt Up", "Tilt the scene upwards", partial(orbit, 0, -1), "Alt+Up"),
        in_space("orbit_down", "Tilt Down", "Tilt the scene downwards",
                 partial(orbit, 0, 1), "Alt+Down"),
        in_space("orthographic", "Orthographic", "Draw without perspective",
                 toggle_orthographic, "O", checked=lambda: not state.camera.perspective),
        None,
        theme("system", "Be light or dark as the desktop is"),
        theme("light", "Use light colours"),
        theme("dark", "Use dark colours"),
        None,
        window.dock.toggleViewAction(),
    ]  # fmt: skip
