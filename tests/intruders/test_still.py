"""Routes past still sensors, and the barriers that close them."""

from itertools import combinations

import numpy as np
import pytest
import shapely

import gencech
from tests.intruders.scenes import assert_unseen, weakest_link

STRIP = shapely.box(-30, 0, 40, 4)
WEST, EAST = (shapely.LineString([(x, 0), (x, 4)]) for x in (-30, 40))


def scattered(seed, count=14):
    chance = np.random.default_rng(seed)
    centers, radii = chance.uniform(0, 4, (count, 2)), chance.uniform(0.3, 0.9, count)
    if seed % 2:  # Tangent, nested and duplicate disks.
        centers, radii = (centers * 2).round() / 2, (radii * 4).round() / 4
    return centers, radii


@pytest.mark.parametrize("seed", range(24))
def test_the_factor_is_the_weakest_link_of_the_best_chain(seed):
    centers, radii = scattered(seed)
    found = gencech.evasion(scene := gencech.Scene(centers, radii, STRIP), WEST, EAST)
    scale = weakest_link(centers, radii, 4)
    assert found.scale == pytest.approx(scale, rel=1e-8, abs=1e-10)
    assert found.possible == (scale > 1)
    if found.possible:
        assert_unseen(scene.replace(radii=radii * max(1, 0.998 * scale)), found.path, 60)
        assert not len(found.critical)
    else:
        without = [
            weakest_link(*(np.delete(a, n, 0) for a in (centers, radii)), 4) for n in range(14)
        ]
        assert found.critical.tolist() == np.flatnonzero(np.greater(without, 1)).tolist()


@pytest.mark.parametrize("seed", range(0, 8, 2))
def test_regions_give_the_answer_of_disks_where_they_are_disks(seed):
    bare = gencech.Scene(*scattered(seed), STRIP)
    walled = bare.replace(walls=[[(20, 1), (20, 3)]])
    disks, regions = (gencech.evasion(scene, WEST, EAST) for scene in (bare, walled))
    assert regions.scale == pytest.approx(disks.scale, rel=2e-4)
    assert (regions.possible, regions.exact) == (disks.possible, True)
    assert regions.critical.tolist() == disks.critical.tolist()
    assert regions.hiding().area == pytest.approx(disks.hiding().area, rel=1e-4)
    if regions.possible:
        assert_unseen(walled, regions.path, 60)


def test_an_intruder_uses_the_door_and_the_shadow():
    room, walls = shapely.box(0, 0, 10, 6), [[(5, 0), (5, 2)], [(5, 3), (5, 6)]]
    scene = gencech.Scene([(7, 2.5)], 1, room, walls=walls)
    found = gencech.evasion(scene, (1, 1), (9, 5))
    assert found.scale == pytest.approx(np.hypot(2, 0.5), rel=1e-4)
    assert_unseen(scene, found.path, 60)
    shut = gencech.evasion(scene.replace(walls=[[(5, 0), (5, 6)]]), (1, 1), (9, 5))
    assert (shut.possible, shut.scale, shut.hiding().area) == (False, 0, pytest.approx(30))


def test_cones_that_abut_leave_no_slit():
    scene = gencech.Scene([(5, 2)] * 3, 2.1, STRIP, directions=[10, 130, 250], apertures=120)
    assert not gencech.evasion(scene, WEST, EAST).possible
    assert gencech.evasion(scene.replace(enabled=[True, False, True]), WEST, EAST).possible


def test_a_hairline_gap_between_regions_counts():
    for radius, opens in ((2 - 1e-6, True), (2, False)):
        scene = gencech.Scene([(5, 2)], radius, STRIP, walls=[[(20, 1), (20, 3)]])
        assert gencech.evasion(scene, WEST, EAST).possible == opens


def test_a_covered_start_is_an_answer():
    found = gencech.evasion(gencech.Scene([(0, 2)], 1, STRIP), (0.5, 2), EAST)
    assert (found.possible, found.path, found.scale) == (False, None, 0.5)
    assert found.hiding().is_empty
    assert found.critical.tolist() == [0]


def test_with_no_sensor_no_factor_helps():
    for scene in (gencech.Scene(np.empty((0, 2)), 1, STRIP), gencech.Scene([(0, 2)], 0, STRIP)):
        found = gencech.evasion(scene, (-1, 2), (1, 2))
        assert (found.possible, found.scale) == (True, np.inf)
        assert_unseen(scene, found.path, 11)


