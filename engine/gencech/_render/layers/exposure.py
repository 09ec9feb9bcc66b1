"""Balls in space, coloured by how much of each lies on the surface of the union."""

import numpy as np

from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.shapes import Style, circles
from gencech._render.solids import Solid, SolidKind, Space, Spots, kept_by, rgba
from gencech._render.theme import Theme
from gencech._snapshot import Exposure, Plane

_BANDS = {"under 10%": 0.0, "to 30%": 0.1, "more": 0.3}  # Of a ball's whole area.


def _colours(theme: Theme) -> list[str]:
    return [theme.rim, theme.gap, theme.rips]


def _balls(space: Space) -> Solid | None:
    if (exposure := space.snapshot.exposure) is None:
        return None
    return Solid(SolidKind.BALLS, _spots, (exposure, space.plane, space.theme))


def _spots(exposure: Exposure, plane: Plane | None, theme: Theme) -> Spots:
    """Buried balls are left out."""
    scene, is_seen = exposure.scene, exposure.sizes > 0
    rows = np.flatnonzero(scene.enabled)[is_seen]
    shares = exposure.sizes[is_seen] / (4 * np.pi * scene.radii[rows] ** 2)
    bands = np.digitize(shares, list(_BANDS.values())) - 1
    colours = np.array(
        [rgba(x, alpha) for x, alpha in zip(_colours(theme), (90, 255, 255), strict=True)]
    )
    kept = kept_by(plane, scene.centers[rows])
    return Spots(scene.centers[rows][kept], colours[bands][kept], scene.radii[rows][kept])


def _key(theme: Theme, dimension: int) -> dict[str, Swatch]:
    pairs = zip(_BANDS, _colours(theme), strict=True)
    return {name: [circles(SWATCH_MIDDLE, 6, Style(fill=colour))] for name, colour in pairs}


EXPOSURE = Layer(
    "exposure",
    ("", "Exposed area"),
    "The share of each ball's area that no other ball covers",
    space={21: _balls},
    swatch=lambda theme, dimension: _key(theme, dimension)["more"],
    key=_key,
    needs="exposure",
    is_asked_for=True,
    shown_in=(),
    applies=lambda scene: scene.dimension == 3,
)
