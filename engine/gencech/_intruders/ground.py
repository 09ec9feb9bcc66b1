"""The ground that an intruder may walk on: the field without its walls."""

import threading
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError
from gencech._lazy import shapely
from gencech._scene import Landmark, PlaneField, Walls

# Half the thickness of a wall, in sizes of the field. Walls that miss by less than this meet.
_THICKNESS = 1e-9


class Ground:
    """Its coordinates start at the middle of the field, so that those of a map lose no digits."""

    def __init__(self, field: PlaneField, walls: Walls | None) -> None:
        self.origin: Floats = field.box.mean(axis=0)
        self.size = float(np.ptp(field.box, axis=0).max())
        # Rounding has moved the corners, before they came here, by up to this.
        self.rounding = float(np.spacing(np.abs(field.box).max()))
        self.hair = _THICKNESS * self.size + 8 * self.rounding
        self._field = self.shape = self.inward(field.shape)
        if walls:
            lines = shapely.linestrings(walls.segments - self.origin)
            solid = shapely.union_all(shapely.buffer(lines, self.hair, cap_style="square"))
            self.shape = shapely.difference(self._field, solid)
        shapely.prepare(self.shape)
        self.place = lru_cache(maxsize=4)(self._place)

    @cached_property
    def with_rim(self) -> Any:
        """The ground with a rim that holds what rounding puts just outside it."""
        shape = shapely.buffer(self.shape, self.hair / 8, join_style="bevel")
        shapely.prepare(shape)
        return shape

    def inward(self, shape: Any) -> Any:
        """Bring a geometry from the scene's coordinates to these."""
        return shapely.transform(shape, lambda points: points - self.origin)

    def outward(self, shape: Any) -> Any:
        return shapely.transform(shape, lambda points: points + self.origin)

    def _place(self, landmark: Landmark, what: str) -> Any:
        """Return the part of a start or an end that is on this ground.

        One that is drawn on a wall or on the rim of the field means the ground right beside it.
        """
        drawn = self.inward(landmark.shape)
        parts = shapely.get_parts(shapely.get_parts(drawn))
        is_inside = shapely.contains_properly(self.shape, parts)
        is_thin = ~is_inside & (shapely.get_dimensions(parts) < 2)
        parts[is_thin] = shapely.buffer(parts[is_thin], 16 * self.hair, cap_style="square")
        is_beside = ~is_inside & (shapely.area(shapely.intersection(parts, self.shape)) == 0)
        parts[is_beside] = shapely.buffer(parts[is_beside], 16 * self.hair, join_style="mitre")
        parts[~is_inside] = shapely.intersection(parts[~is_inside], self.shape)
        parts = shapely.get_parts(shapely.get_parts(parts))
        parts = parts[~shapely.is_empty(parts)]
        if not len(parts):
            away = shapely.distance(drawn, self._field)
            raise SceneError(f"{what} lies outside the field, {away:.3g} from its nearest side")
        return shapely.geometrycollections(parts)


def ground_of(field: PlaneField, walls: Walls | None) -> Ground:
    """A drag asks for the same ground in every frame. A prepared shape serves only one thread."""
    return _ground_of(field, walls, threading.get_ident())


@lru_cache(maxsize=4)
def _ground_of(field: PlaneField, walls: Walls | None, thread: int) -> Ground:
    return Ground(field, walls)


def polygons_in(shape: Any) -> np.ndarray:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[(shapely.get_dimensions(parts) == 2) & ~shapely.is_empty(parts)]


def triangles_in(polygons: Any) -> np.ndarray:
    return shapely.get_parts(shapely.constrained_delaunay_triangles(polygons))


def sides_of(shape: Any) -> Floats:
    """Return the (m, 2, 2) segments of some lines, or of some rings."""
    points, owners = shapely.get_coordinates(shape, return_index=True)
    firsts = np.flatnonzero(np.diff(owners) == 0)
    return points[np.column_stack([firsts, firsts + 1])]


def rings_of(shape: Any) -> list[Floats]:
    rings = shapely.get_rings(polygons_in(shape))
    return [shapely.get_coordinates(ring) for ring in rings]
