"""A periodic cell, and the faint images of the balls round it."""

from collections.abc import Iterator

import numpy as np

from gencech._render.layer import SWATCH_SQUARE, Layer
from gencech._render.markers import Marker
from gencech._render.shapes import Area, Circles, Markers, Shape, Style
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile
from gencech._scene import SHOWN_MARGIN, Scene, with_images
from gencech._snapshot import Plane

_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def _images(scene: Scene) -> Scene:
    """Return the images without the balls themselves."""
    return with_images(scene).taking(slice(int(scene.enabled.sum()), None))


def _circles(tile: Tile, style: Style) -> Iterator[Circles]:
    if tile.scene.parts.cell and "disks" in tile.display.layers:
        images = _images(tile.scene)
        near = tile.reaches(images.centers, images.radii)
        yield Circles(
            tile.pixels(images.centers[near]), images.radii[near] * tile.camera.scale, style
        )


def _fills(tile: Tile) -> Iterator[Shape]:
    return _circles(tile, Style(fill=tile.theme.disk, fill_opacity=0.24, smooth=False))


def _rims(tile: Tile) -> Iterator[Shape]:
    for circles in _circles(tile, Style(tile.theme.rim, 1.0, 0.45)):
        yield circles
        if tile.detail > Detail.COARSE:
            yield Markers(circles.centers, np.full(len(circles.radii), Marker.DOT), 1.6, tile.theme)


def _veil(tile: Tile) -> Iterator[Shape]:
    """What lies beyond the cell fades out, in steps."""
    if (cell := tile.scene.parts.cell) is None:
        return
    for margin, opacity in ((0, 0.55), (0.6 * SHOWN_MARGIN, 0.5), (SHOWN_MARGIN, 1)):
        ring = tile.pixels((_CORNERS * (1 + 2 * margin) - margin) @ cell.vectors)
        style = Style(fill=tile.theme.canvas, fill_opacity=opacity, smooth=False)
        yield Area([ring, tile.outline(2)], style)
    yield Area([tile.pixels(_CORNERS @ cell.vectors)], _style(tile.theme))


def _style(theme: Theme) -> Style:
    return Style(theme.text, 1.5)


def _box(space: Space) -> Solid | None:
    if (cell := space.scene.parts.cell) is None:
        return None
    return Solid(SolidKind.LINES, lambda box: box.edges, (cell,), space.theme.text, is_cut=False)


def _balls(space: Space) -> Solid | None:
    if space.scene.parts.cell is None or "disks" not in space.display.layers:
        return None
    return Solid(SolidKind.BALLS, _spots, (space.scene, space.plane, space.theme))


def _spots(scene: Scene, plane: Plane | None, theme: Theme) -> Spots:
    images = _images(scene)
    kept = kept_by(plane, images.centers)
    return Spots(
        images.centers[kept], rgba(theme.muted, 60 if len(scene) < 30 else 28), images.radii[kept]
    )


CELL = Layer(
    "cell",
    ("Periodic cell", "Periodic cell"),
    "What leaves it on one side comes in at the other",
    plane={41: _fills, 91: _rims, 170: _veil},
    space={10: _box, 19: _balls},
    swatch=lambda theme, _: [Area([SWATCH_SQUARE], _style(theme))],
    from_afar=True,
    applies=lambda scene: scene.parts.cell,
)
