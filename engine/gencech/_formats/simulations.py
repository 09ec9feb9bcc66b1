"""One frame of a simulation or one small molecule, from its lines.

ASE reads all of these but two. It has no reader for MOL2, and its reader for GRO takes every file
to have three decimals.
"""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import SceneError
from gencech._formats.atoms import IONS, WATERS, Atoms, element_named, tidied
from gencech._lazy import ase_data, ase_io

_MASSLESS = re.compile(r"(MW|EPW|LP)\d?")  # The charge sites of water models.


def xyz_atoms(lines: list[str]) -> Atoms:
    count, comment, *rows = lines
    is_extended = re.search(r"(?i)\b(lattice|properties)\s*=", comment)
    columns = re.search(r"""(?i)properties\s*=\s*["']?(\w+):(\w)""", comment)
    if columns and columns[2] != "S":
        return _of_ase(_read(lines, "extxyz"))
    # ASE refuses a name that is no element, and a comment that is not keys and values.
    names, rests = zip(*(row.split(None, 1) for row in rows), strict=True) if rows else ((), ())
    found = _read(
        [count, comment if is_extended else "", *(f"X {rest}" for rest in rests)], "extxyz"
    )
    elements = list(map(element_named, names))
    if all(map(str.isdecimal, names)) and "1" not in names and "2" not in names:
        # Atomic numbers. With a 1 or a 2 they are more likely a simulation's types.
        elements = [element_named(ase_data.chemical_symbols[min(int(name), 118)]) for name in names]
    return replace(_of_ase(found), labels=names, elements=elements, kinds=names)


def sdf_atoms(lines: list[str]) -> Atoms:
    if "V3000" in lines[3]:
        start, end = (
            next(i for i, x in enumerate(lines) if f"{word} ATOM" in x) for word in ("BEGIN", "END")
        )
        fields = [line.split()[3:7] for line in lines[start + 1 : end]]
        return xyz_atoms([str(len(fields)), "", *map(" ".join, fields)])
    atoms = _of_ase(_read(lines, "sdf"))
    is_drawing = lines[1][20:22] == "2D"
    return replace(
        atoms, warning="It is a flat drawing, whose distances are not real." * is_drawing
    )


def poscar_atoms(lines: list[str]) -> Atoms:
    if not lines[5].split()[0].isdecimal():
        return _of_ase(_read(lines, "vasp"))
    # An old file names its elements only in its title, if at all.
    counts = [int(word) for word in re.match(r"[\d\s]*", lines[5])[0].split()]  # type: ignore[index]
    names = lines[0].split()[: len(counts)]
    if len(names) < len(counts) or not all(map(element_named, names)):
        names = [str(number + 1) for number in range(len(counts))]
    found = _read([*lines[:5], "H " * len(counts), *lines[5:]], "vasp")
    kinds = np.repeat(names, counts).tolist()
    return replace(
        _of_ase(found), labels=kinds, kinds=kinds, elements=list(map(element_named, kinds))
    )


def lammps_data_atoms(lines: list[str]) -> Atoms:
    try:
        found = _read(lines, "lammps-data", read_image_flags=False)
    except ValueError as error:
        if "atom_style" not in str(error):
            raise
        raise SceneError(
            "its atom style is not one of atomic, charge, bond, angle, molecular and full, or is "
            'not named; name it after the heading, as in "Atoms # charge"'
        ) from None
    return _typed(found, found.arrays.get("masses"))


def lammps_dump_atoms(lines: list[str]) -> Atoms:
    heading = next(i for i, line in enumerate(lines) if line.startswith("ITEM: ATOMS"))
    count = int(lines[next(i for i, x in enumerate(lines) if "NUMBER OF ATOMS" in x) + 1])
    if (rows := sum(bool(line.strip()) for line in lines[heading + 1 :])) != count:
        raise SceneError(f"it should have {count:,} atoms, and has {rows:,}")
    if not re.search(r" x(?:s|u|su)? ", lines[heading]):
        raise SceneError("its ATOMS line names no column x, xs, xu or xsu")
    # ASE keeps a column that it does not know only under such a name.
    lines = list(lines)
    lines[heading] = re.sub(r"\b(radius|diameter|mass)\b", r"d_\1", lines[heading])
    found = _read(lines, "lammps-dump-text")
    return (
        _of_ase(found)
        if "element" in lines[heading].split()
        else _typed(found, found.arrays.get("d_mass"))
    )


def gro_atoms(lines: list[str]) -> Atoms:
    rows = [row for row in lines[2:-1] if not _MASSLESS.fullmatch(row[10:15].strip())]
    box = [float(word) for word in lines[-1].split()]
    if len(box) not in (3, 9):
        raise SceneError("its last line must give the box, as 3 or 9 numbers")
    cell = np.diag(box[:3])
    cell[~np.eye(3, dtype=bool)] = box[3:] or 0
    points = [i for i, letter in enumerate(rows[0] if rows else "") if letter == "." and i > 20]
    width = points[1] - points[0] if rows else 8
    positions = [
        [float(row[20 + width * i : 20 + width * (i + 1)]) for i in range(3)] for row in rows
    ]
    names, residues = ([row[start : start + 5].strip() for row in rows] for start in (10, 5))
    atoms = _in_residues(
        names, residues, [row[:5].strip() for row in rows], tidied(10 * np.array(positions))
    )
    note = "Its nanometres were turned into Å."
    if massless := len(lines) - 3 - len(rows):
        note += f" Charge sites of waters left out: {massless:,}."
    return replace(atoms, cell=tidied(10 * cell) if cell.any() else None, note=note)


