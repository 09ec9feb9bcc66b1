"""The public barcodes."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech import _export, _snapshot
from gencech._api.balls import Given, given_bare, takes_scene
from gencech._api.scene import Scene
from gencech._base import Floats, Ints, checked_growth, checked_max_dim, checked_span, read_only
from gencech._models import bare_model_of
from gencech._topology import Bars, Times


class Barcode:
    """When each component, hole, tunnel and void is born and filled. Made by `barcode`."""

    def __init__(self, bars: Bars, kind: str, ids: Ints | None) -> None:
        self._bars, self._kind, self._ids = bars, kind, ids

    def diagram(self, k: int) -> Floats:
        """Return the bars of dimension `k` as read-only rows (birth, death), in ascending order.

        >>> barcode([[0, 0], [3, 0]], [1, 0.5]).diagram(0).tolist()
        [[0.0, 2.0], [0.0, inf]]
        """
        if not 0 <= operator.index(k) < len(self._bars.intervals):
            last = len(self._bars.intervals) - 1
            raise ValueError(f"this barcode has the dimensions 0 to {last}, and k is {k}")
        return read_only(self._bars.intervals[k])

    def cycle(self, k: int, i: int) -> Ints:
        """Return the `k`-simplices of a short cycle that is born with bar `i` and filled with it.

        In dimension 0 it is the two balls that join two components, or one if the bar never ends.

        >>> barcode([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).cycle(1, 0).tolist()
        [[0, 1], [0, 2], [1, 2]]
        """
        rows = self._bars.cycle(k, self._checked_bar(k, i))
        if self._ids is not None:
            rows = np.sort(self._ids[rows], axis=1)
        return rows[np.lexsort(rows.T[::-1])]

    def filled_at(self, k: int, i: int) -> Floats | None:
        """Return the point covered last as bar `i` of dimension `k` ends, or None if it never does.

        >>> barcode([[0, 0], [3, 0]], [1, 0.5]).filled_at(0, 0).tolist()
        [2.0, 0.0]
        """
        point = self._bars.filled_at(k, self._checked_bar(k, i))
        return None if point is None else point[: self._bars.dimension]

    def __repr__(self) -> str:
        counts = [len(bars) for bars in self._bars.intervals]
        return f"<Barcode of {self._kind} under {self._bars.growth} growth, with {counts} bars>"

    def _repr_html_(self) -> str:
        return _export.notebook_html(repr(self), self._shown())

    def _shown(self) -> _snapshot.Barcode:
        bars = self._bars
        return _snapshot.Barcode(None, bars.dimension, bars.growth, {self._kind: bars})

    def _checked_bar(self, k: int, i: int) -> int:
        count = len(self.diagram(k))
        if not -count <= operator.index(i) < count:
            raise ValueError(f"there are {count:,} bars of dimension {k}, and i is {i}")
        return i % count


@takes_scene
def barcode(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    kind: str = "cech",
    max_scale: float | None = None,
    growth: str = "scale",
    *,
    max_dim: int | None = None,
    min_scale: float = 0.0,
) -> Barcode:
    """Follow the growing balls, and keep what is needed to show each bar's cycle.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    kind : "cech" or "rips"
    max_scale : the time at which to stop; a bar that is still alive then dies at infinity
    growth : a radius r becomes r·t under "scale", r + t under "offset", √(r² + t) under "power"
    max_dim : the highest dimension of the bars, d - 1 by default; only Rips has any higher.
        In a periodic cell the Čech bars go up to d.
    min_scale : the time at which to start, which may be -inf. Below 0, a ball is born at -r under
        "offset", and at -r² under "power".

    Returns
    -------
    A `Barcode`. One that would not fit in memory raises `ComplexTooLarge`.

    Examples
    --------
    >>> barcode([[0, 0], [3, 0]], [1, 0.5], growth="offset").diagram(0).tolist()
    [[0.0, 0.75], [0.0, inf]]
    """
    return _barcode(given_bare(centers, radii), kind, (min_scale, max_scale), growth, max_dim)


@takes_scene
def persistence(
    centers: ArrayLike | Scene,
    radii: ArrayLike | None = None,
    kind: str = "cech",
    max_scale: float | None = None,
    growth: str = "scale",
    *,
    min_scale: float = 0.0,
) -> list[Floats]:
    """Find the times at which holes are born and filled, as the balls grow.

    Parameters
    ----------
    centers, radii, kind, max_scale, growth, min_scale : as for `barcode`

    Returns
    -------
    For each dimension below d, or up to d in a periodic cell, an array (m, 2) of births and deaths.

    Examples
    --------
    >>> persistence([[0, 0], [3, 0]], [1, 0.5])[0].tolist()
    [[0.0, 2.0], [0.0, inf]]
    """
    given = given_bare(centers, radii)
    return _barcode(given, kind, (min_scale, max_scale), growth, None)._bars.intervals


def _barcode(
    given: Given,
    kind: str,
    span: tuple[Any, Any],
    growth: str,
    max_dim: int | None,
) -> Barcode:
    if kind not in ("cech", "rips"):
        raise ValueError(f'kind must be "cech" or "rips", not {kind!r:.40}')
    times, (scene, ids) = Times(checked_growth(growth), *checked_span(*span)), given
    top = None if (max_dim := checked_max_dim(max_dim)) is None else max_dim + 1
    highest = 3 if scene.parts.cell and scene.dimension == 3 else 2
    if max_dim is not None and max_dim > highest:
        raise ValueError(f"bars are found up to dimension {highest}, and max_dim is {max_dim}")
    return Barcode(bare_model_of(scene).bars(kind, times, top=top), kind, ids)
