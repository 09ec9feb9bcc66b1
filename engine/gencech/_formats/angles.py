"""Angles as people write them: in any unit, as compass points, or as a range such as 90-180."""

import math
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, SceneError
from gencech._formats.numbers import read_number

# How many degrees one of each unit is.
_DEGREES = {
    r"°|º|deg(?:rees?|s)?\.?": 1.0,
    r"rad(?:ians?|s)?\.?": 180 / math.pi,
    r"gons?|gradians?": 0.9,
    r"turns?": 360.0,
}
UNITS = "|".join(_DEGREES)
_POINTS = (
    *("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE"),
    *("S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"),
)
_WORD = re.compile(r"(N)ORTH|(E)AST|(S)OUTH|(W)EST", re.IGNORECASE)
_ANGLE = re.compile(rf"([+\-−]?[\d.,]+(?:e[+-]?\d+)?)\s*({UNITS})?", re.IGNORECASE)
_RANGE = re.compile(r"(.+?)(?<!\de)\s*[-–]\s*(.+)", re.IGNORECASE)


class Angle(NamedTuple):
    """It is in degrees, and NaN where the cell does not say."""

    middle: float = math.nan
    span: float = math.nan  # Of a range.
    is_bearing: bool = False  # A compass point is one, whatever the heading says.


class Angles(NamedTuple):
    middles: Floats
    spans: Floats
    are_bearings: Bools


def degrees_in(unit: str) -> float | None:
    return next((x for names, x in _DEGREES.items() if re.fullmatch(names, unit, re.I)), None)


def looks_like_angle(cell: str) -> bool:
    return bool(_ANGLE.fullmatch(cell.strip()))


def looks_like_range(cell: str) -> bool:
    found = _RANGE.fullmatch(cell[:60])
    return bool(found) and all(map(looks_like_angle, found.groups() if found else ()))


def is_direction(cell: str) -> bool:
    try:
        _angle(cell, "bearing", 1.0, "point")
    except SceneError:
        return False
    return True


def read_angles(
    cells: Iterable[str], role: str, unit: str, mark: str, refuse: Callable[[int, str], None]
) -> Angles:
    """Read a column whose heading names `unit`, if any. A cell may name its own."""
    usual, found = degrees_in(unit) or 1.0, []
    for position, cell in enumerate(cells):
        try:
            found.append(_angle(cell.strip(), role, usual, mark))
        except SceneError as error:
            refuse(position, str(error))
            found.append(Angle())
    middles, spans, are_bearings = np.array(found, float).reshape(-1, 3).T
    return Angles(middles, spans, are_bearings == 1)


@lru_cache(maxsize=4096)
def _angle(cell: str, role: str, usual: float, mark: str) -> Angle:
    if not cell:
        return Angle()
    found = _RANGE.fullmatch(cell) if role != "aperture" and len(cell) < 60 else None
    if found is None or _compass_point(cell) is not None:
        return _single(cell, role, usual, mark)
    # A unit after the second number serves for both.
    last = _ANGLE.fullmatch(found[2])
    usual = (last and last[2] and degrees_in(last[2])) or usual
    try:
        start, end = (_single(text.strip(), role, usual, mark) for text in found.groups())
    except SceneError:
        raise SceneError(f"the {role} is {cell!r:.40}, not an angle or a range of them") from None
    span = (end.middle - start.middle) % 360 or 360.0
    return Angle((start.middle + span / 2) % 360, span, start.is_bearing or end.is_bearing)


def _single(text: str, role: str, usual: float, mark: str) -> Angle:
    if role != "aperture" and (point := _compass_point(text)) is not None:
        return Angle(point, is_bearing=True)
    found = _ANGLE.fullmatch(text)
    factor = (found and found[2] and degrees_in(found[2])) or usual
    value = read_number(found[1] if found else text, role, mark)
    if factor == 1:
        return Angle(value)
    # Nobody writes π exactly, and 6.2832 must still be a whole turn.
    degrees = value * factor
    return Angle(float(round(degrees)) if abs(degrees - round(degrees)) < 0.003 else degrees)


def _compass_point(text: str) -> float | None:
    letters = _WORD.sub(lambda word: word[0][0], re.sub(r"[\s_-]", "", text[:40])).upper()
    # "N-E" is a range, where "north-east" is one point.
    is_range = "-" in text and not _WORD.search(text)
    return 22.5 * _POINTS.index(letters) if letters in _POINTS and not is_range else None
