"""The web page, in a real browser."""

import json
import shutil

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

import gencech
from gencech._analysis import replay_of
from gencech._base import no_progress
from gencech._cli.main import main
from gencech._scene import decimals
from gencech_gui import resources
from tests import layouts

LESSONS = list(resources.lessons().values())
PHONE, DESK = {"width": 360, "height": 740}, {"width": 1200, "height": 900}
HOSTILE = "</script><img src=x onerror=alert(1)><!-- & <b>"


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    faults, pages = [], []

    def opened(path, size=DESK, place=""):
        page = browser.new_page(viewport=size, offline=True)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda asked: asked.url.startswith("file:") or faults.append(asked.url))
        page.goto(path.as_uri() + place)
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "course.html"
    assert main(["convert", str(LESSONS[0].parent), str(path)]) == 0
    return path


def saved(scene, tmp_path):
    scene.save(path := tmp_path / "a.html")
    return path


def middle_of(page, svg, point):
    """The place on the screen of a point in an SVG element."""
    page.locator(svg).scroll_into_view_if_needed()
    return page.eval_on_selector(
        svg,
        "(svg, at) => { const p = new DOMPoint(...at).matrixTransform(svg.getScreenCTM());"
        "return [p.x, p.y] }",
        point,
    )


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("family", [layouts.scattered, layouts.snapped, layouts.hexagonal])
def test_at_each_scale_the_counts_are_the_engines(visit, tmp_path, family, dimension):
    centers, radii = family(np.random.default_rng(0), 14, dimension)
    page = visit(saved(gencech.Scene(centers, radii), tmp_path))
    seen = page.evaluate("""() => scene.stops.map(({ time }) => {
        $("grow").value = time;
        $("grow").dispatchEvent(new Event("input"));
        const cells = (row) => [...row.children].map((cell) => cell.textContent);
        const path = document.querySelector("#panes .edges").getAttribute("d");
        const drawn = path.split("M").length - 1;
        return [$("time").textContent, [...$("counts").children].map(cells), drawn];
    })""")
    assert len({label for label, _, _ in seen}) > 50
    for label, rows, drawn in seen:
        grown = decimals.multiply(radii, float(label.split()[-1]))
        for column, build in enumerate((gencech.cech_complex, gencech.rips_complex), 1):
            complex_, shown = build(centers, grown, dimension), [int(row[column]) for row in rows]
            assert shown[:dimension] == complex_.betti()
            assert shown[-dimension:] == [*complex_.counts(), 0, 0, 0][1 : dimension + 1]
        assert drawn == shown[-dimension]


@pytest.mark.parametrize("size", [PHONE, DESK], ids=["phone", "desk"])
def test_every_lesson_fits_the_width(visit, course, size):
    page = visit(course, size)
    for number, path in enumerate(LESSONS):
        title = json.loads(path.read_text("utf-8"))["lesson"]["title"]
        page.wait_for_selector(f'h1:text-is("{title}")')
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
        assert page.locator("#stage svg:visible").first.bounding_box()["width"] > 300
        if number < len(LESSONS) - 1:
            page.click("#onward")


@pytest.mark.parametrize("size", [PHONE, DESK], ids=["phone", "desk"])
def test_a_bar_leads_to_its_cycle_in_its_own_pane_and_solves_the_task(visit, course, size):
    page = visit(course, size, "#7")
    page.click("text=Side by side")
    assert not page.is_visible("#success")
    line = page.evaluate("scene.bars.find((bar) => bar.text.includes('Rips voids')).line")
    page.mouse.click(*middle_of(page, "#bars svg", np.mean(line, axis=0).tolist()))
    assert page.is_visible("#success")
    counts = [page.locator(f"[data-kind={kind}] .cycle").count() for kind in ("cech", "rips")]
    assert counts == [0, 1]


def test_a_witness_is_explained_and_a_3d_scene_turns(visit, course):
    page = visit(course, place="#3")
    at = page.evaluate("$('panes').firstChild.witnesses.at(-1).at")
    page.mouse.move(*middle_of(page, "#panes svg", at))
    assert page.inner_text("#said").startswith("Triangle of disks 0, 1, 2, born at t = 0.86")
    page = visit(course, place="#9")
    before = page.get_attribute("#panes .edges", "d")
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(380, 320, steps=4)
    page.mouse.up()
    assert page.get_attribute("#panes .edges", "d") not in ("", before)
    page.uncheck("input[value=edges]")
    assert page.locator("#panes .edges").count() == 0


def test_users_text_stays_text(visit, tmp_path):
    lesson = dict.fromkeys(("title", "task", "success"), HOSTILE)
    lesson["text"] = (
        f"**Bold** $\\beta_1 \\text{{<b>}}$ [a](javascript:alert(1)) ![b](//x.y/z) {HOSTILE}"
    )
    balls = [{"center": [i, 0], "radius": 1, "label": HOSTILE} for i in range(2)]
    stored = {"format": "gencech-scene", "version": 1, "dimension": 2, "balls": balls}
    (source := tmp_path / "a.json").write_text(json.dumps(stored | {"lesson": lesson}))
    page = visit(saved(gencech.load(source), tmp_path))
    assert (page.title(), page.inner_text("h1"), page.inner_text("#task")) == (HOSTILE,) * 3
    assert page.locator("#panes text").all_text_contents().count(HOSTILE) == 2
    assert page.locator("img, b, a[href^=javascript]").count() == 0
    assert (page.inner_text("#text strong"), page.inner_text("#text sub")) == ("Bold", "1")


@pytest.mark.parametrize("density", [1, 3])
def test_300_disks_take_under_2_mb(tmp_path, density):
    scene = gencech.Scene(*layouts.scattered(np.random.default_rng(0), 300, density=density))
    assert saved(scene, tmp_path).stat().st_size < 2_000_000


def test_the_slider_ends_just_before_rips_outgrows_the_page():
    centers, radii = layouts.scattered(np.random.default_rng(0), 100)
    replay = replay_of(gencech.Scene(centers, radii)._inner, 50.0, [], no_progress)
    time = replay.stops[-1].time
    last, later = (gencech.rips_complex(centers, radii * t, 2).counts() for t in (time, 1.2 * time))
    assert sum(last[1:]) <= 25_000 < sum(later[1:])


def test_a_scene_that_is_too_large_is_refused_with_the_limit(tmp_path):
    centers, _ = layouts.scattered(np.random.default_rng(0), 2001)
    for scene, limit in (
        (gencech.Scene(centers, 1), "2,000"),
        (gencech.Scene(centers[:99], 99), "25,000"),
    ):
        with pytest.raises(ValueError, match=limit):
            saved(scene, tmp_path)
    assert not list(tmp_path.iterdir())
