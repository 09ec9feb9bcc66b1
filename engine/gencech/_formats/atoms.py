"""Atoms from any kind of molecular file, and how they become the rows of a table."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, SceneError, checked_length, words
from gencech._formats import limits
from gencech._formats.disk import naming, read_bytes
from gencech._formats.encodings import decode
from gencech._formats.source import Reading, Row, Table
from gencech._lazy import gemmi
from gencech._scene import decimals

WATERS = {"HOH", "DOD", "H2O", "WAT", "SOL", "TIP", "TIP3", "TIP4", "TIP5", "SPC", "SPCE", "T3P"}
# The elements of ions, by the names that CHARMM gives them.
IONS = {"SOD": "Na", "POT": "K", "CES": "Cs", "CLA": "Cl", "CAL": "Ca"}
_PAIR = re.compile(r"""["']?([^\s=:,;"']+)["']?[ \t]*[=:,; \t][ \t]*([^\s=:,;]+)""")


@dataclass(frozen=True)
class Atoms:
    labels: Sequence[str]
    positions: Floats
    elements: Sequence[str]  # A symbol, or "" where there is none.
    kinds: Sequence[str] = ()  # What the file calls each one's type, if not by its element.
    radii: Floats | None = None  # If the file gives them.
    is_water: Bools | None = None  # If the file names residues.
    numbers: Sequence[int] = ()  # Their places in the file, if some were left out.
    cell: Floats | None = None
    is_periodic: bool = True  # Whether the cell is used unless the user says otherwise.
    units: str = "Å"
    note: str = ""
    warning: str = ""


class NoSuchFrame(SceneError):
    def __init__(self, wanted: int, count: int) -> None:
        has = f"it has {words.plural(count, 'frame')}, counted from 0"
        super().__init__(
            f"there is no frame {wanted}: {has}" if count else "there are no atoms in it"
        )


def element_named(name: str) -> str:
    """Return the element of a name such as "Si", "O12", "ZN" or "Fe3+", or "" if it has none."""
    letters = re.match(r"[A-Za-z]*", name.strip())
    element = gemmi.Element(letters[0]) if letters and 0 < len(letters[0]) <= 2 else None
    return str(element.name) if element and element.atomic_number else ""


def atom_table(atoms: Atoms, reading: Reading) -> Table:
    count = len(atoms.labels)
    if not count:
        raise SceneError("there are no atoms in it")
    limits.check_count(count)
    radii, notes, warnings = _radii(atoms, reading.radii or {})
    kept = np.arange(count)
    if atoms.is_water is not None and reading.no_water:
        kept = kept[~atoms.is_water]
        notes.append(f"Atoms of waters left out: {count - len(kept):,}.")
    elif atoms.is_water is not None:
        notes.append("Waters and ligands are included.")
    elif reading.no_water:
        warnings.append("This kind of file names no waters, so none were left out.")
    if not len(kept):
        raise SceneError("it has nothing but waters")

    def rows() -> Iterator[Row]:
        for i, position in zip(kept.tolist(), atoms.positions[kept].tolist(), strict=True):
            number = atoms.numbers[i] if atoms.numbers else i + 1
            yield Row(number, [atoms.labels[i], *map(repr, position), radii[i]])

    kinds = sorted(
        {(atoms.kinds or atoms.elements)[i] for i in kept.tolist() if not radii[i]} - {""}
    )
    advice = ""
    if kinds:
        advice = (
            f"no element is known for the types {words.listing(kinds, 8)}, so give radii with "
            f"--radii {kinds[0]}=R,... or one for all of them with --radius R"
        )
    return Table(
        rows,
        count,
        ["label", *"xyz"[: atoms.positions.shape[1]], "radius"],
        place="atom",
        units=atoms.units,
        note=" ".join(filter(None, [*notes, atoms.note])),
        warning=" ".join(filter(None, [*warnings, atoms.warning])),
        cell=None if atoms.cell is None else atoms.cell.tolist(),
        is_periodic=atoms.is_periodic,
        radius_advice=advice,
        has_atoms=True,
    )


def _radii(atoms: Atoms, given: Mapping[str, float]) -> tuple[list[str], list[str], list[str]]:
    """Return each atom's radius as text, with notes and warnings about them."""
    wanted, used = {name.lower(): radius for name, radius in given.items()}, set()
    pairs = list(zip(atoms.kinds or atoms.elements, atoms.elements, strict=True))
    chosen, usual = {}, {}
    for pair in set(pairs):
        if name := next((x.lower() for x in pair if x.lower() in wanted), None):
            chosen[pair] = repr(wanted[name])
            used.add(name)
        elif pair[1]:
            usual[pair] = f"{gemmi.Element(pair[1]).vdw_r:.2f}"
    notes = ["Radii are van der Waals radii, by element."] if usual else []
    others = [usual.get(pair, "") for pair in pairs]
    if atoms.radii is not None:
        notes, others = ["Radii are the file's own."], list(map(repr, atoms.radii.tolist()))
    if used:
        names = words.listing([name for name in given if name.lower() in used], 12)
        notes = [
            f"The radii of {names} are as given.",
            *(x.replace("R", "Other r", 1) for x in notes),
        ]
    is_idle = given and not used
    warnings = ["No atom has an element or a type that --radii names."] if is_idle else []
    return [chosen.get(x, other) for x, other in zip(pairs, others, strict=True)], notes, warnings


def checked_radii(given: Any) -> dict[str, float]:
    """Take radii by element or type: a mapping, a text such as "O=1.52,Si=2.1", or its file."""
    if isinstance(given, Mapping):
        return {str(name): checked_length(x, f"the radius of {name}") for name, x in given.items()}
    if isinstance(given, str) and "=" in given:
        return _parse_radii(given)
    if not isinstance(given, str | PathLike):
        raise SceneError(f'radii go by element, as in {{"O": 1.52}}, and not as {given!r:.40}')
    with naming(path := Path(given)):
        return _parse_radii(decode(read_bytes(path)).text)


def checked_frame(given: Any) -> int:
    if not str(given).isdecimal():
        raise SceneError(f"the frame must be a whole number from 0 up, not {given!r:.40}")
    return int(given)


def _parse_radii(text: str) -> dict[str, float]:
    radii: dict[str, float] = {}
    for number, line in enumerate(re.sub(r"#.*|[{}]", "", text).splitlines(), 1):
        pairs, rest = _PAIR.findall(line), _PAIR.sub("", line).strip(",; \t")
        if number == 1 and "=" not in line and not any(map(str.isdigit, line)):
            continue  # A heading.
        if rest:
            raise SceneError(
                f"line {number}: {line.strip()!r:.60} is not made of pairs such as O=1.52"
            )
        radii |= {
            name: decimals.parse(x, f"the radius of {name}", length=True) for name, x in pairs
        }
    if not radii:
        raise SceneError("there are no pairs such as O=1.52")
    return radii


def tidied(values: Floats) -> Floats:
    """Round away what arithmetic has added to short decimals, so that a crystal keeps its ties."""
    size = np.abs(values[np.isfinite(values)]).max(initial=0)
    return values.round(13 - math.ceil(math.log10(size))) + 0.0 if size else values


@contextmanager
def as_unreadable(kind: str) -> Iterator[None]:
    """Libraries raise all kinds of error for a bad file."""
    try:
        yield
    except (SceneError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split()) or "it ends too soon"
        raise SceneError(f"not a readable {kind} file ({cause:.120})") from None
