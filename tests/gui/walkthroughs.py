"""The steps of the manual's walk-throughs, done with the mouse and keys.

Each pauses where its page quotes the window, and yields the name of the picture there, if any.
"""

from gencech_gui import resources
from tests.gui.answers import typing
from tests.gui.driver import wait_until


def plan_a_site(app, folder):
    app.open(resources.examples()["office"])
    yield "planner-gaps"
    for button, picture in (("fill", "planner-fill"), ("sleep", None)):
        app.push(app.window.planner.panel.buttons[button])
        wait_until(lambda: app.window.planner.proposals.proposal is not None)
        app.focus()
        yield picture
        app.keys("Return")
        yield None
    app.answering(lambda: app.keys("Ctrl+P"), typing(folder / "office"))
    assert (folder / "office.pdf").exists()


def teach_three_disks(app, folder):
    app.open(resources.lessons()["02-three-disks"])
    yield None
    app.drag(app.at(0.9, 0.8), app.at(0.9, 1.7))
    app.keys("Ctrl+-", "Esc", "S")
    yield "teacher-compare"
    app.keys("S", "Ctrl+A", "E")
    wait_until(lambda: app.window.teacher.explain.explanation)
    app.keys(*"]]]]")
    yield "teacher-explain"
    app.keys("E", "Esc", "B")
    wait_until(lambda: app.window.teacher.grow.view.data)
    yield "teacher-grow"


WALKS = {"first-plan": plan_a_site, "first-lesson": teach_three_disks}
