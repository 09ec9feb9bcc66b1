"""Asking about an intruder in the window, with the mouse and the keys."""

import json

import numpy as np
import pytest
import shapely
from PIL import Image

from gencech._formats.files import load_scene
from gencech._render import LIGHT
from gencech._scene import Landmark, Scene, box_field, motion_edits
from gencech_gui import resources
from gencech_gui.export.batch import export_picture, export_report
from tests.gui.answers import filling, typing
from tests.gui.driver import pause, wait_until
from tests.gui.test_planning import pdf_text

PATROL = resources.examples()["night-patrol"]


def fence():
    """Three sensors across a yard, of which each is needed."""
    scene = Scene.of([(5, 1), (5, 3), (5, 5)], 1.25, "m")
    return scene.with_parts(field=box_field(np.array([(0, 0), (10, 6)], float)))


def guarded(name="the store"):
    end = Landmark(shapely.box(8, 2, 9, 4), name)
    return fence().with_parts(start=Landmark(shapely.Point(1, 3)), end=end)


def load(app, scene):
    app.document.load(scene)
    app.settle()
    app.focus()


def verdict(app):
    bar = app.window.intruders.bar
    wait_until(lambda: app.document.pursued and not bar.job.is_busy)
    app.settle()
    return bar.verdict.line


def is_tinted(app, *point):
    red, green, blue = np.median(app.patch(*point).reshape(-1, 3), axis=0)
    return blue > red > green + 4


def trigger(app, name):
    return app.window.menus.actions[name].trigger


def test_nothing_of_it_shows_until_it_is_asked_for(app):
    load(app, fence())
    assert app.window.intruders.bar.isHidden()
    assert app.document.snapshot.hiding is None
    app.keys("U")
    assert verdict(app) == "An intruder can stay unseen."
    assert is_tinted(app, 2.3, 1.3)
    assert not app.window.legend.boxes["gaps"].isEnabled()
    app.keys("U")
    assert app.window.intruders.bar.isHidden()
    assert app.window.legend.boxes["gaps"].isEnabled()


def test_marking_a_start_and_an_end_and_dragging_a_sensor_out_of_the_fence(app, tmp_path):
    load(app, fence())
    trigger(app, "start")()
    app.settle()
    app.click(app.at(1, 3))
    app.keys("Return")
    trigger(app, "end")()
    app.drag(app.at(8, 2), app.at(9, 4))
    app.answering(trigger(app, "name_end"), filling({"Name": "the <b>store"}))
    assert verdict(app) == "No intruder can reach the <b>store unseen."
    assert "0.8" in app.window.intruders.bar.details.line
    assert app.document.snapshot.hiding.intrusion.critical.tolist() == [0, 1, 2]
    assert [is_tinted(app, x, 1.3) for x in (2.3, 7.3)] == [True, False]

    app.drag(app.at(5, 3), app.at(3, 3), release=False)
    wait_until(lambda: (found := app.document.snapshot.hiding.intrusion) and found.possible)
    app.release(app.at(3, 3))
    assert verdict(app) == "An intruder can reach the <b>store unseen."
    assert is_tinted(app, 7.3, 1.3)
    app.answering(trigger(app, "intruder_path"), typing(tmp_path / "path.csv"))
    wait_until((tmp_path / "path.csv").exists)
    rows = np.loadtxt(tmp_path / "path.csv", delimiter=",", skiprows=1)
    assert rows == pytest.approx(app.document.pursued.intrusion.path)


def test_a_barrier_is_proposed_and_closes_every_route(app):
    load(app, guarded().taking(np.array([0])))
    assert verdict(app) == "An intruder can reach the store unseen."
    trigger(app, "barrier")()
    proposals = app.window.planner.proposals
    wait_until(lambda: proposals.proposal)
    assert "Covering the whole field takes" in proposals.proposal.words
    app.keys("Return")
    assert verdict(app) == "No intruder can reach the store unseen."


