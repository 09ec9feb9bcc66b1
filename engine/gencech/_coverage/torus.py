"""The union of balls on a torus, and the pieces that it leaves uncovered.

A piece is *closed* if its copies are bounded. Otherwise it is a *channel*, which runs without end
in one or more directions. All is read from the cells round the balls at home, in a block of images
that is large enough for those cells to be right.
"""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from gencech._base import POWER, Floats, Ints, Progress, no_progress
from gencech._coverage.alpha import alpha_rows
from gencech._coverage.components import COVERED, find_components
from gencech._coverage.holes import Hole
from gencech._coverage.union import Coverage, find_coverage
from gencech._coverage.voids import Void
from gencech._coverage.volumes import measure_cells, measure_triangles
from gencech._geometry import BallIndex, Block, Torus, exact_orthocenter
from gencech._lazy import scipy
from gencech._topology import class_betti, class_levels, short_loops


class TorusCoverage:
    """Pieces are numbered from 0, largest first."""

    def __init__(self, torus: Torus, progress: Progress = no_progress) -> None:
        self.torus, dimension = torus, torus.dimension
        reach = torus.radius_at(torus.covered_by(POWER), POWER) if len(torus.balls) else 0.0
        self.block = block = torus.block(2 * torus.margins(1.001 * reach))
        self._components = find_components(BallIndex(block.balls, dimension), progress)
        (balls, cells, _), labels = self._components.mesh, self._components.labels
        self._is_home = np.pad(block.is_home, (0, dimension + 1))
        own = np.flatnonzero(self._is_home[cells.min(axis=1)])
        self._measures = np.empty((len(own), 4))
        measure = measure_cells if dimension == 3 else measure_triangles
        measure(balls, cells[own], labels[own], self._measures)
        is_open = labels[own] != COVERED
        self._cells, self._measures = np.sort(cells[own[is_open]], axis=1), self._measures[is_open]

        pieces, self._offsets, directions = _pieces(len(self._cells), *self._passages())
        sizes = np.bincount(pieces, self._measures[:, 0] - self._measures[:, 1]).clip(0, None)
        order = np.argsort(-sizes, kind="stable")
        self._pieces = np.argsort(order)[pieces]
        self.sizes: Floats = sizes[order]
        self.directions: Ints = directions[order]
        self.covered = max(torus.cell.size - float(sizes.sum()), 0.0) if len(own) else 0.0

    def _passages(self) -> tuple[Ints, Ints]:
        """Return pairs of open cells that are joined, and the shift from one to the other."""
        (_, cells, across), labels, barriers, _ = self._components
        homes = self._is_home[cells]
        near = np.flatnonzero(homes.any(axis=1) & (labels != COVERED))
        rows = np.vstack([self._cells, np.sort(cells[near], axis=1)])
        class_of = np.empty(len(cells), np.int64)
        class_of[near] = self.block.classes(rows)[1][len(self._cells) :]
        touches_home = homes[near].sum(axis=1, keepdims=True) > homes[near]
        cell, corner = np.nonzero(touches_home & ~barriers[near])
        pairs = np.column_stack([near[cell], across[near[cell], corner]])
        shifts = self.block.shifts[cells[pairs].min(axis=2)]
        return class_of[pairs], shifts[:, 1] - shifts[:, 0]

    @cached_property
    def alpha(self) -> list[Ints]:
        """One simplex of each class of the alpha complex, from the vertices up."""
        return [rows[self._is_home[rows[:, 0]]] for rows in alpha_rows(self._components)]

    @cached_property
    def betti(self) -> list[int]:
        vertices, *simplices = self.alpha
        low = class_betti(self.block, simplices[: self.torus.dimension - 1])
        low[0] -= len(self.torus.balls) - len(vertices)
        top = int(len(vertices) > 0 and not len(self.sizes))
        # The Euler characteristic gives the one number that is left.
        euler = sum((-1) ** k * len(rows) for k, rows in enumerate(self.alpha))
        rest = euler - sum((-1) ** k * number for k, number in enumerate([*low, 0, top]))
        return [*low, (-1) ** len(low) * rest, top]

    def tunnels(self) -> list[Ints]:
        (_, edges), (_, triangles) = class_levels(self.block, self.alpha[1:3])
        return [self.block.of[loop] for loop in short_loops(self.block.balls, edges, triangles)]

    def holes(self, ids: Ints | None = None) -> list[Any]:
        """Return the pieces as objects. `ids` renames the balls."""
        ids = np.arange(len(self.torus.balls)) if ids is None else ids
        block, coverage, numbers = self.unrolled
        closed = coverage.holes(ids[block.of])
        return [
            replace(closed[number], balls=tuple(sorted(set(closed[number].balls))))
            if number >= 0
            else self._channel(piece, ids)
            for piece, number in enumerate(numbers.tolist())
        ]

    def _channel(self, piece: int, ids: Ints) -> Hole | Void:
        cells, measures = (each[self._pieces == piece] for each in (self._cells, self._measures))
        lining = np.intersect1d(self.block.of[cells], self.block.of[self.alpha[0]])
        size, around = float(self.sizes[piece]), tuple(sorted(ids[lining].tolist()))
        boundary, directions = float(measures[:, 3].sum()), int(self.directions[piece])
        if self.torus.dimension == 2:
            return Hole(size, around, (), (), boundary, directions)
        point = exact_orthocenter(self.block.balls[cells[measures[:, 2].argmax()]].tolist())
        return Void(size, around, point, np.empty((0, 4)), np.arange(0), boundary, directions)

    @cached_property
    def unrolled(self) -> tuple[Block, Coverage, Ints]:
        """Images that enclose one whole copy of each closed piece, and their union in open space.

        With them comes each piece's number among that union's holes, or -1 for a channel.
        """
        is_closed, dimension = self.directions[self._pieces] == 0, self.torus.dimension
        cells, pieces = self._cells[is_closed], self._pieces[is_closed]
        shifts = self.block.shifts[cells] + self._offsets[is_closed, None]
        corners = np.column_stack([self.block.of[cells].ravel(), shifts.reshape(-1, dimension)])
        images, places = np.unique(corners, axis=0, return_inverse=True)
        block = self.torus.block_at(images[:, 0], images[:, 1:])
        coverage = find_coverage(BallIndex(block.balls, dimension))
        assert coverage.components is not None
        labels, mesh = coverage.components.labels, coverage.components.mesh
        inner = np.flatnonzero(labels > 0)
        rows = map(tuple, np.sort(mesh.cells[inner], axis=1).tolist())
        number_at = dict(zip(rows, coverage.numbers_of(labels[inner]).tolist(), strict=True))
        closed, firsts = np.unique(pieces, return_index=True)
        numbers = np.full(len(self.sizes), -1)
        firsts = places.reshape(cells.shape)[firsts].tolist()
        numbers[closed] = [number_at.get(tuple(cell), -1) for cell in firsts]
        return block, coverage, numbers


