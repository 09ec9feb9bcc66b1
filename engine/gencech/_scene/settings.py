"""Each sensor's own settings, such as its type and its view cone, as typed columns.

To add a setting, give it a row in `SETTINGS`, and its key a row in `versions`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, SceneError, is_json_number

# These are the keys of a ball in the scene file.
TYPE_KEY, INSTALLED = "sensor_type", "installed"
DIRECTION, APERTURE, LINE_OF_SIGHT = CONE_KEYS = "direction", "aperture", "line_of_sight"
PAN, PAN_PERIOD = "pan", "pan_period"  # How far a cone swings in a motion, and how often.
HEIGHT, TILT = MOUNTING_KEYS = "height", "tilt"

Keys = Mapping[str, Any]
Rows = Ints | Bools | Sequence[int] | slice


class Setting(NamedTuple):
    """A column of text has None for a sensor with no value. Any other is floats, and has NaN."""

    kind: type
    is_valid: Callable[[Any], bool]
    rule: str  # What an invalid value is told.

    def unset(self, count: int) -> np.ndarray:
        return np.full(count, None, object) if self.kind is str else np.full(count, np.nan)

    def is_set(self, column: np.ndarray) -> Bools:
        return column != np.array(None) if self.kind is str else ~np.isnan(column)


def _is_flag(value: Any) -> bool:
    return isinstance(value, bool)


SETTINGS = {
    TYPE_KEY: Setting(str, lambda name: isinstance(name, str), "the type must be text"),
    DIRECTION: Setting(
        float,
        lambda angle: is_json_number(angle, -1e6, 1e6),
        "the direction must be a number of degrees",
    ),
    APERTURE: Setting(
        float,
        lambda angle: is_json_number(angle, 0, 360) and angle > 0,
        "the aperture must be above 0 and at most 360",
    ),
    LINE_OF_SIGHT: Setting(bool, _is_flag, f'"{LINE_OF_SIGHT}" must be true or false'),
    INSTALLED: Setting(bool, _is_flag, f'"{INSTALLED}" must be true or false'),
    PAN: Setting(
        float, lambda angle: is_json_number(angle, -360, 360), "the pan must be from -360 to 360"
    ),
    PAN_PERIOD: Setting(
        float,
        lambda seconds: is_json_number(seconds, 0) and seconds > 0,
        "the period of a pan must be more than 0",
    ),
    HEIGHT: Setting(float, is_json_number, "the height must be a number"),
    TILT: Setting(
        float, lambda angle: is_json_number(angle, -90, 90), "the tilt must be from -90 to 90"
    ),
}


class Cones(NamedTuple):
    """The view cone of every sensor, whether it is the sensor's own or its type's."""

    direction: Floats  # In degrees anticlockwise from +x. NaN if it has none.
    aperture: Floats  # The full angle. 360 if it sees all round.
    line_of_sight: Bools  # Whether every wall is opaque to it.


class Levels(NamedTuple):
    """What each sensor's data sheet gives it. Lengths are flat, and in the scene's unit."""

    radius: Floats  # With no wall. NaN for a sensor with no sheet.
    near: Floats  # The radius of the blind area at its foot.
    far: Floats  # Where the top of a tilted camera's view comes down to the target height.
    drop: Floats  # How far it is above that height.
    tilt: Floats
    at_one_metre: Floats  # In decibels.
    exponent: Floats
    floor: Floats  # The distance within which its level rises no further.

    @classmethod
    def none(cls, count: int) -> "Levels":
        values = np.nan, 0.0, np.inf, 0.0, np.nan, np.nan, 2.0, 0.0
        return cls._make(np.full(count, value) for value in values)


def check_setting(key: str, value: Any) -> None:
    if value is not None and not SETTINGS[key].is_valid(value):
        raise SceneError(f"{SETTINGS[key].rule}, not {value!r:.40}")


def check_mounting(keys: Keys) -> None:
    for key in MOUNTING_KEYS:
        check_setting(key, keys.get(key))


def check_cone(keys: Keys) -> None:
    for key in CONE_KEYS:
        check_setting(key, keys.get(key))


@dataclass(frozen=True, eq=False)
class Settings:
    """A setting that no sensor has needs no column, so a million bare balls pay nothing."""

    count: int
    columns: Mapping[str, np.ndarray] = field(default_factory=dict)

    @classmethod
    def split_from(cls, keys: np.ndarray) -> tuple["Settings", np.ndarray]:
        """Take the settings out of each ball's JSON keys. Return them, and the keys that are left.

        A value that its column cannot hold is left among the keys, so that it is not lost.
        """
        columns: dict[str, np.ndarray] = {}
        others = keys.copy()
        for row in np.flatnonzero(keys).tolist():
            left = {}
            for key, value in keys[row].items():
                if key in SETTINGS and SETTINGS[key].is_valid(value):
                    if key not in columns:
                        columns[key] = SETTINGS[key].unset(len(keys))
                    columns[key][row] = value
                else:
                    left[key] = value
            others[row] = left or None
        return cls(len(keys), columns), others

    def __getitem__(self, key: str) -> np.ndarray:
        return self.columns[key] if key in self.columns else SETTINGS[key].unset(self.count)

    @cached_property
    def keys_in_use(self) -> frozenset[str]:
        used = (key for key, column in self.columns.items() if SETTINGS[key].is_set(column).any())
        return frozenset(used)

    @cached_property
    def rows_by_type(self) -> dict[str, Ints]:
        """The rows of the sensors that name each type."""
        rows: dict[str, list[int]] = {}
        for row, name in enumerate(self.columns.get(TYPE_KEY, ())):
            if name is not None:
                rows.setdefault(name, []).append(row)
        return {name: np.array(own) for name, own in rows.items()}

    def as_json(self) -> list[dict[str, Any]]:
        """Return each sensor's settings, as the keys of a ball in the scene file."""
        balls: list[dict[str, Any]] = [{} for _ in range(self.count)]
        for key, setting in SETTINGS.items():
            if key in self.columns:
                rows = np.flatnonzero(setting.is_set(self.columns[key]))
                for row, value in zip(rows.tolist(), self.columns[key][rows].tolist(), strict=True):
                    balls[row][key] = setting.kind(value)
        return balls

    def setting(self, key: str, rows: Rows, values: Any) -> "Settings":
        """Give some sensors a value, or one value each. None removes it."""
        column = self[key].copy()
        column[rows] = values
        return Settings(self.count, {**self.columns, key: column})

    def taking(self, rows: Rows, count: int) -> "Settings":
        return Settings(count, {key: column[rows] for key, column in self.columns.items()})

    def adding(self, other: "Settings") -> "Settings":
        keys = self.columns.keys() | other.columns.keys()
        columns = {key: np.concatenate([self[key], other[key]]) for key in keys}
        return Settings(self.count + other.count, columns)

    def differ_from(self, other: "Settings", rows: Ints | slice = slice(None)) -> Bools:
        """Tell which sensors here have other settings than those in the `rows` there."""
        differs = np.zeros(self.count, bool)
        for key in self.columns.keys() | other.columns.keys():
            mine, theirs = self[key], other[key][rows]
            either_is_set = SETTINGS[key].is_set(mine) | SETTINGS[key].is_set(theirs)
            differs |= either_is_set & (mine != theirs)
        return differs
