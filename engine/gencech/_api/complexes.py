"""The public Čech complex."""

import warnings
from enum import IntEnum
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech import _analysis, _export
from gencech._api.balls import given_scene, takes_scene, warn_if_bare
from gencech._api.listed import _Complex
from gencech._api.scene import Scene
from gencech._base import (
    CENTER,
    CROSSING,
    INHERITED,
    INTERIOR,
    SOLVED,
    ComplexTooLarge,
    Floats,
    Ints,
    Level,
    checked_max_dim,
    read_only,
)
from gencech._coverage import Hole, SpaceCoverage, TorusCoverage, Void
from gencech._models import Complex, Quotient, model_of


class WitnessKind(IntEnum):
    """How a witness arose. These are the values in the `kinds` of `witness_origins`.

    >>> WitnessKind(2).name
    'CROSSING'
    """

    CENTER = CENTER  # The center of a ball that lies inside all the others.
    INHERITED = INHERITED  # The cached witness of a face.
    CROSSING = CROSSING  # A point where circles or spheres cross, or a crease's center.
    SOLVED = SOLVED  # The exact least-power point, where rounding hid every crossing.
    INTERIOR = INTERIOR  # Among walls or cones: a point inside all the regions.


class WitnessOrigins(NamedTuple):
    """`kinds` (m,) holds `WitnessKind` values, and `balls` (m, d) the balls involved, or -1.

    Those are the ball whose center it is, the ball that the face lacks, or the balls that cross.
    """

    kinds: Ints
    balls: Ints


