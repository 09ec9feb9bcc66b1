"""The record that says all there is to say about one layer."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gencech._base import Floats
from gencech._render.shapes import Shape, rectangle
from gencech._render.solids import Solid, Space
from gencech._render.theme import Theme
from gencech._render.tile import MARGIN, Tile
from gencech._render.view import COMPLEX, COVERAGE, View
from gencech._scene import Scene

SWATCH_SIDE = 20
# What a swatch is mostly drawn with.
SWATCH_MIDDLE, SWATCH_SQUARE = (10, 10), rectangle(3, 3, 17, 17)
SWATCH_TRIANGLE = np.array([[10, 3], [18, 17], [2, 17]], float)
Swatch = Sequence[Shape]


def changed_boxes(before: Any, now: Any) -> Sequence[Floats | None]:
    """Return the boxes in which a part of the snapshot differs. None stands for everywhere."""
    return [getattr(now, "changed_box", None)]


@dataclass(frozen=True, eq=False)
class Layer:
    """The canvas, the 3D view, the legend and every figure are drawn from these records.

    Drawing functions are listed by their height: those of all layers are drawn lowest first.
    """

    name: str
    titles: tuple[str, str] = (
        "",
        "",
    )  # In the legend, in 2D and in 3D. With none it has no toggle.
    tip: str = ""
    plane: Mapping[int, Callable[[Tile], Iterable[Shape]]] = field(default_factory=dict)
    space: Mapping[int, Callable[[Space], Solid | None]] = field(default_factory=dict)
    over_space: Callable[[View], Iterable[Shape]] | None = None  # Drawn flat, over the 3D picture.
    # These two take the theme and the dimension. The key explains the layer's own marks.
    swatch: Callable[[Theme, int], Swatch] = lambda theme, dimension: ()
    key: Callable[[Theme, int], Mapping[str, Swatch]] = lambda theme, dimension: {}
    needs: str = ""  # The part of the snapshot that it draws.
    is_asked_for: bool = False  # Whether that part is found only while the layer is on.
    replaces: tuple[str, ...] = ()  # The layers that are not drawn in the plane while it is on.
    dirty: Callable[[Any, Any], Sequence[Floats | None]] = changed_boxes  # When that part changes.
    reach: int = MARGIN  # How many pixels it draws beyond what it marks.
    offered_in: tuple[str, ...] = (COMPLEX, COVERAGE)
    shown_in: tuple[str, ...] = (COMPLEX, COVERAGE)  # At first.
    from_afar: bool = False  # Whether it is drawn even when the disks are mere specks.
    applies: Callable[[Scene], object] = lambda scene: True
