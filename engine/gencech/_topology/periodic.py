"""Filtrations and homology on a torus, whose simplices are classes of shifted copies."""

from collections.abc import Sequence

import numpy as np

from gencech._base import (
    OFFSET,
    POWER,
    SCALE,
    ComplexTooLarge,
    Floats,
    Ints,
    Progress,
    no_progress,
    radii_at,
)
from gencech._complexes import list_rows
from gencech._geometry import BallIndex, Block, Torus, lifted_vertices
from gencech._scene import Cell
from gencech._topology.births import Growth
from gencech._topology.filtrations import (
    MOST_BALLS,
    MOST_CELLS,
    Filtration,
    Times,
    are_nested,
    at_time,
)
from gencech._topology.homology import essential_simplices

# As a fraction of the cell, this is more than the error in a vertex's place.
_SLACK = 2e-3
# Centers are rounded to the cell's step, which splits the ties of a crystal by more than usual.
_COARSENESS = 30.0
_RIPS_BYTES = 500 << 20


def class_levels(
    block: Block, simplices: Sequence[Ints], progress: Progress = no_progress
) -> list[tuple[Ints, Ints]]:
    """Return one row of each class, and its facets, from the edges up.

    `simplices` holds some edges, some triangles and so on, and all their faces are added. The
    facets of an edge are the homes of its ends.
    """
    rows, levels = block.classes(simplices[-1])[0], []
    for own in simplices[-2::-1]:
        progress(1.0)
        size = rows.shape[1]
        others = np.nonzero(~np.eye(size, dtype=bool))[1]
        faces = rows.take(others, 1).reshape(-1, size - 1)
        below, places = block.classes(np.vstack([faces, own]) if len(own) else faces)
        levels.append((rows, places[: len(faces)].reshape(-1, size)))
        rows = below
    return [(rows, block.homes[block.of].astype(np.int32)[rows]), *levels[::-1]]


def class_betti(block: Block, simplices: Sequence[Ints]) -> list[int]:
    """Return the Betti numbers, below the top dimension, of a complex that has every ball."""
    (_, edges), *above = _distinct_facets(class_levels(block, simplices))
    rank, essential = essential_simplices(len(block.balls), edges, [each for _, each in above])
    return [len(block.homes) - rank, *map(len, essential)]


def cech_on_torus(balls: Floats, cell: Cell, times: Times, progress: Progress) -> Filtration:
    """Return the faces of the lifted triangulation up to a time when all is covered.

    Until then, the diagram in the cell depends only on images that are near it.
    """
    dimension, (growth, start, _) = cell.dimension, times
    if len(balls) > MOST_BALLS[dimension]:
        raise MemoryError
    names = BallIndex(Torus(balls, cell).at_home, dimension).in_spatial_order()
    torus, early = Torus(balls[names], cell), 0.0
    if growth == OFFSET and start < 0:
        near = torus.block(torus.margins(torus.largest))
        names = names[
            ~are_nested(BallIndex(near.balls, dimension), near.homes.astype(np.int32), progress)
        ]
        torus = Torus(balls[names], cell)
        early = max(start, -torus.largest)
    reach = torus.radius_at(torus.covered_by(growth), growth)
    covered, latest = (torus.time_with_radius(reach * more, growth) for more in (1.001, 1.02))
    # A ball that is not yet born has the power of one with the opposite radius.
    unborn = min(torus.balls[:, 3].min() + early, 0.0)
    # Under "power" the diagram never changes, so a ball's part of it lies within the grown ball.
    own = radii_at(torus.balls[:, 3], latest, POWER) if growth == POWER else 1.02 * reach
    block = torus.block(torus.margins(np.hypot(own, unborn)) + 2 * _SLACK)

    # Whole steps are exact as floats, so that all copies of a tie are ties.
    whole = np.zeros_like(block.balls)
    whole[:, :dimension], whole[:, 3] = block.steps, (block.balls[:, 3] + early) / cell.step
    time_unit = 1.0 if growth == SCALE else cell.step
    typical = cell.widths.min() / cell.step, (latest - covered) / time_unit
    order = BallIndex(block.balls, dimension).in_spatial_order().astype(np.int64)
    found = lifted_vertices(whole, order, dimension, growth, typical, MOST_CELLS, progress)
    fractions = (found.places * cell.step) @ np.linalg.inv(cell.basis)
    is_kept = np.logical_and.reduce([np.abs(axis - 0.5) < 0.5 + _SLACK for axis in fractions.T])
    if found.cells.shape[1] > dimension + 1:
        when = found.times * time_unit + early
        is_kept &= when < _quiet_time(when[is_kept], covered, latest)
    cells = found.cells.compress(is_kept, 0)

    simplices = [np.empty((0, size), np.int32) for size in range(2, dimension + 3)]
    is_cut = cells[:, -1] >= len(whole)
    simplices[cells.shape[1] - 2] = cells.compress(~is_cut, 0)
    if is_cut.any():
        simplices[-2] = cells[is_cut, :-1]
    growing = Growth(block.balls, growth, start)
    levels = _with_births(growing, class_levels(block, simplices, progress), dimension + 1)
    for _, _, births in levels:
        births[births > max(covered, start)] = np.inf  # Some simplices of later times are missing.
    is_vertex = np.bincount(levels[0][1].ravel(), minlength=len(whole)) > 0
    births = np.where(is_vertex, growing.of_balls, np.inf)
    return Filtration(block.balls, names[block.of], births, levels, _COARSENESS)


