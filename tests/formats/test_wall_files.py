"""Walls from drawings and GeoJSON, and version 2 of the scene file."""

import json
import math
import warnings

import ezdxf
import numpy as np
import pytest
import shapely

import gencech
from gencech._cli.main import main
from gencech._formats import open_walls
from tests.checks import read_text
from tests.sight_lines import PLANS, covers, points_in, real_plan

HEADING = {"format": "gencech-scene", "dimension": 2}
BALL = {"id": 0, "center": [0.0, 0.0], "radius": 8.0}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one.csv").write_text("x (m),y,r\n0,0,8\n")


def write(name, document):
    with open(name, "w") as file:
        json.dump(document, file)


def read(name):
    with open(name, encoding="utf-8") as file:
        return json.load(file)


def drawing(draw, units=6, fmt="asc"):
    document = ezdxf.new(units=units)
    draw(document.modelspace(), document)
    document.saveas("a.dxf", fmt=fmt)


def lines_of(scene):
    return shapely.MultiLineString([wall["points"] for wall in scene.walls])


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_lines_polylines_arcs_and_blocks_come_in_the_scenes_units(fmt):
    def draw(model, document):
        wall = {"layer": "X$0$A-WALL"}
        model.add_line((0, 1000), (4000, 1000), dxfattribs=wall)
        model.add_lwpolyline(
            [(0, 9000, 0), (2000, 9000, 1), (2000, 11000, 0)], "xyb", dxfattribs=wall
        )
        model.add_arc((20000, 0), 2000, 0, 90, dxfattribs=wall)
        document.blocks.new("inner").add_line((0, 0), (1000, 0))
        document.blocks.new("outer").add_blockref("inner", (0, 0), {"xscale": 3})
        model.add_blockref("outer", (-5000, 0), wall | {"rotation": 90})
        model.add_line((0, -9000), (9000, -9000), dxfattribs={"layer": "Furniture"})

    drawing(draw, 4, fmt)
    lines = lines_of(gencech.load("one.csv", walls="a.dxf", wall_layers="a-wall"))
    assert lines.length == pytest.approx(4 + 2 + math.pi + math.pi + 3, rel=2e-3)
    assert lines.distance(shapely.MultiPoint([(-5, 3)])) < 1e-9 and lines.bounds[1] > -1e-9


@pytest.mark.parametrize("form", ["lines", "polygon", "dxf"])
def test_two_parallel_lines_weaken_a_signal_once(form):
    faces = [[[1.9, -20], [1.9, 20]], [[2.1, 20], [2.1, -20]]]
    write("a.json", {"type": "MultiLineString", "coordinates": faces})
    if form == "polygon":
        write("a.json", {"type": "Polygon", "coordinates": [faces[0] + faces[1]]})
    drawing(lambda model, _: [model.add_line(*face) for face in faces])
    scene = gencech.load("one.csv", walls="a.dxf" if form == "dxf" else "a.json", transmission=0.5)
    single = scene.replace(walls=[{"points": [[2, -20], [2, 20]], "transmission": 0.5}])
    areas = [gencech.cech_complex(each).covered() for each in (scene, single)]
    assert areas[0] == pytest.approx(areas[1]) and "became one wall" in scene.note


@pytest.mark.parametrize(("opening", "is_sealed"), [(0.02, True), (0.06, False)])
def test_hairline_cracks_are_closed_and_wider_ones_are_not(opening, is_sealed):
    sides = [[[-2, -2], [2, -2], [2, 2], [-2, 2], [-2, opening]], [[-2, 0], [-2, -2]]]
    write("a.json", {"type": "MultiLineString", "coordinates": sides})
    area = gencech.cech_complex(gencech.load("one.csv", walls="a.json")).covered()
    assert (area == pytest.approx(16)) == is_sealed


def test_the_real_house_lies_about_its_units_and_keeps_its_rooms():
    real_plan("office")
    with pytest.warns(UserWarning, match=r"in mm, which makes it 0.796 m by 0.564 m.*--wall-units"):
        gencech.load("one.csv", walls=PLANS / "house.dxf", wall_layers="A-WALL")
    scene = gencech.load("one.csv", walls=PLANS / "house.dxf", wall_units="in")
    source = open_walls(PLANS / "house.dxf")
    faces, lines = source.segments_of(*source.usual_layers()) * 0.0254, lines_of(scene)
    assert np.ptp(np.reshape(lines.bounds, (2, 2)), axis=0) == pytest.approx([20.1, 14.2], abs=0.1)
    assert 0.45 < lines.length / shapely.multilinestrings(faces).length < 0.6
    merged = scene._inner.parts.walls.segments
    points = points_in(lines.envelope - shapely.multilinestrings(faces).buffer(0.2), 1500)
    for center in points[::100]:
        before, after = (covers(points, center, 30, each, 0) for each in (faces, merged))
        assert (before != after).mean() < 0.05


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--walls a.dxf", "layers are 'B', 'C'; choose"),
        ("--walls a.dxf --wall-layers B,Roof", "no lines on a layer 'roof'"),
        ("--walls bad.dxf", "bad.dxf: "),
        ("--walls cut.dxf --wall-layers Z", "cut.dxf: "),
        ("--walls point.json", "no lines or polygons"),
        ("--walls leaky.json", "transmission of feature 1 must be from 0 to 1, not 7"),
        ("--transmission 0.5", "give it with --walls"),
    ],
)
def test_bad_walls_get_one_message_and_write_nothing(tmp_path, capsys, options, cause):
    drawing(
        lambda model, _: [model.add_line((0, 0), (5, 5), dxfattribs={"layer": x}) for x in "BC"]
    )
    (tmp_path / "bad.dxf").write_bytes(b"\x00\xff not a drawing")
    (tmp_path / "cut.dxf").write_bytes((tmp_path / "a.dxf").read_bytes()[:9000])
    write("point.json", {"type": "Point", "coordinates": [1, 2]})
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}
    write("leaky.json", {"type": "Feature", "geometry": line, "properties": {"transmission": 7}})
    assert main(["convert", "one.csv", "out.json", *options.split()]) == 2
    said = capsys.readouterr().err
    assert cause in said and said.count("\n") == 1 and not (tmp_path / "out.json").exists()


