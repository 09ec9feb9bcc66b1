import math
from collections import Counter
from itertools import combinations

import gudhi
import numpy as np
import pytest

import gencech
from gencech import persistence
from gencech._analysis.session import Session
from gencech._base.growth import radii_at, radius_before
from gencech._geometry import lifted, pack
from gencech._scene.scene import Scene
from gencech._topology import Growth, listed_facets
from gencech._topology.filtrations import MOST_BALLS
from tests import layouts, oracle
from tests.benchmarks import cliffs

FAMILIES = [f for f in layouts.FAMILIES if f is not layouts.with_giant]
FAMILIES += [layouts.two_radii, layouts.lattice, layouts.flat]
GROWTHS = ["scale", "offset", "power"]


def bars_of(tree, dimension, convert=lambda x: x):
    tree.compute_persistence(2)
    found = (
        convert(np.reshape(tree.persistence_intervals_in_dimension(k), (-1, 2)))
        for k in range(dimension)
    )
    return [np.array(sorted(b[b[:, 1] > b[:, 0] + 1e-9].tolist())).reshape(-1, 2) for b in found]


def grown(radii, time, growth):
    return {"scale": radii * time, "offset": radii + time, "power": np.sqrt(radii**2 + time)}[
        growth
    ]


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


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("growth", GROWTHS)
@pytest.mark.parametrize("family", [*FAMILIES, layouts.with_giant])
def test_the_bars_are_those_of_the_full_filtration(family, growth, dimension):
    for centers, radii in layouts.scenes(family, 3, dimension, n=9):
        births = oracle.births(centers, radii, growth)
        tree = gudhi.SimplexTree()
        for simplex, birth in births.items():
            if birth < math.inf:
                tree.insert(simplex, birth)
        tree.compute_persistence(2, persistence_dim_max=True)
        size = np.ptp(centers, axis=0).max()
        unit = {"scale": 0, "offset": size, "power": size**2}[growth]
        for k, ours in enumerate(persistence(centers, radii, growth=growth)):
            theirs = np.reshape(tree.persistence_intervals_in_dimension(k), (-1, 2))
            mine, full = (b[b[:, 1] > b[:, 0] * (1 + 1e-9) + 1e-11 * unit] for b in (ours, theirs))
            # Births that are equal up to rounding must not decide the order.
            in_order = [
                np.array(sorted(b.tolist(), key=lambda bar: (float(f"{bar[0]:.7g}"), bar[1])))
                for b in (mine, full)
            ]
            np.testing.assert_allclose(*in_order, rtol=1e-10, atol=1e-11 * unit)
        if growth == "scale":
            complex_ = gencech.cech_complex(centers, radii, dimension)
            for k in range(dimension + 1):
                expected = [births[tuple(row)] for row in complex_.simplices(k).tolist()]
                np.testing.assert_allclose(complex_.births(k), expected, rtol=1e-10)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("growth", GROWTHS)
