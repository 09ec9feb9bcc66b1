"""How a scene says that its balls move. At time 0 every ball is as the scene has it."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gencech._base import LARGEST_NUMBER, Floats, SceneError
from gencech._scene import decimals

MOTION = "motion"  # The key in a scene, and in a ball.
MODELS = ("none", "waypoint", "bounce")
MOST_STEPS = 10_000
Range = tuple[float, float]


class Motion(NamedTuple):
    duration: float
    step: float
    model: str = "none"  # For the balls that have no path of their own.
    seed: int = 1
    speed: Range = (1.0, 1.0)
    pause: float = 0.0  # At each waypoint.
    area: tuple[tuple[float, ...], ...] = ()  # The lower and upper corner that a model keeps to.
    battery: Range | None = None  # The times at which radii have shrunk to nothing.

    @property
    def times(self) -> Floats:
        count = math.ceil(self.duration / self.step - 1e-9)
        return np.append(decimals.multiply(np.arange(count, dtype=float), self.step), self.duration)

    def as_json(self) -> dict[str, Any]:
        nested = {"speed": list(self.speed), "area": list(map(list, self.area))}
        return self._asdict() | nested | {"battery": self.battery and list(self.battery)}


class OwnMotion(NamedTuple):
    """Changes are relative to the ball, so moving or resizing it carries them along."""

    path: Floats | None  # Rows: a time, then the shift of the center.
    growth: Floats | None  # Rows: a time, then the change of the radius.
    fails_at: float


def parse_motion(entry: Any) -> Motion:
    given = Motion._field_defaults | (dict(entry) if isinstance(entry, Mapping) else {})
    duration, step, pause = (
        float(_numbers(given.get(key), (), f"the motion's {key}"))
        for key in ("duration", "step", "pause")
    )
    if not (duration > 0 and step > 0 and pause >= 0):
        raise SceneError(
            "the motion's duration and step must be more than 0, and its pause 0 or more"
        )
    if duration > MOST_STEPS * step:
        raise SceneError(f"the motion has more than {MOST_STEPS:,} steps; make the step longer")
    model, seed = given["model"], given["seed"]
    if model not in MODELS or type(seed) is not int or not 0 <= seed < 2**63:
        raise SceneError(
            f"the motion needs a whole seed from 0 up, and a model from: {', '.join(MODELS)}"
        )
    area = np.empty((0, 0))
    if model != "none" or given["area"]:
        area = _numbers(given["area"], (2, -1), "the motion's area")
        if area.shape[1] not in (2, 3) or (area[0] > area[1]).any():
            raise SceneError("the motion's area must be a lower and then an upper corner")
    battery = None if given["battery"] is None else _range(given["battery"], "battery life")
    corners = tuple(map(tuple, area.tolist()))
    return Motion(
        duration, step, model, seed, _range(given["speed"], "speed"), pause, corners, battery
    )


def parse_own_motion(entry: Any, ball: int) -> OwnMotion:
    if not isinstance(entry, Mapping):
        raise SceneError(f"the motion of ball {ball} must be an object")
    tracks: list[Floats | None] = []
    for key, widths in (("path", (3, 4)), ("growth", (2,))):
        name = f"the {key} of ball {ball}"
        rows = _numbers(entry[key], (-1, -1), name) if entry.get(key) else None
        if rows is not None and (
            rows.shape[1] not in widths or (np.diff(rows[:, 0], prepend=0) <= 0).any()
        ):
            raise SceneError(
                f"{name} needs rows of a time and a change, with times rising from above 0"
            )
        tracks.append(rows)
    fails_at = entry.get("fails_at")
    if fails_at is not None and not _numbers(fails_at, (), f"the failure of ball {ball}") > 0:
        raise SceneError(f"ball {ball} can fail only after time 0; before that, switch it off")
    return OwnMotion(tracks[0], tracks[1], math.inf if fails_at is None else fails_at)


def _range(value: Any, name: str) -> Range:
    low, high = _numbers(value, (2,), f"the motion's {name}").tolist()
    if not 0 < low <= high:
        raise SceneError(f"the {name} must run upwards from more than 0, not {low:g} to {high:g}")
    return low, high


def _numbers(value: Any, shape: tuple[int, ...], name: str) -> Floats:
    """Check that a value is numbers of some shape, in which -1 allows any length."""
    try:
        array = np.array(value)
        fits = array.dtype.kind in "iuf" and array.ndim == len(shape)
    except ValueError:
        fits = False
    if not fits or any(want not in (-1, got) for want, got in zip(shape, array.shape, strict=True)):
        wanted = ("a number", "two numbers", "rows of numbers")[len(shape)]
        raise SceneError(f"{name} must be {wanted}, not {value!r:.40}")
    if not (np.abs(array) <= LARGEST_NUMBER / 10).all():
        raise SceneError(f"{name} must be finite")
    return array.astype(float)
