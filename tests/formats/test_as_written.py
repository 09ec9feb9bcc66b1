"""Angles, doubtful numbers, dates, packed files and pictures mean what their authors meant."""

import base64
import gzip
import io
import json
import warnings
from datetime import datetime
from pathlib import Path

import matplotlib.figure
import numpy as np
import openpyxl
import pytest
from PIL import Image

import gencech
from gencech._formats import read_bytes
from gencech._render import as_inline_html
from tests.checks import CASES

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(text, **options):
    Path("a.csv").write_text(text, encoding="utf-8")
    return gencech.load("a.csv", **options)


@pytest.mark.parametrize(
    ("name", "directions", "apertures"),
    [
        ("units_row", [0, 270], [60, 70]),
        ("radians", [90, 180], [60, 45]),
        ("compass", [45, 270], [60, 60]),
    ],
)
def test_the_cases_of_angles(name, directions, apertures):
    scene = gencech.load(CASES / f"{name}.csv")
    assert (scene.directions.tolist(), scene.apertures.tolist()) == (directions, apertures)


@pytest.mark.parametrize(
    ("text", "direction", "aperture"),
    [
        ("direction_rad;fovRad\n0;0;5;0,5;6,2832", 28.6479, 360),
        ("bearing [gon];fov\n0;0;5;200;1.0472 rad", 270, 60),
        ("direction;fov\n;;;rad;deg\n0;0;5;3.14159;30", 180, 30),
        ("direction;fov\n0;0;5;West;45 deg", 180, 45),
        ("bearing;note\n0;0;5;0°-90°;", 45, 90),
        ("direction (rad);fov\n0;0;5;90°;1e1", 90, 10),
    ],
)
def test_angles_have_units(text, direction, aperture):
    scene = table(f"x;y;r;{text}\n")
    assert [*scene.directions, *scene.apertures] == pytest.approx([direction, aperture], abs=1e-4)


@pytest.mark.parametrize("cell", ["NEE", "90-", "1.2.3", "5 m"])
def test_what_is_no_angle_is_refused(cell):
    with pytest.raises(ValueError, match=r"line 2: .*bearing"):
        table(f"x,y,r,bearing,fov\n0,0,5,{cell},60\n")


def test_an_unknown_unit_of_angle_is_doubted():
    with pytest.warns(UserWarning, match=r"'mil' is no unit of angle.*degrees"):
        table("x,y,r,bearing (mil),fov\n0,0,5,100,60\n")


def test_a_point_that_may_mark_thousands_says_so():
    text = "x;y;r\n1.250;3,5;2\n"
    with pytest.raises(ValueError, match=r"line 2: the point in '1.250' could mark"):
        table(text, skip_bad_rows=True)
    assert table(text, decimal="comma").centers.tolist() == [[1250, 3.5]]
    with pytest.warns(UserWarning, match=r"the point in '1.250'.*--decimal comma"):
        table("x;y;r;power\n1.250;3;2;0,5\n")
    assert table("x;y;r;channels\n1.25;3;2;1,6\n").centers.tolist() == [[1.25, 3]]


@pytest.mark.parametrize("year", [1900, 1904])
def test_hours_past_a_day_in_both_of_excels_calendars(year):
    book = openpyxl.Workbook()
    if year == 1904:
        book.epoch = datetime(1904, 1, 1)
    for row in (["id", "x", "y", "r", "time"], [1, 0, 0, 1, 0.5], [1, 5, 0, 1, 1.25]):
        book.active.append(row)
        book.active.cell(book.active.max_row, 5).number_format = "h:mm"
    book.save("a.xlsx")
    gencech.load("a.xlsx").save("a.json")
    assert json.loads(Path("a.json").read_text())["motion"]["duration"] == 18 * 3600


def test_no_row_goes_without_a_word():
    with pytest.raises(ValueError, match="row 2: x is '#N/A'"):
        gencech.load(CASES / "error_row.xlsx", 1)
    with pytest.raises(ValueError, match="line 3: x is '#NV'"):
        table("x;y;r\n0;0;1\n#NV;#NV;1\n")
    assert "above the header: 2" in table("Survey\nof May\nx,y,r\n0,0,1\n").note


