"""Units of length."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np

from gencech._base import Floats, SceneError
from gencech._scene import decimals

_METRES = {"m": "1", "km": "1000", "cm": "0.01", "mm": "0.001", "nm": "1e-9", "Å": "1e-10"}
_METRES |= {"in": "0.0254", "ft": "0.3048", "yd": "0.9144", "mi": "1609.344"}
_USUAL = tuple(_METRES)
# A drawing's header may name these too. They are not looked for in tables.
_METRES |= {"µm": "1e-6", "dm": "0.1", "dam": "10", "hm": "100", "Gm": "1e9", "µin": "2.54e-8"}
_METRES |= {
    "mil": "2.54e-5",
    "au": "149597870700",
    "ly": "9460730472580800",
    "pc": "3.0856775815e16",
}
_METRES |= {"inUS": "100/3937", "ftUS": "1200/3937", "ydUS": "3600/3937", "miUS": "6336000/3937"}
_SPELLINGS = {
    "m": "metre metres meter meters",
    "km": "kilometre kilometres kilometer kilometers",
    "cm": "centimetre centimetres centimeter centimeters",
    "mm": "millimetre millimetres millimeter millimeters",
    "in": "inch inches",
    "ft": "foot feet",
    "yd": "yard yards",
    "mi": "mile miles",
    "Å": "å angstrom angstroms",
}
SYMBOLS = {name: symbol for symbol, names in _SPELLINGS.items() for name in names.split()}
SYMBOLS |= {symbol: symbol for symbol in _USUAL}
ENDS_IN_UNIT = rf"(?<=[\d.])\s*({'|'.join(SYMBOLS)})\.?(?![^\0])"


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
    return np.fromiter(map(_tidy, map(float, exact)), float)[place].reshape(values.shape)


def _tidy(value: float) -> float:
    """450 m is no short decimal in feet, but must be 450 again on the way back."""
    short = float(f"{value:.12g}")
    return short if abs(short - value) <= 4e-16 * abs(value) else value


def split_unit(text: str) -> tuple[str, str]:
    """Return the number and the unit's symbol in a text such as "450 m". The unit may be empty."""
    text = decimals.narrow(text).strip()
    found = re.search(ENDS_IN_UNIT, text[:200], re.IGNORECASE)
    return (text[: found.start()], symbol_of(found[1])) if found else (text, "")


def parse(text: str, what: str, units: str, *, length: bool = False) -> float:
    """Return a typed coordinate or length in `units`. It may end in a unit of its own."""
    number, own = split_unit(text)
    value = decimals.parse(number, what, length=length)
    if not own:
        return value
    if (factor := ratio(own, units)) is None:
        raise SceneError(f"{what} is in {own}, but the scene has no unit to convert that to")
    return decimals.parse(repr(converted(np.array([value]), factor).item()), what, length=length)