def _quiet_time(times: Floats, low: float, high: float) -> float:
    """Return a time between two that is far from all `times`, so that no rounding can cross it."""
    marks = np.sort(np.concatenate([[low, high], times[(low < times) & (times < high)]]))
    widest = np.diff(marks).argmax()
    return float(marks[widest : widest + 2].mean())


def rips_on_torus(torus: Torus, times: Times, top: int) -> Filtration:
    if np.isinf(times.limit):
        raise ValueError(
            "in a periodic cell the Rips complex grows without end; give a max_scale (--max-scale)"
        )
    largest = torus.radius_at(max(times.limit, 0.0), times.growth) * (1 + 1e-9)
    block = torus.touching(largest)
    grown = block._replace(balls=at_time(block.balls, times.limit, times.growth))
    simplices = rips_classes(grown, top)[1:]
    growing = Growth(block.balls, times.growth, times.start)
    levels = _with_births(growing, _distinct_facets(class_levels(block, simplices)), 2)
    births = np.where(block.is_home, growing.of_balls, np.inf)
    return Filtration(block.balls, block.of, births, levels, _COARSENESS)


def rips_betti_on_torus(touching: Block) -> list[int]:
    dimension = touching.shifts.shape[1]
    return class_betti(touching, rips_classes(touching, dimension + 1)[1:])


def rips_classes(block: Block, max_dim: int | None) -> list[Ints]:
    """Return one Rips simplex of each class, from the vertices up."""
    index, is_home = BallIndex(block.balls, block.shifts.shape[1]), block.is_home
    levels = list_rows(index, max_dim, rips=True, limit=_RIPS_BYTES).listing.levels
    rows = [level.rows[is_home[level.rows[:, 0]]] for level in levels]
    return rows + [np.empty((0, k + 1), np.int32) for k in range(len(rows), (max_dim or 0) + 1)]


def _with_births(
    growing: Growth, classes: list[tuple[Ints, Ints]], deciding: int
) -> list[tuple[Ints, Ints, Floats]]:
    """A simplex of more than `deciding` balls is born with its last facet."""
    levels = [(*classes[0], growing.of_edges(classes[0][0]))]
    for rows, facets in classes[1:]:
        is_late = rows.shape[1] > deciding
        levels.append(
            (rows, facets, growing.given_facets(rows, facets, levels[-1][2], as_facets=is_late))
        )
    return levels


def _distinct_facets(levels: list[tuple[Ints, Ints]]) -> list[tuple[Ints, Ints]]:
    """Two facets of a simplex are copies only if it holds three images of one ball in a row."""
    if any((facets[:, 0] == facets[:, -1]).any() for _, facets in levels[1:]):
        raise ComplexTooLarge(
            "A ball reaches past its own next image to the one beyond, where the homology of Rips "
            "is not found. Use a larger cell, or a smaller max_scale."
        )
    return levels
