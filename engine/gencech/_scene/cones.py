"""View cones: which way a sensor faces, how wide it sees, and whether it sees through walls."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Floats, SceneError, is_json_number
from gencech._scene.sensor_types import INSTALLED, TYPE_KEY, SensorType

# A ball or its type may have each of these keys. The ball's own comes first.
DIRECTION, APERTURE, LINE_OF_SIGHT = CONE_KEYS = "direction", "aperture", "line_of_sight"


class Cones(NamedTuple):
    """Each has an entry for every ball."""

    direction: Floats  # In degrees anticlockwise from +x. NaN if it has none.
    aperture: Floats  # The full angle. 360 if it sees all round.
    line_of_sight: Bools  # Whether every wall is opaque to it.


def check_cone(keys: Mapping[str, Any]) -> None:
    direction, aperture, line_of_sight = map(keys.get, CONE_KEYS)
    if direction is not None and not is_json_number(direction, -1e6, 1e6):
        raise SceneError(f"the direction must be a number of degrees, not {direction!r:.40}")
    if aperture is not None and not (is_json_number(aperture, 0, 360) and aperture > 0):
        raise SceneError(f"the aperture must be above 0 and at most 360, not {aperture!r:.40}")
    if not isinstance(line_of_sight, bool | None):
        raise SceneError(f'"{LINE_OF_SIGHT}" must be true or false, not {line_of_sight!r:.40}')


_last: list[tuple[np.ndarray, Mapping[str, SensorType], tuple[Cones, Bools]]] = []


def settings_of(attributes: np.ndarray, types: Mapping[str, SensorType]) -> tuple[Cones, Bools]:
    """Gather the balls' cones, and which are installed.

    The last answer is kept, since a drag asks again at every step.
    """
    for known, known_types, found in _last[:]:
        if known is attributes and (known_types is types or known_types == types):
            return found
    installed = np.zeros(len(attributes), bool)
    table = np.tile([np.nan, 360.0, 0.0], (len(attributes), 1))
    for row in np.flatnonzero(attributes).tolist():
        own = attributes[row]
        installed[row] = own.get(INSTALLED) is True
        kind = types.get(name) if isinstance(name := own.get(TYPE_KEY), str) else None
        for keys in (kind.other_keys, own) if kind else (own,):
            for column, key in enumerate(CONE_KEYS):
                if keys.get(key) is not None:
                    table[row, column] = keys[key]
    table[np.isnan(table[:, 0]) & (table[:, 1] < 360), 0] = 0.0
    found = Cones(table[:, 0], table[:, 1], table[:, 2] > 0), installed
    _last[:] = [(attributes, types, found)]
    return found
