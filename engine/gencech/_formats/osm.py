"""What OpenStreetMap's tags mean, in the GeoJSON that Overpass, osmium and QGIS export."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from gencech._formats import angles
from gencech._scene import decimals

Tags = Mapping[str, Any]

BEARING = "camera:direction"
UNTAGGED = "other"
_ID_KEYS = "@id", "osm_id", "osm_way_id", "other_tags"
_ID = re.compile(r"(node|way|relation)/\d+")
# GDAL gives a few tags a column each, and packs the rest into one text.
_PACKED_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')
# The first of these that a feature has says what it is.
_MAIN_KEYS = (
    *("building", "building:part", "indoor", "barrier", "wall", "highway", "railway", "waterway"),
    *("power", "man_made", "natural", "landuse", "leisure", "amenity", "boundary", "route"),
)
_NO_WALLS = "roof", "carport", "no"  # Of the values of "building".
WALL_LAYERS = (
    *("building", "building:part", "wall", "indoor=wall", "indoor=room", "indoor=column"),
    *("barrier=wall", "barrier=city_wall", "barrier=retaining_wall"),
)
_LEVELS = re.compile(r"\s*(-?\d{1,3}(?:\.\d+)?)\s*(?:[-–]\s*(-?\d{1,3})\s*)?", re.ASCII)


def tags_of(properties: Tags) -> dict[str, Any]:
    """Return a feature's properties, with the tags that an exporter packed into one of them."""
    tags = dict(properties)
    if isinstance(tags.get("tags"), Mapping):
        tags |= tags.pop("tags")
    if isinstance(packed := tags.get("other_tags"), str):
        tags |= _PACKED_TAG.findall(packed)
    return tags


def is_export(features: Iterable[Tags]) -> bool:
    """Tell whether features carry OpenStreetMap's ids, or its tags for cameras."""
    return any(
        any(key in tags for key in (*_ID_KEYS, BEARING, "surveillance:type"))
        or tags.get("man_made") == "surveillance"
        or _ID.fullmatch(str(tags.get("id")))
        for tags in features
    )


def is_tagged(features: Sequence[Tags]) -> bool:
    """Tell whether features are tagged as OpenStreetMap's are. Its "layer" is a whole number."""
    layers = (str(tags.get("layer") or 0) for tags in features)
    return any(layer_of(tags) != UNTAGGED for tags in features) and all(
        map(decimals.is_number, layers)
    )


def layer_of(tags: Tags) -> str:
    """Name what a feature is, as a drawing would name its layer."""
    for key in _MAIN_KEYS:
        value = tags.get(key)
        if not value or value == "no" or (key == "indoor" and value == "yes"):
            continue
        has_kinds = key in ("indoor", "barrier") or (key == "building" and value in _NO_WALLS)
        return f"{key}={value}" if has_kinds else key
    return UNTAGGED


def levels_of(tags: Tags) -> frozenset[float]:
    """Return the floors that a feature is on, as in "1", "0;1" or "-1-2". It may name none."""
    levels: set[float] = set()
    for part in re.split("[;,]", f"{tags.get('level')};{tags.get('repeat_on')}"[:1000]):
        if found := _LEVELS.fullmatch(part):
            levels.add(first := float(found[1]) + 0.0)
            levels.update(range(math.ceil(first), int(found[2]) + 1) if found[2] else ())
    return frozenset(levels)


def levels_in_words(levels: Iterable[float]) -> str:
    return ", ".join(f"{level:g}" for level in sorted(levels))


def cameras_of(tags: Tags) -> list[Tags]:
    """Return the tags of each camera on one mast. Both tags for its direction are bearings."""
    if not (stated := _stated_bearings(tags)):
        return [tags]
    others = {key: value for key, value in tags.items() if key != "direction"}
    return [others | {BEARING: text if angles.is_direction(text) else ""} for text in stated]


def directions_doubt(features: Iterable[Tags]) -> str:
    """Anybody may type anything into a tag, and one "forward" must not stop a whole town."""
    stated = (text for tags in features for text in _stated_bearings(tags))
    if not (odd := [text for text in stated if not angles.is_direction(text)]):
        return ""
    return f"Directions that are no bearings, such as {odd[0]!r:.30}, were not used: {len(odd):,}."


def _stated_bearings(tags: Tags) -> list[str]:
    stated = (tags.get(key) for key in (BEARING, "direction"))
    text = next((str(text) for text in stated if text not in (None, "")), "")
    return [part.strip() for part in text.split(";") if part.strip()]
