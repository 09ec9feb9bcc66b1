from itertools import combinations

import numpy as np
import pytest

import gencech
from gencech._analysis.session import Session
from gencech._base import no_progress
from gencech._models import balls as ball_model
from gencech._scene.scene import Scene
from gencech._topology import tunnel_bars
from tests import layouts


def edited(scene, rng, others):
    row = rng.integers(len(scene), size=rng.integers(1, 3))
    match rng.integers(5):
        case 0:
            return scene.setting("centers", row, others.centers[row % len(others)])
        case 1:
            return scene.setting("radii", row, others.radii[row % len(others)])
        case 2:
            return scene.setting("enabled", row, ~scene.enabled[row])
        case 3:
            return scene.taking(np.delete(np.arange(len(scene)), row))
    return scene.adding(others.taking(row % len(others)))


def porous(rng, n, dimension):
    centers, radii = layouts.scattered(rng, n, dimension)
    return centers, 0.5 + radii / 2


def cubes(rng, n, dimension):
    return layouts.lattice(rng, n, dimension)[0], rng.choice([0.75, 0.8, 0.8, 1], n)


@pytest.mark.parametrize("family", [porous, cubes, layouts.snapped, layouts.touching, layouts.flat])
def test_patched_voids_are_those_found_afresh(family, monkeypatch):
    monkeypatch.setattr(ball_model, "_LEAST_PATCHED", 0)
    patched, patch = [], ball_model.patch_voids
    monkeypatch.setattr(
        ball_model, "patch_voids", lambda *a: patched.append(patch(*a)) or patched[-1]
    )
    rng, n = np.random.default_rng(0), 110 if family in (porous, cubes) else 30
    scene, others = (Scene.of(*family(rng, n, 3)) for _ in range(2))
    session = Session(scene)
    for _ in range(25):
        ours = session.find(["simplices", "holes"]).holes
        fresh = Session(scene).find(["holes"]).holes
        assert ours.betti == fresh.betti
        assert ours.covered == pytest.approx(fresh.covered)
        described = [
            sorted(
                (
                    round(size, 9),
                    *each.boxes[void].round(7).ravel(),
                    (each.surfaces[1] == void).any(),
                )
                for void, size in enumerate(each.sizes)
            )
            for each in (ours, fresh)
        ]
        assert described[0] == described[1]
        triangles, voids = ours.surfaces
        slack = 0.3 * scene.radii.max()
        assert (triangles.min(axis=1) > ours.boxes[voids, 0] - slack).all()
        assert (triangles.max(axis=1) < ours.boxes[voids, 1] + slack).all()
        session.follow(scene := edited(scene, rng, others))
    assert sum(each is not None for each in patched) > 15


@pytest.mark.parametrize("family", [porous, cubes, layouts.crowded, layouts.touching])
def test_weak_spots_in_space_are_what_removing_each_ball_shows(family):
    centers, radii = family(np.random.default_rng(1), 40 if family in (porous, cubes) else 12, 3)
    spots = Session(Scene.of(centers, radii)).find(["failures"]).failures
    whole = gencech.cech_complex(centers, radii, 0)
    for i in range(len(radii)):
        rest = gencech.cech_complex(np.delete(centers, i, 0), np.delete(radii, i), 0)
        opens = any(
            np.linalg.norm(void.surface() - centers[i], axis=2).max() < radii[i]
            for void in rest.holes()
        )
        splits = rest.betti()[0] > whole.betti()[0]
        assert (i in spots.ids[spots.opens_hole], i in spots.ids[spots.splits_network]) == (
            opens,
            splits,
        )
        same = rest.betti() == whole.betti() and rest.covered() > whole.covered() - 1e-11
        assert (i in spots.redundant) == same


def test_a_ball_that_plugs_a_void_is_critical():
    cube = np.indices((2, 2, 2)).reshape(3, -1).T * 2.0
    scene = Scene.of([*cube, [1, 1, 1], [0.5, 0.5, 0]], [1.5] * 8 + [0.8, 0.1])
    spots = Session(scene).find(["failures"]).failures
    assert (spots.critical.tolist(), spots.redundant.tolist()) == ([8], [9])
    assert spots.describe(8) == "Critical: its failure opens a void."
    box = {"type": "Box", "min": [0, 0, 0], "max": [2, 2, 2]}
    coverage = gencech.field_coverage(scene.centers, scene.radii, box)
    assert (coverage.critical(), coverage.redundant()) == ([8], [9])
    with pytest.raises(ValueError, match="k = 1 only"):
        gencech.field_coverage(scene.centers, scene.radii, box, 2).redundant()


def equal(rng, n, dimension):
    return porous(rng, n, dimension)[0], np.full(n, 0.75)


