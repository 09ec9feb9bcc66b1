"""Barcodes on a torus."""

from math import comb

import gudhi
import numpy as np
import pytest

import gencech
from tests.periodic import cells

BOTH = pytest.mark.parametrize("d", [2, 3])
LAWS = pytest.mark.parametrize("growth", ["scale", "offset", "power"])


def ends(bars, finite):
    """The births and the deaths, each in order, of the finite or of the endless bars."""
    bars = bars[(bars[:, 1] - bars[:, 0] > 1e-7) & (np.isfinite(bars[:, 1]) == finite)]
    return np.sort(bars, axis=0)


def with_size(d):
    return [scene for scene in cells.scenes(d) if scene.radii.any()]


@BOTH
def test_a_periodic_grid_gives_the_same_bars(d):
    side = {2: 120, 3: 26}[d]
    for scene in cells.scenes(d, 2):
        values = cells.clearance(scene, cells.grid(scene, side))
        cubes = gudhi.PeriodicCubicalComplex(
            top_dimensional_cells=values, periodic_dimensions=[True] * d
        )
        cubes.compute_persistence(2)
        error = np.linalg.norm(scene.cell, axis=1).sum() / side / 2
        for k, bars in enumerate(gencech.persistence(scene, growth="offset", min_scale=-np.inf)):
            theirs = cubes.persistence_intervals_in_dimension(k)
            assert gudhi.bottleneck_distance(bars, theirs, 1e-6) < error


@BOTH
@LAWS
def test_a_doubled_cell_has_each_finite_bar_twice(d, growth):
    for scene in with_size(d):
        once, twice = (gencech.persistence(x, growth=growth) for x in (scene, cells.doubled(scene)))
        assert [len(ends(bars, False)) for bars in twice] == [comb(d, k) for k in range(d + 1)]
        for k in range(d + 1):
            own, more = ends(once[k], True), ends(twice[k], True)
            deaths = np.isclose(own[:, None, 1], more[:, 1], atol=1e-9).sum(axis=1)
            # The two copies of a cycle that winds round the cell are one cycle of its double.
            assert (deaths > 0).all()
            assert (deaths < 2).sum() <= 1
            assert abs(len(more) - 2 * len(own)) <= comb(d, k)
        assert once[d] == pytest.approx(twice[d])


@BOTH
@LAWS
def test_a_shift_and_another_basis_change_nothing(d, growth):
    for scene in with_size(d):
        both = (
            gencech.persistence(x, growth=growth, min_scale=-9)
            for x in (scene, cells.retold(scene))
        )
        for one, other in zip(*both, strict=True):
            for finite in (True, False):
                assert ends(one, finite) == pytest.approx(ends(other, finite), abs=1e-9)


@BOTH
@LAWS
def test_the_bars_alive_at_a_time_are_the_unions_betti_numbers(d, growth):
    grown = {"scale": np.multiply, "offset": np.add, "power": lambda r, t: np.sqrt(r * r + t)}
    for scene in with_size(d):
        bars = gencech.persistence(scene, growth=growth)
        events = np.unique(np.concatenate(bars).round(6))[:-1]
        for time in np.random.default_rng(0).choice(events, 3) + 1.1e-6:
            alive = [int(((each[:, 0] <= time) & (time < each[:, 1])).sum()) for each in bars]
            later = scene.replace(radii=grown[growth](scene.radii, time))
            assert gencech.alpha_complex(later).betti() == alive


def test_one_ball_alone():
    bars = gencech.persistence(gencech.Scene([[9, 9, 9]], 0.5, cell=[3, 4, 12]), growth="offset")
    assert [(each[:, 0] * 2 + 1).round(9).tolist() for each in bars] == [
        [1],
        [3, 4, 12],
        [5, round(153**0.5, 9), round(160**0.5, 9)],
        [13],
    ]
    assert np.isinf(np.concatenate(bars)[:, 1]).all()


@BOTH
def test_many_balls_have_the_bars_of_a_cell_with_all_its_images(d):
    """With many balls only the nearest images are used, so too few of them would show here."""
    rng = np.random.default_rng(d)
    centers = rng.uniform(0, 1, (600, d))
    centers = centers[np.linalg.norm(centers % 1 - 0.5, axis=1) < 0.6]  # A pore at the corner.
    scene = gencech.Scene(centers, rng.uniform(0.01, 0.04, len(centers)), cell=[1] * d)
    for growth in ("scale", "offset", "power"):
        both = (gencech.persistence(x, growth=growth) for x in (scene, cells.retold(scene)))
        for k, (one, other) in enumerate(zip(*both, strict=True)):
            assert len(ends(one, False)) == comb(d, k)
            assert ends(one, True) == pytest.approx(ends(other, True), abs=1e-9)


@BOTH
def test_cycles_close_and_a_bar_is_filled_at_a_point_just_reached(d):
    for scene in with_size(d)[::2]:
        barcode = gencech.barcode(scene, growth="offset")
        for k in range(1, d + 1):
            for i, (_, death) in enumerate(barcode.diagram(k)):
                rows = barcode.cycle(k, i)
                sides = [np.delete(rows, omitted, axis=1) for omitted in range(k + 1)]
                assert len(rows)
                assert not (np.unique(np.vstack(sides), axis=0, return_counts=True)[1] % 2).any()
                if death < np.inf:
                    point = barcode.filled_at(k, i)
                    point -= np.floor(point @ np.linalg.inv(scene.cell)) @ scene.cell
                    assert cells.clearance(scene, point[None]) == pytest.approx([death])


def test_rips_needs_an_end_and_then_has_the_loops_of_the_torus():
    scene = gencech.Scene(np.indices((5, 5)).reshape(2, -1).T, 0.5, cell=[5, 5])
    with pytest.raises(ValueError, match="max_scale"):
        gencech.persistence(scene, kind="rips")
    loops = gencech.persistence(scene, kind="rips", max_scale=1.5)[1]
    assert ends(loops, True) == pytest.approx(np.tile([1, 2**0.5], (24, 1)))
    assert ends(loops, False).tolist() == [[1, np.inf]] * 2
    assert gencech.rips_complex(scene.replace(radii=0.75)).betti() == [1, 2, 1]
