"""The walls are what a CAD program shows on the chosen layers, and what is left out is named."""

import collections
import gzip
import json
import math
import warnings
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely

import gencech
from gencech._cli.main import main
from tests.checks import CASES
from tests.sight_lines import PLANS, real_plan

WALL = {"layer": "A-WALL"}
ROOM = [(0, 0), (10, 0), (10, 8), (0, 8)]
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def room_with(walls, **options):
    return gencech.load(CASES / "room.json", walls=walls, **options)


def lines_of(scene):
    return shapely.MultiLineString([wall["points"] for wall in scene.walls])


def drawn(draw=None, units=6, scale=1, name="a.dxf"):
    """Save a room, and whatever `draw` adds to it."""
    document = ezdxf.new(units=units)
    document.modelspace().add_lwpolyline(np.multiply(ROOM, scale), close=True, dxfattribs=WALL)
    if draw:
        draw(document.modelspace(), document)
    document.saveas(name)
    return name


@pytest.mark.parametrize(
    ("name", "length", "said"),
    [
        ("hidden", 36, "left out: 'WALLS-OLD'"),
        ("filled", 52, "one wall"),
        ("clipped", 39, "10 m by 8 m"),
        ("curved", 36 + 3.1 * math.pi, "one wall"),
        ("interior", 36, "named like walls: 'I-WALL'"),
        ("decimetres", 36, "10 m by 8 m"),
    ],
)
def test_the_cases(name, length, said):
    scene = room_with(CASES / f"{name}.dxf")
    assert lines_of(scene).length == pytest.approx(length, abs=0.02) and said in scene.note


@pytest.mark.parametrize(
    ("name", "points"),
    [("filled", [(4.1, 3), (7, 3)]), ("nested", [(4, 3.598), (1, 6), (3, 6), (5, 6)])],
)
def test_hatches_faces_and_blocks_stand_in_the_right_place(name, points):
    lines = lines_of(room_with(CASES / f"{name}.dxf"))
    assert shapely.distance(lines, shapely.points(points)).max() < 1e-3


def test_a_hidden_layer_counts_if_it_is_named():
    assert lines_of(room_with(CASES / "hidden.dxf", wall_layers="WALLS,WALLS-OLD")).length > 37


def test_a_missing_reference_is_named():
    with pytest.warns(UserWarning, match="east_wing"):
        room_with(CASES / "reference.dxf")


def test_a_file_that_is_cut_short_gets_a_message():
    with pytest.raises(ValueError, match=r"cut_short.dxf: .*ends too early"):
        room_with(CASES / "cut_short.dxf")


def test_a_repair_is_told():
    text = Path(drawn()).read_text()
    Path("a.dxf").write_text(text[: text.index("  0\nDICTIONARY\n")])
    with pytest.warns(UserWarning, match="damaged, and was repaired"):
        assert lines_of(room_with("a.dxf")).length == pytest.approx(36)
    assert "repaired" not in room_with(drawn()).note
    Path("a.dxf").write_text(text[: text.index("  0\nLWPOLYLINE\n")])
    with pytest.raises(ValueError, match="damaged or cut short"):
        room_with("a.dxf")


def test_a_block_on_a_frozen_layer_hides_all_that_is_in_it():
    def draw(model, document):
        document.layers.add("Old").freeze()
        document.blocks.new("b").add_line((3, 0), (3, 8), dxfattribs=WALL)
        model.add_blockref("b", (0, 0), {"layer": "Old"})
        model.add_blockref("b", (0, 0), {"xscale": -2, "extrusion": (0, 0, -1)})

    lines = lines_of(room_with(drawn(draw)))
    assert lines.length == pytest.approx(44) and lines.distance(shapely.Point(6, 4)) < 1e-9


def test_what_is_of_no_use_is_counted():
    def draw(model, _):
        model.add_text("Hall", dxfattribs=WALL)
        model.add_point((1, 1), WALL)
        model.add_point((2, 1), WALL)

    assert "2 POINT, 1 TEXT" in room_with(drawn(draw)).note


def test_a_drawing_with_only_a_sheet_opens():
    document = ezdxf.new(units=6)
    document.layout("Layout1").add_lwpolyline(ROOM, close=True)
    document.saveas("a.dxf")
    scene = gencech.load("a.dxf")
    assert lines_of(scene).length == pytest.approx(36) and "'Layout1'" in scene.note


def test_every_layer_is_listed():
    document = ezdxf.new(units=6)
    for number in range(80):
        document.modelspace().add_line((0, 0), (5, number), {"layer": f"L{number}"})
    document.saveas("a.dxf")
    with pytest.raises(ValueError, match="choose those with walls") as refusal:
        room_with("a.dxf")
    assert all(f"'L{number}'" in str(refusal.value) for number in range(80))


@pytest.mark.parametrize("code", range(1, 25))
def test_every_unit_of_the_header_is_known(code):
    metres = {8: 2.54e-8, 9: 2.54e-5, 21: 1200 / 3937, 22: 100 / 3937, 23: 3600 / 3937}
    metres |= {24: 6336000 / 3937}
    unit = metres.get(code) or 1 / ezdxf.units.METER_FACTOR[code]
    document = ezdxf.new()
    document.header["$INSUNITS"] = code
    document.modelspace().add_line((0, 0), (1, 0))
    document.saveas("a.dxf")
    with warnings.catch_warnings(action="ignore"):
        assert lines_of(room_with("a.dxf")).length == pytest.approx(unit, rel=2e-3, abs=0)


def test_a_missing_unit_is_told():
    with pytest.warns(UserWarning, match="names no unit.*10 m by 8 m"):
        room_with(drawn(units=0))
    assert lines_of(room_with("a.dxf", wall_units="m")).length == pytest.approx(36)


