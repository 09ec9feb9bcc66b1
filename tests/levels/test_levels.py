"""Levels, and the regions in which they are met, against the formulas on straight lines."""

import json
import math

import numpy as np
import pytest
import shapely

import gencech
from gencech._analysis import Session
from gencech._api.scene import wrapped
from gencech._cli.main import main
from gencech._models import model_of
from gencech._scene import in_units
from gencech._snapshot import band_floors
from tests.levels.reference import AP, DOME, FLOOR, building, levels, points_of, required

KINDS = pytest.mark.parametrize("kind", [AP, DOME], ids=["radio", "camera"])


def one(kind, center=(0, 0), **rest):
    rest = {"units": "m", "target_height": 1} | rest
    return gencech.Scene([center], 99, types=[kind], sensor_types=kind["name"], **rest)


@KINDS
@pytest.mark.parametrize("seed", range(6))
def test_the_level_and_the_regions_follow_the_formula(kind, seed):
    scene, points = building(seed, kind), points_of(seed, 250)
    wanted = levels(scene, points)
    assert gencech.signal(scene, points) == pytest.approx(wanted.max(axis=1), rel=1e-9)
    covers = wanted >= required(scene)
    assert 0 < covers.mean() < 1
    assert (model_of(scene._inner).covering(points).toarray() == covers).all()


@KINDS
@pytest.mark.parametrize("seed", range(6))
def test_the_gaps_are_where_the_level_falls_short(kind, seed):
    scene, points = building(seed, kind), points_of(seed, 200_000)
    found = gencech.field_coverage(scene)
    is_short = gencech.signal(scene, points) < required(scene)
    rings = [[[x.start for x in ring] for ring in (g.outline, *g.islands)] for g in found.gaps()]
    gaps = shapely.multipolygons([shapely.Polygon(own[0], own[1:]) for own in rings])
    shapely.prepare(gaps)
    in_gap = shapely.contains_xy(gaps, *points.T)
    assert in_gap[is_short].all()
    assert (in_gap & ~is_short).mean() < 1e-3
    assert found.covered_fraction == pytest.approx(1 - is_short.mean(), abs=4e-3)


def test_a_tilted_camera_covers_a_ring_sector_and_its_witness_lies_in_it():
    scene = one(DOME, (1, 6), field=FLOOR)
    half = math.degrees(math.atan(math.tan(math.radians(40)) * 1080 / 1920))
    near = 2 / math.tan(math.radians(30 + half))
    far = math.sqrt((1920 / (2 * 125 * math.tan(math.radians(40)))) ** 2 - 4)
    assert scene.radii[0] == scene.types[0]["radius"] == pytest.approx(far)
    area = gencech.field_coverage(scene).covered_fraction * FLOOR.area
    assert area == pytest.approx(80 / 360 * math.pi * (far**2 - near**2), rel=2e-3)
    assert gencech.signal(scene, gencech.cech_complex(scene).witnesses(0))[0] >= 125
    steep = scene.replace(tilts=60)
    assert steep.radii[0] == pytest.approx(2 / math.tan(math.radians(60 - half)))


def test_a_radio_on_a_wall_pays_for_it_only_behind_and_a_joint_is_crossed_once():
    wall = {"points": [[0, -5], [0, 0], [0, 5]], "transmission": 0.5}
    free = gencech.signal(one(AP), [[3, 0]])[0]
    mounted = one(AP, (0, 2), walls=[wall], directions=0)
    assert gencech.signal(mounted, [[3, 2], [-3, 2]]) == pytest.approx([free, free - 6.0206])
    assert gencech.signal(one(AP, (-1, 0), walls=[wall]), [[2, 0]]) == pytest.approx(free - 6.0206)


def test_within_a_metre_a_radio_gets_no_stronger():
    weak = {"name": "Tag", "radio": {"eirp": -20, "frequency": 2400, "required": -67}}
    wall = {"points": [[0.1, -5], [0.1, 5]], "transmission": 0.4}
    scene = one(weak, walls=[wall], target_height=0)
    assert gencech.signal(scene, [[0.2, 0]])[0] < -67
    assert model_of(scene._inner).covering(np.array([[0.2, 0], [0.05, 0]])).sum(
        axis=1
    ).tolist() == [0, 1]


@KINDS
def test_other_units_and_every_kind_of_file_give_the_same_levels(kind, tmp_path):
    scene, points = building(1, kind).replace(target_height=0, walls=None), points_of(1, 50)
    scene = scene.replace(tilts=np.nan)
    wanted = gencech.signal(scene, points)
    in_feet = wrapped(in_units(scene._inner, "ft"), "")
    assert gencech.signal(in_feet.replace(k=1), points / 0.3048) == pytest.approx(wanted)
    for name in ("a.json", "a.csv"):
        scene.save(tmp_path / name)
        assert gencech.signal(gencech.load(tmp_path / name), points) == pytest.approx(wanted)
    assert json.loads((tmp_path / "a.json").read_text())["version"] == 3


