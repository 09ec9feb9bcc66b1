"""Work out what a table's columns mean."""

import re
from itertools import pairwise
from typing import NamedTuple

from gencech._errors import SceneError
from gencech._scene.decimals import is_number

ROLES = ("id", "x", "y", "z", "r", "label", "enabled")
_PLACE = "(?:loc|location|pos|position|coord|coordinate|center|centre|c)"
_NAMES = {
    "x": f"x{_PLACE}?|{_PLACE}x|easting",
    "y": f"y{_PLACE}?|{_PLACE}y|northing",
    "z": f"z{_PLACE}?|{_PLACE}z",
    "r": "r|(?:sensing|coverage)?(?:radius|radii|range)",
    "id": "(?:mote|node|sensor|ball|disk|point)?id|mote|node|sensor|index",
    "label": "label|name",
    "enabled": "enabled",
    "degrees": "lat|latitude|lon|long|lng|longitude",
}
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$|[_ ](m|km|cm|mm|ft)$")
_SETTLE = "add a header line such as 'id x y r', or pass --columns (such as --columns x,y,z,r)"


class Layout(NamedTuple):
    roles: dict[str, int]  # The column of each role.
    width: int
    units: str
    note: str


def role_of(heading: str) -> str | None:
    name = re.sub(r"[\W_]", "", _UNIT.sub("", heading[:80]).lower())
    return next((role for role, names in _NAMES.items() if re.fullmatch(names, name)), None)


def from_header(headings: list[str]) -> Layout:
    roles: dict[str, int] = {}
    for column, heading in enumerate(headings):
        role = role_of(heading)
        if role in ROLES and roles.setdefault(str(role), column) != column:
            raise SceneError(f"both {headings[roles[str(role)]]!r} and {heading!r} could be {role}")
    matches = (_UNIT.search(headings[roles[role]]) for role in "xyzr" if role in roles)
    units = {match[1] or match[2] for match in matches if match} - {None}
    if len(units) > 1:
        raise SceneError(f"the columns are in different units ({', '.join(sorted(units))})")
    used = [
        role if headings[column].lower() == role else f"{role} from {headings[column]!r}"
        for role, column in roles.items()
    ]
    unused = [repr(text) for i, text in enumerate(headings) if text and i not in roles.values()]
    note = f"Columns used: {', '.join(used)}." + (
        f" Not used: {', '.join(unused)}." if unused else ""
    )
    return Layout(roles, len(headings), "".join(units), note)


def from_names(names: str) -> Layout:
    """The layout that --columns gives: a role for each column, or - to skip it."""
    headings = ["" if name.strip() == "-" else name.strip() for name in names.split(",")]
    layout = from_header(headings)
    if len(layout.roles) < sum(map(bool, headings)) or not {"x", "y"} <= layout.roles.keys():
        raise SceneError(f"--columns needs x and y, and takes only {', '.join(ROLES)} and -")
    return layout


def from_values(first_column: list[str], width: int) -> Layout:
    """The layout of a table with no header, if its first column leaves no doubt."""
    numeric = [is_number(text.replace(",", ".")) for text in first_column]
    whole = [int(text) for text in first_column if re.fullmatch("[0-9]{1,15}", text)]
    all_whole = len(whole) == len(first_column)
    is_id = not any(numeric) or (all_whole and all(a < b for a, b in pairwise(whole)))
    is_x = all(numeric) and (not all_whole or 4 * len(set(whole)) <= 3 * len(whole))
    if width == 2:
        names = "x,y"
    elif is_id and 3 <= width <= 5:
        names = ("id,x,y", "id,x,y,r", "id,x,y,z,r")[width - 3]
    elif is_x and width == 4:
        names = "x,y,z,r"
    else:
        raise SceneError(f"cannot tell what the {width} columns are; {_SETTLE}")
    return from_names(names)._replace(
        note=f"No header; columns read as {names.replace(',', ', ')}."
    )
