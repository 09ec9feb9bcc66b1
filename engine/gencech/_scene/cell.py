"""A periodic cell, and the images of points under its lattice.

All images of a ball must lie exactly alike, or a tie would break one way at one image and another
way at the next. So centers and lattice vectors are whole multiples of one decimal *step*, which is
about 10⁻¹⁴ of the cell's size. Numbers that have no more digits than that are kept as written.
"""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, SceneError, is_json_number, number_fault
from gencech._scene import decimals

_DIGITS = 14
_LONGEST_WHOLE = 10**15  # A float stands for its decimal up to this many steps.
_THINNEST = 1e-5
_FARTHEST = 1e9  # In cells.
_MOST_IMAGES = 8_000_000
_FLAT = "the cell is flat: its vectors must span {}, and be no thinner than 10⁻⁵ of their length"


class Images(NamedTuple):
    """Copies of some points, ordered by point and then by shift.

    That order is the same wherever a set of images is moved to, so it can break ties.
    """

    of: Ints  # The point that each is a copy of.
    shifts: Ints  # From that point's copy inside the cell, in the reduced basis.
    steps: Ints  # Where each lies, in whole steps.


class Cell:
    """The rows of `vectors` span the lattice. The engine works in a reduced `basis` of it."""

    def __init__(self, vectors: Floats) -> None:
        self.vectors, self.dimension = vectors, len(vectors)
        exact = np.array([[Fraction(Decimal(repr(x))) for x in row] for row in vectors.tolist()])
        flat = SceneError(_FLAT.format("an area" if self.dimension == 2 else "a volume"))
        lengths = np.hypot.reduce(vectors, axis=1, keepdims=True)
        if lengths.min() < 1e-60 or abs(np.linalg.det(vectors / lengths)) < 1e-12:
            raise flat
        self._change = _reduction(exact)
        reduced = self._change @ exact
        lengths = np.hypot.reduce(reduced.astype(float), axis=1)
        if lengths.min() < _THINNEST * lengths.max():
            raise flat
        self._places = _DIGITS - math.ceil(math.log10(lengths.max()))
        scaled = reduced * Fraction(10) ** self._places
        self._whole_basis = np.array([[round(x) for x in row] for row in scaled], np.int64)
        self.basis = self.in_units(self._whole_basis)

    @property
    def step(self) -> float:
        return float(f"1e{-self._places}")

    @property
    def size(self) -> float:
        """Its area or volume."""
        return float(abs(np.linalg.det(self.basis)))

    @cached_property
    def widths(self) -> Floats:
        """The distance between each two opposite faces of the reduced cell."""
        return 1 / np.hypot.reduce(np.linalg.inv(self.basis), axis=0)

    @cached_property
    def nearest_within(self) -> Floats:
        """Along each vector of the basis, how many cells away a point's nearest image can be."""
        gram = (unit := self.basis / self.widths.min()) @ unit.T
        return np.abs(np.linalg.inv(gram)) @ np.diag(gram) / 2

    @property
    def edges(self) -> Floats:
        """The edges of the cell as it was given, each as its two ends."""
        corners = np.array(list(product((0, 1), repeat=self.dimension)))
        pairs = np.argwhere(np.triu(np.abs(corners[:, None] - corners).sum(axis=2) == 1))
        return (corners @ self.vectors)[pairs]

    def as_json(self) -> Any:
        return self.vectors.tolist()

    def wrapped(self, points: Floats) -> Floats:
        """Move points into the cell as it was given."""
        turns = np.floor(points @ np.linalg.inv(self.vectors) + 1e-12)
        for count, vector in zip(turns.T, self.vectors, strict=True):
            if count.any():
                jumps = count[:, None] * vector  # The next line drops the product's rounding.
                jumps = np.sign(jumps) * decimals.multiply(np.abs(jumps), 1)
                points = decimals.add(points, -jumps)
        return points

    def gathered(self, points: Floats) -> Floats:
        """Return the image of each point that is within half a cell of the first."""
        steps, _ = self.homes(points)
        shifts = np.rint((points[0] - self.in_units(steps)) @ np.linalg.inv(self.basis))
        return self.in_units(steps + shifts.astype(np.int64) @ self._whole_basis)

    def wrapped_shapes(self, corners: Floats) -> Floats:
        """Move shapes (m, k, d) so that the middle of each is in the cell."""
        middles = corners.mean(axis=1)
        return corners + (self.wrapped(middles) - middles)[:, None]

    def homes(self, points: Floats) -> tuple[Ints, Ints]:
        """Return each point's copy in the reduced cell, in steps, and the shift from there back."""
        turns = np.floor(points @ np.linalg.inv(self.basis))
        if np.abs(turns).max(initial=0) > _FARTHEST:
            raise SceneError("a center lies more than a billion cells away from the cell")
        shifts, scaled = turns.astype(np.int64), points * 10.0**self._places
        is_far = np.abs(scaled).max(axis=1, initial=0) > _LONGEST_WHOLE / 2
        steps = np.rint(scaled * ~is_far[:, None]).astype(np.int64)
        steps -= (shifts * ~is_far[:, None]) @ self._whole_basis
        if is_far.any():
            far = points[is_far].tolist()
            whole = [[round(Decimal(repr(x)).scaleb(self._places)) for x in row] for row in far]
            steps[is_far] = (
                np.array(whole, object) - shifts[is_far].astype(object) @ self._whole_basis
            )
        return steps, shifts

    def images(self, homes: Ints, margins: Floats) -> Images:
        """Return the copies that lie within some fractions of the basis around the cell."""
        fractions = homes @ np.linalg.inv(self._whole_basis)
        low = np.ceil(-margins - 1e-6 - fractions)
        counts = np.floor(1 + margins + 1e-6 - fractions) - low + 1
        is_far = ((1 + margins) @ np.abs(self._whole_basis)).max() > _LONGEST_WHOLE
        if len(homes) and (is_far or counts.prod(axis=1).sum() > _MOST_IMAGES):
            raise ComplexTooLarge(
                "The balls are so large for their periodic cell, or so many, that their images "
                "cannot be listed. Check the units of the radii and of the cell."
            )
        sizes = counts.astype(np.int64)
        each = sizes.prod(axis=1)
        of = np.arange(len(homes)).repeat(each)
        number, shifts = np.arange(len(of)) - (each.cumsum() - each)[of], low[of].astype(np.int64)
        for axis in reversed(range(self.dimension)):
            number, digit = np.divmod(number, sizes[of, axis])
            shifts[:, axis] += digit
        return self.images_at(homes, of, shifts)

    def images_at(self, homes: Ints, of: Ints, shifts: Ints) -> Images:
        return Images(of, shifts, homes[of] + shifts @ self._whole_basis)

    def as_given(self, shifts: Ints) -> Ints:
        """Turn shifts in the reduced basis into multiples of the vectors as they were given."""
        return shifts @ self._change.astype(np.int64)

    def in_units(self, steps: Ints) -> Floats:
        """Return the floats that stand for these decimals."""
        if 0 <= self._places <= 22:  # Such a power of ten is a float, so the quotient rounds once.
            return steps / 10.0**self._places
        texts = [f"{count}e{-self._places}" for count in steps.ravel().tolist()]
        return np.array(texts, float).reshape(steps.shape)


