"""Walls and view cones in the window, with the mouse and keys."""

import json

import ezdxf
import numpy as np
import pytest
from PIL import Image
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QLabel, QTableWidgetItem

from gencech._render.theme import LIGHT
from gencech_gui import resources
from gencech_gui.export.picture import draw_plane
from tests.gui.answers import Button, filling, named, pressing, typing
from tests.gui.driver import as_array, like, wait_until
from tests.gui.test_planning import ROOM, headline, pdf_text

DIVIDER = {"points": [[4, 0], [4, 8]]}


@pytest.fixture
def room(app):
    app.load([[2, 4]], 20, units="m", stored={"field": ROOM, "walls": [DIVIDER]})
    app.type_into(app.named("The grid step"), "1")
    app.view.setFocus()
    app.keys("G")
    return app


def walls(app):
    return [list(map(list, wall.points)) for wall in app.scene.parts.walls.chains]


def test_a_chain_snaps_to_walls_angles_and_ends_and_undoes(room):
    room.keys("G", "V")
    room.click(room.at(4, 4) + np.array([3, 0]))
    first = room.state.tool._corners[0].tolist()
    room.click(room.at(7, first[1]) + np.array([0, 4]))
    room.click(room.at(9, 7))
    room.keys("Ctrl+Z")
    room.click(room.at(10, 8) + np.array([-4, 3]))
    room.keys("Return", "Esc")
    start, middle, end = walls(room)[1]
    assert (start[0], middle[1], end, room.state.tool) == (4, start[1], [10, 8], None)
    room.keys("Ctrl+Z")
    assert walls(room) == [DIVIDER["points"]]


def test_a_wall_is_moved_split_given_a_material_and_deleted(room):
    assert headline(room) == "40.0% covered, 1 gap"
    room.keys("Shift+V")
    room.drag(room.at(4, 2), room.at(6, 2))
    assert (headline(room), room.document.history.count()) == ("60.0% covered, 1 gap", 1)
    room.double_click(room.at(6, 5))
    room.drag(room.at(6, 5), room.at(7, 5))
    assert walls(room) == [[[6, 0], [7, 5], [6, 8]]]
    room.click(room.at(6.5, 2.5))
    box = room.named("Wall material")
    box.setCurrentIndex(box.findData("glass"))
    box.activated.emit(box.currentIndex())
    assert room.scene.parts.walls.transmission.tolist() == [0.92, 0]
    room.drag(room.at(5, 4), room.at(9, 8.3))
    room.keys("Del")
    assert (walls(room), len(room.scene)) == ([[[6, 0], [7, 5]]], 1)


def test_a_door_lets_a_beam_through(room):
    room.push(room.window.planner.panel.buttons["door"])
    room.click(room.at(4, 4))
    assert walls(room) == [[[4, 0], [4, pytest.approx(3.55)]], [[4, pytest.approx(4.45)], [4, 8]]]
    room.keys("Esc")
    assert not like(room.patch(8, 4), LIGHT.gap_edge, 60).any()
    assert like(room.patch(8, 7), LIGHT.gap_edge, 60).any()


def test_walls_follow_an_edited_material(room):
    room.document.edit("", room.scene.with_keys(walls=[DIVIDER | {"material": "wood"}]))

    def change(dialog):
        table = named(dialog, "Materials")[0]
        table.setItem(3, 0, QTableWidgetItem("oak"))
        table.setItem(3, 1, QTableWidgetItem("20"))
        filling({})(dialog)

    room.answering(room.window.menus.actions["materials"].trigger, change)
    assert room.scene.parts.walls.chains[0][1:3] == (0.1, "oak")


