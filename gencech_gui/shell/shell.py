"""The window's frame: the views, the side panel and the status bar, with places for features."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QByteArray, QSettings, Qt, QTimer
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from gencech._base import harmless
from gencech._render import COMPLEX, COVERAGE, needed_parts, usual_layers, visible_parts
from gencech._scene import Scene
from gencech_gui import resources
from gencech_gui.model import Autosave, Document, Signal, ViewState
from gencech_gui.painting import THEME_CHOICES, apply_theme, choose_theme
from gencech_gui.shell.exports import Exports
from gencech_gui.shell.files import Files
from gencech_gui.shell.menus import Menus
from gencech_gui.shell.recovery_bar import RecoveryBar
from gencech_gui.views import SectionBar, ViewArea
from gencech_gui.widgets import (
    BallTable,
    HoleList,
    Legend,
    Status,
    Summary,
    dialogs,
    guard_from_wheel,
)

_LAYER_SETTINGS = {COMPLEX: "toggled_layers", COVERAGE: "toggled_planning_layers"}


class Shell(QMainWindow):
    closing = Signal()

    def __init__(self, settings: QSettings, recovery_folder: Path) -> None:
        super().__init__()
        self._settings = settings
        self.theme_choice = "system"
        self.document, self.state = document, state = Document(self), ViewState(self)
        self.autosave = Autosave(document, recovery_folder)
        self.files = Files(self, document, settings, self.autosave)
        self.recovery = RecoveryBar(self.autosave, self.files.recover)
        self.views, self.status = ViewArea(document, state), Status(document, state)
        self.exports = Exports(self, document, state, self.files, self.views)
        self.menus = Menus(self, document, state)
        self.setCentralWidget(self.views)
        self.setStatusBar(self.status)
        self._build_panel()
        self.setWindowIcon(QIcon(str(resources.icon_path())))
        self.setAcceptDrops(True)

        document.keys_renamed.connect(
            lambda note: QTimer.singleShot(0, partial(dialogs.message, self, note))
        )
        self.files.added.connect(self.show_added)
        state.display_changed.connect(
            lambda: document.ask_for(needed_parts(state.display), visible_parts(state.display))
        )
        for signal in (document.replaced, document.scene_changed, state.display_changed):
            signal.connect(self._show_summary)
        for signal in (
            self.files.said,
            self.autosave.failed,
            state.said,
            self.balls.refused,
            document.refused,
        ):
            signal.connect(self.status.say)
        for signal in (
            document.replaced,
            document.history.cleanChanged,
            self.files.renamed,
            state.display_changed,
        ):
            signal.connect(self._show_name)
        if hints := QGuiApplication.styleHints():
            hints.colorSchemeChanged.connect(self._follow_system)

    def add_section_bar(self) -> None:
        """Add the bar under the 3D view, once the View menu has made its commands."""
        self.section_bar = SectionBar(self.document, self.state, self.menus.actions)
        self.section_bar.refused.connect(self.status.say)
        self.add_bar(self.section_bar)

    def add_bar(self, bar: QWidget, *, next_to_view: bool = False) -> None:
        """Put a widget under the view: below the other bars, or else above the section bar."""
        column = self.views.column
        column.insertWidget(column.indexOf(self.section_bar) if next_to_view else -1, bar)

    def add_summary(
        self, summary: QWidget, applies: Callable[[], object], stretch: int = 0
    ) -> None:
        """Show a widget above the tabs, in place of the usual summary, whenever it applies."""
        summary.hide()
        self._panel.insertWidget(0, summary, stretch)
        self._summaries[summary] = applies

    def start(self) -> None:
        """Call this once every feature has been plugged in."""
        self.add_bar(self.recovery)
        guard_from_wheel(self)
        self._restore()
        self.files.new(2)
        self.recovery.offer_all()

    def show_added(self, before: Scene) -> None:
        """Bring imported or pasted balls into view. The first ones set the radius of new ones."""
        scene, state = self.document.scene, self.state
        if not len(before):
            state.suit(scene)
        pixels = state.camera.project(scene.centers[len(before) :]).pixels
        is_seen = ((pixels >= 0) & (pixels <= (state.camera.width, state.camera.height))).all()
        if not (len(before) and len(pixels) and is_seen) or scene.parts is not before.parts:
            state.fit_scene(scene)

    def set_theme(self, choice: str) -> None:
        self.theme_choice = choice if choice in THEME_CHOICES else "system"
        colours = choose_theme(self.theme_choice)
        apply_theme(colours)
        self.state.set_display(replace(self.state.display, theme=colours))
        self.menus.recolour()
        self.menus.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent | None) -> None:
        if event is not None and _dropped_file(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent | None) -> None:
        if event is not None and (path := _dropped_file(event)):
            event.acceptProposedAction()
            # A dialog inside the drop would hold up the file manager.
            QTimer.singleShot(0, partial(self.files.open, path))

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event is not None and not self.files.may_discard():
            event.ignore()
            return
        self.closing.emit()
        for preset, key in _LAYER_SETTINGS.items():
            toggled = self.state.chosen_layers(preset) ^ usual_layers(preset)
            self._settings.setValue(key, " ".join(sorted(toggled)))
        for key, value in {
            "geometry": self.saveGeometry(),
            "docks": self.saveState(),
            "tab": self.tabs.currentIndex(),
            "theme": self.theme_choice,
            "snap": str(self.state.display.snap),
        }.items():
            self._settings.setValue(key, value)
        self.autosave.close()
        self.document.close()
        for space in self.views.spaces.values():
            space.shut_down()

    def _build_panel(self) -> None:
        self.summary = Summary(self.document)
        self._summaries: dict[QWidget, Callable[[], object]] = {}
        self.legend = Legend(self.document, self.state)
        self.holes = HoleList(self.document, self.state)
        self.balls = BallTable(self.document)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Panels")
        for page, title in ((self.legend, "Layers"), (self.holes, "Holes"), (self.balls, "Disks")):
            self.tabs.addTab(page, title)
        panel = QWidget()
        panel.setMinimumWidth(42 * self.fontMetrics().horizontalAdvance("0"))
        layout = self._panel = QVBoxLayout(panel)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.summary)
        layout.addWidget(self.tabs, 1)
        self.dock = QDockWidget("Side &Panel", self)
        self.dock.setObjectName("panel")
        self.dock.setTitleBarWidget(QWidget())
        self.dock.setWidget(panel)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        self.resizeDocks([self.dock], [panel.minimumWidth()], Qt.Orientation.Horizontal)

    def _restore(self) -> None:
        stored = self._settings.value
        screen = QGuiApplication.primaryScreen()
        self.resize(1280, 800)
        if screen is not None:
            self.resize(self.size().boundedTo(screen.availableSize() * 0.94))
        for key, restore in (("geometry", self.restoreGeometry), ("docks", self.restoreState)):
            if isinstance(value := stored(key), QByteArray):
                restore(value)
        self.tabs.setCurrentIndex(int(tab) if (tab := str(stored("tab"))) in ("1", "2") else 0)
        for preset, key in _LAYER_SETTINGS.items():
            toggled = set(str(stored(key, "")).split()) & set(self.legend.boxes)
            self.state.set_layers(preset, usual_layers(preset) ^ toggled)
        self.state.set_display(replace(self.state.display, snap=stored("snap") == "True"))
        self.set_theme(str(stored("theme", "system")))

    def _show_summary(self) -> None:
        shown = next((each for each, applies in self._summaries.items() if applies()), self.summary)
        for summary in (self.summary, *self._summaries):
            summary.setVisible(summary is shown)

    def _follow_system(self) -> None:
        self.set_theme(self.theme_choice)

    def _show_name(self) -> None:
        self.setWindowTitle(f"{harmless(self.document.name).replace('[*]', '')}[*] - GenCech")
        self.setWindowModified(not self.document.history.isClean())
        flat = self.document.scene.dimension == 2
        uncovered = "Holes" if flat else "Voids"
        self.tabs.setTabText(1, "Gaps" if self.state.display.preset == COVERAGE else uncovered)
        self.tabs.setTabText(2, "Disks" if flat else "Balls")


def _dropped_file(event: QDropEvent) -> Path | None:
    data = event.mimeData()
    urls = data.urls() if data is not None else []
    return next((Path(url.toLocalFile()) for url in urls if url.isLocalFile()), None)
