"""However a question is asked, it has one answer."""

import ast
import json
import warnings
from pathlib import Path

import numpy as np
import pytest

import gencech
from gencech._cli.main import main
from tests.checks import CASES
from tests.models.scenes import FAR_WALL, mixed_scene

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(capsys, command):
    assert main(command.split()) == 0
    values = json.loads(capsys.readouterr().out)
    values.pop("note", None)
    return values


@pytest.mark.parametrize("seed", range(14))
def test_python_the_command_and_the_file_give_the_same_analysis(capsys, seed):
    scene = mixed_scene(seed)
    scene = scene.replace(purpose="CCTV") if seed == 6 else scene
    report = gencech.analyze(scene)
    scene.save("a.json", analysis=True)
    assert printed(capsys, "analyze a.json --json") == report
    saved = json.loads(Path("a.json").read_text("utf-8"))["analysis"]
    assert {key: saved[key] for key in report} == report
    assert list(map(len, saved["simplices"])) == report["counts"]

    field, coverage = report["field"], gencech.field_coverage(scene)
    assert coverage.k_coverage == field["k_coverage"]
    assert [gap.area for gap in coverage.gaps()] == [gap["area"] for gap in field["gaps"]]
    assert (coverage.redundant(), coverage.critical()) == (field["redundant"], field["critical"])
    assert (coverage.worst() and coverage.worst().scale) == field["cover_scale"]
    areas = dict(zip(scene.ids.tolist(), coverage.sole_areas().tolist(), strict=True))
    assert all(areas[each["ball"]] == each["area"] for each in field["sole_areas"])

    nerve = gencech.cech_complex(scene)
    assert nerve.counts() == gencech.simplex_counts(scene) == report["counts"]
    assert nerve.betti() == report.get("nerve_betti", report["betti"])
    assert [hole.area for hole in nerve.holes()] == pytest.approx(
        [hole["area"] for hole in report["holes"]]
    )
    assert gencech.rips_complex(scene).counts() == report["rips_counts"]
    for name, own in report.get("purposes", {}).items():
        assert own.items() >= gencech.analyze(scene, name)["field"].items()


@pytest.mark.parametrize("seed", range(12))
def test_python_and_the_command_give_the_same_plans(capsys, seed):
    scene = mixed_scene(seed)
    scene.save("a.json")
    slept = gencech.plan(scene, "sleep", time_limit=0)
    sleep = gencech.plan_sleep(scene, time_limit=0)
    figures = printed(capsys, "plan a.json --sleep --time-limit 0 --json -o b.json")
    assert sleep.awake.tolist() == slept.scene.enabled.tolist()
    assert gencech.load("b.json").enabled.tolist() == sleep.awake.tolist()
    assert (sleep.at_least, sleep.proven) == (slept.bound, slept.proven)
    assert all(figures[key] == getattr(slept, key) for key in slept._fields[1:])

    scene = scene.replace(enabled=[True] * len(scene))
    scene.save("a.json")
    filled = gencech.plan(scene, radius=4.5)
    figures = printed(capsys, "plan a.json --fill --radius 4.5 --json -o b.json")
    assert gencech.plan_fill(scene, radius=4.5).tolist() == filled.scene.centers[9:].tolist()
    assert gencech.load("b.json").centers.tolist() == filled.scene.centers.tolist()
    assert all(figures[key] == getattr(filled, key) for key in filled._fields[1:])
    report = gencech.analyze(filled.scene)
    reached = report["field"]["k_coverage"][scene.k - 1]
    assert filled.covered == (report["demand"]["covered"] if "demand" in report else reached)


@pytest.mark.parametrize("seed", range(12))
def test_a_distant_wall_or_a_full_cone_changes_nothing(seed):
    bare = mixed_scene(seed, may_obstruct=False)
    assert gencech.analyze(bare.replace(apertures=360, directions=30)) == gencech.analyze(bare)
    walled = bare.replace(walls=[FAR_WALL])
    exact, near = gencech.analyze(bare), gencech.analyze(walled)
    for key in ("betti", "rips_betti", "rips_counts", "redundant", "demand", "network"):
        assert near.get(key) == exact.get(key), key
    assert near["counts"][:2] == exact["counts"][:2]
    pairs = [(exact["field"], near["field"])]
    pairs += [(own, near["purposes"][name]) for name, own in exact.get("purposes", {}).items()]
    for one, other in pairs:
        tolerance = near["tolerance"]
        assert other["k_coverage"][:2] == pytest.approx(one["k_coverage"][:2], abs=tolerance)
        assert len(other["gaps"]) == len(one["gaps"])
        for key in ("redundant", "critical", "worst_point", "cover_scale"):
            assert other[key] == one[key], key
    for goal in ("fill", "sleep", "shrink"):
        one, other = (gencech.plan(each, goal, radius=4.5, time_limit=0) for each in (bare, walled))
        for name in ("centers", "radii", "enabled"):
            assert np.array_equal(getattr(one.scene, name), getattr(other.scene, name)), goal
        assert other.covered == pytest.approx(one.covered, abs=near["tolerance"])
        assert other.scene.walls == walled.walls


