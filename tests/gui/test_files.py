import json
import os
import subprocess
import sys
import threading

import pytest
from PyQt6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PyQt6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QMenu, QProgressDialog, QPushButton

from gencech._render.theme import LIGHT
from gencech_gui import resources
from gencech_gui.widgets.tasks import Cancelled, run_task
from tests.gui.answers import Button, pressing, typing
from tests.gui.driver import LEFT, PLAIN, as_array, like, wait_until


def with_radius(dialog):
    wait_until(lambda: not dialog.is_reading)
    typing("-3")(dialog)
    assert "negative" in dialog.warning.text()
    typing("3.5")(dialog)


def test_open_the_real_sensors_give_a_radius_and_save(app, mote_locs, tmp_path):
    app.answering(lambda: app.keys("Ctrl+O"), typing(mote_locs), with_radius)
    assert (len(app.scene), app.betti) == (54, [1, 5])
    app.answering(lambda: app.keys("Ctrl+S"), typing(tmp_path / "lab"))
    saved = json.loads((tmp_path / "lab.json").read_text())
    assert saved["balls"][0] == {"id": 1, "center": [21.5, 23], "radius": 3.5}
    assert (app.window.isWindowModified(), app.document.name) == (False, "lab")
    assert app.window.files.recent() == [tmp_path / "lab.json", mote_locs.resolve()]


def test_a_broken_file_names_the_line_and_leaves_the_scene(trio, tmp_path):
    path = tmp_path / "bad.txt"
    path.write_text("id x y r\n1 0 0 1\n2 0 zero 1\n")
    before = trio.scene

    def look_and_cancel(dialog):
        wait_until(lambda: not dialog.is_reading)
        assert dialog.faults.item(0).text() == "Line 3: y is 'zero', not a number"
        dialog.reject()

    trio.answering(lambda: trio.keys("Ctrl+O"), typing(path), look_and_cancel)
    assert trio.scene is before


def test_unsaved_changes_are_asked_about(trio, tmp_path):
    trio.click(trio.at(-2, 4))
    trio.answering(lambda: trio.keys("Ctrl+N"), pressing(Button.Cancel))
    trio.answering(trio.window.close, pressing(Button.Save), lambda dialog: dialog.reject())
    assert (len(trio.scene), trio.window.isVisible()) == (4, True)
    trio.answering(lambda: trio.keys("Ctrl+N"), pressing(Button.Save), typing(tmp_path / "a.json"))
    assert len(trio.scene) == 0

    (recent,) = (m for m in trio.window.findChildren(QMenu) if m.title() == "Open &Recent")
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    assert len(trio.scene) == 4
    trio.keys("Ctrl+A", "Del", "Ctrl+S")
    assert json.loads((tmp_path / "a.json").read_text())["balls"] == []


def test_a_failed_save_says_so_and_stays_unsaved(trio, tmp_path):
    trio.document.path = tmp_path / "gone" / "a.json"
    trio.click(trio.at(-2, 4))
    trio.answering(lambda: trio.keys("Ctrl+S"), pressing(Button.Ok, "a.json"))
    assert trio.window.isWindowModified()


def test_dropping_a_table_opens_it_but_save_will_not_overwrite_it(app, tmp_path):
    path = tmp_path / "three.csv"
    path.write_text("x,y,r\n0,0,1\n1,0,1\n5,5,1\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    rest = Qt.DropAction.CopyAction, data, LEFT, PLAIN
    for event in (QDragEnterEvent(QPoint(300, 300), *rest), QDropEvent(QPointF(300, 300), *rest)):
        QApplication.sendEvent(app.window.windowHandle(), event)
    wait_until(lambda: len(app.scene) == 3, 10)
    assert app.document.path is None


@pytest.mark.parametrize("name", resources.examples())
def test_every_example_opens(app, name):
    app.window.files.open(resources.examples()[name])
    assert (~like(app.screen(), LIGHT.canvas, 8)).mean() > 0.1
    assert app.document.path is None
    assert "GenCech" in app.window.windowTitle()


def test_export_from_the_menu(trio, tmp_path):
    trio.settle()
    trio.answering(lambda: trio.keys("Ctrl+Shift+E"), typing(tmp_path / "out"))
    pixels = as_array(QImage(str(tmp_path / "out.png")))
    assert pixels.shape[1] == 2 * trio.view.width()
    assert like(pixels, LIGHT.hole).any()


def test_a_long_task_can_be_cancelled(app):
    def work(progress):
        for _ in range(2000):
            progress(0.5)
            threading.Event().wait(0.01)

    def cancel():
        QTest.mouseClick(app.window.findChild(QProgressDialog).findChild(QPushButton), LEFT)

    QTimer.singleShot(150, cancel)
    with pytest.raises(Cancelled):
        run_task(app.window, "Working", work)


def headless(*arguments):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    command = [sys.executable, "-m", "gencech_gui", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=200)


@pytest.mark.parametrize("name", ["sensor-field", "3d-sealed-void"])
def test_export_from_the_command_line_needs_no_display(qapp, tmp_path, name):
    result = headless(resources.examples()[name], "--export", tmp_path / "out.png")
    assert (result.returncode, result.stderr) == (0, "")
    assert like(as_array(QImage(str(tmp_path / "out.png"))), LIGHT.hole).sum() > 500


@pytest.mark.parametrize(("target", "cause"), [("out.bmp", "use .png"), ("no/out.png", "No such")])
def test_a_bad_export_gives_one_message(tmp_path, target, cause):
    result = headless("--export", tmp_path / target)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_2d_window_loads_neither_vtk_nor_numba_to_start():
    code = "import sys, gencech_gui.app.launch; print({'vtkmodules', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
