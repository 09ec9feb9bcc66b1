"""The steps of the manual's walk-throughs, done with the mouse and keys.

Each pauses where its page quotes the window, and yields the name of the picture there, if any.
"""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QPushButton

from gencech_gui import resources
from tests.gui.answers import filling, named, typing
from tests.gui.driver import LEFT, wait_until
from tests.sight_lines import PLANS


def plan_a_site(app, folder):
    app.open(resources.examples()["office"])
    yield "planner-gaps"
    for button, picture in (("fill", "planner-fill"), ("sleep", None)):
        panel = app.window.planner.panel
        panel.ensureWidgetVisible(panel.buttons[button])
        app.push(panel.buttons[button])
        wait_until(lambda: app.window.planner.proposals.proposal is not None)
        app.focus()
        yield picture
        app.keys("Return")
        yield None
    app.answering(lambda: app.keys("Ctrl+P"), typing(folder / "office"))
    assert (folder / "office.pdf").exists()


# The outside of the house, and its entrance hall, in metres.
HOUSE = [(-646, 344), (45, 344), (45, -214), (-216, -214), (-216, 42), (-308, 42), (-308, -10)]
HOUSE += [(-336, -10), (-336, -34), (-479, -34), (-479, -10), (-646, -10)]
HOUSE = np.array(HOUSE) * 0.0254
ENTRY = (-7.5, 1.3), (-5.7, 2.9)


def press_button(dialog, text):
    (button,) = (each for each in dialog.findChildren(QPushButton) if text in each.text())
    QTest.mouseClick(button, LEFT)


def choose_walls(dialog):
    layers = named(dialog, "Underlay")[-1]
    for item in map(layers.item, range(layers.count())):
        if "A-OPENING" in item.text() or "A-NOTE" in item.text():
            item.setCheckState(Qt.CheckState.Checked)
    filling({"Its units": "in", "Material": "masonry (6.94 dB)"})(dialog)


def choose_types(dialog):
    named(dialog, "Data sheet")[-1].setCurrentText("Wi-Fi 5 GHz")
    named(dialog, "Cost")[-1].setText("180")
    press_button(dialog, "Add a Type")
    named(dialog, "Data sheet")[-1].setCurrentText("Camera 4 MP")
    filling({"Cost": 240, "Required pixels a metre": 25, "Tilt, down from level (°)": ""})(dialog)


def choose(app, box, text):
    box.setCurrentIndex(box.findText(text, Qt.MatchFlag.MatchStartsWith))
    box.activated.emit(box.currentIndex())
    app.settle()


def plan_a_house(app, folder):
    if not PLANS.exists():
        pytest.skip("the real floor plans are not beside the checkout")
    window, panel = app.window, app.window.planner.panel

    def pushing(name):
        return lambda: app.push(panel.buttons[name])

    def proposed():
        wait_until(lambda: window.planner.proposals.proposal is not None)
        app.focus()

    app.answering(lambda: window.files.open(PLANS / "house.dxf"), choose_walls)
    app.answering(lambda: choose(app, panel.units, "m"), lambda box: press_button(box, "Convert"))
    app.keys("D")
    for corner in HOUSE:
        app.click(app.at(*corner))
    app.keys("Return")
    app.settle()
    pushing("closed")()
    app.answering(pushing("types"), choose_types)

    choose(app, panel.purpose, "Wi-Fi")
    pushing("fill")()
    proposed()
    yield None
    app.keys("Return")
    app.settle()
    yield None

    app.keys("Z")
    needs = {"Name": "Entrance", "Required level": 250}
    app.answering(lambda: app.drag(*(app.at(*corner) for corner in ENTRY)), filling(needs))
    choose(app, panel.purpose, "CCTV")
    app.answering(pushing("question"), filling({"Where to mount": "Only along walls"}))
    proposed()
    yield None
    app.keys("Return")
    choose(app, panel.purpose, "Every purpose")

    names = {"Project": "The house", "Client": "The owners", "Currency": "€"}
    app.answering(window.menus.actions["project"].trigger, filling(names))
    app.answering(lambda: app.keys("Ctrl+P"), typing(folder / "house"))
    wait_until((folder / "house.pdf").exists)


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


WALKS = {"first-plan": plan_a_house, "planning": plan_a_site, "first-lesson": teach_three_disks}
