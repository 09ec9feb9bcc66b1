import math
from collections import Counter
from itertools import combinations

import gudhi
import numpy as np
import pytest

import gencech
from gencech import persistence
from gencech._analysis.session import Session
from gencech._geometry.balls import pack
from gencech._scene.scene import Scene
from gencech._topology.persistence import find_barcode
from tests import layouts, oracle

FAMILIES = [f for f in layouts.FAMILIES if f is not layouts.with_giant]


def bars_of(tree, dimension, convert=lambda x: x):
    tree.compute_persistence(2)
    found = (
        convert(np.reshape(tree.persistence_intervals_in_dimension(k), (-1, 2)))
        for k in range(dimension)
    )
    return [np.array(sorted(b[b[:, 1] > b[:, 0] + 1e-9].tolist())).reshape(-1, 2) for b in found]


def alive(diagrams, scale):
    return [int(((bars[:, 0] <= scale) & (scale < bars[:, 1])).sum()) for bars in diagrams]


def assert_same(ours, theirs):
    for mine, expected in zip(ours, theirs, strict=True):
        np.testing.assert_allclose(mine, expected, rtol=1e-8)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("wobble", [0, 1e-13], ids=["equal", "the-general-path"])
def test_equal_radii_give_gudhis_alpha_and_rips_bars(dimension, wobble):
    for seed in range(3):
        rng = np.random.default_rng(seed)
        centers, radii = rng.uniform(0, 5, (40, dimension)), 0.5 + wobble * rng.uniform(size=40)
        alpha = gudhi.AlphaComplex(points=centers, precision="exact").create_simplex_tree()
        rips = gudhi.RipsComplex(points=centers).create_simplex_tree(dimension)
        assert_same(
            persistence(centers, radii), bars_of(alpha, dimension, lambda x: 2 * np.sqrt(x))
        )
        assert_same(persistence(centers, radii, "rips"), bars_of(rips, dimension))


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_bars_alive_either_side_of_each_event_are_the_exact_betti_numbers(family, dimension):
    for centers, radii in layouts.scenes(family, 4, dimension, n=12):
        for kind, build in (("cech", gencech.cech_complex), ("rips", gencech.rips_complex)):
            diagrams = persistence(centers, radii, kind)
            events = np.unique(np.concatenate(diagrams))
            events = events[(events > 1e-6) & np.isfinite(events)]
            for scale in [1e-5, 50, *events * (1 - 1e-9), *events * (1 + 1e-9)]:
                assert alive(diagrams, scale) == build(centers, radii * scale, 0).betti()


@pytest.mark.parametrize("family", [layouts.snapped, layouts.touching, layouts.far_away])
def test_tangencies_are_born_at_exactly_one(family):
    for centers, radii in layouts.scenes(family, 15):
        expected = oracle.betti(oracle.cech(centers, radii), 2)
        assert alive(persistence(centers, radii, max_scale=1), 1) == expected
        assert alive(persistence(centers, radii), 1) == expected


def test_the_hole_between_three_touching_disks_dies_at_a_closed_form():
    centers, radii = np.array([[0, 0], [3, 0], [0, 4]]), np.array([1, 2, 3])
    ((birth, death),) = persistence(centers, radii)[1]
    # The point (x, y) is as many radii from each center when x = (3 - s) / 2, y = 2 - s, s = t².
    assert (birth, death**2) == (1, pytest.approx((13 - math.sqrt(44)) / 5))
    assert persistence(centers, radii, "rips")[1].shape == (0, 2)
    assert persistence(centers, radii, max_scale=1.05)[1].tolist() == [[1, math.inf]]


@pytest.mark.parametrize("kind", ["cech", "rips"])
def test_the_smallest_scenes(kind):
    assert [bars.shape for bars in persistence([], 1, kind)] == [(0, 2)] * 2
    assert persistence([[1, 2, 3]] * 2, 1, kind)[0].tolist() == [[0, math.inf]]
    assert persistence([[0, 0], [1, 0], [1, 0]], 0, kind)[0].tolist() == [[0, math.inf]] * 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kind": "alpha"}, "kind must be"),
        ({"max_scale": -1}, "negative"),
        ({"max_scale": math.nan}, "nan"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        persistence([[0, 0]], 1, **options)


def test_a_large_scene_limits_the_range_or_says_what_to_do():
    centers, radii = layouts.scattered(np.random.default_rng(0), 3000)
    with pytest.raises(gencech.ComplexTooLarge, match="max_scale"):
        persistence(centers, radii, "rips")
    barcode = Session(Scene.of(centers, radii)).find(["barcode"]).barcode
    assert 1 < barcode.span <= barcode.limit < 5
    assert alive(barcode.intervals["cech"], 1) == gencech.cech_complex(centers, radii, 0).betti()


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("kind", ["cech", "rips"])
def test_each_cycle_exists_at_birth_and_is_filled_at_death_and_no_sooner(kind, dimension):
    rng = np.random.default_rng(1)
    centers = rng.normal(size=(40, dimension))
    centers /= np.linalg.norm(centers, axis=1, keepdims=True) * rng.uniform(0.8, 1.2, (40, 1))
    radii, build = rng.uniform(0.3, 0.5, 40), getattr(gencech, f"{kind}_complex")
    bars = find_barcode(pack(centers, radii), dimension)[0][kind]

    def bounds(cycle, scale):
        k, tree = cycle.shape[1] - 1, build(centers, radii * scale, dimension).to_gudhi()
        for simplex in cycle.tolist():
            assert tree.find(simplex)
        pivots = {}
        for simplex in [*(s for s, _ in tree.get_skeleton(k + 1) if len(s) == k + 2), None]:
            chain = set(combinations(simplex, k + 1) if simplex else map(tuple, cycle.tolist()))
            while chain and max(chain) in pivots:
                chain ^= pivots[max(chain)]
            if chain:
                pivots[max(chain)] = chain
        return not chain

    assert len(bars.intervals[-1])
    for k in range(1, dimension):
        for bar, (birth, death) in enumerate(
            bars.intervals[k][-3:], max(len(bars.intervals[k]) - 3, 0)
        ):
            cycle = bars.cycle(k, bar)
            faces = Counter(face for row in cycle.tolist() for face in combinations(row, k))
            assert all(count % 2 == 0 for count in faces.values())
            scales = birth * (1 + 1e-9), death * (1 - 1e-9), death * (1 + 1e-9)
            assert [bounds(cycle, scale) for scale in scales] == [False, False, True]


def test_to_gudhi_keeps_the_simplices_and_the_ids():
    live = gencech.LiveComplex(*layouts.scattered(np.random.default_rng(0), 30))
    live.remove(3)
    snapshot = live.snapshot()
    assert {tuple(s) for s, _ in snapshot.to_gudhi().get_simplices()} == oracle.listed(snapshot)
    assert gencech.rips_complex([], 1).to_gudhi().num_simplices() == 0