def test_in_version_1_the_new_keys_are_the_users_own():
    kind = {"name": "A", "radius": 1.0, "color": "#000000", "cost": "ask", "aperture": 5}
    own = {"walls": [{"points": [[1, -9], [1, 9]]}], "demand": "high", "walls_v1": 0}
    old = HEADING | own | {"version": 1, "planning": {"link": "http://", "sensor_types": [kind]}}
    write("a.json", old := old | {"balls": [BALL | {"direction": "north", "aperture": 9}]})
    scene = gencech.load("a.json")
    assert gencech.analyze(scene)["covered_area"] == pytest.approx(64 * math.pi) and not scene.walls
    scene.save("b.json")
    assert read("b.json") == old
    with pytest.warns(UserWarning, match='"walls" to "walls_v1"'):
        scene.replace(walls=[[[0, 1], [1, 1]]]).save("c.json")
    new = read("c.json")
    assert (new["version"], new["walls_v1_v1"], new["demand_v1"]) == (2, own["walls"], "high")
    assert new["balls"] == [BALL | {"direction_v1": "north", "aperture_v1": 9}]
    assert new["planning"]["sensor_types"][0]["cost_v1"] == "ask"
    gencech.load("c.json").replace(walls=None).save("d.json")
    assert read("d.json")["version"] == 1


def test_walls_that_cannot_be_used_are_kept_and_never_ignored(capsys):
    write("a.json", HEADING | {"version": 2, "walls": [{"points": [[0, 0]]}], "balls": [BALL]})
    for line in ("analyze a.json", "convert a.json a.svg", "plan a.json --sleep -o b.json"):
        assert main(line.split()) == 2 and "wall 1 needs" in capsys.readouterr().err
    assert main(["convert", "a.json", "b.json"]) == 0 and read("b.json") == read("a.json")


def test_geojson_brings_walls_and_cones_back_and_a_table_says_that_it_cannot():
    walls = [
        {"points": [[1, -4], [1, 4], [1.2, 4], [1.2, -4]], "transmission": 0.5, "material": "x"}
    ]
    gencech.Scene([[0, 0]], 8, units="m", walls=walls, directions=20, apertures=200).save("a.json")
    scene = gencech.load("a.json", origin=(8, 47))
    scene.save("a.geojson")
    again = gencech.load("a.geojson")
    assert np.allclose(again.walls[0]["points"], walls[0]["points"], atol=1e-5)
    assert gencech.cech_complex(again).covered() == pytest.approx(
        gencech.cech_complex(scene).covered()
    )
    with pytest.warns(UserWarning, match="a.csv holds no walls"):
        scene.save("a.csv")
    table = gencech.load("a.csv")
    assert (table.directions.tolist(), table.apertures.tolist()) == ([20], [200])


def test_cones_in_tables():
    scene = read_text("x,y,r,Azimuth,FOV\n0,0,1,180,90°\n1,1,1,,").scene
    assert scene.ball_keys() == [{"direction": 270, "aperture": 90}, {}]
    assert read_text("x,y,r,direction,aperture\n0,0,1,inbound,f/2.8").scene.ball_keys() == [{}]
    with pytest.raises(ValueError, match="line 3: the aperture must be"):
        read_text("x,y,r,direction,aperture\n0,0,1,0,90\n0,0,1,0,400")


def test_moving_sensors_meet_the_walls():
    ball = BALL | {"center": [2, 4], "radius": 20, "motion": {"path": [[1, 5, 0]]}}
    room = {"type": "Box", "min": [0, 0], "max": [10, 8]}
    parts = {"walls": [{"points": [[4, 0], [4, 8]]}], "motion": {"duration": 1, "step": 1}}
    write("a.json", HEADING | parts | {"version": 2, "field": room, "balls": [ball]})
    with warnings.catch_warnings(action="error"):
        gencech.load("a.json").save("a.csv", series=True)
    assert np.loadtxt("a.csv", delimiter=",", skiprows=1)[:, -1] == pytest.approx([0.4, 0.6])


def test_either_end_of_a_wall_is_drawn_to_its_neighbour():
    sides = [
        [[-2, -2], [2, -2]],
        [[2, 2], [-2, 2]],
        [[2, -1.98], [2, 1.98]],
        [[-2, -1.98], [-2, 1.98]],
    ]
    write("a.json", {"type": "MultiLineString", "coordinates": sides})
    assert gencech.cech_complex(gencech.load("one.csv", walls="a.json")).covered() < 16.1


def test_a_surveyed_drawing_lands_on_the_map():
    with open("map.csv", "w") as file:
        file.write("x,y,r\n465000,5247000,8\n")
    drawing(lambda model, _: model.add_line((465002, 5246990), (465002, 5247010)))
    scene = gencech.load("map.csv", walls="a.dxf", crs="EPSG:32632")
    assert lines_of(scene).distance(shapely.Point(scene.centers[0])) == pytest.approx(2, abs=0.01)
