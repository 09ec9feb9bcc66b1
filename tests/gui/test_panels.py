import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QLabel

from tests.gui.driver import SHIFT, Driver, pause


def test_the_summary_puts_words_first(app):
    app.load([[0, 0], [3.8, 0], [1.9, 3.3], [20, 0]], 2, units="m")
    summary = app.window.summary
    assert summary.headline.text() == "1 hole, 2 components"
    assert summary.detail.text().endswith("m²")
    rows = [[label.text() for label in row] for row in summary.cells]
    assert ["Holes (β₁)", "1", "0"] in rows
    assert ["Triangles", "0", "1"] in rows


def test_a_click_in_the_list_zooms_to_the_hole(trio):
    scale, table = trio.state.camera.scale, trio.window.holes.table
    trio.open_tab(1)
    assert table.model().index(0, 2).data() == "0, 1, 2"
    trio.click(trio.cell(table, 0, 0), widget=table.viewport())
    assert trio.state.camera.scale > 4 * scale
    assert trio.at(1.9, 1.1)[0] == pytest.approx(trio.view.width() / 2, abs=3)


def edit_cell(app, row, column, text):
    table = app.window.balls.table
    app.double_click(app.cell(table, row, column), widget=table.viewport())
    pause(20)
    app.type_into(QApplication.focusWidget(), text)
    app.settle()


def test_the_table_edits_and_follows_the_selection(trio):
    table = trio.window.balls.table
    trio.open_tab(2)
    trio.click(trio.at(3.8, 0))
    trio.settle()
    assert [index.row() for index in table.selectionModel().selectedRows()] == [1]
    edit_cell(trio, 2, 1, "1.2345678901")
    assert trio.scene.centers[2, 0] == 1.2345678901
    assert trio.document.selection == {2}

    trio.click(trio.cell(table, 0, 1), widget=table.viewport())
    trio.click(trio.cell(table, 1, 1), modifiers=SHIFT, widget=table.viewport())
    trio.settle()
    trio.type_into(trio.window.balls.radius, "0.7")
    assert trio.scene.radii.tolist() == [0.7, 0.7, 2]

    trio.click(trio.cell(table, 2, 0, across=0.2), widget=table.viewport())
    assert trio.scene.enabled.tolist() == [True, True, False]
    trio.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    trio.settle()
    assert table.model().index(2, 1).data() == "1.9"


@pytest.mark.parametrize("text", ["-1", "nan", "1e999", "two", "1,5", ""])
def test_a_bad_value_names_the_disk_and_changes_nothing(trio, text):
    trio.open_tab(2)
    edit_cell(trio, 1, 3, text or " ")
    assert trio.window.status.currentMessage().startswith("Disk 1: the radius")
    assert trio.document.history.count() == 0


def test_users_text_stays_text(app):
    markup = "<img src=x><b>bold</b>"
    app.load([[0, 0]], 1, labels=[markup], units=markup)
    app.move(app.at(0, 0))
    assert markup in app.window.views.hint.line
    showing = [label for label in app.window.findChildren(QLabel) if markup in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


def test_a_large_scattered_selection_reaches_the_table(app):
    app.load(np.indices((40, 40)).reshape(2, -1).T, 0.3)
    app.open_tab(2)
    app.document.select(range(0, 1600, 2))
    app.settle()
    selection = app.window.balls.table.selectionModel()
    assert selection.isRowSelected(1598)
    assert not selection.isRowSelected(1599)


def test_the_window_is_remembered(app, tmp_path):
    app.window.resize(1000, 640)
    app.window.menus.actions["dark"].trigger()
    app.window.legend.boxes["edges"].click()
    app.open_tab(2)
    app.window.close()
    again = Driver(tmp_path / "settings.ini")
    assert (again.window.width(), again.window.theme_choice) == (1000, "dark")
    assert again.window.tabs.currentIndex() == 2
    assert "edges" not in again.state.display.layers
    again.close()


def test_typing_on_a_cell_edits_it_and_saving_keeps_the_edit(trio, tmp_path):
    trio.document.path, table = tmp_path / "a.json", trio.window.balls.table
    trio.open_tab(2)
    trio.click(trio.cell(table, 1, 4), widget=table.viewport())
    for letter in "gaf":
        QTest.keyClick(trio.window.windowHandle(), letter)
    trio.keys("Ctrl+S")
    assert '"label": "gaf"' in (tmp_path / "a.json").read_text()
    assert not trio.state.display.snap