def _pieces(count: int, pairs: Ints, shifts: Ints) -> tuple[Ints, Ints, Ints]:
    """Return each cell's piece, its shift within that piece, and each piece's directions."""
    if not count:
        return np.arange(0), shifts, np.arange(0)
    keys, firsts = np.unique(pairs @ [count + 1, 1], return_index=True)

    def graph(links: Ints) -> Any:
        return scipy.sparse.csr_array((np.ones(len(links), bool), tuple(links.T)), (count + 1,) * 2)

    pieces = scipy.sparse.csgraph.connected_components(graph(pairs), directed=False)[1][:count]
    # One more node leads to the first cell of every piece, so that one search spans them all.
    roots = np.unique(pieces, return_index=True)[1]
    links = np.vstack([pairs, np.column_stack([np.full_like(roots, count), roots])])
    parents = scipy.sparse.csgraph.breadth_first_order(graph(links), count)[1].astype(np.int64)
    parents[count] = count
    offsets = np.zeros((count + 1, shifts.shape[1]), np.int64)
    below = np.flatnonzero(parents < count)
    offsets[below] = shifts[firsts[np.searchsorted(keys, parents[below] * (count + 1) + below)]]
    while (parents < count).any():
        offsets, parents = offsets + offsets[parents], parents[parents]

    # A passage that does not close up leads to another copy of the same piece.
    periods = offsets[pairs[:, 0]] + shifts - offsets[pairs[:, 1]]
    periods = np.unique(
        np.column_stack([pieces[pairs[:, 0]], periods])[periods.any(axis=1)], axis=0
    )
    directions = np.zeros(len(roots), np.int64)
    for piece in np.unique(periods[:, 0]).tolist():
        directions[piece] = np.linalg.matrix_rank(periods[periods[:, 0] == piece, 1:])
    return pieces, offsets[:count], directions
