"""The one model behind every plan: choose columns, so that rows are covered often enough."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints
from gencech._lazy import scipy

# A step finer than this share of a price is lost in the rounding of a long sum.
_FINEST_STEP = 1e-7


class Network(NamedTuple):
    """The nodes that are in use must form one group within each zone."""

    links: Any  # A symmetric sparse matrix.
    nodes: Ints  # Of each column.
    fixed: Bools  # The nodes that are in use whatever is chosen.
    zones: Ints


@dataclass(frozen=True, eq=False)
class Cover:
    """With a budget, meet the most weight. Otherwise meet the target or all, most cheaply."""

    matrix: Any  # Sparse, by row.
    needs: Ints
    weights: Floats
    costs: Floats
    sites: Ints  # Of each column. A site takes one column at most.
    budget: float | None = None
    target: float | None = None
    network: Network | None = None

    @classmethod
    def plain(cls, matrix: Any, needs: Ints) -> "Cover":
        rows, columns = matrix.shape
        matrix = scipy.sparse.csr_array(matrix, dtype=np.int32)
        return cls(matrix, needs, np.ones(rows), np.ones(columns), np.arange(columns))

    @property
    def meets_all(self) -> bool:
        return self.budget is None and self.target is None

    @cached_property
    def by_column(self) -> Any:
        return self.matrix.tocsc()

    @property
    def has_common_step(self) -> bool:
        """Whether the cost of any choice is a multiple of `step`."""
        return self._common_step is not None

    @cached_property
    def step(self) -> float:
        """The least difference in cost that counts."""
        return self._common_step or _FINEST_STEP * float(self.costs[self.costs > 0].min())

    @cached_property
    def unit(self) -> float:
        """A cost in which the others are numbers of a size that HiGHS handles well."""
        if self._common_step:
            return self._common_step
        return max(self.step / _FINEST_STEP, 1e-9 * float(self.costs.max()))

    @cached_property
    def _common_step(self) -> float | None:
        """Take the prices as decimals, or else as simple ratios, such as 100 / 3 beside 50."""
        prices = np.unique(self.costs[self.costs > 0]).tolist()
        if not prices:
            return 1.0
        dearest = prices[-1]
        step = float(_common_divisor([Fraction(repr(price)) for price in prices]))
        if step >= _FINEST_STEP * dearest:
            return step
        ratios = [Fraction(price / dearest).limit_denominator(10_000) for price in prices]
        pairs = zip(ratios, prices, strict=True)
        if all(math.isclose(ratio * dearest, price, rel_tol=1e-13) for ratio, price in pairs):
            step = _common_divisor(ratios) * dearest
        return step if step >= _FINEST_STEP * dearest else None

    def met(self, chosen: Bools) -> Bools:
        return self.matrix @ chosen.astype(np.int32) >= self.needs

    def cost(self, chosen: Bools) -> float:
        return float(f"{math.fsum(self.costs[chosen]):.14g}")

    def weight(self, chosen: Bools) -> float:
        return math.fsum(self.weights[self.met(chosen)])

    def allows(self, chosen: Bools) -> bool:
        """Tell whether a choice keeps the budget or reaches the target. Links are not checked."""
        if len(np.unique(self.sites[chosen])) < chosen.sum():
            return False
        if self.budget is not None:
            return self.cost(chosen) <= self.budget
        if self.target is not None:
            return self.weight(chosen) >= self.target * (1 - 1e-12)
        return bool(self.met(chosen).all())

    def rank(self, chosen: Bools) -> tuple[float, ...]:
        """The better of two choices has the lower rank."""
        weight = 0.0 if self.budget is None else -self.weight(chosen)
        return not self.allows(chosen), weight, self.cost(chosen), int(chosen.sum())

    def reduced(self, allowed: Bools | bool = True) -> "Cover":
        """Drop the rows that ask nothing or that allowed columns cannot meet. Merge equal ones."""
        columns = np.flatnonzero(allowed & np.ones(len(self.costs), bool))
        shape = len(self.costs), len(self.costs)
        matrix = self.matrix
        if len(columns) < len(self.costs):
            matrix = matrix @ scipy.sparse.csr_array(
                (np.ones(len(columns), "i4"), (columns, columns)), shape
            )
        by_site = scipy.sparse.csr_array(
            (np.ones(len(columns), "i4"), (columns, self.sites[columns])),
            (shape[0], self.sites.max(initial=0) + 1),
        )
        offers = np.diff((matrix @ by_site if self.needs.max(initial=0) > 1 else matrix).indptr)
        rows = np.flatnonzero(
            (self.needs > 0) & (offers >= self.needs) & (self.meets_all | (self.weights > 0))
        )
        marks = np.random.default_rng(0).integers(-(2**63), 2**63, shape[0])
        signatures = (matrix @ marks + self.needs)[rows]
        _, first, copy_of = np.unique(signatures, return_index=True, return_inverse=True)
        weights = np.bincount(copy_of, self.weights[rows], len(first)).astype(float)
        target = self.target
        if target is not None and target >= weights.sum() * (1 - 1e-12):
            target = None
        return replace(
            self,
            matrix=matrix[rows[first]],
            needs=self.needs[rows[first]],
            weights=weights,
            target=target,
        )


def _common_divisor(numbers: list[Fraction]) -> Fraction:
    denominator = math.lcm(*(number.denominator for number in numbers))
    return Fraction(math.gcd(*(int(number * denominator) for number in numbers)), denominator)
