"""A loop of edges around each tunnel."""

from dataclasses import replace

import numpy as np

from gencech._base import Floats
from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.meshes import tunnel_edges
from gencech._render.shapes import Area, Style
from gencech._render.solids import Solid, SolidKind, Space
from gencech._render.theme import Theme
from gencech._render.view import COMPLEX
from gencech._scene import Scene
from gencech._snapshot import Tunnels


def _loops(space: Space) -> Solid | None:
    tunnels = space.snapshot.tunnels
    if tunnels is None or (space.is_crowded and space.moving):
        return None
    count = tunnels.count_from(space.display.least_width)
    style = space.theme.hole, 1.0 if count <= 12 else 0.6, 3.5 if count <= 12 else 1.5
    return Solid(SolidKind.LINES, _lines, (tunnels, space.scene, count), *style)


def _lines(tunnels: Tunnels, scene: Scene, count: int) -> Floats:
    """While a ball is dragged, the last loops follow it."""
    follows = np.array_equal(scene.ids, tunnels.scene.ids)
    return tunnel_edges(replace(tunnels, scene=scene) if follows else tunnels, count)[0]


def _swatch(theme: Theme, dimension: int) -> Swatch:
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    ellipse = np.column_stack([8 * np.cos(angles), 5 * np.sin(angles)]) + SWATCH_MIDDLE
    return [Area([ellipse], Style(theme.hole, 2.5))]


TUNNELS = Layer(
    "tunnels",
    ("", "Tunnel loops"),
    "A loop of edges around each of the widest tunnels",
    space={110: _loops},
    swatch=_swatch,
    needs="tunnels",
    shown_in=(COMPLEX,),
)
