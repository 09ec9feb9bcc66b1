"""Delimited text: CSV, TSV, columns parted by spaces, and cells pasted from a spreadsheet."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.headings import names_a_position
from gencech._formats.numbers import looks_numeric
from gencech._formats.position_cells import holds_a_number
from gencech._formats.source import Row, Table
from gencech._scene import MOST_BALLS

HEADER_WITHIN = 50
_SEPARATORS = ("\t", ";", "|", ",", " ")
_SPACED_DECIMALS = re.compile(r"(?:^|\t)-?\d+\.\d+ +-?\d+\.\d+")
SPREADSHEET_ERROR = re.compile(
    r"\s*#((N/[ADB]|NV|Н/Д|SAKNAS|PUUTTUU)\b|[¡¿]?[^\W\d_a-z]{3,9}(/0)?[!?])"
)
_LONGEST_CELL = 50  # Lines.
_OPEN_QUOTE = {s: re.compile(f'(?:^|{re.escape(s)})"') for s in _SEPARATORS}


def split_lines(text: str) -> list[str]:
    if "\0" in text:
        raise SceneError("this is not text")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > 2 * MOST_BALLS + 1000:
        raise limits.too_many()
    lines = text.split("\n")
    limits.check_count(len(lines) - lines.count("") - 1000)
    if len(longest := max(lines, key=len)) > limits.LONGEST_LINE:
        number, most = lines.index(longest) + 1, limits.LONGEST_LINE
        raise SceneError(f"line {number} is longer than the limit of {most:,} characters")
    return lines


def text_table(text: str, usual_columns: str = "") -> Table:
    lines = split_lines(text)
    number, separator, headings = _find_header(lines) or _find_numbers(lines)
    # A label that starts like a comment must not vanish unremarked.
    comments = sum(map(_is_comment, lines))
    above = sum(bool(x.strip()) and not _is_comment(x) for x in lines[: max(number - 1, 0)])
    return Table(
        partial(_rows, lines, number, separator),
        len(lines),
        headings,
        number,
        usual_columns="" if names_a_position(headings) else usual_columns,
        note=skipped_note("line", comments, above),
    )


def skipped_note(place: str, comments: int, above: int) -> str:
    notes = [f"Comment {place}s skipped: {comments:,}."] if comments else []
    notes += [f"{place.capitalize()}s skipped above the header: {above:,}."] if above else []
    return " ".join(notes)


def _find_header(lines: list[str]) -> tuple[int, str, list[str]] | None:
    """Return the header's last line, separator and cells. Titles may stand above it."""
    for number, line in islice(_not_far_down(lines), HEADER_WITHIN):
        for separator in _SEPARATORS:
            text, last = line[:50_000].lstrip("#% "), number
            if separator == " ":
                text = re.sub(r"(?<=\S)\s+(?=[(\[])", "", text)
            elif _OPEN_QUOTE[separator].search(text) and text.count('"') % 2:
                text, last = " ".join([text, *lines[number : number + 1]]), number + 1
            cells = _cells(text, separator) or []
            if separator == " " and line.lstrip().startswith("# ") and names_a_position(cells):
                # "#" may head a column of row numbers, and not mark a comment.
                below = next(_rows(lines, last, separator), Row(0, []))
                is_counted = below.cells[:1] in (["0"], ["1"])
                cells = (
                    ["#", *cells] if is_counted and len(below.cells) == len(cells) + 1 else cells
                )
            if names_a_position(cells) and _heads(cells, lines, last, separator):
                return last, separator, cells
            if not _is_comment(line) and len(cells) > 1 and all(map(looks_numeric, cells)):
                return None
    return None


def _not_far_down(lines: list[str]) -> Iterator[tuple[int, str]]:
    """A long block of comments counts only by its last lines."""
    first = next((i for i, line in enumerate(lines) if line.strip() and not _is_comment(line)), 0)
    start = first - 5 if first >= HEADER_WITHIN else 0
    return enumerate(islice(lines, start, None), start + 1)


def _heads(cells: list[str], lines: list[str], number: int, separator: str) -> bool:
    """Tell whether a line that mentions x and y is the header, not a sentence above it."""
    below = next(_rows(lines, number, separator), None)
    if below is None:
        return True
    if names_a_position(below.cells):
        return False
    if separator == " " and any(
        names_a_position(_cells(lines[below.number - 1], s) or []) for s in _SEPARATORS
    ):
        return False
    return not _is_comment(lines[number - 1]) or len(below.cells) == len(cells)


def _find_numbers(lines: list[str]) -> tuple[int, str, list[str]]:
    """Find where the numbers start, in a table whose header names no position."""
    content = (line.strip() for line in reversed(lines) if line.strip() and not _is_comment(line))
    if not (samples := list(islice(content, 5))):
        raise SceneError("the file is empty")
    votes = [_separator_of(sample) for sample in samples]
    separator = max(votes, key=votes.count)
    if separator == "\t" and any(map(_SPACED_DECIMALS.search, samples)):
        separator = " "  # Tabs and spaces are mixed.
    heading = Row(0, [])
    for row in islice(_rows(lines, 0, separator), HEADER_WITHIN):
        if any(map(holds_a_number, row.cells)):
            break
        heading = row
    return heading.number, separator, heading.cells


def _separator_of(line: str) -> str:
    separator = next((s for s in _SEPARATORS if s in line), " ")
    commas_are_decimal = re.search(r"[^,\s]\s+[^,\s]", line) and not re.search(r",\D|\D,", line)
    return " " if separator == "," and commas_are_decimal else separator


def _rows(lines: list[str], first: int, separator: str) -> Iterator[Row]:
    numbered = enumerate(islice(lines, first, None), first + 1)
    for number, line in numbered:
        if _is_comment(line):
            continue
        # A quoted cell may run on over line breaks.
        if line.count('"') % 2 and _OPEN_QUOTE[separator].search(line):
            rest = lines[number : number + _LONGEST_CELL]
            length = next((i for i, part in enumerate(rest, 1) if part.count('"') % 2), 0)
            if not length:
                yield Row(number, [line], "a quotation mark is never closed")
                continue
            line = "\n".join([line, *(part for _, part in islice(numbered, length))])
        if (cells := _cells(line, separator)) is None:
            yield Row(number, [line[:200]], "a quoted cell is too long")
        elif any(cells):
            yield Row(number, cells)


def _cells(line: str, separator: str) -> list[str] | None:
    if separator == " ":
        line = " ".join(line.partition(" # ")[0].split())
    if '"' not in line:
        return list(map(str.strip, line.split(separator)))
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return None
    return [cell.strip() for cell in cells]


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//")) and not SPREADSHEET_ERROR.match(line)
