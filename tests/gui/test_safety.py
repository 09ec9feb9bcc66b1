"""Importing, and never losing work."""

import json
import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from PyQt6.QtCore import QSize
from PyQt6.QtGui import QImage
from PyQt6.QtWidgets import QApplication, QLabel, QPushButton

import gencech
from gencech._formats.files import load_scene, save_scene
from gencech_gui.app.faults import Faults
from tests.gui.answers import Button, filling, pressing, typing
from tests.gui.driver import Driver, pause, wait_until

VICTIM = """
import sys
from pathlib import Path
from gencech_gui.app.launch import start_application
app = start_application()
from gencech._scene.scene import Scene
from tests.gui.driver import Driver, pause, wait_until
driver = Driver(Path(sys.argv[1]))
driver.document.name = sys.argv[2]
driver.document.edit("add", Scene.of([[0.1, 0.2]] * int(sys.argv[3]), 1))
pause(50)
wait_until(lambda: driver.window.autosave.is_current)
print("ready", flush=True)
pause(200_000)
"""


def read(dialog):
    wait_until(lambda: not dialog.is_reading)
    return dialog


def test_the_work_of_two_killed_windows_is_offered_but_not_that_of_a_live_one(app, tmp_path):
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    victims = []
    try:
        for name, count in (("first", "2"), ("second", "3")):
            command = [sys.executable, "-c", VICTIM, str(tmp_path / f"{name}.ini"), name, count]
            victims.append(subprocess.Popen(command, env=environment, stdout=subprocess.PIPE))
            assert victims[-1].stdout.readline() == b"ready\n"
        assert not app.window.recovery.offer_all()
    finally:
        for victim in victims:
            victim.kill()
            victim.communicate()

    app.window.menus.actions["recover"].trigger()
    bar = app.window.recovery
    assert "second" in bar.words.text() and "1 more" in bar.words.text()
    app.push(bar.recover)
    wait_until(lambda: "first" in bar.words.text())
    assert (app.scene.centers.tolist(), app.document.name) == ([[0.1, 0.2]] * 3, "second")
    assert (app.window.isWindowModified(), app.scene.parts.stored) == (True, {})
    assert len(list((tmp_path / "recovery").glob("[!.]*.json"))) == 2

    app.focus()
    app.answering(lambda: app.keys("Ctrl+S"), typing(tmp_path / "kept"))
    wait_until(lambda: len(list((tmp_path / "recovery").glob("[!.]*.json"))) == 1)
    later = Driver(tmp_path / "later.ini")
    later.push(later.window.recovery.discard)
    later.close()
    assert not list((tmp_path / "recovery").glob("*.json"))


def test_a_long_drag_is_autosaved_before_it_ends(trio, tmp_path):
    trio.drag(trio.at(0, 0), trio.at(-1, 0), release=False)
    steps = iter(range(1000))

    def moved_on_and_saved():
        trio.move(trio.at(-1, next(steps) % 20 / 10))
        pause(20)
        return list((tmp_path / "recovery").glob("[!.]*.json"))

    wait_until(moved_on_and_saved, 15)


def test_a_failing_autosave_says_so(trio, tmp_path):
    (tmp_path / "recovery").touch()
    trio.click(trio.at(-2, 4))
    wait_until(lambda: trio.said.startswith("Autosave failed"), 20)


def test_a_file_that_changed_on_disk_is_overwritten_only_on_request(trio, tmp_path):
    path = tmp_path / "a.json"
    save_scene(trio.scene, path)
    trio.open(path)
    trio.keys("Ctrl+A", "Del")
    path.write_text("someone else's")
    trio.answering(
        lambda: trio.keys("Ctrl+S"), pressing(Button.No, "changed on disk"), typing(tmp_path / "b")
    )
    assert (path.read_text(), len(load_scene(tmp_path / "b.json"))) == ("someone else's", 0)
    trio.keys("Ctrl+Z", "Ctrl+S")
    wait_until(trio.document.history.isClean)
    assert len(load_scene(tmp_path / "b.json")) == 3


def test_save_does_not_offer_the_name_of_an_imported_json_file(app, tmp_path):
    point = {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [8, 47]},
        "properties": {"r": 5},
    }
    (tmp_path / "map.json").write_text(json.dumps(point))
    app.open(tmp_path / "map.json")
    app.answering(lambda: app.keys("Ctrl+S"), lambda dialog: dialog.accept())
    assert (app.document.path.name, json.loads((tmp_path / "map.json").read_text())) == (
        "map-gencech.json",
        point,
    )


@pytest.mark.parametrize("where", ["ui", "thread", "worker"])
def test_a_fault_anywhere_shows_details_to_copy_and_the_scene_can_be_saved(
    trio, tmp_path, monkeypatch, where
):
    def fail(*_):
        raise ZeroDivisionError(f"in the {where}")

    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    faults = Faults(trio.window)
    faults.install()
    if where == "thread":
        threading.Thread(target=fail).start()
    else:
        if where == "ui":
            trio.state.camera_changed.connect(fail)
        else:
            monkeypatch.setattr("gencech._models.balls.holes_of", fail)
        trio.keys("Ctrl+A", "Up", "F")
    wait_until(lambda: faults.dialog is not None, 20)
    buttons = {button.text(): button for button in faults.dialog.findChildren(QPushButton)}
    buttons["&Copy Details"].click()
    assert f"ZeroDivisionError: in the {where}" in QApplication.clipboard().text()
    trio.answering(buttons["&Save the Scene As…"].click, typing(tmp_path / "rescued"))
    assert load_scene(tmp_path / "rescued.json").same_as(trio.scene)


