import io
import json
import subprocess
import sys
import zipfile
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gencech._base.errors import SceneError
from gencech._cli.main import main
from gencech._export.writers import export_scene
from gencech._formats.field_file import load_field
from gencech._formats.files import load_scene, read_file
from gencech._formats.source import Reading
from gencech._scene.scene import Scene
from gencech_gui.resources import examples
from tests import oracle
from tests.formats.test_maps import FILES

BALLS = [[1, -12.345, -100.5, 1.7], [2, 0.1, 3, 1.2]]
PQR = """REMARK   1 made for a test
MODEL 1
ATOM      1  N   ALA A   1       1.000 -12.345-100.500 -0.3000 1.7000
HETATM10002  O   HOH  1001       2.000   0.100   3.000  0.1000 1.2000 O
ENDMDL
MODEL 2
ATOM      1  N   ALA A   1       9.000   9.000   9.000 -0.3000 1.7000
ENDMDL
"""


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def xlsx(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


WORKBOOK = xlsx(
    About=[["Read me"]],
    Data=[["Title"], [], ["X", "Y", "Z", "Radius"], *BALLS],
    Old=[["x", "y"], [5, "?"]],
)
SAMPLES = {
    "a.xyzr": "".join(f"{' '.join(map(str, ball))} 1 C_1\n" for ball in BALLS).encode(),
    "a.pqr": PQR.encode(),
    "a.npy": npy(np.array(BALLS)),
    "b.npy": npy(np.asfortranarray(BALLS, ">f4")),
    "c.npy": npy(
        np.array(
            [tuple(ball) for ball in BALLS], [(name, float) for name in ("x", "y", "z", "radius")]
        )
    ),
    "a.xlsx": WORKBOOK,
    "a.txt": "x\ty\tz\tr\r\n1\t-12,345\t-100,5\t1,7\r\n2\t0,1\t3\t1,2".encode("utf-16-le"),
}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_kind_gives_the_same_balls(tmp_path, name):
    (tmp_path / name).write_bytes(SAMPLES[name])
    scene = load_scene(tmp_path / name)
    assert np.column_stack([scene.centers, scene.radii]).tolist() == BALLS


def test_a_workbook_says_which_sheet_and_which_row(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(WORKBOOK)
    assert "Sheet 'Data' of 4" in read_file(tmp_path / "a.xlsx").note
    for sheet, cause in (("Old", r"row 2: y is '\?'"), ("New", "there are: Sheet, About")):
        with pytest.raises(SceneError, match=cause):
            read_file(tmp_path / "a.xlsx", Reading(sheet=sheet))


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.npy", npy(np.array([[{}] * 4])), "Python objects"),
        ("a.npy", npy(np.zeros((2, 2, 2))), "shape is"),
        ("a.npy", npy(np.array([[0, 0, np.nan, 1]])), "row 0: z is 'nan'"),
        ("a.npy", npy(np.zeros((9, 4)))[:-8], "cut short"),
        ("a.pqr", b"ATOM 1 N ALA 1 1.0 2.0 3.0\n", "line 1: an atom needs"),
        ("a.pqr", PQR.replace("HETATM", "HETATOM").encode(), "line 4: it looks like an atom"),
        ("a.xlsx", WORKBOOK[:900], "not a readable .xlsx"),
        ("a.xls", b"\xd0\xcf\x11\xe0\0\0", "save it as .xlsx"),
        ("a.json", b'{"a":' * 300 + b"0" + b"}" * 300, "200 levels"),
    ],
    ids=range(9),
)
def test_bad_files_name_the_cause(tmp_path, name, data, cause):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(SceneError, match=cause):
        read_file(tmp_path / name)


FUZZED = SAMPLES | {f"map-{name}": text.encode() for name, text in FILES.items()}
FUZZED["scene.json"] = examples()["orchard"].read_bytes()[:700].rpartition(b"},")[0] + b"}]}"
SPLICES = [
    b"",
    b"0",
    b"-",
    b'"',
    b"[",
    b"]",
    b"{}",
    b"null,",
    b"\n",
    b",",
    b" ",
    b"e999",
    b"\0",
    b"\xff",
    b"<",
    b"9" * 400,
]


@pytest.mark.parametrize("name", FUZZED)
def test_any_bytes_give_a_scene_or_our_own_error(tmp_path, name):
    rng, path, opened = np.random.default_rng(0), tmp_path / name, 0
    for trial in range(250):
        data = bytearray(FUZZED[name])
        for _ in range(min(trial, rng.integers(1, 4))):
            place = rng.integers(len(data))
            splice = SPLICES[rng.integers(len(SPLICES))] if rng.random() < 0.7 else rng.bytes(1)
            data[place : place + rng.choice([0, len(splice), 6])] = splice
        path.write_bytes(data)
        with suppress(SceneError):
            scene = read_file(path, Reading(skip_bad_rows=trial % 2)).complete(1)
            opened += list(scene.parts.faults.values()) is not None
        with suppress(SceneError):
            load_field(Scene.empty(2), path)
    assert 0 < opened < 250


values = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers(-200, 200)
    | st.sampled_from(["Point", "Polygon", "Feature", "MultiPoint", "field"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["type", "geometry", "coordinates", "properties", "kind", "id", "r"]),
            inner,
        )
    ),
)


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.lists(values, max_size=3), values)
def test_any_geojson_structure_gives_a_scene_or_our_own_error(tmp_path_factory, features, part):
    path = tmp_path_factory.getbasetemp() / "any.geojson"
    point = {"type": "Point", "coordinates": [1, 2]}
    field = {
        "type": "Feature",
        "properties": {"kind": "field"},
        "geometry": {"type": "Polygon", "coordinates": part},
    }
    for extra in (
        [],
        [point],
        [point, field],
        [{"type": "Feature", "geometry": point, "properties": part}],
    ):
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features + extra}))
        with suppress(SceneError):
            assert len(read_file(path, Reading(skip_bad_rows=True)).complete(1)) > 0


numbers = st.floats(-1e100, 1e100)
labels = st.text(
    st.characters(categories=["L", "N", "P", "S"]) | st.sampled_from("=+-@'\",; \t\n#")
).map(str.strip)


@settings(deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(numbers, numbers, numbers, labels, st.booleans()), min_size=1),
    st.sampled_from(["a.csv", "a.tsv"]),
)
def test_a_written_table_reads_back_digit_for_digit(tmp_path_factory, balls, name):
    x, y, r, texts, on = zip(*balls, strict=True)
    scene = Scene.of(np.column_stack([x, y]), np.abs(r), labels=texts, enabled=on, units="ft")
    path = tmp_path_factory.getbasetemp() / name
    export_scene(scene, path)
    assert load_scene(path).same_as(scene)


def test_a_label_cannot_become_a_formula(tmp_path):
    export_scene(
        Scene.of([[-1, 0]] * 5, 1, labels=["=1+1", "+a", "-b", "@c", "\t=d"]), tmp_path / "a.csv"
    )
    rows = [line.split(",") for line in (tmp_path / "a.csv").read_text().splitlines()[1:]]
    assert [(row[1], row[4][0]) for row in rows] == [("-1.0", "'")] * 5


def test_the_analysis_names_balls_by_id_and_is_dropped_on_opening(tmp_path):
    scene = load_scene(examples()["sensor-field"]).taking(np.arange(14)[::-1])
    export_scene(scene, tmp_path / "a.json")
    assert main(["convert", "a.json", "b.json", "--analysis"]) == 0
    analysis = json.loads((tmp_path / "b.json").read_bytes())["analysis"]
    centers, radii = scene.centers[::-1], scene.radii[::-1]
    truth = oracle.cech(centers, radii)
    assert {tuple(row) for level in analysis["simplices"] for row in level} == truth
    assert analysis["betti"] == oracle.betti(truth, 2)
    for rows, points in zip(analysis["simplices"], analysis["witnesses"], strict=True):
        assert (
            np.linalg.norm(centers[rows] - np.array(points)[:, None], axis=2) <= radii[rows] + 1e-9
        ).all()
    assert load_scene(tmp_path / "b.json").same_as(scene)


def test_the_real_sensors_convert(mote_locs, tmp_path):
    for name in ("a.json", "a.csv"):
        assert main(["convert", str(mote_locs), name, "--radius", "4"]) == 0
        scene = load_scene(tmp_path / name)
        assert np.array_equal(
            np.column_stack([scene.ids, scene.centers]), np.loadtxt(mote_locs, skiprows=1)
        )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("a.csv", "that is the input"),
        ("b.xlsx", "use .json"),
        ("b.geojson", "--origin LON,LAT"),
        ("b.geojson --origin 8,470", "a longitude and a latitude"),
        ("b.csv --analysis", "only into a .json"),
    ],
)
def test_a_bad_conversion_gives_one_message_and_writes_nothing(tmp_path, capsys, arguments, cause):
    (tmp_path / "a.csv").write_text("1,0,0,1")
    with pytest.raises(SystemExit, match="2"):
        raise SystemExit(main(["convert", "a.csv", *arguments.split()]))
    error = capsys.readouterr().err
    assert (error.count("\n"), cause in error) == (1, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["1,0,0,1"]


def too_large_workbook(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as member,
    ):
        member.writelines(bytes(1 << 20) for _ in range(601))


def too_large_file(path):
    with path.open("wb") as file:
        file.truncate(3 << 30)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a memory cap")
@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.csv", lambda path: path.write_text("x,y\n" + "1,2\n" * 2_002_000), "2,000,000 balls"),
        ("a.csv", lambda path: path.write_text("," * 50_000_000), "line 1 is longer"),
        ("a.json", lambda path: path.write_text("[" + "{}," * 20_000_000), "lists and objects"),
        (
            "a.npy",
            lambda path: path.write_bytes(npy(np.zeros((2_000_001, 4), "i1"))),
            "2,000,000 balls",
        ),
        ("a.xlsx", too_large_workbook, "600 MiB"),
        ("a.txt", too_large_file, "400 MiB"),
    ],
    ids=range(6),
)
def test_past_a_limit_the_refusal_fits_in_2_gb(tmp_path, name, make, cause):
    make(tmp_path / name)
    command = [
        "sh",
        "-c",
        'ulimit -v 2000000; exec "$@"',
        "-",
        sys.executable,
        "-m",
        "gencech",
        "analyze",
        name,
    ]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert (done.returncode, done.stderr.count("\n"), cause in done.stderr) == (2, 1, True)
