"""An arrow for the aim of each sensor with a view cone."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats
from gencech._render.layer import Layer
from gencech._render.shapes import Shape, Style, polygons, polylines
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile
from gencech._render.view import COVERAGE

ARROW_LENGTH = 28
# Pixels, as complex numbers, for an aim to the right.
_SHAFT = np.array([5, ARROW_LENGTH - 6])
_HEAD = ARROW_LENGTH + np.array([0, -9 + 4j, -9 - 4j])


def arrows(pixels: Floats, directions: Floats, theme: Theme) -> list[Shape]:
    turns = np.exp(-1j * np.radians(directions))[:, None]
    shafts, heads = (
        pixels[:, None] + (turns * part).view(float).reshape(len(pixels), len(part), 2)
        for part in (_SHAFT, _HEAD)
    )
    return [polylines(shafts, Style(theme.text, 1.6)), polygons(heads, Style(fill=theme.text))]


def _aims(tile: Tile) -> Iterator[Shape]:
    scene = tile.scene
    if not scene.model.is_round and tile.detail > Detail.COARSE:
        is_near = tile.reaches(scene.centers, ARROW_LENGTH / tile.camera.scale)
        aimed = is_near & scene.enabled & (scene.cones.aperture < 360)
        yield from arrows(
            tile.pixels(scene.centers[aimed]), scene.cones.direction[aimed], tile.theme
        )


AIMS = Layer("aims", plane={158: _aims}, reach=ARROW_LENGTH + 2, shown_in=(COVERAGE,))
