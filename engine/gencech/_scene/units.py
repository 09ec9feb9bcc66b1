"""Units of length."""

from decimal import Decimal
from fractions import Fraction

import numpy as np

from gencech._base import Floats

_METRES = {"m": "1", "km": "1000", "cm": "0.01", "mm": "0.001", "nm": "1e-9", "Å": "1e-10"}
_METRES |= {"in": "0.0254", "ft": "0.3048", "yd": "0.9144", "mi": "1609.344"}
_SPELLINGS = {
    "m": "metre metres meter meters",
    "km": "kilometre kilometres kilometer kilometers",
    "ft": "foot feet",
    "yd": "yard yards",
    "mi": "mile miles",
    "Å": "å angstrom angstroms",
}
SYMBOLS = {name: symbol for symbol, names in _SPELLINGS.items() for name in names.split()}
SYMBOLS |= {symbol: symbol for symbol in _METRES}


def symbol_of(units: str) -> str:
    return SYMBOLS.get(units.strip().lower(), units)


def ratio(source: str, target: str) -> Fraction | None:
    """Return how many of the target make one of the source. None unless both are known."""
    sizes = [_METRES.get(symbol_of(units)) for units in (source, target)]
    return Fraction(str(sizes[0])) / Fraction(str(sizes[1])) if all(sizes) else None


def converted(values: Floats, factor: Fraction) -> Floats:
    """Multiply values as decimals, so that 0.7 km is exactly 700 m."""
    if factor == 1:
        return values
    distinct, place = np.unique(values, return_inverse=True)
    exact = (Decimal(repr(x)) * factor.numerator / factor.denominator for x in distinct.tolist())
    return np.fromiter(map(float, exact), float)[place].reshape(values.shape)
