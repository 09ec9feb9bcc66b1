"""What the Plan menu does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PyQt6.QtCore import QObject, QTimer

from gencech._analysis.words import plural
from gencech._scene import decimals, site_edits
from gencech._scene.scene import Scene
from gencech._types import Floats, Progress
from gencech_gui import floor_image
from gencech_gui.interaction.state import Proposal
from gencech_gui.interaction.tool import Tool
from gencech_gui.planning import forms
from gencech_gui.planning.field_tools import AreaTool, CornerTool
from gencech_gui.planning.ruler_tool import RulerTool
from gencech_gui.planning.type_editor import ask_types
from gencech_gui.window.tasks import run_task

if TYPE_CHECKING:
    from gencech._analysis.plans import Plan
    from gencech_gui.window.window import Window

_FIELD_FILES = "GeoJSON, KML and scenes (*.geojson *.json *.kml *.kmz);;All files (*)"


class Planner(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)  # type: ignore[arg-type]
        self._window, self._document, self._state = window, window.document, window.state
        self._layout: forms.Layout | None = None
        self.sleep_seconds = 10.0
        self._document.scene_changed.connect(self._follow_edit)
        self._document.replaced.connect(self._forget_layout)

    def toggle_tool(self, name: str) -> None:
        if self._state.tool is not None and self._state.tool.name == name:
            self._state.use(None)
            return
        makers: dict[str, Callable[..., Tool]] = {
            "corners": CornerTool,
            "measure": RulerTool,
            "scale": partial(RulerTool, measured=self._ask_scale_soon),
        }
        self._document.select(())
        if name != "measure":
            self._state.set_planning(True)
        self._state.use(makers.get(name, AreaTool)(name, self._document, self._state))
        self._window.views.setFocus()

    def load_floor_plan(self) -> None:
        self._window.files.choose("Load Floor Plan", floor_image.KINDS, self.use_floor_plan)

    def use_floor_plan(self, path: Path) -> None:
        image = run_task(
            self._window, f"Reading {path.name}", lambda _: floor_image.read_image(path)
        )
        scene = self._document.scene
        if scene.site.field or len(scene):
            box = scene.site.field.box if scene.site.field else scene.box()
            origin, width = box[0].tolist(), float(np.ptp(box[:, 0])) or 1.0
        else:
            origin, width = [0.0, 0.0], 20 * self._state.new_radius or 1.0
        placed = {"image": image, "origin": origin, "width": width, "opacity": 0.6, "locked": False}
        self._commit("load a floor plan", scene.with_planning(floor_plan=placed), refit=True)
        self._state.use(None)
        self.toggle_tool("scale")

    def toggle_lock(self) -> None:
        scene = self._document.scene
        if plan := scene.site.floor_plan:
            step = f"{'unlock' if plan.locked else 'lock'} the floor plan"
            self._commit(step, site_edits.with_floor_plan(scene, locked=not plan.locked))

    def remove_floor_plan(self) -> None:
        self._commit("remove the floor plan", self._document.scene.with_planning(floor_plan=None))

    def load_field(self) -> None:
        self._window.files.choose("Load Field", _FIELD_FILES, self.use_field)

    def use_field(self, path: Path) -> None:
        from gencech._formats.field_file import load_field

        before = self._document.scene
        scene, note = run_task(
            self._window, f"Reading {path.name}", lambda _: load_field(before, path)
        )
        self._commit("load a field", scene, refit=True)
        self._state.said.emit(note)

    def type_field(self) -> None:
        self._commit("set the field", forms.ask_box(self._window, self._document.scene), refit=True)

    def remove_field(self) -> None:
        self._commit("remove the field", site_edits.with_field(self._document.scene, None))

    def edit_types(self) -> None:
        before = self._document.scene
        scene = ask_types(self._window, before, self._state.new_radius)
        if scene is not None:
            self._commit("edit the sensor types", scene)
            added = [
                kind for name, kind in scene.site.types.items() if name not in before.site.types
            ]
            if added:
                self._state.choose_type(added[0])

    def apply_type(self) -> None:
        document = self._document
        scene = site_edits.given_type(document.scene, document.selected_rows, self._state.new_type)
        self._commit("set the sensor type", scene)

    def generate(self) -> None:
        scene, state = self._document.scene, self._state
        if (
            layout := forms.ask_layout(self._window, scene, state.new_radius, self._layout)
        ) is None:
            return
        self._layout = layout

        def work(progress: Progress) -> Scene:
            from gencech._analysis.plans import generated

            return generated(scene, layout.kind, layout.amount, layout.radii, layout.seed, progress)

        new = run_task(self._window, "Generating sensors", work)
        if state.new_type and layout.radii == (state.new_type.radius,) * 2:
            new = site_edits.given_type(new, np.arange(len(new)), state.new_type)
        kept = scene.taking(np.arange(0)) if layout.replaces else scene
        self._document.edit(f"generate {plural(len(new), scene.noun)}", kept.adding(new), ())
        state.said.emit(f"Generated {plural(len(new), scene.noun)}")

    def fill(self) -> None:
        scene = self._document.scene
        model = self._state.new_ball(np.zeros(scene.dimension))

        def work(progress: Progress) -> Plan:
            from gencech._analysis.plans import plan_fill

            return plan_fill(scene, model, scene.site.k, progress)

        self._propose("add", "Looking for few sensors that close the gaps", work)

    def sleep(self) -> None:
        scene = self._document.scene

        def work(progress: Progress) -> Plan:
            from gencech._analysis.plans import plan_sleep

            return plan_sleep(scene, scene.site.k, self.sleep_seconds, progress)

        self._propose("switch off", "Looking for the fewest sensors that keep the coverage", work)

    def accept(self) -> None:
        if proposal := self._state.proposal:
            self._document.edit(proposal.step, proposal.scene, ())

    def export_report(self, path: Path) -> None:
        from gencech_gui.export.report import write_report

        document, views = self._document, self._window.views
        scene, name = document.moment, document.name
        picture = self._window.exports.picture() if scene.dimension == 3 and views.space else None
        write = partial(write_report, scene, name, path, picture)
        run_task(self._window, f"Writing {path.name}", write)

    def _propose(self, verb: str, text: str, work: Callable[[Progress], Plan]) -> None:
        def warmed_up(progress: Progress) -> Plan:
            from gencech._analysis.warmup import warm_up

            warm_up(self._document.scene.dimension, progress)
            return work(progress)

        self._window.motion.go_to(0.0)
        self._state.use(None)
        self._state.set_planning(True)
        plan = run_task(self._window, text, warmed_up)
        if plan.changed:
            step = f"{verb} {plural(plan.changed, 'sensor')}"
            rows = plan.scene.differences(self._document.scene)[0]
            self._state.propose(Proposal(plan.scene, rows, step, plan.words))
            self._window.views.setFocus()
        else:
            self._state.said.emit(plan.words)

    def _commit(self, step: str, scene: Scene | None, *, refit: bool = False) -> None:
        if scene is None:
            return
        state = self._state
        state.set_planning(True)
        self._document.edit(step, scene)
        if refit:
            state.fit_scene(scene)
            if not len(scene) and state.new_type is None:
                state.suit_sizes_to(decimals.round_step(state.lens.width / state.lens.scale / 8))

    def _ask_scale_soon(self, ends: Floats) -> None:
        """Not in the middle of the mouse event."""

        def ask() -> None:
            scene = forms.ask_scale(self._window, self._document.scene, ends)
            self._state.use(None)
            self._commit("scale the floor plan", scene, refit=True)

        QTimer.singleShot(0, ask)

    def _follow_edit(self, before: Scene) -> None:
        state, site = self._state, self._document.scene.site
        state.propose(None)
        if state.new_type is not None and site.types != before.site.types:
            state.choose_type(site.types.get(state.new_type.name))

    def _forget_layout(self) -> None:
        self._layout = None
