"""Regions among walls, against straight lines to sample points and against the exact engine."""

import math
from itertools import combinations

import numpy as np
import pytest
import shapely

import gencech
from gencech._analysis import Session
from gencech._base import no_progress
from gencech._models import model_of
from gencech._scene import wall_edits
from gencech._visibility import RegionCache, Sensors
from tests import layouts
from tests.sight_lines import covers, points_in, real_plan

ROOM = shapely.box(0, 0, 10, 8)
SIDES = [[0, 0], [10, 0], [10, 8], [0, 8], [0, 0]]


def walls_of(segments, transmission):
    pairs = zip(segments, np.broadcast_to(transmission, len(segments)), strict=True)
    return [{"points": points, "transmission": each} for points, each in pairs]


def random_plan(seed):
    """Walls on a coarse grid cross, double, touch and have no length. Sensors are off the grid."""
    random = np.random.default_rng(seed)
    segments = random.integers(0, 6, (12, 2, 2)) * [2.0, 1.6]
    segments = np.vstack(
        [segments, segments[:2, ::-1], segments[:1, [0, 0]], random.uniform(0, 8, (2, 2, 2))]
    )
    transmission = random.choice([[0], [0.7], [0, 0.4, 0.8, 1]][seed % 3], len(segments))
    centers, radii = random.uniform(0, 8, (7, 2)), random.choice([2.0, 3.5, 6.0], 7)
    centers[6], radii[6] = centers[5], radii[5]
    cones = random.uniform(-180, 360, 7), random.choice([360, 360, 45, 180, 250], 7)
    walls = walls_of(segments, transmission)
    return gencech.Scene(
        centers, radii, ROOM, walls=walls, directions=cones[0], apertures=cones[1], k=1 + seed % 2
    )


def sight(scene, points):
    """For each point and each sensor, whether the straight line between them is short enough."""
    walls = [
        (pair, w["transmission"])
        for w in scene.walls
        for pair in zip(w["points"], w["points"][1:], strict=False)
    ]
    segments, transmission = (np.array([wall[i] for wall in walls], float) for i in range(2))
    sensors = zip(
        scene.centers, scene.radii, np.nan_to_num(scene.directions), scene.apertures, strict=True
    )
    return np.array(
        [covers(points, c, r, segments, transmission, *cone) for c, r, *cone in sensors]
    ).T


def as_polygon(region):
    outline, *islands = (
        [part["start"] for part in ring] for ring in [region["outline"], *region["islands"]]
    )
    return shapely.Polygon(outline, islands)


@pytest.mark.parametrize("seed", range(18))
def test_regions_gaps_and_losses_agree_with_straight_lines(seed):
    scene, k, points = random_plan(seed), 1 + seed % 2, points_in(ROOM, 30_000, seed)
    seen = sight(scene, points)
    depth, report = seen.sum(axis=1), gencech.analyze(scene)
    assert np.array_equal(model_of(scene._inner).covering(points).toarray(), seen)
    field = report["field"]
    assert 0 < report["tolerance"] <= 1e-3
    for times, fraction in enumerate(field["k_coverage"], 1):
        assert fraction == pytest.approx((depth >= times).mean(), abs=2e-3)
    gaps = [as_polygon(gap) for gap in field["gaps"]]
    assert shapely.area(gaps) == pytest.approx([gap["area"] for gap in field["gaps"]], abs=1e-5)
    assert shapely.area(gaps).sum() / 80 == pytest.approx(1 - field["k_coverage"][k - 1], abs=1e-5)
    in_gaps = sum(shapely.contains_xy(gap, *points.T) for gap in gaps)
    assert (in_gaps >= (depth < k)).all() and (in_gaps > (depth < k)).mean() < 1e-3
    assert (sight(scene, np.array([gap["point"] for gap in field["gaps"]])).sum(axis=1) < k).all()
    sole = gencech.field_coverage(scene).sole_areas()
    assert sole == pytest.approx(80 * (seen & (depth <= k)[:, None]).mean(axis=0), abs=0.12)