def nested(rng, n, dimension):
    """Half of the balls lie hidden in the others, or are copies of them."""
    centers, radii = porous(rng, n // 2, dimension)
    return np.vstack([centers, centers]), np.append(radii, radii * rng.choice([0.2, 1], n // 2))


def is_filled_just_then(scene, loop, time):
    """Tell whether a loop of the balls' union first bounds when they have grown by so much."""
    verdicts = []
    for grown in (time * (1 - 1e-6), time * (1 + 1e-6)):
        triangles = gencech.cech_complex(scene.centers, scene.radii + grown, 2).simplices(2)
        triangles = triangles[scene.enabled[triangles].all(axis=1)].tolist()
        verdicts.append(bounds(set(map(tuple, loop.tolist())), triangles))
    return verdicts == [False, True]


def bounds(cycle, triangles):
    by_last = {}

    def reduced(chain):
        while chain and max(chain) in by_last:
            chain = chain ^ by_last[max(chain)]
        return chain

    for triangle in triangles:
        if chain := reduced(set(combinations(triangle, 2))):
            by_last[max(chain)] = chain
    return not reduced(cycle)


@pytest.mark.parametrize("family", [porous, cubes, equal, nested, layouts.snapped, layouts.flat])
def test_followed_tunnels_are_the_bars_of_a_fresh_barcode(family, monkeypatch):
    followed, follow = [], tunnel_bars._State.follow
    monkeypatch.setattr(
        tunnel_bars._State, "follow", lambda *a: followed.append(follow(*a)) or followed[-1]
    )
    rng, n = np.random.default_rng(0), 30 if family in (layouts.snapped, layouts.flat) else 90
    scene, others = (Scene.of(*family(rng, n, 3)) for _ in range(2))
    session = Session(scene)
    for step in range(25):
        on = scene.taking(scene.enabled)
        fresh = gencech.persistence(on.centers, on.radii, growth="offset")[1]
        ours = session.model.probe_bars(no_progress).intervals[1]
        assert np.sort(ours, axis=0) == pytest.approx(np.sort(fresh, axis=0))
        tunnels = session.find(["tunnels"]).tunnels
        if step % 8 == 7 and len(tunnels.widths):
            ends = scene.centers[loop := tunnels.loop(0)]
            apart = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
            assert (apart <= scene.radii[loop].sum(axis=1) + 1e-9).all()
            assert is_filled_just_then(scene, loop, tunnels.widths[0] / 2)
        session.follow(scene := edited(scene, rng, others))
    assert sum(followed) > 18


def test_a_long_drag_reuses_its_points_and_leaves_earlier_tunnels_alone(monkeypatch):
    monkeypatch.setattr(tunnel_bars, "_SPARE_POINTS", 3)
    session = Session(scene := Scene.of(*porous(np.random.default_rng(1), 60, 3)))
    first, state = session.model.probe_bars(no_progress), session.model._tunnels._state
    for step in np.linspace(1, 0, 13):
        session.follow(scene.moving(np.array([5]), np.full(3, step / 2)))
        last = session.model.probe_bars(no_progress)
    assert session.model._tunnels._state is state
    assert last.intervals[1] == pytest.approx(first.intervals[1])
    fresh = Session(scene).model.probe_bars(no_progress)
    for bar in range(len(fresh.intervals[1])):
        assert np.array_equal(first.cycle_corners(1, bar), fresh.cycle_corners(1, bar))


@pytest.mark.parametrize(("column", "value"), [("radii", 0.9), ("centers", (40, 0, 0))])
def test_tunnels_outlast_an_edit_that_makes_the_radii_unequal_or_the_scene_larger(column, value):
    session = Session(scene := Scene.of(*equal(np.random.default_rng(0), 60, 3)))
    session.find(["tunnels"])
    session.follow(scene := scene.setting(column, [3], value))
    ours = session.model.probe_bars(no_progress).intervals[1]
    fresh = gencech.persistence(scene.centers, scene.radii, growth="offset")[1]
    assert np.sort(ours, axis=0) == pytest.approx(np.sort(fresh, axis=0))


def test_tunnels_in_a_cell_leave_out_the_loops_round_it():
    """Two cubes of a lattice of rods have five loops, of which three go round the cell."""
    rods = np.array([[0, 0, 0], *np.eye(3) * 2])
    rods = np.vstack([rods, rods + np.array([4, 0, 0])])
    tunnels = Session(Scene.of(rods, 1, stored={"cell": [8, 4, 4]})).find(["tunnels"]).tunnels
    assert tunnels.widths == pytest.approx([2] * 2)


def test_tunnels_are_ranked_by_the_widest_probe_that_passes():
    turns = np.arange(12) * np.pi / 6
    ring = np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
    scene = Scene.of([*2 * ring, *3 * ring + 20], 1.0)
    tunnels = Session(scene).find(["tunnels"]).tunnels
    assert tunnels.widths == pytest.approx([4, 2])
    assert set(tunnels.loop(0).ravel()) == set(tunnels.loops[0].ravel()) == set(range(12, 24))
    holes, tunnels = (
        getattr(Session(Scene.of(*porous(np.random.default_rng(0), 200, 3))).find([part]), part)
        for part in ("holes", "tunnels")
    )
    assert len(tunnels.widths) == holes.betti[1] > 10


@pytest.mark.parametrize("column", ["centers", "radii"])
def test_a_mistyped_huge_number_leaves_no_trace_in_the_tunnels_once_it_is_undone(column):
    scene = Scene.of(*porous(np.random.default_rng(3), 60, 3))
    fresh = gencech.persistence(scene.centers, scene.radii, growth="offset")[1]
    middle = np.abs(scene.centers - np.median(scene.centers, axis=0)).sum(axis=1).argmin()
    session = Session(scene.setting(column, [middle], 1e100))
    session.model.probe_bars(no_progress)
    session.follow(scene)
    ours = session.model.probe_bars(no_progress).intervals[1]
    assert np.sort(ours, axis=0) == pytest.approx(np.sort(fresh, axis=0))


def test_tunnels_that_outgrow_the_memory_while_they_are_paired_are_refused(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("gencech._topology.tunnel_bars.Bars", exhausted)
    model = Session(Scene.of(*equal(np.random.default_rng(0), 60, 3))).model
    with pytest.raises(gencech.ComplexTooLarge, match="tunnels need too much memory"):
        model.probe_bars(no_progress)
