import json
import math

import numpy as np
import pytest
from pypdf import PdfReader
from PyQt6.QtGui import QImage

from gencech._render.theme import LIGHT
from gencech._scene.scene import Scene
from gencech_gui import resources
from gencech_gui.export.picture import draw_plane
from gencech_gui.export.report import write_report
from tests.gui.answers import Button, filling, pressing, typing
from tests.gui.driver import as_array, like, wait_until

ROOM = {"type": "Polygon", "coordinates": [[[0, 0], [10, 0], [10, 8], [0, 8], [0, 0]]]}


@pytest.fixture
def room(app):
    app.load([[2, 2], [5, 2], [5.2, 2.2]], [2, 2, 1], units="m", stored={"field": ROOM})
    app.keys("G")
    return app


def headline(app):
    app.settle()
    return app.window.planner.summary.headline.text()


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_from_a_floor_plan_to_a_report(app, tmp_path):
    picture = QImage(400, 300, QImage.Format.Format_RGB32)
    picture.fill(0xFF00FF00)
    picture.save(str(tmp_path / "floor.png"))
    app.open_tab(3)
    buttons = app.window.planner.panel.buttons
    app.answering(lambda: app.push(buttons["floor"]), typing(tmp_path / "floor.png"))
    width = app.scene.parts.floor_plan.width
    app.click(app.at(0.25 * width, 1))
    app.answering(lambda: app.click(app.at(0.75 * width, 1)), filling({"Distance": 6}))
    wait_until(lambda: app.scene.parts.floor_plan.locked)
    assert (app.scene.parts.floor_plan.width, app.scene.units) == (pytest.approx(12, rel=0.01), "m")
    assert like(app.patch(6.3, 8.3), "#66ff66").all()

    app.keys("G")
    app.push(buttons["outline"])
    app.drag(app.at(1, 1), app.at(11, 8))
    app.push(buttons["exclude"])
    for corner in ((4, 4), (6, 4), (6, 6)):
        app.click(app.at(*corner))
    app.keys("Return")
    assert (app.scene.parts.field.size, headline(app)) == (68, "0% covered, 1 gap")

    app.answering(lambda: app.push(buttons["types"]), filling({"Name": "<b>Dome", "Radius": 4}))
    app.click(app.at(3, 3))
    app.keys("Ctrl+A", "Ctrl+D")
    assert app.scene.ball_keys() == [{"sensor_type": "<b>Dome"}] * 2
    app.push(buttons["fill"])
    wait_until(lambda: app.window.planner.proposals.proposal is not None)
    app.focus()
    assert len(app.scene) == 2
    app.keys("Return")
    assert (headline(app), set(app.scene.radii)) == ("100% covered, no gaps", {4})
    app.keys("Ctrl+Z")
    assert len(app.scene) == 2
    app.keys("Ctrl+Shift+Z", "Ctrl+L")
    wait_until(lambda: app.window.planner.proposals.proposal is not None)
    app.focus()
    assert "proven the fewest" in app.window.planner.proposals.words.text()
    app.push(app.window.planner.proposals.accept)
    assert (headline(app), app.scene.enabled.all()) == ("100% covered, no gaps", False)

    app.answering(lambda: app.keys("Ctrl+P"), typing(tmp_path / "site"))
    text = pdf_text(tmp_path / "site.pdf")
    assert all(part in text for part in ("100% covered", "68 m²", "<b>Dome", "Walls and fading"))
    app.answering(lambda: app.keys("Ctrl+S"), typing(tmp_path / "site"))
    (tmp_path / "floor.png").unlink()
    before = app.scene
    app.open(tmp_path / "site.json")
    assert app.scene is not before and app.scene.same_as(before)
    assert like(app.screen(), "#66ff66").any()


