"""A dot at each center: square if the sensor is installed, and a cross if it is off."""

from collections.abc import Iterator

import numpy as np

from gencech._render.layer import Layer
from gencech._render.markers import Marker
from gencech._render.shapes import Markers, Shape
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile
from gencech._scene import Scene
from gencech._snapshot import Plane


def _marks(tile: Tile) -> Iterator[Shape]:
    centers, radii, on, _, _ = tile.disks
    kinds = np.where(tile.scene.installed[tile.near_rows], Marker.INSTALLED, Marker.DOT)
    kinds = np.where(on, kinds, Marker.CROSS)
    if tile.detail is Detail.COARSE:  # Only disks too small to see need a mark.
        centers, kinds = centers[radii < 1], kinds[radii < 1]
    yield Markers(centers, kinds, (1.6, 2.4, 3.4)[tile.detail], tile.theme)


def _dots(space: Space) -> Solid | None:
    if space.is_crowded and (space.moving or space.is_coarse):
        return None
    sources = space.scene, space.plane, space.theme
    return Solid(SolidKind.DOTS, _spots, sources, size=space.spot_size(3.6))


def _spots(scene: Scene, plane: Plane | None, theme: Theme) -> Spots:
    kept = kept_by(plane, scene.centers)
    colours = np.where(scene.enabled[kept, None], rgba(theme.text), rgba(theme.muted, 110))
    return Spots(scene.centers[kept], colours)


CENTERS = Layer("centers", plane={160: _marks}, space={140: _dots})
