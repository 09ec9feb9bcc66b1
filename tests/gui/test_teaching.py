import json

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QListWidget

from gencech._render.theme import LIGHT
from gencech_gui import resources
from tests.gui.answers import filling, typing
from tests.gui.driver import as_array, like, pause, wait_until

LESSONS = list(resources.lessons().values())


def caption(app):
    app.settle()
    pause(200)
    return app.window.teacher.caption.text()


def explained(app):
    app.settle()
    wait_until(lambda: not app.window.teacher.explain.job.is_busy)
    return app.window.teacher.explain


def barcode(app):
    view = app.window.teacher.grow.view
    wait_until(lambda: view.data is not None and not view.stale)
    return view


def click_bar(app, kind, k):
    view = barcode(app)
    column = (
        view.chart.bar_at((x, y)) and (x, y) for x in range(112, 700, 3) for y in range(20, 170, 4)
    )
    pixel = next(p for p in filter(None, column) if view.chart.bar_at(p)[:2] == (kind, k))
    app.click(pixel, widget=view)
    wait_until(lambda: app.window.teacher.grow.cycle is not None)
    return view.lit


def test_each_pane_edits_and_all_three_follow(trio):
    trio.keys("S")
    assert caption(trio).endswith("and so misses the only hole.")
    panes = trio.window.views.canvases
    x, y = map(round, trio.at(1.9, 1.1))
    middles = {
        kind: as_array(pane.grab().toImage())[y - 1 : y + 2, x - 1 : x + 2]
        for kind, pane in panes.items()
    }
    assert [like(middles[kind], LIGHT.hole, 75).any() for kind in panes if kind != "rips"] == [
        True
    ] * 2
    assert not like(middles["rips"], LIGHT.hole, 75).any()

    surface = panes["alpha"].viewport()
    start, end = (trio._native(trio.at(1.9, height), surface) for height in (3.3, 2))
    QTest.mousePress(start[0], Qt.MouseButton.LeftButton, pos=start[1])
    QTest.mouseMove(*end)
    QTest.mouseRelease(end[0], Qt.MouseButton.LeftButton, pos=end[1])
    assert caption(trio).startswith("Rips and Čech are the same here")
    trio.keys("S")
    assert [pane.isVisible() for pane in panes.values()].count(True) == 1


def test_the_overlay_fills_what_only_rips_has(trio):
    assert not like(trio.patch(1, 0.6), LIGHT.rips_fill, 8).any()
    trio.keys("R")
    assert like(trio.patch(1, 0.6), LIGHT.rips_fill, 8).any()


def test_three_panes_in_space(app):
    app.open(resources.examples()["3d-three-at-a-time"])
    app.keys("S")
    assert caption(app).endswith("misses the only void.")
    spaces = app.window.views.spaces
    wait_until(lambda: all(space.is_settled for space in spaces.values()))
    voids = {
        kind: like(as_array(space.sheet.grab().toImage()), LIGHT.hole, 70).sum()
        for kind, space in spaces.items()
    }
    assert min(voids["cech"], voids["alpha"]) > 10 > voids["rips"]


def test_clicking_a_hollow_triangle_steps_through_its_failure(trio):
    trio.keys("E")
    trio.click(trio.at(1, 0.6))
    panel = explained(trio)
    assert (panel.verdict.text(), panel.steps.count()) == ("Disks 0, 1, 2 form no simplex.", 9)
    trio.keys(*["]"] * 4)
    step = trio.window.teacher.explain.explanation.steps[4]
    assert panel.steps.currentItem().text() == f"4. {step.text}"
    assert like(trio.patch(*step.point, reach=1), LIGHT.text).any()
    trio.drag(trio.at(1.9, 5.3), trio.at(1.9, 6.1))
    assert explained(trio).verdict.text() == "Disks 0, 1, 2 form a triangle."


def test_growing_leaves_the_scene_alone_and_edits_go_to_the_true_radii(trio):
    scene, grow = trio.scene, trio.window.teacher.grow
    trio.keys("B")
    trio.type_into(grow.number, "0.5")
    assert (trio.betti, trio.scene is scene, trio.window.isWindowModified()) == (
        [3, 0],
        True,
        False,
    )
    trio.drag(trio.at(-1, 0), trio.at(-1.5, 0))
    assert trio.scene.radii[0] == pytest.approx(3, abs=0.1)
    trio.push(grow.play)
    wait_until(lambda: trio.document.scale > 0.6)
    trio.keys("B")
    assert (trio.document.scale, trio.state.moving) == (1, False)


