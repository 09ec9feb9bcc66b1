"""The public functions and classes. `gencech` exports them."""

import operator
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech._arguments import checked_ball, checked_balls, checked_length, checked_max_dim
from gencech._complex import level
from gencech._complex.build import list_complex, list_rows
from gencech._complex.census import take_census
from gencech._complex.editable import EditableComplex
from gencech._complex.level import Level, empty_level
from gencech._complex.spelling import Spelling
from gencech._coverage.holes import Hole
from gencech._coverage.union import Coverage, find_coverage
from gencech._coverage.voids import SpaceCoverage, Void
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex
from gencech._topology.rips import rips_betti
from gencech._types import Floats, Ints


class WitnessKind(IntEnum):
    """How a witness arose."""

    CENTER = level.CENTRE  # The centre of a ball that lies inside all the others.
    INHERITED = level.INHERITED  # The cached witness of a face.
    CROSSING = level.CROSSING  # A point where circles or spheres cross, or a crease's centre.
    SOLVED = level.SOLVED  # The exact least-power point, where rounding hid every crossing.


class WitnessOrigins(NamedTuple):
    """`kinds` (m,) holds `WitnessKind` values, and `balls` (m, d) the balls involved, or -1.

    Those are the ball whose centre it is, the ball that the face lacks, or the balls that cross.
    """

    kinds: Ints
    balls: Ints


class _Complex:
    def __init__(self, levels: list[Level], index: BallIndex) -> None:
        self._levels, self._index, self._dimension = levels, index, index.dimension

    def simplices(self, k: int) -> Ints:
        """The k-simplices, one row of ascending balls each, in lexicographic order. Read-only."""
        return _read_only(self._level(k).rows)

    def counts(self) -> list[int]:
        """The number of listed simplices in each dimension."""
        return [len(level.rows) for level in self._levels]

    def to_gudhi(self) -> Any:
        """The listed simplices as a `gudhi.SimplexTree`, all with filtration value 0."""
        from gencech._topology.simplex_tree import simplex_tree

        return simplex_tree((listed.rows, 0.0) for listed in self._levels)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} in {self._dimension}D with counts {self.counts()}>"

    def _level(self, k: int) -> Level:
        if operator.index(k) < 0:
            raise ValueError(f"a dimension cannot be negative, and k is {k}")
        return self._levels[k] if k < len(self._levels) else empty_level(k + 1, self._dimension)


class CechComplex(_Complex):
    """The sets of balls that share a point. Made by `cech_complex` and `LiveComplex.snapshot`."""

    _unfinished: Spelling | None = None  # Witnesses cost as much as the rest, so they wait.

    def witnesses(self, k: int) -> Floats:
        """For each k-simplex, a point in all its balls, up to rounding. Read-only."""
        return _read_only(self._witnessed(k).points)

    def witness_origins(self, k: int) -> WitnessOrigins:
        """How the witness of each k-simplex arose."""
        rows, _, origins = self._witnessed(k)
        positions = origins[:, 1 : self._dimension + 1]
        balls = np.where(positions < 0, -1, np.take_along_axis(rows, positions, axis=1))
        return WitnessOrigins(origins[:, 0].copy(), balls)

    def betti(self) -> list[int]:
        """[β0, β1] in 2D and [β0, β1, β2] in 3D, of the whole complex whatever `max_dim` was."""
        return list(self._coverage.betti)

    def holes(self) -> list[Hole] | list[Void]:
        """The bounded, connected pieces of uncovered space, largest first."""
        return self._coverage.holes()

    def tunnels(self) -> list[list[int]]:
        """In 3D, β1 short loops of edges, as lists of balls, that span the first homology."""
        if not isinstance(self._coverage, SpaceCoverage):
            raise ValueError("only 3D complexes have tunnels; in 2D, use holes()")
        return [loop.tolist() for loop in self._coverage.tunnels()]

    def covered(self) -> float:
        """The area (2D) or volume (3D) of the union of the balls."""
        return self._coverage.covered

    def __getstate__(self) -> dict[str, Any]:
        self._witnessed(0)
        return vars(self)

    def _witnessed(self, k: int) -> Level:
        if (spelling := self._unfinished) is not None:
            spelling.add_witnesses()
            self._unfinished = None
        return self._level(k)

    @cached_property
    def _coverage(self) -> Coverage:
        return find_coverage(self._index)


class RipsComplex(_Complex):
    """The sets of balls that touch in pairs. Made by `rips_complex`."""

    def betti(self) -> list[int]:
        """The first d Betti numbers, modulo 2, of the whole complex whatever `max_dim` was."""
        return rips_betti(self._index)