@pytest.mark.parametrize(
    "family", [layouts.scattered, layouts.two_radii, layouts.lattice, layouts.flat]
)
def test_larger_scenes_have_the_grown_betti_numbers_between_bar_ends(family, growth, dimension):
    centers, radii = family(np.random.default_rng(0), 400, dimension)
    diagrams = persistence(centers, radii, growth=growth)
    ends = np.unique(np.concatenate(diagrams).round(8))[:-1]
    between = (ends[1:] + ends[:-1]) / 2
    for time in [*between[:: 1 + len(between) // 12], ends[-1] + 1]:
        exact = gencech.cech_complex(centers, grown(radii, time, growth), 0).betti()
        assert alive(diagrams, time) == exact


@pytest.mark.parametrize("dimension", [2, 3])
def test_power_growth_gives_gudhis_weighted_alpha_bars(dimension):
    centers, radii = layouts.scattered(np.random.default_rng(2), 500, dimension)
    alpha = gudhi.AlphaComplex(points=centers, weights=radii**2, precision="exact")
    theirs = bars_of(alpha.create_simplex_tree(), dimension, lambda x: np.maximum(x, 0))
    assert_same(persistence(centers, radii, growth="power"), theirs)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("build", [gencech.cech_complex, gencech.rips_complex])
def test_a_simplex_of_any_size_appears_at_its_birth(build, dimension):
    centers, radii = layouts.scattered(np.random.default_rng(3), 25, dimension, density=4)
    complex_ = build(centers, radii)
    assert len(complex_.counts()) > dimension + 3
    tree = complex_.to_gudhi("scale")
    for scale in (0.3, 0.6, 0.9):
        born = {tuple(simplex) for simplex, birth in tree.get_simplices() if birth <= scale}
        assert born == oracle.listed(build(centers, radii * scale))
    assert complex_.births(3).tolist() == [tree.filtration(s) for s in complex_.simplices(3)]
    assert not complex_.births(2, "offset").any()


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_large_listing_has_the_births_that_hashing_its_faces_gives(dimension):
    """It spans several batches and threads, and its giant has more children than one comparison."""
    centers, radii = layouts.scattered(np.random.default_rng(0), 5000, dimension)
    radii[[0, 2500]] = 4
    cech, growing = gencech.cech_complex(centers, radii, 4), Growth(pack(centers, radii))
    rows = [cech.simplices(k) for k in range(1, 5)]
    for k, facets in enumerate(listed_facets(rows, len(radii))[1:], 2):
        for i in range(k + 1):
            assert np.array_equal(rows[k - 2][facets[:, i]], np.delete(rows[k - 1], k - i, axis=1))
        faces = rows[k - 1][:, list(combinations(range(k + 1), min(k, dimension) + 1))]
        births = growing.with_faces(faces.reshape(-1, faces.shape[2]))[-1][2]
        assert np.array_equal(cech.births(k), births.reshape(faces.shape[:2]).max(axis=1))


def test_the_births_of_an_edited_complex_follow_its_ids():
    centers, radii = layouts.scattered(np.random.default_rng(0), 30, density=3)
    live = gencech.LiveComplex(centers, radii)
    live.remove(3)
    live.add(centers[3], radii[3])
    fresh = gencech.cech_complex(
        *(np.concatenate([np.delete(x, 3, 0), x[3:4]]) for x in (centers, radii))
    )
    for k in range(5):
        np.testing.assert_allclose(live.snapshot().births(k), fresh.births(k))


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
        ({"growth": "linear"}, "growth must be"),
        ({"max_scale": -1}, "negative"),
        ({"max_scale": math.nan}, "nan"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        persistence([[0, 0]], 1, **options)


def test_rips_stays_bounded_and_does_not_cut_the_cech_bars_short():
    centers, radii = layouts.scattered(np.random.default_rng(0), 3000)
    with pytest.raises(gencech.ComplexTooLarge, match="max_scale"):
        persistence(centers, radii, "rips")
    cech, rips = Session(Scene.of(centers, radii)).find(["barcode"]).barcode.bars.values()
    assert 1 < rips.limit < 5
    assert cech.limit == math.inf
    assert alive(cech.intervals, 1e9) == [1, 0]
    assert alive(cech.intervals, 1) == gencech.cech_complex(centers, radii, 0).betti()
    assert alive(rips.intervals, 1) == gencech.rips_complex(centers, radii, 0).betti()


def test_too_many_balls_are_refused_with_what_to_do(monkeypatch):
    monkeypatch.setitem(MOST_BALLS, 2, 5)
    with pytest.raises(gencech.ComplexTooLarge, match="a sample"):
        persistence(np.eye(6, 2), 1)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("kind", ["cech", "rips"])
@pytest.mark.parametrize("growth", GROWTHS)
def test_each_cycle_exists_at_birth_and_is_filled_at_death_and_no_sooner(growth, kind, dimension):
    rng = np.random.default_rng(1)
    centers = rng.normal(size=(30, dimension))
    centers /= np.linalg.norm(centers, axis=1, keepdims=True) * rng.uniform(0.8, 1.2, (30, 1))
    radii, build = rng.uniform(0.15, 0.3, 30), getattr(gencech, f"{kind}_complex")
    bars = gencech.barcode(centers, radii, kind, growth=growth)

    def bounds(cycle, scale):
        k, tree = (
            cycle.shape[1] - 1,
            build(centers, grown(radii, scale, growth), dimension).to_gudhi(),
        )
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

    assert len(bars.diagram(dimension - 1))
    for k in range(1, dimension):
        for bar, (birth, death) in list(enumerate(bars.diagram(k)))[-3:]:
            cycle = bars.cycle(k, bar)
            faces = Counter(face for row in cycle.tolist() for face in combinations(row, k))
            assert all(count % 2 == 0 for count in faces.values())
            scales = birth * (1 + 1e-9), death * (1 - 1e-9), death * (1 + 1e-9)
            assert [bounds(cycle, scale) for scale in scales] == [False, False, True]
            if kind == "cech":
                reach = np.linalg.norm(centers - bars.filled_at(k, bar), axis=1)
                assert (reach / grown(radii, death, growth)).min() == pytest.approx(1)


def test_a_cycle_that_is_never_filled_is_named_by_ids():
    square = gencech.Scene([[0, 0], [2, 0], [2, 2], [0, 2], [9, 9]], 1, ids=[40, 30, 20, 10, 5])
    bars = gencech.barcode(square, "cech", 1.2)
    assert bars.cycle(1, 0).tolist() == [[10, 20], [10, 40], [20, 30], [30, 40]]
    assert bars.filled_at(1, 0) is None
    assert [5] in [bars.cycle(0, i)[0].tolist() for i in (-1, -2)]
    with pytest.raises(ValueError, match="1 bars of dimension 1"):
        bars.cycle(1, 1)
    with pytest.raises(ValueError, match="dimensions 0 to 1"):
        bars.diagram(2)


def test_to_gudhi_keeps_the_simplices_and_the_ids():
    live = gencech.LiveComplex(*layouts.scattered(np.random.default_rng(0), 30))
    live.remove(3)
    snapshot = live.snapshot()
    assert {tuple(s) for s, _ in snapshot.to_gudhi().get_simplices()} == oracle.listed(snapshot)
    assert gencech.rips_complex([], 1).to_gudhi().num_simplices() == 0


@pytest.mark.parametrize("growth", ["scale", "offset", "power"])
def test_a_radius_that_is_dragged_while_grown_is_taken_back_to_its_own_size(growth):
    (grown,) = radii_at(np.array([1.5]), 0.7, growth)
    assert radius_before(grown, 0.7, growth) == pytest.approx(1.5)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("growth", ["scale", "offset", "power"])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_bars_up_to_a_time_are_the_start_of_the_whole_barcode(family, growth, dimension):
    centers, radii = family(np.random.default_rng(3), 14, dimension)
    whole = gencech.persistence(centers, radii, growth=growth)
    times = np.unique(np.concatenate(whole))[:-1]
    for limit in [1.0, *np.quantile(times, [0.3, 0.8]) * 1.0123] if len(times) else []:
        found = gencech.persistence(centers, radii, max_scale=limit, growth=growth)
        for ours, bars in zip(found, whole, strict=True):
            bars = bars[bars[:, 0] <= limit]
            bars[bars[:, 1] > limit, 1] = np.inf
            assert np.sort(ours, axis=0) == pytest.approx(np.sort(bars, axis=0), rel=1e-6)


def test_curves_are_refused_early_and_need_no_triangulation_up_to_a_time(monkeypatch):
    inserted, insert = [], lifted.insert_points
    monkeypatch.setattr(
        lifted, "insert_points", lambda *a: inserted.append(insert(*a)) or inserted[-1]
    )
    with pytest.raises(gencech.ComplexTooLarge, match="max_scale"):
        cliffs.knot(20_000)()
    assert 0 < sum(inserted) < 5000
    inserted.clear()
    assert np.isinf(cliffs.roads(4000)().diagram(0)[:, 1]).sum() == 1 and not inserted


def test_long_columns_are_reduced_as_short_ones_are():
    angles = np.arange(700) * 0.05
    centers = np.column_stack([np.cos(angles), np.sin(angles), angles / 10])
    centers += np.random.default_rng(0).normal(size=centers.shape) * 1e-3
    tree = gudhi.AlphaComplex(points=centers).create_simplex_tree()
    ours = [bars[bars[:, 1] > bars[:, 0] + 1e-9] for bars in gencech.persistence(centers, 1)]
    assert_same(ours, bars_of(tree, 3, np.sqrt))
