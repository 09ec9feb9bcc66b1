"""The doors, furniture and room names of a drawing, pale beneath everything."""

from collections.abc import Iterator

import numpy as np

from gencech._base import harmless
from gencech._render.layer import Layer, Swatch
from gencech._render.shapes import Segments, Shape, Style, Text, polylines
from gencech._render.theme import Theme
from gencech._render.tile import Tile

_TYPE_SIZE, _LONGEST_TEXT = 9.0, 24
# A text shows only if no earlier one stands in the same cell of this many pixels.
_CELL = np.array([90, 16])


def _style(theme: Theme) -> Style:
    return Style(theme.muted, 0.8, 0.55)


def _underlay(tile: Tile) -> Iterator[Shape]:
    if not (underlay := tile.scene.parts.underlay):
        return
    ends = underlay.segments
    seen = tile.overlaps(np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1]))
    yield Segments(tile.pixels(ends[seen]), _style(tile.theme))
    if not tile.display.writes_names:
        return
    places, scale = underlay.text_places, tile.camera.scale
    rows = np.unique(np.floor(places * scale / _CELL), axis=0, return_index=True)[1]
    for row in rows[tile.reaches(places[rows], _TYPE_SIZE * _LONGEST_TEXT / scale)].tolist():
        x, y = tile.pixels(places[row]).tolist()
        text = harmless(underlay.texts[row])
        text = text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"
        yield Text(x, y, text, tile.theme.muted, _TYPE_SIZE, 0.5)


def _swatch(theme: Theme, dimension: int) -> Swatch:
    swing = [(4 + 13 * np.sin(a), 16 - 13 * np.cos(a)) for a in np.linspace(0, np.pi / 2, 8)]
    return [polylines([[(4, 16), *swing]], Style(theme.muted))]


UNDERLAY = Layer(
    "underlay",
    ("Underlay", ""),
    "The lines and words of a drawing that block nothing",
    plane={12: _underlay},
    swatch=_swatch,
    applies=lambda scene: scene.parts.underlay,
)
