"""Crystals, molecules and simulations, as their programs write them."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest

import gencech
from gencech._cli.main import main

MOLECULES = Path(__file__).parents[3] / "shared/data/molecules"
with_molecules = pytest.mark.skipif(not MOLECULES.exists(), reason="the molecules are absent")

CIF = """data_global
_journal_year 2000
data_salt
_cell_length_a 4.000(2)
_cell_length_b 4.000(2)
_cell_length_c 6.0
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 120
loop_
_space_group_symop_operation_xyz
x,y,z
-x,-y,-z
loop_
_atom_site_label
_atom_site_type_symbol
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
_atom_site_occupancy
Al1 Al3+ 0 0 0 0.3
Si1 Si4+ 0 0 0 0.7
O1 O2- 0 0.5 0.25 1
O2 O2- 0 0.5 0.75 1
"""
DUMP = """ITEM: TIMESTEP
0
ITEM: NUMBER OF ATOMS
2
ITEM: BOX BOUNDS xy xz yz pp pp pp
0 12 2
0 10 0
0 10 0
ITEM: ATOMS id type xs ys zs radius
7 1 0.5 0.5 0.5 0.4
3 2 0 0 0.1 0.3
"""
DATA = """water in a box

2 atoms
2 atom types

-1 9 xlo xhi
0 10 ylo yhi
0 10 zlo zhi

Masses

1 15.9994
2 1.008

Atoms # charge

2 2 0.4 1 0 0.5
1 1 -0.8 0 0 0.5
"""
GRO = """a box
    4
    1SOL     OW    1   0.12600   1.62400   1.67900
    1SOL     MW    2   0.12700   1.62400   1.67900
    2ALA     CA    3   0.17700   1.56800   1.61300
    3CA      CA    4  -0.10000   0.00000   0.00000
   2.0 2.0 2.0 0 0 0.3 0 0.1 0.2
"""
SDF = """name
  program           3D

  2  1  0  0  0  0  0  0  0  0999 V2000
    1.7000    0.0000    0.0000 C   0  0
    0.0000    0.0000    0.0000 Cl  0  0
  1  2  1  0
M  END
$$$$
"""
MOL2 = """# made by hand
@<TRIPOS>MOLECULE
name
 2 1 1

@<TRIPOS>ATOM
 1 CA  1.7 0 0 ca 1 LIG1 0.0
 2 X1  0   0 0 Cl 1 LIG1 0.0
@<TRIPOS>BOND
 1 1 2 1
