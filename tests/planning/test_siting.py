"""Plans with demand, sites, costs, a budget and links, against brute force and spopt."""

import csv
import json
from importlib import import_module
from itertools import product
from pathlib import Path

import numpy as np
import pulp
import pytest
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

import gencech
from gencech._analysis import NewSensor, Question, Session, cost_curve
from gencech._base import no_progress
from gencech._cli.main import main
from gencech._planning.bounds import relaxed_bound
from gencech._planning.cover import Cover
from gencech._planning.solver import searched
from tests.sight_lines import covers, points_in

BLOCKS = Path(__file__).parents[3] / "shared" / "data" / "demand" / "sjc324.csv"
ROOM = shapely.box(0, 0, 10, 8)
SIDES = [[0, 0], [10, 0], [10, 8], [0, 8], [0, 0]]
NOBODY = np.empty((0, 2))


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_types(scene, types, **balls):
    return scene.replace(types=types, **balls)


def groups(centers, link):
    return connected_components(cdist(centers, centers) <= link)[0] if len(centers) else 1


@pytest.mark.parametrize(("budget", "most"), [*enumerate([5461, 8790, 11604, 12106, 12152], 1)])
def test_the_published_optima_are_reached_and_proven(capsys, budget, most):
    if not BLOCKS.exists():
        pytest.skip("the blocks of São José dos Campos are not beside the checkout")
    gencech.Scene(NOBODY, 1).save("a.json")
    files = ["--demand", str(BLOCKS), "--sites", str(BLOCKS), "--json"]
    assert (
        main(
            [
                "plan",
                "a.json",
                "--fill",
                "--radius",
                "800",
                "--budget",
                str(budget),
                *files,
                "-o",
                "b.json",
            ]
        )
        == 0
    )
    plan = json.loads(capsys.readouterr().out)
    assert [plan[key] for key in ("added", "cost", "covered", "proven", "bound")] == [
        budget,
        budget,
        most,
        True,
        most,
    ]
    assert gencech.analyze(gencech.load("b.json"))["demand"]["covered"] == most


@pytest.mark.parametrize("seed", range(3))
def test_spopt_finds_the_same_optima(seed):
    random = np.random.default_rng(seed)
    sites, weights = random.uniform(0, 10, (40, 2)), random.integers(1, 20, 90)
    points = sites[random.integers(0, 40, 90)] + random.uniform(-1, 1, (90, 2))
    scene = gencech.Scene(NOBODY, 1, demand=np.column_stack([points, weights]), sites=sites)
    distances, solver = cdist(points, sites), pulp.PULP_CBC_CMD(msg=False)
    locate = import_module("spopt.locate")  # It takes seconds, which not every process should pay.
    covering = locate.LSCP.from_cost_matrix(distances, 1.8)
    budgeted = locate.MCLP.from_cost_matrix(distances, weights, 1.8, 5)
    fewest, most = (x.solve(solver, False).problem.objective.value() for x in (covering, budgeted))
    cheapest, best = gencech.plan(scene, radius=1.8), gencech.plan(scene, radius=1.8, budget=5)
    assert (cheapest.cost, cheapest.proven, best.covered, best.proven) == (fewest, True, most, True)