def test_the_percentage_follows_a_drag_and_the_picture_is_repaired_whole(room):
    before = headline(room)
    room.drag(room.at(2, 2), room.at(0, 8), release=False)
    assert (before, headline(room)) == ("29.1% covered, 3 gaps", "19.6% covered, 1 gap")
    room.release(room.at(0, 8))
    room.settle()
    state, kept = room.state, as_array(room.window.views.canvas.backdrop.picture.toImage())
    fresh = draw_plane(state.view_of(room.document), 1)
    assert (np.abs(kept - as_array(fresh))[:-50].max(axis=2) > 90).mean() < 2e-4


def test_gaps_are_dotted_and_a_target_of_two_widens_them(room):
    assert like(room.patch(8, 6), LIGHT.gap_edge, 60).any()
    assert not like(room.patch(1.5, 1.3), LIGHT.gap_edge, 60).any()
    assert room.patch(3.4, 2.3).mean() < room.patch(1.5, 1.3).mean() - 8
    room.type_into(room.window.planner.panel.target, "2")
    assert "covered twice" in headline(room)
    assert like(room.patch(1.5, 1.3), LIGHT.gap_edge, 60).any()


def test_hovering_a_sensor_previews_its_failure(room):
    room.move(room.at(5.2, 2.2))
    assert room.window.views.hint.line.endswith("Redundant: its failure loses no coverage.")
    room.move(room.at(2, 2))
    camera = 8 * math.acos(0.75) - 1.5 * math.sqrt(7)
    assert f"uncovers {4 * math.pi - camera:.4g} m²" in room.window.views.hint.line
    lost, kept = room.patch(1.5, 1.3), room.patch(3.4, 2.3, reach=2)
    assert not like(lost, LIGHT.gap_edge, 60).any()  # It must not look like a gap.
    room.move(room.at(5.2, 2.2))
    assert np.abs(lost - room.patch(1.5, 1.3)).max() > 25
    assert np.abs(kept - room.patch(3.4, 2.3, reach=2)).mean() < 25


def test_a_self_crossing_outline_changes_nothing(room):
    room.window.menus.actions["no_field"].trigger()
    before = room.scene
    room.keys("D")
    for corner in ((1, 1), (7, 7), (7, 1), (1, 7)):
        room.click(room.at(*corner))
    room.keys("Return")
    assert (room.scene is before, "crosses itself at (4, 4)" in room.said) == (True, True)
    room.keys("Backspace", "Return")
    assert (room.scene.parts.field.size, room.state.tool) == (18, None)


def test_drawing_adds_to_the_field_and_undo_takes_back_a_corner(room):
    room.push(room.window.planner.panel.buttons["outline"])
    room.keys("Esc", "Ctrl+-", "D")
    for corner in ((10, 0), (12, 0), (12, 4), (11, 7)):
        room.click(room.at(*corner))
    room.keys("Ctrl+Z", "Return")
    assert room.scene.parts.field.size == 80 + 4
    room.push(room.window.planner.panel.buttons["no_field"])
    assert room.scene.parts.field is None


def test_corners_are_moved_added_and_removed(room):
    room.keys("C")
    room.drag(room.at(10, 8), room.at(10, 6))
    assert room.scene.parts.field.size == 70
    room.drag(room.at(5, 0), room.at(5, 1))
    assert (room.scene.parts.field.size, room.document.history.count()) == (65, 2)
    room.keys("Del", "Esc")
    assert (room.scene.parts.field.size, len(room.scene), room.state.tool) == (70, 3, None)


def test_measuring_snaps_to_centers(room):
    room.keys("G", "M")
    room.drag(room.at(2, 2) + 3, room.at(5, 2) - 2)
    assert (room.said, room.document.history.count()) == ("Distance: 3 m", 0)


@pytest.mark.parametrize(
    ("command", "name", "content", "cause"),
    [
        ("floor", "plan.png", "\x89PNG not really", "damaged"),
        (
            "field",
            "site.geojson",
            '{"type": "Polygon", "coordinates": [[[0,0],[2,2],[2,0],[0,2]]]}',
            "crosses",
        ),
    ],
)
def test_a_bad_file_gets_a_message_and_changes_nothing(
    room, tmp_path, command, name, content, cause
):
    (tmp_path / name).write_text(content)
    before, button = room.scene, room.window.planner.panel.buttons[command]
    room.answering(lambda: room.push(button), typing(tmp_path / name), pressing(Button.Ok, cause))
    assert room.scene is before


