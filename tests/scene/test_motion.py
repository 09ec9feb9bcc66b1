import csv
import json
import math

import numpy as np
import pytest

from gencech._base.errors import SceneError
from gencech._cli.main import main
from gencech._formats.files import load_scene, save_scene
from gencech._scene import motion_edits
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline
from gencech_gui.resources import examples
from tests import layouts, oracle
from tests.checks import read_text
from tests.test_docs import blocks


def moving(model, dimension, **options):
    scene = Scene.of(*layouts.scattered(np.random.default_rng(0), 40, dimension))
    motion = motion_edits.usual_motion(scene)._replace(model=model, speed=(0.5, 1.0), **options)
    return motion_edits.with_motion(scene, motion)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("model", ["waypoint", "bounce"])
def test_models_keep_to_their_area_and_speeds_and_replay_the_same(tmp_path, model, dimension):
    scene = moving(model, dimension)
    timeline, (low, high) = Timeline(scene), np.array(scene.parts.motion.area)
    places = np.array([timeline.at(time).centers for time in scene.parts.motion.times])
    assert np.array_equal(places[0], scene.centers)
    assert ((places >= low - 1e-9) & (places <= high + 1e-9)).all()
    speeds = np.linalg.norm(np.diff(places, axis=0), axis=2) / scene.parts.motion.step
    assert speeds.max() < 1 + 1e-9 and np.median(speeds, axis=0).min() > 0.5 - 1e-9
    assert (np.ptp(places, axis=0).mean(axis=0) > 0.7 * (high - low)).all()

    save_scene(scene, tmp_path / "a.json")
    fewer = load_scene(tmp_path / "a.json").without([0, 7])
    assert np.array_equal(Timeline(fewer).at(60).centers, np.delete(places[-1], [0, 7], axis=0))
    assert not np.allclose(Timeline(moving(model, dimension, seed=2)).at(60).centers, places[-1])


def test_a_saved_motion_goes_where_it_always_went():
    scene = load_scene(examples()["wandering-robots"])
    assert Timeline(scene).at(30).centers[0] == pytest.approx([32.646791, 12.39185])


def test_batteries_shrink_radii_evenly_and_then_switch_them_off():
    timeline = Timeline(moving("none", 2, battery=(20.0, 40.0)))
    full = timeline.scene.radii
    lives = 10 / (1 - timeline.at(10).radii / full)
    assert 20 < lives.min() < 23 and 37 < lives.max() < 40
    assert np.array_equal(timeline.at(30).enabled, lives > 30)


def test_the_documented_scene_follows_its_path_and_fails_on_time():
    (sample,) = blocks("docs/motion.md", "json")
    timeline = Timeline(read_text(sample).scene)
    assert [timeline.at(t).centers[1].tolist() for t in (1, 4, 8)] == [[5, 1.5], [5, 3], [5, 3]]
    assert [bool(timeline.at(t).enabled[1]) for t in (8.5, 9)] == [True, False]
    assert Timeline(timeline.scene.lifted()).at(7).centers[:, 2].tolist() == [0, 0]


@pytest.mark.parametrize(
    "times",
    [
        ("100", "102", "104"),
        ("9:00", "9:00:02", "09:00:04"),
        ("2026-03-01T23:59:58Z", "2026-03-02 00:00:00", "2026-03-02T01:00:02+01:00"),
    ],
)
def test_a_table_with_times_is_met_exactly_at_each_row(times):
    rows = ["b,{2},0.8,0,0.7,no", "a,{0},0,0,0.1,", "b,{0},3.1,0,0.5,", "b,{1},0.8,0,0.7,"]
    draft = read_text("\n".join(["id,time,x,y,r,enabled", *rows]).format(*times))
    timeline = Timeline(draft.scene)
    assert (draft.scene.labels.tolist(), timeline.motion.duration) == (["b", "a"], 4)
    assert timeline.at(1).centers[0].tolist() == pytest.approx([1.95, 0])
    touching = timeline.at(2)
    assert (0, 1) in oracle.cech(touching.centers, touching.radii)
    assert (touching.radii[0], timeline.at(4).enabled.tolist()) == (0.7, [False, True])


def test_a_time_column_moves_nothing_if_no_id_repeats():
    draft = read_text("id,time,x,y,r\n1,soon,0,0,1\n2,later,1,0,1")
    assert (len(draft.scene), draft.scene.parts.motion, "Not used: 'time'" in draft.note) == (
        2,
        None,
        True,
    )


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,0,0,0,\n1,0,1,1,", "line 3: line 2 has the same id and time"),
        ("1,0,0,0,\n1,03/04/2026,1,1,", "line 3: the time is"),
        ("1,0,0,0,off\n1,1,1,1,on", "switched back on"),
    ],
)
def test_a_bad_track_names_the_cause(rows, cause):
    with pytest.raises(SceneError, match=cause):
        read_text(f"id,t,x,y,enabled\n{rows}")


@pytest.mark.parametrize(
    ("motion", "own", "cause"),
    [
        ({"step": 1e-9}, {}, "10,000 steps"),
        ({"model": "bounce"}, {}, "area must be"),
        ({"speed": [2, 1]}, {}, "speed must run upwards"),
        ({"duration": "long"}, {}, "duration must be a number"),
        ({"model": "waypoint", "area": [[0, 0], [1e-9, 0]]}, {}, "too many waypoints"),
        ({}, {"path": [[2, 0, 0], [1, 1, 1]]}, "path of ball 0"),
        ({}, {"fails_at": 0}, "only after time 0"),
    ],
)
def test_a_bad_motion_names_the_cause(tmp_path, capsys, motion, own, cause):
    balls = [{"center": [0, 0], "radius": 1, "motion": own}]
    scene = {"format": "gencech-scene", "version": 1, "dimension": 2, "balls": balls}
    (tmp_path / "a.json").write_text(
        json.dumps(scene | {"motion": {"duration": 9, "step": 1} | motion})
    )
    assert main(["convert", str(tmp_path / "a.json"), str(tmp_path / "a.csv"), "--series"]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_series_agrees_with_the_oracle_at_every_step(tmp_path, dimension):
    scene = moving("bounce", dimension, duration=2.5, step=1.0).taking(np.arange(14))
    field = {"type": "Box", "min": [0] * dimension, "max": [3] * dimension}
    save_scene(scene.with_keys(field=field), tmp_path / "a.json")
    assert main(["convert", str(tmp_path / "a.json"), str(tmp_path / "a.csv"), "--series"]) == 0
    _, *rows = csv.reader((tmp_path / "a.csv").read_text().splitlines())
    assert [float(row[0]) for row in rows] == [0, 1, 2, 2.5]
    points = np.random.default_rng(0).uniform(0, 3, (40_000, 1, dimension))
    for time, *betti, covered in np.array(rows, float).tolist():
        moment = Timeline(scene).at(time)
        assert betti == oracle.betti(oracle.cech(moment.centers, moment.radii), dimension)
        sampled = (
            (np.linalg.norm(points - moment.centers, axis=2) <= moment.radii).any(axis=1).mean()
        )
        assert math.isclose(covered, sampled, abs_tol=0.01)
