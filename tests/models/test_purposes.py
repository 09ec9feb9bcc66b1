"""A camera cannot stand in for an access point."""

import json

import numpy as np
import pytest

import gencech
from gencech._cli.main import main
from tests.checks import CASES
from tests.models.scenes import ROOM, TYPES, mixed_scene


@pytest.fixture
def house():
    return gencech.load(CASES / "two_purposes.json")


def kept(scene):
    """For each type and for the untyped, what they cover alone up to k, from plain scenes."""
    figures = []
    for name in ("AP", "Dome", None):
        own = scene.enabled & (np.array(scene.sensor_types) == np.array(name))
        alone = scene.replace(enabled=own, types=None, link=None)
        figures.append(sum(gencech.field_coverage(alone).k_coverage[: scene.k]))
    return figures


def test_sleep_shrink_and_the_weak_spots_keep_each_purpose(house):
    plan = gencech.plan(house, "sleep")
    assert plan.scene.enabled.all() and "each purpose" in plan.summary
    assert gencech.plan(house, "shrink").scene.radii == pytest.approx(
        [80**0.5, 32**0.5, 32**0.5], rel=4e-3
    )
    coverage = gencech.field_coverage(house)
    assert coverage.redundant() == [] and coverage.sole_areas()[0] == pytest.approx(128)


def test_each_purpose_has_its_own_figures(house, capsys, tmp_path):
    house = house.replace(radii=[20, 4, 4], demand=[[0, 0, 3], [4, 4, 1]])
    report = gencech.analyze(house)
    assert (
        report["field"]["covered_fraction"] == report["purposes"]["Wi-Fi"]["covered_fraction"] == 1
    )
    cameras = report["purposes"]["CCTV"]
    assert cameras["covered_fraction"] == pytest.approx(np.pi / 4)
    assert (cameras["balls"], cameras["demand"]["covered"], len(cameras["gaps"])) == (2, 1, 6)
    house.save(tmp_path / "a.json")
    assert main(["analyze", str(tmp_path / "a.json")]) == 0
    assert "CCTV alone: 2 sensors; 78.5% covered, 6 gaps; 25.0% of" in capsys.readouterr().out
    assert "On its own, CCTV covers 78.5%" in gencech.plan(house, radius=3).summary
    assert "purposes" not in gencech.analyze(house.replace(types=None))


@pytest.mark.parametrize("seed", [0, 3, 6, 9, 15])
def test_no_smaller_set_keeps_every_purpose(seed):
    scene = mixed_scene(seed).replace(demand=None, link=None, installed=False, radii=6)
    plan, before = gencech.plan(scene, "sleep"), kept(scene)
    assert plan.proven and kept(plan.scene) == pytest.approx(before, abs=1e-9)
    for row in np.flatnonzero(plan.scene.enabled):
        fewer = plan.scene.replace(enabled=plan.scene.enabled & (np.arange(len(scene)) != row))
        assert sum(kept(fewer)) < sum(before) - 1e-9
    assert kept(gencech.plan(scene, "shrink").scene) == pytest.approx(before, abs=1e-3)
    spare = gencech.field_coverage(scene).redundant()
    for ball in scene.ids[scene.enabled].tolist():
        without = scene.replace(enabled=scene.enabled & (scene.ids != ball))
        assert (ball in spare) == (sum(kept(without)) > sum(before) - 1e-9)


def test_purposes_are_kept_in_space_too():
    box = [[0, 0, 0], [1, 1, 1]]
    scene = gencech.Scene([[0, 0, 0]] * 3, [5, 2, 3], box, types=TYPES)
    scene = scene.replace(sensor_types=["AP", "Dome", "AP"])
    assert gencech.field_coverage(scene).redundant() == [2]
    awake = gencech.plan_sleep(scene).awake
    assert awake[1] and awake.sum() == 2


def test_a_chosen_purpose_is_saved_and_counts_everywhere(house, tmp_path):
    cameras = house.replace(radii=[20, 4, 4], purpose="cctv")
    cameras.save(tmp_path / "a.json")
    written = json.loads((tmp_path / "a.json").read_bytes())
    assert (written["version"], written["planning"]["purpose"]) == (3, "cctv")
    scene = gencech.load(tmp_path / "a.json")
    report = gencech.analyze(scene)
    assert (scene.purpose, report["purpose"], report["balls"]) == ("CCTV", "CCTV", 2)
    assert gencech.field_coverage(scene).covered_fraction == pytest.approx(np.pi / 4)
    assert gencech.cech_complex(scene).simplices(0).tolist() == [[1], [2]]
    assert len(gencech.persistence(scene)[0]) == 2
    sleep = gencech.plan_sleep(scene)
    assert (sleep.awake.all(), sleep.at_least, sleep.proven) == (True, 3, True)
    assert gencech.plan(scene).added > 0 == gencech.plan(scene, radius=3, purpose="").added
    assert gencech.analyze(scene, "")["balls"] == 3
    scene.replace(purpose=None).save(tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_bytes())["version"] == 2
    assert scene.replace(types=house.types[:1]).purpose is None
    with pytest.raises(ValueError, match="no sensor type has the purpose 'heat'"):
        gencech.Scene([[0, 0]], 1, ROOM, types=TYPES, purpose="heat")
