"""OpenStreetMap's exports, bearings on a map, and the whole plan as GeoJSON."""

import json
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import pyproj
import pytest
import shapely

import gencech
from tests.checks import CASES

EARTH = pyproj.Geod(ellps="WGS84")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def town_with(walls, **options):
    return gencech.load(CASES / "town_camera.geojson", walls=walls, **options)


def length_of(scene):
    return shapely.MultiLineString([wall["points"] for wall in scene.walls]).length


def collection(*features):
    entries = [
        {"type": "Feature", "properties": tags, "geometry": shapely.geometry.mapping(shape)}
        for tags, shape in features
    ]
    Path("a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": entries}))
    return "a.geojson"


def features_in(name, kind):
    features = json.loads(Path(name).read_text())["features"]
    return [each for each in features if each["properties"]["kind"] == kind]


def far_regions_point(scene):
    """Return the true bearing from each sensor to the middle of the region that is exported."""
    scene.save("out.geojson")
    pairs = zip(
        features_in("out.geojson", "ball"), features_in("out.geojson", "region"), strict=True
    )
    return [
        EARTH.inv(
            *ball["geometry"]["coordinates"],
            *shapely.geometry.shape(region["geometry"]).centroid.coords[0],
        )[0]
        for ball, region in pairs
    ]


@pytest.mark.parametrize(("name", "length"), [("town", 4 * 84), ("osm_layer", 2 * 84)])
def test_buildings_keep_their_outlines(name, length):
    assert length_of(town_with(CASES / f"{name}.geojson")) == pytest.approx(length, abs=0.01)


def test_levels_are_asked_about_and_chosen():
    path = CASES / "osm_levels.geojson"
    with pytest.warns(UserWarning, match="levels 0, 1.*--level"):
        assert town_with(path).walls == town_with(path, level=0).walls
    (wall,) = town_with(path, level=1).walls
    assert wall["points"][0][0] == pytest.approx(6, abs=0.05)
    with pytest.raises(ValueError, match="nothing is on level 5; its levels are 0, 1"):
        town_with(path, level=5)


def test_an_export_with_roads_gives_its_walls_and_names_the_rest():
    def line(x):
        return shapely.LineString([(4.35 + x * 1e-4, 50.85), (4.35 + x * 1e-4, 50.8502)])

    path = collection(
        ({"@id": "way/1", "highway": "residential"}, line(0)),
        ({"type": "way", "tags": {"barrier": "wall", "level": "-1-2"}}, line(1)),
        ({"osm_id": "3", "other_tags": '"indoor"=>"wall","level"=>"0;3"'}, line(2)),
        ({"@id": "way/4", "building": "roof"}, line(3)),
    )
    counts = [len(town_with(path, level=level).walls) for level in (0, 1, 3)]
    assert counts == [2, 1, 1] and "1 'highway', 1 'building=roof'" in town_with(path, level=0).note


def test_both_of_the_cameras_tags_are_bearings():
    scene = gencech.load(CASES / "osm_cameras.geojson", 20)
    assert (scene.directions.tolist(), scene.apertures.tolist()) == ([0, 90], [60, 60])


def test_compass_points_ranges_and_several_cameras_on_one_mast():
    tags = ["SSW", "90-180", "330-30", "north-west", "0;90", "-90"]
    cameras = [
        ({"@id": f"node/{i}", "direction": x, "level": str(i % 2)}, shapely.Point(2 + i * 1e-5, 48))
        for i, x in enumerate(tags)
    ]
    with pytest.warns(UserWarning) as said:
        scene = gencech.load(collection(*cameras), 20)
    assert scene.directions.tolist() == [247.5, 315, 90, 135, 90, 0, 180]
    assert scene.apertures.tolist() == [360, 90, 60, 360, 360, 360, 360]
    assert "levels 0, 1" in str(said[0].message) and "see all round" in str(said[1].message)
    with pytest.warns(UserWarning, match="see all round"):
        assert len(gencech.load("a.geojson", 20, level=1)) == 3


def test_a_word_for_a_direction_loses_no_camera():
    path = collection(({"@id": "node/1", "direction": "forward"}, shapely.Point(2, 48)))
    with pytest.warns(UserWarning, match="no bearings, such as 'forward'"):
        assert np.isnan(gencech.load(path, 20).directions).tolist() == [True]


def test_a_direction_in_another_file_is_from_east():
    path = collection(({"building": "a", "direction": 10, "aperture": 5}, shapely.Point(2, 48)))
    assert gencech.load(path, 20).directions.tolist() == [10]


def test_cones_turn_with_the_projection():
    scene = gencech.load(CASES / "bearing_wide.csv", demand=CASES / "bearing_wide_demand.geojson")
    assert gencech.analyze(scene)["demand"]["covered"] == 2
    assert far_regions_point(scene) == pytest.approx([0, 0], abs=0.05)
    written = [each["properties"] for each in features_in("out.geojson", "ball")]
    assert [(each["bearing"], each["direction"]) for each in written] == [(0, 90), (0, 90)]
    assert gencech.load("out.geojson").directions.tolist() == scene.directions.tolist()


