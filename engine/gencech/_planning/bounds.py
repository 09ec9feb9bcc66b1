"""What no choice of columns can beat, by Lagrangian relaxation. It takes seconds at any size."""

import math
from collections.abc import Callable

import numpy as np

from gencech._base import Bools, Floats, Progress
from gencech._planning.cover import Cover

_MOST_ROUNDS, _LOOK_EVERY = 3000, 20


def relaxed_bound(
    cover: Cover,
    known: Bools,
    work: float,
    progress: Progress,
    is_over: Callable[[], bool] = lambda: False,
) -> float:
    """Return the most weight that the budget could meet, or else the least cost.

    Any prices on the rows give a true bound. Good ones come from Chambolle and Pock's method for
    the linear program, in which columns may be taken in part. Now and then it asks `is_over`.
    """
    matrix, transposed = cover.matrix.astype(float), cover.by_column.T.astype(float)
    needs, costs, spent = cover.needs.astype(float), cover.costs, cover.cost(known)
    budget = max(spent - cover.step, 0) if cover.budget is None else cover.budget
    if cover.budget is not None and cover.has_common_step:
        budget = rounded_down(budget, cover.step)
    most = np.inf if cover.meets_all else cover.weights / needs
    # Lower is better for all three, so a cost to be bounded from below is negated.
    goal = -spent + cover.step * 0.99 if cover.meets_all else cover.target or cover.weight(known)

    def value_of(prices: Floats) -> float:
        worth = transposed @ prices
        if not cover.meets_all:
            return float(
                (cover.weights - prices * needs).sum() + worth @ _knapsack(worth, costs, budget)
            )
        scales = np.linspace(0.85, 1, 7)[:, None]
        return float(
            (
                np.maximum(scales * worth - costs, 0).sum(axis=1) - scales[:, 0] * (prices @ needs)
            ).min()
        )

    by_row, by_column = (np.maximum(np.diff(each.indptr), 1) for each in (matrix, transposed))
    taken = np.full(len(costs), min(known.sum() / len(costs), 1))
    prices = np.zeros(len(needs)) + (spent / needs.sum() if cover.meets_all else most / 2)
    best, best_prices, balance = np.inf, prices, 0.0
    for turn in range(int(np.clip(work / (matrix.nnz + 1), 2 * _LOOK_EVERY, _MOST_ROUNDS))):
        progress(0.0)
        if turn % _LOOK_EVERY == 0:
            if (value := value_of(prices)) < best:
                best, best_prices = value, prices
            if best <= goal or (turn and is_over()):
                break
            wanted = np.sqrt((by_column @ taken**2 + 1e-200) / (by_row @ prices**2 + 1e-200))
            balance = np.sqrt(wanted * (balance or wanted))
        pace, before = balance / by_column, taken
        taken = taken + pace * (transposed @ prices - (costs if cover.meets_all else 0))
        taken = taken.clip(0, 1) if cover.meets_all else _within(taken, pace * costs, costs, budget)
        prices = (prices + (needs - matrix @ (2 * taken - before)) / (balance * by_row)).clip(
            0, most
        )
    if cover.target is None:
        return -best if cover.meets_all else min(best, float(cover.weights.sum()))
    # The same prices bound the weight for every budget, so they say which budgets are too small.
    worth = transposed @ best_prices
    order = np.argsort(costs / np.maximum(worth, 1e-200))
    reached = (cover.weights - best_prices * needs).sum() + np.append(0, worth[order].cumsum())
    return float(np.interp(cover.target * (1 - 1e-9), reached, np.append(0, costs[order].cumsum())))


def _within(taken: Floats, way: Floats, costs: Floats, budget: float) -> Floats:
    """Move shares back along `way` until they cost about the budget, by Newton's method."""
    for _ in range(8):
        excess, rate = costs @ taken.clip(0, 1) - budget, costs @ (way * (taken > 0))
        if excess <= 1e-6 * budget or not rate:
            break
        taken = taken - way * (excess / rate)
    return taken.clip(0, 1)


def rounded_down(value: float, step: float) -> float:
    return float(f"{math.floor(value / step + 1e-6) * step:.14g}")


def _knapsack(worth: Floats, costs: Floats, budget: float) -> Floats:
    """Return the share of each item that gives the most worth for a budget."""
    order, taken = np.argsort(costs / np.maximum(worth, 1e-200)), np.empty(len(costs))
    left = budget - (costs[order].cumsum() - costs[order])
    taken[order] = np.where(costs[order] > 0, left / np.maximum(costs[order], 1e-200), 1).clip(0, 1)
    return taken