class CechComplex(_Complex):
    """The sets of balls that share a point. Made by `cech_complex` and `LiveComplex.snapshot`."""

    def __init__(self, source: Complex, ids: Ints | None) -> None:
        super().__init__(source.index, ids, source.max_dim)
        self._source = source

    @property
    def _quotient(self) -> Quotient | None:  # type: ignore[override]
        return self._source.quotient

    def counts(self) -> list[int]:
        """Return the number of listed simplices in each dimension.

        >>> cech_complex([[0, 0], [2, 0], [4, 0]], 1).counts()
        [3, 2]
        """
        return self._source.counts()

    def witnesses(self, k: int) -> Floats:
        """Return, for each `k`-simplex, a point in all its balls up to rounding. It is read-only.

        >>> cech_complex([[0, 0], [2, 0]], 1).witnesses(1).tolist()
        [[1.0, 0.0]]
        """
        return read_only(self._witnessed(self._asked(k)).points)

    def witness_origins(self, k: int) -> WitnessOrigins:
        """Return how the witness of each `k`-simplex arose, and from which balls.

        >>> kinds, balls = cech_complex([[0, 0], [2, 0]], 1).witness_origins(1)
        >>> WitnessKind(kinds[0]).name, balls.tolist()
        ('CROSSING', [[1, 0]])
        """
        rows, _, origins = self._witnessed(self._asked(k))
        positions = origins[:, 1 : self._dimension + 1]
        makers = self._named(np.take_along_axis(rows, positions, axis=1))
        return WitnessOrigins(origins[:, 0].copy(), np.where(positions < 0, -1, makers))

    def betti(self) -> list[int]:
        """Return [β0, β1] in 2D and [β0, β1, β2] in 3D, whatever `max_dim` was.

        In a periodic cell there is one number more, which is 1 if all is covered.
        Among walls or cones these are the nerve's, with a warning if the regions have others.

        >>> cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti()
        [1, 1]
        """
        betti, warning = self._source.betti()
        if warning:
            warnings.warn(warning, stacklevel=2)
        return betti

    def holes(self) -> list[Hole] | list[Void]:
        """Return the bounded, connected pieces of uncovered space, largest first.

        In a periodic cell it has the channels too, whose `directions` are more than 0.

        >>> (hole,) = cech_complex([[0, 0], [2, 0], [0, 2], [2, 2]], 1).holes()
        >>> round(hole.area, 4), hole.balls
        (0.8584, (0, 1, 2, 3))
        """
        return self._source.union.holes(self._ids)

    def missed_by_rips(self) -> list[Hole] | list[Void]:
        """Return those of `holes()` that lie under a simplex which only Rips has.

        >>> (hole,) = cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).missed_by_rips()
        >>> hole.balls
        (0, 1, 2)
        """
        self._warn_if_bare(stacklevel=3)
        if self._source.torus:
            raise ValueError("holes are not matched with Rips in a periodic cell; compare betti()")
        coverage = self._source.bare_union
        holes: Any = coverage.holes(self._ids)
        return list(compress(holes, _analysis.holes_under_rips(self._index, coverage)))

    def tunnels(self) -> list[list[int]]:
        """In 3D, return β1 short loops of edges, as lists of balls, that span the first homology.

        >>> (loop,) = cech_complex([[0, 0, 0], [2, 0, 0], [0, 2, 0], [2, 2, 0]], 1).tunnels()
        >>> sorted(loop)
        [0, 1, 2, 3]
        """
        union = self._source.union
        if self._dimension == 2 or not isinstance(union, SpaceCoverage | TorusCoverage):
            raise ValueError("only 3D complexes have tunnels; in 2D, use holes()")
        return [self._named(loop).tolist() for loop in union.tunnels()]

    def covered(self) -> float:
        """Return the area (2D) or volume (3D) of the union of the balls.

        >>> round(cech_complex([[0, 0]], 1).covered(), 4)
        3.1416
        """
        return self._source.union.covered

    def exposed(self) -> Floats:
        """Return each ball's area (3D) or length (2D) on the boundary of the union.

        The balls are in the order of `simplices(0)`. Of duplicates, the first gets it all.

        >>> cech_complex([[0, 0, 0], [1, 0, 0]], 1).exposed().round(4).tolist()
        [9.4248, 9.4248]
        """
        self._warn_if_bare(stacklevel=3)
        return read_only(self._source.exposed())

    def _levels(self) -> list[Level]:
        return self._source.levels()

    def _witnessed(self, k: int) -> Level:
        self._source.witnessed()
        return self._level(k)

    def _births(self, growth: str, top: int) -> list[Floats]:
        self._warn_if_bare(stacklevel=4)
        return super()._births(growth, top)

    def _shown(self) -> "_export.Shown":
        if self._source.scene is None:
            return super()._shown()
        return _export.Shown(self._source.scene, self._KIND, self._max_dim)

    def _warn_if_bare(self, stacklevel: int) -> None:
        if self._source.bare_note:
            warnings.warn(self._source.bare_note, stacklevel=stacklevel)


@takes_scene
def cech_complex(
    centers: ArrayLike | Scene, radii: ArrayLike | None = None, max_dim: int | None = None
) -> CechComplex:
    """Build the Čech complex of closed balls: the sets of them that share a point.

    For a scene with walls or view cones, it is the nerve of the regions that the sensors cover.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    max_dim : the highest dimension to list; by default, all

    Returns
    -------
    A `CechComplex`. A listing that would pass 2 GiB raises `ComplexTooLarge`.

    Examples
    --------
    >>> cech_complex([[0, 0], [2, 0], [1, 1.7]], 1.0).counts()
    [3, 3]
    """
    scene, ids = given_scene(centers, radii).in_order_of_ids()
    warn_if_bare(scene)
    source = model_of(scene).complex(checked_max_dim(max_dim))
    source.reserve()
    return CechComplex(source, ids)


def simplex_counts(centers: ArrayLike | Scene, radii: ArrayLike | None = None) -> list[int]:
    """Count the Čech simplices without listing them.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all

    Returns
    -------
    The number of simplices in every dimension, as Python integers.

    Examples
    --------
    >>> sum(simplex_counts([[0, 0]] * 60, 1.0)) == 2**60 - 1
    True
    """
    scene, _ = given_scene(centers, radii)
    warn_if_bare(scene, stacklevel=3)
    counts = model_of(scene).counts(effort=np.inf)
    if counts is None:
        raise ComplexTooLarge("The regions overlap too densely to count their nerve.")
    return counts
