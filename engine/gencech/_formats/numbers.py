"""Columns of numbers as people write them: either decimal mark, thousands, degrees and minutes."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from gencech._base import LARGEST_NUMBER, Floats, SceneError
from gencech._scene import decimals, units

# Cells are kept joined by this, which takes a fraction of the memory of a list.
JOINT = "\0"
# Each chunk of a column comes with what names the places of its cells.
Chunks = Sequence[tuple[str, Callable[[int], str]]]
UNDECIDED = "could mark decimals or thousands; say which with --decimal comma or --decimal point"
_CELL = "(?<![^\0]){}(?![^\0])"
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:{0}\d{{3}})+"
_NAMES = {"r": "the radius", "diameter": "the diameter", "type_cost": "the cost"}
_FROM_ZERO = "r", "diameter", "type_radius", "type_cost"
_PLAIN = re.compile(r"[0-9eE+\-.\0]*")
_UNIT = re.compile(units.ENDS_IN_UNIT, re.IGNORECASE)
_SURELY_POINT = re.compile(r",\d{3}[.,]\d")
_SURELY_COMMA = re.compile(r"\.\d{3},\d")
_ANY_COMMA = re.compile(_CELL.format(r"[+\-−]?[\d' \u00a0\u202f]*,\d[^\0]*"))
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_POINT_THOUSANDS = re.compile(_CELL.format(_GROUPED.format(r"\.")))
_SPACED = re.compile(_GROUPED.format("['’ \u00a0\u202f]") + r"(?:[.,]\d+)?")
_SEXAGESIMAL = re.compile(
    r"([NSEW]?)\s*([+-]?)(\d+(?:\.\d+)?)\s*[°º]?\s*(?:(?<=[°º\s])(\d+(?:\.\d+)?)\s*['′’]?\s*)?"
    r"(?:(?<=['′’\s])(\d+(?:\.\d+)?)\s*(?:\"|″|”|'')?\s*)?([NSEW]?)",
    re.IGNORECASE | re.ASCII,
)


def looks_numeric(cell: str) -> bool:
    return decimals.is_number(decimals.narrow(cell).replace(",", "."))


def decimal_mark(chunks: Chunks) -> str:
    """Return "point", "comma" or "mixed"."""
    doubtful, decimal_comma, point = "", False, False
    for text, place_of in chunks:
        point = point or re.search(r"\.\d", text) is not None
        if "," not in text:
            continue
        if _SURELY_COMMA.search(text) or _SURELY_POINT.search(text):
            return "comma" if _SURELY_COMMA.search(text) else "point"
        for found in () if decimal_comma else _ANY_COMMA.finditer(text):
            if decimal_comma := not _THOUSANDS.fullmatch(found[0]):
                break
            if not doubtful:
                doubtful = (
                    f"{place_of(text.count(JOINT, 0, found.start()))}: the comma in {found[0]!r}"
                )
    if doubtful and not decimal_comma:
        raise SceneError(f"{doubtful} {UNDECIDED}")
    return "comma" if decimal_comma and not point else "point" if not decimal_comma else "mixed"


def doubtful_point(chunks: Chunks) -> str:
    """Name the first point, if every point in the table could as well mark thousands."""
    if any(re.search(r"\.\d", _POINT_THOUSANDS.sub("", text)) for text, _ in chunks):
        return ""
    for text, place_of in chunks:
        if found := _POINT_THOUSANDS.search(text):
            return f"{place_of(text.count(JOINT, 0, found.start()))}: the point in {found[0]!r}"
    return ""


def has_decimal_comma(cell: str) -> bool:
    return bool(re.fullmatch(r"[+-]?\d+,\d+", cell)) and not _THOUSANDS.fullmatch(cell)


def without_units(text: str) -> tuple[str, list[str] | None]:
    """Take the units off a column's cells. Return them too, if any cell has one."""
    if _PLAIN.fullmatch(text) or not _UNIT.search(text):
        return text, None
    numbers, symbols = zip(*map(units.split_unit, text.split(JOINT)), strict=True)
    return JOINT.join(numbers), list(symbols)


def read_numbers(text: str, role: str, mark: str, refuse: Callable[[int, str], None]) -> Floats:
    """Read a column. An empty length is NaN, and so is each cell passed to `refuse`."""
    optional = role in _FROM_ZERO
    plain = text.replace(",", ".") if mark == "comma" and "." not in text else text
    if _PLAIN.fullmatch(plain) and not (mark == "comma" and "." in text):
        with suppress(ValueError):
            values = np.array([float(cell or "nan") for cell in plain.split(JOINT)])
            usable = (values <= LARGEST_NUMBER) & (values >= (0 if optional else -LARGEST_NUMBER))
            if (usable | (np.isnan(values) & optional)).all():
                return values
    cells = text.split(JOINT)
    values = np.full(len(cells), np.nan)
    for position, cell in enumerate(cells):
        try:
            if not cell and not optional:
                raise SceneError(f"{_NAMES.get(role, role)} is empty")
            if cell:
                values[position] = read_number(cell, role, mark)
        except SceneError as error:
            refuse(position, str(error))
    return values


def read_number(cell: str, role: str, mark: str) -> float:
    return _number(_with_point(cell, mark), role, _NAMES.get(role, role), role in _FROM_ZERO)


def _with_point(cell: str, mark: str) -> str:
    if _SPACED.fullmatch(cell):
        cell = re.sub(r"[^\d.,+-]", "", cell)
    if mark == "mixed":
        return cell
    decimal, thousands = (",", ".") if mark == "comma" else (".", ",")
    if re.fullmatch(_GROUPED.format(re.escape(thousands)) + f"(?:{re.escape(decimal)}\\d+)?", cell):
        cell = cell.replace(thousands, "")
    return cell.replace(decimal, ".") if any(map(str.isdigit, cell)) else cell


def _number(cell: str, role: str, name: str, length: bool) -> float:
    found = _SEXAGESIMAL.fullmatch(cell) if role in ("lon", "lat") and len(cell) < 60 else None
    if cell.startswith("="):
        raise SceneError(
            f"{name} is a formula with no saved value; open the file in a spreadsheet and save it"
        )
    if found is None or decimals.is_number(cell):
        if "," in cell and looks_numeric(cell):
            raise SceneError(
                f"{name} is {cell!r:.40}, but other numbers have a point; "
                "if points mark thousands, say so with --decimal comma"
            )
        return decimals.parse(cell, name, length=length)
    before, sign, degrees, minutes, seconds, after = found.groups("0")
    side = (before + after).upper()
    if side not in ("", *("EW" if role == "lon" else "NS")) or (side and sign):
        raise SceneError(f"{name} is {cell!r:.40}, which names the wrong direction")
    if max(float(minutes), float(seconds)) >= 60:
        raise SceneError(f"{name} is {cell!r:.40}, but minutes and seconds end at 60")
    value = float(degrees) + float(minutes) / 60 + float(seconds) / 3600
    return -value if sign == "-" or side in ("S", "W") else value
