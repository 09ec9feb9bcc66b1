"""Every statement that a lesson makes, checked against the engine."""

import json
import math
from itertools import combinations

import numpy as np
import pytest

from gencech import WitnessKind, cech_complex, persistence, rips_complex
from gencech._analysis.explanation import explain
from gencech._analysis.intruders import intrusion_of
from gencech._analysis.quantities import measure_quantities
from gencech._analysis.session import Session
from gencech._formats.files import load_scene
from gencech._scene import Timeline, motion_edits
from gencech._scene.lesson import QUANTITIES, parse_lesson
from gencech._snapshot import Pursued
from gencech_gui import resources
from tests import layouts, oracle
from tests.analysis.test_explaining import compared

LESSONS = [load_scene(path) for path in resources.lessons().values()]
# For each lesson: the centers and radii that change, and the scale.
SOLUTIONS = {
    1: ({5: (0.3, 1.9)}, {}, 1),
    2: ({2: (0.9, 1.7)}, {}, 1),
    3: ({2: (0.75, 0)}, {}, 1),
    4: ({}, {2: 0.5}, 1),
    5: ({3: (0.1, 1.2)}, {}, 1),
    6: ({3: (0.95, -1.65), 4: (3, -3)}, {}, 1),
    7: ({}, {}, 1.5),
    8: ({}, {}, 2),
    9: ({}, {}, 1.12),
    10: ({1: (-0.5, 3.5)}, {1: 2}, 1),
    11: ({}, {}, 1),
    12: ({5: (6.4, 4.4)}, {}, 1),
}


def solved(number):
    scene, (centers, radii, scale) = LESSONS[number - 1], SOLUTIONS[number]
    for column, changes in (("centers", centers), ("radii", radii)):
        for row, value in changes.items():
            scene = scene.setting(column, [row], value)
    if number == 11:
        scene = motion_edits.with_path(scene, np.array([1]), np.array([(0.5, 1.5), (7.5, 1.5)]))
    return scene, scale


def balls(number, *, done=False):
    scene, scale = solved(number) if done else (LESSONS[number - 1], 1)
    return scene.centers, scene.grown(scale).radii


def random_scenes(dimension=2):
    for family in (layouts.scattered, layouts.snapped, layouts.touching):
        yield from layouts.scenes(family, 10, dimension, n=10)


@pytest.mark.parametrize("number", range(1, len(LESSONS) + 1))
def test_each_task_starts_undone_and_can_be_done(number):
    start, session, met = LESSONS[number - 1], Session(LESSONS[number - 1]), []
    for scene, scale in ((start, 1), solved(number)):
        session.follow(scene.grown(scale))
        if scene.parts.field:
            session.show_intrusion(Pursued(intrusion_of(scene)))
        snapshot = session.find(["simplices", "holes", "totals", "hiding"])
        values = measure_quantities(start, scene, scale, snapshot)
        assert set(values) == set(QUANTITIES) - (set() if scene.parts.field else {"intruders"})
        met.append(
            all(each.is_met(values[each.quantity]) for each in start.parts.lesson.conditions)
        )
    assert met == [False, True]


def test_1_the_nerve_has_the_pieces_and_holes_of_the_union():
    for centers, radii in [balls(1), balls(1, done=True), *random_scenes()]:
        nerve = cech_complex(centers, radii)
        assert oracle.betti(oracle.listed(nerve), 2) == [nerve.betti()[0], len(nerve.holes())]
    assert [cech_complex(*balls(1, done=done)).betti() for done in (False, True)] == [
        [2, 0],
        [1, 1],
    ]


@pytest.mark.parametrize("dimension", [2, 3])
def test_2_and_7_rips_has_the_same_edges_every_cech_triangle_and_no_new_loop(dimension):
    for scene in [balls(2, done=True), *random_scenes(dimension)]:
        cech, rips = cech_complex(*scene), rips_complex(*scene)
        assert np.array_equal(cech.simplices(1), rips.simplices(1))
        assert oracle.listed(cech) <= oracle.listed(rips)
        assert rips.betti()[1] <= cech.betti()[1]
    assert rips_complex(*balls(2, done=True)).counts() == [3, 3, 1]


def test_3_a_crossing_at_first_and_then_the_topmost_witness_of_the_edge():
    before, after = cech_complex(*balls(3)), cech_complex(*balls(3, done=True))
    kinds = [each.witness_origins(2).kinds[0] for each in (before, after)]
    assert kinds == [WitnessKind.CROSSING, WitnessKind.INHERITED]
    topmost = max(before.witnesses(1).tolist(), key=lambda point: point[1])
    assert after.witnesses(2).tolist() == [topmost] == after.witnesses(1)[:1].tolist()


def test_4_a_nested_disk_gives_its_center_and_is_tested_first():
    (centers, radii), scene = balls(4, done=True), solved(4)[0]
    assert cech_complex(centers, radii).witnesses(2).tolist() == [centers[2].tolist()]
    assert (np.hypot(*(centers[:2] - centers[2]).T) + radii[2] < radii[:2]).all()
    assert [step.text[:11] for step in explain(scene, np.arange(3)).steps[2:]] == ["Containment"]


