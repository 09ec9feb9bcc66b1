"""The best level at each cell of a grid."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, words
from gencech._scene import (
    CAMERA,
    DENSITY_MARKS,
    PlaneField,
    Requirement,
    Scene,
    from_decibels,
    level_in_words,
    sensor_name,
)

_RADIO_STEPS = (-10, 0, 10, 20, 30)


class Grid(NamedTuple):
    """Its cells are numbered row by row, from the top left."""

    box: Floats
    shape: tuple[int, int]
    points: Floats

    @classmethod
    def over(cls, box: Floats, cells: int) -> "Grid":
        sides = np.maximum(np.ptp(box, axis=0), 1e-3 * np.ptp(box, axis=0).max() or 1.0)
        across, down = np.ceil(sides / np.sqrt(sides.prod() / cells)).astype(int).tolist()
        xs = box[0, 0] + (np.arange(across) + 0.5) * sides[0] / across
        ys = box[0, 1] + (np.arange(down)[::-1] + 0.5) * sides[1] / down
        points = np.stack(np.meshgrid(xs, ys), axis=2).reshape(-1, 2)
        return cls(np.array([box[0], box[0] + sides]), (down, across), points)

    def cell_at(self, point: Floats) -> int | None:
        x, y = ((point - self.box[0]) / np.ptp(self.box, axis=0)).tolist()
        if not (0 <= x < 1 and 0 < y <= 1):
            return None
        return int((1 - y) * self.shape[0]) * self.shape[1] + int(x * self.shape[1])


def band_floors(requirement: Requirement) -> list[float]:
    """Return the least level of each band. The required level is always one of them."""
    if requirement.kind == CAMERA:
        return sorted({*DENSITY_MARKS.values(), requirement.level})
    return [requirement.level + step for step in _RADIO_STEPS]


@dataclass(frozen=True, eq=False)
class Heat:
    scene: Scene
    requirement: Requirement
    grid: Grid
    decibels: Floats
    servers: Ints
    crossed: Ints
    bands: np.ndarray  # 0 below every floor, 1 from the first floor, and so on.
    changed_box: Floats | None = None

    def weakest_in(self, area: PlaneField) -> float | None:
        """Return the lowest level at the cells of an area, or None if it holds no cell."""
        inside: Bools = area.holds(self.grid.points)
        if not inside.any():
            return None
        return float(from_decibels(self.requirement.kind, self.decibels[inside].min()))

    def describe(self, point: Floats) -> str:
        if (cell := self.grid.cell_at(point)) is None:
            return ""
        kind = self.requirement.kind
        if self.decibels[cell] == -np.inf:
            return "No camera sees this spot." if kind == CAMERA else "No signal reaches this spot."
        level = float(from_decibels(kind, self.decibels[cell]))
        name = sensor_name(self.scene, int(self.scene.rows([int(self.servers[cell])])[0]))
        if kind == CAMERA:
            enough = [use for use, least in DENSITY_MARKS.items() if level >= least]
            use = f"enough to {enough[-1]}" if enough else "too few to detect"
            return f"{level_in_words(kind, level)} from {name}: {use}."
        walls = words.plural(int(self.crossed[cell]), "wall") if self.crossed[cell] else "no wall"
        return f"{level_in_words(kind, level)} from {name}, through {walls}."
