"""What every public complex has: its listed simplices, and their births."""

import operator
import warnings
from functools import cached_property
from typing import Any

import numpy as np

from gencech import _export, _topology
from gencech._base import (
    Floats,
    Ints,
    Level,
    checked_growth,
    empty_level,
    read_only,
)
from gencech._geometry import BallIndex
from gencech._models import Quotient
from gencech._scene import Scene as InnerScene


class _Complex:
    _KIND = "cech"
    _quotient: Quotient | None = None  # Only in a periodic cell.

    def __init__(self, index: BallIndex, ids: Ints | None, max_dim: int | None = None) -> None:
        self._index, self._dimension, self._max_dim = index, index.dimension, max_dim
        is_small = ids is not None and np.abs(ids).max(initial=0) < 2**31
        self._ids = ids.astype(np.int32) if ids is not None and is_small else ids

    def simplices(self, k: int) -> Ints:
        """Return the `k`-simplices as read-only rows of ascending balls, in lexicographic order.

        >>> cech_complex([[0, 0], [2, 0], [4, 0]], 1).simplices(1).tolist()
        [[0, 1], [1, 2]]
        """
        return read_only(self._named(self._level(self._asked(k)).rows))

    def shifts(self, k: int) -> Ints:
        """Return which image of each of its balls a `k`-simplex uses, as an array (m, k + 1, d).

        The image is at the ball's center plus the shift times the cell's vectors. The first shift
        is always 0, and with no periodic cell all are.

        >>> cech_complex(Scene([[1, 1]], 1, cell=[2, 3])).shifts(1).tolist()
        [[[0, 0], [1, 0]]]
        """
        rows = self._level(self._asked(k)).rows
        if quotient := self._quotient:
            return read_only(quotient.shifts(k))
        return read_only(np.zeros((*rows.shape, self._dimension), np.int64))

    def counts(self) -> list[int]:
        """Return the number of listed simplices in each dimension.

        >>> cech_complex([[0, 0], [2, 0], [4, 0]], 1).counts()
        [3, 2]
        """
        return [len(level.rows) for level in self._levels()]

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

        Their values are their births under `growth`, or 0 if it is not given. GUDHI leaves the top
        dimension out of its persistence unless it is given `persistence_dim_max=True`.

        >>> cech_complex([[0, 0], [2, 0]], 2).to_gudhi("scale").filtration([0, 1])
        0.5
        """
        if self._ids is not None and (self._ids.dtype != np.int32 or (self._ids < 0).any()):
            raise ValueError(
                "GUDHI numbers vertices from 0 to 2³¹ - 1, and this scene has other ids"
            )
        rows = [self._named(each.rows) for each in self._levels()]
        if self._quotient and len(rows) > 1:
            is_loop = rows[1][:, 0] == rows[1][:, 1]
            if is_loop.any() or len(np.unique(rows[1], axis=0)) < len(rows[1]):
                raise ValueError(
                    "GUDHI cannot hold a ball that meets its own image, or two images of another; "
                    "use a larger periodic cell"
                )
        values = [0.0] * len(rows) if growth is None else self._births(growth, len(rows))
        return _topology.simplex_tree(zip(rows, values, strict=True))

    def __repr__(self) -> str:
        return (
            f"<{self._KIND.capitalize()}Complex in {self._dimension}D with counts {self.counts()}>"
        )

    def _levels(self) -> list[Level]:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return _export.notebook_html(repr(self), self._shown())

    def _shown(self) -> "_export.Shown":
        slots, balls = self._index.ids(), self._index.balls
        centers, radii = balls[slots, : self._dimension], balls[slots, 3]
        scene = InnerScene.of(centers, radii, ids=self._named(slots).astype(np.int64))
        scene = scene.with_parts(cell=self._quotient.torus.cell) if self._quotient else scene
        return _export.Shown(scene, self._KIND, self._max_dim)

    def _asked(self, k: int) -> int:
        if self._max_dim is not None and operator.index(k) > self._max_dim:
            text = f"The {k}-simplices were not listed, because max_dim is {self._max_dim}."
            warnings.warn(text, stacklevel=3)
        return k

    def _births(self, growth: str, top: int) -> list[Floats]:
        """Return the births up to at least the dimension `top`."""
        known, levels = self._known_births.get(checked_growth(growth), []), self._levels()
        if len(known) < min(top + 1, len(levels)):
            deciding = 2 if self._KIND == "rips" else self._dimension + 1
            # Those who ask for more than the triangles mostly go on to ask for all.
            wanted = levels if top > 2 else levels[:3]
            if self._quotient:
                known = self._quotient.births(growth, len(wanted), deciding)
            else:
                growing = _topology.Growth(self._index.balls, growth)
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
        levels = self._levels()
        return levels[k] if k < len(levels) else empty_level(k + 1, self._dimension)
