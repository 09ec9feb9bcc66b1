"""How the scene is being looked at and pointed at. None of it is saved or undone."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from PyQt6.QtCore import QObject
from PyQt6.QtGui import QPainter

from gencech._base import Floats
from gencech._render import (
    COMPLEX,
    COVERAGE,
    FILL,
    BallHit,
    Camera,
    Display,
    Isolation,
    Pixel,
    SimplexHit,
    View,
    asked_layers,
    crowding_layers,
    extent_of,
    usual_camera,
    usual_layers,
    usual_preset,
    usual_radius,
)
from gencech._scene import TYPE_KEY, Scene, SensorType, decimals
from gencech._snapshot import Snapshot
from gencech_gui.model.document import Document
from gencech_gui.model.signals import Signal
from gencech_gui.model.tool import Tool

# In a larger playback, the finest marks would only flicker, and cost frames.
_MOST_WITH_WITNESSES = 100


@dataclass(frozen=True)
class Pointing:
    """What a press would act on, and what is lit up."""

    ball: BallHit | None = None
    axis: int | None = None  # A move handle.
    simplex: SimplexHit | None = None
    ghost: Floats | None = None  # Where a click would place a ball.
    band: tuple[Pixel, Pixel] | None = None


@dataclass
class Hooks:
    """What features add to the views."""

    underlays: list[Callable[[QPainter], None]] = field(
        default_factory=list
    )  # Below the selection.
    overlays: list[Callable[[QPainter], None]] = field(default_factory=list)
    pane_marks: list[Callable[[QPainter, str], None]] = field(
        default_factory=list
    )  # Given its kind.
    keys: list[Callable[[int], bool]] = field(default_factory=list)  # True if it took the key.
    # Each may return a `Drag` for a press on empty space.
    drags: list[Callable[[Pixel], Any]] = field(default_factory=list)
    ball_hints: list[Callable[[int], str]] = field(default_factory=list)  # For a ball's row.


class ViewState(QObject):
    camera_changed = Signal()
    display_changed = Signal()
    marks_changed = Signal()
    isolation_changed = Signal()
    motion_changed = Signal()
    new_ball_changed = Signal()
    tool_changed = Signal()
    escaped = Signal()
    hinted = Signal(str)
    said = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self.camera = Camera()
        self.display = Display(layers=usual_layers(COMPLEX))
        self.pointing = Pointing()
        self.hooks = Hooks()
        self.preview: tuple[Scene, Snapshot] | None = (
            None  # A plan that is drawn in the scene's place.
        )
        self.marked: tuple[str, int] | None = None  # One of "holes", "gaps", "tunnels" or "bar".
        self.isolation: Isolation | None = None
        self._set_aside: frozenset[str] = frozenset()  # The layers that a dense scene turned off.
        self.tool: Tool | None = None
        self.adding = self.moving = False
        # While set, a click anywhere on a simplex selects it, and the selection is drawn faintly.
        self.inspecting = False
        self.lights_simplices = True  # Whether the one under the pointer lights up.
        self.new_radius = 1.0
        self.new_type_name: str | None = None
        self._preset_layers: dict[str, frozenset[str]] = {}
        # While set, the view keeps these balls in sight as the window is resized.
        self._fitted: tuple[Floats, Floats, float] | None = None

    def view_of(self, document: Document) -> View:
        display = self.display
        if document.playing and len(document.scene) > _MOST_WITH_WITNESSES:
            display = replace(display, layers=display.layers - {"witnesses", "rips"}, hurried=True)
        view = View(*(self.preview or (document.drawn, document.snapshot)), self.camera, display)
        return self.isolation.applied_to(view) if self.isolation else view

    def start_on(self, scene: Scene) -> None:
        """Choose the camera, the layers, the grid and the radius of new balls to suit a scene."""
        self.mark(None)
        self.use(None)
        self.use_preset(usual_preset(scene))
        self.show_intruder(bool(asked_layers(scene)))
        layers = self.chosen_layers(COMPLEX)
        self._set_aside = layers & crowding_layers(scene)
        self.set_layers(COMPLEX, layers - self._set_aside)
        self.camera = usual_camera(scene.dimension, self.camera.width, self.camera.height)
        self.suit(scene)
        self.fit_scene(scene)

    def suit(self, scene: Scene) -> None:
        """Choose the grid and the radius of new balls to suit a scene."""
        self.set_new_ball(usual_radius(scene))
        if kind := next(iter(scene.parts.types.values()), None):
            self.use_type(kind)
        self.set_display(self.display.suited_to(scene))

    def fit(self, centers: Floats, radii: Floats, fill: float = FILL) -> None:
        self._fitted = centers, radii, fill
        self.resize(self.camera.width, self.camera.height)

    def fit_scene(self, scene: Scene) -> None:
        self.fit(*extent_of(scene, self.new_radius))

    def layers_in(self, preset: str) -> frozenset[str]:
        if preset == self.display.preset:
            return self.display.layers
        return self._preset_layers.get(preset, usual_layers(preset))

    def chosen_layers(self, preset: str) -> frozenset[str]:
        """Return the layers as the user has them, whatever a dense scene has turned off."""
        return self.layers_in(preset) | (self._set_aside if preset == COMPLEX else set())

    def set_layers(self, preset: str, layers: frozenset[str]) -> None:
        self._preset_layers[preset] = layers
        if preset == self.display.preset:
            self.set_display(replace(self.display, layers=layers))

    def show_intruder(self, is_shown: bool) -> None:
        """It is a question about the scene, so it is the same in every preset."""
        for preset in (COMPLEX, COVERAGE):
            layers = self.layers_in(preset)
            self.set_layers(preset, layers | {"intruder"} if is_shown else layers - {"intruder"})

    def use_preset(self, preset: str) -> None:
        if preset != self.display.preset:
            self._preset_layers[self.display.preset], layers = (
                self.display.layers,
                self.layers_in(preset),
            )
            self.set_display(replace(self.display, preset=preset, layers=layers, comparing=""))

    def mark(self, marked: tuple[str, int] | None, isolation: Isolation | None = None) -> None:
        self.marked, before, self.isolation = marked, self.isolation, isolation
        if isolation != before:
            self.isolation_changed.emit()
        self.marks_changed.emit()

    def set_new_ball(self, radius: float, type_name: str | None = None) -> None:
        self.new_radius, self.new_type_name = radius, type_name
        self.new_ball_changed.emit()

    def use_type(self, kind: SensorType | None) -> None:
        radius = kind.radius if kind else self.new_radius
        if kind and kind.sheet:  # It is derived again as each sensor is placed.
            radius = float(f"{radius:.4g}")
        self.set_new_ball(radius, kind.name if kind else None)

    def new_ball(self, center: Floats) -> Scene:
        ball = Scene.of([center], self.new_radius)
        return ball.with_column(TYPE_KEY, np.arange(1), self.new_type_name)

    def point_at(self, pixel: Pixel) -> Floats:
        """Return the point of the plane under a pixel, rounded as the mouse is."""
        return decimals.snap(self.camera.flat_points(np.array(pixel)), self.quantum())

    def set_camera(self, camera: Camera) -> None:
        self.camera, self._fitted = camera, None
        self.camera_changed.emit()

    def resize(self, width: int, height: int) -> None:
        self.camera = replace(self.camera, width=max(width, 1), height=max(height, 1))
        if self._fitted:
            self.camera = self.camera.fitted(*self._fitted)
        self.camera_changed.emit()

    def set_display(self, display: Display) -> None:
        if display != self.display:
            self.display = display
            self.display_changed.emit()

    def set_preview(self, preview: tuple[Scene, Snapshot] | None) -> None:
        if preview or self.preview:
            self.preview = preview
            self.display_changed.emit()

    def point(self, pointing: Pointing) -> None:
        self.pointing = pointing
        self.marks_changed.emit()

    def use(self, tool: Tool | None) -> None:
        self.tool = tool
        self.point(Pointing())
        self.tool_changed.emit()

    def set_moving(self, moving: bool) -> None:
        if moving != self.moving:
            self.moving = moving
            self.motion_changed.emit()

    def quantum(self, fraction_of_grid: float = 1.0) -> float:
        """Return what the mouse rounds to: the grid, or the fewest decimals that hit each pixel."""
        if self.display.snap:
            return self.display.grid_step * fraction_of_grid
        return decimals.decade(1 / self.camera.scale)