def cech_complex(centers: ArrayLike, radii: ArrayLike, max_dim: int | None = None) -> CechComplex:
    """The Čech complex of closed balls, listed up to dimension `max_dim`.

    >>> cech_complex([[0, 0], [2, 0], [1, 1.7]], 1.0).counts()
    [3, 3]
    """
    index = _indexed(centers, radii)
    spelling = list_rows(index, checked_max_dim(max_dim))
    complex_ = CechComplex(spelling.listing.levels, index)
    complex_._unfinished = spelling
    return complex_


def rips_complex(centers: ArrayLike, radii: ArrayLike, max_dim: int | None = None) -> RipsComplex:
    """The Rips complex of closed balls, listed up to dimension `max_dim`.

    >>> rips_complex([[0, 0], [2, 0], [1, 1.7]], 1.0).counts()
    [3, 3, 1]
    """
    index = _indexed(centers, radii)
    levels = list_complex(index, checked_max_dim(max_dim), rips=True).levels
    return RipsComplex(levels, index)


def simplex_counts(centers: ArrayLike, radii: ArrayLike) -> list[int]:
    """The number of Čech simplices in every dimension, without listing them.

    >>> sum(simplex_counts([[0, 0]] * 60, 1.0)) == 2**60 - 1
    True
    """
    return take_census(_indexed(centers, radii)).counts


def persistence(
    centers: ArrayLike, radii: ArrayLike, kind: str = "cech", max_scale: float | None = None
) -> list[Floats]:
    """For each dimension below d, the births and deaths as all radii grow by one factor.

    A bar that is still alive at `max_scale` dies at infinity.

    >>> persistence([[0, 0], [3, 0]], [1, 0.5])[0].tolist()
    [[0.0, 2.0], [0.0, inf]]
    """
    from gencech._teaching.persistence import KINDS, find_bars  # GUDHI and SciPy load slowly.

    points, sizes = checked_balls(centers, radii)
    if kind not in KINDS:
        raise ValueError(f'kind must be "cech" or "rips", not {kind!r:.40}')
    unlimited = max_scale is None or (isinstance(max_scale, float) and max_scale == np.inf)
    limit = np.inf if unlimited else checked_length(max_scale, "max_scale")
    return find_bars(pack(points, sizes), points.shape[1], kind, limit)


class LiveComplex:
    """A Čech complex that follows edits. An edit that raises changes nothing.

    >>> live = LiveComplex([[0, 0], [2, 0]], 1.0)
    >>> i = live.add([1, 1.7], 1.0)
    >>> live.snapshot().betti()
    [1, 1]
    >>> live.update(i, radius=1.7)
    >>> live.snapshot().betti()
    [1, 0]
    """

    def __init__(self, centers: ArrayLike, radii: ArrayLike, max_dim: int | None = None) -> None:
        self._index = _indexed(centers, radii)
        self._complex = EditableComplex(self._index, checked_max_dim(max_dim))
        self._next_id = len(self._index.balls)

    def add(self, center: ArrayLike, radius: float) -> int:
        """Add a ball and return its id. Ids are never reused."""
        self._put(self._next_id, center, radius)
        self._next_id += 1
        return self._next_id - 1

    def update(self, i: int, center: ArrayLike | None = None, radius: float | None = None) -> None:
        """Move or resize ball i."""
        *old, size = self._index.balls[self._known(i)].tolist()
        center = old[: self._index.dimension] if center is None else center
        self._put(int(i), center, size if radius is None else radius)

    def remove(self, i: int) -> None:
        """Remove ball i."""
        self._complex.edit({self._known(i): None})

    def snapshot(self) -> CechComplex:
        """The complex as it is now, with ids as vertices. Later edits leave it alone."""
        index = self._index
        levels = [level.in_order() for level in self._complex.listing().levels]
        return CechComplex(
            levels, BallIndex(index.balls.copy(), index.dimension, index.present.copy())
        )

    def _known(self, i: int) -> int:
        if not (hasattr(i, "__index__") and 0 <= i < self._next_id and self._index.present[i]):
            raise ValueError(f"there is no ball {i!r}")
        return int(i)

    def _put(self, i: int, center: Any, radius: Any) -> None:
        self._complex.edit({i: checked_ball(i, center, radius, self._index.dimension)})


def _indexed(centers: ArrayLike, radii: ArrayLike) -> BallIndex:
    points, sizes = checked_balls(centers, radii)
    return BallIndex(pack(points, sizes), points.shape[1])


def _read_only(array: np.ndarray) -> np.ndarray:
    view = array.view()
    view.flags.writeable = False
    return view
