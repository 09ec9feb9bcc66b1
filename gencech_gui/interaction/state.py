"""How the scene is being looked at and pointed at. None of it is saved or undone."""

from dataclasses import dataclass, replace

import numpy as np
from PyQt6.QtCore import QObject

from gencech._analysis.lens import Lens, Pixel
from gencech._analysis.picking import BallHit, SimplexHit
from gencech._scene import decimals
from gencech._scene.scene import Scene
from gencech._types import Floats
from gencech_gui.signals import Signal
from gencech_gui.theme import LIGHT, Theme

LAYERS = (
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
DEFAULT_LAYERS = frozenset(LAYERS) - {"labels"}


@dataclass(frozen=True)
class Look:
    """What is drawn, and in which colours."""

    theme: Theme = LIGHT
    layers: frozenset[str] = DEFAULT_LAYERS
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


class ViewState(QObject):
    lens_changed = Signal()
    look_changed = Signal()
    marks_changed = Signal()
    motion_changed = Signal()
    hinted = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)  # type: ignore[arg-type]
        self.lens = Lens()
        self.look = Look()
        self.pointing = Pointing()
        self.marked_hole: int | None = None
        self.marked_tunnel: int | None = None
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

    def set_look(self, look: Look) -> None:
        if look != self.look:
            self.look = look
            self.look_changed.emit()

    def point(self, pointing: Pointing) -> None:
        self.pointing = pointing
        self.marks_changed.emit()

    def mark(self, hole: int | None = None, tunnel: int | None = None) -> None:
        self.marked_hole, self.marked_tunnel = hole, tunnel
        self.marks_changed.emit()

    def set_moving(self, moving: bool) -> None:
        if moving != self.moving:
            self.moving = moving
            self.motion_changed.emit()

    def start_on(self, scene: Scene) -> None:
        """Choose the view, the grid and the radius of new balls to suit a scene."""
        self.new_radius = float(f"{scene.typical_radius:.2g}")
        self.pointing, self.marked_hole, self.marked_tunnel = Pointing(), None, None
        step = decimals.round_step(self.new_radius / 4)
        height = 0.0
        self.lens = Lens(self.lens.width, self.lens.height)
        if scene.dimension == 3:
            self.lens = replace(self.lens, azimuth=28.0, elevation=24.0, perspective=True)
            if len(scene):
                height = float(decimals.snap(scene.centers[:, 2].min(), step))
        self.set_look(replace(self.look, grid_step=step, work_height=height))
        self.fit(scene.centers, scene.radii)

    def quantum(self, fraction_of_grid: float = 1.0) -> float:
        """What the mouse rounds to: the grid, or the shortest decimals that hit every pixel."""
        if self.look.snap:
            return self.look.grid_step * fraction_of_grid
        return decimals.decade(1 / self.lens.scale)
