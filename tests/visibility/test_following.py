"""After any edits, what was followed equals what is found afresh."""

import numpy as np
import pytest
import shapely

from gencech._analysis import Session
from gencech._scene import Scene, Walls, wall_edits
from gencech._visibility import Sensors, Stage, culling, find_regions

PARTS = "covered", "simplices", "gaps", "holes"


def hall(rng, *, snapped):
    """A long hall, of which one edit touches a small part."""
    count, size = 70, np.array([60, 8])
    centers, radii = rng.uniform(size=(count, 2)) * size, rng.uniform(1, 2.2, count)
    starts = rng.uniform(size=(40, 2)) * size
    ends = starts + rng.normal(size=(40, 2)) * 2
    if snapped:
        centers, radii, starts = centers.round(), (2 * radii).round() / 2, starts.round()
        ends = starts + np.eye(2)[rng.integers(2, size=40)] * 3
    walls = [
        {"points": [start, end], "transmission": rng.choice([0, 0.6]).item()}
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
    ]
    stored = {"walls": walls, "units": "m"}
    if rng.random() < 0.8:
        stored["field"] = {"type": "Box", "min": [0, 0], "max": size.tolist()}
    return Scene.of(centers, radii, stored=stored).with_parts(k=int(rng.integers(1, 3)))


def edited(scene, rng, *, snapped):
    rows, step = rng.integers(len(scene), size=1), rng.normal(size=2).round(0 if snapped else 3)
    match rng.integers(8):
        case 0:
            return scene.without(rows)
        case 1:
            return scene.adding(scene.taking(rows).moving(np.array([0]), step * rng.integers(2)))
        case 2:
            return scene.setting("enabled", rows, ~scene.enabled[rows])
        case 3:
            return scene.setting("radii", rows, rng.choice([0, 1, 2.5]))
        case 4:
            return scene.with_column("aperture", rows, 90.0).with_column("direction", rows, 45.0)
        case 5:
            return wall_edits.moved(scene, scene.parts.walls.segments[rows[0] % 40], step)
    return scene.moving(rows, step)


def simplices_of(snapshot):
    found = snapshot.simplices
    return {
        tuple(sorted(found.ids[row].tolist())): tuple(point)
        for level in found.levels
        for row, point in zip(level.rows, level.points.tolist(), strict=True)
    }


