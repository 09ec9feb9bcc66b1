"""The outline and the name of each zone."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats, harmless
from gencech._render.layer import SWATCH_SQUARE, Layer
from gencech._render.shapes import Area, Labels, Shape, Style
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._render.view import COVERAGE
from gencech._scene import Zone, counted_zones


def zone_style(theme: Theme) -> Style:
    return Style(theme.rips, 2.0, dashed=True)


def label_corner(zone: Zone) -> Floats:
    corners = zone.area.corners
    return corners[np.argmin(corners.sum(axis=1))]


def _outlines(tile: Tile) -> Iterator[Shape]:
    for zone in counted_zones(tile.scene):
        yield Area([tile.pixels(ring) for ring in zone.area.rings], zone_style(tile.theme))


def _names(tile: Tile) -> Iterator[Shape]:
    if (zones := counted_zones(tile.scene)) and tile.display.writes_names:
        corners = tile.pixels(np.array([label_corner(zone) for zone in zones]))
        names, theme = [harmless(zone.name) for zone in zones], tile.theme
        yield Labels(corners, names, theme.rips, theme.canvas, tile.display.type_scale)


ZONES = Layer(
    "zones",
    ("Zones", ""),
    "The parts of the field that have a need of their own",
    plane={126: _outlines, 185: _names},
    swatch=lambda theme, _: [Area([SWATCH_SQUARE], zone_style(theme))],
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    from_afar=True,
    applies=lambda scene: scene.parts.zones and counted_zones(scene.counted()),
)
