"""Good set covers without proof: a greedy start, then a search that weights unmet rows.

The search is the row weighting local search of Gao, Yao, Weise and Li (2015), extended to
rows that need several columns.
"""

from typing import Any

import numpy as np

from gencech._base import Bools, Ints, Progress, runs


class CoverSearch:
    def __init__(self, matrix: Any, needs: Ints) -> None:
        self._by_row, self._by_column = matrix, matrix.tocsc()
        self._spare = -needs.astype(np.int64)
        self._weights = np.ones(len(needs))
        self._chosen = np.zeros(matrix.shape[1], bool)
        # The weight of the rows that each column would help, or would leave short.
        self._gains = np.diff(self._by_column.indptr).astype(float)
        self._losses = self._gains.copy()
        self._touched = np.zeros(matrix.shape[1])
        self._random, self._steps, self._newest = np.random.default_rng(0), 0, 0
        self.best: Bools = ~self._chosen

    def start(self, progress: Progress) -> None:
        while self._spare.min() < 0:
            progress(0.0)
            self._flip(int(np.where(self._chosen, -1, self._gains).argmax()))
        self.step()

    def step(self) -> None:
        """Swap one column, looking for a cover one smaller than the best."""
        self._steps += 1
        while self._spare.min() >= 0:
            self.best = self._chosen.copy()
            self._flip(self._cheapest())
        if self._chosen.any():
            self._flip(self._cheapest())
        dropped = self._newest
        unmet = np.flatnonzero(self._spare < 0)
        row = unmet[self._random.integers(len(unmet))]
        options = self._by_row.indices[self._by_row.indptr[row] : self._by_row.indptr[row + 1]]
        options = options[~self._chosen[options]]
        merit = self._gains[options] * (options != dropped) - 1e-9 * self._touched[options]
        self._flip(int(options[merit.argmax()]))
        unmet = np.flatnonzero(self._spare < 0)
        self._weights[unmet] += 1
        added = self._totals(unmet, np.ones(len(unmet)))
        self._gains += added
        self._losses += added

    def _cheapest(self) -> int:
        cost = np.where(self._chosen, self._losses + 1e-9 * self._touched, np.inf)
        cost[self._newest] += 1e15
        return int(cost.argmin())

    def _flip(self, column: int) -> None:
        span = self._by_column.indptr[column : column + 2]
        rows = self._by_column.indices[span[0] : span[1]]
        change = -1 if self._chosen[column] else 1
        lower = self._spare[rows] + min(change, 0)
        for totals, level in ((self._gains, -1), (self._losses, 0)):
            crossing = rows[lower == level]
            totals -= change * self._totals(crossing, self._weights[crossing])
        self._spare[rows] += change
        self._chosen[column], self._touched[column] = change > 0, self._steps
        self._newest = column

    def _totals(self, rows: Ints, values: Any) -> Any:
        first = self._by_row.indptr[rows]
        counts = self._by_row.indptr[rows + 1] - first
        columns = self._by_row.indices[runs(first, counts)]
        return np.bincount(columns, values.repeat(counts), len(self._chosen))
