"""The witness of each simplex, shaped by how it arose."""

from collections.abc import Iterator

import numpy as np

from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.markers import Marker, marker_shapes
from gencech._render.shapes import Markers, Shape
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile, hides_fine_marks
from gencech._render.view import COMPLEX
from gencech._snapshot import Plane, Simplices

_KEY = {"centre": Marker.SQUARE, "inherited": Marker.RING, "crossing": Marker.DIAMOND}


def _in_plane(tile: Tile) -> Iterator[Shape]:
    if tile.simplices is None or hides_fine_marks(tile.view):
        return
    points, kinds = [], []
    for rows, witnesses, origins in tile.simplices.levels:
        near = tile.simplices_near(rows)
        near = near[tile.reaches(witnesses[near], 0.0)]
        points.append(witnesses[near])
        kinds.append(origins[near, 0])
    size = 3.6 if tile.detail is Detail.RICH and not tile.crowding else 2.3
    yield Markers(tile.pixels(np.concatenate(points)), np.concatenate(kinds), size, tile.theme)


def _in_space(space: Space) -> Solid | None:
    if space.simplices is None or space.is_busy or space.is_coarse:
        return None
    sources = space.simplices, space.plane, space.theme
    return Solid(SolidKind.WITNESSES, _spots, sources, size=space.spot_size(5.5))


def _spots(simplices: Simplices, plane: Plane | None, theme: Theme) -> Spots:
    """A witness's kind travels in its opacity, so that one actor draws all the shapes."""
    points = np.concatenate([level.points for level in simplices.levels])
    colours = np.tile(rgba(theme.witness), (len(points), 1))
    colours[:, 3] -= 16 * np.concatenate([level.origins[:, 0] for level in simplices.levels])
    kept = kept_by(plane, points)
    return Spots(points[kept], colours[kept])


def _key(theme: Theme, dimension: int) -> dict[str, Swatch]:
    return {name: marker_shapes(SWATCH_MIDDLE, kind, 4.5, theme) for name, kind in _KEY.items()}


WITNESSES = Layer(
    "witnesses",
    ("Witness points", "Witness points"),
    "The shared point that proves a simplex",
    plane={150: _in_plane},
    space={90: _in_space},
    swatch=lambda theme, dimension: _key(theme, dimension)["crossing"],
    key=_key,
    needs="simplices",
    shown_in=(COMPLEX,),
)
