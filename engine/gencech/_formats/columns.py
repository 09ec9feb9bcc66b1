"""Work out what a table's columns mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from gencech._base import SceneError
from gencech._formats import angles
from gencech._formats.headings import (
    ANGLE_ROLES,
    CONE_ROLES,
    FLAT,
    GEOGRAPHIC,
    ROLES,
    SECOND_NAMES,
    SWITCHES,
    angle_unit_in,
    has_position,
    role_named,
    role_of,
    unit_in,
)
from gencech._formats.osm import BEARING
from gencech._formats.source import Table
from gencech._scene import decimals, is_number, symbol_of, units

_LENGTHS = ("x", "y", "z", "r", "diameter", "type_radius")
_ANGLE = re.compile(
    r"°\s*[NE]?|(decimal[ _])?deg(rees?)?([ _]?(N|E|north|east))?|dd", re.IGNORECASE
)
_ROWS_SAMPLED = 1000
_SETTLE = "add a header line such as 'id x y r', or pass --columns (such as --columns x,y,z,r)"


class Layout(NamedTuple):
    roles: dict[str, int]  # The column of each role.
    width: int
    units: dict[str, str]  # By role, where the header gives one.
    note: str
    doubt: str = ""
    # In a table that GenCech wrote from a map, the columns of lon and lat beside x and y.
    beside: Mapping[str, int] = {}
    unit_rows: int = 0  # 1 if the row under the header holds units.

    @property
    def axes(self) -> list[str]:
        return [axis for axis in ("lon", "lat", "x", "y", "z") if axis in self.roles]


def choose_layout(table: Table, columns: str | None, places: str = "") -> Layout:
    """Give the columns roles. `columns` names all in order, or some by heading: r=reach."""
    return _with_unit_row(table, _by_header(table, columns, places))


def _with_unit_row(table: Table, layout: Layout) -> Layout:
    """Take in a first row such as "m, m, km", which data loggers write under the header."""
    first = next(table.rows(), None) if table.headings else None
    cells = dict(enumerate(first.cells if first else ()))
    stated = {role: cells.get(column, "").strip("()[] ") for role, column in layout.roles.items()}
    lengths = {
        role: symbol_of(text)
        for role, text in stated.items()
        if role in _LENGTHS and units.ratio(text, "m")
    }
    turns = {role: stated[role] for role in ANGLE_ROLES if angles.degrees_in(stated.get(role, ""))}
    degrees = [role for role in ("lon", "lat") if _ANGLE.fullmatch(stated.get(role, ""))]
    others = [stated[role] for role in layout.axes if role not in (*lengths, *degrees)]
    if not (first and (lengths or turns or degrees)) or any(text.strip("-") for text in others):
        return layout
    note = f"{layout.note} {table.place.capitalize()} {first.number} gives the units."
    return layout._replace(units=layout.units | lengths | turns, note=note, unit_rows=1)


def _by_header(table: Table, columns: str | None, places: str) -> Layout:
    headings = table.headings
    if columns and "=" not in columns:
        names = ["" if name.strip() == "-" else name.strip() for name in columns.split(",")]
        return _described(_in_order(columns), headings or names, len(names))
    usual = _in_order(table.usual_columns) if table.usual_columns else {}
    if not (headings or columns):
        return _without_header(table, usual)
    chosen = _by_heading(columns, headings) if columns else {}
    roles, choices = _with_known_names(chosen, usual, table)
    if "t" in roles and "t" not in chosen and not _repeats(table, roles.get("id")):
        del roles["t"]
    unused = {"weight"} if places != "demand" else set()
    unused |= {"mounting_cost"} if places != "sites" else set()
    # A direction alone may be about anything, such as the traffic that a sensor counts.
    unused |= set() if _has_cones(table, roles) else set(CONE_ROLES)
    unused |= set() if _holds_switches(table, roles.get("installed")) else {"installed"}
    if {"direction", "bearing"} <= roles.keys():
        # Beside x and y, a direction follows those axes, and not the degrees that are read.
        has_axes = "lat" in roles and FLAT.issubset(headings)
        unused.add("direction" if has_axes or headings[roles["bearing"]] == BEARING else "bearing")
    elif "direction" in roles and "direction" not in chosen and "@id" in headings:
        roles["bearing"] = roles.pop("direction")  # Overpass writes such tables.
    unused |= (
        {*ROLES} - {*FLAT, *GEOGRAPHIC, "label", "units", "weight", "mounting_cost"}
        if places
        else set()
    )
    roles = {role: column for role, column in roles.items() if role in chosen or role not in unused}
    if not has_position(roles):
        raise SceneError(
            f"{table.place} {table.heading_number}: expected numbers, or a header that names the "
            "columns x and y, or lon and lat; --columns can name them instead"
        )
    beside = {}
    if {"x", "y", "enabled", "lon", "lat"} <= set(headings) and roles.keys() >= FLAT:
        beside = {role: headings.index(role) for role in ("lon", "lat")}
    layout = _described(roles | beside, headings, 0)._replace(roles=roles, beside=beside)
    return layout._replace(note=" ".join([layout.note, *choices]))


def _has_cones(table: Table, roles: dict[str, int]) -> bool:
    """Tell whether the table has apertures or ranges of directions, or is about cameras."""
    if "bearing" in roles and table.headings[roles["bearing"]] == BEARING:
        return True
    if "aperture" in roles:
        entries = (
            x for x in _entries(table, roles["aperture"]) if not angles.degrees_in(x.strip("()[] "))
        )
        return angles.looks_like_angle(next(entries, "0"))
    column = roles.get("direction", roles.get("bearing"))
    return any(map(angles.looks_like_range, islice(_entries(table, column), _ROWS_SAMPLED)))


def _holds_switches(table: Table, column: int | None) -> bool:
    """A column "installed" may as well hold dates."""
    return all(x.lower() in SWITCHES for x in islice(_entries(table, column), _ROWS_SAMPLED))


def _entries(table: Table, column: int | None) -> Iterator[str]:
    """Yield the cells of a column that are not empty."""
    for row in table.rows() if column is not None else ():
        if cell := "".join(row.cells[column:][:1]):
            yield decimals.narrow(cell)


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
        (role_named(name), i)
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
        wanted.append((role_named(role), folded.index(heading.strip().casefold())))
    return _checked(wanted, complete=False)


def _checked(wanted: list[tuple[str | None, int]], *, complete: bool) -> dict[str, int]:
    roles = {role: column for role, column in wanted if role}
    mixed = (FLAT & roles.keys() and GEOGRAPHIC & roles.keys()) or {
        "r",
        "diameter",
    } <= roles.keys()
    if len(roles) < len(wanted) or mixed or (complete and not has_position(roles)):
        raise SceneError(
            "--columns needs either x and y or lon and lat, and takes each of these once at most: "
            f"{', '.join(ROLES)}; - skips a column"
        )
    return roles


def _with_known_names(
    chosen: dict[str, int], usual: dict[str, int], table: Table
) -> tuple[dict[str, int], list[str]]:
    """Return the roles, and a sentence for each choice between two columns.

    A role that is settled keeps out its rival: x and y against degrees, r against diameter.
    """
    roles, headings, choices = dict(chosen), table.headings, []
    firsts = [(role_of(text), i) for i, text in enumerate(headings)]
    if not FLAT.issubset([*chosen, *(role for role, _ in firsts)]):
        firsts = [(role, i) for role, i in firsts if role not in FLAT]
    seconds = [(role_of(text, SECOND_NAMES), i) for i, text in enumerate(headings)]
    for found in (list(usual.items()), firsts, seconds):
        settled = set(roles)
        for rivals in ((FLAT, GEOGRAPHIC), ({"r"}, {"diameter"})):
            settled.update(*(other for own, other in (rivals, rivals[::-1]) if own & roles.keys()))
        for role, column in found:
            if role is None or role in settled or column in roles.values():
                continue
            if role in roles and (found is firsts or role in GEOGRAPHIC):
                roles[role], choice = _better(table, role, roles[role], column)
                choices.append(choice)
            roles.setdefault(role, column)
    if "r" in roles:
        roles.pop("diameter", None)
    return dict(sorted(roles.items(), key=lambda entry: entry[1])), choices


def _better(table: Table, role: str, first: int, second: int) -> tuple[int, str]:
    """Choose between two columns that could both have a role, and say why."""
    is_number_role = role in (*_LENGTHS, *GEOGRAPHIC)
    filled, agree = [0, 0], True
    for row in table.rows():
        pair = ["".join(row.cells[column : column + 1]) for column in (first, second)]
        values = [_value(cell) if is_number_role else cell or None for cell in pair]
        filled = [count + (value is not None) for count, value in zip(filled, values, strict=True)]
        # "450 m" beside 300 is no number here, but is not to be passed over.
        unread = None in values and role in _LENGTHS and all(re.search(r"\d", c) for c in pair)
        agree = agree and not unread and (None in values or values[0] == values[1])
    titles = table.headings[first], table.headings[second]
    if is_number_role and len({symbol_of(unit_in(title)) for title in titles} - {""}) > 1:
        agree = agree and not min(filled)
    if not agree and role not in ("id", "label"):
        raise SceneError(
            f"both {titles[0]!r:.40} and {titles[1]!r:.40} could be {role}; "
            f"choose with --columns '{role}={titles[0]:.40}'"
        )
    pick = int(filled[1] > filled[0])
    why = "is fuller than" if filled[0] != filled[1] else "agrees with" if agree else "comes before"
    return (first, second)[pick], f"{titles[pick]!r:.40} {why} {titles[1 - pick]!r:.40}."


def _value(cell: str) -> float | None:
    text = decimals.narrow(cell).replace(",", ".")
    return float(text) if is_number(text) else None


def _described(roles: dict[str, int], headings: Sequence[str], width: int) -> Layout:
    titles = {
        role: headings[column] if column < len(headings) else role for role, column in roles.items()
    }
    given = {role: unit_in(titles[role]) for role in _LENGTHS if role in roles}
    stated = {role: symbol_of(unit) for role, unit in given.items() if unit}
    stated |= {role: angle_unit_in(titles[role]) for role in ANGLE_ROLES if role in roles}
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
    return Layout(roles, max(width, len(headings), max(roles.values()) + 1), stated, note)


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
