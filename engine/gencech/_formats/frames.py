"""Files that may hold many frames or molecules. They are cut into frames as their lines go by."""

import gzip
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from gencech._base import SceneError
from gencech._formats import simulations
from gencech._formats.atoms import Atoms, NoSuchFrame, as_unreadable, atom_table
from gencech._formats.disk import format_suffix, read_bytes
from gencech._formats.encodings import decode
from gencech._formats.molecules import pdb_table, pqr_table
from gencech._formats.source import Reading, Table
from gencech._formats.text_table import split_lines

Lines = list[str]
# A larger file is not held in memory, and must be in UTF-8 or ASCII.
_MOST_HELD = 4 << 20
_HEAD = 5000
_NUMBER = r"[-+]?[\d.]+(?:[eEdD][-+]?\d+)?"
_THREE = rf"(?:[ \t]+{_NUMBER}){{3}}"


class FrameFormat(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    split: Callable[[Iterator[str]], Iterator[Lines]]
    read: Callable[[Lines, Reading], Table]
    start: str = ""  # A pattern for how it starts.
    needs_suffix: bool = True  # Files of VASP and LAMMPS go by any name.

    def recognises(self, text: str, suffix: str) -> bool:
        if self.needs_suffix and suffix not in self.suffixes:
            return False
        return re.match(self.start, re.sub("\r\n?", "\n", text[:_HEAD])) is not None


def _counted(lines: Iterator[str], before: int, after: int) -> Iterator[Lines]:
    """A frame has some lines before its count, and some more than that count after it."""
    for first in lines:
        head = [first, *islice(lines, before)]
        if not "".join(head).strip():
            continue
        if not (count := head[-1].strip()).isdecimal():
            raise SceneError(f"{count!r:.40} stands where the number of atoms should")
        atoms = int(count[:9])
        rows = list(islice(lines, atoms + after))
        if len(rows) < atoms + after:
            raise SceneError(f"it should have {atoms:,} atoms, and ends before them")
        yield head + rows


def _starting_with(lines: Iterator[str], mark: str) -> Iterator[Lines]:
    frame: Lines | None = None
    for line in lines:
        if line.strip() == mark:
            yield from [frame] if frame else ()
            frame = []
        if frame is not None:
            frame.append(line)
    yield from [frame] if frame else ()


def _dumps(lines: Iterator[str]) -> Iterator[Lines]:
    for frame in _starting_with(lines, "ITEM: TIMESTEP"):
        # The time of the next frame may come before its step.
        yield frame[:-2] if frame[-2:][0].strip() == "ITEM: TIME" else frame


def _molecules(lines: Iterator[str]) -> Iterator[Lines]:
    frame: Lines = []
    for line in lines:
        if line.startswith("$$$$"):
            yield frame
            frame = []
        else:
            frame.append(line)
    yield from [frame] if "".join(frame).strip() else ()


def _models(lines: Iterator[str]) -> Iterator[Lines]:
    """Each model gets the last cell that was given before it."""
    frame: Lines = []
    cell: Lines = []
    for line in lines:
        if line.startswith("CRYST1"):
            cell = [line]
        elif line.lstrip().startswith(("ATOM", "HETATM", "TER")):
            frame.append(line)
        elif line.startswith("END") and frame:
            yield cell + frame
            frame = []
    yield from [cell + frame] if frame else ()


def _whole(lines: Iterator[str]) -> Iterator[Lines]:
    yield list(lines)


def _by(name: str, parse: Callable[[Lines], Atoms]) -> Callable[[Lines, Reading], Table]:
    def read(lines: Lines, reading: Reading) -> Table:
        with as_unreadable(name):
            atoms = parse(lines)
        return atom_table(atoms, reading)

    return read


FRAME_FORMATS = (
    FrameFormat(
        "XYZ",
        (".xyz", ".extxyz"),
        lambda lines: _counted(lines, 0, 1),
        _by("XYZ", simulations.xyz_atoms),
        # With no comment line, a count and rows of four numbers are a table of x, y, z and r.
        rf"\s*\d+[ \t]*\n(?![ \t]*{_NUMBER}{_THREE}[ \t]*\n).*\n"
        rf"[ \t]*\w[\w+-]*(?:[ \t]+\w+)?{_THREE}",
    ),
    FrameFormat(
        "GRO", (".gro",), lambda lines: _counted(lines, 1, 1), _by("GRO", simulations.gro_atoms)
    ),
    FrameFormat("SDF", (".sdf", ".mol"), _molecules, _by("SDF", simulations.sdf_atoms)),
    FrameFormat(
        "MOL2",
        (".mol2",),
        lambda lines: _starting_with(lines, "@<TRIPOS>MOLECULE"),
        _by("MOL2", simulations.mol2_atoms),
    ),
    FrameFormat(
        "POSCAR",
        (".vasp", ".poscar"),
        _whole,
        _by("POSCAR", simulations.poscar_atoms),
        rf"(?i).*\n[ \t]*{_NUMBER}.*\n(?:[ \t]*{_NUMBER}.*\n){{3}}"
        r"(?:.*\n)?[ \t]*\d.*\n[ \t]*(?:sel|d|c|k)[a-z ]*\n",
        needs_suffix=False,
    ),
    FrameFormat(
        "LAMMPS dump",
        (".lammpstrj", ".dump"),
        _dumps,
        _by("LAMMPS dump", simulations.lammps_dump_atoms),
        r"\s*ITEM: (?:TIME|UNITS)",
        needs_suffix=False,
    ),
    FrameFormat(
        "LAMMPS data",
        (".data", ".lmp"),
        _whole,
        _by("LAMMPS data", simulations.lammps_data_atoms),
        r"(?s)(?=.*\n[ \t]*\d+[ \t]+atoms\b).*\b(?:xlo[ \t]+xhi|avec)\b",
        needs_suffix=False,
    ),
)
# These have readers of their own, which serve unless a frame is asked for.
_WITH_MODELS = (
    FrameFormat("PDB", (".pdb", ".ent"), _models, lambda x, how: pdb_table("\n".join(x), how)),
    FrameFormat("PQR", (".pqr",), _models, lambda x, how: pqr_table("\n".join(x), how)),
)


def frames_in(path: Path, reading: Reading) -> tuple[FrameFormat, Iterator[str]] | None:
    """Return the kind of a file that is read frame by frame, and its lines, if it is one."""
    suffix = format_suffix(path)
    kinds = FRAME_FORMATS + (() if reading.frame is None else _WITH_MODELS)
    if path.is_file() and path.stat().st_size > _MOST_HELD:
        head = "\n".join(line[:_HEAD] for line in islice(_streamed(path, reading), 80))
        kind = next((kind for kind in kinds if kind.recognises(head, suffix)), None)
        return kind and (kind, _streamed(path, reading))
    if reading.frame is None:
        return None
    text = decode(read_bytes(path), reading.encoding).text
    kind = next((kind for kind in kinds if kind.recognises(text, suffix)), None)
    return kind and (kind, iter(split_lines(text)))


def _streamed(path: Path, reading: Reading) -> Iterator[str]:
    opener = gzip.open if path.suffix.lower() == ".gz" else open
    with opener(path, "rt", encoding=reading.encoding or "utf-8-sig", errors="replace") as file:
        try:
            while line := file.readline(1 << 20):
                yield line.rstrip("\n")
        except (EOFError, zlib.error):
            raise SceneError("not a readable gzip file") from None


def frame_table(kind: FrameFormat, lines: Iterable[str], reading: Reading) -> Table:
    """Read the frame that is asked for, or else the first."""
    wanted, count, frames = reading.frame or 0, 0, kind.split(iter(lines))
    for count, frame in enumerate(frames, 1):
        if count > wanted:
            table = kind.read(frame, reading._replace(frame=None))
            if reading.frame is None and _has_more(frames):
                more = "Only its first frame was read; --frame N reads another."
                table = replace(table, note=f"{table.note} {more}".strip())
            return replace(table, has_frames=True)
    raise NoSuchFrame(wanted, count)


def _has_more(frames: Iterator[Lines]) -> bool:
    try:
        return next(frames, None) is not None
    except SceneError:
        return True
