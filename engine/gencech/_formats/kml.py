"""KML and KMZ, read as the GeoJSON that says the same."""

import zipfile
import zlib
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from gencech._base import SceneError
from gencech._formats import limits

_MOST_OPEN_ELEMENTS = 1_000_000


def kml_features(data: bytes) -> dict[str, Any]:
    if data.startswith(b"PK"):
        data = _unpacked(data)
    limits.check_count(data.count(b"<Placemark"))
    features, held, inside = [], 0, 0
    try:
        for event, element in iterparse(BytesIO(data.lstrip()), ("start", "end")):
            is_placemark = element.tag.rpartition("}")[2] == "Placemark"
            if event == "start":
                inside, held = inside + is_placemark, held + 1
                if held > _MOST_OPEN_ELEMENTS:
                    raise SceneError("the KML has too much that is not a placemark")
            elif is_placemark:
                features.append(_feature(element))
                inside, held = inside - 1, held - sum(1 for _ in element.iter())
                element.clear()
            elif not inside:
                element.clear()
    except (ParseError, DefusedXmlException, LookupError, ValueError) as error:
        raise SceneError(f"not readable KML ({error!s:.80})") from None
    return {"type": "FeatureCollection", "features": features}


def _unpacked(data: bytes) -> bytes:
    try:
        archive = limits.open_archive(data)
        return archive.read(
            next(name for name in archive.namelist() if name.lower().endswith(".kml"))
        )
    except SceneError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        StopIteration,
        RuntimeError,
        EOFError,
        ValueError,
        OSError,
    ):
        raise SceneError("not a readable KMZ file") from None


def _feature(placemark: Element) -> dict[str, Any]:
    properties = {"name": placemark.findtext("{*}name", "")}
    for entry in placemark.iterfind(".//{*}Data"):
        properties[entry.get("name", "")] = entry.findtext("{*}value", "")
    for entry in placemark.iterfind(".//{*}SimpleData"):
        properties[entry.get("name", "")] = entry.text or ""
    parts: list[dict[str, Any]] = [
        {"type": "Point", "coordinates": [*_positions(point), None][0]}
        for point in placemark.iterfind(".//{*}Point")
    ]
    for polygon in placemark.iterfind(".//{*}Polygon"):
        sides = ("{*}outerBoundaryIs/{*}LinearRing", "{*}innerBoundaryIs/{*}LinearRing")
        rings = [_positions(ring) for side in sides for ring in polygon.iterfind(side)]
        parts.append({"type": "Polygon", "coordinates": rings})
    parts += [{"type": "LineString"} for _ in placemark.iterfind(".//{*}LineString")]
    geometry = {"type": "GeometryCollection", "geometries": parts} if len(parts) != 1 else parts[0]
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _positions(shape: Element) -> list[list[Any]]:
    text = ",".join(map(str.strip, shape.findtext("{*}coordinates", "").split(",")))
    return [list(map(_number, position.split(","))) for position in text.split()]


def _number(text: str) -> float | str:
    """Text that is no number stays, to be named in a message."""
    try:
        return float(text)
    except ValueError:
        return text


def is_kml(data: bytes, suffix: str) -> bool:
    return suffix in (".kml", ".kmz") or (b"<kml" in data[:500] and data.lstrip()[:1] == b"<")
