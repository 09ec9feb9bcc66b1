"""Shading by how many sensors cover each point of the field."""

from collections.abc import Iterator

from gencech._render.layer import SWATCH_SQUARE, Layer, Swatch
from gencech._render.layers.field import field_rings
from gencech._render.shapes import Area, DepthCount, Group, Shape, Style
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._render.view import COVERAGE

_OPACITIES = {"1×": 0.16, "2×": 0.32, "3×": 0.48, "4× or more": 0.64}


def _shading(tile: Tile) -> Iterator[Shape]:
    centers, radii, on, crossing, covering = tile.disks
    regions = tile.regions(Style()) if tile.covered else None
    covering = 0 if regions else covering
    chosen = on & crossing & (covering < len(_OPACITIES)) & (regions is None)
    shades = min(covering, len(_OPACITIES)), tile.theme.rim, tuple(_OPACITIES.values())
    yield Group(
        "covered",
        [DepthCount(tile.rect, centers[chosen], radii[chosen], *shades, regions)],
        field_rings(tile),
    )


def _shade(theme: Theme, opacity: float) -> Swatch:
    return [Area([SWATCH_SQUARE], Style(fill=theme.rim, fill_opacity=opacity))]


DEPTH = Layer(
    "depth",
    ("Times covered", ""),
    "How many sensors cover each point",
    plane={30: _shading},
    swatch=lambda theme, _: _shade(theme, 0.4),
    key=lambda theme, _: {name: _shade(theme, opacity) for name, opacity in _OPACITIES.items()},
    needs="covered",
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    from_afar=True,
)
