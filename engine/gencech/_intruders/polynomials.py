"""Many polynomials in one variable at once, and their roots from 0 to 1."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._runtime import helper, kernel


class Polynomials:
    """Row k of `terms` has the coefficient of the k-th power in each of them."""

    def __init__(self, *terms: Floats) -> None:
        self.terms = np.array(terms)

    def __add__(self, other: "Polynomials") -> "Polynomials":
        short, long = sorted((self.terms, other.terms), key=len)
        return Polynomials(*(long[: len(short)] + short), *long[len(short) :])

    def __sub__(self, other: "Polynomials") -> "Polynomials":
        return self + other.times(-1.0)

    def __mul__(self, other: "Polynomials") -> "Polynomials":
        terms = np.zeros((len(self.terms) + len(other.terms) - 1, self.terms.shape[1]))
        for power, term in enumerate(self.terms):
            terms[power : power + len(other.terms)] += term * other.terms
        return Polynomials(*terms)

    def times(self, factors: Floats | float) -> "Polynomials":
        return Polynomials(*(self.terms * factors))

    def at(self, which: Ints, shares: Floats) -> Floats:
        values = np.zeros(len(which))
        for term in self.terms[::-1]:
            values = values * shares + term[which]
        return values

    def crossings(self) -> tuple[Ints, Floats, np.ndarray]:
        """Return which of them change sign, where, and whether it is from positive."""
        found = _crossings(np.ascontiguousarray(self.terms.T))
        return found[:, 0].astype(np.int64), found[:, 1], found[:, 2] > 0


@helper
def _is_positive(terms: Floats, degree: int, share: float) -> bool:
    value = 0.0
    for power in range(degree, -1, -1):
        value = value * share + terms[power]
    return value > 0


@kernel
def _crossings(terms: Floats) -> Floats:
    """Between two roots of its derivative a polynomial has at most one, which bisection finds."""
    degree = terms.shape[1] - 1
    found, count = np.empty((len(terms) * degree, 3)), 0
    derivatives, roots = np.empty((degree + 1, degree + 1)), np.empty((degree + 1, degree + 1))
    for which in range(len(terms)):
        rest = 0.0
        for power in range(degree + 1):
            derivatives[degree, power] = terms[which, power]
            rest += abs(terms[which, power])
        if 2 * abs(terms[which, 0]) > rest:
            continue
        for order in range(degree - 1, 0, -1):
            for power in range(order + 1):
                derivatives[order, power] = (power + 1) * derivatives[order + 1, power + 1]
        known = 0
        for order in range(1, degree + 1):
            own, turns, known, left = derivatives[order], known, 0, 0.0
            for turn in range(turns + 1):
                right = roots[order - 1, turn] if turn < turns else 1.0
                falls = _is_positive(own, order, left)
                if falls != _is_positive(own, order, right):
                    low, high = left, right
                    for _ in range(56):
                        middle = (low + high) / 2
                        if _is_positive(own, order, middle) == falls:
                            low = middle
                        else:
                            high = middle
                    roots[order, known] = low
                    known += 1
                    if order == degree:
                        found[count, 0], found[count, 1], found[count, 2] = which, low, falls
                        count += 1
                left = right
    return found[:count]
