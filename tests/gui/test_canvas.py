"""What the 2D canvas puts on the screen."""

import numpy as np
import pytest

from gencech._render.theme import DARK, LIGHT
from gencech._scene.scene import Scene
from gencech_gui import resources
from tests import layouts
from tests.gui.driver import MIDDLE, like, pause, wait_until


@pytest.mark.parametrize(("name", "theme"), [("light", LIGHT), ("dark", DARK)])
def test_a_hole_is_painted_and_closes(trio, name, theme):
    trio.window.menus.actions[name].trigger()
    assert like(trio.patch(1.9, 1.1), theme.hole, 50).any()
    assert like(trio.patch(-2, 4.3), theme.canvas, 2).any()
    trio.drag(trio.at(1.9, 3.3), trio.at(1.9, 2.4))
    assert not like(trio.screen(), theme.hole, 40).any()
    assert like(trio.patch(1.9, 1.5), theme.depths[0], 20).any()


@pytest.mark.parametrize(
    "layer", ["disks", "edges", "triangles", "higher", "witnesses", "holes", "rips", "labels"]
)
def test_each_toggle_changes_the_picture(app, layer):
    app.window.files.open(resources.examples()["sensor-field"])
    before, box = app.screen(), app.window.legend.boxes[layer]
    app.click((8, box.height() / 2), widget=box)
    assert (app.screen() != before).any(axis=2).sum() > 100
    app.click((8, box.height() / 2), widget=box)
    assert (app.screen() == before).all()


def test_deeper_simplices_are_shaded_deeper(app):
    app.window.files.open(resources.examples()["growing-crowd"])
    screen = app.screen()
    assert [like(screen, colour, 1).sum() > 200 for colour in LIGHT.depths] == [True] * 5


def test_hovering_a_witness_or_simplex_lights_up_its_disks(trio):
    edges = trio.document.snapshot.simplices.levels[0]
    trio.move(trio.at(*edges.points[0]))
    assert trio.window.views.hint.line == (
        "Edge of disks 0, 1. Its witness is where circles 0, 1 cross."
    )
    assert like(trio.patch(-2, 0), LIGHT.glow).any()
    assert not like(trio.patch(1.9, 5.3), LIGHT.glow).any()
    trio.move(trio.at(1.9, 2.5))
    assert "in Rips only" in trio.window.views.hint.line
    assert like(trio.patch(1.9, 5.3), LIGHT.glow).any()


@pytest.mark.parametrize(("n", "density"), [(60, 0.7), (400, 1.0)])
def test_repairs_leave_the_same_picture_as_a_full_repaint(app, n, density):
    rng = np.random.default_rng(n)
    app.load(*layouts.scattered(rng, n, 2, density))
    for step in range(12):
        start = app.at(*app.scene.centers[rng.integers(len(app.scene))]).clip(80, 520)
        end = start + rng.uniform(-70, 70, 2)
        app.drag(start, end, release=step < 11)
        if step % 4 == 1:
            app.keys("Del")
            app.drag((300, 300), (311, 293), MIDDLE)
    repaired = app.screen()
    app.state.display_changed.emit()
    differing = np.abs(app.screen() - repaired).max(axis=2) > 70
    app.release(end)
    # Qt starts dashes and rounds thin lines a little differently when it clips them.
    assert differing.sum() < 0.0005 * differing.size


def test_repairs_among_walls_leave_the_same_picture_as_a_full_repaint(app):
    app.open(resources.examples()["office"])
    rng = np.random.default_rng(0)
    for step in range(6):
        start = app.at(*app.scene.centers[rng.integers(len(app.scene))])
        end = start + rng.uniform(-70, 70, 2)
        app.drag(start, end, release=step < 5)
    repaired = app.screen()
    app.state.display_changed.emit()
    differing = np.abs(app.screen() - repaired).max(axis=2) > 40
    app.release(end)
    assert differing.sum() < 0.0005 * differing.size


def test_map_coordinates_are_drawn_and_dragged_in_place(app):
    east, north = 512345.6, 5412345.7
    app.load(np.round(np.array([[0, 0], [3.8, 0], [1.9, 3.3]]) + np.array([east, north]), 1), 2)
    assert like(app.patch(east + 1.9, north + 1.1), LIGHT.hole, 50).any()
    app.drag(app.at(east, north), app.at(east + 1.2, north))
    assert app.betti == [1, 0]
    assert len(repr(float(app.scene.centers[0, 1]))) <= 12


def test_a_pile_too_dense_to_draw_still_gets_its_holes(app):
    app.load(np.random.default_rng(0).uniform(size=(450, 2)), 2)
    assert app.window.summary.headline.text() == "No holes, all connected"
    assert "Too dense" in app.window.summary.detail.text()
    assert app.screen().min() > 0


def test_long_work_can_be_cancelled_and_resumed(app):
    status = app.window.status
    app.document.load(Scene.of(*layouts.scattered(np.random.default_rng(0), 60_000, 2, 1.5)))
    wait_until(status.stop.isVisible)
    pause(10)
    app.click((8, 8), widget=status.stop)
    wait_until(status.resume.isVisible)
    assert not app.document.is_analyzed
    pause(50)
    app.click((8, 8), widget=status.resume)
    assert app.betti[1] > 1000


def test_a_dense_scene_shows_its_witnesses_only_where_they_have_room(app):
    app.load(*layouts.scattered(np.random.default_rng(1), 300, 2, 3.5))
    shares = []
    for _ in range(5):
        app.settle()
        shares.append(like(app.screen(), LIGHT.witness, 30).mean())
        assert bool(app.window.legend.note.text()) == (shares[-1] == 0)
        app.wheel(app.at(4.6, 4.6), 3)
        pause(150)
    assert shares[0] == 0 < shares[-1]
    assert max(shares) < 0.02
