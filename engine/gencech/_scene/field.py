"""The field to be covered: polygons in the plane, or a box in space."""

from copy import copy
from functools import cached_property
from itertools import permutations
from threading import Lock
from typing import Any

import numpy as np

from gencech._base import Bools, Floats, SceneError, box_corners, next_corners
from gencech._lazy import shapely


class PlaneField:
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

    def __reduce__(self) -> tuple[Any, ...]:
        return PlaneField, (self.shape,)

    @cached_property
    def corners(self) -> Floats:
        return np.concatenate(self.rings)

    @cached_property
    def following(self) -> np.ndarray:
        """For each corner, the next one on its ring."""
        return next_corners(np.array([len(ring) for ring in self.rings]))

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
        """Return each point, or the nearest in the field if it lies outside."""
        outside, nearest = ~self.holds(points), points.copy()
        if outside.any():
            lines = shapely.shortest_line(self.shape, shapely.points(points[outside]))
            nearest[outside] = shapely.get_coordinates(lines)[::2]
        return nearest

    def shrunk(self, margin: float) -> "PlaneField":
        """Draw the field in from its edges, by less than `margin` if it is narrow."""
        margin = min(margin, self.size / self.shape.length / 10)
        inner = self.shape.buffer(-margin, join_style="mitre")
        return PlaneField(inner) if inner.area > 0 else self

    def within(self, box: Floats) -> "PlaneField | None":
        part = self.shape & shapely.box(*box.ravel())
        return PlaneField(part) if part.area > 0 else None

    def simplices(self) -> Floats:
        """Return triangles (m, 3, 2) that tile it."""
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
        """Return six tetrahedra that tile it."""
        return self.corners[[np.cumsum([0, *bits]) for bits in permutations((1, 2, 4))]]

    def as_json(self) -> dict[str, Any]:
        return {"type": "Box", "min": self.box[0].tolist(), "max": self.box[1].tolist()}


Field = PlaneField | Box
