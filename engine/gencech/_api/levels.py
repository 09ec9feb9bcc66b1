"""The public way to ask for a signal level or a pixel density."""

import numpy as np
from numpy.typing import ArrayLike

from gencech._analysis import levels_at
from gencech._api.scene import Scene
from gencech._base import LARGEST_NUMBER, Floats


def signal(scene: Scene, points: ArrayLike, purpose: str | None = None) -> Floats:
    """Return the best level of any sensor at each point.

    For radios it is in dBm, and -inf where none arrives. For cameras it is in pixels a metre, and 0
    where none sees. Sensors with a plain radius have no level, and are left out.

    Parameters
    ----------
    scene : a 2D `Scene` whose sensors have types with a "radio", or types with a "camera"
    points : array (m, 2), in the scene's unit
    purpose : count only the sensors with this purpose; by default, the scene's own choice

    Returns
    -------
    An array (m,).

    Examples
    --------
    >>> radio = {"eirp": 20, "frequency": 2400, "required": -67}
    >>> types = [{"name": "AP", "radio": radio}]
    >>> office = Scene([[0, 0]], 0, units="m", types=types, sensor_types="AP")
    >>> signal(office, [[10, 0]]).round(1).tolist()
    [-40.1]
    """
    if not isinstance(scene, Scene):
        raise ValueError(f"signal takes a Scene, such as load() returns, not {scene!r:.40}")
    try:
        places = np.array(points, float)
    except (TypeError, ValueError):
        raise ValueError("the points must be an array of numbers, of shape (m, 2)") from None
    places = places.reshape(0, 2) if places.shape == (0,) else places
    if places.ndim != 2 or places.shape[1] != 2:
        raise ValueError(f"the points must have shape (m, 2), not {places.shape}")
    for row in np.flatnonzero(~(np.abs(places) <= LARGEST_NUMBER).all(axis=1))[:1]:
        raise ValueError(f"point {row} is {places[row].tolist()}, which is not finite")
    scene._inner.parts.refuse_cell("signal levels")
    chosen = scene if purpose is None else scene.replace(purpose=purpose)
    return levels_at(chosen._inner, places)
