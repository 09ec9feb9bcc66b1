"""The public complex that follows edits."""

from copy import deepcopy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gencech._api.balls import given_index, takes_scene
from gencech._api.complexes import CechComplex
from gencech._api.scene import Scene
from gencech._base import Ball, checked_ball, checked_max_dim
from gencech._complexes import EditableComplex
from gencech._geometry import BallIndex, Torus
from gencech._models import BallComplex, TorusComplex
from gencech._scene import Cell


class LiveComplex:
    """A Čech complex that follows edits. An edit that raises changes nothing.

    In a periodic cell, the complex is built afresh for each snapshot.

    Parameters
    ----------
    centers : array (n, 2) or (n, 3), or a `Scene` in place of both this and `radii`
    radii : array (n,), or one number for all
    max_dim : the highest dimension to list; by default, all

    Examples
    --------
    >>> live = LiveComplex([[0, 0], [2, 0]], 1.0)
    >>> i = live.add([1, 1.7], 1.0)
    >>> live.snapshot().betti()
    [1, 1]
    >>> live.update(i, radius=1.7)
    >>> live.snapshot().betti()
    [1, 0]
    """

    _cell: Cell | None = None

    @takes_scene
    def __init__(
        self, centers: ArrayLike | Scene, radii: ArrayLike | None = None, max_dim: int | None = None
    ) -> None:
        self._index, ids, self._cell = given_index(centers, radii)
        self._max_dim = checked_max_dim(max_dim)
        self._complex = self._editable()
        self._used = self._next_id = len(self._index.balls)
        # The slot of each id. Without a scene, ids are slots.
        self._slots = None if ids is None else {i: slot for slot, i in enumerate(ids.tolist())}
        if isinstance(centers, Scene):
            self._next_id = int(centers.ids.max(initial=-1)) + 1

    def add(self, center: ArrayLike, radius: float) -> int:
        """Add a ball with a `center` and a `radius`, and return its id. Ids are never reused.

        >>> LiveComplex([[0, 0]], 1).add([2, 0], 1)
        1
        """
        self._put(self._used, self._next_id, center, radius)
        if self._slots is not None:
            self._slots[self._next_id] = self._used
        self._used, self._next_id = self._used + 1, self._next_id + 1
        return self._next_id - 1

    def update(self, i: int, center: ArrayLike | None = None, radius: float | None = None) -> None:
        """Give ball `i` a new `center`, a new `radius`, or both.

        >>> LiveComplex([[0, 0]], 1).update(0, center=[1, 1])
        """
        *old, size = self._index.balls[slot := self._slot(i)].tolist()
        center = old[: self._index.dimension] if center is None else center
        self._put(slot, i, center, size if radius is None else radius)

    def remove(self, i: int) -> None:
        """Remove ball `i`.

        >>> LiveComplex([[0, 0]], 1).remove(0)
        """
        self._edit(self._slot(i), None)

    def snapshot(self) -> CechComplex:
        """Return the complex as it is now, with ids as vertices. Later edits leave it alone.

        >>> LiveComplex([[0, 0], [2, 0]], 1).snapshot().counts()
        [2, 1]
        """
        index, ids = self._index, None if self._slots is None else np.array([*self._slots], int)
        if self._complex is None:
            assert self._cell is not None
            slots = index.ids()
            source = TorusComplex(Torus(index.balls[slots], self._cell), self._max_dim)
            source.reserve()
            return CechComplex(source, slots if ids is None else ids[slots])
        levels = [level.in_order() for level in self._complex.listing().levels]
        copy = BallIndex(index.balls.copy(), index.dimension, index.present.copy())
        return CechComplex(BallComplex(copy, self._max_dim, levels), ids)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_complex"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(deepcopy(state))  # Or a shallow copy would share what it edits.
        self._complex = self._editable()

    def _editable(self) -> EditableComplex | None:
        return None if self._cell else EditableComplex(self._index, self._max_dim)

    def _edit(self, slot: int, ball: Ball | None) -> None:
        if self._complex is not None:
            self._complex.edit({slot: ball})
            return
        if self._cell and ball is not None:
            Torus(np.array([ball]), self._cell).touching()  # It refuses a ball that is too large.
        self._index.put(slot, ball)

    def _slot(self, i: int) -> int:
        slot = -1
        if hasattr(i, "__index__"):
            slot = int(i) if self._slots is None else self._slots.get(int(i), -1)
        if not (0 <= slot < self._used and self._index.present[slot]):
            raise ValueError(f"there is no ball {i!r}")
        return slot

    def _put(self, slot: int, i: int, center: Any, radius: Any) -> None:
        self._edit(slot, checked_ball(i, center, radius, self._index.dimension))
