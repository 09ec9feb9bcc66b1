"""The public Čech complex."""

import warnings
from enum import IntEnum
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech import _analysis, _export
from gencech._api.balls import given_index, obstructed_scene, takes_scene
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
from gencech._complexes import RowWriter, count_simplices, list_if_small, list_rows
from gencech._coverage import Coverage, Hole, SpaceCoverage, Void, find_coverage
from gencech._geometry import BallIndex
from gencech._scene import Scene as InnerScene
from gencech._visibility import ObstructedCoverage, regions_of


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

    _unfinished: RowWriter | None = None  # Witnesses cost as much as the rest, so they wait.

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

        >>> cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti()
        [1, 1]
        """
        return list(self._coverage.betti)

    def holes(self) -> list[Hole] | list[Void]:
        """Return the bounded, connected pieces of uncovered space, largest first.

        >>> (hole,) = cech_complex([[0, 0], [2, 0], [0, 2], [2, 2]], 1).holes()
        >>> round(hole.area, 4), hole.balls
        (0.8584, (0, 1, 2, 3))
        """
        return self._coverage.holes(self._ids)

    def missed_by_rips(self) -> list[Hole] | list[Void]:
        """Return those of `holes()` that lie under a simplex which only Rips has.

        >>> (hole,) = cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).missed_by_rips()
        >>> hole.balls
        (0, 1, 2)
        """
        coverage = self._bare_coverage()
        holes: Any = coverage.holes(self._ids)
        return list(compress(holes, _analysis.holes_under_rips(self._index, coverage)))

    def tunnels(self) -> list[list[int]]:
        """In 3D, return β1 short loops of edges, as lists of balls, that span the first homology.

        >>> (loop,) = cech_complex([[0, 0, 0], [2, 0, 0], [0, 2, 0], [2, 2, 0]], 1).tunnels()
        >>> sorted(loop)
        [0, 1, 2, 3]
        """
        if not isinstance(self._coverage, SpaceCoverage):
            raise ValueError("only 3D complexes have tunnels; in 2D, use holes()")
        return [self._named(loop).tolist() for loop in self._coverage.tunnels()]

    def covered(self) -> float:
        """Return the area (2D) or volume (3D) of the union of the balls.

        >>> round(cech_complex([[0, 0]], 1).covered(), 4)
        3.1416
        """
        return self._coverage.covered

    def __getstate__(self) -> dict[str, Any]:
        self._witnessed(0)
        return {name: value for name, value in vars(self).items() if name != "_coverage"}

    def _bare_coverage(self) -> Coverage:
        return self._coverage

    def _witnessed(self, k: int) -> Level:
        if (writer := self._unfinished) is not None:
            writer.add_witnesses()
            self._unfinished = None
        return self._level(k)

    @cached_property
    def _coverage(self) -> Coverage:
        return find_coverage(self._index)


class _UnlistedComplex(CechComplex):
    """A large complex is listed when its simplices are first read. Its holes need no listing."""

    def __init__(self, index: BallIndex, ids: Ints | None, max_dim: int | None) -> None:
        super().__init__([], index, ids, max_dim)
        del self._levels

    def counts(self) -> list[int]:
        if "_levels" in vars(self) or self._max_dim is not None:
            return super().counts()
        return count_simplices(self._index).counts

    def _witnessed(self, k: int) -> Level:
        self._level(0)
        return super()._witnessed(k)

    @cached_property
    def _levels(self) -> list[Level]:  # type: ignore[override]
        self._unfinished = list_rows(self._index, self._max_dim, is_known_to_fit=True)
        return self._unfinished.listing.levels


class _NerveComplex(CechComplex):
    """The nerve of the regions that walls and cones leave. Its holes are those of the regions."""

    def __init__(
        self, scene: InnerScene, index: BallIndex, ids: Ints | None, max_dim: int | None
    ) -> None:
        self._scene = scene.taking(np.argsort(scene.ids))
        super().__init__(self._coverage.nerve.levels(max_dim), index, ids, max_dim)

    def betti(self) -> list[int]:
        return self._coverage.nerve.betti()

    def _shown(self) -> "_export.Shown":
        return _export.Shown(self._scene, self._KIND, self._max_dim)

    def _bare_coverage(self) -> Coverage:
        warnings.warn("These are holes of the bare disks, with no walls or cones.", stacklevel=3)
        return find_coverage(self._index)

    def _births(self, growth: str, top: int) -> list[Floats]:
        warnings.warn(
            "These births are those of the bare disks, with no walls or cones.", stacklevel=3
        )
        return super()._births(growth, top)

    @cached_property
    def _coverage(self) -> ObstructedCoverage:  # type: ignore[override]
        return ObstructedCoverage(regions_of(self._scene), self._scene.parts.region)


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
    index, ids = given_index(centers, radii, follows_walls=True)
    if (scene := obstructed_scene(centers)) is not None:
        return _NerveComplex(scene, index, ids, checked_max_dim(max_dim))
    if (writer := list_if_small(index, max_dim := checked_max_dim(max_dim))) is None:
        return _UnlistedComplex(index, ids, max_dim)
    complex_ = CechComplex(writer.listing.levels, index, ids, max_dim)
    complex_._unfinished = writer
    return complex_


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
    index, _ = given_index(centers, radii, follows_walls=True)
    if (scene := obstructed_scene(centers)) is None:
        return count_simplices(index).counts
    counts = ObstructedCoverage(regions_of(scene), scene.parts.region).nerve.counts(1e9)
    if counts is None:
        raise ComplexTooLarge("The regions overlap too densely to count their nerve.")
    return counts
