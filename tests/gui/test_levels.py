"""Radios and cameras in the window, in figures and in the report."""

import base64
import io
import re
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import resvg_py
import shapely
from PIL import Image
from pypdf import PdfReader

import gencech
from gencech._analysis import Session
from gencech._cli.main import main
from gencech._render import LIGHT, place_tags
from gencech._scene import Projection, decimals, loss_of
from gencech_gui import resources
from gencech_gui.export.batch import export_picture, export_report
from gencech_gui.export.report_drawings import plan_view, tags_of
from tests.gui.answers import filling, named
from tests.gui.driver import wait_until
from tests.gui.test_planning import pdf_text
from tests.levels.reference import AP, DOME, building

ROOM = shapely.box(0, 0, 30, 12)
WALL = {"points": [[10, 0], [10, 12]], "transmission": 0.45, "material": "masonry"}


def office(**more):
    more = {"types": [AP | {"cost": 1500}], "sensor_types": "AP", "walls": [WALL]} | more
    return gencech.Scene([[4, 6]], 1, ROOM, "m", target_height=1, **more)


def load(app, scene):
    app.document.load(scene._inner)
    app.settle()
    app.focus()


def band_at(app, *point):
    """The band whose colour, over the white canvas, is the commonest there."""
    colour = np.median(app.patch(*point).reshape(-1, 3), axis=0)
    shades = np.array([list(bytes.fromhex(each[1:])) for each in LIGHT.levels]) * 0.8 + 51
    return int(np.abs(shades - colour).sum(axis=1).argmin())


def test_the_heat_map_shows_bands_follows_a_drag_and_says_what_is_under_the_pointer(app):
    load(app, scene := office())
    points = [(4.6, 6.6), (8.5, 6.6)]
    wanted = np.searchsorted([-67, -57, -47, -37], gencech.signal(scene, points)).tolist()
    assert [band_at(app, *point) for point in points] == wanted
    assert len(set(wanted)) > 1
    app.move(app.at(11, 6))
    level = gencech.signal(scene, [[11, 6]])[0]
    said, _, rest = app.window.views.hint.line.partition(" dBm ")
    assert (float(said.replace("−", "-")), rest) == (
        pytest.approx(level, abs=0.2),
        "from AP-01, through 1 wall.",
    )
    app.drag(app.at(4, 6), app.at(24, 6))
    app.keys("Esc")
    assert band_at(app, 24.6, 6.6) == wanted[0]


def test_a_derived_radius_cannot_be_typed_but_follows_the_height(app):
    load(app, office())
    before = app.scene.radii[0]
    app.document.edit("resize", app.scene.setting("radii", [0], 3.0))
    assert (app.scene.radii[0], "data sheet" in app.said) == (before, True)
    app.document.edit("raise", app.scene.with_settings(np.array([0]), height=8.0))
    assert app.scene.radii[0] == pytest.approx((before**2 + 1.8**2 - 7**2) ** 0.5)
    app.document.edit("raise", app.scene.with_settings(np.array([0]), height=80.0))
    assert "never reaches" in app.said


def test_the_type_editor_shows_the_reach_and_refuses_a_camera_that_looks_up(app):
    load(app, gencech.Scene(np.empty((0, 2)), 1, ROOM, "ft"))
    seen = []

    def answer(dialog):
        named(dialog, "Data sheet")[-1].setCurrentText("Camera 2 MP")
        seen.append(float(named(dialog, "Radius")[-1].text()))
        filling({"Tilt, down from level (°)": -60})(dialog)
        seen.append(dialog.isVisible())
        filling({"Tilt, down from level (°)": 25})(dialog)

    app.answering(app.window.menus.actions["types"].trigger, answer)
    (kind,) = app.scene.parts.types.values()
    metres = ((1920 / 250 / np.tan(np.radians(50))) ** 2 - 1.6**2) ** 0.5
    assert seen == [pytest.approx(metres / 0.3048, rel=2e-3), True]
    assert (kind.name, kind.purpose, kind.radius) == (
        "Camera 2 MP",
        "CCTV",
        pytest.approx(seen[0], rel=1e-3),
    )


def test_a_proposal_is_previewed_with_its_figures_and_a_budget_may_have_a_comma(app):
    load(app, office())
    summary, proposals = app.window.planner.summary, app.window.planner.proposals
    wait_until(lambda: "gap" in summary.headline.text())
    before, top = summary.headline.text(), app.window.tabs.y()
    asking = filling({"Question": "The most coverage for a budget of", "Amount": "7,500"})
    app.answering(app.window.menus.actions["question"].trigger, asking)
    wait_until(lambda: proposals.proposal)
    assert (summary.headline.text(), len(app.scene)) == ("100% covered, no gaps", 1)
    assert band_at(app, 27, 3) >= 1
    assert app.window.tabs.y() == top
    app.focus()
    app.keys("Esc")
    assert summary.headline.text() == before


@pytest.mark.parametrize(("text", "value"), [("7,500", 7500), ("€ 1 200.50", 1200.5), ("12", 12)])
def test_amounts_as_people_type_them(text, value):
    assert decimals.parse_money(text, "it") == value
    with pytest.raises(ValueError, match="with a point"):
        decimals.parse_money("7,50", "it")