@pytest.mark.parametrize("walls", [None, [FAR_WALL]])
def test_sleep_keeps_the_demand_installed_sensors_and_relays(walls):
    scene = gencech.load(CASES / "sleep_demand.json").replace(walls=walls)
    assert gencech.plan_sleep(scene).awake.tolist() == [True, True]
    assert gencech.field_coverage(scene).redundant() == []
    scene = scene.replace(demand=None)
    assert gencech.plan_sleep(scene).awake.tolist() == [True, False]
    assert gencech.plan_sleep(scene.replace(installed=[False, True])).awake.all()
    chain = scene.replace(installed=[False, True], link=5).adding([[5.5, 1], [20, 20]], 0.1)
    assert gencech.plan_sleep(chain).awake.tolist() == [True, True, True, False]


def test_fill_keeps_to_the_sites():
    scene = gencech.load(CASES / "fill_sites.json")
    assert sorted(gencech.plan_fill(scene, radius=3).tolist()) == scene.sites.tolist()


def test_plan_takes_a_field_demand_and_sites():
    scene, square = gencech.Scene([[30, 0]], 1), [[0, 0], [2, 0], [2, 2], [0, 2]]
    plan = gencech.plan(scene, radius=1, demand=[[5, 5, 3]], sites=[[9, 9], [5, 5.5]])
    assert (plan.covered, plan.scene.centers[1:].tolist()) == (3, [[5, 5.5]])
    plan = gencech.plan(scene.replace(demand=[[9, 9]]), radius=2, field=square)
    assert (plan.added, gencech.field_coverage(plan.scene).gaps()) == (1, [])
    with pytest.raises(ValueError, match="either sites or a mount"):
        gencech.plan(scene, sites=[[0, 0]], mount="anywhere")


def test_what_is_of_the_bare_disks_says_so_in_the_same_words(capsys):
    office = ROOT / "scenes" / "office.json"
    scene, note = (
        gencech.load(office),
        "This shows the bare disks: walls and view cones are left out.",
    )
    calls = [
        lambda: scene.save("a.json", analysis=True, max_dim=1),
        lambda: gencech.cech_complex(scene, 1).births(1),
        lambda: gencech.cech_complex(scene, 1).missed_by_rips(),
        lambda: gencech.barcode(scene),
        lambda: gencech.rips_complex(scene),
        lambda: gencech.alpha_complex(scene),
    ]
    for call in calls:
        with pytest.warns(UserWarning, match=note) as caught:
            call()
        assert caught[0].filename == __file__
    bare = json.loads(Path("a.json").read_text("utf-8"))["analysis"]["bare"]
    assert bare == {
        "keys": ["rips_counts", "rips_betti", "births", "perimeter", "exposed"],
        "note": note,
    }
    for command in (["barcode"], ["convert", "b.json", "--analysis", "--max-dim", "1"]):
        assert main([command[0], str(office), *command[1:]]) == 0
        assert note in capsys.readouterr().err


def test_betti_warns_only_where_the_nerve_and_the_regions_differ():
    with pytest.warns(UserWarning, match="leave 6 holes, but their nerve has 3"):
        assert gencech.cech_complex(gencech.load(ROOT / "scenes" / "office.json")).betti()[1] == 3
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        scene = gencech.Scene([[0, 0], [3, 0], [1.5, 2.5]], 1.6, walls=[FAR_WALL])
        assert gencech.cech_complex(scene).betti() == [1, 1]


def test_only_the_models_use_the_engine_of_regions():
    users = {
        path.parent.name
        for path in [*ROOT.glob("engine/**/*.py"), *ROOT.glob("gencech_gui/**/*.py")]
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.ImportFrom) and "_visibility" in (node.module or "")
    }
    # An intruder needs polygons drawn round the regions, which nothing else asks of a model.
    assert users == {"_intruders", "_models", "_visibility"}