"""
POSCAR = "silica\n-1000\n1 0 0\n0 1 0\n0 0 1\nSi O\n1 1\nDirect\n0 0 0\n.5 .5 .1\n"
EXTENDED = '2\nLattice="5 1 0 0 6 0 0 0 7" Properties=species:S:1:pos:R:3\nSi 0 0 0\nO 5 5 1\n'
PDB = "CRYST1   10.000   10.000   10.000  90.00  90.00  90.00 P 1\n" + "".join(
    f"MODEL {n}\nATOM      1  CA  ALA A   7       {n}.000   0.000   0.000  1.00  0.00           C\n"
    "HETATM    2  O   HOH A   8       5.000   0.000   0.000  1.00  0.00           O\nENDMDL\n"
    for n in (1, 2)
)
CUBE, PAIR = np.eye(3) * 10, [[1.7, 0, 0, 1.7], [0, 0, 0, 1.75]]
SILICA = [[0, 0, 0, 2.1], [5, 5, 1, 1.52]]
FILES = {
    "a.cif": (
        CIF,
        [[0, 0, 0, 2.1], [-1, 3**0.5, 1.5, 1.52], [-1, 3**0.5, 4.5, 1.52]],
        [[4, 0, 0], [-2, 12**0.5, 0], [0, 0, 6]],
    ),
    "dump.melt": (DUMP, [[0, 0, 1, 0.3], [6, 5, 5, 0.4]], [[10, 0, 0], [2, 10, 0], [0, 0, 10]]),
    "data.water": (DATA, [[0, 0, 0.5, 1.52], [1, 0, 0.5, 1.2]], CUBE),
    "a.gro": (
        GRO,
        [[1.26, 16.24, 16.79, 1.52], [1.77, 15.68, 16.13, 1.7], [-1, 0, 0, 2.31]],
        [[20, 0, 0], [3, 20, 0], [1, 2, 20]],
    ),
    "a.sdf": (SDF, PAIR, None),
    "a.mol2": (MOL2, PAIR, None),
    "a.xyz": ('2\nenergy = "-1\nC1 1.7 0 0\nCL 0 0 0\n\n', PAIR, None),
    "numbers.xyz": ("2\n\n6 1.7 0 0\n17 0 0 0\n", PAIR, None),
    "b.xyz": (EXTENDED, SILICA, [[5, 1, 0], [0, 6, 0], [0, 0, 7]]),
    "POSCAR": (POSCAR, SILICA, CUBE),
    "CONTCAR": (POSCAR.replace("silica", "Si O").replace("Si O\n1 1", "1 1"), SILICA, CUBE),
}


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("saved", [str, lambda text: "\ufeff" + text.replace("\n", "\r\n")])
def test_each_kind_of_file_gives_its_atoms_and_its_cell(tmp_path, name, saved):
    text, balls, cell = FILES[name]
    scene = gencech.load(written(tmp_path, name, saved(text)))
    assert np.column_stack([scene.centers, scene.radii]) == pytest.approx(np.array(balls))
    assert scene.cell is None if cell is None else scene.cell == pytest.approx(np.array(cell))
    assert gencech.load(tmp_path / name, periodic=False).cell is None


@pytest.mark.parametrize("name", FILES)
@pytest.mark.filterwarnings("ignore")
def test_a_file_that_is_cut_short_gets_a_message_or_gives_what_it_has(tmp_path, name):
    text, refused = FILES[name][0], 0
    for end in range(0, len(text), 7):
        try:
            gencech.load(written(tmp_path, name, text[:end]))
        except ValueError as error:
            assert name in str(error)
            refused += 1
    assert refused > len(text) / 14


def test_a_cloud_of_points_named_xyz_is_still_a_table(tmp_path):
    scene = gencech.load(written(tmp_path, "a.xyz", "x y z\n1 2 3\n4 5 6\n7 8 9\n"), radius=2)
    assert scene.centers[:, 0].tolist() == [1, 4, 7]


def test_types_with_no_element_need_radii(tmp_path):
    path = written(tmp_path, "a.data", DATA.replace("15.9994", "1").replace("1.008", "14.027"))
    with pytest.raises(ValueError, match=r"types 1.*--radii.*--radius"):
        gencech.load(path)
    assert gencech.load(path, 2, radii="2=0.5").radii.tolist() == [2, 0.5]
    table = written(tmp_path, "radii.txt", "type,radius\n1 0.25 # large\n2,0.5\n")
    assert gencech.load(path, radii=table).radii.tolist() == [0.25, 0.5]
    with pytest.raises(ValueError, match="files of atoms"):
        gencech.load(written(tmp_path, "a.csv", "x,y,r\n1,2,3"), radii="O=1")


def test_a_box_with_a_free_surface_is_not_taken_for_a_torus(tmp_path):
    with pytest.warns(UserWarning, match="only some directions"):
        assert (
            gencech.load(written(tmp_path, "a.dump", DUMP.replace("pp pp pp", "pp pp fs"))).cell
            is None
        )


def test_a_pdb_files_cell_models_waters_and_residues(tmp_path):
    path = written(tmp_path, "a.pdb", PDB)
    usual = gencech.load(path)
    assert (usual.cell, "--periodic" in usual.note) == (None, True)
    scene = gencech.load(path, periodic=True, frame=1, no_water=True, radii={"c": 2})
    assert (scene.centers.tolist(), scene.cell.tolist()) == ([[2, 0, 0]], CUBE.tolist())
    report = gencech.analyze(scene)
    assert report["residues"] == [{"residue": "A/ALA 7", "area": pytest.approx(16 * np.pi)}]
    with pytest.raises(ValueError, match="it has 2 frames"):
        gencech.load(path, frame=2)


@pytest.mark.parametrize("name", ["a.xyz", "a.xyz.gz"])
def test_all_frames_give_the_bars_of_each(tmp_path, capsys, monkeypatch, name):
    text = "".join(EXTENDED.replace("O 5 5 1", f"O 1 1 {z}") for z in range(5)).encode()
    (path := tmp_path / name).write_bytes(gzip.compress(text) if name.endswith("gz") else text)
    options = ["--growth", "offset", "--min-scale", "-inf", "--frame"]
    wanted = ["frame,dimension,birth,death"]
    for frame in range(5):
        assert main(["barcode", str(path), *options, str(frame)]) == 0
        wanted += [f"{frame},{row}" for row in capsys.readouterr().out.splitlines()[1:]]
    monkeypatch.setattr("gencech._formats.frames._MOST_HELD", 0)
    assert main(["barcode", str(path), *options, "all"]) == 0
    assert capsys.readouterr().out.splitlines() == wanted
    assert main(["barcode", str(path), *options, "all", "-o", str(tmp_path / "a.json")]) == 0
    frames = json.loads((tmp_path / "a.json").read_text())["frames"]
    assert [(each["frame"], each["diagrams"][0][0]) for each in frames] == [
        (i, [-2.1, None]) for i in range(5)
    ]


def test_the_command_names_the_channels_and_the_pores(tmp_path, capsys):
    path = written(tmp_path, "POSCAR", "x\n4\n1 0 0\n0 1 0\n0 0 1\nO\n1\nDirect\n0 0 0\n")
    assert main(["analyze", str(path), "--radii", "O=2"]) == 0
    said = capsys.readouterr().out
    assert "No voids, 1 channel in 3 directions" in said
    assert all(figure in said for figure in ("0.4764", "2.9282 Å", "1.6569 Å"))


@with_molecules
@pytest.mark.parametrize(
    ("name", "atoms", "pores", "ring"),
    [("LTA", 576, (10.641, 3.657), 8), ("IRMOF-1", 424, (15.076, 7.902), 20)],
)
def test_real_crystals_have_their_published_pores_and_each_window_its_ring(
    name, atoms, pores, ring
):
    scene = gencech.load(MOLECULES / f"{name}.cif", radii="H=1.09,O=1.52")
    barcode = gencech.barcode(scene, growth="offset")
    found = [2 * barcode.diagram(k)[np.isinf(barcode.diagram(k)[:, 1]), 0].max() for k in (3, 2)]
    assert (len(scene), found) == (atoms, pytest.approx(pores, abs=6e-4))
    windows = np.flatnonzero(np.isclose(2 * barcode.diagram(1)[:, 1], found[1]))
    assert [len(barcode.cycle(1, i)) for i in windows] == [ring] * 14


@with_molecules
def test_ubiquitin_has_the_surface_that_freesasa_finds_with_400_slices():
    scene = gencech.load(MOLECULES / "1ubq.pdb", no_water=True, probe=1.4)
    assert gencech.cech_complex(scene, max_dim=0).exposed().sum() == pytest.approx(4871, abs=0.5)
