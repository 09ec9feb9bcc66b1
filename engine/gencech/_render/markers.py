"""The small signs for witnesses, centers and weak spots, in terms of plain shapes."""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import Floats
from gencech._render.shapes import Segments, Shape, Style, circles, polygons, rectangle
from gencech._render.theme import Theme

PLUS = np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
SALTIRE = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]])


class Marker(IntEnum):
    """The first five stand for the kinds of witness, and have their values."""

    SQUARE, RING, DIAMOND, TRIANGLE, SPOT, DOT, CROSS, CRITICAL, REDUNDANT, WORST = range(10)
    COSTLY, INSTALLED, DEMAND, MISSED, SITE, CUT_OFF = range(10, 16)


_CORNERS: dict[int, ArrayLike] = {
    Marker.SQUARE: rectangle(-1.2, -1.2, 1.2, 1.2),
    Marker.DIAMOND: [(0, -1), (1, 0), (0, 1), (-1, 0)],
    Marker.TRIANGLE: [(0, -1), (1, 1), (-1, 1)],
    Marker.CRITICAL: [(0, -1.15), (1.15, 0.9), (-1.15, 0.9)],
}
_EXCLAMATION = np.array([[(0, -0.35), (0, 0.12)], [(0, 0.52), (0, 0.53)]])


def marker_shapes(points: ArrayLike, kind: int, size: float, theme: Theme) -> list[Shape]:
    """Draw one kind of marker at some points. `size` is about its radius."""
    places = np.reshape(points, (-1, 2))

    def outlined(style: Style) -> Shape:
        return polygons(places[:, None] + size * np.array(_CORNERS[kind]), style)

    def strokes(lines: Floats, style: Style) -> Shape:
        return Segments((places[:, None, None] + size * lines).reshape(-1, 2, 2), style)

    match kind:
        case Marker.DOT:
            return [circles(places, size, Style(theme.canvas, fill=theme.text))]
        case Marker.SPOT:
            return [circles(places, 0.8 * size, Style(theme.witness_edge, 0.8, fill=theme.witness))]
        case Marker.INSTALLED | Marker.SITE:
            square, is_site = size * rectangle(-1.2, -1.2, 1.2, 1.2), kind == Marker.SITE
            style = Style(theme.accent, 1.2) if is_site else Style(theme.canvas, fill=theme.text)
            return [polygons(places[:, None] + square, style)]
        case Marker.DEMAND:
            return [circles(places, size, Style(fill=theme.depths[-1], fill_opacity=0.85))]
        case Marker.MISSED:  # It lies in a gap, so it must stand out against amber.
            return [circles(places, size + 0.6, Style(theme.canvas, 1.1, fill=theme.hole))]
        case Marker.CUT_OFF:
            return [circles(places, size, Style(theme.rips, 1.8))]
        case Marker.CROSS:
            return [strokes(SALTIRE, Style(theme.muted, 1.5))]
        case Marker.RING:
            widths = (
                (theme.witness_edge, min(0.8 * size, 2.9)),
                (theme.witness, min(0.5 * size, 1.6)),
            )
            return [circles(places, 1.3 * size, Style(*each)) for each in widths]
        case Marker.CRITICAL:
            triangle = outlined(Style(theme.canvas, fill=theme.hole))
            return [triangle, strokes(_EXCLAMATION, Style(theme.canvas, size / 4.5))]
        case Marker.COSTLY:
            disk = circles(places, size, Style(theme.gap_edge, fill=theme.gap))
            return [
                disk,
                strokes(1.2 * _EXCLAMATION - (0, 0.1), Style(theme.witness_edge, size / 4.5)),
            ]
        case Marker.REDUNDANT | Marker.WORST:
            radius, lines = (0.62, PLUS) if kind == Marker.WORST else (0.85, 0.35 * PLUS[:1])
            style = Style(theme.text, 1.3)
            ring = circles(places, radius * size, style._replace(fill=theme.canvas))
            return [ring, strokes(lines, style)]
    return [outlined(Style(theme.witness_edge, min(size / 4.5, 0.9), fill=theme.witness))]
