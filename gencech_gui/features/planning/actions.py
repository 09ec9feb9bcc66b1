"""What the Plan menu does."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QTimer

from gencech import _analysis
from gencech._base import Floats, plural
from gencech._formats import load_backdrop
from gencech._render import COVERAGE, asked_layers
from gencech._scene import (
    FloorPlan,
    Scene,
    SensorType,
    Zone,
    decimals,
    field_edits,
    geography,
    type_edits,
)
from gencech_gui.export import write_report
from gencech_gui.features.planning import forms, place_forms
from gencech_gui.features.planning.type_editor import ask_types
from gencech_gui.features.planning.zone_tools import ask_zones
from gencech_gui.painting import floor_image
from gencech_gui.shell import Shell
from gencech_gui.widgets import dialogs, run_task

_FIELD_FILES = "GeoJSON, KML and scenes (*.geojson *.json *.kml *.kmz);;All files (*)"


class PlanActions:
    def __init__(self, window: Shell) -> None:
        self._window, self._document, self._state = window, window.document, window.state
        self._layout: forms.LayoutRecipe | None = None
        self._document.replaced.connect(lambda: setattr(self, "_layout", None))

    @property
    def new_type(self) -> SensorType | None:
        return self._document.scene.parts.types.get(self._state.new_type_name or "")

    def choose_type(self, kind: SensorType | None) -> None:
        self._state.use_type(kind)

    def load_floor_plan(self) -> None:
        self._window.files.choose("Load Floor Plan", floor_image.KINDS, self.use_floor_plan)

    def use_floor_plan(self, path: Path) -> None:
        text, scene = f"Reading {path.name}", self._document.scene
        if placed := run_task(self._window, text, lambda _: load_backdrop(scene, path)):
            doubts = "\n\n".join(map(dialogs.without_flags, placed.doubts))
            if not doubts or dialogs.choose(self._window, doubts, "Use It Anyway") is not None:
                self._commit("load a backdrop", placed.scene, refit=True)
                self._state.said.emit(dialogs.plain_note(placed.note))
            return
        pages = run_task(self._window, text, lambda _: floor_image.page_count(path))
        if (page := forms.ask_page(self._window, pages) if pages > 1 else 0) is None:
            return
        image = run_task(self._window, text, lambda _: floor_image.read_image(path, page))
        if (extent := scene.parts.field or scene.parts.walls) or len(scene):
            box = extent.box if extent else scene.box()
            origin, width = box[0].tolist(), float(np.ptp(box[:, 0])) or 1.0
        else:
            origin, width = [0.0, 0.0], 20 * self._state.new_radius or 1.0
        plan = FloorPlan(image, (origin[0], origin[1]), width)
        self._commit("load a floor plan", scene.with_parts(floor_plan=plan), refit=True)
        self._state.use(None)
        self._window.menus.actions["scale"].trigger()

    def toggle_lock(self) -> None:
        scene = self._document.scene
        if plan := scene.parts.floor_plan:
            step = f"{'unlock' if plan.locked else 'lock'} the floor plan"
            self._commit(step, field_edits.with_floor_plan(scene, locked=not plan.locked))

    def remove_floor_plan(self) -> None:
        self._commit("remove the floor plan", self._document.scene.with_parts(floor_plan=None))

    def load_field(self) -> None:
        self._window.files.choose("Load Field", _FIELD_FILES, self.use_field)

    def use_field(self, path: Path) -> None:
        if loaded := place_forms.ask_field(self._window, self._document.scene, path):
            self._commit("load a field", loaded.scene, refit=True)
            self._state.said.emit(loaded.note)

    def set_units(self, wanted: str) -> None:
        if wanted == self._document.scene.units:
            return
        with self._window.menus.reporting():
            if (
                scene := place_forms.ask_units(self._window, self._document.scene, wanted)
            ) is not None:
                self._document.edit("set the units", scene)

    def type_field(self) -> None:
        self._commit("set the field", forms.ask_box(self._window, self._document.scene), refit=True)

    def remove_field(self) -> None:
        self._commit("remove the field", self._document.scene.with_parts(field=None))

    def edit_zones(self, new: Zone | None = None) -> None:
        step = "add a zone" if new else "edit the zones"
        self._commit(step, ask_zones(self._window, self._document.scene, new))

    def ask_zone_soon(self, new: Zone) -> None:
        """Ask what a new zone needs, once the mouse event is over."""
        QTimer.singleShot(0, partial(self.edit_zones, new))

    def edit_types(self) -> None:
        before = self._document.scene
        radius, theme = self._state.new_radius, self._state.display.theme
        scene = ask_types(self._window, before, radius, self._window.files.choose, theme)
        if scene is not None:
            self._commit("edit the sensor types", scene)
            added = [
                kind for name, kind in scene.parts.types.items() if name not in before.parts.types
            ]
            if added:
                self.choose_type(added[0])

    def apply_type(self) -> None:
        document = self._document
        scene = type_edits.given_type(document.scene, document.selected_rows, self.new_type)
        self._commit("set the sensor type", scene)

    def generate(self) -> None:
        scene, state = self._document.scene, self._state
        if (
            layout := forms.ask_layout(self._window, scene, state.new_radius, self._layout)
        ) is None:
            return
        self._layout = layout

        recipe = scene, layout.kind, layout.amount, layout.radii, layout.seed
        new = run_task(
            self._window, "Generating sensors", lambda p: _analysis.generated(*recipe, p)
        )
        if self.new_type and (self.new_type.sheet or layout.radii == (self.new_type.radius,) * 2):
            new = type_edits.given_type(new, np.arange(len(new)), self.new_type)
        kept = scene.taking(np.arange(0)) if layout.replaces else scene
        self._document.edit(f"generate {plural(len(new), scene.noun)}", kept.adding(new), ())
        state.said.emit(f"Generated {plural(len(new), scene.noun)}")

    def export_report(self, path: Path) -> None:
        document, views = self._document, self._window.views
        scene, name = document.moment, document.name
        picture = self._window.exports.picture() if scene.dimension == 3 and views.space else None
        is_asked = "intruder" in self._state.display.layers or asked_layers(scene)
        guarded = document.scene if is_asked else None
        write = partial(write_report, scene, name, path, picture, guarded=guarded)
        run_task(self._window, f"Writing {path.name}", write)

    def _commit(self, step: str, scene: Scene | None, *, refit: bool = False) -> None:
        if scene is None:
            return
        state = self._state
        state.use_preset(COVERAGE)
        self._document.edit(step, scene)
        if refit:
            state.fit_scene(scene)
            if not len(scene) and self.new_type is None:
                radius = decimals.round_step(state.camera.width / state.camera.scale / 8)
                state.set_new_ball(radius)
                state.set_display(replace(state.display, grid_step=decimals.round_step(radius / 4)))

    def ask_scale_soon(self, ends: Floats) -> None:
        """Ask about two points of the floor plan, once the mouse event is over."""

        def ask() -> None:
            with self._window.menus.reporting():
                before = self._document.scene
                if geography.is_mapped(before):
                    scene = self._placed_on_map(ends)
                else:
                    scene = place_forms.ask_scale(self._window, before, ends)
                self._commit("scale the floor plan", scene, refit=True)
            self._state.use(None)

        QTimer.singleShot(0, ask)

    def _placed_on_map(self, ends: Floats) -> Scene | None:
        if (answer := place_forms.ask_places(self._window, self._document.scene, ends)) is None:
            return None
        scene, turn = answer
        if not turn or (plan := scene.parts.floor_plan) is None:
            return scene
        image = run_task(self._window, "Turning it", lambda _: floor_image.turned(plan.image, turn))
        return field_edits.with_floor_plan(scene, image=image)