def test_a_file_needs_no_radius_and_an_older_file_keeps_its_own_keys(tmp_path):
    stored = {"format": "gencech-scene", "version": 3, "dimension": 2, "units": "m"}
    stored["planning"] = {"sensor_types": [AP | {"radius": 3, "color": "#000000"}]}
    stored["balls"] = [{"center": [0, 0], "sensor_type": "AP"}]
    (tmp_path / "a.json").write_text(json.dumps(stored))
    assert gencech.load(tmp_path / "a.json").radii[0] == one(AP, target_height=0).radii[0]
    stored["balls"][0] |= {"radius": 3, "height": "tall"}
    (tmp_path / "a.json").write_text(json.dumps(stored | {"version": 2}))
    assert gencech.load(tmp_path / "a.json").radii[0] == 3


@pytest.mark.parametrize(
    ("kind", "cause"),
    [
        (AP | {"radio": AP["radio"] | {"frequency": -5}}, "'AP': the frequency"),
        (AP | {"radio": AP["radio"] | {"required": -20}}, "'AP': it never reaches −20 dBm"),
        (AP | {"radio": {"eirp": 5, "frequency": 900}}, "'AP'.*\"required\" is missing"),
        (AP | {"camera": DOME["camera"]}, "'AP'.*not both"),
        (DOME | {"tilt": -40}, "'Dome'.*looks at the ceiling"),
        (DOME | {"tilt": -20}, "'Dome'.*only where it has less than 125 px/m"),
        (DOME | {"tilt": 200}, "'Dome': the tilt"),
        (DOME | {"camera": {"pixels": [0, 5], "required": 5}}, "'Dome'.*pixels"),
    ],
)
def test_a_sheet_that_makes_no_sense_names_its_type(kind, cause, tmp_path, capsys):
    with pytest.raises(ValueError, match=cause):
        one(kind)
    stored = {"format": "gencech-scene", "version": 3, "dimension": 2, "units": "m", "balls": []}
    stored["planning"] = {"sensor_types": [kind], "target_height": 1}
    (tmp_path / "a.json").write_text(json.dumps(stored))
    assert main(["analyze", str(tmp_path / "a.json")]) == 2
    assert repr(kind["name"]) in capsys.readouterr().err


def test_what_signal_cannot_answer():
    with pytest.raises(ValueError, match=r"'AP'.*needs a unit"):
        one(AP, units=None)
    with pytest.raises(ValueError, match="no sensor"):
        gencech.signal(gencech.Scene([[0, 0]], 1), [[0, 0]])
    types = [AP | {"purpose": "Wi-Fi"}, DOME | {"purpose": "CCTV"}]
    both = gencech.Scene([[0, 0], [0, 0]], 1, units="m", types=types, sensor_types=["AP", "Dome"])
    with pytest.raises(ValueError, match="mix radios and cameras"):
        gencech.signal(both, [[5, 0]])
    assert (
        gencech.signal(both, [[5, 0]], "wi-fi")[0] < 0 < gencech.signal(both, [[5, 0]], "CCTV")[0]
    )
    with pytest.raises(ValueError, match="point 1"):
        gencech.signal(both, [[0, 0], [np.nan, 0]], "CCTV")


def test_a_radios_links_lose_what_its_signal_does():
    """A wall of transmission 0.25 leaves a quarter of a plain range, and half with exponent 4."""
    wall = {"points": [[2, -5], [2, 5]], "transmission": 0.25}
    plain = gencech.Scene([[0, 0], [4, 0]], 1, units="m", walls=[wall], link=9)
    steep = AP | {"radio": AP["radio"] | {"exponent": 4}}
    radios = plain.replace(types=[steep], sensor_types="AP")
    assert [gencech.analyze(x)["network"]["groups"] for x in (plain, radios)] == [2, 1]


@KINDS
def test_the_heat_map_follows_edits_and_agrees_with_the_regions(kind):
    scene = building(2, kind, count=8)._inner
    session = Session(scene)
    session.find(["heat"])
    moved = scene.moving(np.array([3]), (1.5, -2))
    for edited in (moved, moved.without(np.array([0])), moved.grown(0.7)):
        before = session.snapshot.heat
        session.follow(edited)
        heat, afresh = session.find(["heat"]).heat, Session(edited).find(["heat"]).heat
        assert np.array_equal(heat.decibels, afresh.decibels)
        changed = heat.grid.points[heat.bands != before.bands]
        assert ((heat.changed_box[0] < changed) & (changed < heat.changed_box[1])).all()
        is_met = heat.bands > band_floors(heat.requirement).index(heat.requirement.level)
        covered = session.model.covering(heat.grid.points).sum(axis=1) > 0
        assert (is_met != covered).sum() <= 2


def test_an_intruder_slips_through_the_blind_area_at_a_cameras_foot():
    corridor = one(DOME, (8, 0), field=shapely.box(0, 0, 16, 4), directions=90)
    places = {"start": [0.5, 2], "end": [15.5, 2]}
    found = gencech.evasion(corridor, **places)
    steps = np.linspace(found.path[:-1, 1:], found.path[1:, 1:], 200).reshape(-1, 2)
    assert gencech.signal(corridor, steps).max() < 125
    assert not gencech.evasion(corridor.replace(tilts=66, heights=5), **places).possible
