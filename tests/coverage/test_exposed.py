"""Each ball's part of the boundary of the union, and the boundaries of holes and voids."""

import numpy as np
import pytest

import gencech
from tests import layouts


def exposed(centers, radii):
    return gencech.cech_complex(centers, radii, 0).exposed()


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("family", [*layouts.FAMILIES[:6], layouts.hexagonal, layouts.lattice])
def test_it_is_the_rate_at_which_the_union_grows_with_that_radius(family, d):
    for seed in range(4):
        centers, radii = family(np.random.default_rng(seed), 14, d)
        balls = np.unique(np.column_stack([centers, radii]), axis=0)
        centers, radii = balls[:, :d], balls[:, d]
        found, covered = exposed(centers, radii), gencech.cech_complex(centers, radii, 0).covered()
        for i in range(0, len(radii), 3):
            more = gencech.cech_complex(centers, radii + 1e-7 * (np.arange(len(radii)) == i), 0)
            assert found[i] == pytest.approx((more.covered() - covered) / 1e-7, abs=4e-3)


def test_duplicates_count_once_and_nested_balls_not_at_all():
    for d, whole in ((2, 2 * np.pi), (3, 4 * np.pi)):
        centers = np.array([[0.5, 0, 0], [0, 0, 0], [0, 0, 0], [2, 0, 0], [9, 9, 9]])[:, :d]
        assert exposed(centers, [0.5, 1, 1, 1, 0]) == pytest.approx([0, whole, 0, whole, 0])


def test_spheres_that_share_one_rim():
    areas = exposed([[-3, 0, 0], [0, 0, 0], [3, 0, 0], [7.5, 0, 0]], [5, 4, 5, 8.5])
    assert areas == pytest.approx(2 * np.pi * np.array([5 * 8, 0, 0, 8.5 * 16]))


def test_a_voids_area_is_what_a_ball_that_fills_it_hides():
    corners = np.indices((2, 2, 2)).reshape(3, -1).T * 2.0
    (void,) = gencech.cech_complex(corners, 1.5).holes()
    filled = exposed([*corners, [1, 1, 1]], [1.5] * 8 + [0.7]).sum()
    assert 0 < void.area == pytest.approx(exposed(corners, 1.5).sum() - filled)


def test_the_report_has_the_lengths():
    report = gencech.analyze(gencech.Scene([[0, 0], [2, 0], [0, 2], [2, 2]], 1))
    assert report["holes"][0]["perimeter"] == pytest.approx(2 * np.pi)
    assert (report["perimeter"], *report["exposed"]) == pytest.approx(
        np.pi * np.array([8, 2, 2, 2, 2])
    )
