"""Intruders among moving sensors."""

import numpy as np
import pytest
import shapely

import gencech
from gencech._base import no_progress
from gencech._intruders import hiding_area
from tests.intruders.scenes import SQUARE, assert_unseen, bouncing, grid_history, moving, patrol

STRIP = shapely.box(0, 0, 10, 2)
YARD = shapely.Polygon(
    [(0, 0), (1, 0), (1, 0.6), (0.7, 0.6), (0.7, 1), (0, 1)],
    [[(0.2, 0.3), (0.45, 0.25), (0.35, 0.55)]],
)


def sweep(y, first=-2, last=12):
    return [(0, first, y), (14, last, y)]


def assert_bracketed(scene, found, duration, speed, start=None):
    (times, (x, y), sure), (_, _, maybe) = (
        grid_history(scene, duration, speed, swell, start) for swell in (1, -1)
    )
    if start is None:
        lasts = [np.append(times, np.inf)[each.any(axis=(1, 2)).sum()] for each in (sure, maybe)]
        assert lasts[0] - times[1] <= found.cleared_at <= lasts[1]
    for step in range(0, len(times), 16):
        hiding = shapely.contains_xy(found.hiding(times[step]), x, y)
        assert not (sure[step] & ~hiding).any()
        assert not (hiding & ~maybe[step]).any()
    return (x, y), sure, maybe


@pytest.mark.parametrize("seed", range(12))
def test_the_answer_lies_in_the_bracket_of_a_grid(seed):
    motion = [{}, {"model": "waypoint", "pause": 0.05}, {"battery": [3, 9]}][seed % 3]
    scene = bouncing(
        22, 0.16 + 0.01 * (seed % 4), 1.0, seed, field=[SQUARE, YARD][seed % 2], **motion
    )
    found = gencech.evasion(scene)
    assert found.exact
    assert_bracketed(scene, found, 1.0, 1.1)
    assert found.possible == (found.cleared_at == np.inf)
    if found.possible:
        assert (found.path[0, 0], found.path[-1, 0]) == (0, 1)
        assert_unseen(scene, found.path)


@pytest.mark.parametrize("seed", range(8))
def test_places_lie_in_the_bracket_of_a_grid(seed):
    scene = bouncing(26, 0.14 + 0.01 * (seed % 4), 0.6, seed + 50, field=[SQUARE, YARD][seed % 2])
    start, end = shapely.box(0, 0, 0.15, 0.3), shapely.box(0.5, 0.75, 0.65, 0.9)
    staying, crossing = gencech.evasion(scene, start), gencech.evasion(scene, start, end)
    (x, y), sure, maybe = assert_bracketed(scene, staying, 0.6, 1, start)
    assert sure[-1].any() <= staying.possible <= maybe[-1].any()
    inner, outer = (shapely.contains_xy(end.buffer(by), x, y) for by in (0, 0.01))
    assert (sure & inner).any() <= crossing.possible <= (maybe & outer).any()
    assert crossing.cleared_at is crossing.scale is None
    for found in (staying, crossing):
        if found.possible:
            assert start.distance(shapely.Point(found.path[0, 1:])) < 1e-9
            assert_unseen(scene, found.path)
    if crossing.possible:
        assert end.distance(shapely.Point(crossing.path[-1, 1:])) < 1e-9


@pytest.mark.parametrize(
    ("heights", "radii", "cleared_at"),
    [
        ([1], [1], 12),  # Tangent to both sides, so the corners go last.
        ([0.5, 1.5], [0.5, 0.5], 12),
        ([0.5, 0.5, 1.5, 1.5, 1], [0.5, 0.5, 0.5, 0.25, 0], 12),
        ([1], [1.25], 11.25),
        ([1], [1 - 1e-9], np.inf),
        ([0.5, 1.5 + 1e-9], [0.5, 0.5], np.inf),
        ([1, 1], [0, 0], np.inf),
    ],
)
@pytest.mark.parametrize("shift", [0, 4e5])
def test_a_sweep_clears_a_strip_if_it_touches_both_sides(heights, radii, cleared_at, shift):
    if shift and cleared_at == np.inf and any(radii):
        radii = np.subtract(radii, 1e-7)  # So far out, the coordinates are coarser.
    tracks = [np.add(sweep(y), (0, shift, shift)) for y in heights]
    scene = patrol(tracks, radii, shapely.transform(STRIP, lambda points: points + shift))
    found = gencech.evasion(scene)
    assert found.cleared_at == pytest.approx(cleared_at, abs=1e-4 if shift else 1e-5)
    if found.possible:
        assert_unseen(scene, found.path)


def test_a_gap_that_is_open_for_a_microsecond_counts():
    def scene(lift):
        bob = [(0, -2, 1), (7, 5, 1), (7 + 5e-7, 5 + 5e-7, 1 + lift), (7 + 1e-6, 5 + 1e-6, 1)]
        return patrol([[*bob, (14, 12, 1)]], 1.001, STRIP)

    assert gencech.evasion(scene(0.0009)).cleared_at < 12
    found = gencech.evasion(scene(0.0011))
    assert found.possible
    assert_unseen(scene(0.0011), found.path, 200)
    assert found.hiding(6.9).bounds[0] > 4
    assert found.hiding(7.1).bounds[0] == 0
    assert hiding_area(found._found, no_progress).leaks == pytest.approx([7], abs=1e-4)


def test_the_step_of_the_motion_does_not_matter():
    answers = [gencech.evasion(bouncing(22, 0.19, 3, 3, step=step)) for step in (3, 0.001)]
    assert answers[0].cleared_at == answers[1].cleared_at < 3


