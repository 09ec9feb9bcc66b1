import math
import subprocess
import sys

import numpy as np
import pytest

import gencech
from gencech._complexes.build import list_complex
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex

BUILDERS = [gencech.cech_complex, gencech.rips_complex, gencech.LiveComplex]


@pytest.mark.parametrize("build", [*BUILDERS, gencech.simplex_counts])
@pytest.mark.parametrize(
    ("centers", "radii", "message"),
    [
        ([[0, 0], [np.nan, 0]], 1, "ball 1: the centre's x is nan"),
        ([[0, 0], [0, -np.inf]], 1, "ball 1: the centre's y is -inf"),
        ([[0, 0], [1, 0]], [1, -2], "ball 1: the radius is -2.0"),
        ([[0, 0], [1, 0]], [np.inf, 1], "ball 0: the radius is inf"),
        ([[0, 0], [1, 0]], [1, None], "ball 1: the radius is nan"),
        ([[0, 0], [1e200, 0]], 1, "ball 1: .* beyond the limit"),
        ([[0, 0], [1, 0]], [1], "ball 1 has no radius"),
        ([[0, 0], [1]], 1, "ball 1: the centre differs"),
        ([[0, 0], [1, "a"]], 1, "ball 1: the centre .* is not numeric"),
        ([[0, 0], [1, 1j]], 1, "ball 1: the centre .* is not numeric"),
        (np.ma.masked_equal([[0, 0], [1, 9]], 9), 1, "ball 1: the centre's y"),
        ([[0, 0, 0, 0]], 1, r"shape \(n, 2\) or \(n, 3\)"),
        ([[0, 0]], [[1]], "one number or have shape"),
    ],
)
def test_bad_balls_are_named(build, centers, radii, message):
    with pytest.raises(ValueError, match=message):
        build(centers, radii)


@pytest.mark.parametrize("max_dim", [-1, 1.5, "2"])
def test_bad_max_dim(max_dim):
    with pytest.raises(ValueError, match="max_dim"):
        gencech.cech_complex([[0, 0]], 1, max_dim)


@pytest.mark.parametrize("dimension", [2, 3])
def test_no_balls(dimension):
    centers = np.empty((0, dimension))
    complex_ = gencech.cech_complex(centers, 1)
    assert (complex_.counts(), complex_.holes(), complex_.covered()) == ([], [], 0)
    assert complex_.betti() == gencech.rips_complex(centers, 1).betti() == [0] * dimension
    assert (complex_.simplices(2).shape, complex_.witnesses(2).shape) == ((0, 3), (0, dimension))
    assert gencech.simplex_counts(centers, 1) == []


def test_max_dim_limits_the_listing_but_not_betti():
    complex_ = gencech.cech_complex([[0, 0], [1, 0], [0, 1]], 1, max_dim=1)
    assert (complex_.counts(), complex_.betti()) == ([3, 3], [1, 0])


def test_the_complex_does_not_share_the_callers_arrays():
    centers = np.array([[0.0, 0], [1, 0]])
    complex_ = gencech.cech_complex(centers, 1)
    centers[1] = 50
    assert complex_.betti() == [1, 0]
    with pytest.raises(ValueError, match="read-only"):
        complex_.simplices(1)[0, 0] = 1


def piles(dimension):
    rng = np.random.default_rng(0)
    angles = np.arange(60) * np.pi / 30
    circle = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])[:, :dimension]
    yield rng.uniform(0, 0.5, (60, dimension)), rng.uniform(1, 2, 60)
    yield np.tile(rng.uniform(size=dimension), (60, 1)), 0.123456789012345678
    if dimension == 2:
        yield circle, 1.01


@pytest.mark.parametrize("dimension", [2, 3])
def test_piles_are_counted_but_not_listed(dimension):
    for centers, radii in piles(dimension):
        counts = gencech.simplex_counts(centers, radii)
        assert counts == [math.comb(60, size) for size in range(1, 61)]
        assert {type(count) for count in counts} == {int}
        assert gencech.cech_complex(centers, radii, 2).counts() == counts[:3]
        for build in BUILDERS:
            with pytest.raises(gencech.ComplexTooLarge, match=r"max_dim.*simplex_counts"):
                build(centers, radii)


@pytest.mark.parametrize("build", BUILDERS)
def test_a_large_pile_is_refused_even_up_to_triangles(build):
    with pytest.raises(gencech.ComplexTooLarge):
        build(np.random.default_rng(0).uniform(size=(2000, 2)), 2, 2)


@pytest.mark.parametrize("rips", [False, True])
def test_the_memory_limit_is_sharp(rips):
    index = BallIndex(pack(np.zeros((10, 2)), np.ones(10)), 2)
    needed = sum(math.comb(10, size) * (4 * size + 28) for size in range(2, 11))
    assert len(list_complex(index, None, rips=rips, limit=needed).levels) == 10
    with pytest.raises(gencech.ComplexTooLarge):
        list_complex(index, None, rips=rips, limit=needed - 1)


@pytest.mark.parametrize("build", BUILDERS[:2])
def test_a_large_listing_that_fits_is_allowed(build):
    assert sum(build(np.zeros((20, 2)), 1).counts()) == 2**20 - 1


def test_import_loads_neither_qt_nor_numba():
    code = "import gencech, sys; print({'PyQt6', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
