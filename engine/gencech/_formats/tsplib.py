"""TSPLIB files, whose nodes serve as test layouts in the siting literature."""

import math
import re
from collections.abc import Iterator

from gencech._base import SceneError
from gencech._formats.source import Row, Table
from gencech._formats.text_table import split_lines
from gencech._scene import is_number

_SECTION = re.compile(r"^[ \t]*(NODE_COORD|DISPLAY_DATA)_SECTION\b", re.MULTILINE)


def is_tsplib(text: str, suffix: str) -> bool:
    return suffix == ".tsp" or _SECTION.search(text[:5000]) is not None


def tsplib_table(text: str) -> Table:
    lines = split_lines(text)
    start = next((i for i, line in enumerate(lines, 1) if _SECTION.match(line)), None)
    if start is None:
        raise SceneError("there is no NODE_COORD_SECTION, so the nodes have no positions")
    heading = "\n".join(lines[:start])
    is_geographic = re.search(r"EDGE_WEIGHT_TYPE\s*:\s*GEO\b", heading) is not None

    def rows() -> Iterator[Row]:
        for number, line in enumerate(lines[start:], start + 1):
            if re.match(r"\s*(EOF|\w+_SECTION)\b", line):
                return
            if cells := line.split():
                yield Row(number, [cells[0], *map(_degrees if is_geographic else str, cells[1:])])

    axes = "xyz" if re.search(r"_3D\b|THREED_COORDS", heading) else "xy"
    return Table(rows, len(lines), ["id", *(("lat", "lon") if is_geographic else axes)], start)


def _degrees(text: str) -> str:
    """TSPLIB writes 38° 24′ as 38.24."""
    if not is_number(text):
        return text
    minutes, degrees = math.modf(float(text))
    return repr(round(degrees + minutes * 100 / 60, 9))
