from itertools import pairwise

import gudhi
import numpy as np
import pytest

import gencech
from tests import layouts, oracle

CUBE = np.indices((2, 2, 2)).reshape(3, -1).T * 2.0


def sliced_volume(centers, radii, measure, slices=400, between=None):
    """Integrate an area over horizontal slices, which the 2D tests vouch for."""
    between = between or ((centers[:, 2] - radii).min(), (centers[:, 2] + radii).max())
    heights = np.linspace(*between, slices + 1)
    total = 0.0
    for z in (heights[1:] + heights[:-1]) / 2:
        squared = radii**2 - (centers[:, 2] - z) ** 2
        cut = squared > 0
        total += measure(gencech.cech_complex(centers[cut, :2], np.sqrt(squared[cut]), 0), z)
    return total * (heights[1] - heights[0])


@pytest.mark.parametrize("radius", [1.42, 1.5, 1.7])
def test_the_void_in_a_cube(radius):
    def inner_area(complex_, z):
        return sum(hole.area for hole in complex_.holes())

    expected = sliced_volume(CUBE, np.full(8, radius), inner_area, 600, (0, 2))
    for offset in (0, 5412345.5):
        (void,) = gencech.cech_complex(CUBE + offset, radius).holes()
        assert void.volume == pytest.approx(expected, rel=3e-3)
        assert void.balls == tuple(range(8))
        assert void.point == (1 + offset,) * 3


def test_a_ball_afloat_in_a_void_takes_its_volume():
    (empty,) = gencech.cech_complex(CUBE, 1.45).holes()
    (void,) = gencech.cech_complex([*CUBE, [1, 1, 1]], [1.45] * 8 + [0.2]).holes()
    assert void.volume == pytest.approx(empty.volume - 4 / 3 * np.pi * 0.2**3, rel=1e-9)
    assert 8 in void.balls
    assert np.linalg.norm(np.subtract(void.point, 1)) > 0.2


def test_two_balls_cover_the_closed_form():
    camera = np.pi * (3 + 2 - 4) ** 2 * (16 + 8 * (3 + 2) - 3 * (3 - 2) ** 2) / 48
    covered = gencech.cech_complex([[0, 0, 0], [0, 4, 0]], [3, 2]).covered()
    assert covered == pytest.approx(4 / 3 * np.pi * 35 - camera, rel=1e-9)


@pytest.mark.parametrize("family", [f for f in layouts.FAMILIES if f is not layouts.with_giant])
def test_covered_volume_matches_slices(family):
    for centers, radii in layouts.scenes(family, 2, 3, n=14):
        expected = sliced_volume(centers, radii, lambda complex_, _: complex_.covered(), 200)
        covered = gencech.cech_complex(centers, radii, 0).covered()
        assert covered == pytest.approx(expected, rel=2e-3, abs=0)


def test_each_void_has_a_point_inside_and_a_surface_around_it():
    centers, radii = layouts.scattered(np.random.default_rng(2), 1200, 3, density=1.2)
    voids = gencech.cech_complex(centers, radii, 0).holes()
    assert len(voids) > 10
    for void in voids:
        assert (np.linalg.norm(centers - void.point, axis=1) > radii).all()
        walls = void.surface() - void.point
        assert np.linalg.det(walls).sum() / 6 == pytest.approx(void.volume, rel=0.15)
        around = list(void.balls)
        distances = np.linalg.norm(
            walls.mean(axis=1)[:, None] + void.point - centers[around], axis=2
        )
        assert np.abs(distances - radii[around]).min(axis=1).max() < 0.01


@pytest.mark.parametrize("seed", range(4))
def test_tunnel_loops_are_edges_and_span_the_homology(seed):
    centers, radii = layouts.scattered(np.random.default_rng(seed), 150, 3, density=0.9)
    complex_ = gencech.cech_complex(centers, radii, 2)
    simplices, loops = oracle.listed(complex_), complex_.tunnels()
    assert len(loops) == complex_.betti()[1] > 5
    assert np.median([len(loop) for loop in loops]) <= 7
    tree = gudhi.SimplexTree()
    for simplex in simplices:
        tree.insert(simplex)
    for apex, loop in enumerate(loops, 1000):
        assert 3 <= len(set(loop)) == len(loop)
        for edge in pairwise([*loop, loop[0]]):
            assert tuple(sorted(edge)) in simplices
            tree.insert([*edge, apex])
    assert oracle.tree_betti(tree, 2)[1] == 0
