"""One entry of a menu."""

from collections.abc import Callable
from typing import NamedTuple


class Command(NamedTuple):
    name: str
    text: str
    run: Callable[[], object]
    keys: str = ""  # Shortcuts, parted by spaces.
    icon: str = ""
    needs: str = ""  # Any of "selection", "2d", "3d", "field", "floor" and "motion".
    checkable: bool = False


# A command, the name of a submenu or of a ready-made action, or None for a line.
Entry = Command | str | None