def parse_cell(entry: Any, dimension: int) -> Cell:
    """Take a length for each axis, or the lattice vectors as rows."""
    values = np.array(entry, object)
    if values.shape not in ((dimension,), (dimension, dimension)) or not all(
        is_json_number(x) and not number_fault(x) for x in values.flat
    ):
        raise SceneError(
            f"the cell must be {dimension} lengths, or {dimension} vectors of {dimension} finite "
            f"numbers, not {entry!r:.60}"
        )
    if values.ndim == 1 and values.min() < 0:
        raise SceneError("the lengths of the cell cannot be negative")
    return Cell(np.diag(values.astype(float)) if values.ndim == 1 else values.astype(float))


def _reduction(vectors: np.ndarray) -> np.ndarray:
    """Return the whole combinations of some vectors of fractions that make the shortest basis.

    Each vector in turn gives way to its distance from the nearest combination of the shorter ones.
    """
    change, k = np.eye(len(vectors), dtype=int).astype(object), 1
    while k < len(vectors):
        change = change[np.argsort(((change @ vectors) ** 2).sum(axis=1), kind="stable")]
        basis = change @ vectors
        gram = basis @ basis.T
        if k == 1:
            middle = [round(gram[0, 1] / gram[0, 0])]
        else:
            (a, b, p), (_, c, q) = gram[:2]
            middle = [round(x / (a * c - b * b)) for x in (c * p - b * q, a * q - b * p)]
        tries = np.array(list(product((0, -1, 1), repeat=k)), object) + np.array(middle, object)
        lengths = ((basis[k] - tries @ basis[:k]) ** 2).sum(axis=1)
        if lengths.min() < gram[k, k]:
            change[k] -= tries[lengths.argmin()] @ change[:k]
            k = 1
        else:
            k += 1
    return change
