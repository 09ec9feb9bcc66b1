"""The window without its features: menus, files and the side panel. Features plug into it."""

from gencech_gui.shell.command import Command, Entry
from gencech_gui.shell.help import add_help_menu
from gencech_gui.shell.shell import Shell
from gencech_gui.shell.standard_menus import add_standard_menus
from gencech_gui.shell.tools import tool_command
