"""Triangles and higher simplices.

In 2D they are drawn as the convex hulls of the maximal simplices, in opaque colours and shallowest
first, so each point shows the deepest simplex over it and nothing piles up.
"""

import math
from collections.abc import Iterable, Iterator
from functools import partial

from gencech._render.layer import SWATCH_SQUARE, SWATCH_TRIANGLE, Layer, Swatch
from gencech._render.meshes import corners_in_space
from gencech._render.shapes import Area, Polygons, Segments, Shape, Style
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._render.view import COMPLEX

_SIZE_NAMES = ("4", "5", "6", "7+ disks")


def _hulls(tile: Tile, shades: Iterable[tuple[str, int, float]]) -> Iterator[Shape]:
    """Each shade is a colour, and the least and the most disks of the simplices that have it."""
    if tile.simplices:
        points, starts, corners, sizes = tile.hulls
        smooth = "edges" not in tile.display.layers  # Otherwise the edges hide the jagged sides.
        for colour, least, most in shades:
            if len(chosen := ((least <= sizes) & (sizes <= most)).nonzero()[0]):
                yield Polygons(
                    points, starts[chosen], corners[chosen], Style(fill=colour, smooth=smooth)
                )


def _triangles(tile: Tile) -> Iterator[Shape]:
    most = 3 if "higher" in tile.display.layers else math.inf
    return _hulls(tile, [(tile.theme.depths[0], 3, most)])


def _higher(tile: Tile) -> Iterator[Shape]:
    return _hulls(tile, zip(tile.theme.depths[1:], (4, 5, 6, 7), (4, 5, 6, math.inf), strict=True))


def _in_space(level: int, shade: int, few: float, many: float, space: Space) -> Solid | None:
    if space.simplices is None or space.is_busy:
        return None
    colour, opacity = space.theme.depths[shade], space.fainter(space.by_count(12, 0.26, few, many))
    return Solid(SolidKind.FACES, corners_in_space, (space.simplices, level), colour, opacity)


def _triangle_swatch(theme: Theme, dimension: int) -> Swatch:
    return [Area([SWATCH_TRIANGLE], Style(theme.edge, fill=theme.depths[dimension - 2]))]


def _higher_swatch(theme: Theme, dimension: int) -> Swatch:
    style = Style(theme.edge, fill=theme.depths[dimension])
    return [Area([SWATCH_SQUARE], style), Segments(SWATCH_SQUARE[[[0, 2], [1, 3]]], style)]


def _key(theme: Theme, dimension: int) -> dict[str, Swatch]:
    shades = zip(_SIZE_NAMES, theme.depths[1:], strict=True) if dimension == 2 else ()
    return {name: [Area([SWATCH_SQUARE], Style(fill=colour))] for name, colour in shades}


TRIANGLES = Layer(
    "triangles",
    ("Triangles", "Triangles"),
    "Three that share a point",
    plane={70: _triangles},
    space={40: partial(_in_space, 1, 1, 0.16, 0.1)},
    swatch=_triangle_swatch,
    needs="simplices",
    shown_in=(COMPLEX,),
)
HIGHER = Layer(
    "higher",
    ("Higher simplices", "Tetrahedra"),
    "Four or more that share a point",
    plane={80: _higher},
    space={50: partial(_in_space, 2, 3, 0.11, 0.06)},
    swatch=_higher_swatch,
    key=_key,
    needs="simplices",
    shown_in=(COMPLEX,),
)