def test_a_scene_whose_field_cannot_be_used_still_opens_and_saves_whole(app, tmp_path):
    kept = {"field": "north", "planning": {"k": 0, "floor_plan": 7, "mine": 1}}
    path = tmp_path / "old.json"
    path.write_text(
        json.dumps({"format": "gencech-scene", "version": 1, "dimension": 2, "balls": []} | kept)
    )
    app.answering(
        lambda: app.window.files.open(path), pressing(Button.Ok, "kept, but cannot be used")
    )
    app.click(app.at(0, 0))
    app.keys("Ctrl+S")
    wait_until(app.document.history.isClean)
    saved = json.loads(path.read_text())
    assert ({key: saved[key] for key in kept}, len(saved["balls"])) == (kept, 1)


def test_an_unlocked_floor_plan_is_dragged_and_a_locked_one_is_not(app):
    app.open(resources.examples()["office"])
    app.drag(app.at(26, 18), app.at(28, 18))
    assert app.scene.parts.floor_plan.origin == (-1, -1)
    app.push(app.window.planner.panel.buttons["lock"])
    app.drag(app.at(26, 18), app.at(28, 18))
    assert app.scene.parts.floor_plan.origin == pytest.approx((1, -1), abs=0.06)


def test_sensors_follow_their_type(app):
    app.open(resources.examples()["office"])
    desks = app.scene.radii == 2.5
    types = app.window.planner.panel.buttons["types"]
    app.answering(lambda: app.push(types), filling({"Name": "Shelf", "Radius": 3}))
    assert np.array_equal(app.scene.radii == 3, desks)
    assert set(app.scene.settings["sensor_type"][desks]) == {"Shelf"}


def test_an_edit_or_esc_drops_a_proposal(room):
    for drop in (lambda: room.keys("Esc"), lambda: room.click(room.at(8, 6))):
        room.keys("Ctrl+L")
        wait_until(room.window.planner.proposals.isVisible)
        room.focus()
        drop()
        assert (room.window.planner.proposals.isVisible(), room.scene.enabled.all()) == (
            False,
            True,
        )


def test_a_box_is_generated_into_measured_and_filled(app, tmp_path):
    app.load(np.empty((0, 3)), 1)
    app.open_tab(3)
    app.answering(lambda: app.push(app.window.planner.panel.buttons["box"]), filling({"z to": 5}))
    layout = {"Layout": "Square grid", "Spacing": 5, "Smallest radius": 2.5, "Largest radius": 2.5}
    app.answering(lambda: app.keys("Ctrl+G"), filling(layout))
    assert (len(app.scene), float(headline(app)[:4])) == (
        4,
        pytest.approx(100 * math.pi / 6, abs=0.2),
    )
    assert "Sampled every 0.079" in app.window.planner.summary.detail.text()
    assert like(app.screen(), LIGHT.gap, 60).mean() > 0.005
    app.type_into(app.named("The radius of new balls"), "5")
    app.keys("Ctrl+F")
    wait_until(lambda: app.window.planner.proposals.proposal is not None)
    app.focus()
    app.keys("Return")
    assert headline(app) == "100% covered, no gaps"
    app.answering(lambda: app.keys("Ctrl+P"), typing(tmp_path / "box"))
    assert len(PdfReader(tmp_path / "box.pdf").pages[2].images) > 1


def test_a_long_report_lists_every_sensor(qapp, tmp_path):
    centers = np.random.default_rng(0).uniform(0, 8, (200, 2))
    scene = Scene.of(centers, 0.4, labels=[f"<i>{i}&" for i in range(200)], stored={"field": ROOM})
    write_report(scene, "many", tmp_path / "many.pdf", None)
    text = pdf_text(tmp_path / "many.pdf")
    assert all(f"<i>{i}&" in text for i in range(200))
