"""Fill a cavity of one triangulation with cells of another, in any dimension."""

from itertools import combinations

import numpy as np

from gencech._base import Bools, Ints, positions_in

WITHIN = -2  # In place of a neighbour beyond the rim. Outside the frame, that is -1.


def filling(
    cells: Ints, across: Ints, cavity: Ints, new_cells: Ints, new_across: Ints
) -> tuple[Ints, Ints]:
    """Return the new cells that lie in a cavity, and the old cell beyond each of their facets.

    The new triangulation must have all the facets of the cavity's rim.
    """
    outer = across[cavity]
    cell, corner = np.nonzero(~np.isin(outer, cavity))
    rim = _keys(cells[cavity[cell]], corner)
    facets = _keys(new_cells.repeat(size := cells.shape[1], 0), np.arange(new_cells.size) % size)
    places = positions_in(rim, facets)
    beyond = np.where(rim[places] == facets, outer[cell, corner][places], WITHIN).reshape(-1, size)
    inner = _enclosed(new_across, beyond > WITHIN)
    return inner, beyond[inner]


def link_back(cells: Ints, across: Ints, new: Ints, corners: Ints) -> None:
    """Make some new cells the neighbours of the old ones that lie opposite those corners."""
    old = across[new, corners]
    is_shared = (cells[old, :, None] == cells[new, None]).any(axis=2)
    across[old, is_shared.argmin(axis=1)] = new


def oriented_facets(cells: Ints, corners: Ints) -> Ints:
    """Return the facet opposite a corner of each cell: its balls ascending, and the cell's side."""
    columns = np.arange(cells.shape[1] - 1)
    facets = np.take_along_axis(cells, columns + (columns >= corners[:, None]), axis=1)
    swaps = corners + sum(a > b for a, b in combinations(facets.T, 2))
    return np.column_stack([np.sort(facets, axis=1), swaps % 2])


def _keys(cells: Ints, corners: Ints) -> np.ndarray:
    """Return each oriented facet as one value that can be sorted."""
    rows = np.ascontiguousarray(oriented_facets(cells, corners), np.int32)
    return rows.view(f"S{rows.itemsize * rows.shape[1]}").ravel()


def _enclosed(across: Ints, is_rim: Bools) -> Ints:
    """Return the cells that are reached from the inner side of the rim, without crossing it."""
    reached = np.asarray(is_rim.any(axis=1))
    front = np.flatnonzero(reached)
    while len(front):
        front = np.unique(across[front][~is_rim[front]])
        front = front[~reached[front]]
        reached[front] = True
    return np.flatnonzero(reached)
