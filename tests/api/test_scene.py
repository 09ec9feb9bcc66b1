import json
import os

import jsonschema
import numpy as np
import pytest
import shapely

import gencech
from gencech import Scene
from tests import layouts, oracle
from tests.released.observe import run
from tests.test_docs import ROOT

TRIO = [[0, 0], [3, 0], [0, 4]], [1, 2, 3]
SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]
EXAMPLES = "office", "island-in-a-lake", "3d-sealed-void", "3d-ring-with-a-tunnel"


def described(scene):
    arrays = scene.centers, scene.radii, scene.ids, scene.enabled
    return [array.tolist() for array in arrays], scene.labels, scene.units, str(scene.field)


def test_a_scene_cannot_be_changed_even_through_the_callers_arrays():
    centers, ids = np.array(TRIO[0], float), np.array([5, 6, 7])
    scene = Scene(centers, 1, ids=ids)
    centers[0], ids[0] = 9, 9
    assert (scene.centers[0].tolist(), scene.ids[0]) == ([0, 0], 5)
    for name in ("centers", "radii", "ids", "enabled"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(scene, name)[0] = 1
        with pytest.raises(AttributeError):
            setattr(scene, name, None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"centers": np.zeros((3, 4))}, r"\(n, 2\) or \(n, 3\)"),
        ({"radii": [1, -1, 1]}, "ball 1: the radius is -1"),
        ({"ids": [4, 7, 4]}, r"id 4"),
        ({"ids": [0, 1.5, 2]}, "ball 1: .* ids is 1.5"),
        ({"ids": [0, 1, 2**60]}, "ball 2: .* ids"),
        ({"labels": ["a", "b"]}, "labels must have one entry for each of the 3"),
        ({"labels": "abc"}, "labels must have one entry"),
        ({"labels": ["a", 5, "c"]}, "ball 1: .* labels is 5, not text"),
        ({"enabled": [True, "no", True]}, "ball 1: .* enabled"),
        ({"units": 3}, "units must be text"),
        ({"k": 0}, "k must"),
        ({"field": [[0, 0], [1, 1], [1, 0], [0, 1]]}, "cross"),
        ({"field": [[0, 0], [1, float("nan")], [1, 0]]}, "field"),
        ({"field": [[0, 0, 0], [1, 1, 1]]}, "field"),
        ({"field": shapely.Point(0, 0)}, "field"),
        ({"field": "site.geojson"}, "field"),
    ],
)
def test_what_would_not_load_is_refused_at_once(changes, message):
    with pytest.raises(ValueError, match=message):
        Scene(**{"centers": TRIO[0], "radii": TRIO[1]} | changes)
    with pytest.raises(ValueError, match=message):
        Scene(*TRIO).replace(**changes)


@pytest.mark.parametrize(
    "scene",
    [
        Scene(np.empty((0, 3)), 1),
        Scene(*TRIO, SQUARE, "m", ["=1+1", "Č\n\ud800", ""], ids=[9, -4, 2**53], enabled=[1, 0, 1]),
        Scene(*TRIO, shapely.Point(0, 0).buffer(3) - shapely.box(0, 0, 1, 1), k=2),
        Scene([[0.1 * 3, 1e-300, 1e100]], 0, [[0, 0, 0], [1, 2, 3]]),
    ],
    ids=["empty", "odd names", "excluded area", "box"],
)
def test_whatever_saves_also_loads(tmp_path, scene):
    scene.save(tmp_path / "a.json")
    assert described(gencech.load(str(tmp_path / "a.json"))) == described(scene)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".tsv", ".svg", ".tex"])
def test_save_writes_what_convert_writes(tmp_path, suffix):
    source = ROOT / "scenes" / "office.json"
    gencech.load(source).save(ours := tmp_path / f"a{suffix}")
    assert run("gencech", "convert", str(source), str(tmp_path / f"b{suffix}"))[0] == 0
    assert ours.read_bytes() == (tmp_path / f"b{suffix}").read_bytes()


def test_analyze_is_what_the_command_prints_with_the_readers_note(tmp_path):
    (table := tmp_path / "a.csv").write_text("n;a;b\n7;0;0\n8;3,5;0\n9;0;4\n")
    (field := tmp_path / "f.geojson").write_text(shapely.to_geojson(shapely.Polygon(SQUARE)))
    flags = ["--radius", "2.2", "--columns", "id,x,y", "--field", str(field), "--k", "2"]
    printed = json.loads(run("gencech", "analyze", str(table), "--json", *flags)[1])
    assert "Columns used" in printed["note"] and printed["field"]["k"] == 2
    for given in (field, SQUARE):
        scene = gencech.load(table, 2.2, columns="id,x,y", field=given, k=2)
        assert gencech.analyze(scene) == printed


def test_an_unusable_part_survives_and_using_it_raises(tmp_path):
    Scene(*TRIO).save(path := tmp_path / "a.json")
    odd = {"field": {"type": "Circle"}, "motion": 5, "mine": [1, {"a": None}]}
    path.write_text(json.dumps(json.loads(path.read_bytes()) | odd))
    with pytest.warns(UserWarning, match="ignored"):
        scene = gencech.load(path).replace(radii=2)
    scene.save(path)
    assert odd.items() <= json.loads(path.read_bytes()).items()
    assert gencech.cech_complex(scene).counts() == [3, 2]
    for use in (lambda: scene.field, lambda: gencech.analyze(scene), lambda: scene.at(1)):
        with pytest.raises(ValueError, match=r"field|motion"):
            use()


