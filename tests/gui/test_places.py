"""Sensors, a boundary and a picture from different tools meet in the window."""

import re

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QImage, QWheelEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QLabel

from gencech._base import SceneError
from gencech._scene import geography
from gencech_gui.painting import floor_image
from tests.checks import CASES
from tests.gui.answers import filling, typing
from tests.gui.driver import LEFT, PLAIN, like, wait_until
from tests.gui.test_planning import ROOM, headline, pdf_text

GIF = "47494638396101000100800000ff0000ffffff2c00000000010001000002024401003b"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4">{}</svg>'


def load_field(app, name, *answers):
    app.answering(app.window.menus.actions["field"].trigger, typing(CASES / name), *answers)


def paste(app, name):
    QApplication.clipboard().setText((CASES / name).read_text())
    app.keys("Ctrl+V")


def load_picture(app, tmp_path):
    """It is red on the left and green on the right."""
    picture = QImage(400, 200, QImage.Format.Format_RGB32)
    picture.fill(0xFF00FF00)
    for x in range(200):
        for y in range(200):
            picture.setPixel(x, y, 0xFFFF0000)
    picture.save(str(tmp_path / "a.png"))
    app.answering(app.window.menus.actions["floor"].trigger, typing(tmp_path / "a.png"))
    plan = app.scene.parts.floor_plan
    return [app.at(*plan.origin + plan.width * np.array([x, 0.25])) for x in (0.25, 0.75)]


def choosing(text):
    return lambda box: QTest.mouseClick(next(b for b in box.buttons() if b.text() == text), LEFT)


@pytest.fixture
def farm(app):
    app.open(CASES / "gateways.tsv")
    app.open_tab(3)
    return app


@pytest.mark.parametrize("field_first", [True, False])
def test_the_order_of_loading_does_not_matter(app, field_first):
    steps = [lambda: load_field(app, "farm.geojson"), lambda: paste(app, "gateways.tsv")]
    for step in steps if field_first else reversed(steps):
        step()
        app.settle()
    assert headline(app) == "81.4% covered, 5 gaps"


def test_pasted_sensors_come_into_view_and_set_the_new_radius(app):
    paste(app, "utm_table.csv")
    pixels = np.array([app.at(*center) for center in app.scene.centers])
    assert (pixels > 0).all() and (pixels < (app.view.width(), app.view.height())).all()
    assert app.state.new_radius == 55


def test_a_mapped_field_asks_for_the_system_of_unmapped_sensors(app):
    app.open(CASES / "utm_table.csv")

    def name_it(dialog):
        assert any("not on a map" in label.text() for label in dialog.findChildren(QLabel))
        filling({"Coordinate system": "EPSG:32632"})(dialog)

    load_field(app, "utm_field_kind.geojson", name_it)
    assert headline(app).startswith("67.5% covered")


def test_the_import_dialog_doubts_degrees_and_takes_a_system(app):
    def name_it(dialog):
        wait_until(lambda: not dialog.is_reading)
        assert "look like degrees" in dialog.warning.text() and "--" not in dialog.warning.text()
        filling({"Coordinate system": "EPSG:4326"})(dialog)
        wait_until(lambda: not dialog.is_reading)
        assert float(dialog.radius.text()) > 1000
        filling({"Radius where none is given": "2 km"})(dialog)

    app.answering(lambda: app.window.files.open(CASES / "xy_in_degrees.csv"), name_it)
    assert (app.betti, set(app.scene.radii)) == ([2, 1], {2000})


def test_another_unit_moves_no_surveyed_sensor(farm):
    degrees = geography.degrees_of(farm.scene, farm.scene.centers)
    farm.type_into(farm.named("Units").lineEdit(), "ft")
    assert farm.scene.radii[0] == pytest.approx(450 / 0.3048)
    assert geography.degrees_of(farm.scene, farm.scene.centers) == pytest.approx(degrees, abs=1e-9)
    assert farm.state.new_radius == pytest.approx(450 / 0.3048, rel=1e-4)


@pytest.mark.parametrize(
    ("answer", "units", "area"),
    [("Convert", "cm", 8e5), ("Relabel", "cm", 80), ("Cancel", "m", 80)],
)
def test_a_plane_scene_is_converted_unless_the_user_relabels_it(app, answer, units, area):
    app.load([[2, 2]], 2, units="m", stored={"field": ROOM})
    app.open_tab(3)
    box = app.named("Units")
    app.answering(lambda: app.type_into(box.lineEdit(), "cm"), choosing(answer))
    assert (app.scene.units, box.currentText(), app.scene.parts.field.size) == (units, units, area)