def test_the_import_dialog_maps_columns_and_skips_rows_only_by_consent(trio, tmp_path):
    (tmp_path / "a.csv").write_text("Survey\nost;nord;<b>wer\n7;1,5;<img src=x>\n8;?;b\n9;2;c\n")

    def answer(dialog):
        assert "columns above" in read(dialog).warning.text()
        assert dialog.preview.item(1, 2).text() == "<img src=x>"
        for choice, role in zip(dialog.choices, ("x", "y", "label"), strict=True):
            choice.setCurrentText(role)
            choice.activated.emit(choice.currentIndex())
        assert read(dialog).faults.item(0).text().startswith("Line 4: y is '?'")
        filling({"Radius where none is given": "0.5"})(dialog)
        assert dialog.isVisible()
        dialog.skip.click()
        filling({})(dialog)

    trio.answering(lambda: trio.keys("Ctrl+I"), typing(tmp_path / "a.csv"), answer)
    assert (trio.scene.centers[3:].tolist(), trio.scene.radii[3:].tolist()) == (
        [[7, 1.5], [9, 2]],
        [0.5] * 2,
    )
    trio.move(trio.at(7, 1.5))
    assert "<img src=x>" in trio.window.views.hint.line
    shown = trio.window.findChildren(QLabel)
    assert not [label for label in shown if "<img" in label.text() + label.toolTip()]
    trio.keys("Ctrl+Z")
    assert len(trio.scene) == 3


def test_pasted_degrees_show_both_coordinates_and_export_as_geojson(app, tmp_path):
    QApplication.clipboard().setText("Lat\tLng\tRadius\r\n47,25\t8,5\t300\r\n47,26\t8,5\t300\r\n")
    app.keys("Ctrl+V", "F")
    app.open_tab(2)
    model = app.window.balls.table.model()
    wait_until(lambda: model.rowCount() == 2)
    assert [model.index(1, column).data() for column in (5, 6)] == ["8.5", "47.26"]
    model.setData(model.index(1, 6), "47.255")
    app.move(app.at(*app.scene.centers[1]))
    assert "47.255000° N, 8.500000° E" in app.window.views.hint.line
    app.answering(app.window.menus.actions["data"].trigger, typing(tmp_path / "a.geojson"))
    features = json.loads((tmp_path / "a.geojson").read_text())["features"]
    assert features[1]["geometry"]["coordinates"] == [8.5, 47.255]


def test_a_picture_past_the_pixel_limit_is_refused(trio, tmp_path):
    picture = QImage(QSize(9000, 9000), QImage.Format.Format_Mono)
    picture.fill(0)
    picture.save(str(tmp_path / "huge.png"))
    load = trio.window.menus.actions["floor"].trigger
    trio.answering(load, typing(tmp_path / "huge.png"), pressing(Button.Ok, "64,000,000"))


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undos_and_saves_match_a_fresh_build(app, tmp_path, seed):
    rng, path = np.random.default_rng(seed), tmp_path / "a.json"
    app.load(rng.integers(0, 12, (14, 2)) / 2, rng.integers(2, 6, 14) / 4)
    save_scene(app.scene, path)
    app.open(path)
    app.keys("G")
    chords = [
        "Ctrl+Z",
        "Ctrl+Z",
        "Ctrl+Shift+Z",
        "Del",
        "Ctrl+D",
        "Ctrl+E",
        "Up",
        "Ctrl+C",
        "Ctrl+V",
        "P",
        "R",
    ]
    for step in range(90):
        places = (
            app.scene.centers
            if len(app.scene) and rng.random() < 0.7
            else rng.uniform(0, 6, (1, 2))
        )
        start, action = app.at(*rng.choice(places)).clip(60, 500), rng.integers(3)
        if action == 0:
            app.click(start)
        elif action == 1:
            app.drag(start, app.at(*rng.uniform(0, 6, 2)))
        else:
            app.keys(rng.choice(chords))
        if step % 15 == 14:
            app.keys("Ctrl+S")
            app.settle()
            app.focus()
            scene, shown = load_scene(path), app.document.snapshot
            assert scene.same_as(app.scene)
            fresh = gencech.cech_complex(
                scene.centers[scene.enabled], scene.radii[scene.enabled], 2
            )
            assert shown.holes.betti == fresh.betti()
            for k, level in enumerate(shown.simplices.levels, 1):
                ids = shown.simplices.ids[level.rows], scene.ids[scene.enabled][fresh.simplices(k)]
                assert sorted(np.sort(ids[0]).tolist()) == sorted(np.sort(ids[1]).tolist())
