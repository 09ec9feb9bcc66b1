"""The roles that a column can have, and the headings that name them."""

import re
from collections.abc import Collection, Sequence

from gencech._scene import SYMBOLS, decimals

_BALL_ROLES = ("id", "x", "y", "z", "lon", "lat", "r", "diameter", "label", "enabled", "units", "t")
ANGLE_ROLES = ("direction", "bearing", "aperture")
CONE_ROLES = (*ANGLE_ROLES, "line_of_sight")
# Each of these is its own heading in the tables that GenCech writes.
TYPE_ROLES = ("type_radius", "type_color", "type_cost", "type_purpose", "type_keys")
ROLES = (
    *_BALL_ROLES,
    "type",
    *TYPE_ROLES,
    *CONE_ROLES,
    "installed",
    "other_keys",
    "weight",
    "mounting_cost",
)
TEXT_ROLES = ("label", "units", "type", "type_color", "type_purpose", "type_keys", "other_keys")
SWITCHES = dict.fromkeys(["1", "true", "yes", "on"], True)
SWITCHES |= dict.fromkeys(["0", "false", "no", "off"], False)
FLAT, GEOGRAPHIC = {"x", "y"}, {"lon", "lat"}
_PLACE = "(?:loc|location|pos|position|coord|coordinate|center|centre|c)"
_DEGREES = "(?:decimal|gps|geo|wgs84|site|station|sensor)?{}(?:deg|degrees|dd|wgs84)?"
_IN_ANGLES = "(?:(?:in)?(deg|degrees|rad|radians|gon))?"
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
SECOND_NAMES = {
    "lon": _DEGREES.format("(?:lon|long|lng|longitude)"),
    "lat": _DEGREES.format("(?:lat|latitude)"),
    "r": "rad|reach|(?:sensor|detection|cell)(?:radius|range)",
    "diameter": "(?:sensing|coverage)?(?:diameter|diam|dia)",
    "label": "title|(?:site|station|sensor|device|node|tower)name",
    "units": "units",
    "t": "t|times?|timestamp|datetime|seconds|timesec|timeseconds",
    "type": "sensortype",
    "type_radius": "typeradius",
    "type_color": "typecolou?r",
    "type_cost": "type(?:cost|price)",
    "type_purpose": "typepurpose",
    "type_keys": "typekeys",
    "other_keys": "otherkeys",
    "installed": "installed",
    "direction": f"(?:direction|aim){_IN_ANGLES}",
    "bearing": f"(?:bearing|azimuth|heading|cameradirection){_IN_ANGLES}",
    "aperture": f"(?:camera)?(?:aperture|h?fov|fieldofview|beamwidth){_IN_ANGLES}",
    "line_of_sight": "lineofsight",
    "weight": "weights?|demand|population|pop|households|people",
    "mounting_cost": "(?:mount|mounting|install|installation|site)?(?:cost|price)",
}
_SYMBOLS = "|".join(symbol for symbol in SYMBOLS if symbol != "in")
_UNIT = re.compile(rf"\s*[(\[]([^()\[\]]*)[)\]]$|(?:[_ ]in)?[_ /]({_SYMBOLS})$", re.IGNORECASE)


def role_of(heading: str, names: dict[str, str] = _NAMES) -> str | None:
    name = re.sub(r"[\W_]", "", _UNIT.sub("", decimals.narrow(heading[:80])).lower())
    return next((role for role, known in names.items() if re.fullmatch(known, name)), None)


def names_a_position(cells: Sequence[str]) -> bool:
    roles = {role_of(cell) or role_of(cell, SECOND_NAMES) for cell in cells[:2000]}
    return has_position(roles)


def has_position(roles: Collection[str | None]) -> bool:
    return FLAT.issubset(roles) or GEOGRAPHIC.issubset(roles)


def role_named(name: str) -> str | None:
    name = name.strip()
    return name if name in ROLES else role_of(name) or role_of(name, SECOND_NAMES)


def unit_in(heading: str) -> str:
    found = _UNIT.search(decimals.narrow(heading[-80:]))
    return (found[1] or found[2] or "") if found else ""


def angle_unit_in(heading: str) -> str:
    """Return the unit in a heading such as "fov (rad)", "fov_rad" or "fovRad"."""
    found = re.search(f"{_IN_ANGLES}$", heading[-80:].lower())
    return unit_in(heading).strip() or (found and found[1]) or ""
