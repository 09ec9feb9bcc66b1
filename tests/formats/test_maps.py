import csv
import json
import math
import zipfile

import numpy as np
import pytest
import shapely
from pyproj import Geod, Proj
from scipy.spatial.distance import pdist

from gencech._base.errors import SceneError
from gencech._cli.main import main
from gencech._formats.field_file import load_field
from gencech._formats.files import load_scene, read_file
from gencech._formats.source import Reading
from gencech._scene.reconciling import joined
from tests.checks import read_text
from tests.cli.test_commands import analyze

WGS84 = Geod(ellps="WGS84")
PLACES = [("Bahnhof", 8.5403, 47.3779), ("Üetli", 8.4915, 47.3497)]


def point(lon, lat, **properties):
    geometry = {"type": "Point", "coordinates": [lon, lat, 400]}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def collection(*features, **rest):
    return json.dumps({"type": "FeatureCollection", "features": features} | rest)


def kml(*placemarks):
    body = f"<Document><Folder>{''.join(placemarks)}</Folder></Document>"
    return f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2">{body}</kml>'


MERCATOR = Proj("EPSG:3857")
PLACEMARKS = [
    f'<Placemark><name>{name}</name><ExtendedData><Data name="Radius"><value>700</value></Data>'
    f"</ExtendedData><Point><coordinates>\n {lon}, {lat},0 </coordinates></Point></Placemark>"
    for name, lon, lat in PLACES
]
FILES = {
    "a.csv": "name,Latitude,Longitude,range (km)\n"
    + "".join(f"{n},{y},{x},0.7\n" for n, x, y in PLACES),
    "b.csv": "name;lng;lat;r\nBahnhof;8°32'25.08\"E;47°22'40.44\"N;700\n"
    "Üetli;E 8 29.49;N 47 20.982;700",
    "a.geojson": collection(*(point(x, y, name=n, radius=700) for n, x, y in PLACES)),
    "b.json": collection(
        *(point(*MERCATOR(x, y), Name=n, diameter="1400") for n, x, y in PLACES),
        crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}},
    ),
    "a.kml": kml(*PLACEMARKS, "<Placemark><LineString/></Placemark>"),
}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def square_around(lon, lat, reach=1000):
    """Four points whose neighbours are 1.414 times `reach` apart."""
    return [WGS84.fwd(lon, lat, azimuth, reach)[:2] for azimuth in (10, 100, 190, 280)]


def write_points(path, places, radius):
    path.write_text("lon,lat,r\n" + "".join(f"{x:.8f},{y:.8f},{radius}\n" for x, y in places))


@pytest.mark.parametrize("name", [*FILES, "a.kmz"])
def test_every_kind_of_map_file_gives_the_same_scene(tmp_path, name):
    if name in FILES:
        (tmp_path / name).write_text(FILES[name], "utf-8")
    else:
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr("doc.kml", FILES["a.kml"])
    scene = load_scene(tmp_path / name)
    assert (scene.labels.tolist(), scene.radii.tolist(), scene.units) == (
        ["Bahnhof", "Üetli"],
        [700] * 2,
        "m",
    )
    by_proj = Proj(**scene.parts.stored["projection"])(*np.array([place[1:] for place in PLACES]).T)
    assert scene.centers == pytest.approx(np.transpose(by_proj), abs=1e-3)
    apart = WGS84.inv(*PLACES[0][1:], *PLACES[1][1:])[2]
    assert math.dist(*scene.centers) == pytest.approx(apart, abs=1e-3)


@pytest.mark.parametrize(
    "center", [(8.5, 47.4), (180, -16.8), (-179.999, 65), (30, 90), (0, -89.999)]
)
def test_anywhere_on_earth_goes_out_as_rfc_7946_and_comes_back(tmp_path, capsys, center):
    places = square_around(*center)
    write_points(tmp_path / "a.csv", places, 750)
    (hole,) = analyze(capsys, "a.csv")["holes"]
    assert main(["convert", "a.csv", "a.geojson"]) == 0
    document = json.loads((tmp_path / "a.geojson").read_bytes())
    *balls, outline = document["features"]
    assert np.abs(np.subtract([b["geometry"]["coordinates"] for b in balls], places)).max() < 3e-7
    shape = shapely.geometry.shape(outline["geometry"])
    assert "crs" not in document and shape.is_valid and np.abs(shape.bounds[::2]).max() <= 180
    assert all(part.exterior.is_ccw for part in shapely.get_parts(shape))
    assert WGS84.geometry_area_perimeter(shape)[0] == pytest.approx(hole["area"], rel=1e-3)
    again, first = (load_scene(tmp_path / name) for name in ("a.geojson", "a.csv"))
    assert pdist(again.centers) == pytest.approx(pdist(first.centers), abs=1e-5)
    assert again.radii.tolist() == [750] * 4


