"""Choosing sites for demand points, against spopt with its default solver."""

from functools import partial

import numpy as np
import pulp
from scipy.spatial.distance import cdist
from spopt.locate import LSCP, MCLP

import gencech
from tests.benchmarks.timing import in_a_process, mebibytes, race, report, sized


def town(points, sites):
    """Weighted demand in a square of side 100. Some of its points are the sites."""
    rng = np.random.default_rng(0)
    demand = np.column_stack([rng.uniform(0, 100, (points, 2)), rng.integers(1, 100, points)])
    return demand, demand[:sites, :2]


def ours(demand, sites, radius, budget=None):
    scene = gencech.Scene(np.empty((0, 2)), 1, demand=demand, sites=sites)
    return gencech.plan(scene, radius=radius, budget=budget)


def spopts(demand, sites, radius, budget=None):
    distances = cdist(demand[:, :2], sites)
    if budget is None:
        model = LSCP.from_cost_matrix(distances, radius)
    else:
        model = MCLP.from_cost_matrix(distances, demand[:, 2], radius, budget)
    return model.solve(pulp.PULP_CBC_CMD(msg=False), False).problem.objective.value()


def large(budget):
    plan = ours(*town(*sized((20_000, 2000), (200, 20))), 5.0, budget)
    reached = plan.cost if budget is None else plan.covered
    print(f"Budget {budget}: {reached:,.0f}, {abs(reached / plan.bound - 1):.1%} from the bound")


def main():
    places = town(*[sized(800, 30)] * 2)
    ours(*town(30, 30), 20.0)
    for name, radius, budget in ("The fewest sites", 5.0, None), ("The most for 20", 8.0, 20):
        rivals = (partial(solve, *places, radius, budget) for solve in (ours, spopts))
        seconds, (plan, optimum) = race(*rivals, rounds=3)
        assert plan.proven and optimum == (plan.cost if budget is None else plan.covered)
        report(f"{name}, of {len(places[1])} / spopt", *seconds, faster=3)
    for budget in sized((100, None), [5]):
        seconds, _, peak = in_a_process("from tests.benchmarks.siting import *", f"large({budget})")
        report("  20,000 points and 2,000 sites / 30 s", seconds, 30, at_most=1)
        report("  the whole process / 2 GB", peak, 1907, at_most=1, unit=mebibytes)