def test_the_wheel_passes_over_the_units(farm):
    box, place = farm.named("Units"), QPointF(5, 5)
    rest = Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(box, QWheelEvent(place, place, QPoint(), QPoint(0, -120), *rest))
    assert (farm.scene.units, box.currentText()) == ("m", "m")


def test_a_length_is_typed_in_any_unit(farm):
    farm.type_into(farm.named("The radius of new balls"), "20089 mm")
    assert farm.state.new_radius == 20.089


def test_scaling_a_picture_leaves_the_sensors_where_they_are(app, tmp_path):
    app.load([[0, 0], [30, 20]], 5, units="m")
    first, second = load_picture(app, tmp_path)
    app.click(first)
    app.answering(lambda: app.click(second), filling({"Distance": "5000 cm"}))
    wait_until(lambda: app.scene.parts.floor_plan.locked)
    assert app.scene.parts.floor_plan.width == pytest.approx(100, rel=0.01)
    assert (app.scene.centers.tolist(), set(app.scene.radii)) == ([[0, 0], [30, 20]], {5})


def test_on_a_map_two_known_points_place_and_turn_a_picture(farm, tmp_path):
    centers = farm.scene.centers
    first, second = load_picture(farm, tmp_path)
    farm.click(first)
    places = np.array([[0.150, 52.195], [0.150, 52.205]])  # So its right side points north.
    names = [f"{n} point's {x}" for n in ("First", "Second") for x in ("longitude", "latitude")]
    farm.answering(lambda: farm.click(second), filling(dict(zip(names, places.flat, strict=True))))
    wait_until(lambda: farm.scene.parts.floor_plan.locked)
    red, green = geography.points_at(farm.scene, places)
    farm.settle()
    assert like(farm.patch(*red), "#ff6666", 40).mean() > 0.7
    assert like(farm.patch(*green), "#66ff66", 40).mean() > 0.7
    assert np.array_equal(farm.scene.centers, centers)


def test_on_a_map_insert_and_the_report_use_degrees(farm, tmp_path):
    load_field(farm, "farm.geojson")
    farm.answering(lambda: farm.keys("Ins"), filling({"Longitude": 0.125, "Latitude": 52.21}))
    assert geography.degrees_of(farm.scene, farm.scene.centers)[4] == pytest.approx([0.125, 52.21])
    farm.answering(lambda: farm.keys("Ctrl+P"), typing(tmp_path / "a.pdf"))
    text = pdf_text(tmp_path / "a.pdf")
    assert "Longitude Latitude" in text and "0.119000 52.205000" in text


@pytest.mark.parametrize("suffix", re.findall(r"\*(\.\w+)", floor_image.KINDS))
def test_every_kind_of_picture_that_is_offered_loads(qapp, tmp_path, suffix):
    path, picture = tmp_path / f"a{suffix}", QImage(8, 8, QImage.Format.Format_RGB32)
    picture.fill(0xFFFF0000)
    if suffix == ".svg":
        path.write_text(SVG.format('<rect width="4" height="4" fill="red"/>'))
    elif suffix == ".pdf":
        Image.new("RGB", (80, 80), "red").save(path)
    elif suffix == ".gif":
        path.write_bytes(bytes.fromhex(GIF))
    else:
        assert picture.save(str(path))
    color = floor_image.pyramid(floor_image.read_image(path))[0].pixelColor(0, 0)
    assert color.getRgb() == pytest.approx((255, 0, 0, 255), abs=4)


def test_a_compressed_tiff_loads(qapp):
    assert floor_image.pyramid(floor_image.read_image(CASES / "lzw.tif"))[0].width() > 1


def test_a_large_picture_with_16_bits_to_a_channel_loads(qapp, tmp_path):
    picture = QImage(7000, 5000, QImage.Format.Format_RGBA64)
    picture.fill(Qt.GlobalColor.red)
    picture.save(str(tmp_path / "a.png"), quality=80)
    assert (
        floor_image.pyramid(floor_image.read_image(tmp_path / "a.png"))[0].pixel(9, 9) == 0xFFFF0000
    )


def test_an_svg_that_would_be_blank_gets_a_message(qapp, tmp_path):
    (tmp_path / "a.svg").write_text(SVG.format("<foreignObject/>"))
    for path in (CASES / "nested.svg", tmp_path / "a.svg"):
        with pytest.raises(SceneError, match="save it as a PNG"):
            floor_image.read_image(path)


def test_the_import_dialog_adds_a_probe_to_atoms(app):
    def add_water(dialog):
        wait_until(lambda: not dialog.is_reading)
        filling({"Probe, added to every radius": 1.4})(dialog)

    app.answering(lambda: app.window.files.open(CASES / "atoms.pdb", adds=True), add_water)
    assert app.scene.radii.tolist() == [2.95, 3.1, 3.1]
