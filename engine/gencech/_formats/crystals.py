"""Crystal CIF files, whose atoms are given by fractions of a cell and repeated by its symmetry."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, SceneError
from gencech._formats.atoms import (
    Atoms,
    NoSuchFrame,
    as_unreadable,
    atom_table,
    element_named,
    tidied,
)
from gencech._formats.source import Reading, Table
from gencech._lazy import gemmi, scipy
from gencech._scene import Cell

# In Å: atoms this close are one, and so are partly occupied sites that are too close for a bond.
_SAME_PLACE, _ALTERNATIVE = 0.1, 0.8
_DOTTED = re.compile(r"(?m)^(\s*_(?:atom_site|cell|symmetry|space_group|space_group_symop))\.")


def is_crystal(text: str, suffix: str) -> bool:
    has_fractions = suffix == ".cif" and re.search(r"(?i)_atom_site[._]fract_x", text)
    return bool(has_fractions) and "_atom_site.Cartn_x" not in text


def crystal_table(text: str, reading: Reading) -> Table:
    """Each block that holds a structure is a frame. Others are about the publication."""
    with as_unreadable("CIF"):
        document = gemmi.cif.read_string(_DOTTED.sub(r"\1_", text))
    blocks = [block for block in document if len(block.find_values("_atom_site_fract_x"))]
    if (frame := reading.frame or 0) >= len(blocks):
        raise NoSuchFrame(frame, len(blocks))
    table = atom_table(_atoms(blocks[frame]), reading)
    more = f" Only the first of {len(blocks)} structures was read; --frame N reads another."
    return replace(
        table, note=table.note + more * (reading.frame is None and len(blocks) > 1), has_frames=True
    )


def _atoms(block: Any) -> Atoms:
    with as_unreadable("CIF"):
        structure = gemmi.make_small_structure_from_block(block)
        if not structure.cell.is_crystal() or not structure.cell.volume > 0:
            raise SceneError("the lengths or angles of its cell are missing, or make it flat")
        for site in structure.sites:
            if not np.isfinite(site.fract.tolist()).all():
                raise SceneError(f"the atom {site.label!r:.40} needs three fractions of the cell")
        sites = structure.get_all_unit_cell_sites()
    cell = tidied(np.array(structure.cell.orth.mat.tolist()).T)
    fractions = np.array([site.fract.tolist() for site in sites]).reshape(-1, 3).round(14) % 1
    positions = tidied(fractions @ cell)
    occupancies = np.nan_to_num([site.occ for site in sites], nan=1.0)
    is_kept = np.array([abs(site.disorder_group) < 2 for site in sites], bool) & (occupancies > 0)
    is_kept = _without_overlaps(Cell(cell), positions, occupancies, is_kept)

    notes = [f"Symmetry makes {int(is_kept.sum()):,} atoms of its {len(structure.sites):,} sites."]
    if left_out := int((~is_kept).sum()):
        notes.append(f"Repeated atoms and alternative positions left out: {left_out:,}.")
    if partial := int((occupancies[is_kept] < 0.99).sum()):
        notes.append(f"Partly occupied sites that count as whole atoms: {partial:,}.")
    is_unknown = not (structure.spacegroup or structure.symops)
    kept = [site for site, keeps in zip(sites, is_kept, strict=True) if keeps]
    elements = [_element(site) for site in kept]
    return Atoms(
        [site.label for site in kept],
        positions[is_kept],
        elements,
        [
            element or site.type_symbol or site.label
            for site, element in zip(kept, elements, strict=True)
        ],
        cell=cell,
        note=" ".join(notes),
        warning="It names no symmetry that is known, so only the listed atoms were read."
        * is_unknown,
    )


def _element(site: Any) -> str:
    """With no symbol, a label such as "OW1" or "HA" starts with its element."""
    name = site.type_symbol or site.label
    return element_named(name) or (name[:1] if name[:1] in ("H", "C", "N", "O") else "")


def _without_overlaps(cell: Cell, positions: Floats, occupancies: Floats, is_kept: Bools) -> Bools:
    """Of atoms that cannot both be there, keep the one that is there most often."""
    images = cell.images(cell.homes(positions)[0], _ALTERNATIVE / cell.widths)
    points = cell.in_units(images.steps)
    pairs = scipy.spatial.KDTree(points).query_pairs(_ALTERNATIVE, output_type="ndarray")
    is_same = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1) < _SAME_PLACE
    pairs = images.of[pairs]
    pairs = pairs[is_same | (occupancies[pairs] < 0.99).all(axis=1)]
    order = np.argsort(-occupancies, kind="stable")
    is_kept = is_kept.copy()
    for first, second in order[
        np.unique(np.sort(np.argsort(order)[pairs], axis=1), axis=0)
    ].tolist():
        if first != second and is_kept[first]:
            is_kept[second] = False
    return is_kept
