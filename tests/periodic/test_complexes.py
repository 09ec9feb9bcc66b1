"""The complex and the union on a torus."""

import json
import pickle
from itertools import combinations

import numpy as np
import pytest

import gencech
from tests import oracle
from tests.periodic import cells

BOTH = pytest.mark.parametrize("d", [2, 3])


def size_of(hole):
    return getattr(hole, "volume", None) or hole.area


def boundary_of(hole):
    return getattr(hole, "perimeter", None) or hole.area


def class_of(balls, shifts):
    pairs = sorted(zip(balls, map(tuple, shifts), strict=True))
    return tuple((ball, tuple(np.subtract(shift, pairs[0][1]))) for ball, shift in pairs)


def listed(complex_):
    return sorted(
        class_of(*simplex)
        for k in range(len(complex_.counts()))
        for simplex in zip(complex_.simplices(k).tolist(), complex_.shifts(k).tolist(), strict=True)
    )


@BOTH
def test_the_simplices_are_the_oracles_among_the_images(d):
    for scene in map(cells.wrapped, cells.scenes(d, 2)):
        of, shifts, centers = cells.images(scene, 3 if d == 2 else 2)
        wanted, radii = set(), scene.radii[of]
        for home in np.flatnonzero(~shifts.any(axis=1)):
            apart = np.linalg.norm(centers - centers[home], axis=1)
            near = np.flatnonzero(
                (apart <= radii + radii[home] + 1e-9) & (np.arange(len(of)) >= home)
            )
            if len(near) > 13:
                break
            for simplex in oracle.cech(centers[near], radii[near]):
                if 0 in simplex:
                    wanted.add(class_of(of[near[list(simplex)]], shifts[near[list(simplex)]]))
        else:
            assert listed(gencech.cech_complex(scene)) == sorted(wanted)


@BOTH
def test_witnesses_counts_and_betti_numbers_agree(d):
    for scene in cells.scenes(d):
        complex_ = gencech.cech_complex(scene)
        for k in range(len(counts := complex_.counts())):
            rows, shifts = complex_.simplices(k), complex_.shifts(k)
            offsets = scene.centers[rows] + shifts @ scene.cell - complex_.witnesses(k)[:, None]
            assert (np.linalg.norm(offsets, axis=2) <= scene.radii[rows] + 1e-7).all()
            assert not shifts[:, 0].any()
            assert rows.tolist() == sorted(rows.tolist())
        assert gencech.simplex_counts(scene) == counts
        euler = [sum(x[::2]) - sum(x[1::2]) for x in (counts, complex_.betti())]
        assert euler[0] == euler[1]
        if scene.radii.all():
            alive = [
                int(((x[:, 0] <= 1) & (x[:, 1] > 1)).sum()) for x in gencech.persistence(scene)
            ]
            assert complex_.betti() == alive
        if d == 3:
            assert len(complex_.tunnels()) == complex_.betti()[1]


@BOTH
def test_sizes_agree_with_a_grid_and_areas_with_each_other(d):
    for scene in cells.scenes(d):
        complex_, size = gencech.cech_complex(scene, max_dim=1), abs(np.linalg.det(scene.cell))
        share = (cells.clearance(scene, cells.grid(scene, {2: 90, 3: 21}[d])) <= 0).mean()
        assert complex_.covered() / size == pytest.approx(share, abs=0.02)
        holes = complex_.holes()
        assert complex_.covered() + sum(map(size_of, holes)) == pytest.approx(size)
        exposed = complex_.exposed()
        assert sum(map(boundary_of, holes)) == pytest.approx(exposed.sum(), abs=1e-6)
        for other, times in ((cells.retold(scene), 1), (cells.doubled(scene), 2)):
            again = gencech.cech_complex(other, max_dim=1)
            assert again.covered() == pytest.approx(times * complex_.covered(), abs=1e-8)
            assert again.exposed().sum() == pytest.approx(times * exposed.sum(), abs=1e-6)


@pytest.mark.parametrize(
    ("radius", "cell", "betti", "directions"),
    [
        (0.4, [1, 1], [1, 0, 0], [2]),
        (0.5, [1, 2], [1, 1, 0], [1]),
        (0.5, [1, 1], [1, 2, 0], [0]),
        (0.71, [1, 1], [1, 2, 1], []),
        (0.6, [1, 1, 1], [1, 3, 0, 0], [3]),
        (0.8, [1, 1, 3], [1, 2, 1, 0], [2]),
        (1.2, [1, 2, 2], [1, 3, 2, 0], [1]),
        (0.8, [1, 1, 1], [1, 3, 3, 0], [0]),
        (0.87, [1, 1, 1], [1, 3, 3, 1], []),
    ],
)
def test_one_ball_leaves_channels_in_so_many_directions(radius, cell, betti, directions):
    complex_ = gencech.cech_complex(gencech.Scene([[7] * len(cell)], radius, cell=cell))
    assert complex_.betti() == betti
    assert [(hole.directions, hole.balls) for hole in complex_.holes()] == [
        (n, (0,)) for n in directions
    ]


