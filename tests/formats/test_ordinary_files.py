"""Files in the shapes that people really save."""

import json
import zipfile

import gemmi
import pytest

import gencech
from gencech._cli.main import main
from gencech._formats import read_file
from tests.checks import CASES, read_text

TABLE = "name,x,y,r\n{},0,0,1\nB,1,0,1\n"


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("overpass_id.geojson", 2),
        ("name_twice.kml", 3),
        ("multipoint_id.geojson", 3),
        ("esri_crs.geojson", 3),
        ("track.kml", 3),
        ("libkml.kmz", 3),
        ("hidden_sheet.xlsx", 3),
        ("tsplib.tsp", 4),
    ],
)
def test_it_opens_with_all_its_balls(name, count):
    assert len(gencech.load(CASES / name, radius=1).radii) == count


def test_latitude_and_longitude_may_share_a_cell(tmp_path):
    gencech.load(CASES / "lat_lon_one_cell.csv", radius=1).save(tmp_path / "a.geojson")
    features = json.loads((tmp_path / "a.geojson").read_bytes())["features"]
    assert len(features) == 2
    assert features[0]["geometry"]["coordinates"] == pytest.approx([2.11, 47.21])


def test_a_columns_value_may_start_with_a_dash(capsys):
    path = str(CASES / "skip_first_column.csv")
    assert main(["analyze", path, "--columns", "-,lat,lon", "--radius", "1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["balls"] == 2


def test_a_table_with_no_header_gets_advice_that_works():
    path = CASES / "headerless_gateways.csv"
    with pytest.raises(ValueError, match="--columns") as refusal:
        gencech.load(path, radius=1)
    assert "--skip-bad-rows" not in str(refusal.value)
    assert list(gencech.load(path, radius=1, columns="label,-,-,lat,lon").labels) == ["GW1", "GW2"]


def test_a_formula_with_no_saved_value_is_named():
    with pytest.raises(ValueError, match=r"row \d.*formula"):
        gencech.load(CASES / "formula_row.xlsx", radius=1)


def test_a_header_may_start_with_a_hash():
    assert gencech.load(CASES / "hash_header_z.xlsx", radius=1).centers.shape[1] == 3


def test_a_duration_may_pass_a_day():
    scene = read_file(CASES / "duration.xlsx").scene
    assert scene.attributes[0]["motion"]["path"][-1][0] == (25 - 1) * 3600  # It starts at 1 h.


def test_a_link_that_leaves_the_archive_is_not_followed(tmp_path):
    place = "<Placemark><Point><coordinates>8,47</coordinates></Point></Placemark>"
    (tmp_path / "outside.kml").write_text(f"<kml>{place}</kml>")
    links = "".join(
        f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>"
        for target in ("inside.kml", "doc.kml", "../outside.kml", tmp_path / "outside.kml")
    )
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.writestr("doc.kml", f"<kml><Document>{links}</Document></kml>")
        archive.writestr("inside.kml", f"<kml>{place}</kml>")
    draft = read_file(tmp_path / "a.kmz")
    assert len(draft.scene) == 1 and "link" in draft.warnings[0].lower()


def test_broken_kml_gets_a_message(tmp_path):
    (tmp_path / "a.kml").write_text("<kml><Placemark></kml>")
    with pytest.raises(ValueError, match=r"not readable KML.*line 1"):
        gencech.load(tmp_path / "a.kml")


@pytest.mark.parametrize(
    "text",
    [
        "x,y,r\n1.5 m,2 m,450.5 m\n3 m,4 m,0.2 km",
        "x,y,r\nm,m,km\n1.5,2,0.4505\n3,4,0.2",
        "x,y,r\n[m],[m],[m]\n1.5,2,450.5\n3,4,200",
        "name,x (m),y,r\nA,1.5,2,450.5\nB,3,4,200\nTotal,4.5,6,650.5",
        "x (m),y,r\n１．５,２,４５０．５\n３,４,２００",
        "x (m),y,r,radius\n1.5,2,450.5,450.5\n3,4,200,200",
        "x (m),y,range,radius\n1.5,2,,450.5\n3,4,,200",
    ],
)
def test_a_table_as_people_type_it(text):
    scene = read_text(text).complete(None)
    assert (scene.centers.tolist(), scene.radii.tolist()) == ([[1.5, 2], [3, 4]], [450.5, 200])
    assert scene.units == "m"


def test_two_columns_that_disagree_are_not_chosen_between():
    with pytest.raises(ValueError, match="--columns"):
        read_text("x,y,r,R\n0,0,1,2\n3,4,1,2")


def test_geojson_types_may_be_in_any_letter_case():
    point = {"type": "POINT", "coordinates": [8, 47]}
    features = [{"type": "feature", "geometry": point, "properties": {"r": 5}}]
    text = json.dumps({"type": "featurecollection", "features": features})
    assert read_text(text).scene.parts.projection == (8, 47)


@pytest.mark.parametrize(
    ("label", "encoding", "given", "note"),
    [
        ("Čech β", "utf-8", None, ""),
        ("Čech β", "utf-8-sig", None, ""),
        ("Čech β", "utf-16", None, ""),
        ("Čech β", "utf-16-le", None, ""),
        ("Café €", "cp1252", None, "Windows-1252"),
        ("Москва", "cp1251", "cp1251", "cp1251"),
    ],
)
def test_labels_come_whole_and_a_guessed_encoding_is_named(tmp_path, label, encoding, given, note):
    (tmp_path / "a.csv").write_bytes(TABLE.format(label).encode(encoding))
    scene = gencech.load(tmp_path / "a.csv", encoding=given)
    assert scene.labels[0] == label
    assert ("text was read as" in scene.note, note in scene.note) == (bool(note), True)


def test_korean_headings_lead_to_the_encoding_flag():
    options = {"radius": 1, "columns": "lat=위도,lon=경도"}
    with pytest.raises(ValueError, match="--encoding"):
        gencech.load(CASES / "korean_cp949.csv", **options)
    scene = gencech.load(CASES / "korean_cp949.csv", encoding="cp949", **options)
    assert len(scene.radii) == 2
    options["columns"] += ",label=이름"
    scene = gencech.load(CASES / "korean_cp949.csv", encoding="cp949", **options)
    assert list(scene.labels) == ["정문", "후문"]


@pytest.mark.parametrize("encoding", ["klingon", "utf-8"])
def test_a_wrong_encoding_is_refused(tmp_path, encoding):
    (tmp_path / "a.csv").write_bytes(TABLE.format("é").encode("cp1252"))
    with pytest.raises(ValueError, match=encoding):
        gencech.load(tmp_path / "a.csv", encoding=encoding)


def test_xyzr_may_mix_tabs_and_spaces():
    assert gencech.load(CASES / "tabs_and_spaces.xyzr").radii.tolist() == [1.7, 1.5, 1.7]


@pytest.mark.parametrize("labels", ["CA", "CA GLY", "12 CA", "CA 12"])
def test_xyzr_may_start_with_labels(tmp_path, labels):
    (tmp_path / "a.xyzr").write_text(f"{labels} 1.0 2.0 3.0 1.7\n{labels} 4.0 5.0 6.0 1.5\n")
    scene = gencech.load(tmp_path / "a.xyzr")
    assert (scene.centers.tolist(), scene.radii.tolist()) == ([[1, 2, 3], [4, 5, 6]], [1.7, 1.5])


def test_pqr_coordinates_may_run_together():
    assert gencech.load(CASES / "over_1000.pqr").centers[1].tolist() == [999.25, 1000.5, 997.625]


@pytest.mark.parametrize("as_mmcif", [False, True])
def test_atoms_get_van_der_waals_radii_and_the_probe(tmp_path, as_mmcif):
    path = CASES / "atoms.pdb"
    if as_mmcif:
        structure, path = gemmi.read_structure(str(path)), tmp_path / "a.cif"
        structure.make_mmcif_document().write_file(str(path))
    scene = gencech.load(path)
    assert (sorted(scene.radii), scene.units) == ([1.55, 1.7, 1.7], "Å")
    assert sorted(gencech.load(path, probe=1.4).radii) == [2.95, 3.1, 3.1]


def test_an_atom_with_a_broken_coordinate_is_not_put_at_zero(tmp_path):
    lines = [x for x in (CASES / "atoms.pdb").read_text().splitlines() if x.startswith("ATOM")]
    lines[1] = f"{lines[1][:30]}  ******{lines[1][38:]}"
    (tmp_path / "a.pdb").write_text("\n".join(lines))
    with pytest.raises(ValueError, match="line 2"):
        gencech.load(tmp_path / "a.pdb")


@pytest.mark.parametrize("shift", ["", " "], ids=["CHARMM", "GROMACS"])
def test_a_simulation_names_no_elements(tmp_path, shift):
    atoms = [("N", "MET"), ("CA", "MET"), ("HG1", "MET"), ("OW", "SOL"), ("MW", "SOL")]
    atoms = [(shift + name, residue) for name, residue in atoms]
    atoms += [("NA", "NA+") if shift else ("SOD", "SOD"), ("CA", "CA")]
    (tmp_path / "a.pdb").write_text(
        "".join(
            f"ATOM  {i:5} {name:4} {residue:4} {i:4}    {i:8.3f}   0.000   0.000  1.00  0.00\n"
            for i, (name, residue) in enumerate(atoms, 1)
        )
    )
    scene = gencech.load(tmp_path / "a.pdb")
    assert scene.radii.tolist() == [1.55, 1.7, 1.2, 1.52, 2.27, 2.31]
    assert "waters left out: 1" in scene.note


def test_residue_numbers_may_repeat_and_only_alternative_positions_are_left_out(tmp_path):
    atoms = [("OW  SOL", 9999), ("OW  SOL", 0), ("OW  SOL", 9999), ("OW  SOL", 1), ("OW  SOL", 0)]
    atoms += [("OG ASER", 5), ("OG BSER", 5), ("SG CCYS", 5), ("OG BSER", 6)]
    (tmp_path / "a.pdb").write_text(
        "".join(
            f"ATOM  {i:5}  {names}  {residue:4}    {i:8.3f}   0.000   0.000  1.00  0.00\n"
            for i, (names, residue) in enumerate(atoms)
        )
    )
    scene = gencech.load(tmp_path / "a.pdb")
    assert sorted(scene.centers[:, 0]) == [0, 1, 2, 3, 4, 5, 8]
    assert "positions left out: 2" in scene.note


@pytest.mark.parametrize("error", ["#DIV/0!", "#N/A", "#VALUE!", "#NAME?"])
def test_a_spreadsheet_error_is_a_bad_row_and_no_comment(tmp_path, error):
    (tmp_path / "a.csv").write_text(f"x,y,r\n# A remark\n3,4,5\n{error},1,2\n")
    with pytest.raises(ValueError, match="line 4"):
        gencech.load(tmp_path / "a.csv")


def test_no_wall_is_lost_to_a_misspelt_type(tmp_path):
    def load(feature, geometry):
        lines = [
            {"type": kind, "coordinates": [[1, 0], [1, 3]]} for kind in ("LineString", geometry)
        ]
        features = [{"type": feature, "geometry": line} for line in lines]
        (tmp_path / "w.geojson").write_text(
            json.dumps({"type": "FeatureCollection", "features": features})
        )
        return gencech.load(tmp_path / "a.json", walls=tmp_path / "w.geojson")

    gencech.Scene([[0, 1]], 2).save(tmp_path / "a.json")
    assert gencech.cech_complex(load("Feature ", "LineString")).covered() < 11
    with pytest.raises(ValueError, match="feature 2: its geometry"):
        load("Feature", "Line")
