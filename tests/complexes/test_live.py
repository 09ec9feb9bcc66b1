import numpy as np
import pytest

import gencech
from gencech._complexes.build import list_complex
from gencech._complexes.editable import EditableComplex
from gencech._geometry.balls import pack
from gencech._geometry.index import BallIndex
from tests import layouts, oracle
from tests.checks import assert_witnesses


@pytest.mark.parametrize("family", layouts.FAMILIES)
@pytest.mark.parametrize(("dimension", "max_dim"), [(2, None), (2, 1), (2, 0), (3, None), (3, 2)])
def test_any_edits_equal_a_fresh_build(family, dimension, max_dim):
    rng = np.random.default_rng(3)
    pool = list(zip(*family(rng, 46, dimension), strict=True))
    centers, radii = np.zeros((50, dimension)), np.zeros(50)
    ids = list(range(6))
    for i in ids:
        centers[i], radii[i] = pool.pop()
    live = gencech.LiveComplex(centers[:6], radii[:6], max_dim)
    for center, radius in pool:
        action = rng.choice(["add", "move", "resize", "remove"]) if ids else "add"
        i = live.add(center, radius) if action == "add" else int(rng.choice(ids))
        if action == "add":
            centers[i], radii[i] = center, radius
            ids.append(i)
        elif action == "move":
            live.update(i, center=center)
            centers[i] = center
        elif action == "resize":
            live.update(i, radius=radius)
            radii[i] = radius
        else:
            live.remove(i)
            ids.remove(i)
        snapshot, fresh = live.snapshot(), gencech.cech_complex(centers[ids], radii[ids], max_dim)
        assert snapshot.counts() == fresh.counts()
        for k in range(len(fresh.counts())):
            assert (snapshot.simplices(k) == np.array(ids)[fresh.simplices(k)]).all()
        assert snapshot.betti() == fresh.betti()
        assert_witnesses(snapshot, centers, radii)


def test_many_edits_in_a_large_scene_with_a_giant():
    rng = np.random.default_rng(0)
    centers, radii = layouts.scattered(rng, 800)
    radii[0] = 15
    live = gencech.LiveComplex(centers, radii)
    for i in [*rng.permutation(800)[:500].tolist(), 0]:
        centers[i] += rng.normal(size=2)
        live.update(i, centers[i])
    assert oracle.listed(live.snapshot()) == oracle.listed(gencech.cech_complex(centers, radii))


def test_ids_are_never_reused_and_snapshots_stay_put():
    live = gencech.LiveComplex([], [])
    first = live.add([0, 0], 1)
    before = live.snapshot()
    live.remove(first)
    assert (first, live.add([5, 5], 1)) == (0, 1)
    assert before.simplices(0).tolist() == [[0]]
    assert before.covered() == pytest.approx(np.pi)
    with pytest.raises(ValueError, match="no ball 0"):
        live.update(first, radius=2)


@pytest.mark.parametrize(
    "edit",
    [
        lambda live: live.update(1, center=[np.nan, 0]),
        lambda live: live.update(1, center=[1, 2, 3]),
        lambda live: live.update(1, center="ab"),
        lambda live: live.update(1, center=[9, 9], radius=-1),
        lambda live: live.update(1, radius=[1, 2]),
    ],
)
def test_a_bad_edit_names_the_ball_and_changes_nothing(edit):
    live = gencech.LiveComplex([[0, 0], [1, 0]], 1)
    with pytest.raises(ValueError, match="ball 1"):
        edit(live)
    assert live.snapshot().counts() == [2, 1]


def simplices_of(listing):
    return {tuple(row) for level in listing.levels for row in level.rows.tolist()}


def test_an_edit_that_is_too_large_is_undone():
    centers = np.vstack([np.zeros((8, 2)), [[9, 9], [9, 10]]])
    complex_ = EditableComplex(BallIndex(pack(centers, np.ones(10)), 2), None, limit=15_000)
    before = simplices_of(complex_.listing())
    with pytest.raises(gencech.ComplexTooLarge):
        complex_.edit({8: np.array([0.0, 0, 0, 1])})
    assert simplices_of(complex_.listing()) == before
    complex_.edit({9: None})
    assert complex_.change() == (0, 2, 0)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_batch_reports_its_net_change_and_keeps_the_hollow_sets(dimension):
    rng = np.random.default_rng(5)
    balls = pack(*layouts.scattered(rng, 60, dimension, density=1.5))
    complex_ = EditableComplex(BallIndex(balls.copy(), dimension), dimension)
    for _ in range(10):
        before = simplices_of(complex_.listing())
        moved = rng.permutation(60)[:5].tolist()
        balls[moved, :dimension] += rng.normal(0, 0.3, (5, dimension))
        complex_.edit({i: balls[i] for i in moved})
        change = complex_.change()
        fresh = list_complex(BallIndex(balls.copy(), dimension), dimension)
        after = simplices_of(fresh)
        assert (change.added, change.removed) == (len(after - before), len(before - after))
        assert change.reused > 0
        hollow = {size: sorted(rows.tolist()) for size, rows in complex_.listing().hollow.items()}
        assert hollow == {size: rows.tolist() for size, rows in fresh.hollow.items()}
