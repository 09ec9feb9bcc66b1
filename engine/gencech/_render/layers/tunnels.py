"""A loop of edges around each tunnel."""

import numpy as np

from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.meshes import tunnel_edges
from gencech._render.shapes import Area, Style
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.theme import Theme
from gencech._render.view import COMPLEX


def _loops(space: Space) -> Solid | None:
    holes = space.snapshot.holes
    if holes is None or (space.is_crowded and (space.moving or space.is_coarse)):
        return None
    style = (
        space.theme.hole,
        1.0 if len(holes.tunnels) <= 12 else 0.6,
        space.by_count(60, 3.5, 3.5, 1),
    )
    return Solid(SolidKind.LINES, lambda holes: tunnel_edges(holes)[0], (holes,), *style)


def _swatch(theme: Theme, dimension: int) -> Swatch:
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    ellipse = np.column_stack([8 * np.cos(angles), 5 * np.sin(angles)]) + SWATCH_MIDDLE
    return [Area([ellipse], Style(theme.hole, 2.5))]


TUNNELS = Layer(
    "tunnels",
    ("", "Tunnel loops"),
    "A loop of edges around each tunnel",
    space={110: _loops},
    swatch=_swatch,
    needs="holes",
    shown_in=(COMPLEX,),
)
