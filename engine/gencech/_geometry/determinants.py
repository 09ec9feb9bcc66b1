"""Determinants of up to 5 × 5: quickly in floats, and with their exact signs.

An exact number is a row of integers: how many digits it has, and then those digits in base 2²⁶,
from the units down. Floats of at most 1 convert without loss.
"""

import numpy as np

from gencech._base import Ints
from gencech._runtime import helper, lowest_bit

Row = tuple[float, float, float, float]
_BITS = 26
# The first 32 numbers of a table are for the minors, by the set of their rows.
_ENTRIES, SPARE = 32, 57


def new_numbers() -> Ints:
    """Return room for a matrix, its minors and four spare numbers."""
    return np.zeros((SPARE + 4, 272), np.int64)


@helper
def _minor2(a: Row, b: Row) -> float:
    return a[0] * b[1] - a[1] * b[0]


@helper
def _minor3(a: Row, b: Row, c: Row) -> float:
    return a[2] * _minor2(b, c) - b[2] * _minor2(a, c) + c[2] * _minor2(a, b)


@helper
def _minor4(a: Row, b: Row, c: Row, d: Row) -> float:
    first = b[3] * _minor3(a, c, d) - a[3] * _minor3(b, c, d)
    return first + d[3] * _minor3(a, b, c) - c[3] * _minor3(a, b, d)


@helper
def cofactors(
    size: int, a: Row, b: Row, c: Row, d: Row, e: Row
) -> tuple[float, float, float, float, float]:
    """Return the cofactors of a first column that is put before `size` rows of `size` - 1."""
    if size == 3:
        return _minor2(b, c), -_minor2(a, c), _minor2(a, b), 0.0, 0.0
    if size == 4:
        return _minor3(b, c, d), -_minor3(a, c, d), _minor3(a, b, d), -_minor3(a, b, c), 0.0
    return (
        _minor4(b, c, d, e),
        -_minor4(a, c, d, e),
        _minor4(a, b, d, e),
        -_minor4(a, b, c, e),
        _minor4(a, b, c, d),
    )


@helper
def entry(row: int, column: int) -> int:
    """Return where an entry of the matrix stands among the numbers."""
    return _ENTRIES + 5 * row + column


@helper
def set_difference(numbers: Ints, number: int, a: float, b: float) -> None:
    length = 0
    while a != b:
        length += 1
        high, low = int(a), int(b)
        numbers[number, length] = high - low
        a, b = (a - high) * (1 << _BITS), (b - low) * (1 << _BITS)
    numbers[number, 0] = length


@helper
def add_product(numbers: Ints, total: int, sign: int, a: int, b: int) -> None:
    """Add ± the product of two numbers to a third, which then needs a `carry`."""
    if numbers[a, 0] == 0 or numbers[b, 0] == 0:
        return
    while numbers[total, 0] < numbers[a, 0] + numbers[b, 0] - 1:
        numbers[total, 0] += 1
        numbers[total, numbers[total, 0]] = 0
    for i in range(numbers[a, 0]):
        if numbers[a, i + 1]:
            digit = sign * numbers[a, i + 1]
            for j in range(1, numbers[b, 0] + 1):
                numbers[total, i + j] += digit * numbers[b, j]


@helper
def carry(numbers: Ints, number: int) -> None:
    """Bring each digit within half the base, so that the first that is not 0 gives the sign."""
    for place in range(numbers[number, 0], 1, -1):
        over = (numbers[number, place] + (1 << _BITS - 1)) >> _BITS
        numbers[number, place] -= over << _BITS
        numbers[number, place - 1] += over
    while numbers[number, 0] and not numbers[number, numbers[number, 0]]:
        numbers[number, 0] -= 1


@helper
def exact_sign(numbers: Ints, size: int) -> int:
    """Return the sign of the determinant of the entries, by expanding each minor once."""
    numbers[0, 0] = numbers[0, 1] = 1
    whole = (1 << size) - 1
    for rows in range(1, whole + 1):
        column, rest = -1, rows
        while rest:
            column, rest = column + 1, rest & rest - 1
        numbers[rows, 0], sign, rest = 0, 1 - 2 * (column & 1), rows
        while rest:
            row = lowest_bit(rest)
            add_product(numbers, rows, sign, entry(row, column), rows ^ 1 << row)
            sign, rest = -sign, rest & rest - 1
        carry(numbers, rows)
    for place in range(1, numbers[whole, 0] + 1):
        if numbers[whole, place]:
            return 1 if numbers[whole, place] > 0 else -1
    return 0


@helper
def exact_size(numbers: Ints, size: int) -> tuple[float, int]:
    """After `exact_sign`, return the determinant as a float times a power of two."""
    whole, value, exponent, taken = (1 << size) - 1, 0.0, 0, 0
    for place in range(1, numbers[whole, 0] + 1):
        if taken < 4 and (taken or numbers[whole, place]):
            value = value * (1 << _BITS) + numbers[whole, place]
            exponent, taken = _BITS * (1 - place), taken + 1
    return value, exponent
