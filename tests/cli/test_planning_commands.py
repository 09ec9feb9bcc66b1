import json
import math

import pytest

from gencech._cli.main import main
from gencech_gui.resources import examples
from tests.cli.test_commands import analyze
from tests.field_reference import CUBE, SQUARE

POLYGON = {"type": "Polygon", "coordinates": [SQUARE]}
RIGHT_HALF = {"type": "Polygon", "coordinates": [[[0.5, 0, 9], [1, 0, 9], [1, 1, 9], [0.5, 1, 9]]]}
FEATURES = [{"type": "Feature", "geometry": part} for part in (POLYGON, None, RIGHT_HALF)]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("id,x,y,r\n7,0,0,1\n8,0,0,0.5\n9,5,5,\n")
    (tmp_path / "field.json").write_text(json.dumps(POLYGON))
    (tmp_path / "cube.json").write_text(json.dumps(CUBE))
    (tmp_path / "bow.json").write_text(
        json.dumps({"type": "Polygon", "coordinates": [[[0, 0], [2, 2], [2, 0], [0, 2]]]})
    )


@pytest.mark.parametrize(
    "field",
    [
        POLYGON,
        {"type": "FeatureCollection", "features": FEATURES},
        {"type": "GeometryCollection", "geometries": [{"type": "Point"}, POLYGON]},
        {"format": "gencech-scene", "field": POLYGON},
    ],
)
def test_analyze_takes_any_geojson_that_holds_a_field(tmp_path, capsys, field):
    (tmp_path / "f.geojson").write_text(json.dumps(field), "utf-8-sig")
    report = analyze(capsys, "a.csv", "--radius", 1, "--field", "f.geojson")
    assert report["redundant"] == [8]
    report = report["field"]
    assert report["k_coverage"] == pytest.approx([math.pi / 4, math.pi / 16])
    assert (report["area"], report["covered_fraction"]) == pytest.approx((1, math.pi / 4))
    assert (report["redundant"], report["worst_point"]) == ([8, 9], [1, 1])
    assert [(gap["area"], gap["balls"]) for gap in report["gaps"]] == [
        (pytest.approx(1 - math.pi / 4), [7])
    ]
    assert report["sole_areas"] == [{"ball": 7, "area": pytest.approx(3 * math.pi / 16)}]


def test_fill_then_sleep(tmp_path, capsys):
    common = ["--field", "field.json", "--k", "2", "-o"]
    assert main(["plan", "a.csv", "--radius", "0.8", "--fill", *common, "full.json"]) == 0
    assert main(["plan", "full.json", "--sleep", *common, "lean.json"]) == 0
    assert "proven the fewest" in capsys.readouterr().out
    full, lean = (analyze(capsys, name, "--k", 2) for name in ("full.json", "lean.json"))
    assert full["field"]["k_coverage"][:2] == lean["field"]["k_coverage"][:2] == [1, 1]
    assert (lean["balls"] < full["balls"], lean["field"]["redundant"]) == (True, [])
    balls = json.loads((tmp_path / "lean.json").read_text())["balls"]
    assert (len(balls), balls[2]["enabled"], balls[-1]["radius"]) == (full["balls"], False, 0.8)


def test_a_box_is_reported_with_its_resolution(tmp_path, capsys):
    (tmp_path / "b.csv").write_text("x,y,z,r\n0,0,0,1\n")
    report = analyze(capsys, "b.csv", "--field", "cube.json")["field"]
    assert (report["volume"], report["resolution"], len(report["gaps"])) == (1, 0.01, 1)
    assert report["covered_fraction"] == pytest.approx(math.pi / 6, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "line"),
    [("office", "Field of 524 m²: 91.3% covered, 16 gaps."), ("orchard", "covered twice, 22 gaps")],
)
def test_the_planning_examples(capsys, name, line):
    assert main(["analyze", str(examples()[name])]) == 0
    assert line in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--field bow.json --fill -o o.json", "bow.json: the outline of the field crosses itself"),
        ("--field cube.json --fill -o o.json", "the scene is 2D"),
        ("--field a.csv --fill -o o.json", "a.csv: line 1"),
        ("--fill -o o.json", "has no field"),
        ("--field field.json -o o.json", "--sleep --shrink is required"),
        ("--field field.json --fill --k 0 -o o.json", "k must be"),
        ("--field field.json --fill -o a.csv", "name it .json"),
        ("--field field.json --fill -o no/o.json", "no such folder"),
        ("--field field.json --fill --radius 0.0001 -o o.json", "20,000"),
    ],
)
def test_a_bad_plan_gives_one_message_and_writes_nothing(tmp_path, capsys, arguments, cause):
    with pytest.raises(SystemExit) as stopped:
        raise SystemExit(main(["plan", "a.csv", "--radius", "1", *arguments.split()]))
    output = capsys.readouterr()
    assert (stopped.value.code, output.out, output.err.count("\n")) == (2, "", 1)
    assert cause in output.err and not (tmp_path / "o.json").exists()