def test_a_click_on_a_leak_goes_to_its_moment(app):
    app.open(PATROL)
    assert verdict(app) == "An intruder can reach the store unseen."
    plot = app.window.player.panel.plot
    wait_until(lambda: plot.hiding and plot.data and plot.data.changes)
    # The west guard's rim leaves its neighbour's when it has walked 1.5 m, a second after 2 s.
    assert plot.hiding.leaks[0] == pytest.approx(3, abs=1e-4)
    app.window.player.panel.go_to(2.9)
    assert not is_tinted(app, 33, 6)
    app.click((170 + 3 / 24 * (plot.width() - 232) + 4, 10), widget=plot)
    assert app.document.time == plot.hiding.leaks[0]
    assert is_tinted(app, 33, 6)


def test_a_long_search_can_be_cancelled(app):
    centers = np.random.default_rng(0).uniform(0, 30, (900, 2)).round(2)
    scene = Scene.of(centers, 0.55).with_parts(field=box_field(np.array([(0, 0), (30.0, 30)])))
    motion = motion_edits.usual_motion(scene)._replace(
        model="bounce", duration=300, step=3, speed=(1, 2)
    )
    load(app, motion_edits.with_motion(scene, motion))
    bar = app.window.intruders.bar
    app.keys("U")
    wait_until(bar.stop.isVisible)
    app.push(bar.stop)
    pause(50)
    assert bar.verdict.line.startswith("Cancelled")
    assert not bar.job.is_busy


def test_a_scene_with_no_field_says_what_it_lacks(trio):
    trio.keys("U")
    wait_until(lambda: "needs a field" in trio.window.intruders.bar.verdict.line)


def test_a_camera_is_set_to_pan_and_the_verdict_says_that_it_is_sampled(app):
    load(app, guarded().with_settings(np.array([1]), aperture=120.0, direction=90.0))
    app.click(app.at(5, 3))
    app.answering(trigger(app, "pan"), filling({"Whole angle (°)": 180}))
    assert verdict(app).endswith("judged at sampled times.")
    assert app.scene.settings["pan"][1] == 180


def test_the_lesson_is_done_by_drawing_the_lower_guards_path(app):
    app.open(resources.lessons()["11-holes-cannot-catch-an-intruder"])
    assert verdict(app) == "An intruder can stay unseen to the end."
    card = app.window.teacher.card
    assert card.isVisible()
    assert not card.is_solved
    app.click(app.at(0.5, 1.5))
    app.keys("W")
    app.click(app.at(7.5, 1.5))
    app.keys("Return")
    assert verdict(app).startswith("Cleared after ")
    wait_until(lambda: card.is_solved)


def test_it_is_in_the_figure_the_gif_and_the_report(qapp, tmp_path):
    scene = guarded("<the> store")
    export_picture(scene, tmp_path / "figure.svg")
    figure = (tmp_path / "figure.svg").read_text()
    assert "No intruder can reach &lt;the&gt; store unseen" in figure
    assert LIGHT.intruder in figure
    export_picture(fence(), tmp_path / "plain.svg")
    assert LIGHT.intruder not in (tmp_path / "plain.svg").read_text()

    export_report(scene, "Yard", tmp_path / "report.pdf")
    assert "No intruder can reach <the> store unseen" in pdf_text(tmp_path / "report.pdf")

    stored = json.loads(PATROL.read_text())
    stored["motion"]["step"] = 4
    (tmp_path / "patrol.json").write_text(json.dumps(stored))
    patrol = load_scene(tmp_path / "patrol.json")
    export_picture(patrol, tmp_path / "patrol.gif", "playback")
    with Image.open(tmp_path / "patrol.gif") as gif:
        tinted = []
        for frame in (0, 1, 6):
            gif.seek(frame)
            red, green, blue = np.asarray(gif.convert("RGB"), int).T
            tinted.append(((blue > red) & (red > green + 4)).sum())
    assert tinted[0] * 1.5 < tinted[1] < tinted[2] / 1.2
