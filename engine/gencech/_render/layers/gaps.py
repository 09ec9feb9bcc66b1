"""The gaps, dotted to tell them from holes."""

import numpy as np

from gencech._render.layer import SWATCH_SQUARE, Layer
from gencech._render.layers.holes import uncovered_shapes
from gencech._render.shapes import Area, Pattern, Style
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.theme import Theme
from gencech._render.view import COVERAGE
from gencech._snapshot import Gaps, Plane


def gap_style(theme: Theme) -> Style:
    dots = Pattern(theme.gap_edge, dotted=True)
    return Style(theme.gap_edge, 1.2, fill=theme.gap, fill_opacity=0.28, pattern=dots)


def _in_space(space: Space) -> Solid | None:
    if space.snapshot.gaps is None:
        return None
    sources = space.snapshot.gaps, space.plane, space.theme
    return Solid(SolidKind.DOTS, _spots, sources, size=space.spot_size(2.4))


def _spots(gaps: Gaps, plane: Plane | None, theme: Theme) -> Spots:
    dots = np.empty((0, 3)) if gaps.dots is None else gaps.dots
    return Spots(dots[kept_by(plane, dots)], rgba(theme.gap, 200))


GAPS = Layer(
    "gaps",
    ("Gaps", "Gaps"),
    "Parts of the field that are covered fewer than k times",
    plane={100: lambda tile: uncovered_shapes(tile, tile.snapshot.gaps, gap_style(tile.theme))},
    space={120: _in_space},
    swatch=lambda theme, _: [Area([SWATCH_SQUARE], gap_style(theme))],
    needs="gaps",
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
    from_afar=True,
)
