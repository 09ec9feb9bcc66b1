"""Where an intruder starts, and what it must not reach: points, lines or areas."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError, harmless
from gencech._lazy import shapely
from gencech._scene.field_parsing import MOST_CORNERS, parse_field, type_of
from gencech._scene.walls import is_point

START, END = LANDMARKS = "start", "end"


class Landmark:
    """A Shapely geometry, with the name by which a verdict calls it."""

    def __init__(self, shape: Any, name: str = "") -> None:
        self.shape, self.name = shape, name
        self.corners: Floats = shapely.get_coordinates(shape)
        self.box: Floats = np.reshape(shape.bounds, (2, 2))

    @classmethod
    def through(cls, points: Floats, *, closed: bool = False, name: str = "") -> "Landmark":
        """Make a point, a line or an area of some clicks."""
        if len(points) == 1:
            return cls(shapely.Point(points[0]), name)
        if not closed or len(points) == 2:
            return cls(shapely.LineString(points), name)
        return parse_landmark({"type": "Polygon", "coordinates": [points.tolist()], "name": name})

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def pieces(self) -> tuple[Floats, list[Floats], list[Floats]]:
        """Its points, its lines, and the rings of its areas."""
        parts = shapely.get_parts(shapely.get_parts(self.shape))
        points, lines, areas = (parts[shapely.get_dimensions(parts) == n] for n in range(3))
        return (
            shapely.get_coordinates(points),
            [shapely.get_coordinates(line) for line in lines],
            [shapely.get_coordinates(ring) for ring in shapely.get_rings(areas)],
        )

    def called(self, otherwise: str) -> str:
        return harmless(self.name) or otherwise

    def with_corners(self, corners: Floats) -> "Landmark":
        return Landmark(shapely.transform(self.shape, lambda _: corners), self.name)

    def as_json(self) -> dict[str, Any]:
        return _as_json(self.shape) | ({"name": self.name} if self.name else {})


def parse_landmark(geometry: Any, what: str = "the place") -> Landmark:
    """Return all the points, lines and polygons of a GeoJSON object or a Box, as one."""
    try:
        shapes, name = list(_shapes_in(geometry)), _name_in(geometry)
    except RecursionError:
        raise SceneError(f"{what} is nested too deeply") from None
    except SceneError as error:
        raise SceneError(str(error).replace("the field", what)) from None
    if not shapes:
        raise SceneError(f"{what} needs a GeoJSON point, line or polygon")
    if shapely.count_coordinates(shapes) > MOST_CORNERS:
        raise SceneError(f"{what} has more than the limit of {MOST_CORNERS:,} corners")
    return Landmark(shapes[0] if len(shapes) == 1 else _together(shapes), name)


def _together(shapes: list[Any]) -> Any:
    kinds = {shape.geom_type for shape in shapes}
    if kinds == {"Point"}:
        return shapely.multipoints(shapes)
    if kinds == {"LineString"}:
        return shapely.multilinestrings(shapes)
    return shapely.union_all(shapes)


def _shapes_in(node: Any) -> Iterator[Any]:
    kind = type_of(node)
    if kind in ("polygon", "multipolygon", "box"):
        yield from shapely.get_parts(getattr(parse_field(node, 2), "shape", None))
    elif kind in ("point", "multipoint"):
        given = node.get("coordinates")
        yield from shapely.points(_corners([given] if kind == "point" else given, 1))
    elif kind in ("linestring", "multilinestring"):
        given = node.get("coordinates")
        is_list = kind == "multilinestring" and isinstance(given, list | tuple)
        yield from (
            shapely.LineString(_corners(line, 2)) for line in (given if is_list else [given])
        )
    elif kind == "feature":
        yield from _shapes_in(node.get("geometry"))
    else:
        for member in _members(node):
            yield from _shapes_in(member)


def _members(node: Any) -> list[Any]:
    members = node.get("features", node.get("geometries")) if isinstance(node, Mapping) else None
    return list(members) if isinstance(members, list | tuple) else []


def _corners(given: Any, least: int) -> Floats:
    if not isinstance(given, list | tuple) or len(given) < least:
        raise SceneError(f"the field needs {'a point' if least == 1 else 'a line of two points'}")
    points = [point[:2] if isinstance(point, list | tuple) else point for point in given]
    for number, point in enumerate(points, 1):
        if not is_point(point, 2):
            raise SceneError(f"point {number} of the field is {point!r:.40}, not finite [x, y]")
    return np.array(points, float)


def _name_in(node: Any) -> str:
    if len(members := _members(node)) == 1 and type_of(node) == "featurecollection":
        return _name_in(members[0])
    holder = node.get("properties") if type_of(node) == "feature" else node
    if type_of(node) == "featurecollection" or not isinstance(holder, Mapping):
        return ""
    name = holder.get("name", holder.get("Name"))
    return name if isinstance(name, str) else ""


def _as_json(shape: Any) -> dict[str, Any]:
    if shape.geom_type == "GeometryCollection":
        return {"type": shape.geom_type, "geometries": list(map(_as_json, shape.geoms))}
    return {"type": shape.geom_type, "coordinates": _listed(shape.__geo_interface__["coordinates"])}


def _listed(nested: Any) -> Any:
    return list(map(_listed, nested)) if isinstance(nested, list | tuple) else nested