def mol2_atoms(lines: list[str]) -> Atoms:
    section = re.search(r"(?ms)^@<TRIPOS>ATOM\s*$(.*?)(?:^@|\Z)", "\n".join(lines))
    rows = [
        x
        for x in map(str.split, section[1].splitlines() if section else ())
        if x and x[0][0] != "#"
    ]
    rows = [row for row in rows if row[5].upper() not in ("LP", "DU")]  # Lone pairs and dummies.
    residues = [re.sub(r"(?<=\w{3})\d+$", "", row[7]) if len(row) > 7 else "UNL" for row in rows]
    numbers = [row[6] if len(row) > 6 else "1" for row in rows]
    positions = np.array([row[2:5] for row in rows], float)
    atoms = _in_residues([row[1] for row in rows], residues, numbers, positions)
    # A type such as "C.ar" or "Cl" names its element, but a force field's "ca" does not.
    elements = [
        element_named(row[5]) if "." in row[5] or row[5].istitle() else guessed
        for row, guessed in zip(rows, atoms.elements, strict=True)
    ]
    return replace(atoms, elements=elements)


def _read(lines: list[str], kind: str, **options: Any) -> Any:
    return ase_io.read(io.StringIO("\n".join(lines) + "\n"), 0, kind, parallel=False, **options)


def _of_ase(found: Any) -> Atoms:
    symbols, arrays = found.get_chemical_symbols(), found.arrays
    radii = next(
        (arrays[name] for name in ("radius", "Radius", "d_radius") if name in arrays), None
    )
    radii = arrays["d_diameter"] / 2 if "d_diameter" in arrays else radii
    atoms = Atoms(symbols, tidied(found.positions), list(map(element_named, symbols)), radii=radii)
    if not found.cell.any():
        return atoms
    warning = ""
    if found.pbc.any() and not found.pbc.all():
        warning = "It is periodic in only some directions, which cannot be followed."
    return replace(atoms, cell=tidied(found.cell[:]), is_periodic=found.pbc.all(), warning=warning)


def _typed(found: Any, masses: Any) -> Atoms:
    """LAMMPS numbers its types. A mass names an element only if it is that element's."""
    kinds = list(map(str, found.arrays["type"].tolist()))
    weights = {} if masses is None else dict(zip(kinds, np.ravel(masses).tolist(), strict=True))
    named = {kind: name for kind, mass in weights.items() if (name := _element_weighing(mass))}
    elements = [named.get(kind, "") for kind in kinds]
    pairs = ", ".join(f"{kind} is {name}" for kind, name in sorted(named.items()))
    atoms = replace(
        _of_ase(found),
        labels=[element or f"type {kind}" for kind, element in zip(kinds, elements, strict=True)],
        elements=elements,
        kinds=kinds,
        units="Å" if named else "",
        note=f"By their masses, type {pairs}." if named else "",
    )
    if atoms.cell is None or len(kinds) < 4 or atoms.positions[:, 2].any() or atoms.cell[2, 2] > 1:
        return atoms
    note = f"{atoms.note} It lies in a plane, and was read as disks.".strip()
    return replace(atoms, positions=atoms.positions[:, :2], cell=atoms.cell[:2, :2], note=note)


def _element_weighing(mass: float) -> str:
    number = int(np.abs(ase_data.atomic_masses[1:100] - mass).argmin()) + 1
    true, mass = ase_data.atomic_masses[number], round(mass, 5)
    is_near = abs(mass - true) < 0.012 or mass in (round(true), round(true, 1))
    # A mass of 1 is usual in reduced units.
    return str(ase_data.chemical_symbols[number]) if is_near and mass != 1 else ""


def _in_residues(
    names: Sequence[str], residues: Sequence[str], numbers: Sequence[str], positions: Any
) -> Atoms:
    return Atoms(
        [f"/{x} {number}/{name}" for name, x, number in zip(names, residues, numbers, strict=True)],
        positions.reshape(-1, 3),
        list(map(_element_in, names, residues)),
        names,
        is_water=np.array([residue.upper() in WATERS for residue in residues], bool),
    )


def _element_in(name: str, residue: str) -> str:
    """An atom that is named as its residue is an ion, so "CA" is calcium there and else carbon."""
    plain = name.lstrip("0123456789").rstrip("+-0123456789")
    if plain.upper() == residue.upper().rstrip("+-0123456789") and plain != "W":
        return IONS.get(plain.upper()) or element_named(plain)
    if plain.upper() in ("CL", "BR", "SI", "ZN", "FE", "MG", "AL") or re.fullmatch(
        "[A-Z][a-z]", plain
    ):
        return element_named(plain) or _element_in(plain.upper(), residue)
    return plain[:1] if plain[:1] in ("H", "C", "N", "O", "S", "P", "F", "I") else ""
