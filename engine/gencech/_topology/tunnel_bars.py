"""Keep the bars of dimension 1 under offset growth in step with edits of balls in space.

An edit changes the lifted triangulation only near it, so only those edges and triangles are
replaced and given births. They are all paired afresh, since a loop may run anywhere.
"""

import numpy as np

from gencech._base import OFFSET, ComplexTooLarge, Floats, Ints, Progress, rows_that_differ
from gencech._geometry import BallIndex, EditableLifted, Lifted, faces_within, lift_balls
from gencech._topology.births import Growth
from gencech._topology.facets import facets_of
from gencech._topology.filtrations import MOST_BALLS, MOST_CELLS, Filtration, Times
from gencech._topology.persistence import Bars
from gencech._topology.skeleton import Skeleton

_MOST_EDITS = 16
_SPARE_POINTS = 256


class TunnelBars:
    """Each ball is a *point* of the triangulation, and becomes another point when it is edited."""

    def __init__(self) -> None:
        self._state: _State | None = None

    def of(self, ids: Ints, balls: Floats, progress: Progress) -> Bars:
        """Return the bars of some balls. A ball's id tells it apart from one call to the next."""
        state, self._state = self._state, None  # If the work is cancelled, the next starts afresh.
        try:
            if state is None or not state.follow(ids, balls):
                state = _State(ids, balls, progress)
            self._state = state
            return Bars(3, Times(OFFSET), state.filtration(), progress)
        except MemoryError:
            raise ComplexTooLarge("The tunnels need too much memory.") from None


class _State:
    def __init__(self, ids: Ints, balls: Floats, progress: Progress) -> None:
        if len(balls) > MOST_BALLS[3]:
            raise MemoryError
        order = BallIndex(balls, 3).in_spatial_order()
        self._ids, self._points = ids, np.argsort(order)
        # Spare points rest in the middle, where they change no scale. The last is the origin.
        spare = balls[[Growth(balls, OFFSET).middle()] * _SPARE_POINTS]
        spare[:, 3] = np.quantile(balls[:, 3], 0.5, method="lower")
        self._balls = np.vstack([balls.take(order, 0), spare])
        growing, lifted = _lifted(self._balls)
        self._mesh = EditableLifted(lifted, np.arange(len(balls)), MOST_CELLS, progress)
        faces = faces_within(lifted, *self._mesh.cells)
        triangles = facets_of(faces, len(lifted.points))[0]
        self._skeleton = Skeleton.of(triangles, growing, len(self._balls), progress)

    def follow(self, ids: Ints, balls: Floats) -> bool:
        """Tell whether the edit could be followed. If not, this state is of no more use."""
        points = self._points
        if not np.array_equal(ids, self._ids):
            _, old, new = np.intersect1d(self._ids, ids, assume_unique=True, return_indices=True)
            points = np.full(len(ids), -1)
            points[new] = self._points[old]
        edited = np.union1d(
            rows_that_differ(self._balls[points], balls), np.flatnonzero(points < 0)
        )
        kept = np.delete(points, edited)
        is_free = np.ones(len(self._balls) - 1, bool)
        is_free[self._points] = False
        leaving = np.setdiff1d(self._points, kept, assume_unique=True)
        entering = np.flatnonzero(is_free)[: len(edited)]
        if max(len(edited), len(leaving)) > _MOST_EDITS or len(entering) < len(edited):
            return False

        self._balls = self._balls.copy()  # The last bars still use the old rows.
        self._balls[entering], self._balls[leaving] = balls[edited], self._balls[-1]
        growing, lifted = _lifted(self._balls)
        before = self._mesh.lifted
        if lifted.far != before.far:  # The radii have become equal, or unequal.
            return False
        if not len(kept) or not np.array_equal(lifted.points[kept], before.points[kept]):
            return False  # The scale has changed.
        lifted.points[leaving] = before.points[leaving]
        self._mesh.lifted = lifted
        for point in entering.tolist():
            self._mesh.insert(point)
        for point in leaving.tolist():
            self._mesh.remove(point)
        self._skeleton = self._skeleton.patched(*self._mesh.take_changes(), growing)
        self._ids, self._points = ids, points.copy()
        self._points[edited] = entering
        return True

    def filtration(self) -> Filtration:
        names = np.zeros(len(self._balls), np.int64)
        names[self._points] = np.arange(len(self._points))
        births = np.where(self._mesh.is_corner, 0.0, np.inf)
        return Filtration(self._balls, names, births, self._skeleton.levels())


def _lifted(balls: Floats) -> tuple[Growth, Lifted]:
    growing = Growth(balls, OFFSET)
    lifted, _ = lift_balls(growing.about_the_middle(len(balls) - 1), 3, OFFSET, is_ranked=True)
    return growing, lifted
