"""The simplices that only Rips has: dashed, and filled when the two complexes are compared."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from gencech._base import Floats, faces_of
from gencech._render.curves import inset
from gencech._render.layer import SWATCH_TRIANGLE, Layer
from gencech._render.shapes import Area, Segments, Shape, Style, polygons
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.tile import Detail, Tile, hides_fine_marks
from gencech._render.view import COMPLEX
from gencech._snapshot import Simplices

_DASHES = 7


def _hollow_triangles(tile: Tile) -> Floats:
    hollow = tile.simplices.hollow.get(3) if tile.simplices else None
    return np.empty((0, 3, 2)) if hollow is None else tile.corners_of(hollow)


def _dashes(tile: Tile) -> Iterator[Shape]:
    if not hides_fine_marks(tile.view) and len(corners := _hollow_triangles(tile)):
        is_bold = tile.detail is Detail.RICH and not tile.crowding
        width, margin = (1.6, 4.5) if is_bold else (1.0, 2.5)
        sides = inset(corners, margin)[:, [[0, 1], [1, 2], [2, 0]]]
        style = Style(tile.theme.rips, width, 0.55 if tile.crowding else 1.0, dashed=True)
        yield Segments(sides.reshape(-1, 2, 2), style)


def _fills(tile: Tile) -> Iterator[Shape]:
    yield polygons(_hollow_triangles(tile), Style(fill=tile.theme.rips_fill))


def _dashes_in_space(space: Space) -> Solid | None:
    if space.simplices is None or space.is_busy or space.is_coarse:
        return None
    width = space.by_count(20, 2, 1, 1)
    return Solid(SolidKind.LINES, _dashed_edges, (space.simplices,), space.theme.rips, size=width)


def _fills_in_space(space: Space) -> Solid | None:
    style = space.theme.rips, space.by_count(12, 0.3, 0.16, 0.16)
    if space.simplices is None:
        return None
    return Solid(SolidKind.FACES, _faces, (space.simplices,), *style)


def _faces(simplices: Simplices) -> Floats:
    """Return the triangles of the smallest Rips-only simplices."""
    rows = [np.empty((0, 3), np.int32), *(faces_of(rows, 3) for rows in simplices.hollow.values())]
    return simplices.balls[np.concatenate(rows), :3]


def _dashed_edges(simplices: Simplices) -> Floats:
    """Return the edges of each Rips-only simplex, dashed, and drawn in a little to stand clear."""
    lines = [np.empty((0, 2, 3))]
    for size, rows in simplices.hollow.items():
        corners = simplices.balls[rows, :3]
        corners += 0.14 * (corners.mean(axis=1, keepdims=True) - corners)
        lines.append(corners[:, list(combinations(range(size), 2))].reshape(-1, 2, 3))
    ends = np.concatenate(lines)[:, None, None]
    along = np.linspace(0, 1, 2 * _DASHES).reshape(_DASHES, 2, 1)
    dashes: Floats = ends[..., 0, :] + along * (ends[..., 1, :] - ends[..., 0, :])
    return dashes.reshape(-1, 2, 3)


RIPS_ONLY = Layer(
    "rips",
    ("Rips-only triangles", "Rips-only simplices"),
    "They touch, but share no point",
    plane={140: _dashes},
    space={80: _dashes_in_space},
    swatch=lambda theme, _: [Area([SWATCH_TRIANGLE], Style(theme.rips, 1.4, dashed=True))],
    needs="simplices",
    shown_in=(COMPLEX,),
)
RIPS_FILL = Layer(
    "rips_fill", plane={60: _fills}, space={60: _fills_in_space}, needs="simplices", shown_in=()
)