@pytest.mark.parametrize("sign", ["doors", "walls"])
def test_doors_and_walls_give_a_wrong_unit_away(sign):
    def draw(model, _):
        if sign == "doors":
            model.add_arc((100, 0), 36, 0, 90, dxfattribs={"layer": "A-DOOR"})
        else:
            inner = [(6, 6), (394, 6), (394, 314), (6, 314)]
            model.add_lwpolyline(inner, close=True, dxfattribs=WALL)

    with pytest.warns(UserWarning, match=f"in m, which makes it 400 m by 320 m, with {sign}"):
        room_with(drawn(draw, 6, 40))
    assert room_with(drawn(draw, 1, 40)).walls


@pytest.mark.parametrize("kind", ["circles", "splines", "fitted"])
def test_the_two_faces_of_a_round_wall_become_one(kind):
    def draw(model, _):
        for radius in (2.9, 3.1):
            angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
            points = (5, 4) + radius * np.column_stack([np.cos(angles), np.sin(angles)])
            if kind == "circles":
                model.add_circle((5, 4), radius, WALL)
            elif kind == "splines":
                model.add_spline(points.tolist(), dxfattribs=WALL).closed = True
            else:
                line = model.add_polyline2d([], close=True, dxfattribs=WALL)
                line.dxf.flags |= line.SPLINE_FIT_VERTICES_ADDED
                line.append_vertices([(0, 0), (9, 9), (0, 9)], {"flags": 16})
                line.append_vertices(points.tolist(), {"flags": 8})

    inner = lines_of(room_with(drawn(draw))) & shapely.box(0.5, 0.5, 9.5, 7.5)
    assert inner.length == pytest.approx(6 * math.pi, rel=0.01)
    assert shapely.polygonize([shapely.union_all(inner)]).area == pytest.approx(9 * math.pi, 0.04)


def test_the_real_house_has_no_stubs_or_slivers():
    real_plan("office")
    scene = room_with(PLANS / "house.dxf", wall_units="in")
    noded = shapely.get_parts(
        shapely.line_merge(shapely.union_all(lines_of(scene), grid_size=1e-5))
    )
    ends = collections.Counter(end for line in noded for end in (line.coords[0], line.coords[-1]))
    loose = [x.length for x in noded if min(ends[x.coords[0]], ends[x.coords[-1]]) == 1]
    small = [x for x in shapely.get_parts(shapely.polygonize(noded)) if x.area < 0.5]
    # One post stands alone on the deck.
    assert min(loose) > 0.29 and len(small) == 1 and "repaired" not in scene.note


@pytest.mark.parametrize("header", ["mm", "wrong", "none"])
def test_a_surveyed_drawing_lands_round_its_sensors_whatever_its_unit(header):
    path = CASES / "surveyed.dxf"
    if header != "mm":
        document = ezdxf.new(units=4 if header == "wrong" else 0)
        corners = np.multiply(ROOM, (2, 1.25)) + np.array([465000, 5247000])
        document.modelspace().add_lwpolyline(corners, close=True)
        document.saveas(path := "a.dxf")
    scene = gencech.load(CASES / "surveyed.csv", walls=path, crs="EPSG:32632")
    room = shapely.polygonize([shapely.union_all(lines_of(scene))])
    assert room.area == pytest.approx(200, rel=2e-3)
    assert shapely.contains_xy(room, *scene.centers.T).all()


def test_a_second_load_adds_to_the_walls_and_doubles_none():
    room_with(drawn()).save("first.json")
    drawn(lambda model, _: model.add_line((4, 0), (4, 8), WALL))
    assert main(["convert", "first.json", "both.json", "--walls", "a.dxf", "--add-walls"]) == 0
    assert lines_of(gencech.load("both.json")).length == pytest.approx(44)
    line = {"type": "LineString", "coordinates": [[7, 0], [7, 8]]}
    assert lines_of(gencech.load("both.json", walls=line, add_walls=True)).length == 52
    assert lines_of(gencech.load("both.json", walls=line)).length == 8


def test_other_layers_stay_as_an_underlay_that_blocks_nothing():
    def draw(model, document):
        document.layers.add("Old").off()
        model.add_line((0, 0), (9000, 9000), {"layer": "Old"})
        model.add_line((3000, 0), (3000, 8000), {"layer": "Furniture"})
        model.add_text("<b>Hall</b>", dxfattribs={"layer": "Names", "insert": (5000, 4000)})

    scene, plain = (room_with(drawn(draw, 4, 1000), underlay_layers=x) for x in ("*", None))
    assert gencech.analyze(scene)["covered_area"] == gencech.analyze(plain)["covered_area"]
    scene.save("a.json")
    saved = json.loads(Path("a.json").read_text())
    labels = [{"point": [5, 4], "text": "<b>Hall</b>"}]
    assert saved["underlay"] == {"lines": [[[3, 0], [3, 8]]], "labels": labels}
    assert saved["version"] == 3
    gencech.load("a.json").save("a.svg")
    assert "&lt;b&gt;Hall" in Path("a.svg").read_text()


def test_lines_may_end_in_spaces():
    Path("a.dxf").write_bytes(Path(drawn()).read_bytes().replace(b"\n", b"  \r\n"))
    assert lines_of(room_with("a.dxf")).length == 36


def test_a_gzipped_drawing_opens():
    Path("a.dxf.gz").write_bytes(gzip.compress(Path(drawn()).read_bytes()))
    assert lines_of(room_with("a.dxf.gz")).length == lines_of(gencech.load("a.dxf.gz")).length == 36