def test_only_the_chosen_purpose_sees():
    types = [{"name": name, "radius": 3, "purpose": name} for name in ("wifi", "video")]
    scene = gencech.Scene(
        [(0, 2)], 3, STRIP, types=types, sensor_types="wifi", start=WEST, end=EAST
    )
    assert [gencech.evasion(scene.replace(purpose=p)).possible for p in ("wifi", "video")] == [0, 1]


@pytest.mark.parametrize(
    ("scene", "places", "message"),
    [
        (gencech.Scene([(0, 0, 0)], 1), (), "plane only"),
        (gencech.Scene([(0, 0)], 1), (), "needs a field"),
        (gencech.Scene([(0, 0)], 1, STRIP), ((0, 7),), "start lies outside the field, 3 from"),
        (gencech.Scene([(0, 0)], 1, STRIP), (None, (1, 1)), "needs a start"),
        (gencech.Scene([(0, 0)], 1, STRIP), ("gate",), "must be a point"),
        (gencech.Scene([(0, 0)], 1, STRIP), ((np.nan, 1),), "not finite"),
    ],
)
def test_a_question_with_no_meaning_is_refused(scene, places, message):
    with pytest.raises(ValueError, match=message):
        gencech.evasion(scene, *places)


def fence(scene, start=WEST, end=EAST, **options):
    planned = gencech.plan(scene, "barrier", start=start, end=end, **options)
    assert not gencech.evasion(planned.scene).possible
    assert planned.bound <= planned.cost
    return planned


def empty(field, **parts):
    return gencech.Scene(np.empty((0, 2)), 1, field, **parts)


@pytest.mark.parametrize("seed", range(0, 8, 2))
def test_a_barrier_among_sites_is_the_cheapest(seed):
    sites, own = np.random.default_rng(seed).uniform(0, 4, (13, 2)), np.array([[2.0, 2.0]])

    def closes(rows):
        centers = np.vstack([own, sites[list(rows)]])
        return weakest_link(centers, np.append(0.5, np.ones(len(rows))), 4) <= 1

    fewest = next(n for n in range(1, 9) if any(map(closes, combinations(range(13), n))))
    planned = fence(gencech.Scene(own, 0.5, STRIP), radius=1, sites=sites)
    assert (planned.added, planned.bound, planned.proven) == (fewest, fewest, True)


def test_a_barrier_goes_across_the_waist():
    outline = [(0, 0), (8, 3), (16, 0), (16, 11.8), (8, 8.8), (0, 11.8)]
    ends = [shapely.LineString([(x, 0), (x, 11.8)]) for x in (0, 16)]
    planned = fence(empty(shapely.Polygon(outline)), *ends, radius=1)
    assert planned.added == 3
    assert "Covering the whole field takes" in planned.summary


def test_a_fence_round_a_yard_takes_fewer_than_covering_it():
    field, yard = shapely.box(0, 0, 20, 20), shapely.box(6, 6, 14, 14)
    planned = fence(empty(field), field.exterior.envelope.boundary, yard, radius=1.3)
    assert planned.added <= 14  # The yard's outline is 12.3 diameters long.
    assert planned.bound >= 11


def test_a_barrier_uses_walls_types_sleepers_and_links():
    room = shapely.box(4.5, 0, 7.5, 8)
    walls = [[(6, 0), (6, 1)], [(6, 2), (6, 6)], [(6, 7), (6, 8)]]
    ends = [shapely.LineString([(x, 0), (x, 8)]) for x in (4.5, 7.5)]
    types = [{"name": "eye", "radius": 1.2, "cost": 10}, {"name": "mast", "radius": 4, "cost": 50}]
    assert fence(empty(room, walls=walls, types=types), *ends, mount="walls").cost == 20
    sleeper = gencech.Scene([(6.3, 1.5)], 1, room, walls=walls, enabled=[False])
    planned = fence(sleeper, *ends, radius=1)
    assert (planned.added, planned.scene.enabled.all()) == (1, True)
    linked = fence(empty(room, walls=walls), *ends, radius=1, link=2)
    assert linked.added > 2
    assert gencech.analyze(linked.scene)["network"]["groups"] == 1


def test_a_barrier_that_stands_or_cannot_stand_says_so():
    assert fence(gencech.Scene([(0, 2)], 2, STRIP)).summary.startswith("Already no intruder")
    with pytest.raises(ValueError, match="no barrier can be built"):
        fence(empty(STRIP), radius=1, sites=[(0, 0.5), (0, 3.5)])
    with pytest.raises(ValueError, match="needs a start and an end"):
        gencech.plan(empty(STRIP), "barrier", radius=1)
