"""Each quick path gives the answer of the slow one."""

import math
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
from itertools import combinations

import numba
import numpy as np
import pytest

import gencech
from gencech._base.types import no_progress
from gencech._complexes.build import list_complex
from gencech._complexes.search import WORD
from gencech._coverage.patching import patch_coverage
from gencech._coverage.union import find_coverage
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex
from gencech._runtime.threads import in_threads
from tests import layouts, oracle
from tests.checks import assert_witnesses

both_dimensions = pytest.mark.parametrize("dimension", [2, 3])


@both_dimensions
@pytest.mark.parametrize("offset", [0, 5412345.7])
@pytest.mark.parametrize("scale", [1e-31, 1e-3, 1, 1e29])
def test_the_float_filters_never_decide_a_near_tie(dimension, offset, scale):
    rng, answers = np.random.default_rng(1), set()
    for _ in range(12):
        # Every sphere passes through one point, but for rounding.
        point = rng.uniform(-1, 1, dimension) + offset
        rays = rng.normal(size=(dimension + 2, dimension)) * rng.choice(
            [0.1, 1, 30], (dimension + 2, 1)
        )
        rays[dimension] = -rays[:dimension].sum(axis=0)
        centers = (point + rays) * scale
        radii = np.linalg.norm(centers - point * scale, axis=1)
        radii *= 1 + rng.choice([-1, 0, 0, 1]) * 10.0 ** rng.integers(-16, -8)
        expected, complex_ = oracle.cech(centers, radii), gencech.cech_complex(centers, radii)
        assert oracle.listed(complex_) == expected
        euler = sum((-1) ** k * betti for k, betti in enumerate(complex_.betti()))
        assert euler == sum((-1) ** (len(simplex) - 1) for simplex in expected)
        answers.add(tuple(range(dimension + 1)) in expected)
    assert answers == {True, False}


def renamed(listing, names):
    def rows_of(rows):
        return sorted(map(sorted, names[rows].tolist()))

    hollow = {size: rows_of(rows) for size, rows in listing.hollow.items()}
    return [rows_of(level.rows) for level in listing.levels], hollow


@both_dimensions
@pytest.mark.parametrize("max_dim", [None, 2, 3])
@pytest.mark.parametrize("family", [layouts.snapped, layouts.through_one_point, layouts.hexagonal])
def test_balls_with_more_children_than_a_word_holds(family, dimension, max_dim):
    """Three giants cut through a row of clusters. Listed last, they have no children at all."""
    rng, axis = np.random.default_rng(2), np.eye(dimension)
    clusters = [family(rng, 5, dimension) for _ in range(40)]
    centers = np.vstack([c + 6 * i * axis[0] for i, (c, _) in enumerate(clusters)]).round(12)
    giants = 120 * axis[0] + np.array([axis[1], -axis[1], axis[-1]]) * [[1e4], [1e4], [2e4]]
    radii = np.concatenate([[1e4 + 0.8, 1e4 + 0.3, 2e4 + 0.5], *(r for _, r in clusters)])
    balls = pack(np.vstack([giants, centers]), radii)
    order = np.arange(len(balls))
    first, last = (
        list_complex(BallIndex(balls[o], dimension), max_dim) for o in (order, order[::-1])
    )
    assert np.count_nonzero((first.levels[2].rows[:, :2] == (0, 2)).all(axis=1)) > WORD
    assert renamed(first, order) == renamed(last, order[::-1])
    assert all(rows.tolist() == sorted(rows.tolist()) for rows, _, _ in first.levels)
    counts = gencech.simplex_counts(balls[:, :dimension], radii)
    assert [len(level.rows) for level in first.levels] == counts[: max_dim and max_dim + 1]
    assert_witnesses(gencech.cech_complex(balls[:, :dimension], radii), balls[:, :dimension], radii)


@both_dimensions
def test_the_hollow_sets_of_a_ring_where_all_pairs_touch(dimension):
    n, rng = WORD + 6, np.random.default_rng(0)
    centers = rng.normal(size=(n, dimension))
    centers /= np.linalg.norm(centers, axis=1)[:, None]
    listing = list_complex(BallIndex(pack(centers, np.full(n, 0.97)), dimension), dimension)
    assert [len(level.rows) for level in listing.levels] == gencech.simplex_counts(centers, 0.97)[
        : dimension + 1
    ]
    for size in range(3, dimension + 2):
        faces, whole = (
            set(map(tuple, listing.levels[k].rows.tolist())) for k in (size - 2, size - 1)
        )
        closed = (
            s for s in combinations(range(n), size) if faces.issuperset(combinations(s, size - 1))
        )
        assert listing.hollow[size].tolist() == [list(s) for s in closed if s not in whole]


