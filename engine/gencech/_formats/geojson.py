"""A GeoJSON document: its points as a table, and its polygons as a field."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.draft import Draft
from gencech._formats.headings import role_of
from gencech._formats.source import Reading, Row, Table
from gencech._scene import (
    DEGREES,
    UNKNOWN,
    CoordinateSystem,
    Scene,
    Wall,
    Walls,
    checked_transmission,
    is_number,
    is_point,
    polygons_in,
    polygons_of,
    type_of,
    with_field,
    with_located,
)

# The `kind` of each feature that GenCech writes, and the member that says the rest of its scene.
BALL, FIELD, HOLE, GAP, WALL = "ball", "field", "hole", "gap", "wall"
OWN = "gencech"
_SHAPES = ("linestring", "multilinestring", "polygon", "multipolygon")
_GEOMETRIES = ("geometrycollection", "point", "multipoint", *_SHAPES)
_TYPES = ("featurecollection", "feature", *_GEOMETRIES)
_MOST_PROPERTIES = 1000


def is_geojson(document: Any) -> bool:
    return type_of(document) in _TYPES and "format" not in document


def read_geojson(
    document: dict[str, Any], reading: Reading, place: str = "feature", warning: str = ""
) -> Draft | Table:
    """A document with polygons and no points gives a scene with only a field."""
    features, system = _features(document), named_system(document)
    limits.check_count(len(features) // 2)
    is_own = isinstance(document.get(OWN), dict)
    marked = [each for each in features if is_own and _kind(each) == WALL]
    walls = Walls(wall for _, wall in walls_in({"type": "FeatureCollection", "features": marked}))
    keys: dict[str, None] = {}
    unused, points = 0, 0
    for feature in features:
        properties, geometry = _parts(feature)
        found = len(_points(geometry))
        points += found
        if found:
            keys.update(dict.fromkeys(properties))
        else:
            unused += _kind(feature) not in (FIELD, HOLE, GAP, WALL)
    if not points:
        if next(polygons_in(outline := field_in(document)), None) is None:
            advice = "; --walls reads lines" if unused else ""
            raise SceneError(
                f"there are no points or polygons in it{advice}. {warning}".strip(". ")
            )
        presumed = CoordinateSystem.named(reading.crs) if reading.crs else UNKNOWN
        scene, note, doubts = with_field(Scene.empty(2), polygons_of(outline), system, presumed)
        if walls:
            scene = with_located(scene, "walls", walls, system).scene
        note = f"It has no points, so its polygons became the field. {note}".strip()
        return Draft.whole(scene, note, [*doubts, *filter(None, [warning])])
    names = list(keys)[:_MOST_PROPERTIES]
    ids = [column for column, name in enumerate(names) if role_of(name) == "id"]

    def rows() -> Iterator[Row]:
        for number, feature in enumerate(features, 1):
            properties, geometry = _parts(feature)
            shared = [_text(properties.get(name)) for name in names]
            for part, position in enumerate(positions := _points(geometry), 1):
                cells = shared.copy()
                for column in ids if len(positions) > 1 else ():  # Each point needs its own id.
                    cells[column] = cells[column] and f"{cells[column]}-{part}"
                if isinstance(position, list) and len(position) > 1:
                    yield Row(number, [*map(_text, position[:2]), *cells])
                else:
                    yield Row(number, ["", "", *cells], "it has no position")

    return Table(
        rows,
        len(features),
        ["longitude", "latitude", *names],
        1,
        place,
        "lon,lat",
        note=f"Lines and polygons not used: {unused:,}; --field reads polygons." if unused else "",
        system=system,
        outline=field_in(document) if any(_kind(each) == FIELD for each in features) else None,
        walls=walls or None,
        own=document[OWN] if is_own else None,
        warning=warning,
    )


def field_in(document: Any) -> Any:
    """Return the features marked as the field, or else all but the holes and gaps that we wrote."""
    if type_of(document) != "featurecollection":
        return document
    features = _features(document)
    marked = [feature for feature in features if _kind(feature) == FIELD]
    return {"features": marked or [each for each in features if _kind(each) not in (HOLE, GAP)]}


def walls_in(document: Any) -> Iterator[tuple[str, Wall]]:
    """Yield each line and each polygon's ring as a wall, with the name of its layer."""
    features = _features(document) if isinstance(document, dict) else []
    marked = {number for number, each in enumerate(features, 1) if _kind(each) == WALL}
    for number, feature in enumerate(features, 1):
        if (marked and number not in marked) or _kind(feature) in (FIELD, HOLE, GAP):
            continue
        properties, geometry = _parts(feature)
        properties = {key.lower(): value for key, value in properties.items()}
        given, name = properties.get("transmission"), f"feature {number}"
        given = float(given) if isinstance(given, str) and is_number(given.strip()) else given
        transmission = math.nan if given in (None, "") else checked_transmission(given, name)
        if geometry and type_of(geometry) not in _GEOMETRIES:
            raise SceneError(f"{name}: its geometry is of no type that GeoJSON has")
        for line in _lines(geometry):
            line = line if isinstance(line, list | tuple) else ()
            points = [point[:2] if isinstance(point, list | tuple) else point for point in line]
            if len(points) < 2 or not all(is_point(point, 2) for point in points):
                raise SceneError(f"{name}: a line needs at least two points, each finite [x, y]")
            wall = Wall(tuple(map(tuple, points)), transmission, _text(properties.get("material")))
            yield _text(properties.get("layer")), wall


