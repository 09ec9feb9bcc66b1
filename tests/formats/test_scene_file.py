import json
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gencech._base.errors import SceneError
from gencech._formats.files import load_scene, read_file, save_scene
from gencech._formats.scene_json import write_scene
from gencech._scene import versions
from gencech._scene.scene import Scene
from gencech._scene.timeline import Timeline
from tests.checks import read_text

VERSION_1 = Path(__file__).with_name("version1.json")
HEADING = {"format": "gencech-scene", "version": 1, "dimension": 2}


def test_version_1_opens_and_saves_whole(tmp_path):
    scene = load_scene(VERSION_1)
    assert (scene.ids.tolist(), scene.enabled.tolist()) == ([7, 2], [True, False])
    save_scene(scene, tmp_path / "copy.json")
    assert json.loads((tmp_path / "copy.json").read_bytes()) == json.loads(VERSION_1.read_bytes())


def test_version_1_with_every_key_is_understood_and_saved_whole(tmp_path):
    path = VERSION_1.with_name("version1-every-key.json")
    scene = load_scene(path)
    parts = scene.parts
    assert (parts.faults, parts.k, parts.field.size, parts.floor_plan.width) == ({}, 2, 40, 12)
    assert (parts.projection, parts.lesson.show, scene.type_at(0).radius) == (
        (8.5, 47.25),
        ("grow",),
        3,
    )
    assert Timeline(scene).at(3).centers == pytest.approx(
        np.array([[5.4688496, 0.3037197], [5, 3.5]])
    )
    save_scene(scene, tmp_path / "copy.json")
    assert json.loads((tmp_path / "copy.json").read_bytes()) == json.loads(path.read_bytes())


numbers = st.floats(-1e100, 1e100)


@settings(deadline=None, derandomize=True)
@given(st.lists(st.tuples(numbers, numbers, numbers, st.text() | st.just("\ud800")), min_size=1))
def test_round_trip(balls):
    x, y, r, labels = zip(*balls, strict=True)
    scene = Scene.of(list(zip(x, y, strict=True)), [abs(each) for each in r], labels=labels)
    assert (
        read_text("".join(write_scene(scene)).encode(errors="backslashreplace").decode())
        .complete(None)
        .same_as(scene)
    )


def test_missing_ids_and_radii_are_filled_in():
    balls = [{"center": [0, 0]}, {"id": 0, "center": [1, 0], "radius": 2}, {"center": [2, 0]}]
    draft = read_text(json.dumps(HEADING | {"balls": balls}))
    assert draft.complete(5).radii.tolist() == [5, 2, 5]
    assert draft.scene.ids.tolist() == [3, 0, 2]
    with pytest.raises(SceneError, match=r"entry 1 .* --radius"):
        draft.complete(None)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "version 4, newer"),
        ({"version": "1"}, '"version" must be'),
        ({"format": "other"}, "not a GenCech scene"),
        ({"dimension": 4}, '"dimension" must be'),
        ({"balls": {}}, '"balls" must be a list'),
        ({"balls": [3]}, "ball 0 .*expected an object"),
        ({"balls": [{"id": 9, "center": [0, 0], "radius": -1}]}, 'ball 9 .*"radius"'),
        ({"balls": [{"center": [0, 0], "radius": True}]}, 'ball 0 .*"radius"'),
        ({"balls": [{"center": [0, float("nan")], "radius": 1}]}, 'ball 0 .*"center"'),
        ({"balls": [{"center": [0, 10**400], "radius": 1}]}, 'ball 0 .*"center"'),
        ({"balls": [{"center": [0, 0, 0], "radius": 1}]}, "must be 2 finite numbers"),
        ({"balls": [{"center": [0, 0], "radius": 1, "enabled": "no"}]}, '"enabled"'),
        ({"balls": [{"id": 4, "center": [0, 0], "radius": 1}] * 2}, "entry 2 .*same id"),
    ],
)
def test_bad_scenes_name_the_cause(change, message):
    with pytest.raises(SceneError, match=message):
        read_text(json.dumps(HEADING | {"balls": []} | change))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'{\n"format": }', "line 2, column 11"),
        (b'{"a": 1, "a": 2}', "appears twice"),
        (b"[" * 100_000, "nested too deeply"),
        (b"\x89PNG\0\0", "not Unicode or Windows-1252 text"),
    ],
    ids=range(4),
)
def test_broken_files(tmp_path, data, message):
    (tmp_path / "a.json").write_bytes(data)
    with pytest.raises(SceneError, match=rf"a\.json: .*{message}"):
        read_file(tmp_path / "a.json")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(SceneError, match="No space"):
        save_scene(Scene.empty(2), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_saving_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "a.json", tmp_path / "link.json"
    target.touch(0o600)
    link.symlink_to(target)
    save_scene(Scene.empty(3), link)
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o600)
    assert read_file(target).scene.dimension == 3


def test_version_2_with_every_key_is_understood_and_saved_whole(tmp_path):
    path = VERSION_1.with_name("version2-every-key.json")
    scene = load_scene(path)
    assert (scene.parts.faults, scene.parts.purpose, scene.parts.link) == ({}, "", 12)
    assert scene.installed.tolist() == [True, False, False]
    assert scene.cones.line_of_sight.tolist() == [True, False, True]
    save_scene(scene, tmp_path / "copy.json")
    assert json.loads((tmp_path / "copy.json").read_bytes()) == json.loads(path.read_bytes())


def test_a_setting_that_its_column_cannot_hold_is_kept_until_it_is_set():
    ball = {"id": 0, "center": [0, 0], "radius": 1, "direction": None, "installed": "in May"}
    scene = read_text(json.dumps(HEADING | {"version": 2, "balls": [ball]})).complete(None)
    assert json.loads("".join(write_scene(scene)))["balls"] == [ball] and not scene.installed[0]
    changed = scene.with_settings(np.array([0]), installed=True)
    assert changed.ball_keys() == [{"direction": None, "installed": True}]


def test_a_key_that_version_3_claims_is_renamed_only_when_that_is_needed(tmp_path):
    scene = load_scene(VERSION_1.with_name("version2-every-key.json"))
    assert versions.renaming_note(scene) == ""
    scene = scene.for_purpose("CCTV").with_settings(np.array([2]), installed=True)
    assert '"purpose" to "purpose_v2"' in versions.renaming_note(scene)
    save_scene(scene, tmp_path / "copy.json")
    written = json.loads((tmp_path / "copy.json").read_bytes())
    assert (written["version"], written["balls"][2]["installed"]) == (3, True)
    assert written["planning"]["purpose_v2"] == "a key of the user's own"
    assert load_scene(tmp_path / "copy.json").parts.purpose == "CCTV"
