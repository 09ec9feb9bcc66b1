"""The walls. The more of a signal one stops, the heavier it is drawn."""

from collections.abc import Iterator

import numpy as np

from gencech._render.layer import Layer, Swatch
from gencech._render.shapes import Segments, Shape, Style, polylines
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile

# The most transmission that each weight of line stands for, then its width and its opacity.
_WEIGHTS = {"opaque": (0.0, 3.0, 1.0), "dense": (0.6, 2.6, 0.7), "light": (0.85, 2.0, 0.55)}
_WEIGHTS["clear"] = 1.0, 1.2, 0.5


def _walls(tile: Tile) -> Iterator[Shape]:
    if not (walls := tile.scene.parts.walls):
        return
    ends, thinner = walls.segments, 1.0 if tile.detail is Detail.RICH else 0.7
    seen = tile.overlaps(np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1]))
    weights = np.searchsorted([most for most, *_ in _WEIGHTS.values()], walls.transmission)
    for weight, (_, width, opacity) in enumerate(_WEIGHTS.values()):
        style = Style(tile.theme.text, thinner * width, 0.15 if tile.scene.is_bare else opacity)
        yield Segments(tile.pixels(ends[seen & (weights == weight)]), style)


def _key(theme: Theme, dimension: int) -> dict[str, Swatch]:
    line = [[(4, 10), (16, 10)]]
    return {name: [polylines(line, Style(theme.text, x[1], x[2]))] for name, x in _WEIGHTS.items()}


WALLS = Layer(
    "walls",
    ("Walls", ""),
    "What blocks or weakens the sensors",
    plane={125: _walls},
    swatch=lambda theme, _: [polylines([[(4, 16), (4, 4), (17, 4)]], Style(theme.text, 3))],
    key=_key,
    from_afar=True,
    applies=lambda scene: scene.parts.walls,
)
