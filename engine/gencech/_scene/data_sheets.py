"""What a radio's or a camera's data sheet says, and how far that lets it reach.

Both kinds fall off by one law. In decibels, the level at d metres is that at one metre, less
10 n log₁₀ d. A camera's density is 10^(level / 20), with n = 2.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, SceneError, is_json_number

RADIO, CAMERA = KINDS = "radio", "camera"
# Pixels a metre, from IEC 62676-4 (2014).
DENSITY_MARKS = {"detect": 25.0, "observe": 62.5, "recognise": 125.0, "identify": 250.0}


class RadioSheet(NamedTuple):
    eirp: float  # In dBm.
    frequency: float  # In MHz.
    required: float  # In dBm.
    exponent: float = 2.0

    @property
    def kind(self) -> str:
        return RADIO

    def at_one_metre(self, aperture: Floats) -> Floats:
        return np.full(len(aperture), self.eirp - (20 * math.log10(self.frequency) - 27.55))


class CameraSheet(NamedTuple):
    columns: float
    rows: float
    required: float  # In pixels a metre.

    @property
    def kind(self) -> str:
        return CAMERA

    @property
    def exponent(self) -> float:
        return 2.0

    def at_one_metre(self, aperture: Floats) -> Floats:
        angle = np.radians(aperture)
        width = np.where(aperture < 180, 2 * np.tan(angle / 2), angle)
        return 20 * np.log10(self.columns / width)

    def half_height(self, aperture: Floats) -> Floats:
        """Return half of the vertical view angle, in degrees."""
        tangent = np.tan(np.radians(np.minimum(aperture, 180)) / 2)
        return np.where(
            aperture < 180, np.degrees(np.arctan(tangent * self.rows / self.columns)), 90
        )


Sheet = RadioSheet | CameraSheet


def in_decibels(kind: str, level: Any) -> Any:
    return level if kind == RADIO else 20 * np.log10(level)


def from_decibels(kind: str, decibels: Any) -> Any:
    return decibels if kind == RADIO else 10 ** (decibels / 20)


def kind_of_level(level: float) -> str:
    """A required level says by its sign whose it is: dBm are never above 0, and pixels always."""
    return CAMERA if level > 0 else RADIO


def level_in_words(kind: str, level: float) -> str:
    if kind == RADIO:
        return f"{level:.3g} dBm".replace("-", "−") if math.isfinite(level) else "no signal"
    return f"{level:,.0f} px/m" if level >= 100 else f"{level:.3g} px/m"


def parse_sheet(keys: Mapping[str, Any]) -> Sheet | None:
    radio, camera = keys.get(RADIO), keys.get(CAMERA)
    if radio is not None and camera is not None:
        raise SceneError("it is either a radio or a camera, not both")
    if radio is not None:
        return RadioSheet(
            _number(radio, "eirp", "the power (eirp)", -100, 150, "dBm"),
            _number(radio, "frequency", "the frequency", 0.01, 1e6, "MHz"),
            _number(radio, "required", "the required level", -200, 0, "dBm"),
            _number(radio, "exponent", "the exponent", 1, 10, "", usual=2),
        )
    if camera is None:
        return None
    pixels = camera.get("pixels") if isinstance(camera, Mapping) else None
    is_pair = isinstance(pixels, list | tuple) and len(pixels) == 2
    if not (pixels and is_pair and all(is_json_number(side, 1, 1e6) for side in pixels)):
        raise SceneError(
            f'the "pixels" must be columns and rows, each 1 or more, not {pixels!r:.40}'
        )
    required = _number(camera, "required", "the required density", 0.01, 1e6, "pixels a metre")
    return CameraSheet(float(pixels[0]), float(pixels[1]), required)


def _number(
    entry: Any, key: str, name: str, low: float, high: float, unit: str, usual: Any = None
) -> float:
    value: Any = entry.get(key, usual) if isinstance(entry, Mapping) else None
    if not is_json_number(value, low, high):
        limits = f"from {low:,.12g} to {high:,.12g} {unit}".strip()
        found = f'and "{key}" is missing' if value is None else f"not {value!r:.40}"
        raise SceneError(f"{name} must be {limits}, {found}")
    return float(value)


class Reach(NamedTuple):
    """Flat distances from each sensor, with no wall, in metres."""

    near: Floats  # Nearer than this, a tilted camera looks over the target.
    far: Floats  # Further than this, it looks under it. It is infinite if it sees the horizon.
    radius: Floats  # Up to here the level is met. It is 0 if that is nowhere.


def reach_of(sheet: Sheet, aperture: Floats, drop: Floats, tilt: Floats) -> Reach:
    """`drop` is the height above the target, in metres. `tilt` is NaN where there is none."""
    margin = sheet.at_one_metre(aperture) - in_decibels(sheet.kind, sheet.required)
    slant = 10 ** (margin / (10 * sheet.exponent))
    radius = np.sqrt(np.maximum(slant**2 - drop**2, 0))
    near, far = np.zeros(len(drop)), np.full(len(drop), np.inf)
    if isinstance(sheet, RadioSheet):  # Its level rises no further within a metre.
        return Reach(near, far, np.where(slant >= 1, radius, 0.0))
    # A camera below its target is the mirror image of one above it.
    half, down, drop = sheet.half_height(aperture), np.where(drop < 0, -tilt, tilt), np.abs(drop)
    steep, shallow = down + half, down - half
    with np.errstate(divide="ignore", invalid="ignore"):
        near = np.where(steep < 90, drop / np.tan(np.radians(steep)), near)
        far = np.where(shallow > 0, drop / np.tan(np.radians(shallow)), far)
    near[steep <= 0] = np.inf
    near[(steep == 0) & (drop == 0)] = 0.0
    radius = np.minimum(radius, far)
    return Reach(near, far, np.where(radius > near, radius, 0.0))
