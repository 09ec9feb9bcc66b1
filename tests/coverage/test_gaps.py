import math
from fractions import Fraction

import numpy as np
import pytest
import shapely

import gencech
from gencech import field_coverage
from gencech._coverage.gaps import Segment
from tests import layouts, oracle
from tests.field_reference import CUBE, OFFICE, SQUARE, covered, depths, disks, new_holes

EXACT = {"abs": 1e-12, "rel": 1e-12}
LENS = 2 * math.pi / 3 - math.sqrt(3) / 2  # Of unit disks one apart.


def rectangle(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def frame(centers, radii):
    reach = 2 * np.max(radii) + np.ptp(centers) * 1e-3 or 1
    return rectangle(*centers.min(axis=0) - reach, *centers.max(axis=0) + reach)


@pytest.mark.parametrize(
    ("centers", "radii", "fractions", "gaps"),
    [
        ([], 1, [0], [1]),
        ([[0.5, 0.5]], 0, [0], [1]),
        ([[0.5, 0.5]], 0.5, [math.pi / 4], [(1 - math.pi / 4) / 4] * 4),
        ([[0.5, 0.5]], 0.25, [math.pi / 16], [1 - math.pi / 16]),
        ([[0, 0]], 1, [math.pi / 4], [1 - math.pi / 4]),
        (SQUARE, 0.5, [math.pi / 4], [1 - math.pi / 4]),
        ([[0.5, 0.5]] * 3, 0.5, [math.pi / 4] * 3, [(1 - math.pi / 4) / 4] * 4),
        ([[0, 0], [1, 1]], 1, [1, math.pi / 2 - 1], []),
        ([[-2, -3]], 5, [1], []),
        ([[-1, 0.5], [0.5, 1.5]], [1, 0.5], [0], [1]),
        ([[0.5, 0.5]], 1e90, [1], []),
    ],
)
def test_closed_forms_on_the_unit_square(centers, radii, fractions, gaps):
    coverage = field_coverage(centers, radii, SQUARE)
    assert coverage.k_coverage == pytest.approx(fractions, **EXACT)
    assert [gap.area for gap in coverage.gaps()] == pytest.approx(gaps, **EXACT)


def test_a_giant_disk_cuts_a_small_field_accurately():
    coverage = field_coverage([[-1e6, 0.5]], 1e6 + 0.5, SQUARE)
    assert coverage.covered_fraction == pytest.approx(0.5 - 1 / (24 * (1e6 + 0.5)), abs=1e-9)


def test_a_target_of_two_redefines_the_gaps():
    coverage = field_coverage([[0, 0], [1, 0]], 1, rectangle(-3, -3, 3, 3), k=2)
    assert coverage.k_coverage == pytest.approx([(2 * math.pi - LENS) / 36, LENS / 36], **EXACT)
    (gap,) = coverage.gaps()
    assert (gap.area, gap.balls) == (pytest.approx(36 - LENS, **EXACT), (0, 1))
    assert [type(part) for part in gap.outline] == [Segment] * 4
    assert [arc.sweep for arc in gap.islands[0]] == pytest.approx([-2 * math.pi / 3] * 2)


@pytest.mark.parametrize("shift", [(0, 0), (512345.6, 5412345.7)])
@pytest.mark.parametrize(("radius", "gaps"), [(0.5, 0), (0.49999999999999994, 9)])
def test_four_circles_through_each_corner_leave_no_gap_until_they_shrink(shift, radius, gaps):
    centers = np.round([[x, y] for x in (0.3, 0.9) for y in (0.4, 1.2)] + np.array(shift), 1)
    field = np.round(rectangle(0, 0, 1.2, 1.6) + np.array(shift), 1)
    coverage = field_coverage(centers, radius, field)
    assert len(coverage.gaps()) == gaps
    assert coverage.size == pytest.approx(1.92, **EXACT)
    assert (coverage.worst().scale > 1) == bool(gaps)


@pytest.mark.parametrize("family", layouts.FAMILIES)
def test_in_a_wide_field_the_gaps_are_the_holes_and_the_outside(family):
    for centers, radii in layouts.scenes(family, 25):
        if family in (layouts.with_giant, layouts.far_away):
            field = rectangle(*centers.min(axis=0) - 3e6, *centers.max(axis=0) + 3e6)
        else:
            field = frame(centers, radii)
        coverage, solid = field_coverage(centers, radii, field), radii > 0
        holes = oracle.betti(oracle.cech(centers[solid], radii[solid]), 2)[1]
        assert len(coverage.gaps()) == holes + 1
        if family not in (layouts.with_giant, layouts.far_away):
            union = gencech.cech_complex(centers, radii, 0).covered()
            assert coverage.covered_fraction == pytest.approx(union / coverage.size, abs=1e-12)
            assert coverage.gaps()[0].area + union <= coverage.size * (1 + 1e-12)


TIED = [layouts.snapped, layouts.crowded, layouts.touching, layouts.almost_snapped]


@pytest.mark.parametrize("family", [layouts.scattered, layouts.through_one_point, *TIED])
def test_fractions_and_gaps_agree_with_buffered_polygons(family):
    for centers, radii in layouts.scenes(family, 6):
        if family is layouts.scattered:
            centers, radii = centers * 0.4, radii * 0.35
        levels = covered(disks(centers, radii), OFFICE, 3)
        # A hair larger, so that touching disks part their gaps as closed ones do.
        grown = covered(disks(centers, radii * (1 + 2e-6)), OFFICE, 3)
        for k in (1, 2, 3):
            coverage = field_coverage(centers, radii, OFFICE, k)
            assert coverage.k_coverage[k - 1] == pytest.approx(
                levels[k].area / OFFICE.area, abs=1e-5
            )
            areas = [gap.area for gap in coverage.gaps()]
            assert sum(areas) == pytest.approx(
                OFFICE.area * (1 - coverage.k_coverage[k - 1]), **EXACT
            )
            if family is not layouts.almost_snapped:
                expected = sorted(shapely.area(shapely.get_parts(OFFICE - grown[k])), reverse=True)
                assert areas == pytest.approx([a for a in expected if a > 1e-15], abs=2e-5)
            points = np.reshape([gap.point for gap in coverage.gaps() if gap.area > 1e-3], (-1, 2))
            assert (depths(points, centers, radii) < k).all()
            assert shapely.intersects_xy(OFFICE, points).all()


@pytest.mark.parametrize("family", TIED[:3])
def test_an_exact_turn_and_shift_change_nothing(family):
    def moved(points):
        exact = [[Fraction(repr(x)) for x in point] for point in np.asarray(points).tolist()]
        return np.array(
            [[(3 * x - 4 * y) / 5 + 700001, (4 * x + 3 * y) / 5] for x, y in exact], float
        )

    for centers, radii in layouts.scenes(family, 20, n=12):
        for k in (1, 2):
            before = field_coverage(centers, radii, OFFICE, k)
            after = field_coverage(moved(centers), radii, shapely.transform(OFFICE, moved), k)
            assert after.k_coverage == pytest.approx(before.k_coverage, **EXACT)
            areas = [[gap.area for gap in side.gaps()] for side in (before, after)]
            assert areas[1] == pytest.approx(areas[0], **EXACT)
            assert (after.redundant(), after.critical()) == (before.redundant(), before.critical())


def test_islands_go_to_the_innermost_gap():
    ring = 3 * np.exp(2j * np.pi * np.arange(12) / 12).view(float).reshape(-1, 2)
    coverage = field_coverage([*ring, [0, 0], [5, 5]], 0.9, rectangle(-6, -6, 6, 6))
    outside, lake = coverage.gaps()
    assert (len(outside.islands), len(lake.islands)) == (2, 1)
    assert (12 in lake.balls, 13 in outside.balls) == (True, True)


@pytest.mark.parametrize("family", [layouts.scattered, layouts.through_one_point, *TIED])
def test_weak_spots_agree_with_taking_each_disk_out(family):
    for centers, radii in layouts.scenes(family, 8, n=7):
        groups = oracle.betti(oracle.cech(centers, radii), 2)[0]
        critical, wholes = [], {k: field_coverage(centers, radii, OFFICE, k) for k in (1, 2)}
        for i in range(len(radii)):
            rest = np.delete(centers, i, axis=0), np.delete(radii, i)
            if oracle.betti(oracle.cech(*rest), 2)[0] > groups or new_holes(centers, radii, i):
                critical.append(i)
            for k, whole in wholes.items():
                less = field_coverage(*rest, OFFICE, k)
                lost = OFFICE.area * (sum(whole.k_coverage[:k]) - sum(less.k_coverage[:k]))
                assert whole.sole_areas()[i] == pytest.approx(lost, **EXACT)
                if family is not layouts.almost_snapped:
                    assert (i in whole.redundant()) == (lost < 1e-13)
        assert whole.critical() == critical


@pytest.mark.parametrize(
    ("centers", "radii", "field", "k", "scale"),
    [
        ([[0.5, 0.5]], 1, SQUARE, 1, 0.5**0.5),
        (SQUARE, 0.5, SQUARE, 1, 2**0.5),
        (SQUARE, 0.5, SQUARE, 3, 5**0.5),
        ([[0, 0.5], [1, 0.5]], 0.25, SQUARE, 1, 8**0.5),
        ([[0.25, 0.25, 0.25]], 0.5, CUBE, 1, 1.5 * 3**0.5),
        (np.indices((2, 2, 2)).reshape(3, -1).T, 1, CUBE, 1, 0.75**0.5),
    ],
)
def test_the_least_factor_in_closed_form(centers, radii, field, k, scale):
    assert field_coverage(centers, radii, field, k).worst().scale == pytest.approx(scale, rel=1e-9)


@pytest.mark.parametrize("k", [1, 2])
def test_the_least_factor_just_closes_every_gap(k):
    for centers, radii in layouts.scenes(layouts.scattered, 8, n=30):
        centers, radii = centers / 4.5, radii / 6
        point, scale = field_coverage(centers, radii, OFFICE, k).worst()
        assert np.sort(np.hypot(*(centers - point).T) / radii)[k - 1] == pytest.approx(scale)
        assert not field_coverage(centers, radii * scale * (1 + 1e-12), OFFICE, k).gaps()
        assert field_coverage(centers, radii * scale * (1 - 1e-9), OFFICE, k).gaps()
    assert field_coverage([[0, 0]] * k, [0] + [1] * (k - 1), SQUARE, k).worst() is None


def test_a_box_is_sampled_and_says_how_finely():
    coverage = field_coverage([[0.5, 0.5, 0.5], [0, 0, 0]], [0.72, 0.1], CUBE)
    assert (coverage.size, coverage.resolution, len(coverage.gaps())) == (1, 0.01, 8)
    points = np.array([gap.point for gap in coverage.gaps()])
    assert not depths(points, [[0.5, 0.5, 0.5], [0, 0, 0]], [0.72, 0.1]).any()
    twice = field_coverage([[0.5, 0.5, 0.5]] * 2, [0.5, 0.25], CUBE)
    assert twice.k_coverage == pytest.approx([math.pi / 6, math.pi / 48], abs=1e-3)
    with pytest.raises(ValueError, match="2D only"):
        twice.sole_areas()
    assert (twice.critical(), twice.redundant()) == ([], [1])


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ([[0, 0], [2, 2], [2, 0], [0, 2]], r"crosses itself at \(1, 1\)"),
        ([[0, 0], [1, 1], [2, 2]], "one line"),
        ([[0, 0], [1, 1], [0, 0]], "three different corners"),
        ([[0, 0], [1, math.nan], [1, 0]], "corner 2"),
        ([[0, 0], [1, "1"], [1, 0]], "corner 2"),
        ({"type": "Polygon", "coordinates": [SQUARE, rectangle(2, 2, 3, 3)]}, "inside its outline"),
        ({"type": "Polygon", "coordinates": SQUARE}, "corner 1"),
        ({"type": "MultiPolygon"}, "list of rings"),
        ({"type": "Point", "coordinates": [0, 0]}, "no Polygon"),
        (CUBE, "the scene is 2D"),
        ({"type": "Box", "min": [0, 1], "max": [1, 1]}, "y must run upwards"),
        (None, "list of"),
    ],
)
def test_a_bad_field_is_named(field, cause):
    with pytest.raises(ValueError, match=cause):
        field_coverage([[0, 0]], 1, field)


@pytest.mark.parametrize("k", [0, 1.5, True, "2", 51])
def test_a_bad_target_is_refused(k):
    with pytest.raises(ValueError, match="k must be a whole number"):
        field_coverage([], 1, SQUARE, k)