@pytest.mark.parametrize("seed", range(9))
def test_the_nerve_has_true_witnesses_and_misses_no_overlap(seed):
    scene = random_plan(seed)
    nerve, disks = gencech.cech_complex(scene), gencech.cech_complex(scene.centers, scene.radii)
    found = set()
    for k in range(1, len(nerve.counts())):
        rows = nerve.simplices(k)
        assert np.take_along_axis(sight(scene, nerve.witnesses(k)), rows, axis=1).all()
        assert rows.tolist() == sorted(rows.tolist())
        assert set(map(tuple, rows.tolist())) <= set(map(tuple, disks.simplices(k).tolist()))
        found |= set(map(tuple, rows.tolist()))
    sets, counts = np.unique(sight(scene, points_in(ROOM, 5000)), axis=0, return_counts=True)
    assert {tuple(np.flatnonzero(x).tolist()) for x in sets[counts > 2] if x.sum() > 1} <= found
    assert all(face in found for s in found if len(s) > 2 for face in combinations(s, len(s) - 1))
    assert gencech.simplex_counts(scene) == nerve.counts()
    tree = nerve.to_gudhi()
    tree.compute_persistence(2, persistence_dim_max=True)
    assert nerve.betti() == [*tree.betti_numbers(), 0][:2]


@pytest.mark.parametrize("seed", range(8))
def test_a_wall_that_hides_nothing_leaves_the_exact_answer(seed):
    random = np.random.default_rng(seed)
    centers, radii = layouts.scattered(random, 25, 2)
    if seed % 2:  # Tangent, nested and repeated disks.
        centers, radii = (
            random.integers(0, 5, (14, 2)) * [3.0, 4.0],
            random.choice([1.5, 2.5, 2.5], 14),
        )
    bare = gencech.Scene(centers, radii, shapely.box(*centers.min(axis=0), *centers.max(axis=0)))
    exact, walled = (gencech.analyze(x) for x in (bare, bare.replace(walls=[[[90, 90], [91, 90]]])))
    assert (walled["betti"], walled["counts"][:2]) == (exact["betti"], exact["counts"][:2])
    assert walled["covered_area"] == pytest.approx(exact["covered_area"], rel=1e-3)
    borders = [  # By place, since only the exact engine names just the first of duplicates.
        sorted(np.unique(centers[hole["balls"]], axis=0).tolist() for hole in report["holes"])
        for report in (walled, exact)
    ]
    assert borders[0] == borders[1]
    shortfall = exact["field"]["covered_fraction"] - walled["field"]["covered_fraction"]
    assert -1e-9 <= shortfall <= walled["tolerance"]
    assert walled["field"]["cover_scale"] == pytest.approx(exact["field"]["cover_scale"], rel=3e-3)


@pytest.mark.parametrize("name", ["office", "clinic"])
@pytest.mark.parametrize("transmission", [0, 0.7])
def test_real_floors_agree_with_straight_lines(name, transmission):
    segments, field = real_plan(name)
    scene = gencech.Scene(points_in(field, 25, 1), 8, field, walls=walls_of(segments, transmission))
    depth = sight(scene, points_in(field, 30_000)).sum(axis=1)
    fractions = gencech.field_coverage(scene).k_coverage
    assert fractions[:3] == pytest.approx([(depth >= k).mean() for k in (1, 2, 3)], abs=2e-3)


@pytest.mark.parametrize("origin", [0, 5_247_000])
@pytest.mark.parametrize("angle", [0, 17, 45, 90])
def test_rooms_that_share_walls_leave_no_slivers(angle, origin):
    def placed(points):
        turned = np.array(points, float) @ (1, 1j) * np.exp(1j * math.radians(angle))
        return np.stack([turned.real, turned.imag], axis=-1).round(8) + origin

    walls = list(map(placed, [SIDES, [[4, 0], [4, 8]], [[4, 8], [4, 0]], [[4, 3], [10, 3]]]))
    scene = gencech.Scene(placed([[1, 1], [7, 2], [5, 6]]), 20, placed(SIDES), walls=walls)
    report = gencech.analyze(scene)
    assert (report["field"]["k_coverage"], report["field"]["gaps"]) == ([1.0], [])
    assert (report["holes"], report["counts"], report["betti"]) == ([], [3], [3, 0])
    (gap,) = gencech.analyze(scene.replace(k=2))["field"]["gaps"]
    assert (gap["area"], gap["islands"]) == (pytest.approx(80), [])


def test_cones_that_fit_together_leave_no_seam():
    scene = gencech.Scene([[5, 4]] * 3, 9, ROOM, directions=[10, 130, 250], apertures=120)
    report = gencech.analyze(scene)
    assert (report["field"]["k_coverage"], report["field"]["gaps"]) == ([1.0], [])


def test_a_circle_through_the_corners_covers_them():
    scene = gencech.Scene([[3, 4]], 5, shapely.box(0, 0, 6, 8), walls=[[[20, 0], [20, 1]]])
    assert gencech.field_coverage(scene).gaps() == []


