"""The main window."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QByteArray, QSettings, Qt, QTimer
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from gencech_gui import resources, theme
from gencech_gui.document.autosave import Autosave
from gencech_gui.document.document import Document
from gencech_gui.interaction.state import DEFAULT_LAYERS, LAYERS, PLANNING_LAYERS, ViewState
from gencech_gui.motion.panel import MotionPanel
from gencech_gui.panels.ball_table import BallTable
from gencech_gui.panels.hole_list import HoleList
from gencech_gui.panels.legend import Legend
from gencech_gui.panels.status import Status
from gencech_gui.panels.summary import Summary
from gencech_gui.planning.panel import PlanPanel
from gencech_gui.planning.planner import Planner
from gencech_gui.planning.proposal_bar import ProposalBar
from gencech_gui.planning.summary import FieldSummary
from gencech_gui.teaching.teacher import Teacher
from gencech_gui.view3d.section_bar import SectionBar
from gencech_gui.window.exports import Exports
from gencech_gui.window.files import Files
from gencech_gui.window.menus import Menus
from gencech_gui.window.recovery_bar import RecoveryBar
from gencech_gui.window.views import Views


class Window(QMainWindow):
    def __init__(self, settings: QSettings, recovery_folder: Path) -> None:
        super().__init__()
        self._settings = settings
        self.theme_choice = "system"
        self.document, self.state = Document(self), ViewState(self)
        self.autosave = Autosave(self.document, recovery_folder)
        self.files = Files(self, self.document, settings, self.autosave)
        self.recovery = RecoveryBar(self.autosave, self.files.recover)
        self.views = Views(self.document, self.state)
        self.status = Status(self.document)
        self.setCentralWidget(self.views)
        self.setStatusBar(self.status)
        self.teacher, self.exports = Teacher(self), Exports(self)
        self.motion = MotionPanel(self.document, self.state)
        self._planning = False
        self._build_panel()
        self.planner = Planner(self)
        self.menus = Menus(self)
        self.motion.add_buttons(self.menus.actions)
        self.plan = PlanPanel(self, self.menus.actions)
        self.tabs.addTab(self.plan, "Plan")
        self.tabs.addTab(self.teacher.explain, "Explain")
        self.proposal_bar = ProposalBar(self.state, self.planner.accept)
        self.views.column.addWidget(self.proposal_bar)
        self.section_bar = SectionBar(self.document, self.state, self.menus.actions)
        for bar in (
            self.teacher.caption,
            self.section_bar,
            self.teacher.grow,
            self.motion,
            self.recovery,
        ):
            self.views.column.addWidget(bar)
        self.setWindowIcon(QIcon(str(resources.icon_path())))
        self.setAcceptDrops(True)

        self.views.menu_requested.connect(self.menus.pop_up)
        self.files.added.connect(lambda: self.state.fit_scene(self.document.shown))
        # A small screen has room for only one chart.
        self.teacher.changed.connect(
            lambda: self.motion.plot.setHidden("grow" in self.teacher.aids)
        )
        self.state.accepted.connect(self.planner.accept)
        self.state.look_changed.connect(self._follow_view)
        for signal in (self.document.replaced, self.document.scene_changed):
            signal.connect(self._show_summary)
        self.tabs.currentChanged.connect(self._follow_tab)
        for signal in (
            self.files.said,
            self.autosave.failed,
            self.state.said,
            self.balls.refused,
            self.section_bar.refused,
        ):
            signal.connect(self.status.say)
        for signal in (
            self.document.replaced,
            self.document.history.cleanChanged,
            self.files.renamed,
        ):
            signal.connect(self._show_name)
        if hints := QGuiApplication.styleHints():
            hints.colorSchemeChanged.connect(self._follow_system)
        self._restore()
        self.files.new(2)
        self.recovery.offer_all()

    def set_theme(self, choice: str) -> None:
        self.theme_choice = choice if choice in theme.CHOICES else "system"
        colours = theme.choose(self.theme_choice)
        theme.apply(colours)
        self.state.set_look(replace(self.state.look, theme=colours))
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
        self.teacher.present(False)
        self.state.set_planning(False)
        look = self.state.look
        for key, value in {
            "geometry": self.saveGeometry(),
            "docks": self.saveState(),
            "tab": self.tabs.currentIndex(),
            "theme": self.theme_choice,
            "snap": str(look.snap),
            "toggled_layers": " ".join(sorted(look.layers ^ DEFAULT_LAYERS)),
            "toggled_planning_layers": " ".join(sorted(look.other_layers ^ PLANNING_LAYERS)),
        }.items():
            self._settings.setValue(key, value)
        self.autosave.close()
        self.document.close()
        self.teacher.shut_down()
        self.motion.shut_down()
        for space in self.views.spaces.values():
            space.shut_down()

    def _build_panel(self) -> None:
        self.summary = Summary(self.document)
        self.field_summary = FieldSummary(self.document)
        self.field_summary.hide()
        self.legend = Legend(self.document, self.state)
        self.holes = HoleList(self.document, self.state)
        self.balls = BallTable(self.document)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Panels")
        for page, title in ((self.legend, "Layers"), (self.holes, "Holes"), (self.balls, "Disks")):
            self.tabs.addTab(page, title)
        panel = QWidget()
        panel.setMinimumWidth(42 * self.fontMetrics().horizontalAdvance("0"))
        layout = QVBoxLayout(panel)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.summary)
        layout.addWidget(self.field_summary)
        layout.addWidget(self.teacher.card, 1)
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
        layers, other = (
            usual ^ (set(str(stored(key, "")).split()) & set(LAYERS))
            for key, usual in (
                ("toggled_layers", DEFAULT_LAYERS),
                ("toggled_planning_layers", PLANNING_LAYERS),
            )
        )
        snap = stored("snap") == "True"
        self.state.set_look(replace(self.state.look, layers=layers, other_layers=other, snap=snap))
        self.set_theme(str(stored("theme", "system")))

    def _follow_view(self) -> None:
        planning = self.state.look.planning
        self.document.ask_for(planning=planning, comparison=bool(self.state.look.comparing))
        if planning == self._planning:
            return
        self._planning = planning
        self._show_summary()
        if planning:
            self.tabs.setCurrentWidget(self.plan)
        elif self.tabs.currentWidget() is self.plan:
            self.tabs.setCurrentWidget(self.legend)
        self._show_name()

    def _show_summary(self) -> None:
        shown: QWidget = self.field_summary if self._planning else self.summary
        if self.document.scene.site.lesson and not self._planning:
            shown = self.teacher.card
        for summary in (self.summary, self.field_summary, self.teacher.card):
            summary.setVisible(summary is shown)

    def _follow_tab(self) -> None:
        self.teacher.explain.set_active(self.tabs.currentWidget() is self.teacher.explain)
        self.teacher.changed.emit()
        if self.tabs.currentWidget() is self.plan:
            self.state.set_planning(True)

    def _follow_system(self) -> None:
        self.set_theme(self.theme_choice)

    def _show_name(self) -> None:
        self.setWindowTitle(f"{self.document.name.replace('[*]', '')}[*] - GenCech")
        self.setWindowModified(not self.document.history.isClean())
        flat = self.document.scene.dimension == 2
        uncovered = "Holes" if flat else "Voids"
        self.tabs.setTabText(1, "Gaps" if self.state.look.planning else uncovered)
        self.tabs.setTabText(2, "Disks" if flat else "Balls")


def _dropped_file(event: QDropEvent) -> Path | None:
    data = event.mimeData()
    urls = data.urls() if data is not None else []
    return next((Path(url.toLocalFile()) for url in urls if url.isLocalFile()), None)
