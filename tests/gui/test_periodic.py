"""A periodic cell in the window."""

import numpy as np
import pytest

from gencech._render.theme import LIGHT
from gencech_gui import resources
from tests.gui.answers import filling
from tests.gui.driver import like, wait_until
from tests.gui.test_teaching import click_bar
from tests.periodic.test_files import POSCAR


def test_a_disk_dragged_out_comes_in_at_the_other_side(app):
    app.open(resources.lessons()["12-disks-on-a-torus"])
    assert like(app.patch(0.3, 0.45), LIGHT.hole, 60).any()
    app.drag(app.at(3.6, 1.5), app.at(6.4, 4.4))
    assert app.scene.centers[5] == pytest.approx([0.4, 0.4], abs=0.05)
    wait_until(app.window.teacher.card.success.isVisible)
    assert not like(app.screen(), LIGHT.hole, 40).any()
    assert click_bar(app, "cech", 1).death == np.inf
    sides = np.diff(app.window.teacher.grow.corners, axis=1)
    assert np.abs(sides).sum(axis=0).ravel().tolist() in ([0, 4], [6, 0])


def test_a_cell_is_given_in_a_dialog_and_can_be_undone(app):
    app.load([[5, 1]], 1)
    form = filling({"Vector a": "2", "Vector b": "0 3"})
    app.answering(app.window.menus.actions["cell"].trigger, form)
    app.settle()
    assert app.scene.centers.tolist() == [[1, 1]]
    wait_until(lambda: app.window.summary.headline.text() == "No holes, 1 channel in 1 direction")
    app.window.menus.actions["undo"].trigger()
    wait_until(lambda: app.window.summary.headline.text() == "No holes, all connected")


def test_a_crystal_opens_with_its_pores_and_its_exposed_areas(app, tmp_path):
    (tmp_path / "POSCAR").write_text(POSCAR)
    app.open(tmp_path / "POSCAR")
    wait_until(lambda: "Void fraction 0.9465" in app.window.summary.detail.text())
    app.window.legend.boxes["exposure"].click()
    app.settle()
    assert app.document.snapshot.exposure.sizes == pytest.approx(4 * np.pi * app.scene.radii**2)
    assert like(app.screen(), LIGHT.rips, 70).any()
