"""What a layer gives the 3D view, and what it is given to decide that."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from gencech._base import Bools, Floats
from gencech._render.camera import Camera
from gencech._render.theme import Theme
from gencech._render.tile import Detail
from gencech._render.view import Display
from gencech._scene import Scene
from gencech._snapshot import Plane, Simplices, Snapshot

# With more simplices than this, faces and witnesses are left out while the view moves.
_BUSY = 600
# With more than this they are always left out: a frame would take seconds.
_OVERWHELMING = 300_000
# With more balls than this, a moving view shows only the balls and the voids.
_CROWDED = 1500


class SolidKind(Enum):
    """The first four are built as corners (m, 2 or 3, 3), and the next three as `Spots`."""

    LINES = auto()
    FACES = auto()
    BODY = auto()  # Lit faces, whose near side hides the far side.
    SHELL = auto()  # Faces that show from one side only.
    BALLS = auto()
    DOTS = auto()
    WITNESSES = auto()
    PICTURE = auto()  # Built as two triangles and the `Figure` on them.


class Spots(NamedTuple):
    """Round marks that face the eye."""

    points: Floats
    colours: ArrayLike  # One RGBA, or one for each.
    radii: Floats | None = None  # In the scene's units. With None, the solid's size decides.


class Solid(NamedTuple):
    """One actor of the 3D view. `build(*sources)` is called only when the sources change."""

    kind: SolidKind
    build: Callable[..., Any]
    sources: tuple[Any, ...]
    colour: str = "#ffffff"
    opacity: float = 1.0
    size: float = 1.0  # In pixels: the width of a line, or the radius of a spot.
    is_cut: bool = True  # Whether a section plane cuts its lines and faces.


@dataclass(frozen=True)
class Space:
    """One frame of a 3D view."""

    scene: Scene
    snapshot: Snapshot
    camera: Camera
    display: Display
    moving: bool
    home: Floats  # A box that the floor always spans, so that it stays put as balls move.

    @property
    def theme(self) -> Theme:
        return self.display.theme

    @property
    def plane(self) -> Plane | None:
        return self.snapshot.section.plane if self.snapshot.section else None

    @property
    def is_crowded(self) -> bool:
        return len(self.scene) > _CROWDED

    @property
    def is_coarse(self) -> bool:
        return Detail.of(self.scene, self.camera) is Detail.COARSE

    @property
    def simplices(self) -> Simplices | None:
        simplices = self.snapshot.simplices
        return simplices if simplices and simplices.levels else None

    @cached_property
    def is_busy(self) -> bool:
        """Whether there are too many simplices to draw more than their edges."""
        listed = sum(len(level.rows) for level in self.simplices.levels) if self.simplices else 0
        return listed > (_BUSY if self.moving else _OVERWHELMING)

    def by_count(self, most: int, handful: float, few: float, many: float) -> float:
        """Choose a value for at most `most` balls, for up to 60, or for more."""
        return handful if len(self.scene) <= most else few if len(self.scene) <= 60 else many

    def fainter(self, opacity: float) -> float:
        return 0.3 * opacity if self.is_crowded else opacity

    def spot_size(self, pixels: float) -> float:
        return pixels * self.by_count(20, 1, 0.72, 0.6)


def kept_by(plane: Plane | None, points: Floats) -> Bools | slice:
    """Return an index for the points that a section leaves."""
    return slice(None) if plane is None else plane.beyond(points) <= 0


def rgba(colour: str, alpha: int = 255) -> list[int]:
    return [*bytes.fromhex(colour[1:]), alpha]
