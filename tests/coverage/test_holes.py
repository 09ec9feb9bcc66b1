import numpy as np
import pytest
import shapely

import gencech
from gencech._complexes.counting import count_simplices
from gencech._coverage.redundancy import redundant_balls
from gencech._coverage.union import find_coverage
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex
from tests import layouts


def ring(n, radius, center=(0, 0)):
    angles = np.arange(n) * 2 * np.pi / n
    return np.column_stack([np.cos(angles), np.sin(angles)]) * radius + center


def point_on(arc, fraction):
    angle = arc.start + fraction * arc.sweep
    return np.add(arc.center, arc.radius * np.array([np.cos(angle), np.sin(angle)]))


def redundant(centers, radii):
    centers = np.array(centers, float)
    index = BallIndex(pack(centers, np.broadcast_to(radii, len(centers))), centers.shape[1])
    return redundant_balls(index, find_coverage(index), count_simplices(index).star_euler).tolist()


def test_three_touching_disks():
    (hole,) = gencech.cech_complex([[0, 0], [3, 0], [0, 4]], [1, 2, 3]).holes()
    sectors = (np.pi / 2 + 4 * np.arctan2(4, 3) + 9 * np.arctan2(3, 4)) / 2
    assert hole.area == pytest.approx(6 - sectors, rel=1e-12)
    assert (hole.balls, len(hole.outline), hole.islands) == ((0, 1, 2), 3, ())


def test_islands_nest():
    centers = np.vstack([ring(24, 7), ring(10, 3), [[0, 0], [0.9, 0]]])
    radii = [1] * 34 + [0.5, 0]
    complex_ = gencech.cech_complex(centers, radii)
    outer, inner = complex_.holes()
    assert complex_.betti() == [4, 2]
    assert (outer.balls, [len(island) for island in outer.islands]) == (tuple(range(34)), [10])
    assert (inner.balls, len(inner.islands)) == (tuple(range(24, 36)), 2)
    (bare,) = gencech.cech_complex(ring(10, 3), 1).holes()
    assert inner.area == pytest.approx(bare.area - np.pi / 4, rel=1e-12)


def test_holes_that_meet_at_a_point_are_separate():
    centers = [[x, y] for x in (0, 2, 4) for y in (0, 2)]
    holes = gencech.cech_complex(centers, 1).holes()
    assert sorted(hole.balls for hole in holes) == [(0, 1, 2, 3), (2, 3, 4, 5)]


def test_disks_that_only_touch_a_hole_are_not_around_it():
    square = [[0, 0], [2, 0], [0, 2], [2, 2]]
    attributes, radii = [[0, 0], [0.3, 0.4], [1, 0], [1, -0.1]], [1, 0.5, 0, 0.1]
    (hole,) = gencech.cech_complex(square + attributes, [1] * 4 + radii).holes()
    assert hole.balls == (0, 1, 2, 3)
    assert hole.area == pytest.approx(4 - np.pi, rel=1e-12)


@pytest.mark.parametrize("family", layouts.FAMILIES)
def test_outlines_are_closed_and_uncovered(family):
    for centers, radii in layouts.scenes(family, 40, n=12):
        tolerance = 1e-7 * radii.max() + 1e-14 * np.abs(centers).max()
        for hole in gencech.cech_complex(centers, radii, 0).holes():
            for loop in (hole.outline, *hole.islands):
                for arc, following in zip(loop, loop[1:] + loop[:1], strict=True):
                    assert point_on(arc, 1) == pytest.approx(point_on(following, 0), abs=tolerance)
                    clearance = np.linalg.norm(centers - point_on(arc, 0.5), axis=1) - radii
                    assert clearance.min() > -tolerance


@pytest.mark.parametrize("family", layouts.FAMILIES[:6] + layouts.FAMILIES[7:9])
def test_covered_area_and_redundancy_match_shapely(family):
    for centers, radii in layouts.scenes(family, 12):
        disks = shapely.buffer(shapely.points(centers), radii, quad_segs=256)
        area = shapely.union_all(disks).area
        covered = gencech.cech_complex(centers, radii, 0).covered()
        assert covered == pytest.approx(area, rel=2e-5)
        if family not in (layouts.almost_snapped, layouts.hexagonal):
            assert redundant(centers, radii) == spare_by_measure(centers, radii)


def spare_by_measure(centers, radii):
    whole = gencech.cech_complex(centers, radii, 0)
    spare = []
    for i in range(len(radii)):
        rest = gencech.cech_complex(np.delete(centers, i, 0), np.delete(radii, i), 0)
        if whole.covered() - rest.covered() < 1e-10 and rest.betti() == whole.betti():
            spare.append(i)
    return spare


@pytest.mark.parametrize("family", layouts.FAMILIES[1:7])
def test_exactly_the_arcs_with_a_length_are_kept(family):
    for centers, radii in layouts.scenes(family, 300, n=5):
        loops = find_coverage(BallIndex(pack(centers, radii), 2)).loops
        assert (loops.angles[:, 1] < -1e-5).all()
        turned = loops.angles[:, 1] * radii[loops.disks]
        union = shapely.union_all(shapely.buffer(shapely.points(centers), radii, quad_segs=64))
        assert -turned.sum() == pytest.approx(union.length, rel=0.02, abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_hole_areas_match_shapely(seed):
    centers, radii = layouts.scattered(np.random.default_rng(seed), 150)
    union = shapely.union_all(shapely.buffer(shapely.points(centers), radii, quad_segs=512))
    pieces = shapely.get_parts(shapely.box(-9, -9, 99, 99).difference(union))
    expected = sorted(shapely.area(pieces), reverse=True)[1:]
    holes = gencech.cech_complex(centers, radii, 0).holes()
    assert [hole.area for hole in holes] == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize("family", layouts.FAMILIES[:6])
def test_redundancy_in_space(family):
    for centers, radii in layouts.scenes(family, 12, 3):
        assert redundant(centers, radii) == spare_by_measure(centers, radii)


def test_a_disk_that_plugs_a_hole_is_needed():
    square = [[0, 0], [2, 0], [0, 2], [2, 2]]
    assert redundant([*square, [1, 1]], 1) == []
    assert redundant([*square, [1, 1]], 1.5) == [4]


def test_a_ball_that_plugs_a_ring_shaped_void_is_needed():
    belt = np.column_stack([ring(16, 3), np.zeros(16)])
    centers = np.vstack([[[0, 0, 0], [0, 0, 3], [0, 0, -3], [0, 0, 0]], belt])
    radii = np.array([1.9, 3.05, 3.05, 0.7] + [1.8] * 16)
    assert gencech.cech_complex(centers[1:], radii[1:], 0).betti() == [1, 1, 1]
    assert gencech.cech_complex(centers, radii, 0).betti() == [1, 0, 0]
    assert 0 not in redundant(centers, radii)