def test_materials_are_edited_in_decibels_and_the_box_shows_the_selected_wall(app):
    glass = {"points": [[20, 0], [20, 12]], "transmission": 0.92, "material": "glass"}
    load(app, office(walls=[WALL, glass]))
    box = app.window.planner.walls.material
    app.keys("Shift+V")
    app.click(app.at(20, 3))
    wait_until(lambda: box.currentText().startswith("glass"), 5)

    def answer(dialog):
        table = named(dialog, "Materials")[-1]
        assert table.item(1, 1).text() == "6.94"
        table.item(1, 1).setText("12 dB")
        filling({})(dialog)

    app.answering(app.window.menus.actions["materials"].trigger, answer)
    assert loss_of(app.scene.parts.walls.transmission[0]) == pytest.approx(12)
    assert app.scene.parts.walls.transmission[1] == 0.92


def test_each_layer_of_a_drawing_gets_its_own_material(tmp_path, capsys):
    drawing = ezdxf.new(units=6)
    for x, layer in ((0, "A-WALL"), (9, "A-GLAZ")):
        drawing.modelspace().add_line((x, 0), (x, 8), {"layer": layer})
    drawing.saveas(path := tmp_path / "a.dxf")
    walls = gencech.load(path, wall_layers="A-WALL=masonry,GLAZ=Glass").walls
    assert sorted((x["material"], x["transmission"]) for x in walls) == [
        ("glass", 0.92),
        ("masonry", 0.45),
    ]
    assert main(["analyze", str(path), "--wall-layers", "A-WALL=cheese"]) == 2
    assert "no material 'cheese'" in capsys.readouterr().err


def test_a_vector_figure_has_the_same_heat_map_as_a_picture(qapp, tmp_path):
    scene = building(3, AP)._inner
    for name in ("a.png", "a.svg", "a.tex"):
        export_picture(scene, tmp_path / name, size=(1000, 750))
    drawn = resvg_py.svg_to_bytes(svg_path=str(tmp_path / "a.svg"), width=1000)
    pictures = [
        np.asarray(Image.open(x).convert("RGB"), int)
        for x in (tmp_path / "a.png", io.BytesIO(drawn))
    ]
    for colour in LIGHT.levels[1:3]:
        shade = np.array(list(bytes.fromhex(colour[1:]))) * 0.8 + 51
        raster, vector = ((np.abs(x - shade).sum(axis=2) < 12).sum() for x in pictures)
        assert vector == pytest.approx(raster, rel=0.1)
        assert raster > 3000
    assert "(required)" in (tmp_path / "a.tex").read_text()


def test_the_report_gives_verdicts_a_schedule_a_bill_and_its_assumptions(qapp, tmp_path):
    types = [AP | {"purpose": "Wi-Fi", "cost": 1500}, DOME | {"purpose": "CCTV", "cost": 200}]
    till = {"name": "<Till>", "area": shapely.box(5, 5.5, 7, 6.5), "required": 250}
    scene = gencech.Scene(
        [[5, 6], [2, 6]],
        1,
        shapely.box(0, 0, 9, 12),
        "m",
        types=types,
        sensor_types=["AP", "Dome"],
        walls=[WALL],
        zones=[till],
        target_height=1,
    )
    logo = resources.thumbnail("office").read_bytes()
    url = f"data:image/png;base64,{base64.b64encode(logo).decode()}"
    inner = scene._inner.with_parts(currency="CHF", logo=url, projection=Projection(8, 47))
    export_report(inner, "Shop", path := tmp_path / "a.pdf")
    text, weakest = pdf_text(path), gencech.signal(scene, [[0, 0]], "Wi-Fi")[0]
    for wanted in (
        "Met: 100% covered, no gaps.",
        "needs −67 dBm from at least 1 radio.",
        f"which is {weakest + 67:.1f} dB to spare",
        "Not met in <Till>",
        "250 px/m, enough to identify a person",
        "3 m 90° 80° 30°",
        "clockwise from true north",
        "1,700 CHF",
        "masonry 6.94 dB",
    ):
        assert wanted in text
    assert [len(page.images) for page in PdfReader(path).pages[:2]] == [1, 0]


def test_no_text_of_a_crowded_drawing_hides_another(qapp):
    scene = building(1, DOME, count=60)._inner
    scene = scene.setting("labels", np.arange(60), "Camera by the door")
    tags = tags_of(plan_view(scene, Session(scene).find(["located_gaps"])))
    frame = np.array([(0, 0), (1200, 700)])
    placed = place_tags(tags, np.empty(0), frame, lambda text, size: 0.6 * size * len(text))
    assert len(placed) > 65
    boxes = [shapely.box(*each.box.ravel()) for each in placed]
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))


def test_slivers_are_grouped_in_units_that_a_person_would_use(app, tmp_path):
    centers = [(x, y) for x in range(4) for y in range(4)]
    load(app, gencech.Scene(centers, 0.704, shapely.box(0, 0, 3, 3), "m"))
    listed = app.window.holes.table.model()
    wait_until(listed.rowCount)
    assert (listed.rowCount(), listed.index(0, 0).data()) == (1, "9 slivers")
    export_report(app.scene, "Grid", tmp_path / "a.pdf")
    assert re.search(r"9 slivers 3\.\d+ cm² in all", pdf_text(tmp_path / "a.pdf"))
