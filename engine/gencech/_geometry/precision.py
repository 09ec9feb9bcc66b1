"""Evaluate a polynomial as precisely as needed: floats, then double floats, then integers."""

import ctypes
from typing import Any

import numpy as np
from numba import types
from numba.extending import register_jitable

from gencech._base import Ball
from gencech._geometry.bounded import Narrow, Wide, narrow_difference, wide_difference
from gencech._geometry.polynomials import degree, evaluate
from gencech._geometry.rational import exact_value
from gencech._runtime import callback, compile_once, helper, is_abandoned

# The anchor, u, v, w and x of `polynomials`. The anchor stands in for unused balls.
Five = tuple[Ball, Ball, Ball, Ball, Ball]


def _answer(question: int, size: int, perturbed: int, address: int) -> None:
    # A callback cannot raise, so the answer goes in the buffer: no answer means Ctrl+C.
    if not is_abandoned():
        buffer = (ctypes.c_double * 21).from_address(int(address))
        buffer[20] = exact_value(question, size, perturbed, buffer[:20])


_ask_python = callback(_answer)


@helper
def narrow_offset(ball: Ball, anchor: Ball) -> tuple[Narrow, Narrow, Narrow, Narrow]:
    return (
        narrow_difference(ball[0], anchor[0]),
        narrow_difference(ball[1], anchor[1]),
        narrow_difference(ball[2], anchor[2]),
        narrow_difference(ball[3], anchor[3]),
    )


@helper
def _wide_offset(ball: Ball, anchor: Ball) -> tuple[tuple[Wide, Wide, Wide, Wide], int]:
    x, x_places = wide_difference(ball[0], anchor[0])
    y, y_places = wide_difference(ball[1], anchor[1])
    z, z_places = wide_difference(ball[2], anchor[2])
    r, r_places = wide_difference(ball[3], anchor[3])
    return (x, y, z, r), max(max(x_places, y_places), max(z_places, r_places))


def _tiered_value(question: int, size: int, perturbed: int, margin: float, balls: Five) -> float:
    a, b, c, d, e = balls
    offsets = (narrow_offset(b, a), narrow_offset(c, a), narrow_offset(d, a), narrow_offset(e, a))
    rough = evaluate(
        question, size, perturbed, Narrow(1.0, 0.0), narrow_difference(a[3], 0.0), offsets
    )
    if abs(rough.value) > margin * rough.error:
        return rough.value
    if rough.error == 0.0:
        return 0.0

    radius, places = wide_difference(a[3], 0.0)
    u, u_places = _wide_offset(b, a)
    v, v_places = _wide_offset(c, a)
    w, w_places = _wide_offset(d, a)
    x, x_places = _wide_offset(e, a)
    fine = evaluate(question, size, perturbed, Wide(1.0, 0.0, 0.0), radius, (u, v, w, x))
    if abs(fine.value) > margin * fine.error:
        return fine.value
    # A polynomial in short decimals is a multiple of a power of ten, so a smaller one is 0.
    places = max(places, max(max(u_places, v_places), max(w_places, x_places)))
    if 2 * (abs(fine.value) + fine.error) < 10.0 ** float(-places * degree(question, size)):
        return 0.0
    return _whole_value(question, size, perturbed, margin, balls)


@register_jitable  # type: ignore[untyped-decorator]
def _whole_value(question: int, size: int, perturbed: int, margin: float, balls: Five) -> float:
    buffer = np.empty(21)
    for i in range(20):
        buffer[i] = balls[i >> 2][i & 3]
    buffer[20] = np.nan
    _ask_python((question, size, perturbed, np.intp(buffer.ctypes.data)))
    return float(buffer[20])


_FIVE: Any = types.UniTuple(types.UniTuple(types.float64, 4), 5)
_SIGNATURE = types.float64(*[types.int64] * 3, types.float64, _FIVE)
_compiled = compile_once(_tiered_value, _whole_value, _SIGNATURE)


@helper
def value_of(question: int, size: int, perturbed: int, margin: float, balls: Five) -> float:
    """Return the polynomial's value with a relative error below 1 / `margin`, so with its exact
    sign.
    """
    value: float = _compiled((question, size, perturbed, margin, balls))
    if value != value:
        raise InterruptedError  # `kernel` makes it a KeyboardInterrupt, which Numba cannot raise.
    return value
