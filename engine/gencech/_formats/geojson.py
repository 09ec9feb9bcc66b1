"""A GeoJSON document: its points as a table, and its polygons as a field."""

from collections.abc import Iterator
from typing import Any

from gencech._base import SceneError
from gencech._formats import limits, osm
from gencech._formats.draft import Draft
from gencech._formats.features import (
    DEMAND,
    FIELD,
    SITE,
    WALL,
    Feature,
    Features,
    as_text,
    named_system,
    points_of,
)
from gencech._formats.headings import role_of
from gencech._formats.source import Reading, Row, Table
from gencech._scene import (
    UNKNOWN,
    CoordinateSystem,
    Places,
    Scene,
    Walls,
    parse_places,
    polygons_in,
    polygons_of,
    type_of,
    with_field,
    with_located,
)

_MOST_PROPERTIES = 1000


def read_geojson(
    document: dict[str, Any], reading: Reading, place: str = "feature", warning: str = ""
) -> Draft | Table:
    """A document with polygons and no points gives a scene with only a field."""
    features, system = Features(document), named_system(document)
    limits.check_count(len(features.all) // 2)
    unmarked = features.unmarked()
    sensors = [feature for feature in unmarked if points_of(feature.geometry)]
    unused = len(unmarked) - len(sensors)
    has_walls = features.is_own and features.of_kind(WALL)
    walls = Walls(wall for _, wall in features.walls()) if has_walls else None
    places = _places_in(features)
    if not sensors:
        located: dict[str, Walls | Places] = {"walls": walls} if walls else {}
        located |= places
        return _without_sensors(document, reading, located, warning, has_lines=unused > 0)

    notes = [f"Lines and polygons not used: {unused:,}; --field reads polygons."] if unused else []
    if reading.level is not None:
        sensors = _on_level(sensors, reading.level, notes)
    if osm.is_export(feature.properties for feature in sensors):
        doubts = [warning, _levels_doubt(sensors) if reading.level is None else ""]
        doubts.append(osm.directions_doubt(feature.properties for feature in sensors))
        warning = " ".join(filter(None, doubts))
        entries = [(each, osm.cameras_of(each.properties)) for each in sensors]
    else:
        entries = [(each, [each.properties]) for each in sensors]
    names = list({key: None for _, own in entries for tags in own for key in tags})
    names = names[:_MOST_PROPERTIES]
    ids = [column for column, name in enumerate(names) if role_of(name) == "id"]

    def rows() -> Iterator[Row]:
        for (number, _, geometry), own in entries:
            parts = [(position, tags) for position in points_of(geometry) for tags in own]
            for part, (position, tags) in enumerate(parts, 1):
                cells = [as_text(tags.get(name)) for name in names]
                for column in ids if len(parts) > 1 else ():  # Each sensor needs its own id.
                    cells[column] = cells[column] and f"{cells[column]}-{part}"
                if isinstance(position, list) and len(position) > 1:
                    yield Row(number, [*map(as_text, position[:2]), *cells])
                else:
                    yield Row(number, ["", "", *cells], "it has no position")

    return Table(
        rows,
        len(features.all),
        ["longitude", "latitude", *names],
        1,
        place,
        "lon,lat",
        note=" ".join(notes),
        system=system,
        outline=field_in(document) if features.of_kind(FIELD) else None,
        walls=walls or None,
        places=places,
        own=features.own,
        warning=warning,
    )


def field_in(document: Any) -> Any:
    """Return the features marked as the field, or else all but the results that we wrote."""
    if type_of(document) != "featurecollection":
        return document
    features = Features(document)
    chosen = features.of_kind(FIELD) or features.unmarked()
    return {"features": [document["features"][feature.number - 1] for feature in chosen]}


def _without_sensors(
    document: Any,
    reading: Reading,
    located: dict[str, Walls | Places],
    warning: str,
    *,
    has_lines: bool,
) -> Draft:
    system, scene = named_system(document), Scene.empty(2)
    presumed = CoordinateSystem.named(reading.crs) if reading.crs else UNKNOWN
    note, doubts = "", tuple[str, ...]()
    if next(polygons_in(outline := field_in(document)), None) is not None:
        scene, note, doubts = with_field(scene, polygons_of(outline), system, presumed)
        note = f"It has no points, so its polygons became the field. {note}".strip()
    elif not located:
        advice = "; --walls reads lines" if has_lines else ""
        raise SceneError(f"there are no points or polygons in it{advice}. {warning}".strip(". "))
    for name, part in located.items():
        scene = with_located(scene, name, part, system, presumed).scene
    return Draft.whole(scene, note, [*doubts, *filter(None, [warning])])


def _places_in(features: Features) -> dict[str, Places]:
    """Return the demand and the sites that GenCech wrote."""
    places: dict[str, Places] = {}
    for part, kind in (("demand", DEMAND), ("sites", SITE)) if features.is_own else ():
        entries = [
            {key: x for key, x in properties.items() if key != "kind" and x is not None}
            | {"point": position[:2] if isinstance(position, list) else None}
            for _, properties, geometry in features.of_kind(kind)
            for position in points_of(geometry)
        ]
        places |= {part: parse_places(entries, part)} if entries else {}
    return places


def _on_level(points: list[Feature], level: float, notes: list[str]) -> list[Feature]:
    kept = [each for each in points if level in (osm.levels_of(each.properties) or {level})]
    if not kept:
        known = osm.levels_in_words(_levels_of(points))
        raise SceneError(f"no point is on level {level:g}; its levels are {known}")
    if len(kept) < len(points):
        notes.append(f"Points on other levels than {level:g}: {len(points) - len(kept):,}.")
    return kept


def _levels_doubt(points: list[Feature]) -> str:
    if len(levels := _levels_of(points)) < 2:
        return ""
    known = osm.levels_in_words(levels)
    return f"The points are on the levels {known}, and were laid on one floor; --level chooses one."


def _levels_of(points: list[Feature]) -> set[float]:
    return {level for feature in points for level in osm.levels_of(feature.properties)}
