"""The engine against the exact oracle, on scenes full of ties."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gencech
from gencech._complexes.maximal import find_maximal
from gencech._complexes.rips_counting import rips_counts
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex
from gencech._geometry.rational import least_power_point
from tests import layouts, oracle
from tests.checks import assert_witnesses

every_family = pytest.mark.parametrize("family", layouts.FAMILIES)
both_dimensions = pytest.mark.parametrize("dimension", [2, 3])


def assert_exact(centers, radii):
    expected = oracle.cech(centers, radii)
    complex_ = gencech.cech_complex(centers, radii)
    assert oracle.listed(complex_) == expected
    assert complex_.counts() == gencech.simplex_counts(centers, radii) == oracle.counts(expected)
    assert complex_.betti() == oracle.betti(expected, centers.shape[1])
    assert len(complex_.holes()) == complex_.betti()[-1]
    assert_witnesses(complex_, centers, radii)


@every_family
@both_dimensions
def test_cech_matches_the_oracle(family, dimension):
    for centers, radii in layouts.scenes(family, 40 if dimension == 2 else 15, dimension):
        assert_exact(centers, radii)


tenths = st.integers(0, 10).map(lambda n: n / 10)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(st.tuples(tenths, tenths, tenths), min_size=1, max_size=7))
def test_any_disks_on_a_grid(disks):
    assert_exact(np.array(disks)[:, :2], np.array(disks)[:, 2])


@every_family
@both_dimensions
def test_rips_matches_gudhi(family, dimension):
    for centers, radii in layouts.scenes(family, 12, dimension, n=11):
        expected = oracle.rips(centers, radii)
        assert oracle.listed(gencech.rips_complex(centers, radii)) == expected
        assert gencech.rips_complex(centers, radii, 0).betti() == oracle.betti(expected, dimension)
        index = BallIndex(pack(centers, radii), dimension)
        assert rips_counts(index, 1e9) == oracle.counts(expected)


@every_family
@both_dimensions
def test_counts_and_betti_agree_with_the_listing_on_larger_scenes(family, dimension):
    for centers, radii in layouts.scenes(family, 4, dimension, n=30):
        complex_ = gencech.cech_complex(centers, radii, dimension)
        counts = gencech.simplex_counts(centers, radii)
        assert counts[: dimension + 1] == complex_.counts()
        betti = complex_.betti()
        assert betti == oracle.betti(oracle.listed(complex_), dimension)
        assert sum(counts[::2]) - sum(counts[1::2]) == sum(betti[::2]) - betti[1]


@both_dimensions
@pytest.mark.parametrize("density", [0.4, 1.0, 2.0])
def test_betti_matches_gudhi_on_large_scenes(dimension, density):
    centers, radii = layouts.scattered(np.random.default_rng(1), 1200, dimension, density)
    assert gencech.cech_complex(centers, radii, 0).betti() == oracle.alpha_betti(centers, radii)
    rips = gencech.rips_complex(centers[:600], radii[:600], dimension)
    assert rips.betti() == oracle.betti(oracle.listed(rips), dimension)


@every_family
def test_maximal_simplices(family):
    for centers, radii in layouts.scenes(family, 15):
        simplices = [set(s) for s in oracle.cech(centers, radii) if len(s) > 2]
        expected = [sorted(s) for s in simplices if not any(s < other for other in simplices)]
        index = BallIndex(pack(centers, radii), 2)
        found = find_maximal(index, index.ids())
        groups = np.split(found.members, found.starts()[1:]) if len(found.sizes) else []
        assert sorted(sorted(group.tolist()) for group in groups) == sorted(expected)


@every_family
@both_dimensions
def test_the_fallback_point_is_in_every_ball(family, dimension):
    for centers, radii in layouts.scenes(family, 4, dimension):
        largest = list(max(oracle.cech(centers, radii), key=len))
        balls = pack(centers, radii)[largest]
        distances = np.linalg.norm(balls[:, :3] - least_power_point(balls.tolist()), axis=1)
        assert (distances <= balls[:, 3] + 1e-15 * np.abs(balls).max()).all()


@pytest.mark.parametrize("start", [0, 1000.1, 5412345.6])
def test_typed_decimals_touch(start):
    end = round(start + 0.8, 1)
    assert gencech.cech_complex([[start, 0], [end, 0]], [0.1, 0.7]).counts() == [2, 1]
    apart = np.nextafter(end, np.inf)
    assert gencech.cech_complex([[start, 0], [apart, 0]], [0.1, 0.7]).counts() == [2]


def test_float32_means_the_decimal_that_prints_it():
    centers, radii = np.float32([[0, 0], [0.8, 0]]), np.float32([0.1, 0.7])
    assert gencech.cech_complex(centers, radii).counts() == [2, 1]


def test_a_witness_at_the_origin_counts():
    complex_ = gencech.cech_complex([[3, 4], [-3, 4], [0, -5]], 5)
    assert complex_.witnesses(2) == pytest.approx(np.zeros((1, 2)), abs=1e-14)


@pytest.mark.parametrize("offset", [0, 5412345.6])
def test_square_lattice_of_touching_disks(offset):
    centers = np.round(np.indices((30, 30)).reshape(2, -1).T * 0.6 + offset, 1)
    complex_ = gencech.cech_complex(centers, 0.3)
    assert complex_.counts() == [900, 2 * 30 * 29]
    areas = [hole.area for hole in complex_.holes()]
    assert areas == pytest.approx([0.09 * (4 - np.pi)] * 29**2, rel=1e-12)


def test_cubic_lattice_of_touching_balls():
    centers = np.indices((4, 4, 4)).reshape(3, -1).T * 6 / 10
    complex_ = gencech.cech_complex(centers, 0.3)
    assert (complex_.counts(), complex_.betti()) == ([64, 144], [1, 81, 0])
    assert complex_.covered() == pytest.approx(64 * 4 / 3 * np.pi * 0.027, rel=1e-9)


def close_packed(stacking):
    """Layers normal to (1, 1, 1), so that neighbours are exactly 3√2 apart."""
    shifts = {"A": (0, 0, 0), "B": (1, 1, -2), "C": (2, 2, -4)}
    grid = np.indices((3, 3)).reshape(2, -1).T @ np.array([[3, 0, -3], [0, 3, -3]])
    return np.vstack([grid + shifts[layer] + 2 * i for i, layer in enumerate(stacking)]) / 10


@pytest.mark.parametrize("stacking", ["ABC", "ABA"])
def test_close_packings_on_either_side_of_touching(stacking):
    centers = close_packed(stacking)
    squared = np.rint(100 * ((centers[:, None] - centers) ** 2).sum(axis=2))
    contacts = int((squared == 18).sum()) // 2
    # No decimal is the touching radius 0.15√2; these are the floats on either side of it.
    below, above = 0.21213203435596423, 0.21213203435596426
    assert gencech.cech_complex(centers, below).betti() == [27, 0, 0]
    complex_ = gencech.cech_complex(centers, above)
    assert complex_.counts() == gencech.simplex_counts(centers, above) == [27, contacts]
    assert complex_.betti() == [1, contacts - 26, 0]


def test_face_centered_lattice_with_exactly_touching_unequal_balls():
    """Rock salt: each small ball touches six large ones."""
    steps = np.indices((3, 3, 3)).reshape(3, -1).T
    centers, radii = steps * 8 / 10, np.where(steps.sum(axis=1) % 2, 0.3, 0.5)
    assert gencech.cech_complex(centers, radii).counts() == [27, 54]
