from fractions import Fraction

import numba
import numpy as np

from gencech._geometry.bounded import UNKNOWN_PLACES, shortest_decimal


@numba.njit
def compiled(x):
    return shortest_decimal(x)


def test_shortest_decimal_agrees_with_repr():
    rng = np.random.default_rng(0)
    powers = 2.0 ** np.arange(-70, 60)
    long = rng.normal(size=8000) * 10.0 ** rng.integers(-8, 17, 8000)
    short = rng.integers(-(10**9), 10**9, 3000) / 10.0 ** rng.integers(0, 12, 3000)
    numbers = [long, short, np.arange(3000) * 0.1, powers, np.nextafter(powers, 0), [5e-324, 0]]
    resolved = 0
    for x in np.concatenate(numbers).tolist():
        (value, tail, error), places = compiled(x)
        assert abs(Fraction(value) + Fraction(tail) - Fraction(repr(x))) <= error
        if places != UNKNOWN_PLACES:
            assert (Fraction(repr(x)) * 10**places).denominator == 1
            resolved += 1
    assert resolved > 12000


def test_a_short_decimal_has_no_more_places_than_it_needs():
    for x, places in ((3.0, 0), (-0.25, 2), (5412345.678, 3), (1e-9, 9), (0.1 + 0.2, 17)):
        assert compiled(x)[1] == places
