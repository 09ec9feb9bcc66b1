"""Make a menu command of a tool."""

from collections.abc import Callable

from gencech_gui.model import Tool
from gencech_gui.shell.command import Command
from gencech_gui.shell.shell import Shell


def tool_command(
    window: Shell,
    name: str,
    text: str,
    tip: str,
    make: Callable[[], Tool],
    keys: str = "",
    icon: str = "",
    needs: str = "2d",
) -> Command:
    """The command starts the tool, or ends it if it is in use."""
    state = window.state

    def is_in_use() -> bool:
        return state.tool is not None and state.tool.name == name

    def toggle() -> None:
        if is_in_use():
            state.use(None)
            return
        tool = make()
        tool.name = name
        window.document.select(())
        state.use(tool)
        window.views.setFocus()

    return Command(name, text, tip, toggle, keys, icon, needs, is_in_use)
