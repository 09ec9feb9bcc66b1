"""Doing the course on the page."""

import json
import time

import numpy as np
import pytest

import gencech
from gencech._cli.main import main
from tests.analysis.test_lessons import SOLUTIONS
from tests.page.student import DESK, LESSONS, PHONE, saved

DEVICES = pytest.mark.parametrize("device", [PHONE, DESK], ids=["phone", "desk"])
HOSTILE = "</script><img src=x onerror=alert(1)><!-- & <b>"


def with_lesson(folder, lesson, name="a.json", **ball):
    balls = [{"center": [3 * i, 0], "radius": 1} | ball for i in range(2)]
    stored = {"format": "gencech-scene", "version": 1, "dimension": 2, "balls": balls}
    (folder / name).write_text(json.dumps(stored | {"lesson": {"title": name} | lesson}))
    return gencech.load(folder / name)


@DEVICES
def test_each_task_is_done_by_hand_with_everything_in_sight(visit, course, device):
    student, size = visit(course, device), device["viewport"]
    for number in range(1, 11):
        student.page.wait_for_selector(f"option:nth-child({number}):checked", state="attached")
        student.look()
        student.push("#further")
        centers, radii, scale = SOLUTIONS[number]
        assert not student.is_done
        for row, place in centers.items():
            student.drag(student.at(*student.balls[row]["center"]), student.at(*place))
        for row, radius in radii.items():
            ball = student.balls[row]
            (x, y), before = ball["center"], ball["radius"]
            student.drag(student.at(x, y - before), student.at(x, y - radius))
        if scale != 1:
            student.grow(scale)
        assert student.is_done, (number, student.page.inner_text("#lacking"))
        for part in ("#task", "#success", "#panes", "#counts"):
            box = student.page.locator(part).bounding_box()
            assert -1 <= box["y"] <= size["height"] - box["height"], (number, part)
        assert student.page.evaluate("document.documentElement.scrollWidth") <= size["width"]
        assert "Ctrl" not in student.page.inner_text("#lesson")
        student.push("#onward")


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 6])
def test_growing_alone_does_no_task_that_is_not_about_growing(visit, course, number):
    student = visit(course, place=f"#{number}")
    code = """stage.work.stops().filter((time) => (stage.goTo(time), stage.draw(),
        !document.getElementById("success").hidden))"""
    assert student.of_stage(code) == []


def test_a_lesson_that_needs_the_app_says_so_and_a_question_does_not(visit, course, tmp_path):
    for place in ("#11", "#12"):
        student = visit(course, place=place)
        assert "needs the GenCech app" in student.page.inner_text("#limits")
        assert not student.page.is_visible("#verdict")
    student = visit(saved(with_lesson(tmp_path, {"task": "Why is there no edge?"}), tmp_path))
    assert student.page.inner_text("#task") == "Why is there no edge?"
    assert "app" not in student.page.inner_text("main")


@DEVICES
def test_a_click_on_a_point_or_a_bar_chooses_that_bar(visit, course, device):
    student = visit(course, device, "#8")
    drawn = student.of_stage(
        "stage.charts.drawn.map(({bar, y, mark}) => [stage.charts.x(bar.birth), y, mark])"
    )
    chosen = "stage.charts.drawn.findIndex(({bar}) => bar === stage.chosen?.bar)"
    assert len(drawn) > 12
    for number, (x, y, mark) in enumerate(drawn):
        if (
            device is DESK
        ):  # A finger is moved to a whole pixel, so it cannot tell near points apart.
            student.tap(student.in_chart("#diagram", mark))
            assert drawn[student.of_stage(chosen)][2] == pytest.approx(mark, abs=1.5)
        student.tap(student.in_chart("#bars", [x + 1, y]))
        assert student.of_stage(chosen) == number


