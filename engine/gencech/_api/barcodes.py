"""The public persistence function."""

import numpy as np
from numpy.typing import ArrayLike

from gencech._api.balls import given_balls, takes_scene
from gencech._api.scene import Scene
from gencech._base import Floats, checked_length
from gencech._topology import find_bars


@takes_scene
def persistence(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    kind: str = "cech",
    max_scale: float | None = None,
) -> list[Floats]:
    """Find the scales at which holes are born and filled, as all radii grow by one factor.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    kind : "cech" or "rips"
    max_scale : where to stop; a bar that is still alive there dies at infinity

    Returns
    -------
    For each dimension below d, an array (m, 2) of births and deaths.

    Examples
    --------
    >>> persistence([[0, 0], [3, 0]], [1, 0.5])[0].tolist()
    [[0.0, 2.0], [0.0, inf]]
    """
    balls, dimension, _ = given_balls(centers, radii)
    if kind not in ("cech", "rips"):
        raise ValueError(f'kind must be "cech" or "rips", not {kind!r:.40}')
    unlimited = max_scale is None or (isinstance(max_scale, float) and max_scale == np.inf)
    limit = np.inf if unlimited else checked_length(max_scale, "max_scale")
    return find_bars(balls, dimension, kind, limit)
