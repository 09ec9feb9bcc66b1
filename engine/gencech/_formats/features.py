"""The features of a GeoJSON document: their properties, their points and their lines."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gencech._base import SceneError
from gencech._formats import osm
from gencech._scene import (
    DEGREES,
    UNKNOWN,
    CoordinateSystem,
    Wall,
    checked_transmission,
    is_number,
    is_point,
    polygons_in,
    type_of,
)

# The `kind` of each feature that GenCech writes, and the member that says the rest of its scene.
BALL, FIELD, HOLE, GAP, WALL = "ball", "field", "hole", "gap", "wall"
DEMAND, SITE, LINK, REGION = "demand", "site", "link", "region"
OWN = "gencech"
_SHAPES = ("linestring", "multilinestring", "polygon", "multipolygon")
_GEOMETRIES = ("geometrycollection", "point", "multipoint", *_SHAPES)
_TYPES = ("featurecollection", "feature", *_GEOMETRIES)


class Feature(NamedTuple):
    number: int
    properties: dict[str, Any]
    geometry: Any

    @property
    def kind(self) -> str:
        return str(self.properties.get("kind")).lower()


class Features:
    def __init__(self, document: Any) -> None:
        is_collection = type_of(document) == "featurecollection"
        entries = document.get("features") if is_collection else [document]
        if not isinstance(entries, list):
            raise SceneError('"features" must be a list')
        self.all = [Feature(number, *_parts(entry)) for number, entry in enumerate(entries, 1)]
        member = document.get(OWN) if isinstance(document, dict) else None
        self.own: dict[str, Any] | None = member if isinstance(member, dict) else None
        # A program such as QGIS keeps the features when it saves them, and drops that member.
        self.is_own = self.own is not None or bool(self.of_kind(BALL))

    def of_kind(self, kind: str) -> list[Feature]:
        return [feature for feature in self.all if feature.kind == kind]

    def unmarked(self) -> list[Feature]:
        """Return those that are not marked as a result, or as another part of a scene.

        In anybody else's file, a "site" or a "region" is a word like any other.
        """
        marks = (FIELD, HOLE, GAP, *((WALL, DEMAND, SITE, LINK, REGION) if self.is_own else ()))
        return [feature for feature in self.all if feature.kind not in marks]

    def walls(self) -> Iterator[tuple[dict[str, Any], Wall]]:
        """Yield each line and each polygon's ring as a wall, after the properties that it has."""
        for number, properties, geometry in self.of_kind(WALL) or self.unmarked():
            properties = {key.lower(): value for key, value in properties.items()}
            given, name = properties.get("transmission"), f"feature {number}"
            given = float(given) if isinstance(given, str) and is_number(given.strip()) else given
            transmission = math.nan if given in (None, "") else checked_transmission(given, name)
            if geometry and type_of(geometry) not in _GEOMETRIES:
                raise SceneError(f"{name}: its geometry is of no type that GeoJSON has")
            material = as_text(properties.get("material"))
            for line in _lines(geometry):
                yield properties, Wall(_checked_line(line, name), transmission, material)


def is_geojson(document: Any) -> bool:
    return type_of(document) in _TYPES and "format" not in document


def _checked_line(line: Any, name: str) -> tuple[tuple[float, float], ...]:
    line = line if isinstance(line, list | tuple) else ()
    points = [point[:2] if isinstance(point, list | tuple) else point for point in line]
    if len(points) < 2 or not all(is_point(point, 2) for point in points):
        raise SceneError(f"{name}: a line needs at least two points, each finite [x, y]")
    return tuple(map(tuple, points))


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
    return named | osm.tags_of(properties), feature.get("geometry")


def points_of(geometry: Any) -> list[Any]:
    """A feature with no geometry at all gives one unusable position."""
    kind = type_of(geometry)
    if (
        kind == "geometrycollection"
        and isinstance(parts := geometry.get("geometries"), list)
        and parts
    ):
        return [point for part in parts for point in points_of(part)]
    if kind in ("point", "multipoint"):
        given = geometry.get("coordinates")
        return given if kind == "multipoint" and isinstance(given, list) else [given]
    return [] if kind in _SHAPES else [None]


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\0", "").strip()
    return (
        "" if value is None else repr(value) if type(value) in (int, float) else json.dumps(value)
    )
