"""`gencech evade` and `gencech plan --barrier`, from a user's files to their result."""

import json

import numpy as np
import pytest

import gencech
from gencech._cli.main import main
from gencech_gui.resources import examples

STRIP = {"type": "Polygon", "coordinates": [[[0, 0], [10, 0], [10, 4], [0, 4]]]}
PLACES = "--field", "strip.json", "--from", "gate.json", "--to", "store.json"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("id,x,y,r\n7,5,1,0.8\n9,5,3,0.8\n")
    (tmp_path / "space.csv").write_text("x,y,z,r\n5,1,0,1\n")
    store = {"type": "Point", "coordinates": [9, 2]}
    for name, geometry in {
        "strip": STRIP,
        "gate": {"type": "LineString", "coordinates": [[0, 0], [0, 4]]},
        "store": {"type": "Feature", "geometry": store, "properties": {"name": "the safe"}},
        "far": {"type": "Point", "coordinates": [11, 2]},
    }.items():
        (tmp_path / f"{name}.json").write_text(json.dumps(geometry))


def printed(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_a_route_is_found_written_and_closed_by_a_barrier(capsys):
    found = printed(capsys, "evade", "a.csv", *PLACES, "-o", "path.csv")
    assert (found["possible"], found["scale"], found["exact"]) == (True, 1.25, True)
    assert "the safe" in found["summary"]
    assert np.loadtxt("path.csv", delimiter=",", skiprows=1).tolist() == found["path"]

    plan = printed(capsys, "plan", "a.csv", "--barrier", *PLACES, "--radius", 2.1, "-o", "b.json")
    assert (plan["added"], plan["bound"], plan["proven"]) == (1, 1, True)
    assert plan["to_cover"] > 1
    after = printed(capsys, "evade", "b.json")
    assert (after["possible"], after["path"], len(after["critical"])) == (False, None, 1)
    assert printed(capsys, "analyze", "b.json")["intruder"].items() <= after.items()


def test_the_command_and_python_give_one_path(capsys):
    patrol = examples()["night-patrol"]
    path = gencech.evasion(gencech.load(patrol)).path
    assert printed(capsys, "evade", patrol)["path"] == path.tolist()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.csv"], "needs a field"),
        (["space.csv"], "3D"),
        (["a.csv", "--field", "strip.json", "--from", "far.json"], "outside the field"),
        (["a.csv", "--field", "strip.json", "--to", "store.json"], "needs a start"),
        (["a.csv", *PLACES, "-o", "path.txt"], ".csv or .geojson"),
        (["a.csv", *PLACES, "--k", "2"], "no meaning"),
    ],
)
def test_what_cannot_be_asked_is_said(capsys, arguments, cause):
    assert main(["evade", *arguments]) == 2
    assert cause in capsys.readouterr().err


def test_an_older_file_keeps_its_own_start_and_a_new_one_keeps_ours(tmp_path):
    older = {"format": "gencech-scene", "version": 2, "dimension": 2, "field": STRIP}
    older |= {"planning": {"start": "Monday"}, "balls": [{"center": [1, 1], "radius": 1}]}
    (tmp_path / "old.json").write_text(json.dumps(older))
    scene = gencech.load("old.json")
    assert scene.start is None
    with pytest.warns(UserWarning, match="start_v2"):
        scene.replace(start=[3, 3]).save("new.json")
    assert json.loads((tmp_path / "new.json").read_text())["planning"]["start_v2"] == "Monday"
    assert gencech.load("new.json").start.wkt == "POINT (3 3)"


def test_on_a_map_a_single_point_may_be_in_degrees_or_in_metres(tmp_path, capsys):
    ring = [[8.540, 47.370], [8.542, 47.370], [8.542, 47.372], [8.540, 47.372]]
    (tmp_path / "map.csv").write_text("lon,lat,r\n8.541,47.371,10\n")
    (tmp_path / "site.json").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    gencech.load("map.csv", field="site.json").save("map.json")
    for point, place in (([8.541, 47.3715], [0, 55.6]), ([30, 20], [30, 20])):
        (tmp_path / "gate.json").write_text(json.dumps({"type": "Point", "coordinates": point}))
        found = printed(capsys, "evade", "map.json", "--from", "gate.json")
        assert found["path"][0][1:] == pytest.approx(place, abs=0.1)