def patches_of(part):
    """Each one's sensors, its box, its area, and the area that its outline encloses."""
    corners, _, loops, numbers = part.outlines
    enclosed = np.zeros(len(part.sizes))
    for loop in np.unique(loops):
        x, y = corners[loops == loop, :2].T
        enclosed[numbers[loops == loop][0]] += (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    table = np.column_stack([part.boxes.reshape(-1, 4), part.sizes, enclosed])
    order = np.lexsort(table.round(3).T)
    assert (np.diff(part.sizes) <= 0).all()
    return [part.ids_around(number) for number in order], table[order]


def assert_as_afresh(snapshot, scene):
    fresh = Session(scene).find(PARTS)
    assert simplices_of(snapshot).keys() == simplices_of(fresh).keys()
    assert snapshot.holes.betti == fresh.holes.betti
    assert snapshot.holes.covered == pytest.approx(fresh.holes.covered, abs=1e-4)
    assert snapshot.gaps.fractions == pytest.approx(fresh.gaps.fractions, abs=1e-6)
    assert all(map(np.array_equal, snapshot.covered.outlines, fresh.covered.outlines))
    for part in ("holes", "gaps") if scene.parts.field else ("holes",):
        (ids, table), (fresh_ids, fresh_table) = (
            patches_of(getattr(each, part)) for each in (snapshot, fresh)
        )
        assert table[:, 4].sum() == pytest.approx(fresh_table[:, 4].sum(), abs=1e-4)
        assert ids == fresh_ids and table[:, 4:] == pytest.approx(fresh_table[:, 4:], abs=1e-4)
        assert table == pytest.approx(fresh_table, abs=0.01)  # The tip of a cusp may be too thin.
    if scene.parts.field:
        assert snapshot.gaps.is_closed.sum() == fresh.gaps.is_closed.sum()


@pytest.fixture
def whole_overlays(monkeypatch):
    made, whole = [], Stage.whole
    monkeypatch.setattr(Stage, "whole", lambda *a: made.append(a[0]) or whole(*a))
    return made


@pytest.mark.parametrize("snapped", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_any_edits_give_what_a_fresh_start_gives(seed, snapped, whole_overlays):
    rng = np.random.default_rng(seed)
    session, local = Session(scene := hall(rng, snapped=snapped)), 0
    session.find(PARTS)
    for _ in range(12):
        for wanted in (rng.choice(PARTS, 2).tolist(), PARTS):  # A part may miss some stages.
            session.follow(scene := edited(scene, rng, snapped=snapped))
            whole_overlays.clear()
            snapshot = session.find(wanted)
        local += not whole_overlays
        assert_as_afresh(snapshot, scene)
        witnesses = simplices_of(snapshot)
        covering = session.model.covering(np.array(list(witnesses.values())), 1e-6).tocsr()
        for row, simplex in enumerate(witnesses):
            assert set(simplex) <= set(session.model.ids[covering[[row]].indices].tolist())
    assert local or scene.parts.k > 1


def test_a_ring_that_closes_makes_a_hole_far_beyond_the_edit():
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    walls = [{"points": [[0, 0], [1, 0]]}]
    ring = Scene.of(
        20 * np.column_stack([np.cos(angles), np.sin(angles)]), 1.5, stored={"walls": walls}
    )
    session = Session(ring.setting("radii", [0], 0.2))
    assert session.find(PARTS).holes.betti == [2, 0]
    session.follow(ring)
    assert session.find(PARTS).holes.betti == [1, 1]


def test_only_the_simplices_of_a_moved_sensor_change_and_the_box_holds_them():
    scene = hall(np.random.default_rng(1), snapped=False)
    session = Session(scene)
    before = simplices_of(session.find(PARTS))
    session.follow(scene.moving(np.array([3]), (0.4, 0.1)))
    snapshot = session.find(PARTS)
    after, box = simplices_of(snapshot), snapshot.simplices.changed_box
    changed = {each for each in before.keys() | after.keys() if before.get(each) != after.get(each)}
    assert changed and all(3 in simplex for simplex in changed)
    points = [scene.centers[ball] for simplex in changed for ball in simplex]
    assert shapely.box(*box.ravel()).covers(shapely.multipoints(points)) and np.ptp(box[:, 0]) < 15


@pytest.mark.parametrize("seed", range(4))
def test_dropping_hidden_walls_changes_no_region(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    scene = hall(rng, snapped=seed % 2 == 1)
    sensors, walls = (
        Sensors.of(scene)._replace(radii=4 * scene.radii),
        Walls(scene.parts.walls.chains),
    )
    points = rng.uniform(-5, 65, (20_000, 2)) * (1, 0.25)
    every = find_regions(sensors, walls, None).covering(points)
    monkeypatch.setattr(culling, "_FIRST_SWEPT", 1)
    assert (find_regions(sensors, walls, None).covering(points) != every).nnz == 0


def test_the_box_of_a_moved_wall_holds_all_the_ground_that_changes_hands():
    rng = np.random.default_rng(2)
    session, changes = Session(scene := hall(rng, snapped=False)), 0
    points = rng.uniform(size=(50_000, 2)) * (60, 8)
    for segment in range(10):
        session.find(["covered"])
        before = session.model.covering(points)
        scene = wall_edits.moved(scene, scene.parts.walls.segments[segment], np.array([0.2, 0.1]))
        session.follow(scene)
        box = session.find(["covered"]).covered.changed_box
        changed = points[(session.model.covering(points) != before).nonzero()[0]]
        assert ((changed > box[0] - 0.01) & (changed < box[1] + 0.01)).all()
        changes += len(changed)
    assert changes > 100


def test_a_disk_that_is_moved_to_just_touch_another_closes_their_ring():
    walls = [{"points": [[20, 0], [21, 0]]}]
    touching = Scene.of([[0, 0], [3, 4], [4.5, 0]], 2.5, stored={"walls": walls})
    touching = touching.setting("radii", [2], 2.0).moving(np.array([2]), (-0.1, 0.1))
    session = Session(touching.moving(np.array([1]), (0.1, 0.1)))
    assert session.find(["holes"]).holes.betti == [1, 0]
    session.follow(touching)
    assert session.find(["holes"]).holes.betti == [1, 1]