@pytest.mark.parametrize(
    ("lesson", "kind", "k", "simplices"), [(7, "cech", 1, 12), (6, "rips", 2, 8)]
)
def test_clicking_a_bar_goes_into_its_life_and_lights_its_cycle(app, lesson, kind, k, simplices):
    app.open(LESSONS[lesson])
    bar = click_bar(app, kind, k)
    assert bar.birth < app.document.scale < bar.death
    assert app.window.teacher.grow.cycle.shape == (simplices, k + 1)
    ends = app.scene.centers[app.window.teacher.grow.cycle[0, :2]]
    assert like(app.patch(*(0.7, 0.3) @ ends), LIGHT.glow).any()


def test_a_student_goes_from_the_gallery_through_a_lesson_to_the_next(app):
    def second(dialog):
        pictures = next(each for each in dialog.findChildren(QListWidget) if each.isVisible())
        assert not pictures.item(1).icon().pixmap(50).isNull()
        pictures.setCurrentRow(1)
        QTest.keyClick(pictures, Qt.Key.Key_Return)

    app.answering(lambda: app.keys("L"), second)
    card = app.window.teacher.card
    app.settle()
    assert (card.title.text(), card.is_solved, app.window.teacher.aids) == (
        "Three disks",
        False,
        ("overlay",),
    )
    app.drag(app.at(0.9, 0.8), app.at(0.9, 1.7))
    wait_until(card.success.isVisible)
    app.push(card.again)
    wait_until(card.success.isHidden)
    app.push(card.onward)
    app.settle()
    assert (card.title.text(), app.window.teacher.aids) == ("Witnesses and the cache", ("explain",))


def test_a_teacher_writes_a_lesson_that_is_checked_and_saved(trio, tmp_path):
    trio.keys("R")
    form = {
        "Title": "<h1>Mine",
        "Task": "Close it.",
        "Quantity": "Čech triangles",
        "Relation": "at least",
    }
    trio.answering(trio.window.menus.actions["write_lesson"].trigger, filling(form))
    card = trio.window.teacher.card
    wait_until(lambda: card.checks.text() == "○ Čech triangles: 0, needs at least 1")
    trio.answering(lambda: trio.keys("Ctrl+S"), typing(tmp_path / "mine"))
    lesson = json.loads((tmp_path / "mine.json").read_text("utf-8"))["lesson"]
    assert (lesson["conditions"], lesson["show"]) == (
        [{"quantity": "triangles", "at_least": 1}],
        ["overlay"],
    )
    assert (card.title.text(), card.title.textFormat()) == ("<h1>Mine", Qt.TextFormat.PlainText)


def test_presenting_hides_the_panels_and_the_keys_still_work(trio):
    window = trio.window
    usual = window.views.hint.font().pointSizeF()
    trio.keys("F5")
    trio.focus()
    trio.keys("R")
    assert caption(trio).endswith("misses the only hole.")
    assert window.views.hint.font().pointSizeF() > 1.5 * usual
    parts = window.dock, window.menuBar(), window.menus.toolbar, window.status
    assert not any(part.isVisible() for part in parts)
    trio.keys("Esc")
    assert all(part.isVisible() for part in parts)


def test_figures_from_the_window(trio, tmp_path):
    actions = trio.window.menus.actions
    trio.answering(lambda: trio.keys("Ctrl+Shift+E"), typing(tmp_path / "a.svg"))
    trio.answering(actions["barcode"].trigger, typing(tmp_path / "b.tex"))
    trio.answering(actions["sized"].trigger, filling({}), typing(tmp_path / "c"))
    assert "<circle" in (tmp_path / "a.svg").read_text("utf-8")
    assert "Rips holes" in (tmp_path / "b.tex").read_text("utf-8")
    with Image.open(tmp_path / "c.png") as picture:
        assert picture.width == 3 * trio.state.camera.width
    trio.keys("Ctrl+Shift+C")
    wait_until(lambda: trio.said == "Copied the picture")
    assert like(as_array(QApplication.clipboard().image()), LIGHT.hole).any()


def test_the_growth_of_balls_as_a_gif(app, tmp_path):
    app.open(LESSONS[8])
    app.answering(app.window.menus.actions["growth"].trigger, typing(tmp_path / "a"))
    with Image.open(tmp_path / "a.gif") as gif:
        first = np.array(gif.convert("L"), float)
        gif.seek(39)
        assert np.array(gif.convert("L"), float).mean() < first.mean() - 2
