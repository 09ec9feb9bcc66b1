"""Editing on the 2D canvas, with the mouse and the keyboard."""

import numpy as np
import pytest
from PyQt6.QtCore import QItemSelectionModel, Qt
from PyQt6.QtWidgets import QApplication

import gencech
from tests import layouts, oracle
from tests.gui.driver import MIDDLE, RIGHT, SHIFT, pause


def test_a_click_places_a_disk_and_undo_takes_it_back(app):
    app.click(app.at(1, 2))
    assert app.scene.centers == pytest.approx(np.array([[1, 2]]), abs=0.02)
    assert app.window.isWindowModified()
    app.keys("Ctrl+Z")
    assert (len(app.scene), app.window.isWindowModified()) == (0, False)
    app.keys("Ctrl+Shift+Z")
    assert len(app.scene) == 1


def test_a_drag_is_one_step_and_the_complex_follows_it(trio):
    assert trio.betti == [1, 1]
    trio.drag(trio.at(1.9, 3.3), trio.at(1.9, 2), release=False)
    assert trio.betti == [1, 0]
    trio.release(trio.at(1.9, 2))
    assert trio.scene.centers[2] == pytest.approx([1.9, 2], abs=0.03)
    assert "1 simplex added, 0 removed" in trio.window.status.report.line
    assert trio.document.history.count() == 1
    trio.keys("Ctrl+Z")
    assert trio.scene.centers[2].tolist() == [1.9, 3.3]
    assert trio.betti == [1, 1]


def test_the_rim_and_the_handle_resize(trio):
    trio.drag(trio.at(-2, 0), trio.at(-2.5, 0))
    assert trio.scene.radii == pytest.approx([2.5, 2, 2], abs=0.03)
    assert trio.scene.centers[0].tolist() == [0, 0]
    trio.type_into(trio.named("The radius of new balls"), "0")
    trio.document.select(())
    trio.click(trio.at(5, 4))
    center = trio.at(*trio.scene.centers[3])
    trio.click(center)
    trio.drag(center + np.array([18, 0]), center + np.array([18 + trio.state.camera.scale, 0]))
    assert trio.scene.radii[3] == pytest.approx(1, abs=0.03)


def test_escape_cancels_a_drag(trio):
    before = trio.scene
    trio.drag(trio.at(0, 0), trio.at(-1, 1), release=False)
    trio.keys("Esc")
    trio.release(trio.at(-1, 1))
    assert trio.scene.same_as(before)
    assert trio.document.history.count() == 0


def test_deleting_during_a_drag_ends_the_drag(trio):
    trio.drag(trio.at(0, 0), trio.at(-1, 1), release=False)
    trio.keys("Del")
    trio.move(trio.at(-2, 3))
    trio.release(trio.at(-2, 3))
    assert trio.scene.ids.tolist() == [1, 2]


def test_selecting_and_moving_together_keeps_exact_tangency(app):
    app.load([[0, 0], [0.8, 0], [0.4, 2]], [0.1, 0.7, 0.3])
    app.click(app.at(0, 0))
    app.click(app.at(0.4, 2), modifiers=SHIFT)
    assert app.document.selection == {0, 2}
    app.click(app.at(0, 0), modifiers=SHIFT)
    assert app.document.selection == {2}
    app.drag(app.at(-0.5, 0.8), app.at(1.2, -0.3))
    assert app.document.selection == {0, 1}
    for step in range(1, 6):
        start = app.at(*app.scene.centers[1])
        app.drag(start, start + np.array([7 * step, -3]))
        assert gencech.cech_complex(app.scene.centers, app.scene.radii).counts() == [3, 1]
    assert app.scene.centers[0, 0] > 0.3
    assert app.scene.centers[2].tolist() == [0.4, 2]


def test_snapping_and_nudging(trio):
    trio.type_into(trio.named("The grid step"), "0.1")
    trio.keys("G")
    trio.drag(trio.at(0, 0), trio.at(0.31, -0.69))
    assert trio.scene.centers[0].tolist() == [0.3, -0.7]
    trio.keys("Right", "Right", "Right", "Shift+Up")
    assert trio.scene.centers[0].tolist() == [0.6, 0.3]
    trio.keys("Ctrl+Z")
    assert trio.scene.centers[0].tolist() == [0.3, -0.7]


