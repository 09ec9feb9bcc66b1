"""The window and the PDF give the figures of `analyze`."""

import time

import pytest
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QProgressDialog

import gencech
from gencech._base import words
from gencech_gui.main import main
from gencech_gui.widgets import run_task
from tests.checks import CASES
from tests.gui.answers import typing
from tests.gui.driver import pause
from tests.gui.test_planning import headline, pdf_text
from tests.models.scenes import TYPES, mixed_scene


def figures(app):
    app.settle()
    cells = app.window.planner.summary.cells
    return {name.text(): value.text() for name, value in cells if name.isVisible()}


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 9, 10])
def test_the_window_and_the_report_agree_with_analyze(app, tmp_path, seed):
    scene = mixed_scene(seed)
    report = gencech.analyze(scene)
    field, groups = report["field"], report.get("network", {}).get("groups")
    verdict = words.field_headline(field["k_coverage"][scene.k - 1], len(field["gaps"]), scene.k)
    connected = words.network(groups) if groups else ""
    critical, redundant = len(field["critical"]), len(field["redundant"])
    app.document.load(scene._inner)
    shown = figures(app)
    assert headline(app) == verdict and connected in app.window.planner.summary.detail.text()
    assert shown["Critical and spare sensors"] == f"{critical} and {redundant}"
    assert app.document.snapshot.totals.counts == report["counts"]

    scene.save(tmp_path / "a.json")
    assert main([str(tmp_path / "a.json"), "--report", str(tmp_path / "a.pdf")]) == 0
    text = pdf_text(tmp_path / "a.pdf")
    assert connected in text
    if not report.get("purposes"):
        assert verdict in text
        assert f"or a split {critical} " in text and f"no coverage {redundant} " in text
    for name, own in report.get("purposes", {}).items():
        share = words.percent(own["k_coverage"][scene.k - 1])
        assert shown[f"{name} alone"] == share
        assert f"{name} alone: {words.plural(own['balls'], 'sensor')}; {share} covered" in text


def test_the_chosen_purpose_is_saved_and_the_report_has_the_bills_total(app, tmp_path):
    house = gencech.load(CASES / "two_purposes.json").replace(types=TYPES, radii=[20, 4, 4])
    app.document.load(house._inner, path=tmp_path / "a.json")
    app.focus()
    box = app.named("Purpose")
    box.setCurrentIndex(box.findData("CCTV"))
    box.activated.emit(box.currentIndex())
    assert headline(app).startswith("78.5% covered") and "CCTV alone" not in figures(app)
    app.answering(lambda: app.keys("Ctrl+P"), typing(tmp_path / "a.pdf"))
    app.answering(app.window.menus.actions["bill"].trigger, typing(tmp_path / "bill.csv"))
    assert "78.5% covered" in (text := pdf_text(tmp_path / "a.pdf")) and "cost 659.45" in text
    assert (tmp_path / "bill.csv").read_text("utf-8-sig").split()[-1] == "Total,,,,,659.45"
    app.keys("Ctrl+S")
    saved = gencech.load(tmp_path / "a.json")
    assert saved.purpose == "CCTV" and saved.enabled.all()
    app.keys("Ctrl+Z")
    assert headline(app) == "100% covered, no gaps" and box.currentData() == ""
    app.document.load(saved._inner)
    assert headline(app).startswith("78.5% covered") and box.currentData() == "CCTV"


def test_a_finished_progress_box_stays_away(app):
    shown, boxes = [], []

    def command():
        run_task(app.window, "Reading", lambda _: time.sleep(0.2))
        boxes.extend(app.window.findChildren(QProgressDialog))
        # Qt's own timer would show it again four seconds after it was made. A dialog that follows
        # runs within the same command, as this pause does, so nothing is deleted meanwhile.
        pause(4500)
        shown.append(boxes[0].isVisible())

    QTimer.singleShot(0, command)
    pause(100)
    assert len(boxes) == 1 and shown == [False]