def test_a_hole_across_the_corner_is_one_hole_with_its_whole_outline():
    scene = gencech.Scene([[1, 1]], 1, cell=[2, 2])
    (hole,) = gencech.cech_complex(scene).holes()
    assert (hole.area, hole.perimeter) == pytest.approx((4 - np.pi, 2 * np.pi))
    assert len(hole.outline) == 4
    assert gencech.cech_complex(scene).births(1).tolist() == [1, 1]


@BOTH
def test_live_edits_give_the_fresh_complex(d):
    scene = cells.scattered(np.random.default_rng(0), d)
    live, centers, radii = gencech.LiveComplex(scene), scene.centers.copy(), scene.radii.copy()
    centers[1], radii[2] = 7.5, 0.1
    live.update(1, center=centers[1])
    live.update(2, radius=0.1)
    live.remove(0)
    live.add([0] * d, 0.7)
    with pytest.raises(gencech.ComplexTooLarge, match="images"):
        live.update(1, radius=1e4)
    edited = scene.replace(centers=centers, radii=radii, enabled=np.arange(len(scene)) > 0)
    fresh = gencech.cech_complex(edited.adding([[0] * d], 0.7))
    for each in (
        live.snapshot(),
        pickle.loads(pickle.dumps(live)).snapshot(),
        pickle.loads(pickle.dumps(fresh)),
    ):
        assert (listed(each), each.betti()) == (listed(fresh), fresh.betti())


def test_rips_has_every_set_of_images_that_touch_in_pairs():
    scene = cells.tiny(np.random.default_rng(0), 2)
    cech, rips = (listed(x(scene)) for x in (gencech.cech_complex, gencech.rips_complex))
    edges = {simplex for simplex in cech if len(simplex) == 2}
    assert set(cech) <= set(rips)
    for simplex in rips:
        assert all(class_of(*zip(*pair, strict=True)) in edges for pair in combinations(simplex, 2))


def test_a_ball_is_redundant_only_if_all_its_images_can_go():
    scene = gencech.Scene([[0, 0], [0.1, 0]], [1.5, 0.2], cell=[1, 1])
    assert gencech.analyze(scene)["redundant"] == [1]


def test_the_cell_is_saved_and_the_export_has_the_shifts(tmp_path):
    scene = cells.tiny(np.random.default_rng(1), 2)
    scene.save(tmp_path / "a.json", analysis=True)
    stored = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert (stored["version"], stored["cell"]) == (3, scene.cell.tolist())
    assert stored["analysis"]["shifts"][1] == gencech.cech_complex(scene).shifts(1).tolist()
    assert gencech.load(tmp_path / "a.json").cell.tolist() == scene.cell.tolist()
    with pytest.warns(UserWarning, match="periodic cell"):
        scene.save(tmp_path / "a.csv")


def test_a_key_named_cell_in_an_older_file_stays_the_users(tmp_path):
    stored = {"format": "gencech-scene", "version": 2, "dimension": 2, "balls": [], "cell": [1, 1]}
    (tmp_path / "a.json").write_text(json.dumps(stored))
    assert gencech.load(tmp_path / "a.json").cell is None


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"cell": [[1, 2], [2, 4]]}, "flat"),
        ({"cell": [1, 0]}, "flat"),
        ({"cell": [1, -1]}, "negative"),
        ({"cell": [1, 1, 1]}, "2 lengths"),
        ({"cell": [1, np.nan]}, "finite"),
        ({"cell": [4, 4], "field": [[0, 0], [1, 0], [0, 1]]}, "cannot have a field"),
        ({"cell": [4, 4], "walls": [[[0, 0], [1, 0]]]}, "cannot have walls"),
    ],
)
def test_what_a_torus_cannot_have_is_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        gencech.Scene([[0, 0]], 1, **keywords)


@pytest.mark.parametrize(
    "question",
    [
        gencech.plan,
        lambda scene: gencech.plan_fill(scene, radius=1),
        gencech.plan_sleep,
        gencech.field_coverage,
        gencech.evasion,
        lambda scene: gencech.signal(scene, [[0, 0]]),
    ],
)
def test_plans_and_intruders_are_refused(question):
    with pytest.raises(ValueError, match="periodic cell"):
        question(gencech.Scene([[0, 0]], 1, cell=[4, 4]))


def test_a_ball_far_larger_than_its_cell_is_refused_but_has_a_barcode():
    scene = gencech.Scene([[0, 0, 0]], 500, cell=[1, 1, 1])
    with pytest.raises(gencech.ComplexTooLarge, match="images"):
        gencech.cech_complex(scene)
    assert gencech.persistence(scene)[3][0, 0] == pytest.approx(0.75**0.5 / 500)


@BOTH
def test_an_empty_cell(d):
    report = gencech.analyze(gencech.Scene(np.empty((0, d)), 1, cell=[1] * d))
    assert (report["betti"], report["pores"]["void_fraction"]) == ([0] * (d + 1), 1)
