"""The page's own engine, against GenCech's."""

import json

import numpy as np
import pytest

import gencech
from gencech._analysis import Session
from tests import layouts
from tests.page.student import LESSONS, PLAYGROUND

KEYS = "counts", "betti", "rips_counts", "rips_betti"


def stored(centers, radii):
    pairs = zip(centers.tolist(), np.broadcast_to(radii, len(centers)).tolist(), strict=True)
    balls = [{"id": i, "center": center, "radius": r} for i, (center, r) in enumerate(pairs)]
    return {"format": "gencech-scene", "version": 1, "dimension": centers.shape[1], "balls": balls}


def awkward(dimension, count, seeds):
    """Seeded scenes, each with a duplicate, a nested ball and a point."""
    for family in layouts.FAMILIES:
        for seed in range(seeds):
            centers, radii = family(np.random.default_rng(seed), count, dimension)
            yield np.vstack([centers, centers[:3]]), np.append(radii, [radii[0], radii[1] / 2, 0])


@pytest.fixture
def student(visit, course):
    return visit(course, place=PLAYGROUND)


@pytest.mark.parametrize("dimension", [2, 3])
def test_analyze_gives_the_engines_counts_and_betti_numbers(student, dimension):
    scenes = list(awkward(dimension, 22, 12))
    scenes += [((centers + 4e6).round(6), radii) for centers, radii in scenes[::3]]
    scenes += [(centers * 1e-90, radii * 1e-90) for centers, radii in scenes[:2]]
    scenes += [(np.zeros((n, dimension)), np.ones(n)) for n in (0, 1, 40)]
    scenes.append(layouts.scattered(np.random.default_rng(0), 300, dimension))
    found = student.page.evaluate("(all) => all.map(gencech.analyze)", [stored(*x) for x in scenes])
    for scene, theirs in zip(scenes, found, strict=True):
        report = gencech.analyze(gencech.Scene(*scene))
        assert theirs == {key: report[key] for key in KEYS}


def test_a_tie_and_the_last_digit_beside_it(student):
    three = np.array([[0.3, 0.4], [-0.5, 0], [0.3, -0.4]])
    for radius, betti in ((0.5, [1, 0]), (0.49999999999999994, [1, 1])):
        assert student.page.evaluate("gencech.analyze", stored(three, radius))["betti"] == betti


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("growth", ["scale", "offset", "power"])
def test_the_bars_are_the_engines_and_their_cycles_close(student, dimension, growth):
    code = """(stage.work.scene = given[0], stage.work.entry.growth = given[1],
        stage.work.barcode().bars.map((bar) => ({...bar, cycle: bar.cycle()})))"""
    for centers, radii in awkward(dimension, 12, 3):
        bars = student.of_stage(code, [stored(centers[:-1], radii[:-1]), growth])
        for kind in ("cech", "rips"):
            wanted = gencech.barcode(centers[:-1], radii[:-1], growth=growth, kind=kind)
            for k in range(kind == "rips", dimension):
                own = [(x["birth"], x["death"]) for x in bars if (x["kind"], x["k"]) == (kind, k)]
                ours, theirs = (long_ones(each) for each in (wanted.diagram(k), own))
                assert theirs == pytest.approx(ours, rel=1e-6, abs=1e-6)
        for bar in (bar for bar in bars if bar["k"]):
            sides = [tuple(np.delete(row, i)) for row in bar["cycle"] for i in range(len(row))]
            assert sides
            assert not (np.unique(sides, axis=0, return_counts=True)[1] % 2).any()


def long_ones(bars):
    bars = np.reshape(bars, (-1, 2))
    return np.sort(bars[bars[:, 1] > 1e-5 + 1.000001 * bars[:, 0]], axis=0)


@pytest.mark.parametrize("dimension", [2, 3])
def test_each_witness_is_in_its_balls_and_arises_as_the_engines_does(student, dimension):
    code = "(stage.work.scene = given, stage.frame.proofs())"
    for number, (centers, radii) in enumerate(awkward(dimension, 14, 3)):
        proofs = student.of_stage(code, stored(centers, radii))
        complex_ = gencech.cech_complex(centers, radii, dimension)
        assert len(proofs) == sum(complex_.counts()[1:])
        for proof in proofs:
            apart = np.linalg.norm(centers[proof["row"]] - proof["point"], axis=1)
            assert (apart <= radii[proof["row"]] + 1e-9 * radii.max() + 1e-7).all()
        if dimension == 2 and number < 3:  # These have no ties.
            triangles = Session(gencech.Scene(centers, radii)._inner).find(["simplices"])
            kinds = triangles.simplices.levels[1].origins[:, 0]
            own = [proof["kind"] for proof in proofs if len(proof["row"]) == 3]
            assert sorted(own) == sorted(kinds.tolist())


def test_among_walls_the_holes_and_the_nerve_are_the_engines(visit, course):
    student, lesson = visit(course, place="#10"), gencech.load(LESSONS[9])
    code = """(stage.work.scene = given,
        [stage.frame.betti.cech, stage.frame.cech.map((rows) => rows.length)])"""
    chance, seen = np.random.default_rng(0), set()
    for count in [2] * 60 + [4] * 40:
        centers, radii = (
            chance.uniform(-3, 3, (count, 2)).round(2),
            chance.uniform(1, 5, count).round(2),
        )
        report = gencech.analyze(gencech.Scene(centers, radii, walls=lesson.walls))
        wanted = [report["betti"], [*report["counts"], 0, 0, 0][1:4]]
        assert student.of_stage(code, stored(centers, radii)) == wanted, (centers, radii)
        seen.add(json.dumps(wanted))
    assert len(seen) > 8
