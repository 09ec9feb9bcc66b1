"""Editing on the page, and taking a scene away from it."""

import json

import numpy as np
import pytest

import gencech
from gencech._analysis import replay_of
from gencech._base import no_progress
from gencech._scene import decimals
from tests import layouts
from tests.page.student import DESK, PHONE, PLAYGROUND, saved
from tests.page.test_engine import stored


@pytest.mark.parametrize("device", [PHONE, DESK], ids=["phone", "desk"])
def test_placing_deleting_undoing_and_resetting(visit, course, device):
    student = visit(course, device, PLAYGROUND)
    student.look()
    for point in ((0, 0), (1.9, 0), (0.95, 1.65)):
        student.tap(student.at(*point))
    assert (student.counts(), student.counts(2)) == (list("110300"), list("100310"))
    student.page.wait_for_selector("#bars .bar.cech", state="attached")
    student.tap(student.at(0, 0))
    student.push("#delete")
    assert student.counts() == list("100100")
    student.push("#undo")
    assert student.counts() == list("110300")
    student.push("#reset")
    assert student.balls == []
    student.push("#undo")
    assert len(student.balls) == 3


def test_two_fingers_zoom_and_move_no_disk(visit, course):
    student = visit(course, PHONE)
    student.look()
    balls, scale, start = student.balls, student.of_stage("stage.camera.scale"), student.at(0, 0)
    student.touch("touchStart", start)
    student.touch("touchMove", start - 10)
    student.touch("touchStart", start - 10, start + 30)
    student.touch("touchMove", start - 10, start + 70)
    student.touch("touchEnd")
    student.settle()
    assert (student.balls, student.of_stage("stage.camera.scale")) == (
        balls,
        pytest.approx(2 * scale),
    )


def test_in_3d_a_finger_moves_and_resizes_a_ball_and_turns_the_scene(visit, course):
    student = visit(course, PHONE, "#7")
    student.look()
    start = student.at(1, 0, 0)
    student.drag(start, end := start + np.array([20, 30]))
    assert student.at(*student.balls[0]["center"]) == pytest.approx(end, abs=1)
    handle = end + np.array([0.6 * student.of_stage("stage.camera.scale"), 0])
    student.drag(handle, (handle + end) / 2)
    assert student.balls[0]["radius"] == pytest.approx(0.3, abs=0.02)
    corner = student.at(0, 0, 0) - (170, -110)
    student.drag(corner, corner + np.array([60, 0]))
    assert np.abs(student.at(*student.balls[0]["center"]) - end).max() > 5


def test_the_keyboard_reaches_everything_and_does_a_lesson(visit, course):
    student = visit(course, place="#2")
    reached = set()
    for _ in range(40):
        student.keys("Tab")
        reached.add(
            student.page.evaluate("document.activeElement.id || document.activeElement.value")
        )
    assert {"lessons", "panes", "fit", "grow", "reset", "bars", "rips", "labels", "save"} <= reached
    student.page.focus("#panes")
    student.keys("Shift+N")
    for _ in range(120):
        if not student.is_done:
            student.keys("ArrowUp")
    assert student.is_done
    student.keys("+", "a", "Delete", "Control+z", "Control+z", "Control+z")
    assert student.is_done
    student.keys("n")
    student.page.fill("#radius", "abc")
    student.keys("Enter")
    assert "must be a number" in student.said


def test_work_survives_a_reload_a_link_and_a_file(visit, course, tmp_path):
    student = visit(course)
    student.drag(student.at(-1.6, 3), student.at(0.3, 1.9))
    balls = student.balls
    student.push("#onward")
    student.page.reload()
    student.push("#back")
    assert (student.balls, student.is_done) == (balls, True)

    student.push("#copy")
    friend = visit(course, place="#" + student.page.input_value("#link").partition("#")[2])
    assert (friend.balls, friend.is_done) == (balls, True)

    with student.page.expect_download() as download:
        student.push("#save")
    download.value.save_as(path := tmp_path / "mine.json")
    scene = gencech.load(path)
    assert scene.centers.tolist() == [ball["center"] for ball in balls]
    assert scene._inner.parts.lesson.title == "The nerve"
    other = visit(course, place=PLAYGROUND)
    other.page.set_input_files("#file", path)
    other.page.wait_for_selector("text=Opened mine.json")
    assert other.balls == balls


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<img src=x>", "damaged"),
        ("null", "not a GenCech scene"),
        ('{"balls": [{"center": [0, 0], "radius": -1}]}', "ball 1 needs a radius"),
        ('{"balls": [{"center": [0, 0], "radius": 1}, {"center": [1e999, 0]}]}', "ball 2"),
        (json.dumps(stored(np.zeros((61, 2)), 1)), "at most 60 disks"),
        (" " * 2_000_001, "larger than 2 MB"),
    ],
    ids=range(6),
)
def test_a_bad_file_gets_a_message_and_changes_nothing(visit, course, text, cause):
    student = visit(course)
    balls, file = (
        student.balls,
        {"name": "<b>.json", "mimeType": "text/plain", "buffer": text.encode()},
    )
    student.page.set_input_files("#file", file)
    student.page.wait_for_selector("#said:has-text('<b>.json was not opened')")
    assert (cause in student.said, student.balls) == (True, balls)


@pytest.mark.parametrize("link", ["e30", "%%%", "A", "A" * 70_000], ids=range(4))
def test_a_bad_link_gets_a_message_and_opens_its_lesson(visit, course, link):
    student = visit(course, place=f"#2={link}")
    assert (student.said.startswith("The link was not opened"), len(student.balls)) == (True, 3)


@pytest.mark.parametrize(("count", "dimension"), [(60, 2), (24, 3)])
def test_a_pile_at_the_limit_still_follows_a_drag(visit, tmp_path, count, dimension):
    centers = np.random.default_rng(0).uniform(0, 0.2, (count, dimension)).round(1)
    student = visit(saved(gencech.Scene(centers, 1), tmp_path))
    start = student.at(*centers[0])
    student.drag(start, start + 15)
    assert student.counts()[:4] == ["1", "0", "0", str(count * (count - 1) // 2)]
    student.push("#add")
    assert f"at most {count}" in student.said


@pytest.mark.parametrize(("count", "dimension"), [(61, 2), (25, 3)])
def test_past_the_limit_it_replays_the_engines_counts_and_says_why(
    visit, tmp_path, count, dimension
):
    centers, radii = layouts.snapped(np.random.default_rng(0), count, dimension)
    student = visit(saved(gencech.Scene(centers, radii), tmp_path))
    assert f"more than the {count - 1}" in student.page.inner_text("#limits")
    before = student.at(*centers[0])
    student.drag(before, before + 30)
    assert [ball["center"] for ball in student.balls] == centers.tolist()
    assert np.abs(student.at(*centers[0]) - before).max() > 1
    for time in student.of_stage("stage.work.stops()")[::12]:
        student.of_stage("(stage.goTo(given), stage.draw())", time)
        for row, build in enumerate((gencech.cech_complex, gencech.rips_complex), 1):
            complex_, shown = (
                build(centers, decimals.multiply(radii, time), dimension),
                student.counts(row),
            )
            assert list(map(int, shown[:dimension])) == complex_.betti()
            assert (
                list(map(int, shown[3 : 3 + dimension]))
                == [*complex_.counts(), 0, 0, 0][1 : dimension + 1]
            )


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
