"""PQR files: atoms with their radii."""

import re
from collections.abc import Iterator

from gencech._base import SceneError
from gencech._formats.source import Row, Table
from gencech._formats.text_table import split_lines

_ATOM = re.compile(r"(?:ATOM|HETATM)\s*\d*")
# Fixed columns can leave no space before a minus sign.
_DECIMAL = re.compile(r"-?(?<![\d.])\d+\.\d+(?:[eE][+-]?\d+)?")


def pqr_table(text: str) -> Table:
    lines = split_lines(text)
    ends = [number for number, line in enumerate(lines) if line.startswith("ENDMDL")]
    lines = lines[: ends[0]] if ends else lines

    def rows() -> Iterator[Row]:
        for number, line in enumerate(lines, 1):
            if start := _ATOM.match(line.lstrip()):
                rest = line.lstrip()[start.end() : 500]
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
    return Table(
        rows, len(lines), ["label", "x", "y", "z", "charge", "radius"], units="Å", note=note
    )
