"""Build the menus and the toolbar from the table of commands, and keep them current."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import qtawesome
from PyQt6.QtCore import QObject, QPoint, QSize, Qt
from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QMenu, QToolBar, QToolButton

from gencech._errors import ComplexTooLarge, SceneError
from gencech._scene.lesson import AIDS
from gencech._scene.scene import Scene
from gencech_gui import resources, theme
from gencech_gui.panels.widgets import NumberField, plain_label
from gencech_gui.planning.menu import TOOLS
from gencech_gui.window.command import Command
from gencech_gui.window.commands import menus
from gencech_gui.window.tasks import Cancelled
from gencech_gui.window.tips import TIPS

if TYPE_CHECKING:
    from gencech_gui.window.window import Window

_TOOLBAR = ("new", "new3d", "open", "save", None, "undo", "redo", None, "fit", None, "add")
_CONTEXT = ("cut", "copy", "paste", "duplicate", "delete", "switch", "radius")


class Menus(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window = window
        self.actions: dict[str, QAction] = {}
        self.listed: dict[str, list[Command]] = {}  # By menu.
        self._commands: list[Command] = []
        self.recent, self.examples = QMenu("Open &Recent", window), QMenu("Open &Example", window)
        self.recent.aboutToShow.connect(self._list_recent)
        for name, path in resources.examples().items():
            self._offer(self.examples, resources.title(name), path)
        ready = {
            "recent": self.recent.menuAction(),
            "examples": self.examples.menuAction(),
            "panel": window.dock.toggleViewAction(),
        }
        bar = window.menuBar()
        assert bar is not None
        for title, entries in menus(window).items():
            menu = QMenu(title, window)
            menu.setToolTipsVisible(True)
            bar.addMenu(menu)
            self.listed[title] = [entry for entry in entries if isinstance(entry, Command)]
            for entry in entries:
                if entry is None:
                    menu.addSeparator()
                else:
                    menu.addAction(ready[entry] if isinstance(entry, str) else self._action(entry))
        self._context = QMenu(window)
        self._context.addActions([self.actions[name] for name in _CONTEXT])
        self._build_toolbar()

        document, state = window.document, window.state
        for signal in (
            document.selection_changed,
            document.replaced,
            state.look_changed,
            state.sizes_changed,
            state.tool_changed,
            window.teacher.changed,
        ):
            signal.connect(self.refresh)
        document.scene_changed.connect(self._follow_edit)
        document.history.undoTextChanged.connect(self._show_history)
        state.lens_changed.connect(self._show_projection)
        self._show_history()

    def pop_up(self, position: QPoint) -> None:
        self._context.popup(position)

    def recolour(self) -> None:
        colours = self._window.state.look.theme
        for command in self._commands:
            if command.icon:
                icon = qtawesome.icon(
                    f"mdi6.{command.icon}", color=colours.text, color_disabled=colours.border
                )
                self.actions[command.name].setIcon(icon)

    def refresh(self) -> None:
        window = self._window
        site, tool = window.document.scene.site, window.state.tool
        there = {
            "selection": window.document.selection,
            "field": site.field,
            "floor": site.floor_plan,
            "motion": site.motion,
        }
        met = {f"{site.dimension}d", *(name for name, thing in there.items() if thing)}
        for command in self._commands:
            if command.needs:
                self.actions[command.name].setEnabled(met.issuperset(command.needs.split()))
        for name in theme.CHOICES:
            self.actions[name].setChecked(name == window.theme_choice)
        for name in TOOLS:
            self.actions[name].setChecked(tool is not None and tool.name == name)
        for name in AIDS:
            self.actions[name].setChecked(name in window.teacher.aids)
        self.actions["present"].setChecked(window.teacher.is_presenting)
        self.actions["lock"].setChecked(bool(site.floor_plan and site.floor_plan.locked))
        self.actions["planning"].setChecked(window.state.look.planning)
        self.actions["snap"].setChecked(window.state.look.snap)
        self.new_radius.show_value(window.state.new_radius)
        self.grid_step.show_value(window.state.look.grid_step)

    def _follow_edit(self, before: Scene) -> None:
        if before.site is not self._window.document.scene.site:
            self.refresh()

    def _action(self, command: Command) -> QAction:
        action = self.actions[command.name] = QAction(command.text, self._window)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split()])
        action.setCheckable(command.checkable)
        action.setIconVisibleInMenu(False)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(TIPS[command.name] + f" ({keys})" * bool(keys))
        action.triggered.connect(partial(self._run, command))
        self._commands.append(command)
        self._window.addAction(action)  # So that its keys work with the menus hidden.
        return action

    def _run(self, command: Command) -> None:
        try:
            command.run()
        except SceneError as error:
            self._window.status.say(str(error)[:1].upper() + str(error)[1:])
        except ComplexTooLarge as error:
            self._window.status.say(f"Not done: {error}")
        except Cancelled:
            self._window.status.say("Cancelled")

    def _build_toolbar(self) -> None:
        toolbar = self.toolbar = QToolBar("Tools", self._window)
        toolbar.setObjectName("tools")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(20, 20))
        self._window.addToolBar(toolbar)
        self._window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.new_radius = NumberField("the radius of new balls", length=True)
        self.grid_step = NumberField("the grid step", positive=True)
        for name in _TOOLBAR:
            if name is None:
                toolbar.addSeparator()
            else:
                toolbar.addAction(self.actions[name])
        toolbar.addWidget(plain_label(" New radius ", "muted"))
        toolbar.addWidget(self.new_radius)
        toolbar.addSeparator()
        toolbar.addAction(self.actions["snap"])
        toolbar.addWidget(plain_label(" Grid ", "muted"))
        toolbar.addWidget(self.grid_step)
        toolbar.addSeparator()
        toolbar.addAction(self.actions["planning"])
        if isinstance(button := toolbar.widgetForAction(self.actions["planning"]), QToolButton):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.addSeparator()
        toolbar.addActions([self.actions[name] for name in (*AIDS, "gallery")])
        self.new_radius.entered.connect(self._set_new_radius)
        self.grid_step.entered.connect(self._set_grid_step)
        for field in (self.new_radius, self.grid_step):
            field.refused.connect(self._window.status.say)
            field.returnPressed.connect(self._window.views.setFocus)

    def _set_new_radius(self, radius: float) -> None:
        self._window.state.choose_type(None, radius)

    def _set_grid_step(self, step: float) -> None:
        self._window.state.set_look(replace(self._window.state.look, grid_step=step))

    def _show_history(self) -> None:
        history = self._window.document.history
        self.actions["undo"].setEnabled(history.canUndo())
        self.actions["redo"].setEnabled(history.canRedo())
        self.actions["undo"].setText(f"&Undo {history.undoText()}".strip())
        self.actions["redo"].setText(f"&Redo {history.redoText()}".strip())

    def _show_projection(self) -> None:
        self.actions["orthographic"].setChecked(not self._window.state.lens.perspective)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.files.recent():
            self._offer(self.recent, str(path).replace("&", "&&"), path)
        if self.recent.isEmpty() and (nothing := self.recent.addAction("Nothing yet")):
            nothing.setEnabled(False)

    def _offer(self, menu: QMenu, text: str, path: Path) -> None:
        menu.addAction(text, lambda: self._window.files.open(path))
