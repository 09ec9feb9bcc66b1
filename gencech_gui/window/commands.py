"""Every command of the window, as one table of menus."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PyQt6.QtWidgets import QApplication

from gencech._scene import decimals
from gencech._scene.scene import Scene
from gencech_gui import theme
from gencech_gui.document import edits
from gencech_gui.motion.menu import motion_menu
from gencech_gui.planning.menu import plan_menu
from gencech_gui.window import dialogs
from gencech_gui.window.command import Command, Entry
from gencech_gui.window.help import help_menu
from gencech_gui.window.importing import import_text
from gencech_gui.window.views import preload_space

if TYPE_CHECKING:
    from gencech_gui.window.window import Window


def menus(window: Window) -> dict[str, list[Entry]]:
    return {
        "&File": _file_menu(window),
        "&Edit": _edit_menu(window),
        "&View": _view_menu(window),
        "&Plan": plan_menu(window),
        "&Teach": window.teacher.menu(),
        "&Motion": motion_menu(window),
        "&Help": help_menu(window),
    }


def _file_menu(window: Window) -> list[Entry]:
    files = window.files

    def recover() -> None:
        if not window.recovery.offer_all():
            window.status.say("No unsaved work was left behind.")

    return [
        Command("new", "&New 2D Scene", partial(files.new, 2), "Ctrl+N", "file-outline"),
        Command("new3d", "New &3D Scene", partial(files.new, 3), "Ctrl+Shift+N", "cube-outline"),
        Command("open", "&Open…", files.choose_and_open, "Ctrl+O", "folder-open-outline"),
        "recent",
        "examples",
        Command("import", "&Import…", files.choose_and_import, "Ctrl+I"),
        Command("recover", "Reco&ver Unsaved Work", recover),
        None,
        Command("save", "&Save", files.save, "Ctrl+S", "content-save-outline"),
        Command("save_as", "Save &As…", files.save_as, "Ctrl+Shift+S"),
        None,
        *window.exports.entries(),
        None,
        Command("quit", "&Quit", window.close, "Ctrl+Q"),
    ]


def _edit_menu(window: Window) -> list[Entry]:
    document, state = window.document, window.state
    clipboard = QApplication.clipboard()
    assert clipboard is not None

    def copy() -> None:
        clipboard.setText(edits.copied_text(document))

    def cut() -> None:
        copy()
        edits.delete(document)

    def paste() -> None:
        scene, draft, _ = import_text(window, clipboard.text(), state.new_radius)
        edits.paste(document, scene, state.look.grid_step)
        if draft.note:
            state.said.emit(" ".join([*draft.warnings, draft.note]))

    def duplicate() -> None:
        edits.duplicate(document, state.look.grid_step)

    def set_radius() -> None:
        current = float(document.scene.radii[document.selected_rows[0]])
        radius = dialogs.ask_radius(
            window, edits.describe(document, "The radius of") + ":", current
        )
        if radius is not None:
            edits.set_radius(document, radius)

    def place() -> None:
        middle = decimals.snap(state.lens.focus[: document.scene.dimension], state.quantum())
        boxes = dict(zip("xyz", map(dialogs.number_box, middle), strict=False))

        def read() -> Scene:
            return state.new_ball(
                np.array([decimals.parse(box.text(), axis) for axis, box in boxes.items()])
            )

        if ball := dialogs.ask_form(window, "Place", "Where is its centre?", dict(boxes), read):
            edits.add(document, ball)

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
        state.set_look(replace(state.look, snap=not state.look.snap))

    on_selection = partial(Command, needs="selection")
    return [
        Command("undo", "&Undo", document.history.undo, "Ctrl+Z", "undo"),
        Command("redo", "&Redo", document.history.redo, "Ctrl+Shift+Z Ctrl+Y", "redo"),
        None,
        on_selection("cut", "Cu&t", cut, "Ctrl+X"),
        on_selection("copy", "&Copy", copy, "Ctrl+C"),
        Command("paste", "&Paste", paste, "Ctrl+V"),
        on_selection("duplicate", "Dup&licate", duplicate, "Ctrl+D"),
        on_selection("delete", "&Delete", partial(edits.delete, document), "Del Backspace"),
        None,
        Command("place", "Place by &Numbers…", place, "Ins Ctrl+K"),
        on_selection("switch", "Switch &Off or On", partial(edits.switch, document), "Ctrl+E"),
        on_selection("radius", "Set Rad&ius…", set_radius, "Ctrl+R"),
        Command(
            "all", "Select &All", lambda: document.select(document.scene.ids.tolist()), "Ctrl+A"
        ),
        Command("select_next", "Select Ne&xt", partial(select_beside, 1), "J"),
        Command("select_last", "Select Previous", partial(select_beside, -1), "Shift+J"),
        None,
        Command(
            "add", "Add on E&very Click", toggle_adding, "A", "plus-circle-outline", checkable=True
        ),
        Command("snap", "&Snap to Grid", toggle_snap, "G", "magnet", checkable=True),
        Command("lift", "Lift into &3D", lift, needs="2d"),
    ]


def _view_menu(window: Window) -> list[Entry]:
    document, state = window.document, window.state

    def fit() -> None:
        state.fit_scene(document.shown)

    def zoom(factor: float) -> None:
        state.set_lens(state.lens.zoomed(factor, (state.lens.width / 2, state.lens.height / 2)))

    def turn(azimuth: float, elevation: float) -> None:
        state.set_lens(replace(state.lens, azimuth=azimuth, elevation=elevation))

    def orbit(dx: int, dy: int) -> None:
        state.set_lens(state.lens.orbited(25 * dx, 25 * dy))

    def toggle_orthographic() -> None:
        state.set_lens(replace(state.lens, perspective=not state.lens.perspective))

    in_space = partial(Command, needs="3d")
    themes = [
        Command(
            name, f"&{name.capitalize()} Theme", partial(window.set_theme, name), checkable=True
        )
        for name in theme.CHOICES
    ]
    return [
        Command("fit", "&Fit", fit, "F Ctrl+0", "fit-to-screen-outline"),
        Command("zoom_in", "Zoom &In", partial(zoom, 1.4), "Ctrl++ Ctrl+="),
        Command("zoom_out", "Zoom &Out", partial(zoom, 1 / 1.4), "Ctrl+-"),
        None,
        in_space("front", "Front", partial(turn, 0, 0), "1"),
        in_space("top", "Top", partial(turn, 0, 90), "2"),
        in_space("side", "Side", partial(turn, 90, 0), "3"),
        in_space("orbit_left", "Turn Left", partial(orbit, -1, 0), "Alt+Left"),
        in_space("orbit_right", "Turn Right", partial(orbit, 1, 0), "Alt+Right"),
        in_space("orbit_up", "Tilt Up", partial(orbit, 0, -1), "Alt+Up"),
        in_space("orbit_down", "Tilt Down", partial(orbit, 0, 1), "Alt+Down"),
        in_space("orthographic", "Orthographic", toggle_orthographic, "O", checkable=True),
        None,
        *themes,
        None,
        "panel",
    ]
