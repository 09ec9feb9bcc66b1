"""Zones with a need of their own, and plans for radios and cameras."""

import numpy as np
import pytest
import shapely

import gencech
from gencech._analysis import Session
from gencech._scene import Places, bill_of, sensor_names, total_cost
from tests.levels.reference import AP, DOME, FLOOR, building, levels, points_of

TILL, AISLE = shapely.box(2, 2, 5, 4), shapely.box(1, 1, 9, 11)
ROOM = shapely.box(0, 0, 8, 6)
BOX = [list(ROOM.exterior.coords)]


def shop(seed):
    zones = [
        {"name": "Aisle", "area": AISLE, "required": 25},
        {"name": "Till", "area": TILL, "k": 2, "required": 100},
    ]
    return building(seed, DOME, count=14, walls=3).replace(zones=zones)


def is_met(scene, points):
    in_till, in_aisle = (shapely.contains_xy(area, *points.T) for area in (TILL, AISLE))
    least = np.where(in_till, 100, np.where(in_aisle, 25, 70))
    return (levels(scene, points) >= least[:, None]).sum(axis=1) >= 1 + in_till


@pytest.mark.parametrize("seed", range(3))
def test_gaps_and_demand_go_by_the_smallest_zone(seed):
    scene = shop(seed)
    points = np.vstack([points_of(seed, 300), points_of(seed, 100) / (16, 12) * (3, 2) + 2])
    met, report = is_met(scene, points), gencech.analyze(scene.replace(demand=points))
    assert report["demand"]["missed_points"] == np.flatnonzero(~met).tolist()
    gaps = [
        shapely.Polygon(*(lambda rings: (rings[0], rings[1:]))(
            [[side["start"] for side in ring] for ring in (gap["outline"], *gap["islands"])]
        ))
        for gap in report["field"]["gaps"]
    ]  # fmt: skip
    in_gap = np.any([shapely.contains_xy(gap, *points.T) for gap in gaps], axis=0)
    assert (in_gap == met).sum() <= 1
    for zone, area in zip(report["zones"], (AISLE - TILL, TILL), strict=True):
        short = sum((gap & area).area for gap in shapely.make_valid(gaps))
        assert zone["covered_fraction"] == pytest.approx(1 - short / area.area, abs=1e-3)
    short = sum(gap.area for gap in gaps) / FLOOR.area
    assert report["field"]["covered_fraction"] == pytest.approx(1 - short, abs=1e-3)


def test_the_gaps_follow_edits():
    scene = shop(1)._inner
    session = Session(scene)
    for step in range(4):
        scene = scene.moving(np.array([step]), (0.3, 0.2))
        session.follow(scene)
        gaps, afresh = (each.find(["located_gaps"]).gaps for each in (session, Session(scene)))
        assert gaps.sizes == pytest.approx(afresh.sizes, abs=1e-4)
        assert gaps.ids_around(0) == afresh.ids_around(0)


def test_plain_disks_are_filled_put_to_sleep_and_shrunk_for_a_zones_k():
    empty = gencech.Scene(np.empty((0, 2)), 1, ROOM, zones=[{"name": "Till", "area": TILL, "k": 3}])
    full = gencech.plan(empty, radius=3).scene
    twice = gencech.Scene(np.vstack([full.centers] * 2), 3, ROOM, zones=empty.zones)
    lean = gencech.plan(twice, "sleep", time_limit=1).scene
    for scene in (full, lean, gencech.plan(full, "shrink").scene):
        assert gencech.field_coverage(scene.replace(zones=None, field=TILL), k=3).gaps() == []
        assert gencech.field_coverage(scene.replace(zones=None)).gaps() == []
    assert lean.enabled.sum() <= len(full.centers) <= 8
    assert gencech.analyze(full)["field"]["redundant"] == []


def test_fill_meets_every_zones_need_with_tilted_cameras():
    zones = [{"name": "Till", "area": TILL, "k": 2, "required": 250}]
    empty = gencech.Scene(
        np.empty((0, 2)), 1, ROOM, "m", walls=BOX, types=[DOME], zones=zones, target_height=1
    )
    plan = gencech.plan(empty, mount="walls", time_limit=1)
    assert plan.covered == 1
    points = points_of(0, 400) / 2
    found, in_till = levels(plan.scene, points), shapely.contains_xy(TILL, *points.T)
    assert (found.max(axis=1) >= 125).all()
    assert ((found[in_till] >= 250).sum(axis=1) >= 2).all()


def test_a_zone_for_cameras_asks_nothing_of_radios_and_one_that_is_beyond_them_is_refused():
    types = [AP | {"purpose": "Wi-Fi"}, DOME | {"purpose": "CCTV"}]
    zone = {"name": "Till", "area": TILL, "k": 2, "required": 250}
    scene = gencech.Scene(
        [[4, 3], [0, 3]], 1, ROOM, "m", types=types, sensor_types=["AP", "Dome"], zones=[zone]
    )
    purposes = gencech.analyze(scene)["purposes"]
    assert purposes["Wi-Fi"]["covered_fraction"] == 1
    assert [purposes[x]["zones"][0]["covered_fraction"] for x in ("Wi-Fi", "CCTV")] == [None, 0]
    with pytest.raises(ValueError, match=r"'Till'.*5,000 px/m.*'Dome'"):
        scene.replace(zones=[zone | {"required": 5000}])


def test_a_sensor_on_a_wall_keeps_its_side_in_a_zone_on_the_other():
    scene = gencech.Scene([[5, 3]], 9, ROOM, walls=[[[5, 0], [5, 6]]])
    zoned = scene.replace(zones=[{"name": "East", "area": shapely.box(5, 0, 8, 6), "k": 1}])
    for each in (scene, zoned):
        assert gencech.field_coverage(each).covered_fraction == pytest.approx(3 / 8)


def test_one_camera_in_a_corner_sees_a_whole_room():
    camera = {"name": "Cam", "radius": 11, "aperture": 90, "cost": 1}
    plan = gencech.plan(
        gencech.Scene(np.empty((0, 2)), 1, ROOM, walls=BOX, types=[camera]), mount="walls"
    )
    assert (plan.added, plan.covered) == (1, 1)
    assert tuple(plan.scene.centers[0]) in BOX[0]


def test_a_site_gives_its_name_and_adds_its_cost(tmp_path):
    (tmp_path / "sites.csv").write_text("x,y,name,cost\n4,3,Mast,500\n3,3,Porch,40\n")
    gencech.Scene(np.empty((0, 2)), 1, ROOM, "m", types=[AP | {"cost": 100}]).save(
        tmp_path / "a.json"
    )
    plan = gencech.plan(gencech.load(tmp_path / "a.json", sites=tmp_path / "sites.csv"))
    assert (plan.scene.labels, plan.cost) == (("Porch",), 140)
    assert total_cost(bill_of(plan.scene._inner)) == 140
    with pytest.raises(ValueError, match="cost of site 1"):
        plan.scene._inner.with_parts(sites=Places([{"point": [0, 0], "mounting_cost": -1}]))


def test_a_sensor_keeps_its_name_when_another_is_deleted():
    scene = building(0, AP)._inner
    assert sensor_names(scene.without(np.array([1]))) == ["AP-01", "AP-03", "AP-04", "AP-05"]
