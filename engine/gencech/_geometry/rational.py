"""Exact arithmetic on the decimals that floats stand for: the last resort, in Python."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np

from gencech._base import Floats
from gencech._geometry.polynomials import degree, dot, evaluate, lift, orthocenter

Exact = tuple[Fraction, ...]
_CONTEXT = Context(prec=20)


@lru_cache(maxsize=1 << 16)
def _digits(x: float) -> tuple[int, int]:
    """Return integers (m, e) such that `repr(x)` is m · 10^e."""
    negative, digits, exponent = Decimal(repr(x)).as_tuple()
    return (-1) ** negative * int("".join(map(str, digits))), int(exponent)


def as_integers(values: Floats) -> np.ndarray:
    """Return the decimals, all multiplied by one power of ten, as an array of Python's integers."""
    distinct, place = np.unique(values, return_inverse=True)
    parts = [_digits(x) for x in distinct.tolist()]
    least = min((exponent for digits, exponent in parts if digits), default=0)
    whole = [digits and digits * 10 ** (exponent - least) for digits, exponent in parts]
    return np.array(whole, object)[place].reshape(values.shape)


def exact_value(question: int, size: int, perturbed: int, numbers: Sequence[float]) -> float:
    """Return a polynomial in five balls, given as twenty numbers. Rounding keeps its sign."""
    parts = [_digits(x) for x in numbers]
    least = min(exponent for _, exponent in parts)
    n = [digits * 10 ** (exponent - least) for digits, exponent in parts]
    offsets = tuple(
        (n[i] - n[0], n[i + 1] - n[1], n[i + 2] - n[2], n[i + 3] - n[3]) for i in (4, 8, 12, 16)
    )
    value: int = evaluate(question, size, perturbed, 1, n[3], offsets)
    if value == 0:
        return 0.0
    rounded = float(Decimal(abs(value)).scaleb(least * degree(question, size), _CONTEXT))
    rounded = max(rounded, math.ulp(0.0))
    return rounded if value > 0 else -rounded


def exact_orthocenter(balls: Sequence[Sequence[float]]) -> tuple[float, ...]:
    """Return the orthocenter of balls (x, y, z, r) whose centers are affinely independent."""
    return tuple(map(float, _orthocenter(_as_decimals(balls)) or ()))


def _as_decimals(balls: Sequence[Sequence[float]]) -> list[Exact]:
    return [tuple(Fraction(repr(x)) for x in ball) for ball in balls]


def least_power_point(balls: Sequence[Sequence[float]]) -> list[float]:
    """Return the point whose greatest power over the balls (x, y, z, r) is least.

    If the balls share any point, they share this one.
    """
    exact = _as_decimals(balls)
    basis, point = exact[:1], exact[0][:3]
    while True:
        worst = max(exact, key=lambda ball: _power(ball, point))
        if _power(worst, point) <= _power(basis[0], point):
            return [float(x) for x in point]
        basis, point = _exchange(basis, worst)


def _exchange(basis: list[Exact], violator: Exact) -> tuple[list[Exact], Exact]:
    """Return the basis and least-power point of a basis together with a ball that violates it."""
    options = []
    for others in range(min(len(basis), 3) + 1):
        for rest in combinations(basis, others):
            face = [violator, *rest]
            point = _orthocenter(face)
            if point is not None:
                power = _power(violator, point)
                if all(_power(ball, point) <= power for ball in basis):
                    options.append((power, len(face), face, point))
    return min(options)[2:]


def _orthocenter(face: list[Exact]) -> Exact | None:
    anchor = face[0]
    if len(face) == 1:
        return anchor[:3]
    padded = [*face[1:], anchor, anchor][:3]
    u, v, w = (tuple(a - b for a, b in zip(ball, anchor, strict=True)) for ball in padded)
    lifts = tuple(lift(anchor[3], offset) for offset in (u, v, w))
    numerator, denominator = orthocenter(len(face), u, v, w, lifts)
    if denominator == 0:
        return None
    return tuple(anchor[axis] + numerator[axis] / (2 * denominator) for axis in range(3))


def _power(ball: Exact, point: Exact) -> Fraction:
    offset = tuple(point[axis] - ball[axis] for axis in range(3))
    power: Fraction = dot(offset, offset) - ball[3] * ball[3]
    return power
