import subprocess
from itertools import combinations

import numpy as np
import pytest
import shapely
from scipy.sparse import csr_array
from scipy.spatial.distance import pdist

from gencech import Scene, cech_complex, field_coverage, generate_layout, plan_fill, plan_sleep
from gencech._base.types import no_progress
from gencech._geometry.balls import pack
from gencech._planning.cover import Cover
from gencech._planning.cover_search import CoverSearch
from gencech._planning.fill import find_fill
from gencech._planning.sleep import find_sleep
from gencech._scene.field import PlaneField
from tests import layouts
from tests.field_reference import CUBE, OFFICE, SQUARE, covered, depths, disks


def joined(centers, radii, new, radius):
    return np.vstack([centers, new]), np.append(radii, np.full(len(new), radius))


def quick_fill(centers, radii, field, radius, k):
    return find_fill(pack(centers, radii), PlaneField(field), radius, k, effort=2e4)


# Nurmela and Östergård's radii, rounded up.
@pytest.mark.parametrize(
    ("best", "radius"), [(1, 0.70711), (2, 0.55902), (4, 0.35356), (5, 0.32617), (16, 0.16943)]
)
def test_an_empty_square_takes_at_most_15_percent_more_than_the_best_known(best, radius):
    new = plan_fill([], 0, SQUARE, radius)
    assert len(new) <= 1.15 * best
    square = shapely.box(0, 0, 1, 1)
    assert shapely.union_all(disks(new, radius * (1 + 2e-6))).covers(square)


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("family", [layouts.snapped, layouts.touching, layouts.almost_snapped])
def test_fill_covers_an_awkward_field_from_inside_it(family, k):
    centers, radii = family(np.random.default_rng(k), 6)
    new = quick_fill(centers, radii / 2, OFFICE, 0.25, k)
    centers, radii = joined(centers, radii / 2, new, 0.25)
    assert shapely.intersects_xy(OFFICE, new).all()
    assert (OFFICE - covered(disks(centers, radii * (1 + 2e-6)), OFFICE, k)[k]).area < 1e-15
    assert not field_coverage(centers, radii, OFFICE, k).gaps()


def test_fill_is_repeatable_and_works_far_from_the_origin():
    field = shapely.Polygon([(512345, 5412345), (512445, 5412365), (512400, 5412440)])
    first, second = (quick_fill(np.empty((0, 2)), np.empty(0), field, 20, 1) for _ in range(2))
    assert np.array_equal(first, second)
    assert not field_coverage(first, 20, field).gaps()


def test_fill_closes_a_gap_too_small_to_see_and_adds_nothing_after():
    centers, field = [[0, 0], [6, 0], [0, 8], [6, 8]], [[0, 0], [6, 0], [6, 8], [0, 8]]
    assert len(plan_fill(centers, 4.999999999999999, field, 1)) == 1
    assert plan_fill(centers, 5, field, 1).shape == (0, 2)


@pytest.mark.parametrize(
    ("radius", "cause"), [(0, "more than 0"), (1e-4, "20,000"), ("1", "number")]
)
def test_an_impossible_fill_is_refused(radius, cause):
    with pytest.raises(ValueError, match=cause):
        plan_fill([], 0, SQUARE, radius)


@pytest.mark.parametrize("k", [1, 2])
def test_fill_in_a_box(k):
    rng = np.random.default_rng(0)
    centers, radii = rng.uniform(size=(20, 3)), rng.uniform(0.2, 0.4, 20)
    new = plan_fill(centers, radii, CUBE, 0.4, k)
    assert 0 < len(new) < 16 * k
    assert depths(rng.uniform(size=(100_000, 3)), *joined(centers, radii, new, 0.4)).min() >= k


@pytest.mark.parametrize("k", [1, 2])
@pytest.mark.parametrize("family", [layouts.snapped, layouts.crowded, layouts.through_one_point])
def test_sleep_finds_the_smallest_set_that_trying_them_all_finds(family, k):
    def kept(rows):
        return sum(field_coverage(centers[rows], radii[rows], OFFICE, k).k_coverage[:k])

    for seed in range(2):
        centers, radii = family(np.random.default_rng(seed), 9)
        radii = radii + 0.5 * (family is layouts.snapped)
        plan, present = plan_sleep(centers, radii, OFFICE, k), kept(list(range(9)))
        assert plan.proven
        assert kept(plan.awake) == pytest.approx(present, abs=1e-13)
        smaller = combinations(range(9), plan.awake.sum() - 1)
        assert max(kept(list(rows)) for rows in smaller) < present - 1e-13


