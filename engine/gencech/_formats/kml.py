"""KML and KMZ, read as the GeoJSON that says the same."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO, StringIO
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from gencech._base import SceneError
from gencech._formats import limits
from gencech._formats.encodings import decode
from gencech._lazy import charset_normalizer

_MOST_OPEN_ELEMENTS = 1_000_000


def kml_features(data: bytes, encoding: str | None = None) -> tuple[dict[str, Any], str]:
    """Return the GeoJSON, and a warning about links. Only those within a KMZ are followed."""
    features: list[Any] = []
    unfollowed = 0
    with _as_damage():
        archive = limits.open_archive(data) if data.startswith(b"PK") else None
        members = archive.namelist() if archive else []
        waiting = [_main_file(members)] if archive else [""]
        for name in waiting:
            content = archive.read(name) if archive else data
            limits.check_count(len(features) + content.count(b"<Placemark"))
            own, links = _placemarks(content, encoding)
            features += own
            for link in links:
                target = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(link)))
                if target not in members or not target.lower().endswith(".kml"):
                    unfollowed += 1
                elif target not in waiting:
                    waiting.append(target)
    warning = (
        f"Links to other files, which were not followed: {unfollowed:,}." if unfollowed else ""
    )
    return {"type": "FeatureCollection", "crs": "OGC:CRS84", "features": features}, warning


def _main_file(members: list[str]) -> str:
    found = [name for name in members if name.lower().endswith(".kml")]
    return min(found, key=lambda name: ("/" in name, name.lower() != "doc.kml"))


def _declaration(data: bytes) -> bytes:
    return data[: data.find(b"?>", 0, 200) + 1]


def _placemarks(data: bytes, encoding: str | None) -> tuple[list[Any], list[str]]:
    """Return the features of one KML file, and where its network links point."""
    # The parser knows no encoding with several bytes to a letter but Unicode's, so it gets text.
    encoding = encoding or charset_normalizer.utils.any_specified_encoding(_declaration(data))
    stream = StringIO(decode(data, encoding).text.lstrip()) if encoding else BytesIO(data.lstrip())
    links: list[str] = []
    features, held, inside = [], 0, 0
    try:
        for event, element in iterparse(stream, ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            is_wanted = tag in ("Placemark", "NetworkLink")
            if event == "start":
                inside, held = inside + is_wanted, held + 1
                if held > _MOST_OPEN_ELEMENTS:
                    raise SceneError("the KML has too much that is not a placemark")
            elif is_wanted:
                if tag == "Placemark":
                    features.append(_feature(element))
                else:
                    links.append(element.findtext(".//{*}href", "").strip())
                inside, held = inside - 1, held - sum(1 for _ in element.iter())
                element.clear()
            elif not inside:
                element.clear()
    # Each XML parser has a ParseError of its own, and all are SyntaxErrors.
    except (SyntaxError, LookupError, ValueError) as error:
        raise SceneError(f"not readable KML ({error!s:.80})") from None
    return features, links


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except SceneError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError):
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
    for shape in ("LineString", "LinearRing", "Track", "Model") if not parts else ():
        lines = map(_positions, placemark.iterfind(f".//{{*}}{shape}"))
        parts += [{"type": "LineString"} | ({"coordinates": at} if at else {}) for at in lines]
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
