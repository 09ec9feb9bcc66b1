"""A search ends in time whatever the costs, and leaves no process behind."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import gencech
from gencech._planning import squeeze
from gencech._planning.cover import Cover
from tests.checks import CASES, is_running

# A search that lasts, and says which process solves it.
LONG_SEARCH = """
import signal, subprocess, numpy as np, gencech
signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it.
start = subprocess.Popen.__init__
def announced(self, *arguments, **options):
    start(self, *arguments, **options)
    print(self.pid, flush=True)
subprocess.Popen.__init__ = announced
centers = np.random.default_rng(0).uniform(size=(900, 2))
gencech.plan_sleep(centers, 0.1, [[0, 0], [1, 0], [1, 1], [0, 1]], time_limit=200)
"""


@pytest.mark.parametrize(
    ("costs", "step"),
    [([179.45, 240], 0.05), ([100 / 3, 50], 50 / 3), ([0.1 + 0.2, 0.2], 0.1), ([0, 0], 1)],
)
def test_prices_have_their_common_step(costs, step):
    cover = Cover(None, None, None, np.array(costs, float), None)
    assert cover.has_common_step and cover.step == pytest.approx(step)


def test_a_cost_of_a_third_gets_a_plan():
    plan = gencech.plan(gencech.load(CASES / "thirds.json"), time_limit=1)
    assert plan.covered == 1 and 0 < plan.bound <= plan.cost < 500


@pytest.mark.parametrize(
    "costs", [(100 / 3, 50), (np.pi, np.e), (1e-9, 1e12), (1e15, 1e15 - 1), (0, 2**0.5)]
)
@pytest.mark.parametrize("has_budget", [False, True])
def test_awkward_costs_give_the_true_optimum(costs, has_budget):
    """Each pair of points takes two small sensors, or one large one."""
    small, large = costs
    types = [{"name": "S", "radius": 0.5, "cost": small}, {"name": "L", "radius": 2, "cost": large}]
    points = [[10 * pair + side, 0] for pair in range(3) for side in (0, 1.5)]
    scene = gencech.Scene(np.empty((0, 2)), 1, demand=points, sites=points, types=types)
    least = 3 * min(2 * small, large)
    plan = gencech.plan(scene, budget=float(f"{least:.14g}") * (1 + 1e-12) if has_budget else None)
    assert plan.covered == 6 and plan.cost == pytest.approx(least, rel=1e-6)
    assert plan.proven


def test_the_time_limit_ends_the_improving_of_a_first_plan(monkeypatch):
    tries, closed = [], squeeze.Squeezer._closed
    monkeypatch.setattr(squeeze.Squeezer, "_closed", lambda *a: tries.append(1) or closed(*a))
    monkeypatch.setattr("gencech._planning.question._LEAST_SECONDS", 0.0)
    scene = gencech.Scene(np.empty((0, 2)), 1, [[0, 0], [9, 0], [9, 7], [0, 7]])
    plan = gencech.plan(scene, radius=2, time_limit=0)
    assert not tries and gencech.field_coverage(plan.scene).gaps() == []
    assert gencech.plan(scene, radius=2).added <= plan.added and tries


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_the_solver_ends_with_its_parent(tmp_path, ending):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    command, pipes = (
        [sys.executable, "-c", LONG_SEARCH],
        {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL},
    )
    with subprocess.Popen(command, env=environment, **pipes) as parent:
        solver = int(parent.stdout.readline())
        time.sleep(1.5)  # By then HiGHS is at work, in code of its own.
        assert is_running(solver)
        parent.send_signal(getattr(signal, ending))
        assert parent.wait(60) != 0
    give_up = time.monotonic() + 60
    while is_running(solver) and time.monotonic() < give_up:
        time.sleep(0.05)
    assert not is_running(solver) and list(tmp_path.iterdir()) == []
