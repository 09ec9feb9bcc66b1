"""Everything has a name, a tooltip and a way in from the keyboard."""

from collections import Counter

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QSlider,
    QTextBrowser,
)

from gencech_gui import resources
from tests.gui.answers import filling
from tests.gui.driver import wait_until

CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QSlider)


def test_every_command_has_a_tip_its_own_keys_and_a_line_in_help(app):
    commands = [command for listed in app.window.menus.listed.values() for command in listed]
    assert (
        len({each.name for each in commands})
        == len({each.tip for each in commands})
        == len(commands)
    )
    assert (
        Counter(keys for each in commands for keys in each.keys.split()).most_common(1)[0][1] == 1
    )
    for listed in app.window.menus.listed.values():
        letters = [each.text.partition("&")[2][:1].lower() for each in listed if "&" in each.text]
        assert sorted(letters) == sorted(set(letters))

    def read(dialog):
        text = dialog.findChild(QTextBrowser).toPlainText()
        assert all(tip in text for _, _, tip, *_ in commands)
        dialog.reject()

    app.answering(lambda: app.keys("F1"), read)


def test_every_control_has_a_name_and_can_take_the_focus(app):
    app.open(resources.examples()["wandering-robots"])
    app.keys("B")
    for tab in range(app.window.tabs.count()):
        app.open_tab(tab)
        for control in app.window.findChildren(CONTROLS):
            if (
                control.isVisible()
                and not isinstance(control, QHeaderView)
                and not isinstance(control.parent(), CONTROLS)
            ):
                text = control.text() if isinstance(control, QAbstractButton) else ""
                assert control.accessibleName() or text, control
                in_menu = getattr(control, "defaultAction", lambda: None)()
                assert in_menu or control.focusPolicy() & Qt.FocusPolicy.TabFocus, text


def test_a_scene_and_its_field_are_made_with_keys_alone(app):
    for x, y in ((0, 0), (1.9, 0), (0.95, 1.65)):
        app.answering(lambda: app.keys("Ins"), filling({"x": x, "y": y}))
    assert app.betti == [1, 1]
    app.keys("Shift+J", "Del")
    assert app.scene.ids.tolist() == [0, 2]
    app.keys("D", "+", "Right", "Right", "+", "Up", "Up", "+", "Return")
    assert app.scene.parts.field.size == pytest.approx(
        (80 / app.state.camera.scale) ** 2 / 2, rel=0.05
    )


def test_the_barcode_and_the_camera_answer_to_keys(app):
    app.open(list(resources.lessons().values())[6])
    azimuth, view = app.state.camera.azimuth, app.window.teacher.grow.view
    app.keys("Alt+Left")
    assert app.state.camera.azimuth == azimuth + 10
    wait_until(lambda: view.data is not None)
    view.setFocus()
    app.keys("Up")
    wait_until(lambda: app.window.teacher.grow.cycle is not None)
    assert (view.lit.kind, view.lit.k) == ("rips", 2)