@pytest.mark.parametrize(("radius", "escapes"), [(0.5, True), (0.7, True), (0.7072, False)])
def test_holes_of_a_lattice_in_step_carry_an_intruder(radius, escapes):
    tracks = [[(0, x, y), (2, x + 2, y + 1)] for x in range(-3, 7) for y in range(-2, 7)]
    scene = patrol(tracks, radius, shapely.box(0, 0, 5, 5))
    found = gencech.evasion(scene)
    assert found.possible == escapes
    if escapes:
        assert_unseen(scene, found.path)
        assert found.hiding(2).bounds[0] >= 2 - 1e-6  # Those that came in from outside are empty.


def test_a_lattice_that_closes_everywhere_at_once_keeps_every_hole():
    centers = [(x, y) for x in range(5) for y in range(5)]
    still = gencech.Scene(centers, 0.4, shapely.box(0, 0, 4, 4))
    found = gencech.evasion(moving(still, 4, [{"growth": [[4, 0.4]]}] * 25))
    assert len(found.hiding(2).geoms) == 16
    assert found.cleared_at == pytest.approx((0.5**0.5 - 0.4) * 10, abs=1e-8)


def test_a_hole_that_opens_in_covered_ground_is_empty_unless_it_is_the_start():
    still = gencech.Scene([(0, 0), (1, 0), (0, 1), (1, 1)], 0.8, SQUARE)
    scene = moving(still, 2, [{"growth": [[1, -0.2], [2, 0]]}] * 4)
    assert gencech.evasion(scene).cleared_at == 0
    assert gencech.evasion(scene).hiding(1).is_empty
    middle = shapely.box(0.3, 0.3, 0.7, 0.7)
    assert gencech.evasion(scene, middle).hiding(1).area > 0
    assert not gencech.evasion(scene, middle).possible
    assert gencech.evasion(scene, middle, (0.5, 0.52)).possible
    assert not gencech.evasion(scene, middle, (0.1, 0.1)).possible


@pytest.mark.parametrize(
    "place",
    [(0.5, 0.5), shapely.LineString([(0.1, 0.5), (0.9, 0.5)]), shapely.box(0.1, 0.1, 0.9, 0.9)],
)
def test_a_place_that_is_unseen_only_for_a_moment_is_found(place):
    still = gencech.Scene([(0, 0), (1, 0), (0, 1), (1, 1)], 0.8, SQUARE)
    dip = 0.5**0.5 - 0.8
    for spare, opens in ((-1e-8, True), (1e-8, False)):
        scene = moving(still, 2, [{"growth": [[0.77, dip + spare], [2, 0]]}] * 4)
        assert gencech.evasion(scene, place, place).possible == opens


@pytest.mark.parametrize(("fails_at", "escapes"), [(8, True), (13, False)])
def test_a_failure_lets_the_intruder_back(fails_at, escapes):
    still = gencech.Scene([(-2, 0.5), (-2, 1.5)], 0.6, STRIP)
    own = [{"path": [[14, 14, 0]]}, {"path": [[14, 14, 0]], "fails_at": fails_at}]
    scene = moving(still, 14, own)
    found = gencech.evasion(scene)
    assert found.possible == escapes
    if escapes:
        assert_unseen(scene, found.path)


def test_a_failure_at_the_very_end_opens_a_route():
    scene = moving(gencech.Scene([(5, 1)], 1.5, STRIP), 3, [{"fails_at": 3}])
    found = gencech.evasion(scene, (1, 1), (9, 1))
    assert found.path[-1].tolist() == [3, 9, 1]
    assert_unseen(scene, found.path)


def test_walls_that_hide_nothing_stop_the_intruder_and_stay_exact():
    glass = [{"points": [[0, 1], [10, 1]], "transmission": 1}]
    scene = patrol([sweep(0.5)], 0.6, STRIP, walls=glass)
    found = gencech.evasion(scene, (9, 0.5), (9, 1.5))
    assert (found.exact, found.possible) == (True, False)
    assert gencech.evasion(scene).hiding(14).area == pytest.approx(10, abs=1e-6)


def test_among_walls_the_answer_is_sampled_and_says_so():
    closet = [[(4, 2), (4, 1.4), (5, 1.4), (5, 2)]]
    found = gencech.evasion(scene := patrol([sweep(1)], 1.25, STRIP, walls=closet))
    assert (found.exact, found.possible) == (False, True)
    assert "sampled" in found.summary
    assert_unseen(scene, found.path)
    rib = [[(4, 1), (5, 1)]]
    found = gencech.evasion(patrol([sweep(0.5), sweep(1.5)], 0.7, STRIP, walls=rib))
    assert found.cleared_at == pytest.approx(12 - 0.24**0.5, abs=0.05)


@pytest.mark.parametrize(("pan", "escapes"), [(40, True), (100, False)])
def test_a_panning_camera_clears_a_room_that_it_sweeps_whole(pan, escapes):
    still = gencech.Scene([(0, 0)], 2, SQUARE, directions=45, apertures=20)
    inner = moving(still, 8)._inner.with_settings(np.array([0]), pan=pan, pan_period=8)
    found = gencech.evasion(scene := gencech._api.scene.wrapped(inner, ""))
    assert (found.exact, found.possible) == (False, escapes)
    if escapes:
        assert_unseen(scene, found.path, 50)
    else:  # Its rim reaches the second side 35° past the middle, on the way back.
        assert found.cleared_at == pytest.approx(4 + 35 / 25, abs=0.05)


def test_too_many_events_are_refused():
    with pytest.raises(gencech.ComplexTooLarge, match="too many events"):
        gencech.evasion(bouncing(2000, 0.01, 200))
