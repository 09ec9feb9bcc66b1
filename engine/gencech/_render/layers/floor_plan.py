"""The picture behind everything."""

from collections.abc import Iterator

from gencech._render.layer import SWATCH_SQUARE, Layer, Swatch
from gencech._render.shapes import Picture, Shape, Style, polylines
from gencech._render.theme import Theme
from gencech._render.tile import Tile


def _picture(tile: Tile) -> Iterator[Shape]:
    if (plan := tile.scene.parts.floor_plan) and (box := plan.box()) is not None:
        (left, bottom), (right, top) = tile.pixels(box).tolist()
        rect = left, top, right - left, bottom - top
        yield Picture(rect, plan.image, plan.opacity, tile.theme.is_dark)


def _swatch(theme: Theme, dimension: int) -> Swatch:
    lines = [[*SWATCH_SQUARE, SWATCH_SQUARE[0]], [(10, 3), (10, 9)], [(3, 12), (12, 12)]]
    return [polylines(lines, Style(theme.muted))]


FLOOR_PLAN = Layer(
    "floor_plan",
    ("Floor plan", ""),
    "The picture behind everything",
    plane={10: _picture},
    swatch=_swatch,
    from_afar=True,
    applies=lambda scene: scene.parts.floor_plan,
)
