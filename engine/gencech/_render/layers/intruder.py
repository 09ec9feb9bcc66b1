"""The ground where an intruder could be, its start and its end, and its path."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gencech._base import Floats
from gencech._render.layer import SWATCH_MIDDLE, SWATCH_SQUARE, Layer, Swatch
from gencech._render.markers import Marker, marker_shapes
from gencech._render.shapes import Area, Labels, Markers, Shape, Style, circles, polylines
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._scene import Landmark


def _ground_style(theme: Theme) -> Style:
    return Style(theme.intruder, 0.8, 0.6, fill=theme.intruder, fill_opacity=0.34)


def _ground(tile: Tile) -> Iterator[Shape]:
    if (hiding := tile.snapshot.hiding) and hiding.rings:
        yield Area([tile.pixels(ring) for ring in hiding.rings], _ground_style(tile.theme))


def _line(points: Any, theme: Theme, *, dashed: bool = False) -> list[Shape]:
    return [
        polylines([points], Style(theme.canvas, 4.6, 0.85)),
        polylines([points], Style(theme.intruder, 2.2, dashed=dashed)),
    ]


def _runner(point: Any, theme: Theme) -> list[Shape]:
    return [circles(point, 6.5, Style(theme.canvas, 2.0, fill=theme.intruder))]


def _path(tile: Tile) -> Iterator[Shape]:
    """In a motion, the part of the path that is still to come is dashed."""
    if not ((hiding := tile.snapshot.hiding) and (found := hiding.intrusion)):
        return
    critical = tile.pixels(found.scene.centers[found.critical])
    yield Markers(critical, np.full(len(critical), Marker.CRITICAL), 6.5, tile.theme)
    if found.path is None:
        return
    points = tile.pixels(found.path[:, 1:])
    if (place := found.position(hiding.time)) is None:
        yield from _line(points, tile.theme, dashed=found.moves)
        if not found.moves:
            yield from _runner(points[0], tile.theme)
        return
    here, is_past = tile.pixels(place[None]), found.path[:, 0] <= hiding.time
    yield from _line(np.concatenate([here, points[~is_past]]), tile.theme, dashed=True)
    yield from _line(np.concatenate([points[is_past], here]), tile.theme)
    yield from _runner(here, tile.theme)


def _places(tile: Tile) -> Iterator[Shape]:
    parts, theme = tile.scene.parts, tile.theme
    for place, word, colour in (
        (parts.start, "Start", theme.intruder),
        (parts.end, "End", theme.hole),
    ):
        if place:
            yield from _place(tile, place, colour)
            if tile.display.annotated:
                corner, text = tile.pixels(_label_point(place)), place.called(word)
                yield Labels(corner, [text], theme.canvas, colour, tile.display.type_scale)


def _place(tile: Tile, place: Landmark, colour: str) -> Iterator[Shape]:
    points, lines, rings = place.pieces
    yield circles(tile.pixels(points), 4.5, Style(colour, 2.5, fill=tile.theme.canvas))
    yield polylines([tile.pixels(line) for line in lines], Style(colour, 4.0))
    if rings:
        style = Style(colour, 2.0, fill=colour, fill_opacity=0.18)
        yield Area([tile.pixels(ring) for ring in rings], style)


def _label_point(place: Landmark) -> Floats:
    """Return the corner that is nearest to the upper left, so that a label stays in the view."""
    return place.corners[[np.argmin(place.corners[:, 0] - place.corners[:, 1])]]


def _key(theme: Theme, dimension: int) -> dict[str, Swatch]:
    return {
        "path": _line(np.array([(3.0, 16), (17, 4)]), theme),
        "critical": marker_shapes(SWATCH_MIDDLE, Marker.CRITICAL, 7, theme),
    }


INTRUDER = Layer(
    "intruder",
    ("Intruder", ""),
    "Where an intruder could be, its path, and the sensors whose failure alone opens a route",
    plane={101: _ground, 171: _path, 172: _places},
    swatch=lambda theme, _: [Area([SWATCH_SQUARE], _ground_style(theme))],
    key=_key,
    needs="hiding",
    is_asked_for=True,
    replaces=("gaps", "holes", "weak", "heat"),
    shown_in=(),
    from_afar=True,
    applies=lambda scene: scene.parts.field or scene.parts.start,
)