@pytest.mark.parametrize("seed", range(16))
def test_brute_force_agrees_on_types_k_and_links(seed):
    random = np.random.default_rng(seed)
    k, link, goal = (
        1 + seed % 2,
        [None, 3.5][seed // 2 % 2],
        ["budget", "target", "budget", "all"][seed // 4],
    )
    sites = np.cumsum(random.uniform(-1, 2.4, (6, 2)), axis=0)  # Each links to the next.
    points, weights = (
        sites[random.integers(0, 6, 14)] + random.uniform(-1.5, 1.5, (14, 2)),
        random.integers(1, 9, 14),
    )
    there = sites[:1] + 0.3 if seed % 3 == 0 else NOBODY
    scene = gencech.Scene(
        there, 1.5, demand=np.column_stack([points, weights]), sites=sites, k=k, link=link
    )
    scene = with_types(
        scene, [{"name": "S", "radius": 1.5, "cost": 2}, {"name": "L", "radius": 3, "cost": 3.5}]
    )
    plans = []
    for choice in map(np.array, product(range(3), repeat=6)):
        centers = np.vstack([there, sites[choice > 0]])
        if link is None or groups(centers, link) == 1:
            depth = (
                cdist(points, centers) <= [1.5] * len(there) + [*1.5 * choice[choice > 0]]
            ).sum(axis=1)
            plans.append((np.array([0, 2, 3.5])[choice].sum(), weights[depth >= k].sum()))
    most = max(covered for _, covered in plans)
    if goal == "budget":
        plan = gencech.plan(scene, budget=9)
        assert (plan.covered, plan.bound) == (
            max(w for cost, w in plans if cost <= 9),
        ) * 2 and plan.cost <= 9
    else:
        wanted = 0.7 * most if goal == "target" else most
        plan = gencech.plan(scene, target=wanted / weights.sum() if goal == "target" else None)
        assert (plan.cost, plan.bound) == (min(cost for cost, w in plans if w >= wanted),) * 2
        assert plan.covered >= wanted
    assert plan.proven and gencech.analyze(plan.scene)["demand"]["covered"] == plan.covered
    assert link is None or groups(plan.scene.centers, link) == 1


@pytest.mark.parametrize("seed", range(6))
def test_the_search_and_the_bound_enclose_the_optimum(seed):
    random = np.random.default_rng(seed)
    plain = Cover.plain(random.random((40, 12)) < 0.3, random.integers(1, 3, 40))
    weights, costs = random.integers(1, 9, 40) * 1.0, random.integers(1, 5, 12) * 1.0
    budget, target = [(None, None), (9.0, None), (None, 0.5 * weights.sum())][seed % 3]
    cover = Cover(
        plain.matrix, plain.needs, weights, costs, np.arange(12), budget, target
    ).reduced()
    best = min(map(np.array, product([False, True], repeat=12)), key=cover.rank)
    found = searched(cover, 1e6, no_progress)
    assert cover.rank(found)[: 2 if budget else 3] == cover.rank(best)[: 2 if budget else 3]
    bound, optimum = (
        relaxed_bound(cover, found, 1e7, no_progress),
        (cover.weight if budget else cover.cost)(best),
    )
    assert 1 <= (bound / optimum if budget else optimum / bound) + 1e-9 < 2


def test_wall_mounted_cameras_are_aimed_and_see_everything():
    walls = [SIDES, [[4, 0], [4, 5]], [[7, 8], [7, 3]]]
    camera = {"name": "Camera", "radius": 7, "cost": 100, "aperture": 100, "line_of_sight": True}
    glass = [{"points": points, "transmission": 0.9} for points in walls]
    plan = gencech.plan(
        with_types(gencech.Scene(NOBODY, 1, ROOM, walls=glass), [camera]), mount="walls"
    )
    scene, segments = plan.scene, plan.scene._inner.parts.walls.segments
    assert (
        shapely.distance(shapely.points(scene.centers), shapely.MultiLineString(walls)).max() < 1e-9
    )
    aims = np.radians(scene.directions)
    inside = scene.centers + 1e-9 * np.column_stack([np.cos(aims), np.sin(aims)])
    points = points_in(ROOM, 20_000)
    seen = [
        covers(points, c, 7, segments, 0, aim, 100)
        for c, aim in zip(inside, scene.directions, strict=True)
    ]
    assert (
        np.any(seen, axis=0).all() and plan.covered == 1 and 300 <= plan.bound <= plan.cost <= 1000
    )


def test_what_no_site_reaches_is_said_and_is_no_error():
    plan = gencech.plan(gencech.Scene(NOBODY, 1, ROOM, sites=[[2, 4], [2.1, 4], [2, 4]]), radius=1)
    assert (plan.added, plan.proven) == (
        2,
        True,
    ) and "No allowed place reaches the rest" in plan.summary
    assert plan.covered == gencech.field_coverage(plan.scene).covered_fraction


def test_a_target_and_a_budget_for_a_field_are_checked_against_it():
    scene = gencech.Scene(NOBODY, 1, ROOM)
    most, enough = (
        gencech.plan(scene, radius=2, budget=3),
        gencech.plan(scene, radius=2, target=0.9),
    )
    assert (
        0.46 < most.covered <= 3 * np.pi * 4 / 80 + 1e-9
        and most.covered <= most.bound
        and not most.proven
    )
    assert gencech.field_coverage(enough.scene).covered_fraction == enough.covered >= 0.9
    assert enough.added < gencech.plan(scene, radius=2).added


def test_the_curve_rises_to_everything():
    curve = cost_curve(
        gencech.Scene(NOBODY, 1, ROOM)._inner, Question(new_sensors=(NewSensor(3.0, 5.0),))
    )
    costs, covered = ([getattr(plan, key) for plan in curve] for key in ("cost", "covered"))
    assert costs[:2] == [5, 10] and covered == sorted(covered) and covered[-1] > 0.99


@pytest.mark.parametrize("walls", [None, [SIDES]])
def test_a_margin_holds_and_sleepers_are_woken_first(walls):
    scene = gencech.Scene([[2.5, 4], [7.5, 4], [30, 4]], 6, ROOM, enabled=[False] * 3, walls=walls)
    woken = gencech.plan(scene, radius=3, margin=0.2)
    assert (woken.added, woken.scene.enabled.tolist()) == (0, [True, True, False])
    plan = gencech.plan(scene, radius=3, margin=0.4).scene
    assert (
        len(plan) > 3 and gencech.field_coverage(plan.replace(radii=plan.radii * 0.6)).gaps() == []
    )


def test_relays_join_a_field_plan_and_sleep_keeps_them():
    scene = gencech.Scene([[0, 0], [10, 8]], 7, ROOM, link=2.5)
    assert gencech.analyze(scene)["network"] == {"groups": 2, "members": [[0], [1]]}
    plan = gencech.plan(scene, radius=7).scene
    assert groups(plan.centers, 2.5) == 1 and gencech.field_coverage(plan).gaps() == []
    line = gencech.Scene([[x, 0] for x in range(7)], 0.1, demand=[[0, 0], [6, 0]])
    assert gencech.plan(line, "sleep").scene.enabled.sum() == 2
    asleep = gencech.plan(line, "sleep", link=2)
    assert (np.flatnonzero(asleep.scene.enabled).tolist(), asleep.proven) == ([0, 2, 4, 6], True)


@pytest.mark.parametrize(("link", "count"), [(4, 1), (3.9, 2)])
def test_a_wall_shortens_a_link(link, count):
    wall = {"points": [[1, -5], [1, 5]], "transmission": 0.5}
    scene = gencech.Scene([[0, 0], [2, 0]], 1, walls=[wall], link=link, apertures=10, directions=90)
    assert gencech.analyze(scene)["network"]["groups"] == count


def test_purposes_are_planned_apart_and_installed_sensors_stay_as_they_are():
    types = [{"name": "Access point", "radius": 20, "purpose": "wifi", "cost": 90}]
    types += [{"name": "=PIR", "radius": 7, "purpose": "motion", "cost": 12.5}]
    scene = gencech.Scene([[5, 4], [0, 0], [1, 1]], [20, 3, 1], ROOM, units="m")
    scene = with_types(
        scene, types, sensor_types=["Access point", "=PIR", "=PIR"], installed=[False, False, True]
    )
    assert gencech.plan(scene, "sleep").scene.enabled.all()
    assert gencech.plan(scene, "sleep", purpose="Motion").scene.enabled.all()
    assert gencech.plan(scene, "shrink").scene.radii[2] == 1
    assert gencech.analyze(scene, "motion")["field"]["covered_fraction"] < 0.1
    filled = gencech.plan(scene, purpose="motion")
    assert (filled.cost, filled.scene.radii[3:].tolist()) == (12.5, [7])
    filled.scene.save("bill.csv", bill=True)
    rows = list(csv.reader(Path("bill.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0][:4] == ["name", "type", "x (m)", "y (m)"] and rows[-1][-1] == "115.0"
    assert [row[:2] for row in rows[1:3]] == [["AP-01", "Access point"], ["PIR-02", "'=PIR"]]


@pytest.mark.parametrize("seed", range(4))
def test_after_shrinking_no_radius_can_fall_by_one_percent(seed):
    random, k = np.random.default_rng(seed), 1 + seed % 2
    walls = [{"points": [[4, 0], [5, 6]], "transmission": 0.6}] if seed > 1 else None
    scene = gencech.Scene(random.uniform(0, 9, (10, 2)), 5.5, ROOM, walls=walls, k=k)

    def coverage(radii):
        return sum(gencech.field_coverage(scene.replace(radii=radii)).k_coverage[:k])

    radii = gencech.plan(scene, "shrink").scene.radii
    assert (
        coverage(radii) == pytest.approx(coverage(scene.radii), abs=1e-6)
        and (radii < 5.5).sum() > 3
    )
    for row in np.flatnonzero(radii):
        assert coverage(radii * np.where(np.arange(10) == row, 0.99, 1)) < coverage(radii) - 1e-12


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--demand minus.csv", "line 3: the weight is -2"),
        ("--sites empty.csv", "the sites cannot be read: empty.csv"),
        ("--budget 0.5", "a budget of 0.5 buys nothing"),
        ("--mount walls", "no walls"),
        ("--target 95", "at most 1"),
        ("--margin 1", "margin"),
        ("--link 0", "link range"),
        ("--purpose video", "no sensor type has the purpose 'video'"),
    ],
)
def test_a_bad_question_is_named_and_changes_nothing(tmp_path, capsys, options, cause):
    gencech.Scene([[1, 1]], 2, ROOM).save("a.json")
    (tmp_path / "minus.csv").write_text("x,y,weight\n1,1,1\n2,2,-2\n")
    (tmp_path / "empty.csv").write_text("x,y\n")
    assert main(["plan", "a.json", "--fill", "-o", "b.json", *options.split()]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "b.json").exists()


def test_a_negative_cost_is_named():
    kind = {"name": "A", "radius": 1, "color": "#000000", "cost": -3}
    heading = {"format": "gencech-scene", "version": 2, "dimension": 2, "balls": []}
    Path("a.json").write_text(json.dumps(heading | {"planning": {"sensor_types": [kind]}}))
    with pytest.warns(UserWarning, match="cost"):
        scene = gencech.load("a.json")
    with pytest.raises(ValueError, match=r"sensor type 'A': the cost must be.* not -3"):
        gencech.plan(scene)


def test_demand_on_a_map_joins_sensors_on_a_map(tmp_path):
    (tmp_path / "a.csv").write_text("lon,lat,r\n8.5,47.4,500\n")
    (tmp_path / "homes.csv").write_text(
        "name,lat,lon,population\nNear,47.404,8.5,30\nFar,47.405,8.5,12\n"
    )
    demand = gencech.analyze(gencech.load("a.csv", demand="homes.csv"))["demand"]
    assert demand == {"total": 42, "covered": 30, "missed": 12, "missed_points": [1]}


def test_each_sensor_is_charged_with_the_demand_that_needs_it():
    demand = [[-1, 0, 3], [1, 0, 5], [3, 0, 7], [9, 0, 11]]
    scene = gencech.Scene([[0, 0], [2, 0]], 1.5, demand=demand)
    assert Session(scene._inner).find(["service"]).service.sole_weights.tolist() == [3, 7]
