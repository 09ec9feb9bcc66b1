"""Check the balls that callers pass, and name the one at fault."""

import math
import operator
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np

from gencech._base.types import Ball, Floats

# Squares and cubes of lengths must stay finite.
LARGEST_NUMBER = 1e100
LARGEST_K = 50


def checked_balls(centers: Any, radii: Any, first: int = 0) -> tuple[Floats, Floats]:
    """Return centers (n, d) and radii (n,) as floats. The balls are numbered from `first`."""
    points = _as_floats(centers, "centre", first)
    if points.shape == (0,):
        points = points.reshape(0, 2)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise ValueError(f"centers must have shape (n, 2) or (n, 3), not {points.shape}")
    sizes = _as_floats(radii, "radius", first)
    if sizes.ndim == 0:
        if not len(points) and (fault := radius_fault(float(sizes))):
            raise ValueError(f"the radius {fault}")
        sizes = np.full(len(points), sizes)
    if sizes.ndim != 1:
        raise ValueError(f"radii must be one number or have shape (n,), not {sizes.shape}")
    if len(sizes) != len(points):
        lacking = "radius" if len(sizes) < len(points) else "centre"
        raise ValueError(
            f"ball {first + min(len(sizes), len(points))} has no {lacking}: "
            f"there are {len(points)} centers and {len(sizes)} radii"
        )
    if culprit := first_fault(points, sizes):
        raise ValueError(f"ball {first + culprit[0]}: {culprit[1]}")
    return points, sizes


def checked_ball(i: int, center: Any, radius: Any, dimension: int) -> Ball:
    """Return one ball as (x, y, z, r)."""
    plain = center.tolist() if type(center) is np.ndarray and center.dtype == float else center
    numbers = [*plain, radius] if isinstance(plain, list | tuple) else []
    # Ordinary numbers skip NumPy, whose overhead would outweigh the edit.
    usual = all(type(x) in (float, int, np.float64) and abs(x) <= LARGEST_NUMBER for x in numbers)
    if not (usual and len(numbers) == dimension + 1 and radius >= 0):
        if not hasattr(center, "__len__") or np.asarray(center, object).shape != (dimension,):
            raise ValueError(
                f"ball {i}: the centre must be {dimension} numbers, not {center!r:.60}"
            )
        if np.asarray(radius, object).shape != ():
            raise ValueError(f"ball {i}: the radius must be one number, not {radius!r:.60}")
        points, sizes = checked_balls([center], [radius], first=i)
        numbers = [*points[0], sizes[0]]
    return numbers[0], numbers[1], numbers[2] if dimension == 3 else 0.0, numbers[-1]


def checked_max_dim(max_dim: Any) -> int | None:
    if max_dim is None:
        return None
    if not hasattr(max_dim, "__index__") or max_dim < 0:
        raise ValueError(f"max_dim must be None or a whole number from 0 up, not {max_dim!r}")
    return operator.index(max_dim)


def checked_k(k: Any) -> int:
    if isinstance(k, bool) or not hasattr(k, "__index__") or not 1 <= k <= LARGEST_K:
        raise ValueError(f"k must be a whole number from 1 to {LARGEST_K}, not {k!r:.40}")
    return operator.index(k)


def checked_length(value: Any, name: str) -> float:
    try:
        (number,) = _convert([value]).tolist()
        fault = radius_fault(float(number))
    except (TypeError, ValueError, OverflowError):
        fault = f"must be one number, not {value!r:.40}"
    if fault:
        raise ValueError(f"{name} {fault}")
    return float(number)


def checked_span(min_scale: Any, max_scale: Any) -> tuple[float, float]:
    """Return the times at which a barcode starts and stops. Either may be infinite."""
    start = _checked_time(min_scale, "min_scale", -math.inf)
    limit = math.inf if max_scale is None else _checked_time(max_scale, "max_scale", math.inf)
    if limit < start:
        fault = f"cannot be below min_scale, which is {start:g}" if start else radius_fault(limit)
        raise ValueError(f"max_scale {fault}")
    return start, limit


def _checked_time(value: Any, name: str, endless: float) -> float:
    if isinstance(value, float) and value == endless:
        return endless
    is_negative = isinstance(value, Real) and value < 0
    return -checked_length(-value, name) if is_negative else checked_length(value, name)


def first_fault(centers: Floats, radii: Floats) -> tuple[int, str] | None:
    """Return the first unusable ball and what is wrong with it."""
    if (
        np.abs(centers).max(initial=0) <= LARGEST_NUMBER
        and radii.min(initial=0) >= 0
        and radii.max(initial=0) <= LARGEST_NUMBER
    ):
        return None
    usable = (np.abs(centers) <= LARGEST_NUMBER).all(axis=1) & (radii >= 0)
    usable &= radii <= LARGEST_NUMBER
    row = int(np.argmin(usable))
    for axis, value in zip("xyz", centers[row].tolist(), strict=False):
        if fault := number_fault(value):
            return row, f"the centre's {axis} {fault}"
    return row, f"the radius {radius_fault(float(radii[row]))}"


def number_fault(value: float) -> str | None:
    if not np.isfinite(value):
        return f"is {value}, not a finite number"
    if abs(value) > LARGEST_NUMBER:
        return f"is {value}, beyond the limit of {LARGEST_NUMBER}"
    return None


def radius_fault(value: float) -> str | None:
    return number_fault(value) or (f"is {value}, and cannot be negative" if value < 0 else None)


def _as_floats(values: Any, what: str, first: int) -> Floats:
    try:
        return _convert(values)
    except (TypeError, ValueError, OverflowError):
        pass
    shapes = set()
    for i, value in enumerate(values if isinstance(values, list | tuple | np.ndarray) else ()):
        try:
            shapes.add(_convert(value).shape)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"ball {first + i}: the {what} {value!r:.60} is not numeric") from None
        if len(shapes) > 1:
            raise ValueError(f"ball {first + i}: the {what} differs in length from the first")
    raise ValueError(f"ball {first}: the {what} must be numeric, not {values!r:.60}")


def _convert(values: Any) -> Floats:
    array = np.ma.filled(values.astype(float), np.nan) if np.ma.isMaskedArray(values) else values
    array = np.asarray(array)
    if array.dtype.kind not in "iufO":
        raise TypeError
    if array.dtype.kind == "f" and array.itemsize < 8:
        # A float32 means the decimal that prints it, too.
        array = array.astype(str)
    return array.astype(np.float64)


def is_json_number(value: Any, low: float = -LARGEST_NUMBER, high: float = LARGEST_NUMBER) -> bool:
    return type(value) in (int, float) and bool(low <= value <= high)


def checked_origin(origin: Any) -> tuple[float, float] | None:
    if origin is None:
        return None
    with suppress(TypeError, ValueError):
        lon, lat = map(float, origin.split(",") if isinstance(origin, str) else origin)
        if abs(lon) <= 180 and abs(lat) <= 90:
            return lon, lat
    raise ValueError(f"expected a longitude and a latitude, not {origin!r:.40}")
