"""The field to be covered: polygons in the plane, or a box in space."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import permutations
from threading import Lock
from typing import Any

import numpy as np
import shapely

from gencech._arguments import LARGEST_NUMBER
from gencech._errors import SceneError
from gencech._scene.scene import box_corners
from gencech._types import Bools, Floats

MOST_CORNERS = 100_000
# Areas and volumes must not underflow.
_SMALLEST_SIDE = 1e-90


class Region:
    """Polygons that may have excluded areas."""

    dimension = 2

    def __init__(self, shape: Any) -> None:
        parts = [part for part in shapely.get_parts(shape) if part.area > 0]
        if not parts:
            raise SceneError("the field has no area")
        self.shape = shapely.orient_polygons(
            shapely.remove_repeated_points(shapely.multipolygons(parts))
        )
        # GEOS builds a prepared shape's index lazily, which two threads must not do at once.
        self._prepared, self._lock = copy(self.shape), Lock()
        # Rings do not repeat their first corner, and have the field on their left.
        self.polygons: list[list[Floats]] = [
            [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(part)]
            for part in self.shape.geoms
        ]
        self.rings = [ring for polygon in self.polygons for ring in polygon]
        self.box: Floats = np.reshape(self.shape.bounds, (2, 2))
        self.size = float(self.shape.area)

    @cached_property
    def corners(self) -> Floats:
        return np.concatenate(self.rings)

    @cached_property
    def following(self) -> np.ndarray:
        """For each corner, the next one on its ring."""
        sizes = np.array([len(ring) for ring in self.rings])
        following = np.arange(sizes.sum()) + 1
        following[sizes.cumsum() - 1] -= sizes
        return following

    @cached_property
    def edges(self) -> Floats:
        return np.stack([self.corners, self.corners[self.following]], axis=1)

    @cached_property
    def edge_tree(self) -> Any:
        return shapely.STRtree(shapely.linestrings(self.edges))

    def holds(self, points: Floats) -> Bools:
        with self._lock:
            shapely.prepare(self._prepared)
            return shapely.intersects_xy(self._prepared, points[:, 0], points[:, 1])

    def nearest(self, points: Floats) -> Floats:
        """Each point, or the nearest in the field if it lies outside."""
        outside, nearest = ~self.holds(points), points.copy()
        lines = shapely.shortest_line(self.shape, shapely.points(points[outside]))
        nearest[outside] = shapely.get_coordinates(lines)[::2]
        return nearest

    def shrunk(self, margin: float) -> "Region":
        """Drawn in from its edges, by less than `margin` if the field is narrow."""
        margin = min(margin, self.size / self.shape.length / 10)
        inner = self.shape.buffer(-margin, join_style="mitre")
        return Region(inner) if inner.area > 0 else self

    def within(self, box: Floats) -> "Region | None":
        part = self.shape & shapely.box(*box.ravel())
        return Region(part) if part.area > 0 else None

    def simplices(self) -> Floats:
        """Triangles (m, 3, 2) that tile it."""
        unit = 2.0 ** np.frexp(np.ptp(self.box))[1]  # GEOS overflows on huge coordinates.
        shape = shapely.transform(self.shape, lambda points: points / unit)
        triangles = shapely.constrained_delaunay_triangles(shape)
        return shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3] * unit

    def as_json(self) -> dict[str, Any]:
        polygons = [
            [[*ring.tolist(), ring[0].tolist()] for ring in polygon] for polygon in self.polygons
        ]
        if len(polygons) == 1:
            return {"type": "Polygon", "coordinates": polygons[0]}
        return {"type": "MultiPolygon", "coordinates": polygons}


class Box:
    dimension = 3

    def __init__(self, box: Floats) -> None:
        self.box = box
        self.size = float(np.prod(box[1] - box[0]))

    @cached_property
    def corners(self) -> Floats:
        return box_corners(self.box)

    @cached_property
    def edges(self) -> Floats:
        return self.corners[[(i, i | bit) for i in range(8) for bit in (1, 2, 4) if not i & bit]]

    def holds(self, points: Floats) -> Bools:
        return np.asarray(((points >= self.box[0]) & (points <= self.box[1])).all(axis=1))

    def nearest(self, points: Floats) -> Floats:
        return points.clip(*self.box)

    def shrunk(self, margin: float) -> "Box":
        margin = min(margin, np.ptp(self.box, axis=0).min() / 10)
        return Box(self.box + np.array([[margin], [-margin]]))

    def within(self, box: Floats) -> "Box | None":
        part = box.clip(*self.box)
        return Box(part) if (part[0] < part[1]).all() else None

    def simplices(self) -> Floats:
        """Six tetrahedra that tile it."""
        return self.corners[[np.cumsum([0, *bits]) for bits in permutations((1, 2, 4))]]

    def as_json(self) -> dict[str, Any]:
        return {"type": "Box", "min": self.box[0].tolist(), "max": self.box[1].tolist()}


Field = Region | Box


def box_field(box: Floats) -> Field:
    """The rectangle or box between a lower and an upper corner."""
    for axis, (low, high) in zip("xyz", box.T.tolist(), strict=False):
        if not high - low > _SMALLEST_SIDE:
            raise SceneError(f"the field's {axis} must run upwards, not from {low} to {high}")
    return Box(box) if box.shape[1] == 3 else Region(shapely.box(*box.ravel()))


def region_of(polygons: Sequence[Sequence[Any]]) -> Region:
    """Each polygon is an outline followed by its excluded areas. Overlapping ones are joined."""
    parts = []
    for number, polygon in enumerate(polygons, 1):
        name = "the field" if len(polygons) == 1 else f"polygon {number} of the field"
        if not isinstance(polygon, list | tuple) or not polygon:
            raise SceneError(f"{name} must be a list of rings, each a list of [x, y] corners")
        rings = [
            _ring(ring, f"excluded area {i} of {name}" if i else f"the outline of {name}")
            for i, ring in enumerate(polygon)
        ]
        parts.append(shapely.Polygon(rings[0], rings[1:]))
        if not parts[-1].is_valid:
            raise SceneError(
                f"the excluded areas of {name} must lie inside its outline, and apart: "
                f"see {_fault_place(parts[-1])}"
            )
    if not parts:
        raise SceneError("there is no Polygon or MultiPolygon to use as the field")
    if shapely.count_coordinates(parts) > MOST_CORNERS:
        raise SceneError(f"the field has more than the limit of {MOST_CORNERS:,} corners")
    whole = shapely.multipolygons(parts)
    return Region(whole if whole.is_valid else shapely.union_all(parts))


def parse_field(geometry: Any, dimension: int) -> Field:
    """The field in a GeoJSON object or a Box."""
    is_box = isinstance(geometry, Mapping) and geometry.get("type") == "Box"
    if is_box:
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
        return region_of(list(polygons_in(geometry)))
    except RecursionError:
        raise SceneError("the field is nested too deeply") from None


def polygons_in(node: Any) -> Iterator[Any]:
    if not isinstance(node, Mapping):
        return
    kind = node.get("type")
    if kind == "Polygon":
        yield node.get("coordinates")
    elif kind == "MultiPolygon":
        parts = node.get("coordinates")
        yield from parts if isinstance(parts, list | tuple) else [None]
    elif kind == "Feature":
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
    if len(np.unique(points, axis=0)) < 3:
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
