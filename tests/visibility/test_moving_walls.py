"""An edit of the walls redoes only what is near it, and gives what a fresh start gives."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

from gencech._analysis import Session
from gencech._models.closed_spaces import ClosedSpaces
from gencech._scene import Scene, Walls, wall_edits
from gencech._visibility import Stage
from tests.visibility.test_following import PARTS, assert_as_afresh, hall


def cubicles(rng):
    """A long floor of rooms, shafts and ducts, with some of their walls missing."""
    xs, ys = np.cumsum([0, *rng.choice([0.5, 2, 5], 30)]), [0, 2, 2.5, 8]
    upright = [[[x, y], [x, top]] for x in xs.tolist() for y, top in pairwise(ys)]
    level = [[[x, y], [end, y]] for y in ys[1:-1] for x, end in pairwise(xs)]
    walls = [{"points": np.array(ends).tolist()} for ends in upright + level if rng.random() < 0.85]
    field = {"type": "Box", "min": [0, 0], "max": [float(xs[-1]), 8]}
    centers = rng.uniform(size=(40, 2)) * (xs[-1], 8)
    return Scene.of(
        centers, 3, units=str(rng.choice(["m", ""])), stored={"walls": walls, "field": field}
    )


def with_a_wall_edited(scene, rng):
    walls = scene.parts.walls
    segment, step = rng.integers(len(walls)), rng.normal(size=2).round(1)
    match rng.integers(4):
        case 0:
            return wall_edits.without_segments(scene, np.array([segment]))
        case 1:
            return wall_edits.with_chain(scene, walls.segments[segment] + step, "opaque")
    return wall_edits.moved(scene, walls.segments[segment], step)


@pytest.mark.parametrize("seed", range(4))
def test_closed_spaces_follow_the_walls(seed):
    rng = np.random.default_rng(seed)
    spaces, changes = ClosedSpaces(scene := cubicles(rng)), 0
    for _ in range(30):
        before, scene = spaces, with_a_wall_edited(scene, rng)
        spaces = ClosedSpaces(scene, before)
        assert np.sort(spaces.areas) == pytest.approx(np.sort(ClosedSpaces(scene).areas))
        if spaces.changed_box is not None:
            others = np.array([*set(spaces.polygons) ^ set(before.polygons)], object)
            assert shapely.box(*spaces.changed_box.ravel()).covers(others).all()
            changes += len(others) > 0
    assert changes > 5


@pytest.mark.parametrize("seed", range(3))
def test_gaps_know_when_a_wall_shuts_them_in_or_lets_them_out(seed):
    rng = np.random.default_rng(seed)
    session = Session(scene := cubicles(rng))
    session.find(["gaps"])
    for _ in range(15):
        session.follow(scene := with_a_wall_edited(scene, rng))
        followed, fresh = (each.find(["gaps"]).gaps for each in (session, Session(scene)))
        assert followed.sizes == pytest.approx(fresh.sizes, abs=1e-4)
        closed = [each.sizes[each.is_closed] for each in (followed, fresh)]
        assert closed[0] == pytest.approx(closed[1], abs=1e-4)


@pytest.mark.parametrize("seed", range(2))
def test_a_dragged_wall_gives_what_a_fresh_start_gives(seed):
    rng = np.random.default_rng(seed)
    # With so many sensors the gaps are small, and an edit is overlaid only where it changes a side.
    base = hall(rng, snapped=False).with_parts(k=1)
    base = base.adding(Scene.of(rng.uniform(size=(60, 2)) * (60, 8), 2.5))
    session = Session(base)
    session.find(PARTS)
    for ends in base.parts.walls.segments[:4]:
        for turn in range(1, 7):
            scene = wall_edits.moved(base, ends, (np.sin(turn) * np.array([0.7, 0.4])).round(2))
            session.follow(scene)
            session.find(["covered", "gaps"])  # The others trail behind, as in the window.
            if turn % 3 == 0:
                assert_as_afresh(session.find(PARTS), scene)
        base = scene


def test_a_gap_at_the_far_end_of_a_duct_is_shut_in_by_a_wall_at_the_near_end():
    duct = {"points": [[2, 4], [30, 4], [30, 4.4], [2, 4.4]]}
    walls = [
        duct,
        {"points": [[1, 3.9], [1, 4.5]]},
        *({"points": [[x, 0], [x, 1]]} for x in range(300, 330)),
    ]
    field = {"type": "Box", "min": [0, 0], "max": [60, 8]}
    outside = [[x, y] for x in range(1, 60, 2) for y in (2, 6)]
    inside = [[x, 4.2] for x in range(3, 24, 4)]
    scene = Scene.of(outside + inside, 3, units="m", stored={"walls": walls, "field": field})
    session = Session(scene)
    assert session.find(["gaps"]).gaps.is_closed.tolist() == [False]
    session.follow(wall_edits.moved(scene, scene.parts.walls.segments[3], np.array([1.0, 0])))
    assert session.find(["gaps"]).gaps.is_closed.tolist() == [True]


def test_moved_walls_are_found_where_they_are():
    rng = np.random.default_rng(0)
    chains = [{"points": rng.uniform(0, 30, (size, 2)).tolist()} for size in [2, 3, 5] * 80]
    scene = Scene.of([[0, 0]], 1, stored={"walls": chains})
    corners = rng.uniform(0, 30, (2, 50))
    boxes = shapely.box(*corners, *(corners + 2))
    for _ in range(25):
        before = scene.parts.walls
        scene = wall_edits.moved(scene, rng.choice(before.corners, 8), rng.normal(size=2).round(2))
        walls, fresh = scene.parts.walls, Walls(scene.parts.walls.chains)
        assert np.array_equal(walls.segments, fresh.segments)
        assert np.array_equal(walls.box, fresh.box)
        assert np.array_equal(walls.near(boxes), fresh.near(boxes))
        differences = (each.differences(before).tolist() for each in (walls, fresh))
        assert sorted(next(differences)) == sorted(next(differences))


def test_a_sensor_on_a_wall_turns_towards_a_distant_wall_that_moves():
    """With nothing else to go by, it belongs to the side where the middle of all the walls is."""
    walls = [{"points": [[0, -5], [0, 5]]}, {"points": [[20, 0], [20, 1]]}]
    session = Session(scene := Scene.of([[0, 0]], 2, stored={"walls": walls}))
    assert session.find(["covered"]).covered.boxes[0, :, 0] == pytest.approx([0, 2], abs=1e-6)
    session.follow(wall_edits.moved(scene, scene.parts.walls.segments[1], np.array([-40.0, 0])))
    assert session.find(["covered"]).covered.boxes[0, :, 0] == pytest.approx([-2, 0], abs=1e-6)


def test_a_change_of_material_is_a_difference_of_that_wall_alone():
    chains = [{"points": [[x, 0], [x, 1]]} for x in range(5)]
    before = Scene.of([[0, 0]], 1, stored={"walls": chains}).parts
    after = before.with_keys(walls=[*chains[:4], chains[4] | {"transmission": 0.5}])
    assert after.walls.differences(before.walls).tolist() == [chains[4]["points"]] * 2
    assert after.differs_beyond_moved_walls(before)


def test_only_a_move_of_walls_spares_the_panels_their_refresh():
    scene = Scene.of([[0, 0]], 1, stored={"walls": [{"points": [[1, 0], [1, 1]]}]})
    moved = wall_edits.moved(scene, scene.parts.walls.segments[0], np.array([1.0, 0]))
    others = scene, moved, moved.with_parts(k=2), moved.with_parts(walls=None)
    differ = [each.parts.differs_beyond_moved_walls(scene.parts) for each in others]
    assert differ == [False, False, True, True]


def test_a_drag_to_and_fro_overlays_once_for_each_step(monkeypatch):
    """Each step needs another window, and a change of window costs a second overlay."""
    field = {"type": "Box", "min": [0, 0], "max": [80, 8]}
    walls = [{"points": [[x, 3], [x, 5]]} for x in (0, 40, 80)]
    centers = [[x, y] for x in range(1, 80, 2) for y in (1, 4, 7)]
    base = Scene.of(centers, 2.2, stored={"walls": walls, "field": field})
    session, made, overlaid = Session(base), [], Stage._overlaid
    monkeypatch.setattr(Stage, "_overlaid", lambda *a: made.append(a[2]) or overlaid(*a))
    for _ in range(3):
        made.clear()
        for step in (0.1, 0.2, 0.7, 0.3):
            session.follow(
                wall_edits.moved(base, base.parts.walls.segments[1], np.array([step, 0]))
            )
            session.find(["gaps"])
    assert len(made) == 4 and all(window is not None for window in made)
