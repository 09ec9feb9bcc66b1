"""The field's outline, and a shade over all that lies outside it."""

from collections.abc import Iterator

from gencech._base import Floats
from gencech._render.layer import SWATCH_SQUARE, Layer
from gencech._render.shapes import Area, Shape, Style
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._scene import PlaneField


def field_rings(tile: Tile) -> list[Floats]:
    field = tile.scene.parts.field
    return [tile.pixels(ring) for ring in field.rings] if isinstance(field, PlaneField) else []


def _style(theme: Theme) -> Style:
    return Style(theme.text, 1.8)


def _outside(tile: Tile) -> Iterator[Shape]:
    if rings := field_rings(tile):
        yield Area(
            [*rings, tile.outline(2)], Style(fill=tile.theme.muted, fill_opacity=0.1, smooth=False)
        )


def _outline(tile: Tile) -> Iterator[Shape]:
    if rings := field_rings(tile):
        yield Area(rings, _style(tile.theme))


def _box(space: Space) -> Solid | None:
    if (field := space.scene.parts.field) is None:
        return None
    return Solid(SolidKind.LINES, lambda box: box.edges, (field,), space.theme.text, is_cut=False)


FIELD = Layer(
    "field",
    ("Field", "Field"),
    "What is to be covered",
    plane={20: _outside, 120: _outline},
    space={10: _box},
    swatch=lambda theme, _: [Area([SWATCH_SQUARE], _style(theme))],
    from_afar=True,
    applies=lambda scene: scene.parts.field,
)
