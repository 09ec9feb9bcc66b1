"""Barcodes, and a cycle for each bar. GUDHI pairs the simplices."""

import math
from itertools import combinations

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Ints, Progress, no_progress
from gencech._topology.births import Births
from gencech._topology.filtrations import ROUNDING, Filtrations
from gencech._topology.gudhi_tree import simplex_tree

KINDS = ("cech", "rips")
# Rips edges, and simplices of either kind: for a caller, and for a view that must keep up.
_MOST_EDGES, _MOST_SIMPLICES = 1_000_000, 8_000_000
_QUICK_EDGES, _QUICK_SIMPLICES = 45_000, 250_000


class Bars:
    """`intervals[k]` holds the birth and death of each bar of dimension k."""

    def __init__(self, vertices: int, births: list[Births]) -> None:
        levels = [Births(np.arange(vertices).reshape(-1, 1), np.zeros(vertices)), *births]
        scales = np.concatenate([level.scales for level in levels])
        # GUDHI gets ranks in place of scales, so that its pairs name their simplices.
        order = np.argsort(scales, kind="stable")
        ranks = np.empty(len(order), np.int64)
        ranks[order] = np.arange(len(order))
        self._rows = [level.rows for level in levels]
        self._ranks = np.split(ranks, np.cumsum([len(rows) for rows in self._rows])[:-1])
        tree = simplex_tree(zip(self._rows, self._ranks, strict=True))
        tree.compute_persistence(2, persistence_dim_max=tree.dimension() < len(births))
        self._pairs: list[Ints] = []  # Ranks, and -1 for a bar that does not end.
        self._shown: list[Ints] = []
        self.intervals: list[Floats] = []
        for k in range(len(births)):
            found = np.reshape(tree.persistence_intervals_in_dimension(k), (-1, 2))
            pairs = np.where(np.isinf(found), -1, found).astype(np.int64)
            bars = np.append(scales[order], np.inf)[pairs]
            shown = np.flatnonzero(bars[:, 1] > bars[:, 0] * (1 + 10 * ROUNDING))
            shown = shown[np.lexsort(bars[shown].T[::-1])]
            self._pairs.append(pairs)
            self._shown.append(shown)
            self.intervals.append(bars[shown])

    def cycle(self, k: int, bar: int) -> Ints:
        """Return the k-simplices of a cycle that is born with the bar, and filled in at its end.

        For k = 0 it is the edge that ends the bar, if any does.
        """
        birth, death = self._pairs[k][self._shown[k][bar]].tolist()
        if k == 0:
            return self._rows[1][self._ranks[1] == death]
        ranks = self._reduced(k, death)[0] if death >= 0 else self._reduced(k - 1, birth)[1]
        return self._rows[k][np.isin(self._ranks[k], list(ranks))]

    def _reduced(self, k: int, wanted: int) -> tuple[set[int], set[int]]:
        """Return a reduced column of the boundary matrix into dimension k, and its chain."""
        rank_of = dict(
            zip(map(tuple, self._rows[k].tolist()), self._ranks[k].tolist(), strict=True)
        )
        killer = dict(self._pairs[k].tolist())
        by_rank = np.argsort(self._ranks[k + 1])
        in_order = self._ranks[k + 1][by_rank]

        def start(rank: int) -> tuple[set[int], set[int]]:
            row = self._rows[k + 1][by_rank[np.searchsorted(in_order, rank)]].tolist()
            return {rank_of[face] for face in combinations(row, k + 1)}, {rank}

        columns, stack = {wanted: start(wanted)}, [wanted]
        while stack:
            column, chain = columns[stack[-1]]
            if not column or (other := killer[max(column)]) == stack[-1]:
                stack.pop()
            elif other in columns:
                column ^= columns[other][0]
                chain ^= columns[other][1]
            else:
                columns[other] = start(other)
                stack.append(other)
        return columns[wanted]


def find_bars(balls: Floats, dimension: int, kind: str, max_scale: float) -> list[Floats]:
    if not len(balls):
        return [np.empty((0, 2)) for _ in range(dimension)]
    filtrations = Filtrations(balls, dimension, no_progress)
    try:
        if kind == "cech":
            births = filtrations.cech(max_scale, _MOST_SIMPLICES)
        else:
            births = filtrations.rips(max_scale, _MOST_EDGES, _MOST_SIMPLICES)
    except ComplexTooLarge:
        raise ComplexTooLarge(
            f"This filtration has more than {_MOST_SIMPLICES:,} simplices, or for Rips "
            f"{_MOST_EDGES:,} edges. Pass a smaller max_scale, or fewer balls."
        ) from None
    return Bars(len(balls), births).intervals


def find_barcode(
    balls: Floats, dimension: int, progress: Progress = no_progress
) -> tuple[dict[str, Bars], float] | None:
    """Return both kinds, and the scale up to which they could be found in about a second."""
    if not len(balls):
        return None
    filtrations, limit = Filtrations(balls, dimension, progress), math.inf
    births: dict[str, list[Births]] = {}
    for _ in range(100):
        progress(0.0)
        try:
            births["cech"] = filtrations.cech(limit, _QUICK_SIMPLICES)
            births["rips"] = filtrations.rips(limit, _QUICK_EDGES, _QUICK_SIMPLICES)
        except ComplexTooLarge:
            end = filtrations.rips_end if "cech" in births else filtrations.cech_end
            limit = float(f"{0.75 * min(limit, end):.2g}")
        else:
            return {kind: Bars(len(balls), births[kind]) for kind in KINDS}, limit
    return None