def test_duplicate_copy_paste_cut_and_switch_off(trio):
    trio.click(trio.at(0, 0))
    trio.keys("Ctrl+D")
    assert (len(trio.scene), trio.document.selection) == (4, {3})
    trio.keys("Ctrl+C", "Ctrl+V", "Ctrl+V")
    assert len(np.unique(trio.scene.centers, axis=0)) == 6
    trio.keys("Ctrl+X", "Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert (len(trio.scene), trio.document.selection) == (3, {0})
    trio.keys("Ctrl+E")
    assert (trio.scene.enabled.tolist(), trio.betti) == ([False, True, True], [1, 0])
    trio.keys("Ctrl+A", "Del")
    assert (len(trio.scene), trio.betti) == (0, [0, 0])


def test_pasting_nonsense_changes_nothing(trio):
    QApplication.clipboard().setText("hello")
    trio.keys("Ctrl+V")
    assert "clipboard" in trio.window.status.currentMessage()
    assert len(trio.scene) == 3


def test_adding_inside_other_disks(trio):
    trio.double_click(trio.at(-0.7, -0.7))
    assert len(trio.scene) == 4
    trio.keys("A")
    trio.click(trio.at(3.8, 0))
    assert len(trio.scene) == 5


def test_pan_zoom_and_fit(trio):
    pixel = np.rint(trio.at(3, 1))
    scale = trio.state.camera.scale
    trio.wheel(pixel, 3)
    assert trio.state.camera.scale > 1.5 * scale
    assert trio.at(3, 1) == pytest.approx(pixel, abs=1)
    for button in (MIDDLE, RIGHT):
        trio.drag((300, 300), (340, 280), button)
    assert trio.at(3, 1) == pytest.approx(pixel + np.array([80, -40]), abs=1)
    trio.keys("F")
    assert trio.at(1.9, 1.65) == pytest.approx([trio.view.width() / 2, trio.view.height() / 2])
    assert trio.document.history.count() == 0


def test_the_cursor_says_what_a_press_will_do(trio):
    shapes = Qt.CursorShape
    for point, shape in [
        ((0, 0), shapes.SizeAllCursor),
        ((-2, 0), shapes.SizeHorCursor),
        ((0, -2), shapes.SizeVerCursor),
        ((-2, 4), shapes.CrossCursor),
    ]:
        trio.move(trio.at(*point))
        assert trio.view.cursor().shape() == shape


def test_a_right_click_offers_the_edits(trio):
    trio.click(trio.at(3.8, 0), RIGHT)
    pause(50)
    menu = QApplication.activePopupWidget()
    assert trio.window.menus.actions["delete"] in menu.actions()
    assert trio.document.selection == {1}
    menu.close()


@pytest.mark.parametrize("dimension", [2, 3])
def test_random_use_ends_equal_to_a_fresh_build(app, dimension):
    rng = np.random.default_rng(dimension)
    app.load(*layouts.scattered(rng, 25, dimension, 0.8))
    chords = ["Ctrl+Z", "Ctrl+Z", "Ctrl+Shift+Z", "Del", "Ctrl+D", "Ctrl+E", "Left", "G"]
    for step in range(60):
        anywhere = rng.uniform(60, 500, (2, 2))
        center = app.at(*app.scene.centers[rng.integers(len(app.scene))]).clip(5, 500)
        match rng.integers(5):
            case 0:
                app.click(anywhere[0])
            case 1:
                app.drag(center, center + rng.uniform(0, 60, 2))
            case 2:
                app.drag(*anywhere)
            case _:
                app.keys(rng.choice(chords))
        if step % 10 == 9:
            app.settle()
            scene, snapshot = app.scene.taking(app.scene.enabled), app.document.snapshot
            fresh = gencech.cech_complex(scene.centers, scene.radii, dimension)
            ids, levels = snapshot.simplices.ids, snapshot.simplices.levels
            shown = {frozenset(ids[row]) for level in levels for row in level.rows}
            assert shown == {
                frozenset(scene.ids[list(s)]) for s in oracle.listed(fresh) if len(s) > 1
            }
            assert app.betti == fresh.betti()
    assert app.document.history.count() > 5


def test_a_click_that_deselects_places_nothing(trio):
    trio.click(trio.at(0, 0))
    trio.click(trio.at(-3, 4))
    assert (len(trio.scene), trio.document.selection) == (3, set())
    trio.click(trio.at(-3, 4))
    trio.click(trio.at(6, 4))
    assert len(trio.scene) == 5


def test_a_value_typed_in_the_table_goes_to_every_selected_row(trio):
    trio.keys("Ctrl+A")
    table = trio.named("Balls")
    trio.window.tabs.setCurrentWidget(table.parent())
    table.selectionModel().setCurrentIndex(
        table.model().index(1, 2), QItemSelectionModel.SelectionFlag.NoUpdate
    )
    table.setFocus()
    trio.keys("F2", "Return")
    assert trio.scene.centers[:, 1].tolist() == [0, 0, 3.3]
    trio.keys("7", "Return")
    assert trio.scene.centers.tolist() == [[0, 7], [3.8, 7], [1.9, 7]]


def test_a_direction_mark_in_a_label_does_not_reach_the_hint_line(app):
    app.load([[0, 0]], 2, labels=["a\u202eb"])
    app.move(app.at(0.5, 0.5))
    assert "a\ufffdb" in app.window.views.hint.line