@pytest.mark.parametrize("encoding", ["EUC-KR", "Shift_JIS", "windows-1251", "UTF-16", "UTF-8"])
def test_xml_is_read_in_the_encoding_that_it_declares(encoding):
    name = {"EUC-KR": "정문", "windows-1251": "Вход"}.get(encoding, "正門")
    point = "<Point><coordinates>127,37</coordinates></Point>"
    text = f'<?xml version="1.0" encoding="{encoding}"?><kml><Placemark><name>{name}</name>{point}'
    Path("a.kml").write_bytes(f"{text}</Placemark></kml>".encode(encoding))
    assert gencech.load("a.kml", 50).labels == (name,)


def test_atoms_after_the_end_are_told_of_and_ions_are_known():
    with pytest.warns(UserWarning, match=r"after END on line 2.*left out: 1"):
        gencech.load(CASES / "joined.pdb")
    assert gencech.load(CASES / "ions.pdb").radii.tolist() == [1.7, 2.31]


@pytest.mark.parametrize(
    "name", ["ions.pdb", "compass.csv", "installed.json", "declared_euc_kr.kml", "tsplib.tsp"]
)
def test_any_text_may_be_gzipped(name):
    Path(f"{name}.GZ").write_bytes(gzip.compress((CASES / name).read_bytes()))
    with warnings.catch_warnings(action="ignore"):
        packed, plain = gencech.load(f"{name}.GZ", 9), gencech.load(CASES / name, 9)
    assert np.array_equal(packed.centers, plain.centers) and packed.note == plain.note


def test_a_gzipped_file_has_the_same_limit_and_may_be_damaged():
    Path("a.gz").write_bytes(packed := gzip.compress(b"0" * (2 << 20)))
    with pytest.raises(ValueError, match="unpacks to more than the limit of 1 MiB"):
        read_bytes(Path("a.gz"), 1 << 20)
    Path("a.gz").write_bytes(packed[:-20])
    with pytest.raises(ValueError, match=r"a.gz: not a readable gzip file"):
        gencech.load("a.gz")


def test_a_column_of_dates_does_not_say_what_is_installed():
    assert table("x,y,r,installed\n0,0,1,yes\n1,0,1,\n").installed.tolist() == [True, False]
    assert "Not used: 'installed'" in table("x,y,r,installed\n0,0,1,2019-04-01\n").note


def scene_with(**keys):
    document = {"format": "gencech-scene", "version": 1, "dimension": 2}
    document["balls"] = [{"center": [0, 0], "radius": 1}]
    Path("a.json").write_text(json.dumps(document | keys))
    return gencech.load("a.json")


def plotted(kind, data):
    url = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    scene = scene_with(planning={"floor_plan": {"image": url, "origin": [0, 0], "width": 4}})
    axes = matplotlib.figure.Figure().subplots()
    gencech.plot(scene, ax=axes)
    return np.asarray(axes.images[0].get_array())


def test_plot_turns_a_photo_as_its_exif_says():
    picture, exif = Image.new("RGB", (40, 20), "white"), Image.Exif()
    picture.paste("black", (0, 0, 20, 20))
    exif[274] = 6
    picture.save(buffer := io.BytesIO(), "JPEG", exif=exif)
    pixels = plotted("jpeg", buffer.getvalue())
    assert pixels.shape[:2] == (40, 20) and pixels[5, 10, 0] < 20 < 235 < pixels[35, 10, 0]


def test_plot_scales_16_bits():
    Image.fromarray(np.full((4, 4), 0x4040, np.uint16)).save(buffer := io.BytesIO(), "PNG")
    assert plotted("png", buffer.getvalue())[0, 0].tolist() == [64, 64, 64, 255]


def test_plot_draws_svg_without_the_files_that_it_names(tmp_path):
    Image.new("RGB", (4, 4), "blue").save("other.png")
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="20mm" viewBox="0 0 4 2">'
        f'<rect width="4" height="2" fill="red"/><image href="{tmp_path}/other.png" width="4" '
        'height="2"/></svg>'
    )
    pixels = plotted("svg+xml", svg.encode())
    height, width, _ = pixels.shape
    assert width == pytest.approx(2 * height, rel=0.01)
    assert pixels[height // 2, width // 2].tolist() == [255, 0, 0, 255]


def test_a_binomial_is_no_fraction_and_a_description_keeps_its_asterisks():
    assert "(<i>n</i> choose <i>k</i> + 1)" in as_inline_html(r"$\binom{n}{k+1}$")
    scene_with(description="2*3*4 <b>").save("a.html")
    assert "2*3*4 " in Path("a.html").read_text()
