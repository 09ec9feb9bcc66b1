"""The public way to generate a layout."""

import operator
from typing import Any

import numpy as np

from gencech._api.scene_arguments import as_field
from gencech._base import Floats, checked_length
from gencech._planning import LAYOUT_KINDS, generate


def generate_layout(
    kind: str,
    field: Any,
    radius: float | tuple[float, float],
    *,
    count: int | None = None,
    spacing: float | None = None,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """Place balls inside a field, at random or on a grid.

    Parameters
    ----------
    kind : "uniform", "poisson", "square" or "hexagonal"
    field : corners, a Shapely polygon, GeoJSON or a box
    radius : one radius for all, or the least and the greatest
    count : how many balls a uniform layout has
    spacing : how far apart the balls of the other kinds are
    seed : the same seed gives the same layout

    Returns
    -------
    The centers (n, d) and the radii (n,).

    Examples
    --------
    >>> centers, radii = generate_layout("square", [[0, 0], [2, 0], [2, 2], [0, 2]], 0.5, spacing=1)
    >>> centers.tolist()
    [[0.5, 0.5], [0.5, 1.5], [1.5, 0.5], [1.5, 1.5]]
    """
    name, amount = ("count", count) if kind == "uniform" else ("spacing", spacing)
    if kind in LAYOUT_KINDS and (amount is None or None not in (count, spacing)):
        raise ValueError(f"a {kind} layout takes {name}=, and only that")
    ends: Any = radius if np.shape(radius) == (2,) else (radius, radius)
    low, high = (checked_length(end, "the radius") for end in ends)
    size = checked_length(amount or 0, f"the {name}")
    return generate(kind, as_field(field, None), size, (low, high), operator.index(seed))
