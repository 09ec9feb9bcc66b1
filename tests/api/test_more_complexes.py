"""The alpha complex, what Rips misses or invents, and complexes that are listed only on demand."""

import json
import pickle

import gudhi
import numpy as np
import pytest

import gencech
from gencech._analysis import Session, explain
from gencech._cli.main import main
from gencech._models import complexes
from gencech._render import pane_title
from gencech._scene import Scene
from tests import layouts, oracle

HEXAGON = np.column_stack([np.cos(np.arange(6) * np.pi / 3), np.sin(np.arange(6) * np.pi / 3)])


@pytest.mark.parametrize("dimension", [2, 3])
def test_alpha_is_gudhis_weighted_alpha_complex(dimension):
    centers, radii = layouts.scattered(np.random.default_rng(0), 80, dimension, density=2)
    tree = gudhi.AlphaComplex(points=centers, weights=radii**2).create_simplex_tree()
    expected = {tuple(simplex) for simplex, value in tree.get_simplices() if value <= 0}
    alpha = gencech.alpha_complex(centers, radii)
    assert oracle.listed(alpha) == expected
    assert alpha.betti() == oracle.betti(expected, dimension)
    assert gencech.alpha_complex([], 1).counts() == []


def test_rips_misses_the_hole_of_three_and_not_that_of_four():
    centers = [[0, 0], [1.9, 0], [0.95, 1.65], [0, -1.9], [1.9, -1.9]]
    assert [hole.balls for hole in gencech.cech_complex(centers, 1).missed_by_rips()] == [(0, 1, 2)]
    corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
    assert len(gencech.cech_complex(corners, 1.66).missed_by_rips()) == 1


def test_the_hexagon_is_a_sphere_in_rips():
    rips = gencech.rips_complex(HEXAGON, 0.9)
    assert (rips.betti(), rips.betti(up_to=2), rips.betti(up_to=0)) == ([1, 0], [1, 0, 1], [1])
    voids = gencech.barcode(HEXAGON, 1, "rips", max_dim=2).diagram(2)
    assert voids == pytest.approx(np.array([[3**0.5 / 2, 1]]))
    assert gencech.barcode(HEXAGON, 1, max_dim=2).diagram(2).shape == (0, 2)
    snapshot = Session(Scene.of(HEXAGON, 0.9)).find(["comparison", "totals"])
    assert pane_title("rips", snapshot) == "Rips: no holes, 1 void"
    assert "invents 1 void" in snapshot.comparison.sentence
    assert gencech.analyze(gencech.Scene(HEXAGON, 0.9))["rips_betti"] == [1, 0]


def test_rips_voids_in_the_plane_are_gudhis():
    found = []
    for seed in range(12):
        centers = HEXAGON.repeat(2, 0) + np.random.default_rng(seed).normal(0, 0.05, (12, 2))
        found.append(gencech.rips_complex(centers, 0.88).betti(2))
        assert found[-1] == oracle.betti(oracle.rips(centers, 0.88), 3)
    assert any(betti[2] for betti in found)


def test_reading_above_max_dim_is_empty_and_warns():
    pile = [[0, 0]] * 3, 1, 1
    for complex_ in (
        gencech.cech_complex(*pile),
        gencech.rips_complex(*pile),
        gencech.LiveComplex(*pile).snapshot(),
    ):
        with pytest.warns(UserWarning, match="max_dim is 1") as caught:
            assert complex_.simplices(2).shape == (0, 3)
        assert caught[0].filename == __file__


def test_the_holes_of_a_dense_scene_need_no_listing(monkeypatch):
    centers, radii = layouts.scattered(np.random.default_rng(0), 60, density=12)
    listings, list_rows = [], complexes.list_rows
    monkeypatch.setattr(
        complexes, "list_rows", lambda *a, **k: listings.append(1) or list_rows(*a, **k)
    )
    complex_ = gencech.cech_complex(centers, radii, 5)
    assert (complex_.betti(), complex_.holes(), listings) == ([1, 0], [], [])
    assert len(complex_.witnesses(5)) == gencech.simplex_counts(centers, radii)[5]
    assert listings == [1]
    copy = pickle.loads(pickle.dumps(gencech.cech_complex(centers, radii, 5)))
    assert np.array_equal(copy.witnesses(2), complex_.witnesses(2))


@pytest.mark.parametrize("dimension", [2, 3])
def test_no_two_steps_of_an_explanation_read_the_same(dimension):
    corners = [[0, 0], [3.8, 0], [1.9, 3.3], [1.9, 1.1]], [2, 2, 2, 3]
    if dimension == 3:
        corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1], [0, 0, 0]], 1.66
    texts = [step.text for step in explain(Scene.of(*corners), np.arange(dimension + 2)).steps]
    assert len(set(texts)) == len(texts) > 8
    assert not any("Helly" in text for text in texts)


def test_the_barcode_command_and_the_births_in_json(tmp_path, capsys):
    (source := tmp_path / "a.csv").write_text("x,y,r\n0,0,1\n3,0,0.5\n")
    assert main(["barcode", str(source), "--growth", "offset", "--probe", "0.25"]) == 0
    assert capsys.readouterr().out == "dimension,birth,death\n0,0.0,0.5\n0,0.0,inf\n"
    target = tmp_path / "a.json"
    assert (
        main(["barcode", str(source), "--kind", "rips", "--max-scale", "1", "-o", str(target)]) == 0
    )
    assert json.loads(target.read_text())["diagrams"] == [[[0, None], [0, None]], []]
    for output, cause in ((source, "that is the input"), (tmp_path / "a.txt", ".csv or .json")):
        assert main(["barcode", str(source), "-o", str(output)]) == 2
        assert cause in capsys.readouterr().err
    gencech.Scene([[0, 0], [2, 0]], [1, 3]).save(target, analysis=True)
    assert json.loads(target.read_text())["analysis"]["births"] == [[0, 0], [0.5]]
