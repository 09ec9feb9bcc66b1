"""What no choice of columns can beat, by Lagrangian relaxation. It takes seconds at any size."""

import math

import numpy as np

from gencech._base import Bools, Floats, Progress
from gencech._planning.cover import Cover

_MOST_ROUNDS = 1500


def relaxed_bound(cover: Cover, known: Bools, work: float, progress: Progress) -> float:
    """Return the most weight that the budget could meet, or else the least cost."""
    matrix, transposed = cover.matrix.astype(float), cover.matrix.T.tocsr().astype(float)
    needs, costs = cover.needs.astype(float), cover.costs
    is_budget, spent = cover.budget is not None, cover.cost(known)
    if cover.meets_all:
        shares = (costs / np.maximum(np.diff(transposed.indptr), 1))[matrix.indices]
        prices, most, goal = np.minimum.reduceat(shares, matrix.indptr[:-1]), np.inf, -spent
    else:
        most = cover.weights / needs
        prices, goal = most / 2, cover.weight(known) if is_budget else cover.target or 0.0
    budget = (
        rounded_down(cover.budget, cover.step)
        if cover.budget is not None
        else max(spent - cover.step, 0)
    )
    best, best_prices, pace, stalled, heading = np.inf, prices, 1.0, 0, 0 * prices
    for _ in range(int(np.clip(work / (matrix.nnz + 1), 20, _MOST_ROUNDS))):
        progress(0.0)
        worth = transposed @ prices
        if cover.meets_all:
            taken = (worth > costs) * 1.0
            value, slope = (worth - costs) @ taken - prices @ needs, matrix @ taken - needs
        else:
            taken = _knapsack(worth, costs, budget)
            value = (cover.weights - prices * needs).sum() + worth @ taken
            slope = matrix @ taken - needs
        stalled += 1
        if value < best:
            best, best_prices, stalled = value, prices, 0
        elif stalled == 20:
            pace, stalled = pace / 2, 0
        heading = 0.7 * heading + 0.3 * slope
        free = heading * ~(((prices <= 0) & (heading > 0)) | ((prices >= most) & (heading < 0)))
        if pace < 1e-4 or value <= goal or not free.any():
            break
        scale = 1.0 if cover.meets_all else most
        prices = (prices - pace * (value - goal) / (free @ (free * scale)) * free * scale).clip(
            0, most
        )
    if cover.meets_all or is_budget:
        return min(best, cover.weights.sum()) if is_budget else -best
    # The same prices bound the weight for every budget, so they say which budgets are too small.
    worth = transposed @ best_prices
    order = np.argsort(costs / np.maximum(worth, 1e-200))
    reached = (cover.weights - best_prices * needs).sum() + np.append(0, worth[order].cumsum())
    return float(np.interp(goal * (1 - 1e-9), reached, np.append(0, costs[order].cumsum())))


def rounded_down(value: float, step: float) -> float:
    return float(f"{math.floor(value / step + 1e-6) * step:.14g}")


def _knapsack(worth: Floats, costs: Floats, budget: float) -> Floats:
    """Return the share of each item that gives the most worth for a budget."""
    order, taken = np.argsort(costs / np.maximum(worth, 1e-200)), np.empty(len(costs))
    left = budget - (costs[order].cumsum() - costs[order])
    taken[order] = np.where(costs[order] > 0, left / np.maximum(costs[order], 1e-200), 1).clip(0, 1)
    return taken
