"""Split uncovered space into connected components, with the weighted alpha complex.

The alpha complex is the part of the regular triangulation that the balls cover, and has
the same holes as their union. So components are the groups of cells outside it that are
joined through facets outside it. No arc is measured to decide this.
"""

from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, no_progress
from gencech._geometry import (
    BallIndex,
    Face,
    Spliced,
    Triangulation,
    cell_face,
    position_in,
    power_sign,
    triangulate,
    undercuts,
)
from gencech._runtime import as_index, blocks, helper, in_threads, kernel

COVERED, OUTSIDE = -1, 0


class Components(NamedTuple):
    mesh: Triangulation
    labels: Ints  # For each cell: COVERED, OUTSIDE, or a hole's number from 1 up.
    barriers: (
        Bools  # For each cell, whether the facet opposite each corner is in the alpha complex.
    )
    holes: int


def find_components(index: BallIndex, progress: Progress = no_progress) -> Components:
    mesh = triangulate(index, progress)
    labels, barriers = np.empty(len(mesh.cells), np.int32), np.zeros(mesh.cells.shape, bool)
    return _components(mesh, labels, barriers, len(labels))


def spliced_components(before: Components, spliced: Spliced) -> Components:
    """Judge only the new cells and their facets, and number the components again."""
    added, kept = spliced.added, spliced.kept
    labels = np.where(before.labels[kept] == COVERED, np.int32(COVERED), np.int32(_UNSEEN))
    barriers = np.vstack([np.zeros((added, 4), bool), before.barriers.take(kept, 0)])
    return _components(spliced.mesh, np.pad(labels, (added, 0)), barriers, added)


def _components(mesh: Triangulation, labels: Ints, barriers: Bools, unjudged: int) -> Components:
    jobs, queue = blocks(unjudged, 3000, 100_000), np.empty_like(labels)
    in_threads(lambda block: _find_covered(mesh, labels, *block), jobs)
    in_threads(lambda block: _find_barriers(mesh, labels, barriers, *block), jobs)
    on_frame = int(np.argmin(mesh.across)) // mesh.cells.shape[1]
    return Components(
        mesh, labels, barriers, _flood(mesh.across, barriers, labels, queue, on_frame)
    )


def lone_balls(components: Components, linked: Ints) -> tuple[Ints, Ints]:
    """Return the alpha vertices that are not among `linked`, and the component around each."""
    balls, cells, _ = components.mesh
    around = np.full(len(balls), COVERED, np.int32)
    skipped = np.zeros(len(balls), bool)
    skipped[linked] = skipped[-cells.shape[1] :] = True
    _find_lone(balls, cells, components.labels, skipped, around)
    lone = np.flatnonzero(~skipped & (around != COVERED))
    return lone, around[lone]


@helper
def facet_of(cells: Ints, cell: int, corner: int) -> Face:
    """Return the facet opposite a corner. In the plane, the cell lies to its left."""
    size = cells.shape[1]
    a, b = as_index(cells[cell, (corner + 1) % size]), as_index(cells[cell, (corner + 2) % size])
    c = as_index(cells[cell, (corner + 3) % size]) if size == 4 else a
    return a, b, c, a


_UNSEEN = -2


@kernel
def _find_covered(mesh: Triangulation, labels: Ints, first: int, end: int) -> None:
    for cell in range(first, end):
        power = power_sign(mesh.balls, cell_face(mesh.cells, cell), mesh.cells.shape[1])
        labels[cell] = COVERED if power <= 0 else _UNSEEN


@kernel
def _find_barriers(
    mesh: Triangulation, labels: Ints, barriers: Bools, first: int, end: int
) -> None:
    balls, cells, across = mesh
    size = cells.shape[1]
    for cell in range(first, end):
        for corner in range(size):
            other = across[cell, corner]
            if other < cell:
                continue
            back = position_in(across, other, cell)
            facet = facet_of(cells, cell, corner)
            barriers[cell, corner] = barriers[other, back] = (
                labels[cell] == COVERED
                or labels[other] == COVERED
                or (
                    power_sign(balls, facet, size - 1) <= 0
                    and not undercuts(balls, facet, size - 1, as_index(cells[cell, corner]))
                    and not undercuts(balls, facet, size - 1, as_index(cells[other, back]))
                )
            )


@kernel
def _flood(across: Ints, barriers: Bools, labels: Ints, queue: Ints, outside: int) -> int:
    """Number the components, the outside first. Returns how many are bounded."""
    label = OUTSIDE
    for turn in range(len(labels) + 1):
        seed = turn - 1 if turn else outside
        if labels[seed] != _UNSEEN:
            continue
        queue[0], labels[seed], count = seed, label, 1
        while count:
            count -= 1
            cell = queue[count]
            for corner in range(across.shape[1]):
                other = across[cell, corner]
                if other >= 0 and not barriers[cell, corner] and labels[other] == _UNSEEN:
                    queue[count], labels[other] = other, label
                    count += 1
        label += 1
    return label - 1


@kernel
def _find_lone(balls: Floats, cells: Ints, labels: Ints, skipped: Bools, around: Ints) -> None:
    """A ball on no alpha edge is a vertex when no neighbour undercuts it at its center."""
    for cell in range(len(cells)):
        if labels[cell] == COVERED:
            continue
        for corner in range(cells.shape[1]):
            ball = as_index(cells[cell, corner])
            if skipped[ball]:
                continue
            around[ball] = labels[cell]
            for side in range(cells.shape[1]):
                if side != corner and not skipped[ball]:
                    other = as_index(cells[cell, side])
                    skipped[ball] = undercuts(balls, (ball, ball, ball, ball), 1, other)