@both_dimensions
def test_any_number_of_threads_gives_the_same_complex(dimension, monkeypatch):
    centers, radii = layouts.scattered(np.random.default_rng(0), 9000, dimension, 0.6)
    results = []
    for threads in (1, 3):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        results.append(gencech.cech_complex(centers, radii))
        assert_witnesses(results[-1], centers, radii)
        assert results[-1].betti() == oracle.alpha_betti(centers, radii)
    one, three = results
    assert one.counts() == three.counts() == gencech.simplex_counts(centers, radii)
    for k in range(len(one.counts())):
        assert np.array_equal(one.simplices(k), three.simplices(k))


def test_an_error_on_any_thread_stops_the_jobs_and_is_raised(monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 2)
    failed, done = threading.Event(), []

    def work(job):
        if threading.current_thread() is not threading.main_thread():
            failed.set()
            raise KeyError(job)
        failed.wait()
        done.append(threading.Event().wait(0.01))

    with pytest.raises(KeyError):
        in_threads(work, range(1000))
    assert len(done) < 500


FORKED = """
import os, threading
from gencech._runtime import in_threads

def on_two_threads():
    both = threading.Barrier(2, timeout=20)
    return sorted(in_threads(lambda _: both.wait(), range(2)))

on_two_threads()
if os.fork() == 0:
    print(on_two_threads())
else:
    os.wait()
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process_gets_threads_of_its_own():
    environment = os.environ | {"NUMBA_NUM_THREADS": "2"}
    said = subprocess.check_output([sys.executable, "-c", FORKED], text=True, env=environment)
    assert said == "[0, 1]\n"


def test_a_complex_crosses_to_another_process_with_its_witnesses():
    centers, radii = layouts.scattered(np.random.default_rng(0), 3000)
    assert_witnesses(
        pickle.loads(pickle.dumps(gencech.cech_complex(centers, radii))), centers, radii
    )
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert_witnesses(pool.apply(gencech.cech_complex, (centers, radii)), centers, radii)


def test_a_store_that_runs_out_of_spare_room_is_repacked():
    live = gencech.LiveComplex([], [])
    before = live._complex._store.table.words
    centers = [[9 * (i % 12) + 0.01 * i, 0] for i in range(12 * 13)]
    for center in centers:
        live.add(center, 1)
    snapshot = live.snapshot()
    assert live._complex._store.table.words is not before
    assert snapshot.counts() == [12 * math.comb(13, size) for size in range(1, 14)]
    assert oracle.listed(snapshot) == oracle.listed(gencech.cech_complex(centers, 1))
    assert_witnesses(snapshot, np.array(centers), np.ones(len(centers)))


def described(coverage):
    """A point on a rim may or may not cut an arc in two, so arcs are summed, not counted."""
    holes = sorted(
        (h.balls, len(h.islands), h.area, sum(arc.radius * arc.sweep for arc in h.outline))
        for h in coverage.holes()
    )
    sizes = [coverage.covered, *(size for hole in holes for size in hole[2:])]
    return coverage.betti, coverage.exposed().tolist(), [hole[:2] for hole in holes], sizes


@pytest.mark.parametrize("radii", [[0.5], [0, 0.3, 0.5, 0.7, 1], [0.2, 0.2, 0.9], None])
@pytest.mark.parametrize("crowding", [1.2, 2.5])
def test_patched_holes_equal_fresh_ones(radii, crowding):
    rng = np.random.default_rng(4)

    def balls(n):
        if radii is None:
            return pack(rng.uniform(0, 16, (n, 2)), rng.uniform(0.2, 0.9, n))
        return pack(rng.integers(0, 33, (n, 2)) / 2, rng.choice(radii, n))

    index = BallIndex(balls(int(256 * crowding)), 2)
    coverage, patches = find_coverage(index), 0
    for _ in range(120):
        for ball in balls(rng.integers(1, 3)):
            i = rng.integers(len(index.balls) + 30)
            index.put(min(i, len(index.balls)), ball if rng.random() < 0.8 else None)
        patched, fresh = patch_coverage(coverage, index, no_progress), find_coverage(index)
        coverage, patches = patched or fresh, patches + bool(patched)
        *exact, areas = described(coverage)
        assert (*exact, pytest.approx(areas, abs=1e-6)) == described(fresh)
    assert patches >= (20 if crowding > 2 else 1)
