"""The face that a section plane lays open, drawn by the 2D layers."""

import numpy as np

from gencech._base import Floats
from gencech._render.camera import Camera
from gencech._render.layer import Layer
from gencech._render.layers.disks import disk_fills
from gencech._render.layers.holes import hole_shapes
from gencech._render.shapes import Area, Circles, Figure, Style
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile
from gencech._render.view import Display, View
from gencech._snapshot import Section, Snapshot

# The corners of the two triangles that carry a picture, as fractions of its width and height.
PICTURE_CORNERS = np.array([[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]], float)


def _face(space: Space) -> Solid | None:
    if (section := space.snapshot.section) is None or not len(section.scene):
        return None
    sources = section, space.theme, 400 if space.moving else 800
    return Solid(SolidKind.PICTURE, _picture, sources, is_cut=False)


def _picture(section: Section, theme: Theme, longest_side: int) -> tuple[Floats, Figure]:
    plane, flat, few = section.plane, section.holes.scene, len(section.holes.scene) <= 200
    box = section.scene.box()[:, plane.other_axes]
    extent = box[1] - box[0] + 0.6 * section.scene.typical_radius
    scale = longest_side / extent.max()
    width, height = np.ceil(extent * scale).astype(int).tolist()
    camera = Camera(width, height, (*box.mean(axis=0).tolist(), 0.0), scale)
    view = View(flat, Snapshot(holes=section.holes), camera, Display(theme))
    tile = Tile(*view, Detail.RICH if few else Detail.NORMAL, (0, 0, width, height))
    disks, fills = (tile.pixels(flat.centers), flat.radii * scale), list(disk_fills(tile))
    shapes = [
        Area([tile.outline()], Style(fill=theme.panel, fill_opacity=0.4)),
        # An opaque backing sets the slices apart from all that lies behind them.
        Circles(*disks, Style(fill=theme.canvas, smooth=False)),
        *fills,
        *fills,
        *hole_shapes(tile),
        Circles(*disks, Style(theme.rim, longest_side / (400 if few else 1000))),
        Area([tile.outline()], Style(theme.muted, longest_side / 120)),
    ]
    corners = np.full((2, 3, 3), plane.position)
    corners[..., plane.other_axes] = (
        box.mean(axis=0) + (PICTURE_CORNERS - 0.5) * (width, height) / scale
    )
    return corners, Figure(width, height, theme.canvas, shapes)


SECTION = Layer("section", space={150: _face}, needs="section")
