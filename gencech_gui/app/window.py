"""The main window: the shell, with each feature plugged in."""

from pathlib import Path

from PyQt6.QtCore import QSettings

from gencech_gui.features.intruders import Intruders
from gencech_gui.features.motion import Player
from gencech_gui.features.planning import Planner
from gencech_gui.features.teaching import Teacher
from gencech_gui.shell import Shell, add_help_menu, add_standard_menus


class Window(Shell):
    def __init__(self, settings: QSettings, recovery_folder: Path) -> None:
        super().__init__(settings, recovery_folder)
        add_standard_menus(self)
        self.planner, self.teacher, self.player = Planner(self), Teacher(self), Player(self)
        self.intruders = Intruders(self, self.planner.improving.close_routes)
        self.intruders.bar.measured.connect(self.player.panel.show_hiding)
        add_help_menu(self)
        # A small screen has room for only one chart.
        self.teacher.changed.connect(
            lambda: self.player.panel.plot.setHidden("grow" in self.teacher.aids)
        )
        self.start()
