"""What tables and GeoJSON say of each sensor beyond its ball. `sensor_keys` reads it back."""

from fractions import Fraction
from typing import Any

import numpy as np

from gencech._base import Floats, is_json_number
from gencech._scene import (
    APERTURE,
    DIRECTION,
    HEIGHT,
    INSTALLED,
    LINE_OF_SIGHT,
    MOTION,
    SETTINGS,
    TILT,
    Scene,
    SensorType,
    bearings_of,
    geography,
    units,
    versions,
)

Columns = dict[str, list[Any]]
_FIRST = "sensor_type", "type_radius", "type_color", DIRECTION, APERTURE, LINE_OF_SIGHT
_WITH_COLUMNS = SETTINGS.keys() - {HEIGHT, TILT}


def sensor_columns(scene: Scene, factor: Fraction = Fraction(1)) -> Columns:
    """Return the columns that some sensor has a use for. Lengths are multiplied by `factor`."""
    columns: Columns = {}
    if scene.parts.types:
        described = {name: _described(kind, factor) for name, kind in scene.parts.types.items()}
        rows = [described[kind.name] if kind else {} for kind in scene.types()]
        for heading in next(iter(described.values())):
            if any(own[heading] is not None for own in described.values()):
                columns[heading] = [own.get(heading) for own in rows]
    direction, aperture, line_of_sight = scene.cones
    is_set = {APERTURE, LINE_OF_SIGHT} & scene.settings.keys_in_use
    if is_set or line_of_sight.any() or not np.isnan(direction).all():
        columns[DIRECTION] = with_gaps(direction)
        columns |= {APERTURE: aperture.tolist(), LINE_OF_SIGHT: line_of_sight.tolist()}
        if geography.is_mapped(scene):
            columns["bearing"] = with_gaps(bearings_of(scene))
    if scene.installed.any():
        columns[INSTALLED] = scene.installed.tolist()
    if len(np.flatnonzero(scene.attributes)) or {HEIGHT, TILT} & scene.settings.keys_in_use:
        others = [_without(_in_other_keys(own, factor), MOTION) for own in scene.ball_keys()]
        columns |= {"other_keys": others} if any(others) else {}
    # New columns go last, since programs may count on the places of the earlier ones.
    return {name: columns[name] for name in _FIRST if name in columns} | columns


def _in_other_keys(keys: dict[str, Any], factor: Fraction) -> dict[str, Any]:
    """Return the keys that have no column, with a height in the file's unit."""
    keys = {
        key: x
        for key, x in keys.items()
        if key not in _WITH_COLUMNS or not SETTINGS[key].is_valid(x)
    }
    return _with_height_times(keys, factor)


def _with_height_times(keys: Any, factor: Fraction) -> dict[str, Any]:
    if not is_json_number(height := keys.get(HEIGHT)):
        return dict(keys)
    return {**keys, HEIGHT: units.converted(np.array([height]), factor).item()}


def with_gaps(values: Floats) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.tolist()]


def _described(kind: SensorType, factor: Fraction) -> dict[str, Any]:
    return {
        "sensor_type": kind.name,
        "type_radius": units.converted(np.array([kind.radius]), factor).item(),
        "type_color": kind.color,
        "type_cost": kind.cost,
        "type_purpose": kind.purpose or None,
        "type_keys": _without(_with_height_times(kind.other_keys, factor), "cost", "purpose"),
    }


def _without(keys: Any, *names: str) -> dict[str, Any] | None:
    return versions.without_marks({key: keys[key] for key in keys if key not in names}) or None