@pytest.mark.parametrize("dimension", [2, 3])
def test_5_hellys_theorem(dimension):
    assert cech_complex(*balls(5)).counts()[2:] in ([2], [3])
    assert cech_complex(*balls(5, done=True)).counts() == [4, 6, 4, 1]
    for scene in random_scenes(dimension):
        simplices = oracle.listed(cech_complex(*scene))
        assert simplices == oracle.cech(*scene)
        for rows in combinations(range(10), dimension + 2):
            assert (rows in simplices) == simplices.issuperset(combinations(rows, dimension + 1))


def test_6_rips_fills_the_hole_of_three_and_alpha_keeps_every_hole():
    sides = [len(hole.balls) for hole in cech_complex(*balls(6)).holes()]
    assert (sides, compared(*balls(6)).filled.tolist()) == ([4, 3], [False, True])
    for centers, radii in [balls(6), *random_scenes()]:
        cech, levels = cech_complex(centers, radii), compared(centers, radii).alpha.levels
        alpha = {tuple(row) for level in levels for row in level.rows.tolist()}
        assert alpha <= oracle.listed(cech)
        assert oracle.betti(alpha, 2)[1] == cech.betti()[1]


def test_7_the_octahedron_is_only_in_rips():
    rips = rips_complex(*balls(7, done=True))
    assert (rips.counts(), rips.betti()) == ([6, 12, 8], [1, 0, 1])
    assert not {(0, 3), (1, 4), (2, 5)} & oracle.listed(rips)
    assert persistence(*balls(7))[2].size == 0


def test_8_one_bar_outlives_the_rest_by_far():
    *short, longest = np.sort(np.diff(persistence(*balls(8))[1]).ravel())
    assert len(short) > 2 and longest > 5 * max(short)
    assert cech_complex(*balls(8)).betti()[1] > 2


def test_8_accepts_every_scale_at_which_the_long_bar_is_alone():
    scene, bars = LESSONS[7], persistence(*balls(8))[1]
    for scale in (0.85, 0.915, 0.95, 1.19, 1.2, 3.1, 3.3):
        snapshot = Session(scene.grown(scale)).find(["holes"])
        values = measure_quantities(scene, scene, scale, snapshot)
        alive = np.flatnonzero((bars[:, 0] <= scale) & (scale < bars[:, 1])).tolist()
        is_met = all(each.is_met(values[each.quantity]) for each in scene.parts.lesson.conditions)
        assert is_met == (alive == [np.ptp(bars, axis=1).argmax()])


def test_9_pairs_then_walls_then_the_solid():
    _, tunnels, voids = persistence(*balls(9))
    pairs, walls, solid = (math.sqrt(square) / 1.5 for square in (2, 8 / 3, 3))
    assert tunnels == pytest.approx(np.array([[pairs, walls]] * 3))
    assert voids == pytest.approx(np.array([[walls, solid]]))
    assert cech_complex(*balls(9, done=True)).counts() == [4, 6, 4]
    assert rips_complex(balls(9)[0], 1.5 * pairs * (1 + 1e-12)).counts() == [4, 6, 4, 1]


def test_every_lesson_and_example_has_a_thumbnail():
    names = resources.lessons() | resources.examples()
    assert {path.stem for path in resources.thumbnail("").parent.iterdir()} == set(names)


@pytest.mark.parametrize(
    ("lesson", "cause"),
    [
        ("hello", "title"),
        ({"title": "a", "task": 3}, '"task" must be text'),
        ({"title": "a", "starts_with": {"scale": -1}}, '"scale" must be'),
        ({"title": "a", "show": ["zoom"]}, "side_by_side"),
        (
            {"title": "a", "conditions": [{"quantity": "wholes", "equals": 1}]},
            "condition 1 .* holes",
        ),
        ({"title": "a", "conditions": [{"quantity": "holes", "equals": "1"}]}, "needs a number"),
    ],
)
def test_a_faulty_lesson_is_named(lesson, cause):
    with pytest.raises(ValueError, match=cause):
        parse_lesson(json.loads(json.dumps(lesson)))


def test_11_two_yards_with_the_same_betti_numbers_have_different_verdicts():
    scene = LESSONS[10]
    upper, lower = (scene.taking(side * (scene.centers[:, 1] - 4) > 0) for side in (1, -1))
    seen = set()
    for time in np.linspace(0.013, 7.99, 97):
        moments = [Timeline(yard).at(time) for yard in (upper, lower)]
        above, below = (cech_complex(x.centers, x.radii).betti() for x in moments)
        assert above == below
        seen.add(above[1])
    assert {1, 2} <= seen
    _, bottom, _, top = intrusion_of(scene).hiding(8.0, 64).bounds
    assert 0 < bottom < top < 3
