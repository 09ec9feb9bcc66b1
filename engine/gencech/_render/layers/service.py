"""The demand points, the sites where sensors may go, and the links between sensors."""

from collections.abc import Iterator

import numpy as np

from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.markers import Marker, marker_shapes
from gencech._render.shapes import Markers, Segments, Shape, Style, polylines
from gencech._render.theme import Theme
from gencech._render.tile import Tile
from gencech._render.view import COVERAGE

_MOST_LINKS = 20_000


def _demand(tile: Tile) -> Iterator[Shape]:
    """The heavier a point, the larger its dot."""
    if not (demand := tile.scene.parts.demand):
        return
    service, kinds = tile.snapshot.service, np.full(len(demand), Marker.DEMAND)
    if service and service.missed is not None and service.scene.parts.demand is demand:
        kinds[service.missed] = Marker.MISSED
    usual, seen = np.median(demand.weights), tile.reaches(demand.corners, 0.0)
    classes = np.searchsorted([0.5 * usual, 2 * usual], demand.weights)
    for number, size in enumerate((2.2, 3.2, 4.8) if len(demand) < 2000 else (1.0, 1.4, 2.0)):
        rows = seen & (classes == number)
        yield Markers(tile.pixels(demand.corners[rows]), kinds[rows], size, tile.theme)


def _sites(tile: Tile) -> Iterator[Shape]:
    if sites := tile.scene.parts.sites:
        points = tile.pixels(sites.corners[tile.reaches(sites.corners, 0.0)])
        yield Markers(
            points, np.full(len(points), Marker.SITE), 4.2 if len(sites) < 300 else 2.4, tile.theme
        )


def link_style(theme: Theme) -> Style:
    return Style(theme.edge, 1.0, 0.55)


def _links(tile: Tile) -> Iterator[Shape]:
    service = tile.snapshot.service
    if service is None or service.links is None or service.groups is None:
        return
    centers = service.scene.centers[service.scene.enabled]
    ends = centers[service.links]
    ends = ends[tile.overlaps(ends.min(axis=1), ends.max(axis=1))][:_MOST_LINKS]
    yield Segments(tile.pixels(ends), link_style(tile.theme))
    apart = tile.pixels(centers[(service.groups > 0) & tile.reaches(centers, 0.0)])
    yield Markers(apart, np.full(len(apart), Marker.CUT_OFF), 6.8, tile.theme)


def _swatch(kind: Marker, size: float, theme: Theme) -> Swatch:
    return marker_shapes(SWATCH_MIDDLE, kind, size, theme)


DEMAND = Layer(
    "demand",
    ("Demand", ""),
    "The points that are to be covered",
    plane={145: _demand},
    swatch=lambda theme, _: _swatch(Marker.DEMAND, 4, theme),
    key=lambda theme, _: {"missed": _swatch(Marker.MISSED, 4, theme)},
    needs="service",
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    from_afar=True,
    applies=lambda scene: scene.parts.demand,
)
SITES = Layer(
    "sites",
    ("Sites", ""),
    "Where sensors may go",
    plane={144: _sites},
    swatch=lambda theme, _: _swatch(Marker.SITE, 4.2, theme),
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    from_afar=True,
    applies=lambda scene: scene.parts.sites,
)
LINKS = Layer(
    "links",
    ("Links", ""),
    "The sensors that can talk to one another",
    plane={140: _links},
    swatch=lambda theme, _: [polylines([[(3, 16), (17, 4)]], link_style(theme))],
    key=lambda theme, _: {"cut off": _swatch(Marker.CUT_OFF, 6.8, theme)},
    needs="service",
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    applies=lambda scene: scene.parts.link,
)
