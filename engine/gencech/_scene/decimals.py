"""Arithmetic that keeps decimals short. A number means its decimal, so 0.1 + 0.2 must be 0.3."""

import math
import re

import numpy as np
from numpy.typing import ArrayLike

from gencech._base import Floats, SceneError, number_fault, radius_fault

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# East Asian keyboards type full-width digits and signs.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20, 0x2212: 0x2D}


def add(values: ArrayLike, step: ArrayLike) -> Floats:
    """Return the sum, exact wherever both terms are short decimals."""
    a, b = np.broadcast_arrays(np.asarray(values, float), np.asarray(step, float))
    size = np.maximum(np.maximum(np.abs(a), np.abs(b)), 1e-8)
    scale = 10.0 ** np.clip(13 - np.floor(np.log10(size)), 0, 22)
    whole_a, whole_b = np.rint(a * scale), np.rint(b * scale)
    short = (whole_a / scale == a) & (whole_b / scale == b)
    return np.where(short, (whole_a + whole_b) / scale, a + b)


def multiply(values: Floats, factor: float) -> Floats:
    """Return the product to 14 digits, so exact wherever that is a short decimal."""
    product = values * factor
    scale = 10.0 ** np.clip(13 - np.floor(np.log10(np.maximum(product, 1e-8))), 0, 22)
    return np.where(product > 1e-8, np.rint(product * scale) / scale, product)


def snap(values: ArrayLike, step: float) -> Floats:
    """Return the nearest multiples of `step`."""
    multiples = np.rint(np.asarray(values, float) / step) * step
    tidy = [float(f"{x:.15g}") + 0.0 for x in multiples.ravel().tolist()]
    return np.reshape(tidy, multiples.shape)


def round_step(length: float) -> float:
    """Return the largest of 1, 2 or 5 times a power of ten that is at most `length`."""
    digits, exponent = f"{length:.12e}".split("e")
    return float(f"{max(n for n in (1, 2, 5) if n <= float(digits))}e{exponent}")


def decade(length: float) -> float:
    """Return the largest power of ten that is at most `length`."""
    return float(f"1e{math.floor(math.log10(length))}")


def significant(values: Floats, digits: int) -> Floats:
    distinct, places = np.unique(values, return_inverse=True)
    return np.array([float(f"{x:.{digits}g}") for x in distinct.tolist()])[places]


def spell(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def narrow(text: str) -> str:
    """Return a text with ASCII in place of full-width characters and of the minus sign."""
    return text if text.isascii() else text.translate(_NARROW)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def parse_money(text: str, what: str) -> float:
    """Return a typed amount, which may have a currency sign and its digits in groups of three."""
    plain = narrow(text).strip().strip("$€£¥₹").strip()
    if re.fullmatch(r"[1-9]\d{0,2}([, '’\u00a0\u202f])\d{3}(\1\d{3})*(\.\d+)?", plain):
        plain = re.sub(r"[^\d.]", "", plain)
    return parse(plain or text, what, length=True)


def parse(text: str, what: str, *, length: bool = False) -> float:
    """Return a typed number. `what` names it in the message; a length cannot be negative."""
    plain = narrow(text).strip()
    if not is_number(plain):
        hint = " (write decimals with a point)" if is_number(plain.replace(",", ".")) else ""
        raise SceneError(f"{what} is {text!r:.40}, not a number{hint}")
    if fault := (radius_fault if length else number_fault)(float(plain)):
        raise SceneError(f"{what} {fault}")
    return float(plain)
