"""The points of a GeoJSON document, as a table."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.source import Row, Table
from gencech._lazy import pyproj

# The `kind` of each feature that GenCech writes.
BALL, FIELD, HOLE, GAP = "ball", "field", "hole", "gap"
_KINDS = (
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "Polygon",
    "MultiPolygon",
)
_MOST_PROPERTIES = 1000


def is_geojson(document: Any) -> bool:
    return (
        isinstance(document, dict) and "format" not in document and document.get("type") in _KINDS
    )


def geojson_table(document: dict[str, Any], place: str = "feature") -> Table:
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list):
        raise SceneError('"features" must be a list')
    limits.check_count(len(features) // 2)
    to_degrees = degrees_from(document)
    keys: dict[str, None] = {}
    unused, outline, points = 0, None, 0
    for feature in features:
        properties, geometry = _parts(feature)
        found = len(_points(geometry))
        points += found
        if found:
            keys.update(dict.fromkeys(properties))
        elif properties.get("kind") == FIELD:
            outline = geometry
        else:
            unused += properties.get("kind") not in (HOLE, GAP)
    if not points:
        raise SceneError("there are no points in it; a polygon can be given as --field")
    names = list(keys)[:_MOST_PROPERTIES]

    def rows() -> Iterator[Row]:
        for number, feature in enumerate(features, 1):
            properties, geometry = _parts(feature)
            cells = [_text(properties.get(name)) for name in names]
            for position in _points(geometry):
                if isinstance(position, list) and len(position) > 1:
                    yield Row(number, [*map(_text, to_degrees(position[:2])), *cells])
                else:
                    yield Row(number, ["", "", *cells], "it has no position")

    note = f"Lines and polygons not used: {unused:,}; --field reads polygons." if unused else ""
    headings = ["longitude", "latitude", *names]
    return Table(rows, len(features), headings, 1, place, "lon,lat", note=note, outline=outline)


def degrees_from(document: dict[str, Any]) -> Callable[[list[Any]], list[Any]]:
    """GeoJSON from before RFC 7946 may name another coordinate system."""
    name = json.dumps(document.get("crs"))
    if document.get("crs") is None or re.search(r"CRS:?84|EPSG:+4326", name, re.IGNORECASE):
        return lambda position: position
    code = re.search(r"EPSG:[\d.]*:?(?<=:)(\d{4,6})\b", name, re.IGNORECASE)
    try:
        transformer = pyproj.Transformer.from_crs(
            f"EPSG:{code[1] if code else 0}", 4326, always_xy=True
        )
    except pyproj.exceptions.ProjError:
        raise SceneError(f'the "crs" {name:.80} is not a known EPSG code') from None

    def convert(position: list[Any]) -> list[Any]:
        numeric = all(type(x) in (int, float) and abs(x) < 1e12 for x in position)
        return list(transformer.transform(*position[:2])) if numeric else position

    return convert


def _parts(feature: Any) -> tuple[dict[str, Any], Any]:
    if not isinstance(feature, dict) or feature.get("type") != "Feature":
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
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if (
        kind == "GeometryCollection"
        and isinstance(parts := geometry.get("geometries"), list)
        and parts
    ):
        return [point for part in parts for point in _points(part)]
    if kind in ("Point", "MultiPoint"):
        given = geometry.get("coordinates")
        return given if kind == "MultiPoint" and isinstance(given, list) else [given]
    return [] if kind in ("LineString", "MultiLineString", "Polygon", "MultiPolygon") else [None]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\0", "").strip()
    return (
        "" if value is None else repr(value) if type(value) in (int, float) else json.dumps(value)
    )
