"""The holes, hatched so that they do not rely on colour, and the voids."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats
from gencech._render.curves import outline_polygons
from gencech._render.layer import SWATCH_SQUARE, Layer
from gencech._render.layers.field import field_rings
from gencech._render.shapes import PERIOD, Area, Group, Pattern, Shape, Style, circles
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile
from gencech._render.view import COVERAGE
from gencech._snapshot import Holes, Plane, Uncovered


def uncovered_shapes(tile: Tile, regions: Uncovered | None, style: Style) -> Iterator[Shape]:
    """Draw holes or gaps. One that is too small to see still counts, so it is ringed."""
    if regions is None or regions.outlines is None:
        return
    # On a torus a hole has copies outside its own box.
    seen = tile.overlaps(regions.boxes[:, 0], regions.boxes[:, 1]) | bool(tile.scene.parts.cell)
    if not seen.any():
        return
    style = style._replace(width=1.6 if tile.detail is Detail.RICH else 1.0)
    # The pattern is pinned to the scene, so that panning leaves no seams.
    x, y = (np.rint(tile.pixels(np.zeros(2))) % PERIOD).tolist()
    yield Area(
        outline_polygons(regions.outlines, seen, tile.camera.scale, tile.pixels), style, (x, y)
    )
    if tile.detail > Detail.COARSE:
        tiny = _tiny_middles(regions.boxes[seen], 8 / tile.camera.scale)
        yield circles(tile.pixels(tiny), 7.5, Style(style.stroke, style.width))


def _tiny_middles(boxes: Floats, size: float) -> Floats:
    low, high = boxes.swapaxes(0, 1)
    return (low + high)[(high - low).max(axis=1) < size] / 2


def _style(theme: Theme, *, solid: bool) -> Style:
    style = Style(theme.hole, 1.2, fill=theme.hole)
    return style if solid else style._replace(fill_opacity=0.42, pattern=Pattern(theme.hole))


def hole_shapes(tile: Tile) -> Iterator[Shape]:
    """A plan shows only what lies in its field."""
    shapes = uncovered_shapes(tile, tile.snapshot.holes, _style(tile.theme, solid=tile.is_distant))
    if tile.display.preset == COVERAGE and (rings := field_rings(tile)):
        yield Group("in_field", list(shapes), rings)
    else:
        yield from shapes


def _voids(space: Space) -> Solid | None:
    sources = space.snapshot.holes, space.display.least_width
    return Solid(SolidKind.BODY, _walls, sources, space.theme.hole) if sources[0] else None


def _walls(holes: Holes, least_width: float) -> Floats:
    assert holes.surfaces is not None
    triangles, voids = holes.surfaces
    return triangles[voids < holes.count_from(least_width)] if least_width else triangles


def _tiny_voids(space: Space) -> Solid | None:
    """A void that is too small to see is a dot of its colour. A ring would pass for a tunnel."""
    holes, least = space.snapshot.holes, space.display.least_width
    sources = holes, least, space.plane, space.theme, space.camera.scale
    return Solid(SolidKind.DOTS, _dots, sources, size=4.5) if holes else None


def _dots(holes: Holes, least: float, plane: Plane | None, theme: Theme, scale: float) -> Spots:
    middles = _tiny_middles(holes.boxes[: holes.count_from(least)], 9 / scale)
    return Spots(middles[kept_by(plane, middles)], rgba(theme.hole))


HOLES = Layer(
    "holes",
    ("Holes", "Voids"),
    "Uncovered space, enclosed on all sides",
    plane={110: hole_shapes},
    space={100: _voids, 130: _tiny_voids},
    swatch=lambda theme, dimension: [Area([SWATCH_SQUARE], _style(theme, solid=dimension == 3))],
    needs="holes",
    from_afar=True,
)
# In the Rips pane, the simplices that fill a hole lie over it.
HOLES_BELOW = Layer("holes_below", plane={50: hole_shapes}, needs="holes", shown_in=())
