"""Work out what a table's columns mean."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from gencech._base import SceneError
from gencech._formats.source import Table
from gencech._scene import SYMBOLS, is_number, symbol_of

ROLES = ("id", "x", "y", "z", "lon", "lat", "r", "diameter", "label", "enabled", "units", "t")
_FLAT, _GEOGRAPHIC = {"x", "y"}, {"lon", "lat"}
_PLACE = "(?:loc|location|pos|position|coord|coordinate|center|centre|c)"
_DEGREES = "(?:decimal|gps|geo|wgs84|site|station|sensor)?{}(?:deg|degrees|dd|wgs84)?"
_NAMES = {
    "x": f"x{_PLACE}?|{_PLACE}x|easting",
    "y": f"y{_PLACE}?|{_PLACE}y|northing",
    "z": f"z{_PLACE}?|{_PLACE}z",
    "r": "r|(?:sensing|coverage)?(?:radius|radii|range)",
    "id": "(?:mote|node|sensor|ball|disk|point)?id|mote|node|sensor|index",
    "label": "label|name",
    "enabled": "enabled",
}
# These serve only where no column above does, and the first of them wins.
_SECOND_NAMES = {
    "lon": _DEGREES.format("(?:lon|long|lng|longitude)"),
    "lat": _DEGREES.format("(?:lat|latitude)"),
    "r": "rad|reach|(?:sensor|detection|cell)(?:radius|range)",
    "diameter": "(?:sensing|coverage)?(?:diameter|diam|dia)",
    "label": "title|(?:site|station|sensor|device|node|tower)name",
    "units": "units",
    "t": "t|times?|timestamp|datetime|seconds|timesec|timeseconds",
}
_SYMBOLS = "|".join(symbol for symbol in SYMBOLS if symbol != "in")
_UNIT = re.compile(rf"\s*[(\[]([^()\[\]]*)[)\]]$|(?:[_ ]in)?[_ /]({_SYMBOLS})$", re.IGNORECASE)
_SETTLE = "add a header line such as 'id x y r', or pass --columns (such as --columns x,y,z,r)"


class Layout(NamedTuple):
    roles: dict[str, int]  # The column of each role.
    width: int
    units: dict[str, str]  # By role, where the header gives one.
    note: str
    doubt: str = ""

    @property
    def axes(self) -> list[str]:
        return [axis for axis in ("lon", "lat", "x", "y", "z") if axis in self.roles]


def role_of(heading: str, names: dict[str, str] = _NAMES) -> str | None:
    name = re.sub(r"[\W_]", "", _UNIT.sub("", heading[:80]).lower())
    return next((role for role, known in names.items() if re.fullmatch(known, name)), None)


def names_a_position(cells: Sequence[str]) -> bool:
    roles = {role_of(cell) or role_of(cell, _SECOND_NAMES) for cell in cells[:2000]}
    return _has_position(roles)


def _has_position(roles: Collection[str | None]) -> bool:
    return _FLAT.issubset(roles) or _GEOGRAPHIC.issubset(roles)


def choose_layout(table: Table, columns: str | None) -> Layout:
    """Give the columns roles. `columns` names all in order, or some by heading: r=reach."""
    headings = table.headings
    if columns and "=" not in columns:
        names = ["" if name.strip() == "-" else name.strip() for name in columns.split(",")]
        return _described(_in_order(columns), headings or names, len(names))
    usual = _in_order(table.usual_columns) if table.usual_columns else {}
    if not (headings or columns):
        return _without_header(table, usual)
    chosen = _by_heading(columns, headings) if columns else {}
    roles = _with_known_names(chosen, usual, headings)
    if "t" in roles and "t" not in chosen and not _repeats(table, roles.get("id")):
        del roles["t"]
    if not _has_position(roles):
        raise SceneError(
            f"{table.place} {table.heading_number}: expected numbers, or a header that names the "
            "columns x and y, or lon and lat; --columns can name them instead"
        )
    return _described(roles, headings, 0)


def _repeats(table: Table, column: int | None) -> bool:
    """A time means motion only if some ball has several rows."""
    seen: set[str] = set()
    for row in table.rows() if column is not None else ():
        if (name := "".join(row.cells[column:][:1])) in seen:
            return True
        seen.update([name] if name else [])
    return False


def _in_order(names: str) -> dict[str, int]:
    wanted = [
        (_role_named(name), i)
        for i, name in enumerate(names.split(","))
        if name.strip() not in ("-", "")
    ]
    return _checked(wanted, complete=True)


def _by_heading(pairs: str, headings: Sequence[str]) -> dict[str, int]:
    folded, wanted = [heading.casefold() for heading in headings], []
    for role, _, heading in (pair.partition("=") for pair in pairs.split(",")):
        if heading.strip().casefold() not in folded:
            known = ", ".join(f"{text!r:.30}" for text in headings[:20]) or "none"
            raise SceneError(f"--columns names the heading {heading!r:.40}; the file's are {known}")
        wanted.append((_role_named(role), folded.index(heading.strip().casefold())))
    return _checked(wanted, complete=False)


def _role_named(name: str) -> str | None:
    return role_of(name.strip()) or role_of(name.strip(), _SECOND_NAMES)


def _checked(wanted: list[tuple[str | None, int]], *, complete: bool) -> dict[str, int]:
    roles = {role: column for role, column in wanted if role}
    mixed = (_FLAT & roles.keys() and _GEOGRAPHIC & roles.keys()) or {
        "r",
        "diameter",
    } <= roles.keys()
    if len(roles) < len(wanted) or mixed or (complete and not _has_position(roles)):
        raise SceneError(
            "--columns needs either x and y or lon and lat, and takes each of these once at most: "
            f"{', '.join(ROLES)}; - skips a column"
        )
    return roles


def _with_known_names(
    chosen: dict[str, int], usual: dict[str, int], headings: Sequence[str]
) -> dict[str, int]:
    """A role that is settled keeps out its rival: x and y against degrees, r against diameter."""
    roles = dict(chosen)
    firsts = [(role_of(text), i) for i, text in enumerate(headings)]
    if not _FLAT.issubset([*chosen, *(role for role, _ in firsts)]):
        firsts = [(role, i) for role, i in firsts if role not in _FLAT]
    seconds = [(role_of(text, _SECOND_NAMES), i) for i, text in enumerate(headings)]
    for found in (list(usual.items()), firsts, seconds):
        settled = set(roles)
        for rivals in ((_FLAT, _GEOGRAPHIC), ({"r"}, {"diameter"})):
            settled.update(*(other for own, other in (rivals, rivals[::-1]) if own & roles.keys()))
        for role, column in found:
            if role is None or role in settled or column in roles.values():
                continue
            if role in roles and (found is firsts or role in _GEOGRAPHIC):
                first, second = headings[roles[role]], headings[column]
                raise SceneError(
                    f"both {first!r:.40} and {second!r:.40} could be {role}; "
                    f"choose with --columns '{role}={first:.40}'"
                )
            roles.setdefault(role, column)
    if "r" in roles:
        roles.pop("diameter", None)
    return dict(sorted(roles.items(), key=lambda entry: entry[1]))


def _described(roles: dict[str, int], headings: Sequence[str], width: int) -> Layout:
    titles = {
        role: headings[column] if column < len(headings) else role for role, column in roles.items()
    }
    lengths = {
        role: _UNIT.search(titles[role][-80:])
        for role in ("x", "y", "z", "r", "diameter")
        if role in roles
    }
    units: dict[str, str] = {
        role: symbol_of(found[1] or found[2])
        for role, found in lengths.items()
        if found and any(found.groups())
    }
    used = [
        role if title.lower() == role else f"{role} from {title!r:.40}"
        for role, title in titles.items()
    ]
    unused = [
        f"{text!r:.40}" for i, text in enumerate(headings) if text and i not in roles.values()
    ]
    more = f" and {len(unused) - 20:,} more" if len(unused) > 20 else ""
    note = f"Columns used: {', '.join(used)}." + (
        f" Not used: {', '.join(unused[:20])}{more}." if unused else ""
    )
    return Layout(roles, max(width, len(headings), max(roles.values()) + 1), units, note)


def _without_header(table: Table, usual: dict[str, int]) -> Layout:
    """Give the columns roles from the format, or else from the first column."""
    first = next((row for row in table.rows() if not row.fault), None)
    if first is None:
        raise SceneError("the table has no rows of numbers")
    width, names, doubt = len(first.cells), table.usual_columns, table.doubt
    if not usual:
        names, doubt = _guess([row.cells[0] for row in table.rows() if not row.fault], width)
    note = f"No header; columns read as {names.replace(',', ', ')}."
    return Layout(_in_order(names), max(width, names.count(",") + 1), {}, note, doubt)


def _guess(first_column: list[str], width: int) -> tuple[str, str]:
    numeric = [is_number(text.replace(",", ".")) for text in first_column]
    whole = [int(text) for text in first_column if re.fullmatch("[0-9]{1,15}", text)]
    all_whole = len(whole) == len(first_column)
    is_id = not any(numeric) or (all_whole and all(a < b for a, b in pairwise(whole)))
    is_x = all(numeric) and (not all_whole or 4 * len(set(whole)) <= 3 * len(whole))
    if width == 2:
        return "x,y", ""
    if is_id and 3 <= width <= 5:
        names = ("id,x,y", "id,x,y,r", "id,x,y,z,r")[width - 3]
        rival = ("x,y,r", "x,y,z,r", "")[width - 3] if all_whole else ""
    elif is_x and width == 4:
        names, rival = "x,y,z,r", ("id,x,y,r" if all_whole else "")
    else:
        raise SceneError(f"cannot tell what the {width} columns are; {_SETTLE}")
    doubt = (
        f"With no header, the first of the {width} columns could be an id or x. They were read as "
        f"{names}; settle it with --columns {names} or --columns {rival}."
    )
    return names, doubt if rival else ""