def test_gaps_follow_a_drag_and_a_sensor_mounts_on_the_side_it_comes_from(room):
    room.keys("G")
    room.drag(room.at(2, 4), room.at(4, 4) + np.array([3, 0]), release=False)
    assert (room.scene.centers[0, 0], headline(room)) == (4, "60.0% covered, 1 gap")
    room.move(room.at(4, 4) - np.array([3, 0]))
    room.release(room.at(4, 4) - np.array([3, 0]))
    assert (room.scene.cones.direction[0], headline(room)) == (180, "40.0% covered, 1 gap")
    kept = as_array(room.window.views.canvas.backdrop.picture.toImage())
    fresh = as_array(draw_plane(room.state.view_of(room.document), 1))
    assert (np.abs(kept - fresh)[:-50].max(axis=2) > 90).mean() < 2e-4


def test_behind_a_wall_a_click_places_a_sensor(room):
    room.settle()
    room.click(room.at(8, 4))
    assert (len(room.scene), headline(room)) == (2, "100% covered, no gaps")


def test_a_cone_is_aimed_and_widened_by_its_handles(room):
    room.click(room.at(2, 4))
    room.answering(room.window.menus.actions["cone"].trigger, filling({"Aperture": 60}))
    center = room.at(2, 4)
    room.drag(center + np.array([110, 0]), center + np.array([0, -150]))
    room.drag(center + 110 * np.array([0.5, -(0.75**0.5)]), center + np.array([90, -90]))
    assert room.scene.ball_keys()[0] == {"direction": 90, "aperture": 90}
    assert headline(room) == "15.0% covered, 1 gap"


def test_teaching_aids_say_that_they_show_the_bare_disks(app):
    app.open(resources.lessons()["10-walls-break-the-nerve-theorem"])
    rows = [[label.text() for label in row[1:]] for row in app.window.teacher.card.table.cells]
    assert (rows[0], rows[2]) == (["Regions", "Nerve"], ["1", "0"])
    assert app.betti == [1, 1]
    for key in "RBE":
        app.keys(key)
        assert app.betti == [1, 0] and "bare disks" in app.window.teacher.caption.text()
        app.keys(key)
    assert app.betti == [1, 1]


def test_a_drawing_is_opened_corrected_filled_and_reported(app, tmp_path):
    document = ezdxf.new(units=4)
    for corners in (
        [(0, 0), (400, 0), (400, 300), (0, 300)],
        [(50, 50), (90, 50), (90, 90), (50, 90)],
    ):
        document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "Walls"})
    document.modelspace().add_line((0, 0), (400, 300), dxfattribs={"layer": "Notes"})
    document.saveas(tmp_path / "a.dxf")

    def correct(dialog):
        layers, size = named(dialog, "Layers")[0], named(dialog, "Its size")[0]
        assert "0.4 m by 0.3 m" in size.text() and "likely wrong" in size.text()
        layers.item(1).setCheckState(Qt.CheckState.Unchecked)
        filling({})(dialog)
        assert any("nothing on the chosen" in x.text() for x in dialog.findChildren(QLabel))
        layers.item(1).setCheckState(Qt.CheckState.Checked)
        filling({"Its units": "in"})(dialog)

    app.answering(lambda: app.window.files.open(tmp_path / "a.dxf"), correct)
    assert (app.scene.units, len(app.scene.parts.walls)) == ("in", 8)
    app.keys("D")
    app.drag(app.at(0, 0) + 2, app.at(400, 300) - 2)
    app.settle()
    assert "close off 1 small space" in app.window.planner.summary.detail.text()
    app.push(app.window.planner.panel.buttons["closed"])
    assert app.scene.parts.field.size == pytest.approx(400 * 300 - 40 * 40)
    app.type_into(app.named("The radius of new balls"), "12 m")
    app.keys("Ctrl+F")
    wait_until(lambda: app.window.planner.proposals.proposal is not None)
    app.focus()
    app.keys("Return")
    assert (headline(app), len(app.scene)) == ("100% covered, no gaps", 2)
    app.answering(lambda: app.keys("Ctrl+P"), typing(tmp_path / "a.pdf"))
    assert all(x in pdf_text(tmp_path / "a.pdf") for x in ("100% covered", "Opaque wall", "S-02"))


