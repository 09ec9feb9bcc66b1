"""Plain tables of balls, such as `id x y r`."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gencech._errors import SceneError
from gencech._formats.columns import Layout, from_header, from_names, from_values, role_of
from gencech._formats.draft import Draft
from gencech._scene import decimals
from gencech._scene.scene import Scene
from gencech._types import Progress, no_progress

_SEPARATORS = ("\t", ";", "|", ",", " ")
_HEADER_WITHIN = 50
_LONGEST_CELL = 50  # Lines.
_OPEN_QUOTE = {s: re.compile(f'(?:^|{re.escape(s)})"') for s in _SEPARATORS}
_SUMMARY = re.compile(r"(grand |sub ?)?(totals?|sum|mean|average):?", re.IGNORECASE)
_SWITCHES = dict.fromkeys(["", "1", "true", "yes", "on"], True)
_SWITCHES |= dict.fromkeys(["0", "false", "no", "off"], False)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(text: str, columns: str | None = None, progress: Progress = no_progress) -> Draft:
    lines = re.split(r"\r\n|\r|\n", text)
    layout, rows = _split(lines, columns)
    if not rows:
        raise SceneError("the table has no rows of numbers")
    if total := next(filter(_SUMMARY.fullmatch, rows[-1].cells), None):
        raise SceneError(
            f"line {rows[-1].line}: {total!r} looks like a summary, not a ball; remove that row"
        )
    for row in rows:
        _fit(row, layout)
    decimal_comma = _uses_decimal_comma(rows, layout)

    axes = [axis for axis in "xyz" if axis in layout.roles]
    centers, radii, lacking = [], [], []
    for position, row in enumerate(rows):
        if position % 2000 == 0:
            progress(position / len(rows))
        centers.append([_number(row, layout, axis, decimal_comma) for axis in axes])
        given = "r" in layout.roles and row.cells[layout.roles["r"]]
        radii.append(_number(row, layout, "r", decimal_comma) if given else 0.0)
        if not given:
            lacking.append(position)
    scene = Scene.of(np.array(centers), radii, units=layout.units, **_other_columns(rows, layout))
    first = f"line {rows[lacking[0]].line}" if lacking else ""
    # A label that starts like a comment must not vanish unremarked.
    comments = sum(map(_is_comment, lines))
    note = layout.note + (f" Comment lines skipped: {comments}." if comments else "")
    return Draft(scene, lacking, first, native=False, note=note)


def _split(lines: list[str], columns: str | None) -> tuple[Layout, list[_Row]]:
    if header := _find_header(lines):
        line, separator, headings = header
        layout = from_names(columns) if columns else from_header(headings)
        return layout, list(_rows(lines, line, separator))

    content = [line.strip() for line in lines if line.strip() and not _is_comment(line)]
    if not content:
        raise SceneError("the file is empty")
    separator = next((s for s in _SEPARATORS if s in content[-1]), " ")
    if separator == "," and re.search(r"[^,\s]\s+[^,\s]", content[-1]):
        separator = " "  # The commas are decimal.
    rows = list(_rows(lines, 0, separator))
    if columns:
        unnamed_header = rows and not any(_is_numeric(cell) for cell in rows[0].cells)
        return from_names(columns), rows[1:] if unnamed_header else rows
    if not rows or sum(map(_is_numeric, rows[0].cells)) < 2:
        raise SceneError(
            f"line {rows[0].line if rows else 1}: expected numbers, or a header that names the "
            "columns x and y; --columns can name them instead"
        )
    return from_values([row.cells[0] for row in rows], len(rows[0].cells)), rows


def _find_header(lines: list[str]) -> tuple[int, str, list[str]] | None:
    """Its line number, separator and cells. Titles and comments may stand above it."""
    for number, line in enumerate(lines[:_HEADER_WITHIN], 1):
        for separator in _SEPARATORS:
            text = line[:10_000].lstrip("#% ")
            if separator == " ":
                text = re.sub(r"\s+(?=[(\[])", "", text)
            cells = _cells(text, separator, number)
            roles = [role_of(cell) for cell in cells]
            if "x" in roles and "y" in roles and _heads(cells, lines, number, separator):
                return number, separator, cells
            if (
                roles.count("degrees") == 2
                and not {"x", "y"} <= set(roles)
                and not _is_comment(line)
            ):
                raise SceneError(
                    f"line {number}: latitude and longitude are not distances; project them to "
                    "metres first, and name the columns x and y"
                )
            if not _is_comment(line) and len(cells) > 1 and all(map(_is_numeric, cells)):
                return None
    return None


def _heads(cells: list[str], lines: list[str], number: int, separator: str) -> bool:
    """Whether a line that mentions x and y is the header, not a sentence above it."""
    below = next(_rows(lines, number, separator), None)
    if below is None:
        return True
    if {"x", "y"} <= {role_of(cell) for cell in below.cells}:
        return False
    return not _is_comment(lines[number - 1]) or len(below.cells) == len(cells)


def _rows(lines: list[str], first: int, separator: str) -> Iterator[_Row]:
    numbered = enumerate(lines[first:], first + 1)
    for number, line in numbered:
        if _is_comment(line):
            continue
        # A quoted cell may run on over line breaks.
        while _OPEN_QUOTE[separator].search(line) and line.count('"') % 2:
            if (following := next(numbered, None)) is None or following[0] > number + _LONGEST_CELL:
                raise SceneError(f"line {number}: a quotation mark is never closed")
            line += "\n" + following[1]
        if any(cells := _cells(line, separator, number)):
            yield _Row(number, cells)


def _cells(line: str, separator: str, number: int) -> list[str]:
    if separator == " ":
        line = " ".join(line.partition(" # ")[0].split())
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise SceneError(f"line {number}: {error}") from None
    return [cell.strip() for cell in cells]


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//"))


def _is_numeric(cell: str) -> bool:
    return decimals.is_number(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))


def _fit(row: _Row, layout: Layout) -> None:
    """Pad a row that lacks only optional cells at its end."""
    needed = max(layout.roles[axis] for axis in "xyz" if axis in layout.roles) + 1
    if len(row.cells) < needed or any(row.cells[layout.width :]):
        raise SceneError(f"line {row.line}: expected {layout.width} values, found {len(row.cells)}")
    row.cells.extend([""] * (layout.width - len(row.cells)))


def _uses_decimal_comma(rows: list[_Row], layout: Layout) -> bool:
    columns = [layout.roles[role] for role in "xyzr" if role in layout.roles]
    cells = [(row.line, row.cells[column]) for row in rows for column in columns]
    commas = [(line, cell) for line, cell in cells if "," in cell]
    if commas and all(_GROUPED.fullmatch(cell) for _, cell in commas):
        line, cell = commas[0]
        raise SceneError(
            f"line {line}: the comma in {cell!r} could mark decimals or thousands; "
            "write decimals with a point, and no thousands separator"
        )
    return bool(commas) and not any("." in cell for _, cell in cells)


def _number(row: _Row, layout: Layout, role: str, decimal_comma: bool) -> float:
    text = row.cells[layout.roles[role]]
    if decimal_comma and _is_numeric(text):
        text = text.replace(",", ".")
    what = f"line {row.line}: {'the radius' if role == 'r' else role}"
    return decimals.parse(text, what, length=role == "r")


def _other_columns(rows: list[_Row], layout: Layout) -> dict[str, list[object]]:
    cells = {role: [row.cells[column] for row in rows] for role, column in layout.roles.items()}
    columns: dict[str, list[object]] = {}
    if "label" in cells:
        columns["labels"] = list(cells["label"])
    if "enabled" in cells:
        for row, text in zip(rows, cells["enabled"], strict=True):
            if text.lower() not in _SWITCHES:
                raise SceneError(f"line {row.line}: enabled is {text!r:.40}, not true or false")
        columns["enabled"] = [_SWITCHES[text.lower()] for text in cells["enabled"]]
    if "id" not in cells:
        return columns
    matches = [re.fullmatch(r"(-?[0-9]{1,15})(?:[.,]0+)?", text) for text in cells["id"]]
    if all(matches):
        ids = [int(match[1]) for match in matches if match]
        seen: dict[int, int] = {}
        for row, i in zip(rows, ids, strict=True):
            if seen.setdefault(i, row.line) != row.line:
                raise SceneError(f"line {row.line}: id {i} is already used on line {seen[i]}")
        columns["ids"] = list(ids)
    elif "labels" in columns:
        columns["extras"] = [{"source_id": text} for text in cells["id"]]
    else:
        columns["labels"] = list(cells["id"])
    return columns
