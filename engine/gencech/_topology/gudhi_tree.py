"""Hand simplices to GUDHI."""

from collections.abc import Iterable, Iterator
from typing import Any

import gudhi
import numpy as np

from gencech._base import Floats, Ints


class SimplexTree(gudhi.SimplexTree):  # type: ignore[misc]
    """Its iterators keep it alive. GUDHI's own crash once a temporary tree is freed."""

    def get_simplices(self) -> Iterator[Any]:
        yield from super().get_simplices()

    def get_filtration(self) -> Iterator[Any]:
        yield from super().get_filtration()

    def get_skeleton(self, dimension: int) -> Iterator[Any]:
        yield from super().get_skeleton(dimension)

    def get_boundaries(self, simplex: Any) -> Iterator[Any]:
        yield from super().get_boundaries(simplex)


def simplex_tree(parts: Iterable[tuple[Ints, Floats | Ints | float]]) -> SimplexTree:
    """Make a tree from parts, each some simplices of one dimension and their values."""
    tree = SimplexTree()
    for rows, values in parts:
        if len(rows):
            tree.insert_batch(rows.T, np.broadcast_to(values, len(rows)).astype(float))
    return tree
