"""The Plan menu."""

from collections.abc import Callable
from functools import partial

from gencech._render import COMPLEX, COVERAGE
from gencech_gui.features.planning.actions import PlanActions
from gencech_gui.features.planning.field_tools import AreaTool, CornerTool
from gencech_gui.features.planning.improving import Improving
from gencech_gui.features.planning.place_tool import PlaceTool
from gencech_gui.features.planning.ruler_tool import RulerTool
from gencech_gui.features.planning.zone_tools import ZoneTool
from gencech_gui.model import Tool
from gencech_gui.shell import Command, Entry, Shell, tool_command


def plan_menu(window: Shell, planner: PlanActions, improving: Improving) -> list[Entry]:
    document, state, tool = window.document, window.state, partial(tool_command, window)

    def is_planning() -> bool:
        return state.display.preset == COVERAGE

    def toggle_view() -> None:
        state.use_preset(COMPLEX if is_planning() else COVERAGE)

    def is_locked() -> bool:
        return bool((plan := document.scene.parts.floor_plan) and plan.locked)

    def area(name: str) -> Callable[[], Tool]:
        return partial(AreaTool, name, document, state)

    def is_installed() -> bool:
        return bool(document.selection) and bool(
            document.scene.installed[document.selected_rows].all()
        )

    def placing(part: str) -> Callable[[], Tool]:
        return partial(PlaceTool, part, document, state, improving.describe_soon)

    bill = partial(window.files.export, "Export Bill", ".csv", "CSV (*.csv)", improving.export_bill)
    ruler = partial(RulerTool, document, state)

    report = partial(
        window.files.export, "Export Report", ".pdf", "PDF (*.pdf)", planner.export_report
    )
    return [
        Command("planning", "Planning &View",
                "Show the field's gaps and weak spots in place of the simplices", toggle_view, "P",
                "map-marker-radius", checked=is_planning),
        None,
        Command("floor", "Load Floor &Plan…", "Put a picture behind the scene",
                planner.load_floor_plan, "", "floor-plan", "2d"),
        tool("scale", "Set Floor Plan's Sca&le",
             "Click two points on it, and type their distance, or on a map their coordinates",
             partial(ruler, planner.ask_scale_soon), "", "ruler-square", "floor_plan"),
        Command("lock", "Loc&k Floor Plan", "Keep the floor plan from being dragged",
                planner.toggle_lock, "", "lock-outline", "floor_plan", is_locked),
        Command("no_floor", "Remove Floor Plan", "Take the picture out of the scene",
                planner.remove_floor_plan, needs="floor_plan"),
        tool("measure", "&Measure", "Measure between two points", ruler, "M", "ruler"),
        None,
        tool("outline", "&Draw Field", "Outline what is to be covered, or add an area to it",
             area("outline"), "D", "vector-square"),
        tool("exclude", "E&xclude from Field", "Draw an area that needs no cover",
             area("exclude"), "X", "vector-square-minus", "2d field"),
        tool("corners", "Edit Field's &Corners", "Move, add or remove the field's corners",
             partial(CornerTool, document, state), "C", "vector-square-edit", "2d field"),
        Command("box", "Field by &Numbers…", "Type the field as a rectangle or a box",
                planner.type_field, icon="numeric"),
        Command("field", "L&oad Field…", "Take the field from GeoJSON, KML or another scene",
                planner.load_field, icon="map-outline"),
        Command("no_field", "Clear Field", "Take the field out of the scene",
                planner.remove_field, icon="vector-square-remove", needs="field"),
        None,
        tool("zone", "Draw a &Zone", "Outline a part of the field that has a need of its own",
             partial(ZoneTool, document, state, planner.ask_zone_soon), "Z", "select-place",
             "2d field"),
        Command("zones", "Zones…", "Say how often, and at what level, each zone is to be covered",
                planner.edit_zones, needs="2d zones"),
        None,
        Command("types", "Sensor &Types…",
                "Name the kinds of sensor, each with a radius or a data sheet", planner.edit_types,
                icon="tag-multiple-outline"),
        Command("retype", "Give Selection the Chosen T&ype",
                "Make the selection the type chosen in the Plan tab", planner.apply_type, "T", "",
                "selection"),
        Command("generate", "&Generate Sensors…", "Place a grid or a random layout in the field",
                planner.generate, "Ctrl+G", "dots-hexagon", "field"),
        Command("installed", "&Installed", "Lock the selection, and keep it off the bill",
                improving.toggle_installed, "I", "", "selection", is_installed),
        None,
        tool("demand", "Place Demand Points", "Click the points that are to be covered",
             placing("demand")),
        Command("load_demand", "Load Demand…", "Take weighted points from a table or a map",
                partial(improving.load, "demand"), needs="2d"),
        Command("no_demand", "Clear Demand", "Take the demand points out of the scene",
                partial(improving.clear, "demand"), needs="demand"),
        tool("sites", "Place Sites", "Click the places where sensors may go", placing("sites")),
        Command("load_sites", "Load Sites…", "Take the sites from a table or a map",
                partial(improving.load, "sites"), needs="2d"),
        Command("no_sites", "Clear Sites", "Take the sites out of the scene",
                partial(improving.clear, "sites"), needs="sites"),
        None,
        Command("fill", "&Fill Gaps", "Propose few new sensors that close every gap",
                improving.fill, "Ctrl+F", "auto-fix"),
        Command("question", "Fill with a &Budget or Constraints…",
                "Ask for the cheapest plan, or the best for a budget, with sites and links",
                improving.ask_and_fill, "Ctrl+Shift+F", "tune-variant", "2d"),
        Command("sleep", "&Sleep Spare Sensors",
                "Propose the most sensors that can be switched off",
                partial(improving.thin, "sleep"), "Ctrl+L", "power-sleep"),
        Command("shrink", "S&hrink Sensors", "Propose the least radii that keep the coverage",
                partial(improving.thin, "shrink"), "", "arrow-collapse-all", "2d"),
        None,
        Command("project", "Pro&ject and Client…", "Name them, and choose a currency and a logo",
                improving.name_project),
        Command("report", "Export &Report…",
                "Write a PDF with the drawing, the gaps, the sensors and their cost", report,
                "Ctrl+P", "file-chart-outline"),
        Command("bill", "&Export Bill of Materials…", "Write the sensors and their cost as CSV",
                bill),
    ]  # fmt: skip
