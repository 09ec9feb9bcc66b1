"""Generic radios and cameras, to start a data sheet from. They describe no maker's product."""

from collections.abc import Mapping
from typing import Any


def _radio(purpose: str, height: float, *sheet: float) -> dict[str, Any]:
    keys = "eirp", "frequency", "exponent", "required"
    return {"purpose": purpose, "height": height, "radio": dict(zip(keys, sheet, strict=True))}


def _camera(columns: int, rows: int) -> dict[str, Any]:
    sheet = {"pixels": [columns, rows], "required": 125}
    return {"purpose": "CCTV", "height": 2.6, "tilt": 25, "aperture": 100, "camera": sheet}


# The keys of a sensor type. Heights are in metres.
PRESETS: Mapping[str, Mapping[str, Any]] = {
    "Wi-Fi 2.4 GHz": _radio("Wi-Fi", 2.6, 20, 2437, 2.6, -67),
    "Wi-Fi 5 GHz": _radio("Wi-Fi", 2.6, 20, 5200, 2.6, -67),
    "LoRa 868 MHz": _radio("LoRa", 10, 16, 868, 3.2, -120),
    "Camera 2 MP": _camera(1920, 1080),
    "Camera 4 MP": _camera(2560, 1440),
    "Camera 8 MP": _camera(3840, 2160),
}
USUAL_TARGET_HEIGHT = 1.0  # A phone in the hand, in metres.
