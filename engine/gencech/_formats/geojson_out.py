"""Write GeoJSON as RFC 7946 asks: degrees, outlines anticlockwise, cut at the 180° meridian."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gencech._base import Floats, Progress
from gencech._formats.disk import writing_text
from gencech._formats.geojson import BALL
from gencech._lazy import shapely
from gencech._scene import Scene, geography, units

# Longer straight sides would bend visibly between the map and degrees.
_LONGEST_SIDE = 5000.0
# The properties of an area, and its polygons: each an outline and then its openings.
MapArea = tuple[dict[str, Any], Sequence[Sequence[Floats]]]


def write_geojson(scene: Scene, areas: Iterable[MapArea], path: Path, progress: Progress) -> None:
    features = [_ball_features(scene, progress), (_area_feature(scene, *area) for area in areas)]
    with writing_text(path) as file:
        file.write('{"type": "FeatureCollection", "features": [')
        for number, feature in enumerate(each for part in features for each in part):
            file.write((",\n" if number else "\n") + json.dumps(feature, ensure_ascii=False))
        file.write("\n]}\n")


def _feature(properties: dict[str, Any], geometry: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _ball_features(scene: Scene, progress: Progress) -> Iterator[dict[str, Any]]:
    factor = geography.metres_per_unit(scene)
    positions = geography.degrees_of(scene, scene.centers).round(8).tolist()
    radii, heights = (
        units.converted(a, factor).tolist() for a in (scene.radii, scene.centers[:, 2:])
    )
    for row, position in enumerate(positions):
        progress(row / len(scene))
        properties = {"kind": BALL, "id": int(scene.ids[row]), "radius": radii[row]}
        properties |= {"label": scene.labels[row], "enabled": bool(scene.enabled[row])}
        properties |= dict(zip("z", heights[row], strict=False))
        yield _feature(properties, {"type": "Point", "coordinates": position})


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
    longest = max(_LONGEST_SIDE / float(geography.metres_per_unit(scene)), closed.length / 1e4)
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