@pytest.mark.parametrize(
    ("center", "direction", "area"),
    [
        ([4, 5], 180, 32),
        ([4, 5], 30, 48),
        ([4, 5], math.nan, 48),  # Towards the middle of the walls.
        ([4 - 1e-7, 5], math.nan, 32),
        ([0, 5], math.nan, 32),  # Into the field.
        ([10, 8], math.nan, 48),
        ([4, 0], 135, 32),
        ([10, 5], 0, 0),
    ],
)
def test_a_sensor_on_a_wall_covers_the_side_that_it_faces(center, direction, area):
    scene = gencech.Scene([center], 20, ROOM, walls=[SIDES, [[4, 0], [4, 8]]], directions=direction)
    assert gencech.field_coverage(scene).covered_fraction * 80 == pytest.approx(area, abs=1e-4)


def test_a_sensor_on_a_wall_is_weakened_once_behind_it():
    scene = gencech.Scene(
        [[0, 0]], 2, walls=walls_of([[[0, -9], [0, 0], [0, 9]]], 0.5), directions=0
    )
    assert gencech.cech_complex(scene).covered() == pytest.approx(2.5 * math.pi, rel=1e-3)


def test_regions_that_meet_twice_surround_a_hole_that_their_nerve_lacks():
    pillar = [[-0.9, 0], [0, -0.8], [0.9, 0], [0, 0.8], [-0.9, 0]]
    report = gencech.analyze(gencech.Scene([[-2.2, 0], [2.2, 0]], 3.2, walls=[pillar]))
    assert (report["betti"], report["nerve_betti"], report["counts"]) == ([1, 1], [1, 0], [2, 1])
    assert report["holes"][0]["area"] == pytest.approx(1.44) and report["holes"][0]["balls"] == [
        0,
        1,
    ]


def test_weak_spots_among_walls():
    rooms = [[[x, y] for y in (0, 9)] for x in (0, 3, 6, 9)]
    rooms += [[point[::-1] for point in wall] for wall in rooms]
    centers = [[x, y] for x in (1, 4, 7) for y in (1, 4, 7)] + [[2, 2]]
    coverage = gencech.field_coverage(
        gencech.Scene(centers, 5, shapely.box(0, 0, 9, 9), walls=rooms)
    )
    assert (coverage.critical(), coverage.redundant()) == ([4], [0, 9])
    assert coverage.worst().scale == pytest.approx(math.sqrt(8) / 5, rel=2e-3)


def test_a_shaft_is_reported_and_can_be_left_out():
    shaft = [[2, 2], [3, 2], [3, 3], [2, 3], [2, 2]]
    corners = [[0.1, 0.2], [9.9, 0.1], [9.8, 7.9], [0.2, 7.8]]
    scene = gencech.Scene(corners, 20, ROOM, walls=[SIDES, shaft])
    field = gencech.analyze(scene)["field"]
    assert [(gap["area"], gap["closed_off"]) for gap in field["gaps"]] == [(pytest.approx(1), True)]
    assert (
        field["closed_spaces"] == [{"area": 1, "point": [2.5, 2.5]}]
        and field["cover_scale"] is None
    )
    alone = gencech.analyze(scene.replace(enabled=[True, False, False, False]))["field"]
    assert [gap["closed_off"] for gap in alone["gaps"]] == [False]
    gaps = Session(wall_edits.without_closed_spaces(scene._inner)).find(["gaps"]).gaps
    assert (gaps.field_size, gaps.headline) == (pytest.approx(79), "100% covered, no gaps")


def test_an_edit_sweeps_only_the_regions_that_it_touches():
    walls = [[[x, 0], [x, 3]] for x in range(0, 100, 5)]
    scene = gencech.Scene([[x + 1, 1] for x in range(0, 100, 10)], 3, walls=walls)._inner
    cache, swept = RegionCache(), []
    moved = scene.moving(np.array([2]), [0.5, 0])
    for each in (scene, moved, wall_edits.without_segments(moved, np.array([8]))):
        found = cache.regions(Sensors.of(each), each.parts.walls, None, no_progress)
        assert np.array_equal(found.joined().pieces, model_of(each).regions().pieces)
        swept.append(cache.swept)
    assert swept == [10, 1, 1]


@pytest.mark.parametrize("call", [gencech.rips_complex, gencech.persistence, gencech.LiveComplex])
def test_what_has_no_meaning_among_walls_says_so(call):
    with pytest.warns(UserWarning, match="bare disks"):
        call(random_plan(0))


