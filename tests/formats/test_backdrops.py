"""Pictures that say where they lie."""

import numpy as np
import pyproj
import pytest
import rasterio
from PIL import Image

import gencech
from gencech._export.floor_pictures import as_rgba
from gencech._formats import load_backdrop
from gencech._scene import Scene, geography

# Far from the middle of its zone, so that the grid's north is 2° off the true one.
UTM, CORNER = "EPSG:32632", (700_000.0, 5_300_000.0)
RED_AT = 150, 30


def pixels():
    picture = np.full((100, 200, 3), 255, np.uint8)
    picture[RED_AT[1] - 2 : RED_AT[1] + 2, RED_AT[0] - 2 : RED_AT[0] + 2] = 255, 0, 0
    return picture


def red_spot(scene):
    plan = scene.parts.floor_plan
    picture = np.asarray(as_rgba(plan.image), float)
    weights = (picture[..., 0] - picture[..., 1]) * picture[..., 3]
    down, across = (np.average(x + 0.5, weights=weights) for x in np.indices(weights.shape))
    (left, bottom), (right, top) = plan.box()
    shares = across / weights.shape[1], down / weights.shape[0]
    return np.array([left + shares[0] * (right - left), top - shares[1] * (top - bottom)])


def true_degrees():
    place = CORNER[0] + 10 * RED_AT[0], CORNER[1] - 10 * RED_AT[1]
    return np.array([pyproj.Transformer.from_crs(UTM, "OGC:CRS84").transform(*place)])


def world_file(path, size, x, y):
    path.write_text(f"{size}\r\n0\r\n0\r\n{-size}\r\n{x + size / 2}\r\n{y - size / 2}\r\n")


def geotiff(folder):
    transform = rasterio.Affine(10, 0, CORNER[0], 0, -10, CORNER[1])
    with rasterio.open(folder / "a.tif", "w", "GTiff", 200, 100, 3, UTM, transform, "uint8") as out:
        out.write(np.moveaxis(pixels(), 2, 0))
    return folder / "a.tif"


def png_with_prj(folder):
    Image.fromarray(pixels()).save(folder / "a.png")
    world_file(folder / "a.pgw", 10, *CORNER)
    (folder / "a.prj").write_text(pyproj.CRS(UTM).to_wkt("WKT1_ESRI"))
    return folder / "a.png"


@pytest.mark.parametrize("written", [geotiff, png_with_prj])
@pytest.mark.parametrize("has_sensor", [False, True])
def test_a_spot_on_the_picture_lands_at_its_place_on_the_map(written, has_sensor, tmp_path):
    scene = Scene.empty(2)
    if has_sensor:
        lon, lat = true_degrees()[0] - 0.004
        (tmp_path / "a.csv").write_text(f"lon,lat,r\n{lon},{lat},500\n")
        scene = gencech.load(tmp_path / "a.csv")._inner
    placed, _, doubts = load_backdrop(scene, written(tmp_path))
    assert doubts == ()
    assert red_spot(placed) == pytest.approx(geography.points_at(placed, true_degrees())[0], abs=2)


def test_a_world_file_with_no_system_is_in_the_scenes_own_coordinates(tmp_path):
    Image.fromarray(pixels()).convert("P").save(tmp_path / "a.png")
    scene = Scene.of([[110, 45]], 5, "m")
    assert load_backdrop(scene, tmp_path / "a.png") is None
    world_file(tmp_path / "a.pgw", 0.1, 100, 50)
    assert red_spot(load_backdrop(scene, tmp_path / "a.png").scene) == pytest.approx(
        [115, 47], abs=0.03
    )


def test_a_map_cannot_go_behind_sensors_that_are_on_none(tmp_path):
    with pytest.raises(ValueError, match=r"a\.tif.*not on a map"):
        load_backdrop(Scene.of([[0, 0]], 1), geotiff(tmp_path))
