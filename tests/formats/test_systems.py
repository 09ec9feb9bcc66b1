"""Sources in different coordinate systems give the right coverage, or say why they cannot."""

import json
from itertools import permutations

import numpy as np
import pytest
import shapely
from pyproj import Geod, Transformer
from scipy.spatial.distance import pdist

import gencech
from gencech._cli.main import main
from gencech._formats import brought_in, save_scene
from gencech._formats.field_file import load_field
from gencech._formats.files import load_scene, read_file
from gencech._scene import Scene, in_units, units
from tests.checks import CASES

WGS84 = Geod(ellps="WGS84")
SITE = np.array([[8.540, 47.370], [8.543, 47.370], [8.5415, 47.372], [8.546, 47.373]])
RING = np.array([[8.538, 47.368], [8.548, 47.368], [8.548, 47.375], [8.538, 47.375]])
SYSTEMS = ["OGC:CRS84", "EPSG:32632", "EPSG:2056", "EPSG:3857"]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Analyse with the command. A word that names a case stands for that file."""

    def analyze(line):
        words = [str(CASES / word) if (CASES / word).exists() else word for word in line.split()]
        status = main(["analyze", *words, "--json"])
        out, err = capsys.readouterr()
        return (json.loads(out) if status == 0 else None), err

    return analyze


def write(name, text):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text if isinstance(text, str) else json.dumps(text))


def polygon(ring):
    return {"type": "Polygon", "coordinates": [np.vstack([ring, ring[:1]]).tolist()]}


def in_system(points, crs):
    to_map = Transformer.from_crs("OGC:CRS84", crs, always_xy=True)
    return np.column_stack(to_map.transform(*points.T))


def layer(geometries, crs, **properties):
    features = [{"type": "Feature", "properties": properties, "geometry": g} for g in geometries]
    named = {"type": "name", "properties": {"name": crs}}
    return {"type": "FeatureCollection", "crs": named, "features": features}


def points_layer(places, crs):
    points = [{"type": "Point", "coordinates": xy} for xy in in_system(places, crs).tolist()]
    return layer(points, crs, radius=150)


def geodesic_fraction(places, radius, ring):
    """The covered fraction, from circles drawn on the ellipsoid with none of our projection."""
    turn, ones = np.linspace(0, 360, 721), np.ones(721)
    circles = [
        shapely.Polygon(np.column_stack(WGS84.fwd(x * ones, y * ones, turn, radius * ones)[:2]))
        for x, y in places
    ]
    field = shapely.Polygon(ring)
    areas = [field & shapely.union_all(circles), field]
    covered, whole = (
        WGS84.geometry_area_perimeter(shapely.orient_polygons(shapely.segmentize(x, 1e-4)))[0]
        for x in areas
    )
    return covered / whole


@pytest.mark.parametrize(
    ("line", "fraction"),
    [
        ("country_pts.geojson --field country_field.geojson", 0.0034),
        ("gateways.tsv --field farm.geojson", 0.814),
        ("utm_points.geojson --field utm_field_kind.geojson", 0.675),
        ("utm_table.csv --crs EPSG:32632 --field utm_field_kind.geojson", 0.675),
        ("strip_pt.geojson --field strip_field.geojson", 0.00093),
    ],
)
def test_a_field_is_read_in_its_own_system(run, line, fraction):
    report, _ = run(line)
    assert report["field"]["covered_fraction"] == pytest.approx(fraction, rel=0.015)


@pytest.mark.parametrize("shift", range(4))
def test_three_sources_in_three_systems_agree_in_every_order(tmp_path, shift):
    first, second, third = np.roll(SYSTEMS, shift)[:3].tolist()
    write("a.geojson", points_layer(SITE[:2], first))
    write("b.geojson", points_layer(SITE[2:], second))
    fine = shapely.get_coordinates(shapely.segmentize(shapely.Polygon(RING), 1e-3))[:-1]
    write("field.geojson", layer([polygon(in_system(fine, third))], third))
    for order in permutations(["a", "b", "field"]):
        scene = Scene.empty(2)
        for name in order:
            if name == "field":
                scene, _, doubts = load_field(scene, tmp_path / "field.geojson")
            else:
                scene, _, doubts = brought_in(read_file(tmp_path / f"{name}.geojson"), None, scene)
            assert not doubts
        coverage = gencech.field_coverage(scene.centers, scene.radii, scene.parts.field.as_json())
        assert coverage.covered_fraction == pytest.approx(geodesic_fraction(SITE, 150, RING), 2e-4)


def test_a_field_that_names_no_system_may_come_before_its_sensors():
    scene = load_field(Scene.empty(2), CASES / "farm.geojson").scene
    scene = brought_in(read_file(CASES / "gateways.tsv"), None, scene).scene
    coverage = gencech.field_coverage(scene.centers, scene.radii, scene.parts.field.as_json())
    assert (round(coverage.covered_fraction, 3), len(coverage.gaps())) == (0.814, 5)


@pytest.mark.parametrize("field", ["ll_field.geojson", "farm.geojson"])
def test_a_field_in_degrees_is_refused_for_a_scene_off_the_map(run, field):
    report, said = run(f"utm_table.csv --field {field}")
    assert report is None and "degrees" in said and "not on a map" in said and "--crs" in said


@pytest.mark.parametrize(
    ("line", "betti"),
    [
        ("xy_in_degrees.csv --radius 2000 --crs EPSG:4326", [2, 1]),
        ("web_mercator.csv --radius 4570 --crs EPSG:3857", [1, 0]),
        ("web_mercator.csv --radius 4566 --crs EPSG:3857", [2, 0]),
    ],
)
def test_the_crs_flag_puts_a_table_on_the_map(run, line, betti):
    assert run(line)[0]["betti"] == betti


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("xy_in_degrees.csv --radius 2000", "X and Y look like degrees"),
        ("zero_zero_row.csv --radius 80", "missing one: line 4"),
        ("plain.csv --radius 45000", "dwarfs the whole layout"),
        ("plain.csv --radius 45 --field speck.json", "field is a speck"),
        ("plain.csv --radius 45 --field far.json", "from the nearest sensor"),
        ("site.csv --radius 150 --field swapped.json", "Longitude and latitude look swapped"),
        ("utm_table.csv --crs EPSG:2056", "outside the area"),
    ],
)
def test_what_makes_no_sense_is_named_on_stderr_and_in_the_note(run, line, doubt):
    write("plain.csv", "x,y\n100,100\n180,100\n140,170\n")
    write("site.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in SITE))
    corner = np.array([[0, 0], [1, 0], [0, 1]])
    write("speck.json", polygon(100 + corner / 8))
    write("far.json", polygon(9000 + corner * 200))
    write("swapped.json", polygon(RING[:, ::-1]))
    report, said = run(line)
    assert doubt in said and doubt in report["note"]


@pytest.mark.parametrize("line", ["gateways.tsv --field farm.geojson", "utm_table.csv"])
def test_what_makes_sense_gets_no_warning(run, line):
    assert run(line)[1] == ""


def test_a_stray_row_can_be_left_out(run):
    report, said = run("zero_zero_row.csv --radius 80 --skip-bad-rows")
    assert (report["balls"], report["betti"][0]) == (3, 1) and "skipped line 4" in said


def test_an_unknown_system_is_refused_by_name():
    with pytest.raises(ValueError, match="'EPSG:99999' is not a known coordinate system"):
        gencech.load(CASES / "utm_table.csv", crs="EPSG:99999")


def test_several_field_polygons_are_joined():
    halves = [polygon(RING), polygon(np.add(RING, [0.02, 0]))]
    both = points_layer(SITE, "OGC:CRS84")
    both["features"] += layer(halves, "", kind="field")["features"]
    write("a.geojson", both)
    one = WGS84.geometry_area_perimeter(shapely.Polygon(RING))[0]
    assert gencech.analyze(gencech.load("a.geojson"))["field"]["area"] == pytest.approx(
        2 * one, 1e-4
    )


@pytest.mark.parametrize("unit", ["m", "ft", "km"])
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".geojson", ".json"])
def test_an_export_reads_back_as_the_same_scene_in_any_unit(tmp_path, suffix, unit):
    gencech.load(CASES / "gateways.tsv", field=CASES / "farm.geojson").save("a.json")
    document = json.loads((tmp_path / "a.json").read_bytes())
    document["planning"] = {"sensor_types": [{"name": "=Mast", "radius": 450, "color": "#aa00cc"}]}
    document["balls"][0]["sensor_type"] = "=Mast"
    document["balls"][3]["enabled"] = False
    write("a.json", document)
    first = load_scene(tmp_path / "a.json")
    save_scene(scene := in_units(first, unit), tmp_path / "b.json")
    assert main(["convert", "b.json", f"c{suffix}"]) == 0
    again = load_scene(tmp_path / f"c{suffix}")
    assert (again.units, again.parts.projection) == (unit, first.parts.projection)
    metres = float(units.ratio(unit, "m"))
    assert again.centers * metres == pytest.approx(first.centers, abs=2e-3)
    assert again.radii * metres == pytest.approx([450, 600, 450, 300])
    for column in ("ids", "labels", "enabled"):
        assert getattr(again, column).tolist() == getattr(first, column).tolist()
    assert again.type_at(0) == scene.parts.types["=Mast"]
    if "json" in suffix:
        assert again.parts.field.size * metres**2 == pytest.approx(first.parts.field.size, 1e-5)


def test_converting_units_changes_every_length_and_no_proportion():
    scene = load_scene(CASES.parent / "formats" / "version1-every-key.json")
    small = in_units(scene, "mm")
    assert pdist(small.centers) == pytest.approx(1000 * pdist(scene.centers))
    assert small.radii == pytest.approx(1000 * scene.radii)
    assert small.parts.field.size == pytest.approx(1e6 * scene.parts.field.size)
    assert small.parts.floor_plan.width == 1000 * scene.parts.floor_plan.width
    assert small.parts.motion.speed == pytest.approx(np.multiply(1000, scene.parts.motion.speed))
    assert [x.radius for x in small.parts.types.values()] == [
        1000 * x.radius for x in scene.parts.types.values()
    ]
    back = in_units(small, "m")
    assert back.centers.tolist() == scene.centers.tolist()
    assert small.attributes[1]["motion"]["path"] == [[4, 0, 2000]]
    assert back.attributes.tolist() == scene.attributes.tolist()


@pytest.mark.parametrize(
    ("typed", "metres"), [("20089 mm", 20.089), ("3", 3), ("10ft", 3.048), ("0.5 km", 500)]
)
def test_a_typed_length_may_have_a_unit(typed, metres):
    assert units.parse(typed, "the radius", "m") == metres


@pytest.mark.parametrize(("typed", "unit"), [("3 kg", "m"), ("3 m", "")])
def test_a_unit_that_cannot_be_converted_is_refused(typed, unit):
    with pytest.raises(ValueError, match="the radius"):
        units.parse(typed, "the radius", unit)


@pytest.mark.parametrize(("corners", "opens"), [(100_000, True), (100_001, False)])
def test_a_field_may_have_exactly_the_stated_number_of_corners(run, corners, opens):
    turn = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    write("a.json", polygon(500 * np.column_stack([np.cos(turn), np.sin(turn)])))
    write("a.csv", "x,y,r\n0,0,100\n")
    report, said = run("a.csv --field a.json")
    assert (report is not None, "100,000" in said) == (opens, not opens)
