import json
import math

import numpy as np
import pytest

from gencech._cli.main import main
from gencech._formats.files import load_scene
from gencech_gui.resources import examples
from tests import oracle


def analyze(capsys, *arguments):
    assert main(["analyze", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_json_uses_the_files_ids_and_skips_what_is_off(tmp_path, capsys):
    path = tmp_path / "a.csv"
    rows = ["10,0,0,1,", "20,2,0,1,", "30,0,2,1,", "40,2,2,1,", "50,1,1,1,off", "60,0,0,0.5,"]
    path.write_text("\n".join(["id,x,y,r,enabled", *rows]))
    report = analyze(capsys, path)
    assert (report["dimension"], report["balls"], report["counts"]) == (2, 5, [5, 5])
    assert report["betti"] == report["rips_betti"] == [1, 1]
    assert report["covered_area"] == pytest.approx(4 * math.pi)
    assert report["redundant"] == [60]
    (hole,) = report["holes"]
    assert (hole["area"], hole["balls"]) == (pytest.approx(4 - math.pi), [10, 20, 30, 40])


def test_the_real_sensors(mote_locs, capsys):
    report = analyze(capsys, mote_locs, "--radius", 3.5)
    centers = np.loadtxt(mote_locs, skiprows=1)[:, 1:]
    cliques = oracle.rips(centers, 3.5)
    simplices = {s for s in cliques if tuple(range(len(s))) in oracle.cech(centers[list(s)], 3.5)}
    assert report["counts"] == oracle.counts(simplices)
    assert report["betti"] == oracle.betti(simplices, 2) == [1, len(report["holes"])]


def test_text_starts_with_plain_words(capsys):
    assert main(["analyze", str(examples()["island-in-a-lake"])]) == 0
    assert capsys.readouterr().out.startswith("2 holes, 3 separate groups.\n")


@pytest.mark.parametrize(
    ("name", "betti", "rips_betti"),
    [
        ("hole-that-rips-misses", [1, 1], [1, 0]),
        ("touching-grid", [1, 15], [1, 15]),
        ("3d-sealed-void", [1, 0, 1], [1, 0, 1]),
        ("3d-ring-with-a-tunnel", [1, 1, 0], [1, 1, 0]),
        ("3d-three-at-a-time", [1, 0, 1], [1, 0, 0]),
    ],
)
def test_the_examples_show_what_they_say(capsys, name, betti, rips_betti):
    report = analyze(capsys, examples()[name])
    scene = load_scene(examples()[name])
    assert (
        report["betti"]
        == betti
        == oracle.betti(oracle.cech(scene.centers, scene.radii), len(betti))
    )
    assert report["rips_betti"] == rips_betti
    if len(betti) == 3:
        assert [hole["volume"] > 0 for hole in report["holes"]] == [True] * betti[2]
        assert (len(report["tunnels"]), report["covered_volume"] > 0) == (betti[1], True)


def test_a_pile(tmp_path, capsys):
    np.savetxt(tmp_path / "a.txt", np.random.default_rng(0).uniform(size=(60, 2)))
    report = analyze(capsys, tmp_path / "a.txt", "--radius", 2)
    assert sum(report["counts"]) == sum(report["rips_counts"]) == 2**60 - 1
    assert report["rips_betti"] == [1, 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.json"], "No such file"),
        (["."], "directory"),
        (["a.txt"], "line 1 has no radius"),
        (["a.txt", "--radius", "-1"], "negative"),
        (["a.txt", "--radius", "nan"], "not a number"),
        (["a.txt", "--columns", "x,q"], "--columns"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text("1 0 0\n")
    with pytest.raises(SystemExit) as stopped:
        raise SystemExit(main(["analyze", *arguments]))
    output = capsys.readouterr()
    assert (stopped.value.code, output.out, output.err.count("\n")) == (2, "", 1)
    assert cause in output.err