def test_sleep_with_no_time_still_keeps_the_coverage_and_claims_no_proof():
    centers = np.random.default_rng(0).uniform(size=(300, 2))
    plan = plan_sleep(centers, 0.15, SQUARE, time_limit=0)
    assert (plan.proven, plan.at_least < plan.awake.sum() < 35) == (False, True)
    assert not field_coverage(centers[plan.awake], 0.15, SQUARE).gaps()


def test_the_search_does_better_than_a_greedy_choice():
    rng = np.random.default_rng(0)
    matrix, needs = csr_array((rng.uniform(size=(400, 120)) < 0.12) * 1), rng.integers(1, 3, 400)
    search = CoverSearch(Cover.plain(matrix, needs))
    greedy = np.zeros(120, int)
    while (unmet := matrix @ greedy < needs).any():
        greedy[(unmet @ matrix * (1 - greedy)).argmax()] = 1
    search.run(1e7, no_progress)
    assert search.best.sum() < greedy.sum()
    assert (matrix @ search.best >= needs).all()


def test_sleep_in_a_box_keeps_the_sampled_coverage():
    rng = np.random.default_rng(1)
    centers, radii = rng.uniform(size=(40, 3)), rng.uniform(0.3, 0.6, 40)
    plan = plan_sleep(centers, radii, CUBE, 2)
    assert (plan.resolution, plan.awake.sum() < 40) == (0.01, True)
    after = field_coverage(centers[plan.awake], radii[plan.awake], CUBE).k_coverage
    assert after[:2] == field_coverage(centers, radii, CUBE).k_coverage[:2]


def test_cancelling_sleep_stops_the_solver(monkeypatch):
    started, popen = [], subprocess.Popen

    def watched(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    def cancel_once_started(_):
        if started:
            raise KeyboardInterrupt

    monkeypatch.setattr(subprocess, "Popen", watched)
    scene = Scene(np.random.default_rng(0).uniform(size=(200, 2)), 0.2, SQUARE)
    with pytest.raises(KeyboardInterrupt):
        find_sleep(scene._inner, 1000, cancel_once_started)
    assert started[0].returncode not in (None, 0)


@pytest.mark.parametrize("field", [OFFICE, CUBE], ids=["2d", "3d"])
@pytest.mark.parametrize("kind", ["uniform", "poisson", "square", "hexagonal"])
def test_layouts_are_seeded_and_inside_the_field(kind, field):
    amount = {"count": 300} if kind == "uniform" else {"spacing": 0.1}
    (centers, radii), again, other = (
        generate_layout(kind, field, (0.1, 0.3), seed=seed, **amount) for seed in (1, 1, 2)
    )
    assert np.array_equal(centers, again[0]) and np.array_equal(radii, again[1])
    assert not np.array_equal(radii[:20], other[1][:20])
    assert 0.1 <= radii.min() < 0.13 and 0.27 < radii.max() <= 0.3
    inside = (centers >= 0) & (centers <= 1)
    assert (inside if field is CUBE else shapely.intersects_xy(OFFICE, centers)).all()
    if kind == "uniform":
        middle = 0.5 if field is CUBE else OFFICE.centroid.coords[0]
        assert len(centers) == 300 and np.abs(centers.mean(axis=0) - middle).max() < 0.06
    else:
        assert len(centers) > 45 and pdist(centers).min() > 0.09999


@pytest.mark.parametrize(
    ("kind", "field", "neighbours"),
    [("square", SQUARE, 4), ("hexagonal", SQUARE, 6), ("square", CUBE, 6), ("hexagonal", CUBE, 12)],
)
def test_grid_neighbours_of_half_the_spacing_all_touch(kind, field, neighbours):
    centers, radii = generate_layout(kind, field, 0.07, spacing=0.14)
    edges = cech_complex(centers, radii, 1).simplices(1)
    assert np.bincount(edges.ravel()).max() == neighbours
    assert len(edges) == (pdist(centers) < 0.15).sum()


@pytest.mark.parametrize(
    ("kind", "options", "cause"),
    [
        ("spiral", {"spacing": 1}, "must be one of"),
        ("uniform", {"spacing": 1}, "takes count="),
        ("uniform", {"count": 1.5}, "whole number"),
        ("square", {"spacing": 0}, "more than 0"),
        ("poisson", {"spacing": 1e-6}, "more than 100,000"),
    ],
)
def test_a_bad_layout_is_refused(kind, options, cause):
    with pytest.raises(ValueError, match=cause):
        generate_layout(kind, SQUARE, 1, **options)
