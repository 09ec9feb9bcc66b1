"""The edges and triangles of a triangulation with their births, replaced where its cells change."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, grown, positions_in
from gencech._topology.births import Growth

_SIDES = [[1, 2], [0, 2], [0, 1]]


class Skeleton(NamedTuple):
    """A row that is never born is free. The others keep their places."""

    points: int  # Numbers from this on belong to the frame, whose faces are left out.
    edges: Ints
    edge_births: Floats
    triangles: Ints
    sides: Ints  # Places among the edges.
    triangle_births: Floats

    @classmethod
    def of(cls, triangles: Ints, growing: Growth, points: int, progress: Progress) -> "Skeleton":
        (edges, _, births), above = growing.with_faces(triangles, progress)
        return cls(points, edges, births, *above)

    def levels(self) -> list[tuple[Ints, Ints, Floats]]:
        return [
            (self.edges, self.edges, self.edge_births),
            (self.triangles, self.sides, self.triangle_births),
        ]

    def patched(self, gone: Ints, come: Ints, growing: Growth) -> "Skeleton":
        """Return a copy in which some cells, with ascending corners, take the place of others."""
        is_near = np.zeros(self.points + gone.shape[1], bool)
        is_near[gone] = is_near[come] = True

        added, places, births = self._exchanged(self.edges, self.edge_births, gone, come, is_near)
        edges = _with_rows(self.edges, len(births), places, added)
        births[places] = growing.of_edges(added)

        added, places, times = self._exchanged(
            self.triangles, self.triangle_births, gone, come, is_near
        )
        near = _near(edges, births, is_near)
        wanted = self._keys(added[:, _SIDES].reshape(-1, 2))
        sides = near[positions_in(self._keys(edges[near]), wanted)].reshape(-1, 3).astype(np.int32)
        times[places] = growing.given_facets(added, sides, births)
        triangles = _with_rows(self.triangles, len(times), places, added)
        return Skeleton(
            self.points,
            edges,
            births,
            triangles,
            _with_rows(self.sides, len(times), places, sides),
            times,
        )

    def _exchanged(
        self, rows: Ints, births: Floats, gone: Ints, come: Ints, is_near: Bools
    ) -> tuple[Ints, Ints, Floats]:
        """Free the faces that have gone. Return those that have come, their places, and births.

        Both sets of cells fill the same space, so a face that they share is on its rim and stays.
        """
        old, new = (self._faces(cells, rows.shape[1]) for cells in (gone, come))
        near, births = _near(rows, births, is_near), births.copy()
        births[near[np.isin(self._keys(rows[near]), np.setdiff1d(old, new, True))]] = np.inf
        shape = (self.points,) * rows.shape[1]
        added = np.column_stack(np.unravel_index(np.setdiff1d(new, old, True), shape))
        free = np.flatnonzero(births == np.inf)
        births = np.append(births, np.full(max(len(added) - len(free), 0), np.inf))
        places = np.append(free, np.arange(len(rows), len(births)))[: len(added)]
        return added.astype(np.int32), places, births

    def _faces(self, cells: Ints, size: int) -> Ints:
        """Return the keys of the distinct faces that have so many corners."""
        faces = cells[:, list(combinations(range(cells.shape[1]), size))].reshape(-1, size)
        return np.unique(self._keys(faces[faces[:, -1] < self.points]))

    def _keys(self, rows: Ints) -> Ints:
        return np.ravel_multi_index(tuple(rows.T), (self.points,) * rows.shape[1])


def _near(rows: Ints, births: Floats, is_near: Bools) -> Ints:
    """Return the rows in use that begin with a corner of a changed cell."""
    near = np.flatnonzero(is_near.take(rows[:, 0]))
    return near[births[near] < np.inf]


def _with_rows(table: Ints, length: int, places: Ints, rows: Ints) -> Ints:
    table = grown(table, length)
    table[places] = rows
    return table
