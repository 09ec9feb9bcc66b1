"""Barcodes that start before time 0, and the loops of their bars."""

import gudhi
import numpy as np
import pytest

import gencech
from tests import layouts

ANGLES = np.arange(6) * np.pi / 3
BENZENE = 1.39 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES), 0 * ANGLES])


def test_a_ring_that_is_filled_at_time_0_has_its_bar():
    assert not len(gencech.persistence(BENZENE, 1.7, growth="offset")[1])
    barcode = gencech.barcode(BENZENE, 1.7, growth="offset", min_scale=-np.inf)
    assert barcode.diagram(1) == pytest.approx(np.array([[1.39 / 2 - 1.7, 1.39 - 1.7]]))
    assert len(barcode.cycle(1, 0)) == 6
    assert barcode.filled_at(1, 0) == pytest.approx([0, 0, 0])


@pytest.mark.parametrize("cell", [None, [90, 90]])
def test_a_nested_ball_that_is_not_yet_born_hides_no_other(cell):
    scene = gencech.Scene([[6, 7], [5, 9], [1, 3], [3, 8], [9, 5]], [5, 1, 8, 7, 8], cell=cell)
    groups = gencech.persistence(scene, growth="offset", min_scale=-np.inf)[0]
    assert groups[-1] == pytest.approx([-5, (13**0.5 - 13) / 2])


def long_ones(bars):
    bars = np.reshape(bars, (-1, 2))
    return np.sort(bars[bars[:, 1] - bars[:, 0] > 1e-8], axis=0)


@pytest.mark.parametrize("d", [2, 3])
@pytest.mark.parametrize("family", [*layouts.FAMILIES[:6], layouts.hexagonal])
def test_offset_bars_are_the_unions_at_every_time(family, d):
    for seed in range(4):
        centers, radii = family(np.random.default_rng(seed), 16, d)
        bars = gencech.persistence(centers, radii, growth="offset", min_scale=-np.inf)
        events = np.unique(np.concatenate([-radii, *map(np.ravel, bars)]).round(7))[:-1]
        for time in events[events < 0] + 2e-7:
            born = radii + time >= 0
            betti = gencech.alpha_complex(centers[born], radii[born] + time).betti()
            assert [((x[:, 0] <= time) & (time < x[:, 1])).sum() for x in bars] == betti


@pytest.mark.parametrize("d", [2, 3])
def test_power_bars_are_those_of_gudhis_weighted_alpha_complex(d):
    centers, radii = layouts.scattered(np.random.default_rng(d), 150, d, 3)
    tree = gudhi.AlphaComplex(points=centers, weights=radii**2).create_simplex_tree()
    tree.compute_persistence()
    for k, bars in enumerate(
        gencech.persistence(centers, radii, growth="power", min_scale=-np.inf)
    ):
        assert long_ones(bars) == pytest.approx(
            long_ones(tree.persistence_intervals_in_dimension(k))
        )


@pytest.mark.parametrize("kind", ["cech", "rips"])
@pytest.mark.parametrize("growth", ["scale", "offset", "power"])
@pytest.mark.parametrize("span", [(-0.4, None), (0, None), (0.3, 0.9), (-0.5, -0.1), (-0.3, 0.1)])
def test_a_later_start_and_an_earlier_end_only_cut_the_bars(kind, growth, span):
    balls, (start, end) = layouts.scattered(np.random.default_rng(0), 40, 2, 2), span
    whole = gencech.persistence(*balls, kind, growth=growth, min_scale=-np.inf)
    for bars, cut in zip(
        whole, gencech.persistence(*balls, kind, end, growth, min_scale=start), strict=True
    ):
        bars = np.maximum(bars[bars[:, 0] <= (end or np.inf)], start)
        bars[bars[:, 1] > (end or np.inf), 1] = np.inf
        assert long_ones(cut) == pytest.approx(long_ones(bars))


@pytest.mark.parametrize(("start", "end"), [(np.inf, None), (np.nan, None), ("a", None), (2, 1)])
def test_a_span_that_makes_no_sense_is_refused(start, end):
    with pytest.raises(ValueError, match="min_scale"):
        gencech.barcode(BENZENE, 1, max_scale=end, min_scale=start)


def test_each_hole_of_a_lattice_gets_its_own_square_although_all_are_born_at_once():
    centers = np.indices((7, 7)).reshape(2, -1).T
    barcode = gencech.barcode(np.random.default_rng(0).permutation(centers), 0.55, growth="offset")
    loops = {barcode.cycle(1, i).tobytes(): len(barcode.cycle(1, i)) for i in range(36)}
    assert list(loops.values()) == [4] * 36