def test_a_field_in_degrees_is_projected_and_its_gaps_are_exported(tmp_path, capsys):
    write_points(tmp_path / "a.csv", square_around(8.5, 47.4), 750)
    ring = square_around(8.5, 47.4, 3000)
    (tmp_path / "f.json").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    report = analyze(capsys, "a.csv", "--field", "f.json")
    assert report["field"]["area"] == pytest.approx(18e6, rel=1e-6)
    assert "read as longitude" in report["note"]
    assert main(["convert", "a.csv", "a.geojson", "--field", "f.json"]) == 0
    features = json.loads((tmp_path / "a.geojson").read_bytes())["features"]
    gaps = [
        shapely.geometry.shape(f["geometry"]) for f in features if f["properties"]["kind"] == "gap"
    ]
    areas = [WGS84.geometry_area_perimeter(gap)[0] for gap in gaps]
    assert areas == pytest.approx([gap["area"] for gap in report["field"]["gaps"]], rel=1e-3)
    assert load_scene(tmp_path / "a.geojson").parts.field.size == pytest.approx(18e6, rel=1e-6)

    (tmp_path / "m.json").write_text('{"type": "Polygon", "coordinates": [[[0,0],[20,0],[0,20]]]}')
    assert (
        load_field(load_scene(tmp_path / "a.csv"), tmp_path / "m.json")[0].parts.field.size == 200
    )


def test_the_table_that_is_written_has_both_coordinates(tmp_path):
    (tmp_path / "a.kml").write_text(FILES["a.kml"], "utf-8")
    assert main(["convert", "a.kml", "a.csv"]) == 0
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["label"], float(row["lon"]), float(row["lat"])) for row in rows] == PLACES
    assert "not used: 1" in read_file(tmp_path / "a.kml").note


def test_swapped_columns_are_caught_and_the_flag_mends_them():
    text = "lat,lon,r\n151.2,-33.9,5\n151.3,-33.8,5"
    with pytest.raises(SceneError, match=r"swapped.*--columns 'lon=lat,lat=lon'"):
        read_text(text)
    assert read_text(text, Reading("lon=lat,lat=lon")).scene.parts.projection == pytest.approx(
        (151.25, -33.85), abs=1e-3
    )


@pytest.mark.parametrize(("reach", "warns"), [(1_000_000, False), (1_200_000, True)])
def test_a_warning_comes_once_distances_are_half_a_percent_out(tmp_path, reach, warns):
    near = [WGS84.fwd(0, 40, azimuth, reach)[:2] for azimuth in (0, 0.01, 180, 180.01)]
    write_points(tmp_path / "a.csv", near, 1)
    draft = read_file(tmp_path / "a.csv")
    stretch = math.dist(*draft.scene.centers[:2]) / WGS84.inv(*near[0], *near[1])[2]
    assert (stretch > 1.005, bool(draft.warnings)) == (warns, warns)


def test_a_second_file_joins_on_the_first_ones_map_and_in_its_units():
    first, second = (read_text(f"lon,lat,r\n{lon},{lat},5").scene for _, lon, lat in PLACES)
    apart = WGS84.inv(*PLACES[0][1:], *PLACES[1][1:])[2]
    assert math.dist(*joined(first, second).scene.centers) == pytest.approx(apart, abs=1e-3)
    assert joined(first, read_text("x (km),y,r\n0.7,0,1").scene)[0].centers[1].tolist() == [700, 0]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (
            "a.geojson",
            collection(point(8, 47), {"type": "Feature", "geometry": None}),
            "feature 2: it has no position",
        ),
        ("a.geojson", collection(point(500000, 5400000)), "too large for degrees.*x=longitude"),
        ("a.geojson", collection(), "no points"),
        ("a.geojson", collection(point(1, 2), crs="mars"), "not a known coordinate system"),
        (
            "a.kml",
            kml("<Placemark><Point><coordinates>8,north</coordinates></Point></Placemark>"),
            "placemark 1: lat is 'north'",
        ),
        ("a.kml", '<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', "not readable KML"),
        ("a.csv", "lon,lat\n8,47\n8,47.1\n8,470", "line 4: lat is 470"),
        ("a.csv", "lon,lat\n47 N,8 E", "wrong direction"),
    ],
)
def test_bad_map_files_name_the_cause(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(SceneError, match=cause):
        read_file(tmp_path / name)