def test_geojson_from_before_bearings_were_written_keeps_its_directions():
    gencech.Scene([[300_000, 0]], 50, units="m", directions=20, apertures=30).save("a.json")
    gencech.load("a.json", origin=(10, 60)).save("a.geojson")
    old = json.loads(Path("a.geojson").read_text())
    old["features"][0]["properties"]["direction"] = 20
    del old["features"][0]["properties"]["bearing"]
    Path("old.geojson").write_text(json.dumps(old))
    assert gencech.load("old.geojson").directions.tolist() == [20]


@pytest.mark.parametrize("heading", ["bearing", "direction"])
def test_in_a_projected_system_a_bearing_is_true_and_a_direction_follows_the_grid(heading):
    grid = pyproj.Transformer.from_crs(4326, 3035, always_xy=True)
    x, y = grid.transform(24.9, 60.2)
    Path("a.csv").write_text(f"x,y,r,{heading},fov\n{x},{y},100,{90 * (heading != 'bearing')},10\n")
    grid_north = EARTH.inv(24.9, 60.2, *grid.transform(x, y + 10, direction="INVERSE"))[0]
    wanted = 0 if heading == "bearing" else grid_north
    assert grid_north > 11
    found = far_regions_point(gencech.load("a.csv", crs="EPSG:3035"))
    assert found == pytest.approx([wanted], abs=0.05)


def test_a_headings_unit_is_converted_to_the_systems():
    scene = gencech.load(CASES / "state_plane.csv", crs="EPSG:2263")
    assert np.linalg.norm(np.diff(scene.centers, axis=0)) == pytest.approx(100, abs=0.01)


def test_no_seam_of_a_datum_runs_through_a_file():
    """The shifts from ED50 to WGS 84 change from country to country, by metres."""
    east = np.arange(300_000, 700_000, 500)
    Path("a.csv").write_text("x,y,r\n" + "".join(f"{x},5400000,5\n" for x in east))
    piecewise = pyproj.Transformer.from_crs(23032, 4326, always_xy=True)
    lon, lat = piecewise.transform(east, np.full(len(east), 5_400_000))
    if np.abs(np.diff(EARTH.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])[2])).max() < 0.5:
        pytest.skip("this version of PROJ has no seam here")
    centers = gencech.load("a.csv", crs="EPSG:23032").centers
    assert np.abs(np.diff(centers, 2, axis=0)).max() < 0.01
    assert np.ptp(centers[:, 0]) == pytest.approx(np.ptp(east), rel=1e-3)


def whole_plan():
    kinds = [
        {"name": "=Dome", "radius": 6, "color": "#0072b2", "cost": 240.5, "purpose": "CCTV"}
        | {"aperture": 90, "line_of_sight": True, "maker": "Ö"},
        {"name": "AP", "radius": 9, "color": "#009e73", "purpose": "Wi-Fi"},
    ]
    balls = [
        {"center": [0, 0], "radius": 6, "sensor_type": "=Dome", "direction": 30, "installed": True},
        {"center": [4, 0], "radius": 5, "sensor_type": "=Dome", "aperture": 360}
        | {"line_of_sight": False},
        {"center": [8, 0], "radius": 9, "sensor_type": "AP", "mac": "00:1f", "enabled": False},
        {"center": [4, 3], "radius": 2},
    ]
    document = {"format": "gencech-scene", "version": 2, "dimension": 2, "units": "m"}
    document |= {"planning": {"sensor_types": kinds, "link": 4.5}, "balls": balls}
    document |= {"walls": [{"points": [[2, 1], [2, 4]]}], "sites": [{"point": [1, 1]}]}
    document |= {"demand": [{"point": [3, 3], "weight": 7, "label": "Gate"}]}
    Path("plan.json").write_text(json.dumps(document))
    return gencech.load("plan.json", origin=(8, 47))


def as_saved(scene):
    scene.save("saved.json")
    return json.loads(Path("saved.json").read_text())


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.geojson", "from_qgis.geojson"])
def test_all_about_a_sensor_and_its_type_comes_back(name):
    scene = whole_plan()
    with warnings.catch_warnings(action="error" if "geojson" in name else "ignore"):
        scene.save(name)
    if name == "from_qgis.geojson":
        document = json.loads(Path(name).read_text())
        del document["gencech"]
        Path(name).write_text(json.dumps(document))
    before, after = as_saved(scene), as_saved(gencech.load(name))
    for ball in (*before["balls"], *after["balls"]) if "qgis" in name else ():
        del ball["center"]
    assert after["balls"] == before["balls"]
    assert after["planning"]["sensor_types"] == before["planning"]["sensor_types"]
    if name == "a.geojson":
        assert all(after[key] == before[key] for key in ("planning", "demand", "sites"))


def test_geojson_draws_the_whole_plan():
    scene = whole_plan()
    scene.save("a.geojson")
    features = json.loads(Path("a.geojson").read_text())["features"]
    counts = Counter(each["properties"]["kind"] for each in features)
    assert counts == {"ball": 4, "wall": 1, "demand": 1, "site": 1, "link": 2, "region": 3}
    areas = [
        EARTH.geometry_area_perimeter(shapely.geometry.shape(each["geometry"]))[0]
        for each in features_in("a.geojson", "region")
    ]
    alone = [scene.replace(enabled=np.arange(4) == row) for row in (0, 1, 3)]
    assert areas == pytest.approx([gencech.cech_complex(x).covered() for x in alone], rel=2e-3)


def test_a_site_in_somebody_elses_file_is_a_sensor():
    assert len(gencech.load(collection(({"kind": "site"}, shapely.Point(2, 48))), 5)) == 1
