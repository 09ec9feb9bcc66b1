import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import (
    QApplication,
    QCheckBox,
    QListWidget,
    QMessageBox,
    QStyle,
    QStyleOptionSlider,
)

from gencech._render.theme import LIGHT
from gencech_gui import resources
from tests import layouts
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
    bar = next(bar for bar in view.chart.bars() if bar[:2] == (kind, k))
    pixel = view.chart.line_of(bar).mean(axis=0) * view.zoom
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


def test_grow_offers_each_law_and_a_resize_goes_to_the_true_radius(trio):
    grow = trio.window.teacher.grow
    trio.keys("B")
    grow.law.setFocus()
    QTest.keyClick(grow.law, Qt.Key.Key_Down)
    assert (barcode(trio).data.growth, trio.document.shown.radii[0]) == ("offset", 2)
    trio.type_into(grow.number, "0.5")
    assert (trio.document.shown.radii[0], trio.betti) == (2.5, [1, 0])
    trio.drag(trio.at(-2.5, 0), trio.at(-3, 0))
    assert trio.scene.radii[0] == pytest.approx(2.5, abs=0.1)


def test_the_handle_is_in_line_with_the_cursor(trio):
    grow, option = trio.window.teacher.grow, QStyleOptionSlider()
    trio.keys("B")
    view = barcode(trio)
    for time in ("0.1", "1.2"):
        trio.type_into(grow.number, time)
        grow.slider.initStyleOption(option)
        parts = QStyle.ComplexControl.CC_Slider, option, QStyle.SubControl.SC_SliderHandle
        middle = grow.slider.x() + grow.slider.style().subControlRect(*parts).center().x()
        assert middle == pytest.approx(view.chart.cursor(float(time))[-1].points[0, 0], abs=2.5)


def test_a_cycle_is_painted_only_in_its_own_pane(app):
    app.open(LESSONS[6])
    app.keys("S")
    click_bar(app, "rips", 2)
    app.settle()
    glows = {
        kind: like(as_array(space.sheet.grab().toImage()), LIGHT.glow, 6).sum() > 100
        for kind, space in app.window.views.spaces.items()
    }
    assert glows == {"cech": False, "rips": True, "alpha": False}


def test_a_dense_scene_opens_plain_and_a_void_or_tunnel_stands_alone_until_esc(app):
    centers, radii = layouts.scattered(np.random.default_rng(0), 300, 3)
    app.load(centers, radii / 2 + 0.5)
    assert not {"edges", "witnesses", "triangles"} & app.state.display.layers
    holes, snapshot = app.window.holes, app.document.snapshot
    app.open_tab(1)
    for kind, lining in enumerate(
        [snapshot.holes.ids_around(0), np.unique(snapshot.tunnels.loop(0))]
    ):
        holes.kind.setCurrentIndex(kind)
        app.click(app.cell(holes.table, 0, 0), widget=holes.table.viewport())
        assert app.state.view_of(app.document).scene.ids.tolist() == list(lining)
        assert like(app.screen(), LIGHT.hole, 70).sum() > 100
        app.view.setFocus()
        app.keys("Esc")
        assert app.state.view_of(app.document).scene is app.scene
    app.type_into(holes.least, str(snapshot.tunnels.widths[2]))
    wait_until(lambda: holes.table.model().rowCount() == 3)
    app.load(centers[:9], radii[:9])
    assert "edges" in app.state.display.layers


def test_a_written_lesson_starts_as_it_was_left(trio, tmp_path):
    teacher = trio.window.teacher
    trio.keys("B")
    trio.type_into(teacher.grow.number, "0.5")
    trio.window.legend.boxes["edges"].click()
    form = {
        "Title": "Mine",
        "Task": r"Make $\beta_1$ **one**.",
        "Quantity": "Čech holes (in 3D, tunnels)",
    }
    trio.answering(trio.window.menus.actions["write_lesson"].trigger, filling(form))
    trio.answering(lambda: trio.keys("Ctrl+S"), typing(tmp_path / "a"))
    trio.open(LESSONS[0])
    trio.window.legend.boxes["edges"].click()
    trio.open(tmp_path / "a.json")
    assert (trio.document.scale, teacher.card.is_solved) == (0.5, False)
    assert "edges" not in trio.state.display.layers
    assert "<sub>1</sub>" in teacher.card.task.text()
    assert [cell.text() for cell in teacher.card.table.cells[1]] == ["Components (β₀)", "3", "3"]


def test_a_clicker_gives_a_talk_and_leaves_the_lessons_unchanged(app, tmp_path):
    for name, number in (("a", 1), ("b", 6)):
        shutil.copy(LESSONS[number], tmp_path / f"{name}.json")
    app.open(tmp_path / "a.json")
    teacher, thin = app.window.teacher, like(app.screen(), LIGHT.witness).sum()
    app.keys("F5")
    app.focus()
    assert like(app.screen(), LIGHT.witness).sum() > 2 * thin
    assert "Three disks" in teacher.banner.text() and "Move one disk" in teacher.banner.text()
    app.drag(app.at(0.9, 0.8), app.at(0.9, 1.2))
    app.keys("PgDown")
    app.settle()
    assert (tmp_path / "a.json").read_bytes() == LESSONS[1].read_bytes()
    assert barcode(app).zoom > 1.5
    app.keys("PgDown")
    wait_until(lambda: "Done" in teacher.banner.text())
    app.keys(*["PgUp"] * 3)
    assert app.document.name == "a"


def test_leaving_ones_own_lesson_does_not_offer_first_to_overwrite_it(app, tmp_path):
    app.open(Path(shutil.copy(LESSONS[1], tmp_path)))
    app.drag(app.at(0.9, 0.8), app.at(0.9, 1.2))

    def enter(box):
        assert box.standardButton(box.defaultButton()) == QMessageBox.StandardButton.Discard
        QTest.keyClick(box, Qt.Key.Key_Return)

    app.answering(lambda: app.keys("Ctrl+N"), enter)
    assert (tmp_path / LESSONS[1].name).read_bytes() == LESSONS[1].read_bytes()


def test_the_figure_dialog_and_the_web_page(trio, tmp_path):
    def choose(dialog):
        for box in dialog.findChildren(QCheckBox):
            if box.text() in ("Edges", "Rips", "Grid"):
                box.click()
        filling({"Crop": "Close around the scene"})(dialog)

    actions = trio.window.menus.actions
    trio.answering(actions["sized"].trigger, choose, typing(tmp_path / "a.svg"))
    figure = (tmp_path / "a.svg").read_text("utf-8")
    assert [name in figure for name in ('"edges"', '"grid"', "Rips: no holes", "Alpha")] == [
        False,
        True,
        True,
        False,
    ]
    trio.answering(actions["page"].trigger, typing(tmp_path / "a"))
    assert '"balls"' in (tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize("lesson", [0, 4])
def test_growing_alone_does_not_solve_a_task_about_moving(app, lesson):
    app.open(LESSONS[lesson])
    app.keys("B")
    for scale in ("1.3", "1.45", "2.5"):
        app.type_into(app.window.teacher.grow.number, scale)
        app.settle()
        assert not app.window.teacher.card.is_solved
