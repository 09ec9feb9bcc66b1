from itertools import combinations

import gudhi
import numpy as np
import pytest

import gencech
from gencech._analysis.explanation import explain
from gencech._analysis.session import Session
from gencech._scene.scene import Scene
from tests import layouts, oracle

TRIO = [[0, 0], [3, 0], [0, 4]], [1, 2, 3]
RING = np.round([[np.cos(a), np.sin(a), 0] for a in np.arange(6) * np.pi / 3], 3)
OCTAHEDRON = np.vstack([np.eye(3), -np.eye(3)])
TETRAHEDRON = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]


def compared(centers, radii):
    return Session(Scene.of(centers, radii)).find(["comparison"]).comparison


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("family", layouts.FAMILIES)
def test_the_verdict_is_the_oracles_and_the_trace_ends_at_the_engines_witness(family, dimension):
    for centers, radii in layouts.scenes(family, 2, dimension, n=6):
        scene, truth = Scene.of(centers, radii), oracle.cech(centers, radii)
        for rows in (rows for size in range(2, 7) for rows in combinations(range(6), size)):
            told = explain(scene, np.array(rows))
            assert ("no simplex" not in told.verdict) == (rows in truth)
            if rows in truth:
                fresh = gencech.cech_complex(centers[list(rows)], radii[list(rows)])
                (witness,) = fresh.witnesses(len(rows) - 1)
                assert told.steps[-1].succeeds
                # Explain is exact, and floats place a tangency only to half their digits.
                assert np.allclose(told.steps[-1].point, witness, 1e-12, 1e-7 * radii.max())
            else:
                blamed = told.steps[0].blamed
                assert blamed not in truth and set(blamed) <= set(rows)
                assert all(s in truth for s in combinations(rows, len(blamed) - 1))


def test_each_crossing_of_a_hollow_triangle_is_tried():
    told = explain(Scene.of(TRIO[0], [1.05, 2.05, 3.05], ids=[7, 8, 9]), np.arange(3))
    assert "meet in pairs but share no point" in told.steps[0].text
    crossings = [step for step in told.steps if " crossing of " in step.text]
    assert [(step.lit, step.blamed) for step in crossings] == [((7, 9), (8,))] * 2 + [
        ((8, 9), (7,))
    ] * 2
    assert "×\N{NO-BREAK SPACE}1.129" in explain(Scene.of(*TRIO), np.arange(3)).steps[0].text


def test_in_space_each_crease_comes_with_its_slices():
    told = explain(Scene.of(TETRAHEDRON, 1.7), np.arange(4))
    creases = [step for step in told.steps if "meet in a crease" in step.text]
    assert [(step.lit, len(step.curves)) for step in creases] == [((i, 3), 3) for i in range(3)]
    for step in creases:
        for i in step.lit:
            assert np.linalg.norm(step.curves[0] - TETRAHEDRON[i], axis=1) == pytest.approx(1.7)


@pytest.mark.parametrize(
    ("centers", "radii", "sentence", "filled"),
    [
        (
            *TRIO,
            "Rips fills 1 triangle whose disks share no point, and so misses the only hole.",
            [True],
        ),
        ([*TRIO[0], [1, 1]], [1, 2, 3, 1.2], "but misses no hole.", []),
        ([[0, 0], [2, 0], [0, 2], [2, 2], [3.7, 1]], 1, "misses 1 of 2 holes.", [False, True]),
        (
            TETRAHEDRON,
            1.7,
            "1 tetrahedron whose balls share no point, and so misses the only void.",
            [True],
        ),
        (RING, 0.9, "misses the only tunnel and invents 1 void.", []),
        (OCTAHEDRON, 0.9, "Rips and Čech are the same here", [False]),
        (np.empty((0, 3)), 1, "the same here", []),
    ],
)
def test_the_sentence(centers, radii, sentence, filled):
    comparison = compared(centers, radii)
    assert (sentence in comparison.sentence, comparison.filled.tolist()) == (True, filled)


@pytest.mark.parametrize("dimension", [2, 3])
def test_alpha_is_gudhis_and_filled_holes_account_for_the_missing_ones(dimension):
    for centers, radii in layouts.scenes(layouts.scattered, 5, dimension, n=80):
        comparison = compared(centers, radii)
        tree = gudhi.AlphaComplex(points=centers, weights=radii**2).create_simplex_tree()
        expected = {tuple(s) for s, value in tree.get_simplices() if value <= 0 and len(s) > 1}
        assert {
            tuple(row) for level in comparison.alpha.levels for row in level.rows.tolist()
        } == expected
        if dimension == 2:
            lost = len(comparison.filled) - gencech.rips_complex(centers, radii, 0).betti()[1]
            assert comparison.filled.sum() >= lost
