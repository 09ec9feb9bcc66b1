"""The disks or balls themselves."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Bools, Floats
from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.meshes import unit_sphere
from gencech._render.shapes import Circles, Shape, Style, circles, polygons
from gencech._render.solids import Solid, SolidKind, Space, Spots, rgba
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._scene import Scene
from gencech._snapshot import Plane

# Fills are one pale colour, so a pile tends to that colour and never to black.
_FILL_OPACITY = 0.24
_MOST_CIRCLES = 1500
_SATURATED = 20  # This many fills look the same as any more.
_MOST_SPHERES = 60


def _circles(tile: Tile, which: Bools, style: Style) -> Circles:
    disks = tile.disks
    # In a pile, more circles through one small rectangle add time but no information.
    most = _MOST_CIRCLES if tile.rect[2] * tile.rect[3] < 100**2 else None
    chosen = (which & disks.crossing).nonzero()[0][:most]
    return Circles(disks.centers[chosen], disks.radii[chosen], style)


def disk_fills(tile: Tile) -> Iterator[Shape]:
    centers, radii, on, _, covering = tile.disks
    if "depth" in tile.display.layers:
        return
    if tile.covered:
        yield tile.regions(Style(fill=tile.theme.disk, fill_opacity=_FILL_OPACITY, smooth=False))
        return
    if tile.is_distant:  # There is no room for a rim. No speck is smaller than a pixel.
        yield Circles(
            centers[on], np.maximum(radii[on], 0.7), Style(fill=tile.theme.disk, fill_opacity=0.6)
        )
        return
    # The rims hide the jagged edge.
    style = Style(fill=tile.theme.disk, fill_opacity=_FILL_OPACITY, smooth=False)
    if covering < _SATURATED:
        yield _circles(tile, on, style)
    if covering:
        yield polygons([tile.outline()] * min(covering, _SATURATED), style)


def _rims(tile: Tile) -> Iterator[Shape]:
    if tile.is_distant:
        return
    theme, on, smooth = tile.theme, tile.disks.on, not tile.display.hurried
    strength = min((0.3, 0.5, 0.7)[tile.detail], (0.7, 0.6, 0.4, 0.3, 0.25)[tile.crowding])
    usual = Style(theme.rim, 1.0, strength, smooth=smooth)
    if covered := tile.covered:
        # Outlines with shadows in them are busy, so they are fainter than circles.
        plain, opacity = np.ones(len(covered.ids), bool), 0.7 if len(covered.ids) <= 30 else 0.25
        for colour, typed in covered.scene.by_colour(np.flatnonzero(covered.scene.enabled)).items():
            yield tile.regions(usual._replace(stroke=colour, opacity=opacity), typed)
            plain &= ~typed
        yield tile.regions(usual._replace(opacity=opacity), plain)
    else:
        plain, width = on.copy(), (1.0, 1.2, 1.6)[tile.detail]
        for colour, typed in tile.scene.by_colour(tile.near_rows).items():
            yield _circles(tile, on & typed, Style(colour, width, smooth=smooth))
            plain &= ~typed
        yield _circles(tile, plain, usual)
    if not on.all():
        yield _circles(tile, ~on, Style(theme.muted, 1.0, 0.9, dashed=True, smooth=smooth))


def _balls(space: Space) -> Solid | None:
    if "exposure" in space.display.layers and space.snapshot.exposure:
        return None
    return Solid(SolidKind.BALLS, _ball_spots, (space.scene, space.plane, space.theme))


def _ball_spots(scene: Scene, plane: Plane | None, theme: Theme) -> Spots:
    if plane is not None:
        scene = scene.taking(plane.beyond(scene.centers) <= -scene.radii)
    # The more balls lie behind one another, the fainter each.
    alpha = round(255 * min(1.0, (30 / max(len(scene), 1)) ** 0.3))
    colours = np.where(
        scene.enabled[:, None], rgba(theme.rim, alpha), rgba(theme.muted, alpha // 3)
    )
    for colour, typed in scene.by_colour().items():
        colours[typed & scene.enabled] = rgba(colour, alpha)
    return Spots(scene.centers, colours, scene.radii)


def _cut_balls(space: Space) -> Solid | None:
    """A flat mark cannot be cut, so the balls that a section plane meets are real spheres."""
    if space.plane is None or space.is_busy:
        return None
    return Solid(SolidKind.SHELL, _spheres, (space.scene, space.plane), space.theme.rim, 0.18)


def _spheres(scene: Scene, plane: Plane) -> Floats:
    cut = scene.taking(scene.enabled & (np.abs(plane.beyond(scene.centers)) < scene.radii))
    sphere = unit_sphere()[:, ::-1] if len(cut) <= _MOST_SPHERES else np.empty((0, 3, 3))
    return (cut.centers[:, None, None] + cut.radii[:, None, None, None] * sphere).reshape(-1, 3, 3)


def type_swatch(colour: str) -> Swatch:
    return [circles(SWATCH_MIDDLE, 7, Style(colour, 1.8))]


DISKS = Layer(
    "disks",
    ("Disks", "Balls"),
    "What each sensor covers",
    plane={40: disk_fills, 90: _rims},
    space={20: _balls, 30: _cut_balls},
    swatch=lambda theme, _: [
        circles(SWATCH_MIDDLE, 8, Style(theme.rim, fill=theme.disk, fill_opacity=0.4))
    ],
    needs="covered",
    from_afar=True,
)
