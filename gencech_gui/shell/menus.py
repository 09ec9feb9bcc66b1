"""Make menus and toolbar buttons of commands, and keep them current."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import qtawesome
from PyQt6.QtCore import QObject, QSize, Qt
from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from gencech._base import ComplexTooLarge, SceneError, words
from gencech._scene import Scene
from gencech_gui.model import Document, ViewState
from gencech_gui.shell.command import Command, Entry
from gencech_gui.widgets import Cancelled


class Menus(QObject):
    def __init__(self, window: QMainWindow, document: Document, state: ViewState) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window, self._document, self._state = window, document, state
        self.actions: dict[str, QAction] = {}
        self.listed: dict[str, list[Command]] = {}  # By menu.
        self._commands: list[Command] = []
        self.toolbar = QToolBar("Tools", window)
        self.toolbar.setObjectName("tools")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))
        window.addToolBar(self.toolbar)
        window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        for signal in (
            document.selection_changed,
            document.replaced,
            state.display_changed,
            state.tool_changed,
        ):
            signal.connect(self.refresh)
        document.scene_changed.connect(self._follow_edit)
        state.camera_changed.connect(self._show_checks)

    def add(self, title: str, entries: Sequence[Entry]) -> None:
        menu, bar = QMenu(title, self._window), self._window.menuBar()
        assert bar is not None
        menu.setToolTipsVisible(True)
        bar.addMenu(menu)
        self.listed[title] = [entry for entry in entries if isinstance(entry, Command)]
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            else:
                menu.addAction(self._action(entry) if isinstance(entry, Command) else entry)

    def add_buttons(self, *names: str, labelled: bool = False) -> None:
        """Put a group of commands on the toolbar."""
        if self.toolbar.actions():
            self.toolbar.addSeparator()
        for action in map(self.actions.__getitem__, names):
            self.toolbar.addAction(action)
            if labelled and isinstance(button := self.toolbar.widgetForAction(action), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def recolour(self) -> None:
        theme = self._state.display.theme
        for command in self._commands:
            if command.icon:
                icon = qtawesome.icon(
                    f"mdi6.{command.icon}", color=theme.text, color_disabled=theme.border
                )
                self.actions[command.name].setIcon(icon)

    def refresh(self) -> None:
        parts = self._document.scene.parts
        there = vars(parts) | {"selection": self._document.selection, f"{parts.dimension}d": True}
        for command in self._commands:
            if command.needs:
                self.actions[command.name].setEnabled(all(map(there.get, command.needs.split())))
        self._show_checks()

    def _show_checks(self) -> None:
        for command in self._commands:
            if command.checked:
                self.actions[command.name].setChecked(bool(command.checked()))

    def _follow_edit(self, before: Scene) -> None:
        if self._document.scene.parts.differs_beyond_moved_walls(before.parts):
            self.refresh()

    def _action(self, command: Command) -> QAction:
        action = self.actions[command.name] = QAction(command.text, self._window)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split()])
        action.setCheckable(command.checked is not None)
        action.setIconVisibleInMenu(False)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{command.tip} ({keys})" if keys else command.tip)
        action.triggered.connect(partial(self._run, command))
        self._commands.append(command)
        self._window.addAction(action)  # So that its keys work with the menus hidden.
        return action

    def _run(self, command: Command) -> None:
        with self.reporting():
            command.run()
        self._show_checks()

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Say in the status bar why something that the user asked for was not done."""
        try:
            yield
        except SceneError as error:
            self._state.said.emit(words.capitalised(str(error)))
        except ComplexTooLarge as error:
            self._state.said.emit(f"Not done: {error}")
        except Cancelled:
            self._state.said.emit("Cancelled")