def _lines(geometry: Any) -> Iterator[Any]:
    kind = type_of(geometry)
    parts = geometry.get("geometries", geometry.get("coordinates")) if kind else None
    if kind == "linestring" or (kind in _SHAPES and not isinstance(parts, list | tuple)):
        yield parts
    elif kind == "multilinestring":
        yield from parts or ()
    elif kind == "geometrycollection" and isinstance(parts, list | tuple):
        yield from (line for part in parts for line in _lines(part))
    else:
        for polygon in polygons_in(geometry):
            for ring in polygon if isinstance(polygon, list | tuple) else [None]:
                corners = list(ring) if isinstance(ring, list | tuple) else []
                is_closed = corners[:1] == corners[-1:]
                yield corners if is_closed else [*corners, corners[0]]


def named_system(document: Any) -> CoordinateSystem:
    """GeoJSON from before RFC 7946 may name its coordinate system, in one of several ways."""
    if not isinstance(document, dict) or (crs := document.get("crs")) is None:
        return UNKNOWN
    if re.search(r"CRS:?84|EPSG:+4326\b", json.dumps(crs), re.IGNORECASE):
        return DEGREES
    name = crs
    if isinstance(crs, dict) and isinstance(given := crs.get("properties"), dict):
        name = given.get("name") or given.get("href") or f"{crs.get('type')}:{given.get('code')}"
    try:
        return CoordinateSystem.named(str(name))
    except SceneError as error:
        raise SceneError(f'its "crs" cannot be used: {error}') from None


def _features(document: dict[str, Any]) -> list[Any]:
    features = document.get("features") if type_of(document) == "featurecollection" else [document]
    if not isinstance(features, list):
        raise SceneError('"features" must be a list')
    return features


def _kind(feature: Any) -> str:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    return str(properties.get("kind")).lower() if isinstance(properties, dict) else ""


def _parts(feature: Any) -> tuple[dict[str, Any], Any]:
    if type_of(feature) != "feature" and not (isinstance(feature, dict) and "geometry" in feature):
        return {}, feature
    properties = feature.get("properties")
    properties = properties if isinstance(properties, dict) else {}
    named = (
        {"id": feature["id"]}
        if "id" in feature and not any(key.lower() == "id" for key in properties)
        else {}
    )
    return named | properties, feature.get("geometry")


def _points(geometry: Any) -> list[Any]:
    """A feature with no geometry at all gives one unusable position."""
    kind = type_of(geometry)
    if (
        kind == "geometrycollection"
        and isinstance(parts := geometry.get("geometries"), list)
        and parts
    ):
        return [point for part in parts for point in _points(part)]
    if kind in ("point", "multipoint"):
        given = geometry.get("coordinates")
        return given if kind == "multipoint" and isinstance(given, list) else [given]
    return [] if kind in _SHAPES else [None]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\0", "").strip()
    return (
        "" if value is None else repr(value) if type(value) in (int, float) else json.dumps(value)
    )
