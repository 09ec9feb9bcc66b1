"""Floating-point numbers that carry a rigorous bound on their error.

`Narrow` has 53 bits and `Wide` about 104. Both support +, - and *, so one polynomial
runs on them and on Python's exact integers.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload

from gencech._runtime import fused, helper

ROUNDOFF = 2.0**-53
WIDE_ROUNDOFF = 2.0**-102
# Covers the rounding of the error bounds themselves.
SAFETY = 1.001
# An inexact input is at least this uncertain, so a bound of degree 8 cannot underflow.
ERROR_FLOOR = 1e-36
UNKNOWN_PLACES = 1000
_POWERS = np.array([float(10**places) for places in range(23)])  # Higher ones are not floats.
_DIGITS_IN_A_BIT = math.log10(2)


class Narrow(NamedTuple):
    value: float
    error: float


class Wide(NamedTuple):
    value: float
    tail: float
    error: float


@helper
def narrow_difference(a: float, b: float) -> Narrow:
    """Return the difference of the decimals that two floats stand for."""
    if a == b:
        return Narrow(0.0, 0.0)
    return Narrow(a - b, 2 * ROUNDOFF * (abs(a) + abs(b)) + ERROR_FLOOR)


@helper
def wide_difference(a: float, b: float) -> tuple[Wide, int]:
    """Return the difference of two decimals, and how many decimal places it has at most."""
    if a == b:
        return Wide(0.0, 0.0, 0.0), 0
    first, first_places = shortest_decimal(a)
    second, second_places = shortest_decimal(b)
    return _wide_subtract(first, second), max(first_places, second_places)


@helper
def shortest_decimal(x: float) -> tuple[Wide, int]:
    """Return the decimal `repr(x)` and its number of places, or a bound on it in hard cases."""
    if x == 0.0:
        return Wide(0.0, 0.0, 0.0), 0
    if abs(x) < 1e15:
        mantissa, exponent = math.frexp(abs(x))
        reach = math.ldexp(ROUNDOFF, exponent - 1)  # Half the gap to the next float.
        sure = 0.499 if mantissa == 0.5 else 0.999999  # The gap halves below a power of two.
        # A computed number needs over 14 digits, and so spares the tries with fewer.
        many = min(max(14 - math.ceil(exponent * _DIGITS_IN_A_BIT), 0), len(_POWERS) - 1)
        is_long = abs(_miss(x, _POWERS[many])) > 2 * reach * _POWERS[many]
        for places in range(many + 1 if is_long else 0, len(_POWERS)):
            scale = _POWERS[places]
            miss = _miss(x, scale)
            if abs(miss) <= 1.000001 * reach * scale:
                if abs(miss) > min(sure * reach * scale, 0.499999):
                    break
                return Wide(x, miss / scale, WIDE_ROUNDOFF * abs(x) + ERROR_FLOOR), places
    return Wide(x, 0.0, ROUNDOFF * abs(x) + ERROR_FLOOR), UNKNOWN_PLACES


@helper
def _miss(x: float, scale: float) -> float:
    """Return how far the nearest whole number lies from the exact product."""
    scaled = x * scale
    miss = (np.rint(scaled) - scaled) - fused(x, scale, -scaled)
    return miss - np.rint(miss)


@helper
def _two_sum(a: float, b: float) -> tuple[float, float]:
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def _narrow_add(a: Narrow, b: Narrow) -> Narrow:
    value = a.value + b.value
    return Narrow(value, a.error + b.error + ROUNDOFF * abs(value))


def _narrow_subtract(a: Narrow, b: Narrow) -> Narrow:
    value = a.value - b.value
    return Narrow(value, a.error + b.error + ROUNDOFF * abs(value))


def _narrow_multiply(a: Narrow, b: Narrow) -> Narrow:
    value = a.value * b.value
    carried = (abs(a.value) + a.error) * b.error + abs(b.value) * a.error
    return Narrow(value, carried + ROUNDOFF * abs(value))


@helper
def _wide_add(a: Wide, b: Wide) -> Wide:
    value, tail = _two_sum(a.value, b.value)
    value, tail = _two_sum(value, tail + (a.tail + b.tail))
    return Wide(value, tail, a.error + b.error + WIDE_ROUNDOFF * (abs(a.value) + abs(b.value)))


@helper
def _wide_subtract(a: Wide, b: Wide) -> Wide:
    return _wide_add(a, Wide(-b.value, -b.tail, b.error))


def _wide_multiply(a: Wide, b: Wide) -> Wide:
    product = a.value * b.value
    rest = fused(a.value, b.value, -product) + (a.value * b.tail + a.tail * b.value)
    value, tail = _two_sum(product, rest)
    carried = (abs(a.value) + a.error) * b.error + abs(b.value) * a.error
    return Wide(value, tail, carried + WIDE_ROUNDOFF * abs(product))


def _define_operator(operation: Any, by_class: dict[type, Callable[..., Any]]) -> None:
    def choose(a: Any, b: Any) -> Any:
        return by_class.get(getattr(a, "instance_class", object)) if a == b else None

    for kind, function in by_class.items():
        setattr(kind, f"__{operation.__name__}__", function)  # For plain Python.
    overload(operation, strict=False, jit_options={"no_cfunc_wrapper": True})(choose)


_define_operator(operator.add, {Narrow: _narrow_add, Wide: _wide_add})
_define_operator(operator.sub, {Narrow: _narrow_subtract, Wide: _wide_subtract})
_define_operator(operator.mul, {Narrow: _narrow_multiply, Wide: _wide_multiply})
