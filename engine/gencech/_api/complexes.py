"""The public complexes."""

import operator
import warnings
from enum import IntEnum
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gencech import _analysis, _export, _topology
from gencech._api.balls import given_index, obstructed_scene, takes_scene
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
    checked_growth,
    checked_max_dim,
    empty_level,
    read_only,
)
from gencech._complexes import RowWriter, count_simplices, list_complex, list_if_small, list_rows
from gencech._coverage import Coverage, Hole, SpaceCoverage, Void, find_coverage
from gencech._geometry import BallIndex
from gencech._scene import Scene as InnerScene
from gencech._topology import rips_betti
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


class _Complex:
    _KIND = "cech"

    def __init__(
        self, levels: list[Level], index: BallIndex, ids: Ints | None, max_dim: int | None = None
    ) -> None:
        self._levels, self._index, self._dimension = levels, index, index.dimension
        self._max_dim = max_dim
        is_small = ids is not None and np.abs(ids).max(initial=0) < 2**31
        self._ids = ids.astype(np.int32) if ids is not None and is_small else ids

    def simplices(self, k: int) -> Ints:
        """Return the `k`-simplices as read-only rows of ascending balls, in lexicographic order.

        >>> cech_complex([[0, 0], [2, 0], [4, 0]], 1).simplices(1).tolist()
        [[0, 1], [1, 2]]
        """
        return read_only(self._named(self._level(self._asked(k)).rows))

    def counts(self) -> list[int]:
        """Return the number of listed simplices in each dimension.

        >>> cech_complex([[0, 0], [2, 0], [4, 0]], 1).counts()
        [3, 2]
        """
        return [len(level.rows) for level in self._levels]

    def births(self, k: int, growth: str = "scale") -> Floats:
        """Return, for each `k`-simplex, the least time t ≥ 0 at which it exists. It is read-only.

        `growth` is as for `barcode`. Under "offset" and "power" the balls have their own radii at
        time 0, so every listed simplex is born at 0.

        >>> cech_complex([[0, 0], [2, 0]], [1, 3]).births(1).tolist()
        [0.5]
        """
        rows, births = self._level(self._asked(k)).rows, self._births(growth, k)
        return read_only(births[k] if len(rows) else np.empty(0))

    def to_gudhi(self, growth: str | None = None) -> Any:
        """Return the listed simplices as a `gudhi.SimplexTree`.

        Their values are their births under `growth`, or 0 if it is not given.

        >>> cech_complex([[0, 0], [2, 0]], 2).to_gudhi("scale").filtration([0, 1])
        0.5
        """
        if self._ids is not None and (self._ids.dtype != np.int32 or (self._ids < 0).any()):
            raise ValueError(
                "GUDHI numbers vertices from 0 to 2³¹ - 1, and this scene has other ids"
            )
        rows = [self._named(each.rows) for each in self._levels]
        values = [0.0] * len(rows) if growth is None else self._births(growth, len(rows))
        return _topology.simplex_tree(zip(rows, values, strict=True))

    def __repr__(self) -> str:
        return (
            f"<{self._KIND.capitalize()}Complex in {self._dimension}D with counts {self.counts()}>"
        )

    def _repr_html_(self) -> str:
        return _export.notebook_html(repr(self), self._shown())

    def _shown(self) -> "_export.Shown":
        slots, balls = self._index.ids(), self._index.balls
        centers, radii = balls[slots, : self._dimension], balls[slots, 3]
        scene = InnerScene.of(centers, radii, ids=self._named(slots).astype(np.int64))
        return _export.Shown(scene, self._KIND, self._max_dim)

    def _asked(self, k: int) -> int:
        if self._max_dim is not None and operator.index(k) > self._max_dim:
            text = f"The {k}-simplices were not listed, because max_dim is {self._max_dim}."
            warnings.warn(text, stacklevel=3)
        return k

    def _births(self, growth: str, top: int) -> list[Floats]:
        """Return the births up to at least the dimension `top`."""
        known, levels = self._known_births.get(checked_growth(growth), []), self._levels
        if len(known) < min(top + 1, len(levels)):
            growing = _topology.Growth(self._index.balls, growth)
            deciding = 2 if self._KIND == "rips" else self._dimension + 1
            # Those who ask for more than the triangles mostly go on to ask for all.
            wanted = levels if top > 2 else levels[:3]
            known = growing.of_listing([level.rows for level in wanted], deciding)
            self._known_births[growth] = known
        return known

    @cached_property
    def _known_births(self) -> dict[str, list[Floats]]:
        return {}

    def _named(self, slots: Ints) -> Ints:
        return slots if self._ids is None else self._ids[slots]

    def _level(self, k: int) -> Level:
        if operator.index(k) < 0:
            raise ValueError(f"a dimension cannot be negative, and k is {k}")
        return self._levels[k] if k < len(self._levels) else empty_level(k + 1, self._dimension)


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


class RipsComplex(_Complex):
    """The sets of balls that touch in pairs. Made by `rips_complex`."""

    _KIND = "rips"

    def betti(self, up_to: int | None = None) -> list[int]:
        """Return the first d Betti numbers, modulo 2, whatever `max_dim` was.

        Rips can have homology above that, so `up_to` may name the last dimension, from 0 to 2.

        >>> rips_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).betti()
        [1, 0]
        >>> hexagon = [[2, 0], [1, 1.7], [-1, 1.7], [-2, 0], [-1, -1.7], [1, -1.7]]
        >>> rips_complex(hexagon, 1.8).betti(up_to=2)
        [1, 0, 1]
        """
        if up_to not in (None, 0, 1, 2):
            raise ValueError(f"up_to must be 0, 1 or 2, not {up_to!r:.40}")
        return rips_betti(self._index, top=None if up_to is None else int(up_to) + 1)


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


@takes_scene
def rips_complex(
    centers: ArrayLike | Scene, radii: ArrayLike | None = None, max_dim: int | None = None
) -> RipsComplex:
    """Build the Rips complex of closed balls: the sets of them that touch in pairs.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    max_dim : the highest dimension to list; by default, all

    Returns
    -------
    A `RipsComplex`. A listing that would pass 2 GiB raises `ComplexTooLarge`.

    Examples
    --------
    >>> rips_complex([[0, 0], [2, 0], [1, 1.7]], 1.0).counts()
    [3, 3, 1]
    """
    index, ids = given_index(centers, radii)
    max_dim = checked_max_dim(max_dim)
    return RipsComplex(list_complex(index, max_dim, rips=True).levels, index, ids, max_dim)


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
