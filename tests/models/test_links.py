"""Links among walls, above all between sensors that stand on them."""

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import connected_components

import gencech
from gencech._cli.main import main
from gencech._models import model_of
from tests.checks import CASES
from tests.models.scenes import ROOM
from tests.sight_lines import covers

LINE, ELL = [[[-9, 0], [9, 0]]], [[[9, 0], [0, 0], [0, 9]]]
TEE, CROSS = [*LINE, [[0, 0], [0, 9]]], [*LINE, [[0, -9], [0, 9]]]


def groups(scene):
    return gencech.analyze(scene)["network"]["groups"]


def links_by_straight_lines(scene):
    """Step each sensor a little the way that it faces, and count the walls on each line."""
    aims = np.radians(scene.directions)
    points = scene.centers + 1e-5 * np.nan_to_num(np.column_stack([np.cos(aims), np.sin(aims)]))
    walls = scene._inner.parts.walls
    heard = [covers(points, at, scene.link, walls.segments, walls.transmission) for at in points]
    return np.array(heard) & ~np.eye(len(points), dtype=bool)


def test_the_same_face_links_and_opposite_faces_do_not():
    assert groups(gencech.load(CASES / "link_same_face.json")) == 1
    assert groups(gencech.load(CASES / "link_through_wall.json")) == 2


@pytest.mark.parametrize("origin", [0, 5_247_000])
@pytest.mark.parametrize("angle", [0, 17, 45, 90, 200])
@pytest.mark.parametrize(
    ("walls", "first", "second", "count"),
    [
        (LINE, (-3, 0, 90), (3, 0, 20), 1),
        (LINE, (-3, 0, 90), (3, 0, 200), 2),
        (LINE, (0, 0, 90), (0, 0, 270), 2),  # Back to back.
        (LINE, (0, 0, 90), (1, 2, 0), 1),
        (LINE, (0, 0, 90), (1, -2, 0), 2),
        (LINE, (9, 0, 0), (5, 0, 270), 1),  # From a free end, both faces are in sight.
        ([[[-9, 0], [0, 0], [9, 0]]], (-3, 0, 90), (3, 0, 90), 1),  # Across a joint.
        (ELL, (0, 0, 45), (4, 0, 90), 1),
        (ELL, (0, 0, 45), (4, 0, 270), 2),
        (ELL, (0, 0, 225), (4, 0, 270), 1),
        (ELL, (0, 0, 225), (0, 4, 0), 2),
        (ELL, (3, 0, 90), (0, 3, 0), 1),
        (ELL, (3, 0, 270), (0, 3, 180), 2),  # Round the outside of a corner.
        (TEE, (-3, 0, 90), (3, 0, 90), 2),
        (TEE, (-3, 0, 270), (3, 0, 270), 1),
        (TEE, (0, 0, 45), (0, 4, 0), 1),
        (TEE, (0, 0, 45), (0, 0, 135), 2),
        (CROSS, (0, 0, 45), (-2, -2, 0), 2),
    ],
)
def test_corners_junctions_and_slanted_walls(walls, first, second, count, angle, origin):
    def placed(points):
        turned = np.array(points, float) @ (1, 1j) * np.exp(1j * np.radians(angle))
        return np.stack([turned.real, turned.imag], axis=-1).round(8) + origin

    sensors = np.array([first, second], float)
    scene = gencech.Scene(
        placed(sensors[:, :2]),
        3,
        walls=list(map(placed, walls)),
        directions=sensors[:, 2] + angle,
        link=7,
    )
    assert connected_components(model_of(scene._inner).links(7))[0] == count


@pytest.mark.parametrize(("link", "count"), [(12, 1), (11.99, 2)])
def test_the_wall_between_two_faces_weakens_the_link_once(link, count):
    wall = {"points": LINE[0], "transmission": 0.5}
    scene = gencech.Scene([[-3, 0], [3, 0]], 1, walls=[wall], directions=[90, 270], link=link)
    assert groups(scene) == count


@pytest.mark.parametrize("seed", range(8))
def test_random_mounted_sensors_agree_with_straight_lines(seed):
    random = np.random.default_rng(seed)
    segments = random.uniform(0, 10, (7, 2, 2))
    on = segments[random.integers(0, 7, 25)]
    steps = on[:, 1] - on[:, 0]
    centers = on[:, 0] + random.uniform(0.05, 0.95, (25, 1)) * steps
    facing = np.degrees(np.arctan2(steps[:, 1], steps[:, 0])) + random.choice([-90, 90], 25)
    walls = [{"points": each, "transmission": random.choice([0, 0.7])} for each in segments]
    scene = gencech.Scene(centers, 2, walls=walls, directions=facing, link=6)
    found = model_of(scene._inner).links(6).toarray() > 0
    assert found.any() and np.array_equal(found, links_by_straight_lines(scene))


@pytest.mark.parametrize("mount", ["walls", "sites"])
def test_no_plan_is_linked_through_an_opaque_wall(mount):
    """The only way from one room to the other is the door at the far end."""
    walls = [list(ROOM.exterior.coords), [[0, 4], [8.5, 4]]]
    camera = {"name": "Camera", "radius": 3, "cost": 1, "aperture": 150}
    sites = [[x, 4] for x in (1, 4.5, 8)] + [[9.5, 4]]
    scene = gencech.Scene(
        np.empty((0, 2)), 1, ROOM, walls=walls, types=[camera], demand=[[1, 5], [1, 3]], sites=sites
    )
    plan = gencech.plan(scene, mount=mount, link=4, time_limit=2)
    assert (plan.covered, groups(plan.scene)) == (2, 1) and plan.added > 3
    if mount == "walls":
        assert connected_components(links_by_straight_lines(plan.scene))[0] == 1
    assert shapely.intersects_xy(shapely.box(8, 0, 10, 8), plan.scene.centers).any()


def test_with_a_link_range_critical_and_connected_go_by_links(capsys, tmp_path):
    from_touching = gencech.Scene([[2, 4], [4, 4], [6, 4], [8, 4]], 9, ROOM)
    assert gencech.field_coverage(from_touching).critical() == []
    assert gencech.field_coverage(from_touching.replace(link=2)).critical() == [1, 2]
    assert gencech.field_coverage(from_touching.replace(radii=1, link=9)).critical() == []
    in_space = gencech.Scene([[x, 1, 1] for x in range(3)], 9, [[0] * 3, [2] * 3], link=1)
    assert gencech.analyze(in_space)["field"]["critical"] == [1]
    from_touching.replace(link=1).save(tmp_path / "a.json")
    assert main(["analyze", str(tmp_path / "a.json")]) == 0
    assert capsys.readouterr().out.startswith("No holes, the network cut into 4 groups.")
