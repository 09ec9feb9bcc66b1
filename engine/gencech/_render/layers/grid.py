"""The grid, and in 3D the work plane. With snapping on, its lines are those that disks snap to."""

import math
from collections.abc import Iterator

import numpy as np

from gencech._base import Floats
from gencech._render.layer import Layer
from gencech._render.shapes import Segments, Shape, Style
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.tile import Tile
from gencech._scene import decimals


def _lines(tile: Tile) -> Iterator[Shape]:
    display, camera = tile.display, tile.camera
    step, style = decimals.round_step(150 / camera.scale), Style(tile.theme.grid, smooth=False)
    if display.snap:
        step = display.grid_step * max(
            decimals.round_step(22 / camera.scale / display.grid_step), 1
        )
        style = Style(tile.theme.border, opacity=0.55, smooth=False)
    (left, bottom), (right, top) = tile.bounds.tolist()
    x, y, width, height = tile.rect
    lines: list[tuple[float, ...]] = []
    for i in range(math.ceil(left / step), math.floor(right / step) + 1):
        at = math.floor((i * step - camera.focus[0]) * camera.scale + camera.width / 2 + 1e-3)
        lines.append((at, y, at, y + height))
    for i in range(math.ceil(bottom / step), math.floor(top / step) + 1):
        at = math.floor((camera.focus[1] - i * step) * camera.scale + camera.height / 2 + 1e-3)
        lines.append((x, at, x + width, at))
    yield Segments(np.array(lines, float).reshape(-1, 2, 2), style)


def _floor(space: Space) -> Solid:
    low, high = space.scene.box()
    box = np.array([np.minimum(space.home[0], low), np.maximum(space.home[1], high)])
    step = decimals.round_step(max((box[1] - box[0])[:2].max() / 6, 1e-12 * np.abs(box).max()))
    sources = space.display.work_height, step, *np.rint(box[:, :2] / step).ravel().tolist()
    return Solid(SolidKind.LINES, _floor_lines, sources, space.theme.border, is_cut=False)


def _floor_lines(height: float, step: float, *corners: float) -> Floats:
    low, high = np.array(corners[:2]) - 1, np.array(corners[2:]) + 1
    lines = []
    for axis in range(2):
        places = low[axis] + np.arange(min(int(high[axis] - low[axis]), 60) + 1)
        ends = np.tile([[*low * step, height], [*high * step, height]], (len(places), 1, 1))
        ends[:, :, axis] = places[:, None] * step
        lines.append(ends)
    return np.concatenate(lines)


GRID = Layer("grid", plane={0: _lines}, space={0: _floor}, from_afar=True)
