"""One entry of a menu."""

from collections.abc import Callable
from typing import NamedTuple

from PyQt6.QtGui import QAction


class Command(NamedTuple):
    """Menus, shortcuts, tooltips and Help are all made from these records."""

    name: str
    text: str
    tip: str
    run: Callable[[], object]
    keys: str = ""  # Shortcuts, parted by spaces.
    icon: str = ""
    needs: str = ""  # Any of "selection", "2d", "3d", and the names of a scene's parts.
    checked: Callable[[], object] | None = None  # For a command that is a toggle.


# A command, a ready-made action such as a submenu's, or None for a line.
Entry = Command | QAction | None
