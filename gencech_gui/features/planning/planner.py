"""Plug planning into the window."""

from dataclasses import replace
from functools import partial

from PyQt6.QtGui import QPainter

from gencech._render import COVERAGE
from gencech._scene import Scene, round_step, units
from gencech_gui.features.planning.actions import PlanActions
from gencech_gui.features.planning.field_tools import AreaTool, CornerTool
from gencech_gui.features.planning.floor_plan_drag import MoveFloorPlan
from gencech_gui.features.planning.improving import Improving
from gencech_gui.features.planning.marks import PlanningMarks
from gencech_gui.features.planning.menu import plan_menu
from gencech_gui.features.planning.panel import PlanPanel
from gencech_gui.features.planning.place_tool import PlaceTool
from gencech_gui.features.planning.proposal_bar import ProposalBar
from gencech_gui.features.planning.summary import FieldSummary
from gencech_gui.features.planning.wall_actions import WallActions
from gencech_gui.shell import Shell


class Planner:
    def __init__(self, window: Shell) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        document, state = window.document, window.state
        self.proposals, self.summary = ProposalBar(document, state), FieldSummary(document, state)
        self.actions, self.walls = PlanActions(window), WallActions(window)
        self.improving = Improving(window, self.proposals)
        window.menus.add("&Plan", plan_menu(window, self.actions, self.improving))
        window.menus.add("&Walls", self.walls.menu())
        window.menus.actions["planning"].setIconText("Plan")
        window.menus.add_buttons("planning", labelled=True)
        self.panel = PlanPanel(window, self.actions, self.improving, self.walls.material)
        window.tabs.addTab(self.panel, "Plan")
        window.add_bar(self.proposals, next_to_view=True)
        window.add_summary(self.summary, lambda: state.display.preset == COVERAGE)
        self._preset = state.display.preset

        state.hooks.underlays.append(self._paint_marks)
        state.hooks.drags.append(partial(MoveFloorPlan.begun_at, document, state))
        state.hooks.ball_hints.append(self._describe_failure)
        state.display_changed.connect(self._follow_preset)
        state.tool_changed.connect(self._follow_tool)
        window.tabs.currentChanged.connect(self._follow_tab)
        document.scene_changed.connect(self._follow_types)
        document.scene_changed.connect(self._follow_units)

    def _paint_marks(self, painter: QPainter) -> None:
        PlanningMarks(painter, self._document, self._state).paint(self.proposals.proposal)

    def _describe_failure(self, row: int) -> str:
        spots = self._document.snapshot.weak_spots
        is_shown = "weak" in self._state.display.layers
        return (
            spots.failures.describe(row)
            if is_shown and spots and spots.failures and spots.scene is self._document.shown
            else ""
        )

    def _follow_preset(self) -> None:
        preset, tabs = self._state.display.preset, self._window.tabs
        if preset != self._preset:
            self._preset = preset
            if preset == COVERAGE:
                tabs.setCurrentWidget(self.panel)
            elif tabs.currentWidget() is self.panel:
                tabs.setCurrentIndex(0)

    def _follow_tab(self) -> None:
        if self._window.tabs.currentWidget() is self.panel:
            self._state.use_preset(COVERAGE)

    def _follow_tool(self) -> None:
        tool = self._state.tool
        if isinstance(tool, AreaTool | CornerTool | PlaceTool) or (tool and tool.name == "scale"):
            self._state.use_preset(COVERAGE)

    def _follow_types(self, before: Scene) -> None:
        if self._state.new_type_name and before.parts.types != self._document.scene.parts.types:
            self.actions.choose_type(self.actions.new_type)

    def _follow_units(self, before: Scene) -> None:
        """After a conversion, or its undoing, the view's own lengths are converted too."""
        scene, state = self._document.shown, self._state
        if scene.parts is before.parts or (factor := units.ratio(before.units, scene.units)) in (
            None,
            1,
        ):
            return
        if not state.new_type_name:
            state.set_new_ball(float(f"{state.new_radius * float(factor):.6g}"))
        step, height = (
            x * float(factor) for x in (state.display.grid_step, state.display.work_height)
        )
        state.set_display(replace(state.display, grid_step=round_step(step), work_height=height))
        state.fit_scene(scene)