def test_fill_and_sleep_respect_walls():
    scene = random_plan(0).replace(k=1)
    full = scene.adding(gencech.plan_fill(scene, radius=4), 4)
    points = points_in(ROOM, 20_000)
    assert gencech.field_coverage(full).gaps() == [] and sight(full, points).any(axis=1).all()
    lean = full.replace(enabled=gencech.plan_sleep(full, time_limit=0).awake)
    assert not lean.enabled.all() and gencech.field_coverage(lean).gaps() == []


@pytest.mark.parametrize("radii", [[], [0], [0, 2]])
def test_sensors_that_cover_nothing(radii):
    scene = gencech.Scene(np.ones((len(radii), 2)), radii, ROOM, walls=[SIDES])
    report = gencech.analyze(scene)
    assert (report["counts"], report["betti"][0]) == ([[], [1], [2, 1]][len(radii)], bool(radii))
    assert len(report["field"]["gaps"]) == 1


@pytest.mark.parametrize("far", np.linspace(20, 27, 12).round(2).tolist())
def test_a_disk_that_just_touches_the_sides_parts_the_gaps_wherever_a_distant_wall_is(far):
    field = {"type": "Box", "min": [0, 0], "max": [30, 2]}
    walls = [{"points": [[far, 0.3], [far + 1, 1.4]]}]
    centers = [[3, 1], [6, 1], [9, 1], [12, 1], [24, 1]]
    scene = gencech.Scene(centers, [1, 1, 1, 1, 0.9], field, walls=walls)
    areas = sorted(gap.area for gap in gencech.field_coverage(scene).gaps())
    assert areas[:-1] == pytest.approx([6 - np.pi] * 3 + [6 - np.pi / 2], abs=0.01)


def test_a_disk_that_just_touches_a_wall_does_not_border_the_gap_behind_it():
    field = {"type": "Box", "min": [0, 0], "max": [12, 8]}
    walls = [{"points": [[-30, 4], [30, 4]]}]
    for step in np.linspace(1e-5, 1e-4, 10):
        # The third reaches the wall just beside that point, and so cuts the overlay there.
        scene = gencech.Scene([[6, 6], [6, 5], [7 + step, 4.75]], [2, 9, 1.25], field, walls=walls)
        assert [gap.balls for gap in gencech.field_coverage(scene).gaps()] == [(1, 2)]


def test_a_moved_outer_wall_sweeps_only_the_mounted_sensors_that_change_sides():
    """With no direction and no field, a sensor on a wall faces the middle of all the walls."""
    walls = [[[x, 0], [x, 3]] for x in range(0, 101, 5)] + [[[110, 0], [110, 3]]]
    scene = gencech.Scene([[x, 1] for x in range(0, 91, 10)], 3, walls=walls)._inner
    cache, swept = RegionCache(), []
    for shift in (0, 4, 4, 4, -3):  # The middle goes from 55 past the sensor at 60, and back.
        scene = wall_edits.moved(scene, scene.parts.walls.segments[-1], np.array([shift, 0.0]))
        found = cache.regions(Sensors.of(scene), scene.parts.walls, None, no_progress)
        assert np.array_equal(found.joined().pieces, model_of(scene).regions().pieces)
        swept.append(cache.swept)
    assert swept == [10, 0, 0, 2, 1]


def test_a_sensor_that_outreaches_the_walls_is_mounted_as_from_a_fresh_start():
    """For so large a sensor, how near counts as on a wall grows with the walls' box."""
    walls = [[[-60, -61], [-60, -59]], [[10, 10], [10, 11]]]
    scene = gencech.Scene([[-60 - 8e-5, -60]], 90, walls=walls)._inner
    moved = wall_edits.moved(scene, scene.parts.walls.segments[1], np.array([15.0, 0.0]))
    cache = RegionCache()
    for each, x in ((scene, -60 - 8e-5), (moved, -60)):
        found = cache.regions(Sensors.of(each), each.parts.walls, None, no_progress)
        assert (
            found.viewpoints.tolist() == model_of(each).regions().viewpoints.tolist() == [[x, -60]]
        )


def test_a_hole_is_between_the_same_sensors_where_the_field_leaves_it_out():
    shaft = [[4, 3], [6, 3], [6, 5], [4, 5], [4, 3]]
    centers = [[5, 1], [8, 4], [5, 7], [2, 4]]
    for field in (None, ROOM, ROOM - shapely.Polygon(shaft)):
        (hole,) = gencech.cech_complex(gencech.Scene(centers, 4, field, walls=[shaft])).holes()
        assert (hole.area, hole.balls) == (pytest.approx(4), (0, 1, 2, 3))
