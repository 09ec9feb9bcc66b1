"""Make a field from corners or GeoJSON, and say what is wrong with one that cannot be made."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from gencech._base import LARGEST_NUMBER, Floats, SceneError
from gencech._lazy import shapely
from gencech._scene.field import Box, Field, PlaneField

MOST_CORNERS = 100_000
# Areas and volumes must not underflow.
_SMALLEST_SIDE = 1e-90
_NO_POLYGON = "there is no Polygon or MultiPolygon to use as the field"
Polygons = Sequence[Sequence[Floats]]  # Each is an outline and then its excluded areas.


def box_field(box: Floats) -> Field:
    """Return the rectangle or box between a lower and an upper corner."""
    for axis, (low, high) in zip("xyz", box.T.tolist(), strict=False):
        if not high - low > _SMALLEST_SIDE:
            raise SceneError(f"the field's {axis} must run upwards, not from {low} to {high}")
    return Box(box) if box.shape[1] == 3 else PlaneField(shapely.box(*box.ravel()))


def plane_field_of(polygons: Sequence[Sequence[Any]]) -> PlaneField:
    """Make a field of polygons, each an outline and then its excluded areas. Overlaps join."""
    parts = []
    for number, polygon in enumerate(polygons, 1):
        name = "the field" if len(polygons) == 1 else f"polygon {number} of the field"
        rings = [_ring(*named) for named in _named_rings(polygon, name)]
        parts.append(shapely.Polygon(rings[0], rings[1:]))
        if not parts[-1].is_valid:
            raise SceneError(
                f"the excluded areas of {name} must lie inside its outline, and apart: "
                f"see {_fault_place(parts[-1])}"
            )
    if not parts:
        raise SceneError(_NO_POLYGON)
    # Each ring repeats its first corner.
    if shapely.count_coordinates(parts) - sum(map(len, polygons)) > MOST_CORNERS:
        raise SceneError(f"the field has more than the limit of {MOST_CORNERS:,} corners")
    whole = shapely.multipolygons(parts)
    return PlaneField(whole if whole.is_valid else shapely.union_all(parts))


def polygons_of(geometry: Any) -> Polygons:
    """Return the corners of the polygons in a GeoJSON object, whatever their coordinates mean."""
    polygons = [
        [ring_corners(*named) for named in _named_rings(polygon, "the field")]
        for polygon in polygons_in(geometry)
    ]
    if not polygons:
        raise SceneError(_NO_POLYGON)
    return polygons


def _named_rings(polygon: Any, name: str) -> Iterator[tuple[Any, str]]:
    if not isinstance(polygon, list | tuple) or not polygon:
        raise SceneError(f"{name} must be a list of rings, each a list of [x, y] corners")
    for number, ring in enumerate(polygon):
        yield ring, f"excluded area {number} of {name}" if number else f"the outline of {name}"


def type_of(node: Any) -> str:
    """Return a GeoJSON object's type in lower case, since not every program spells it right."""
    return str(node.get("type")).lower() if isinstance(node, Mapping) else ""


def parse_field(geometry: Any, dimension: int) -> Field:
    """Return the field in a GeoJSON object or a Box."""
    if type_of(geometry) == "box":
        corners = [geometry.get("min"), geometry.get("max")]
        if not all(_is_position(corner) and len(corner) == dimension for corner in corners):
            raise SceneError(
                f'the scene is {dimension}D, so the field\'s "min" and "max" must each be '
                f"{dimension} finite numbers"
            )
        return box_field(np.array(corners, float))
    if dimension == 3:
        raise SceneError('a 3D field must be {"type": "Box", "min": [x, y, z], "max": [x, y, z]}')
    try:
        return plane_field_of(list(polygons_in(geometry)))
    except RecursionError:
        raise SceneError("the field is nested too deeply") from None


def polygons_in(node: Any) -> Iterator[Any]:
    if not isinstance(node, Mapping):
        return
    kind = type_of(node)
    if kind == "polygon":
        yield node.get("coordinates")
    elif kind == "multipolygon":
        parts = node.get("coordinates")
        yield from parts if isinstance(parts, list | tuple) else [None]
    elif kind == "feature":
        yield from polygons_in(node.get("geometry"))
    elif isinstance(members := node.get("features", node.get("geometries")), list | tuple):
        for member in members:
            yield from polygons_in(member)


def ring_corners(corners: Any, name: str) -> Floats:
    corners = corners.tolist() if isinstance(corners, np.ndarray) else corners
    if not isinstance(corners, list | tuple):
        raise SceneError(f"{name} must be a list of [x, y] corners")
    for number, corner in enumerate(corners, 1):
        if not _is_position(corner):
            raise SceneError(f"corner {number} of {name} is {corner!r:.40}, not finite [x, y]")
    points = np.array([corner[:2] for corner in corners], float).reshape(-1, 2)
    if len(np.unique(points @ (1, 1j))) < 3:
        raise SceneError(f"{name} needs at least three different corners")
    return points


def _ring(corners: Any, name: str) -> Any:
    ring = shapely.LinearRing(ring_corners(corners, name))
    if not ring.convex_hull.area > _SMALLEST_SIDE**2:
        raise SceneError(f"{name} has no area: its corners lie on one line")
    if not ring.is_simple:
        raise SceneError(f"{name} crosses itself at {_fault_place(ring)}")
    return ring


def _is_position(value: Any) -> Any:
    return (
        isinstance(value, list | tuple | np.ndarray)
        and len(value) >= 2
        and all(
            isinstance(x, int | float | np.integer | np.floating)
            and not isinstance(x, bool)
            and -LARGEST_NUMBER <= (x.item() if isinstance(x, np.generic) else x) <= LARGEST_NUMBER
            for x in value
        )
    )


def _fault_place(shape: Any) -> str:
    place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
    x, y = map(float, place.groups()) if place else shape.bounds[:2]
    return f"({x:.10g}, {y:.10g})"
