"""Molecules: PQR and XYZR files, which give radii, and PDB and mmCIF files, which do not."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.atoms import (
    IONS,
    WATERS,
    Atoms,
    NoSuchFrame,
    as_unreadable,
    atom_table,
    tidied,
)
from gencech._formats.numbers import looks_numeric
from gencech._formats.source import Reading, Row, Table
from gencech._formats.text_table import split_lines, text_table
from gencech._lazy import gemmi

_ATOM = re.compile(r"(?:ATOM|HETATM)\s*\d*")
# Fixed columns can leave no space before a minus sign.
_DECIMAL = re.compile(r"-?(?<![\d.])\d+\.\d+(?:[eE][+-]?\d+)?")
# Nor before a coordinate of 1000 or more.
_RUN_TOGETHER = re.compile(r"(?<=\.\d{3})(?=\d{4}\.\d{3})")
_MASSLESS = "MW", "EPW"  # The charge sites of four-point water models.


def pqr_table(text: str, reading: Reading) -> Table:
    lines = split_lines(text)
    ends = [number for number, line in enumerate(lines) if line.startswith("ENDMDL")]
    lines = lines[: ends[0]] if ends else lines

    def rows() -> Iterator[Row]:
        for number, line in enumerate(lines, 1):
            if reading.no_water and _ATOM.match(line) and WATERS.intersection(line[:30].split()):
                continue
            if start := _ATOM.match(line.lstrip()):
                rest = _RUN_TOGETHER.sub(" ", line.lstrip()[start.end() : 500])
                numbers = _DECIMAL.findall(rest)
                if len(numbers) == 5:
                    yield Row(number, [" ".join(rest.partition(numbers[0])[0].split()), *numbers])
                elif len(fields := rest.split()) >= 8 and not numbers[5:]:
                    yield Row(number, [" ".join(fields[:-5]), *fields[-5:]])
                else:
                    yield Row(number, [rest], "an atom needs x, y, z, a charge and a radius")
            elif "REMARK" not in line and len(_DECIMAL.findall(line[:500])) == 5:
                yield Row(number, [line[:200]], "it looks like an atom, but is not ATOM or HETATM")

    if next(rows(), None) is None:
        raise SceneError("there are no ATOM or HETATM lines")
    note = f"Only the first of {len(ends)} models was read." if len(ends) > 1 else ""
    if reading.radii:
        raise SceneError(
            "a PQR file has its own radii and names no elements, so --radii has no use"
        )
    headings = ["label", "x", "y", "z", "charge", "radius"]
    return Table(rows, len(lines), headings, units="Å", note=note, has_atoms=True)


def xyzr_table(text: str) -> Table:
    """Read x, y, z and r from the first four numbers that follow any labels."""
    # Tabs and spaces are mixed freely in these files.
    table = text_table(text.replace("\t", " "), "x,y,z,r")
    rows = [row.cells for row in islice(table.rows(), 200) if not row.fault]
    if not (table.usual_columns and rows):
        return table
    columns = list(zip(*rows, strict=False))
    numeric = [2 * sum(map(looks_numeric, column)) > len(column) for column in columns]
    first = next((i for i in range(len(columns) - 3) if all(numeric[i : i + 4])), 0)
    doubt = ""
    # A serial or residue number has no decimals, where the coordinates after it always have.
    while (
        numeric[first + 4 : first + 5] == [True]
        and all(map(str.isdecimal, columns[first]))
        and not any(
            cell.isdecimal() for column in columns[first + 1 : first + 5] for cell in column
        )
    ):
        first += 1
        doubt = (
            "A column of whole numbers was taken for a label; if it is x, say so with --columns."
        )
    names = ["label", *["-"] * (first - 1)] if first else []
    if first and False in numeric[:first]:
        names = ["label" if i == numeric.index(False) else "-" for i in range(first)]
        doubt = ""
    return replace(table, usual_columns=",".join([*names, "x,y,z,r"]), doubt=doubt)


def pdb_table(text: str, reading: Reading) -> Table:
    lines = split_lines(text)
    for number, line in enumerate(lines, 1):
        # gemmi reads a coordinate that is no number as 0.
        cells = (line[start : start + 8].strip() for start in (30, 38, 46))
        if line.startswith(("ATOM", "HETATM")) and not all(map(looks_numeric, cells)):
            raise SceneError(f"line {number}: an atom needs x, y and z in columns 31 to 54")
    with as_unreadable("PDB"):
        # Files from before 1996 number their lines where later ones name the element.
        is_old = any(line.startswith("ATOM") and line[76:80].strip().isdecimal() for line in lines)
        lines = [line[: 72 if is_old else None].ljust(80) for line in lines]
        if any(line.startswith("ATOM") and line[12:16] in ("N   ", "C   ") for line in lines):
            lines = list(map(_with_element, lines))
        lines = list(map(_with_ion, lines))
        padded = "\n".join(lines)
        # gemmi counts columns in bytes.
        plain = padded.replace("\xa0", " ").encode("ascii", "replace").decode()
        table = _model_table(gemmi.read_pdb_string(plain), reading)
    end = next((i for i, line in enumerate(lines) if line[:4].upper() == "END "), len(lines))
    if later := sum(line.startswith(("ATOM", "HETATM")) for line in lines[end:]):
        return replace(
            table,
            warning=f"The file goes on after END on line {end + 1}, and that was not read; atoms "
            f"left out: {later:,}. If they belong to the same structure, remove that line.",
        )
    return table


def _with_ion(line: str) -> str:
    """An atom that is named as its residue is an ion, so that "CA" there is calcium."""
    name, residue = line[12:16].strip().upper(), line[17:21].strip().upper()
    if not line.startswith(("ATOM", "HETATM")) or line[76:78].strip():
        return line
    symbol = IONS.get(name, name.rstrip("+-123")).upper()
    is_ion = name.rstrip("+-123") == residue.rstrip("+-123") and len(symbol) <= 2
    return f"{line[:76]}{symbol:>2}{line[78:]}" if is_ion else line


def _with_element(line: str) -> str:
    """CHARMM starts every name in one column, where gemmi would read an α-carbon as calcium."""
    name, residue = line[12:16].strip(), line[17:21].strip()
    if not line.startswith(("ATOM", "HETATM")) or line[76:78].strip():
        return line
    first = name.lstrip("0123456789")[:1]
    is_organic = name != residue.rstrip("+-2") and first in "HCNOSP"
    return f"{line[:76]}{first if is_organic else IONS.get(name, '').upper():>2}{line[78:]}"


def mmcif_table(text: str, reading: Reading) -> Table:
    limits.check_count(text.count("\nATOM"))
    with as_unreadable("mmCIF"):
        structure = gemmi.make_structure_from_block(gemmi.cif.read_string(text)[0])
        return replace(_model_table(structure, reading), has_frames=True)


def _model_table(structure: Any, reading: Reading) -> Table:
    if (frame := reading.frame or 0) >= len(structure):
        raise NoSuchFrame(frame, len(structure))
    model, labels, positions, elements, waters, numbers = structure[frame], [], [], [], [], []
    for number, site in _atoms(model):
        labels.append(str(site))
        positions.append(site.atom.pos.tolist())
        elements.append(site.atom.element.name if site.atom.element.atomic_number else "")
        waters.append(site.residue.name in WATERS)
        numbers.append(number)

    notes, massless = [], sum(site.atom.name in _MASSLESS for site in model.all())
    if len(structure) > 1 and reading.frame is None:
        notes.append(f"Only the first of {len(structure)} models was read.")
    if alternatives := model.count_atom_sites() - len(labels) - massless:
        notes.append(f"Alternative positions left out: {alternatives:,}.")
    if massless:
        notes.append(f"Charge sites of waters left out: {massless:,}.")
    cell, warning = structure.cell, ""
    if reading.periodic and len(cell.images):
        warning = (
            f"The copies that its space group, {structure.spacegroup_hm}, makes of these atoms are "
            "not added, so the cell is emptier than the crystal."
        )
    atoms = Atoms(
        labels,
        np.array(positions),
        elements,
        is_water=np.array(waters, bool),
        numbers=numbers,
        cell=tidied(np.array(cell.orth.mat.tolist()).T) if cell.is_crystal() else None,
        is_periodic=False,
        note=" ".join(notes),
        warning=warning,
    )
    return atom_table(atoms, reading)


def _atoms(model: Any) -> Iterator[tuple[int, Any]]:
    """Number the atoms, and yield each in its first position.

    gemmi's own way drops whole residues where their numbers repeat, as they do past 9999.
    """
    first: dict[tuple[str, ...], str] = {}
    for number, site in enumerate(model.all(), 1):
        atom = site.atom
        if atom.has_altloc():
            residue = site.chain.name, str(site.residue.seqid)
            # A position may also hold two different residues.
            if first.setdefault(residue, site.residue.name) != site.residue.name or (
                first.setdefault((*residue, atom.name), atom.altloc) != atom.altloc
            ):
                continue
        if atom.name not in _MASSLESS:
            yield number, site