def test_the_disk_raises_oserror_and_a_bad_file_valueerror(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.json"):
        gencech.load(tmp_path / "absent.json")
    with pytest.raises(FileNotFoundError, match=r"a\.svg"):
        Scene(*TRIO).save(tmp_path / "absent" / "a.svg")
    (path := tmp_path / "a.csv").write_text("x,y,r\n0,0,1\n1,one,1\n")
    with pytest.raises(ValueError, match="line 3"):
        gencech.load(path)
    with pytest.warns(UserWarning, match="line 3"):
        assert len(gencech.load(path, skip_bad_rows=True)) == 1
    for name, options in [("b.png", {}), ("a.csv", {"analysis": True}), ("b.svg", {"view": "x"})]:
        with pytest.raises(ValueError):
            Scene(*TRIO).save(tmp_path / name, **options)
    assert os.listdir(tmp_path) == ["a.csv"] and "one" in path.read_text()


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("spread", [3, 2**40])
def test_a_scene_stands_for_its_enabled_balls_under_their_ids(dimension, spread):
    rng = np.random.default_rng(0)
    for centers, radii in layouts.scenes(layouts.snapped, 5, dimension, n=10):
        ids, on = (rng.permutation(10) - 2) * spread, np.arange(10) % 4 > 0
        scene, balls = Scene(centers, radii, ids=ids, enabled=on), (centers[on], radii[on])
        for build, truth in [
            (gencech.cech_complex, oracle.cech),
            (gencech.rips_complex, oracle.rips),
            (lambda scene: gencech.LiveComplex(scene).snapshot(), oracle.cech),
        ]:
            named = {tuple(sorted(ids[on][list(rows)].tolist())) for rows in truth(*balls)}
            assert oracle.listed(complex_ := build(scene)) == named
            assert (edges := complex_.simplices(1).tolist()) == sorted(edges)
        assert gencech.simplex_counts(scene) == gencech.simplex_counts(*balls)
        assert np.allclose(gencech.persistence(scene)[1], gencech.persistence(*balls)[1])


def test_holes_witnesses_and_edits_go_by_ids():
    scene = Scene([[9, 9], *TRIO[0]], [1, *TRIO[1]], ids=[1, 30, 20, 10], enabled=[0, 1, 1, 1])
    complex_ = gencech.cech_complex(scene, 1)
    (hole,) = complex_.holes()
    assert {arc.ball: arc.radius for arc in hole.outline} == {30: 1, 20: 2, 10: 3}
    assert complex_.witness_origins(0)[1][:, 0].tolist() == [10, 20, 30]
    assert complex_.witnesses(0).tolist() == TRIO[0][::-1]
    live = gencech.LiveComplex(scene)
    live.update(30, radius=2)
    live.remove(20)
    added = live.add([0, 1], 1)
    assert added > 30 and live.snapshot().simplices(2).tolist() == [[10, 30, added]]


def test_planning_takes_the_scenes_field_and_k():
    scene = Scene([[2, 2]] * 4, [3, 3, 9, 1], SQUARE, ids=[8, 7, 6, 5], enabled=[1, 1, 0, 1], k=2)
    assert gencech.field_coverage(scene).redundant() == [5]
    assert gencech.plan_sleep(scene).awake.tolist() == [True, True, False, False]
    assert len(gencech.plan_fill(scene, radius=3)) == 0
    assert len(gencech.plan_fill(scene, radius=3, k=3)) == 1


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_schema_describes_every_key_of_the_analysis(tmp_path, name):
    scene = gencech.load(ROOT / "scenes" / f"{name}.json")
    if name == "3d-sealed-void":
        scene = scene.replace(field=[scene.centers.min(axis=0), scene.centers.max(axis=0)])
    scene.save(tmp_path / "a.json", analysis=True, max_dim=2)
    written = json.loads((tmp_path / "a.json").read_bytes())
    assert gencech.analyze(scene).items() <= written["analysis"].items()
    schema = json.loads((ROOT / "docs" / "scene.schema.json").read_bytes())
    for part in ("analysis", "field_analysis", "region", "piece"):
        schema["$defs"][part]["additionalProperties"] = False
    jsonschema.validate(written, schema)
    written["analysis"]["simplices"][0][0] = [0.5]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(written, schema)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("family", layouts.FAMILIES)
def test_no_exported_witness_is_further_out_than_the_tolerance(tmp_path, family, dimension):
    for centers, radii in layouts.scenes(family, 3, dimension):
        Scene(centers, radii, ids=range(0, -8, -1)).save(tmp_path / "a.json", analysis=True)
        analysis = json.loads((tmp_path / "a.json").read_bytes())["analysis"]
        ((_, tolerance),) = oracle.exact([[]], analysis["witness_tolerance"])
        assert tolerance <= 1e-13 * (np.abs(centers).max() + radii.max())
        balls = oracle.exact(centers, radii)
        for simplices, points in zip(analysis["simplices"], analysis["witnesses"], strict=True):
            for ids, (point, _) in zip(simplices, oracle.exact(points, 0), strict=True):
                for center, radius in (balls[-i] for i in ids):
                    assert oracle.power((center, radius + tolerance), point) <= 0
