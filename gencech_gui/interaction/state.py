"""How the scene is being looked at and pointed at. None of it is saved or undone."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from PyQt6.QtCore import QObject

from gencech._analysis.lens import Lens, Pixel
from gencech._analysis.picking import BallHit, SimplexHit
from gencech._scene import decimals
from gencech._scene.scene import Scene
from gencech._scene.site import TYPE_KEY, SensorType
from gencech._types import Floats, Ints
from gencech_gui.floor_image import floor_box
from gencech_gui.interaction.tool import Tool
from gencech_gui.signals import Signal
from gencech_gui.theme import LIGHT, Theme

if TYPE_CHECKING:
    from gencech._analysis.explanation import Explanation

OVERLAY, SIDE_BY_SIDE = "overlay", "side_by_side"
PLANNING_ONLY = ("depth", "gaps", "weak")
LAYERS = (
    "floor_plan",
    "field",
    *PLANNING_ONLY,
    "disks",
    "edges",
    "triangles",
    "higher",
    "witnesses",
    "holes",
    "tunnels",
    "rips",
    "labels",
)
DEFAULT_LAYERS = frozenset(LAYERS) - {"labels", *PLANNING_ONLY}
PLANNING_LAYERS = frozenset({"floor_plan", "field", "disks", "holes", *PLANNING_ONLY})


@dataclass(frozen=True)
class Look:
    """What is drawn, and in which colours."""

    theme: Theme = LIGHT
    layers: frozenset[str] = DEFAULT_LAYERS
    comparing: str = ""  # Or OVERLAY, or SIDE_BY_SIDE.
    type_scale: float = 1.0
    hurried: bool = False  # Whether rims may be jagged, which is much quicker.
    planning: bool = False
    other_layers: frozenset[str] = PLANNING_LAYERS  # Those of the view that is not shown.
    grid_step: float = 0.1
    snap: bool = False
    work_height: float = 0.0


@dataclass(frozen=True)
class Pointing:
    """What a press would act on, and what is lit up."""

    ball: BallHit | None = None
    axis: int | None = None  # A move handle.
    simplex: SimplexHit | None = None
    ghost: Floats | None = None  # Where a click would place a ball.
    band: tuple[Pixel, Pixel] | None = None


class Proposal(NamedTuple):
    scene: Scene  # As it would be.
    rows: Ints  # Of the balls that are new in it, or switched off.
    step: str
    words: str


class ViewState(QObject):
    lens_changed = Signal()
    look_changed = Signal()
    marks_changed = Signal()
    motion_changed = Signal()
    sizes_changed = Signal()  # The radius or the type of new balls.
    tool_changed = Signal()
    proposal_changed = Signal()
    step_changed = Signal()
    accepted = Signal()
    escaped = Signal()
    hinted = Signal(str)
    said = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self.lens = Lens()
        self.look = Look()
        self.pointing = Pointing()
        self.marked_hole: int | None = None
        self.marked_tunnel: int | None = None
        self.marked_gap: int | None = None
        self.tool: Tool | None = None
        self.proposal: Proposal | None = None
        self.new_type: SensorType | None = None
        self.explaining = False
        self.explanation: Explanation | None = None
        self.step = 0
        self.cycle: Ints | None = None  # Simplices, as rows of the scene.
        self.adding = False
        self.moving = False
        self.new_radius = 1.0
        # While set, the view keeps these balls in sight as the window is resized.
        self._fitted: tuple[Floats, Floats, float] | None = None

    def set_lens(self, lens: Lens) -> None:
        self.lens, self._fitted = lens, None
        self.lens_changed.emit()

    def resize(self, width: int, height: int) -> None:
        self.lens = replace(self.lens, width=max(width, 1), height=max(height, 1))
        if self._fitted:
            self.lens = self.lens.fitted(*self._fitted)
        self.lens_changed.emit()

    def fit(self, centers: Floats, radii: Floats, fill: float = 0.88) -> None:
        if not len(centers):
            centers, radii = np.zeros((1, centers.shape[1])), np.array([5 * self.new_radius])
        self._fitted = centers, radii, fill
        self.resize(self.lens.width, self.lens.height)

    def fit_scene(self, scene: Scene) -> None:
        """Show the balls, the field and the floor plan."""
        field, floor = scene.site.field, floor_box(scene)
        corners = [part for part in (field and field.corners, floor) if part is not None]
        points = np.concatenate([scene.centers, *corners])
        self.fit(points, np.pad(scene.radii, (0, len(points) - len(scene))))

    def set_look(self, look: Look) -> None:
        if look != self.look:
            self.look = look
            self.look_changed.emit()

    def point(self, pointing: Pointing) -> None:
        self.pointing = pointing
        self.marks_changed.emit()

    def mark(
        self, hole: int | None = None, tunnel: int | None = None, gap: int | None = None
    ) -> None:
        self.marked_hole, self.marked_tunnel, self.marked_gap = hole, tunnel, gap
        self.marks_changed.emit()

    def set_planning(self, planning: bool) -> None:
        """Each of the two views keeps its own layers."""
        if planning != (look := self.look).planning:
            swapped = replace(look, layers=look.other_layers, other_layers=look.layers)
            self.set_look(replace(swapped, planning=planning, comparing=""))

    def go_to_step(self, step: int) -> None:
        steps = len(self.explanation.steps) if self.explanation else 0
        self.step = max(min(step, steps - 1), 0)
        self.step_changed.emit()
        self.marks_changed.emit()

    def light_cycle(self, cycle: Ints | None) -> None:
        if cycle is not self.cycle:
            self.cycle = cycle
            self.marks_changed.emit()

    def use(self, tool: Tool | None) -> None:
        self.tool = tool
        self.point(Pointing())
        self.tool_changed.emit()

    def propose(self, proposal: Proposal | None) -> None:
        if proposal is not self.proposal:
            self.proposal = proposal
            self.proposal_changed.emit()
            self.marks_changed.emit()

    def choose_type(self, kind: SensorType | None, radius: float | None = None) -> None:
        self.new_type = kind
        self.new_radius = kind.radius if kind else self.new_radius if radius is None else radius
        self.sizes_changed.emit()

    def suit_sizes_to(self, radius: float) -> None:
        self.choose_type(None, radius)
        self.set_look(replace(self.look, grid_step=decimals.round_step(radius / 4)))

    def new_ball(self, centre: Floats) -> Scene:
        extra = {TYPE_KEY: self.new_type.name} if self.new_type else None
        return Scene.of([centre], self.new_radius, extras=[extra])

    def set_moving(self, moving: bool) -> None:
        if moving != self.moving:
            self.moving = moving
            self.motion_changed.emit()

    def start_on(self, scene: Scene) -> None:
        """Choose the view, the grid and the radius of new balls to suit a scene."""
        field, types = scene.site.field, list(scene.site.types.values())
        radius = float(f"{scene.typical_radius:.2g}")
        if field and not len(scene):
            radius = decimals.round_step(np.ptp(field.box, axis=0).max() / 6)
        self.suit_sizes_to(radius)
        self.choose_type(types[0] if types else None)
        self.mark()
        self.use(None)
        self.propose(None)
        self.set_planning(bool(field or scene.site.floor_plan))
        height = 0.0
        self.lens = Lens(self.lens.width, self.lens.height)
        if scene.dimension == 3:
            self.lens = replace(self.lens, azimuth=28.0, elevation=24.0, perspective=True)
            if len(scene):
                height = float(decimals.snap(scene.centers[:, 2].min(), self.look.grid_step))
        self.set_look(replace(self.look, work_height=height))
        self.fit_scene(scene)

    def quantum(self, fraction_of_grid: float = 1.0) -> float:
        """What the mouse rounds to: the grid, or the shortest decimals that hit every pixel."""
        if self.look.snap:
            return self.look.grid_step * fraction_of_grid
        return decimals.decade(1 / self.lens.scale)
