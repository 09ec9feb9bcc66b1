"""Algorithms 1 to 4 against the fast build, and against the oracle."""

import numpy as np
import pytest

import gencech
from gencech._complexes.paper import Source, build_complex, generate_candidate, verify
from gencech._geometry.exact_points import exact_balls
from tests import layouts, oracle


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("family", layouts.FAMILIES)
def test_the_paper_and_the_fast_build_make_the_same_complex(family, dimension):
    for centers, radii in layouts.scenes(family, 4, dimension, n=7):
        fast = oracle.listed(gencech.cech_complex(centers, radii))
        assert fast == oracle.cech(centers, radii)
        for helly in range(3):
            levels = build_complex(exact_balls(centers, radii), helly)
            assert {simplex for level in levels for simplex in level} == fast


@pytest.mark.parametrize("dimension", [2, 3])
def test_they_choose_the_same_witnesses_where_nothing_ties(dimension):
    centers, radii = layouts.scattered(np.random.default_rng(0), 30, dimension)
    fast = gencech.cech_complex(centers, radii)
    levels = build_complex(exact_balls(centers, radii), helly=0)
    assert len(levels) > dimension + 1
    for k, level in enumerate(levels):
        points = [level[simplex].rounded() for simplex in sorted(level)]
        assert np.allclose(points, fast.witnesses(k), rtol=0, atol=1e-9)


@pytest.mark.parametrize("helly", [1, 2])
@pytest.mark.parametrize("dimension", [2, 3])
def test_hellys_rule_takes_over_above_the_dimension(dimension, helly):
    levels = build_complex(exact_balls(np.zeros((6, dimension)), np.ones(6)), helly)
    verified = [all(level.values()) for level in levels]
    assert verified == [k <= dimension for k in range(6)]


def test_a_candidate_neighbours_every_ball():
    assert generate_candidate((0, 1), [{1, 2, 3}, {3, 4}, set(), set(), set()]) == [3]


@pytest.mark.parametrize(
    ("third", "sources", "holds"),
    [
        ([1, 0, 0.5], [Source.SMALLEST_CENTER], True),
        ([0, 1, 2], [Source.SMALLEST_CENTER, Source.CACHED_WITNESS], True),
        ([1, -3, 2], [Source.SMALLEST_CENTER, Source.CACHED_WITNESS, Source.CROSSING], True),
        (
            [1, -3.8, 2],
            [Source.SMALLEST_CENTER, Source.CACHED_WITNESS, *[Source.CROSSING] * 4],
            False,
        ),
    ],
)
def test_verify_records_each_point_that_it_tries(third, sources, holds):
    rows = np.array([[0, 0, 2], [2, 0, 2], third], float)
    balls, trials = exact_balls(rows[:, :2], rows[:, 2]), []
    witness = verify(balls, (0, 1), 2, build_complex(balls[:2])[1][0, 1], trials.append)
    assert [trial.source for trial in trials] == sources
    assert [trial.succeeded for trial in trials] == [False] * (len(sources) - 1) + [holds]
    assert witness == (trials[-1].point if holds else None)