def test_the_bar_of_a_void_leads_to_it_and_it_is_seen(visit, course):
    student = visit(course, place="#9")
    is_vermilion = """(() => { const canvas = document.querySelector("canvas");
        const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red > data[i + 2] + 90).length })()"""
    before = student.page.evaluate(is_vermilion)
    voids = "stage.charts.drawn.filter(({bar}) => bar.k === 2)"
    x, y = student.of_stage(voids + ".map(({bar, y}) => [stage.charts.x(bar.birth), y])[0]")
    student.tap(student.in_chart("#bars", [x, y]))
    assert student.is_done
    assert student.page.evaluate(is_vermilion) > before + 3000


def test_a_witness_is_explained_and_stacked_ones_are_told_apart(visit, course):
    student = visit(course, PHONE, "#3")
    student.look()
    student.drag(student.at(0.75, -1.3), student.at(0.75, 0))
    student.tap(student.at(0.75, np.sqrt(1 - 0.75**2)))
    assert student.said == (
        "This point is in disks 0 and 1, so they form an edge. "
        "It was found where the rims of 0 and 1 cross."
    )
    student.push("text=Next here (1 of 2)")
    assert "form a triangle. It is the witness of 0 and 1, which lies in disk 2 too" in student.said


def test_the_box_for_rips_only_simplices_shows_and_hides_them(visit, tmp_path):
    student = visit(saved(gencech.Scene([[0, 0], [3.8, 0], [1.9, 3.3]], 2), tmp_path))
    before = student.pixels()
    student.push("input[value=rips]")
    assert student.pixels() != before


def test_back_returns_to_the_earlier_lesson(visit, course):
    student = visit(course)
    student.page.select_option("#lessons", index=4)
    student.push("#onward")
    for place, number in ((4, 5), (0, 1)):
        student.page.go_back()
        student.settle()
        title = json.loads(LESSONS[place].read_text("utf-8"))["lesson"]["title"]
        assert student.page.inner_text("h1") == title
        assert student.page.input_value("#lessons") == f"{number}. {title}"


def test_a_course_is_in_natural_order_and_a_code_block_scrolls(visit, tmp_path):
    for name in ("lesson10.json", "Lesson2.json"):
        with_lesson(tmp_path, {"text": f"```\n{'x = 1; ' * 40}\n```"}, name)
    assert main(["convert", str(tmp_path), str(tmp_path / "course.html")]) == 0
    page = visit(tmp_path / "course.html", PHONE).page
    assert page.locator("option").all_inner_texts() == [
        "1. Lesson2.json",
        "2. lesson10.json",
        "3. Playground",
    ]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.eval_on_selector("pre", "(block) => block.scrollWidth") > 1000


def test_users_text_stays_text(visit, tmp_path):
    lesson = dict.fromkeys(("title", "task", "success"), HOSTILE)
    lesson["text"] = (
        f"**Bold** $\\beta_1 \\text{{<b>}}$ [a](javascript:alert(1)) ![b](//x.y/z) {HOSTILE}"
    )
    student = visit(saved(with_lesson(tmp_path, lesson, label=HOSTILE, radius=2), tmp_path))
    page = student.page
    assert (page.title(), page.inner_text("h1"), page.inner_text("#task")) == (HOSTILE,) * 3
    page.focus("#panes")
    student.keys("n", "w")
    assert HOSTILE in student.said
    assert page.locator("img, b, a[href^=javascript]").count() == 0
    assert (page.inner_text("#text strong"), page.inner_text("#text sub")) == ("Bold", "1")


def test_the_picture_stays_put_when_the_barcode_beside_it_gets_shorter(visit, course):
    student = visit(course, DESK, "#6")
    student.page.evaluate("scrollTo(0, 1000)")
    start, charts = student.at(0, -1.9), student.page.locator("#charts")
    height = charts.bounding_box()["height"]
    student.drag(start, student.at(0.95, -1.65))
    give_up = time.monotonic() + 15
    while charts.bounding_box()["height"] > height - 5:
        assert time.monotonic() < give_up
    student.settle()
    assert student.at(0, -1.9) == pytest.approx(start, abs=1)
