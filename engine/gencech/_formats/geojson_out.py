"""Write GeoJSON as RFC 7946 asks: degrees, outlines anticlockwise, cut at the 180° meridian."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Progress
from gencech._formats.disk import writing_text
from gencech._formats.features import BALL, DEMAND, LINK, OWN, SITE, WALL
from gencech._formats.sensor_columns import sensor_columns, with_gaps
from gencech._lazy import shapely
from gencech._scene import (
    BENDING,
    DIRECTION,
    EARTH_RADIUS,
    Scene,
    bearings_of,
    geography,
    units,
    versions,
)

# The range, in metres, of the pieces into which a long side is cut.
_SHORTEST_SIDE, _LONGEST_SIDE = 200.0, 5000.0
# The properties of an area, and its polygons: each an outline and then its openings.
MapArea = tuple[dict[str, Any], Sequence[Sequence[Floats]]]


class Results(NamedTuple):
    """What was found in a scene, to be written beside it."""

    areas: Iterable[MapArea] = ()
    links: Ints = np.empty((0, 2), np.int64)  # Pairs of rows.
    regions: Iterable[tuple[dict[str, Any], Floats]] = ()  # Properties, and an outline.


def write_geojson(scene: Scene, results: Results, path: Path, progress: Progress) -> None:
    features = [
        _ball_features(scene, progress),
        _wall_features(scene),
        (_area_feature(scene, *area) for area in results.areas),
        _place_features(scene),
        _link_features(scene, results.links),
        (_region_feature(scene, *region) for region in results.regions),
    ]
    # Degrees alone do not say where the scene's point (0, 0) is, or what its unit and target are.
    own = {"projection": scene.parts.stored["projection"], "units": scene.units or "m"}
    own |= {"k": scene.parts.k} if scene.parts.k > 1 else {}
    if planning := _planning_of(scene):
        own["planning"] = planning
    with writing_text(path) as file:
        file.write(f'{{"type": "FeatureCollection", "{OWN}": {json.dumps(own)}, "features": [')
        for number, feature in enumerate(each for part in features for each in part):
            file.write((",\n" if number else "\n") + json.dumps(feature, ensure_ascii=False))
        file.write("\n]}\n")


def _planning_of(scene: Scene) -> dict[str, Any]:
    """Return the types, the link range and the like, as the scene file has them."""
    planning = scene.parts.stored.get("planning")
    if not isinstance(planning, dict) or scene.parts.faults:
        return {}
    planning = versions.without_marks(planning)
    if types := scene.parts.types:
        planning["sensor_types"] = [versions.without_marks(x.as_json()) for x in types.values()]
    return {key: value for key, value in planning.items() if key not in ("k", "floor_plan")}


def _feature(properties: dict[str, Any], geometry: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _ball_features(scene: Scene, progress: Progress) -> Iterator[dict[str, Any]]:
    factor, projection = geography.metres_per_unit(scene), scene.parts.projection
    assert projection is not None
    degrees = geography.degrees_of(scene, scene.centers)
    # Eight decimals are a millimetre. Twelve bring the same micrometre back, so tangency survives.
    error = np.abs(geography.metres_of(scene) - projection.to_metres(degrees.round(8))).max(axis=1)
    positions = np.where(error[:, None] < 1e-7, degrees.round(8), degrees.round(12)).tolist()
    radii, heights = (
        units.converted(a, factor).tolist() for a in (scene.radii, scene.centers[:, 2:])
    )
    others = sensor_columns(scene, factor)
    if DIRECTION in others:  # The axes of GeoJSON are true east and true north.
        others[DIRECTION] = with_gaps(((90 - bearings_of(scene)) % 360).round(9))
    for row, position in enumerate(positions):
        progress(row / len(scene))
        properties = {"kind": BALL, "id": int(scene.ids[row]), "radius": radii[row]}
        properties |= {"label": scene.labels[row], "enabled": bool(scene.enabled[row])}
        properties |= dict(zip("z", heights[row], strict=False))
        properties |= {name: column[row] for name, column in others.items()}
        yield _feature(properties, {"type": "Point", "coordinates": position})


def _wall_features(scene: Scene) -> Iterator[dict[str, Any]]:
    if walls := scene.parts.walls:
        for wall in walls.with_corners(geography.degrees_of(scene, walls.corners).round(12)).chains:
            properties = {
                "kind": WALL,
                "transmission": wall.transmission,
                "material": wall.material,
            }
            yield _feature(properties, {"type": "LineString", "coordinates": wall.points})


def _place_features(scene: Scene) -> Iterator[dict[str, Any]]:
    for kind, places in ((DEMAND, scene.parts.demand), (SITE, scene.parts.sites)):
        if places:
            positions = geography.degrees_of(scene, places.corners).round(12).tolist()
            for entry, position in zip(places.entries, positions, strict=True):
                properties = {key: value for key, value in entry.items() if key != "point"}
                yield _feature(
                    properties | {"kind": kind}, {"type": "Point", "coordinates": position}
                )


def _link_features(scene: Scene, links: Ints) -> Iterator[dict[str, Any]]:
    degrees = geography.degrees_of(scene, scene.centers).round(8)
    for pair in links:
        properties = {"kind": LINK, "balls": scene.ids[pair].tolist()}
        yield _feature(properties, {"type": "LineString", "coordinates": degrees[pair].tolist()})


def _region_feature(scene: Scene, properties: dict[str, Any], outline: Floats) -> dict[str, Any]:
    """Most regions are small and simple, and need none of the care that other areas get."""
    degrees = geography.degrees_of(scene, outline).round(9)
    polygon = shapely.Polygon(degrees)
    if np.ptp(degrees, axis=0).max() > 0.1 or not polygon.is_valid:
        return _area_feature(scene, properties, [[outline]])
    return _feature(properties, shapely.orient_polygons(polygon).__geo_interface__)


def _area_feature(
    scene: Scene, properties: dict[str, Any], polygons: Sequence[Sequence[Floats]]
) -> dict[str, Any]:
    """An area too small to outline becomes a point."""
    parts = []
    for outline, *openings in polygons:
        cut_out = shapely.union_all([_on_the_map(scene, ring) for ring in openings])
        parts.append(_on_the_map(scene, outline) - cut_out)
    shape = shapely.set_precision(shapely.union_all(parts), 1e-10)
    if not shape.area:
        shape = shapely.Point(geography.degrees_of(scene, polygons[0][0][:1])[0])
    return _feature(properties, shapely.orient_polygons(shape).__geo_interface__)


def _on_the_map(scene: Scene, ring: Floats) -> Any:
    if len(ring) < 3:
        return shapely.Polygon()
    closed = shapely.LinearRing(ring)
    metre = 1 / float(geography.metres_per_unit(scene))
    # Readers take a side to be straight in degrees, where one of length L bulges by L² tan φ / 8R.
    bulge = BENDING / 4 * shapely.Polygon(ring).area / max(closed.length, 1e-300)
    slope = 0.5 + np.tan(np.radians(np.abs(geography.degrees_of(scene, ring)[:, 1]).max()))
    longest = np.sqrt(8 * EARTH_RADIUS * metre * bulge / slope)
    longest = max(
        np.clip(longest, _SHORTEST_SIDE * metre, _LONGEST_SIDE * metre), closed.length / 1e4
    )
    degrees = geography.degrees_of(scene, shapely.get_coordinates(closed.segmentize(longest)))
    degrees[:, 0] = np.unwrap(degrees[:, 0], period=360)
    if abs(degrees[-1, 0] - degrees[0, 0]) > 180:  # It goes around a pole.
        pole = np.copysign(90, degrees[:, 1].mean())
        degrees = np.vstack([degrees, [(degrees[-1, 0], pole), (degrees[0, 0], pole)]])
    world, pieces = shapely.box(-180, -90, 180, 90), []
    for turn in (-360, 0, 360):
        shifted = shapely.make_valid(
            shapely.Polygon(degrees + np.array([turn, 0])), method="structure", keep_collapsed=False
        )
        pieces += [part for part in shapely.get_parts(shifted & world) if part.area]
    return shapely.union_all(pieces) if pieces else shapely.Polygon()