def test_a_second_drawing_adds_walls_and_an_underlay(room, tmp_path):
    document = ezdxf.new(units=6)
    for x in (30, 30.2):
        document.modelspace().add_line((x, 0), (x, 8), dxfattribs={"layer": "Walls"})
    document.modelspace().add_circle((28, 4), 1, dxfattribs={"layer": "Tables"})
    document.saveas(tmp_path / "a.dxf")
    before, button = len(room.scene.parts.walls), room.window.planner.panel.buttons["drawing"]

    def choose(dialog):
        named(dialog, "Underlay")[0].item(0).setCheckState(Qt.CheckState.Checked)
        named(dialog, "Other walls")[0].setChecked(True)
        filling({})(dialog)  # It is far from the rest, which is doubted once.
        filling({})(dialog)

    room.answering(lambda: room.push(button), typing(tmp_path / "a.dxf"), choose)
    assert len(room.scene.parts.walls) == before + 1 and len(room.scene.parts.underlay) == 1


def test_a_bad_drawing_gets_a_message_and_changes_nothing(room, tmp_path):
    (tmp_path / "a.dxf").write_bytes(b"AC1032 and so on")
    before, button = room.scene, room.window.planner.panel.buttons["drawing"]
    room.answering(
        lambda: room.push(button), typing(tmp_path / "a.dxf"), pressing(Button.Ok, "DWG")
    )
    assert room.scene is before


def test_a_page_of_a_pdf_is_the_floor_plan(app, tmp_path):
    pages = [Image.new("RGB", (60, 40), colour) for colour in ("red", "lime")]
    pages[0].save(tmp_path / "a.pdf", save_all=True, append_images=pages[1:])

    def second(dialog):
        named(dialog, "Page")[0].setValue(2)
        filling({})(dialog)

    app.answering(app.window.menus.actions["floor"].trigger, typing(tmp_path / "a.pdf"), second)
    wait_until(lambda: app.scene.parts.floor_plan)
    assert like(app.screen(), "#66ff66").mean() > 0.3


def test_the_first_wall_tells_of_the_keys_that_it_displaces(app, tmp_path):
    old = {"format": "gencech-scene", "version": 1, "dimension": 2, "walls": "red", "balls": []}
    (tmp_path / "a.json").write_text(json.dumps(old))
    app.open(tmp_path / "a.json")
    app.keys("V")
    app.click(app.at(0, 0))
    app.click(app.at(1, 2))
    app.answering(lambda: app.keys("Return"), pressing(Button.Ok, '"walls" to "walls_v1"'))


def test_a_quick_drag_of_a_wall_skips_moves_but_never_the_last(room):
    room.keys("Shift+V")
    room.settle()
    room.press(room.at(4, 3))
    room.move(room.at(5, 3))
    room.window.views.canvas.pointer.hold_moves()
    for x in (6, 7):
        room.move(room.at(x, 3))
    room.release(room.at(7, 3))
    assert walls(room) == [[[7, 0], [7, 8]]] and room.document.history.count() == 1


def test_a_paused_drag_of_a_wall_shows_what_a_full_repaint_does(app):
    app.open(resources.examples()["office"])
    app.keys("Shift+V")
    before = app.scene.parts.walls.segments
    start = app.at(*before[len(before) // 2].mean(axis=0))
    app.drag(start, start + np.array([35, 25]), release=False)
    repaired = app.screen()
    moved = np.abs(app.scene.parts.walls.segments - before).max(axis=(0, 1))
    assert moved * app.state.camera.scale == pytest.approx([35, 25], abs=2)
    app.state.display_changed.emit()
    differing = np.abs(app.screen() - repaired).max(axis=2) > 40
    app.release(start)
    assert differing.sum() < 0.0005 * differing.size
