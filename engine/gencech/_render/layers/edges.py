"""The edges of the complex."""

from collections.abc import Iterator

from gencech._render.layer import Layer
from gencech._render.meshes import corners_in_space
from gencech._render.shapes import Segments, Shape, Style, polylines
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.tile import Detail, Tile
from gencech._render.view import COMPLEX


def _in_plane(tile: Tile) -> Iterator[Shape]:
    if simplices := tile.simplices:
        rows = simplices.levels[0].rows
        # Lines are drawn much faster when they are no wider than a pixel.
        width = 1.3 if tile.detail is Detail.RICH and len(rows) < 150 else 1.0
        opacity = (0.85, 0.5, 0.36, 0.24, 0.14)[tile.crowding]
        opacity = min(opacity, (0.22, 0.55, 0.85)[tile.detail])
        yield Segments(tile.corners_of(rows), Style(tile.theme.edge, width, opacity))


def _in_space(space: Space) -> Solid | None:
    if space.simplices is None or (space.moving and space.is_crowded):
        return None
    opacity, width = space.fainter(space.by_count(60, 0.7, 0.7, 0.4)), space.by_count(20, 1.6, 1, 1)
    return Solid(
        SolidKind.LINES, corners_in_space, (space.simplices, 0), space.theme.edge, opacity, width
    )


EDGES = Layer(
    "edges",
    ("Edges", "Edges"),
    "Two that touch",
    plane={130: _in_plane},
    space={70: _in_space},
    swatch=lambda theme, _: [polylines([[(3, 16), (17, 4)]], Style(theme.edge, 1.6))],
    needs="simplices",
    shown_in=(COMPLEX,),
)
