"""The Plan menu."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from gencech_gui.window.command import Command, Entry

if TYPE_CHECKING:
    from gencech_gui.window.window import Window

TOOLS = ("scale", "outline", "extend", "exclude", "corners", "measure")


def plan_menu(window: Window) -> list[Entry]:
    planner, state = window.planner, window.state

    def tool(name: str, text: str, keys: str, icon: str, needs: str = "2d") -> Command:
        return Command(name, text, partial(planner.toggle_tool, name), keys, icon, needs, True)

    def toggle_view() -> None:
        state.set_planning(not state.look.planning)

    report = partial(
        window.files.export, "Export Report", ".pdf", "PDF (*.pdf)", planner.export_report
    )
    return [
        Command(
            "planning", "Planning &View", toggle_view, "P", "map-marker-radius", checkable=True
        ),
        None,
        Command("floor", "Load Floor &Plan…", planner.load_floor_plan, "", "floor-plan", "2d"),
        tool("scale", "Set Floor Plan's Sca&le", "", "ruler-square", "floor"),
        Command("lock", "Loc&k Floor Plan", planner.toggle_lock, "", "lock-outline", "floor", True),
        Command("no_floor", "Remove Floor Plan", planner.remove_floor_plan, needs="floor"),
        tool("measure", "&Measure", "M", "ruler"),
        None,
        tool("outline", "&Draw Field", "D", "vector-square"),
        tool("extend", "&Add to Field", "", "vector-square-plus", "2d field"),
        tool("exclude", "E&xclude from Field", "X", "vector-square-minus", "2d field"),
        tool("corners", "Edit Field's &Corners", "C", "vector-square-edit", "2d field"),
        Command("box", "Field by &Numbers…", planner.type_field, icon="numeric"),
        Command("field", "L&oad Field…", planner.load_field, icon="map-outline"),
        Command("no_field", "Remove Field", planner.remove_field, needs="field"),
        None,
        Command("types", "Sensor &Types…", planner.edit_types, icon="tag-multiple-outline"),
        Command(
            "retype", "Give Selection the Chosen T&ype", planner.apply_type, "T", "", "selection"
        ),
        Command(
            "generate", "&Generate Sensors…", planner.generate, "Ctrl+G", "dots-hexagon", "field"
        ),
        None,
        Command("fill", "&Fill Gaps", planner.fill, "Ctrl+F", "auto-fix", "field"),
        Command("sleep", "&Sleep Spare Sensors", planner.sleep, "Ctrl+L", "power-sleep"),
        Command("report", "Export &Report…", report, "Ctrl+P", "file-chart-outline", "field"),
    ]
