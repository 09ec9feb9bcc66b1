"""The ground cut into convex rooms, in each of which only the sensors are in the way."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gencech._base import Floats, Ints, next_corners
from gencech._intruders.ground import Ground, polygons_in, sides_of, triangles_in
from gencech._lazy import shapely

_DISKS_IN_A_ROOM = 5
_MOST_ROOMS_ACROSS = 400
_MOST_SIDES = 12


class Convex(NamedTuple):
    """Convex polygons, segments and points, each inside one room."""

    starts: Ints
    corners: Floats
    rooms: Ints
    beyond: Ints  # The room across the side that follows each corner, or -1.


class Rooms:
    def __init__(self, ground: Ground, width: float) -> None:
        self.ground, self.width = ground, width
        self.polygons = _convex_parts(_squares(ground, width))
        self.tree = shapely.STRtree(self.polygons)
        starts, corners = _corners_of(self.polygons)
        self.convex = Convex(starts, corners, np.arange(len(self)), neighbors(starts, corners))

    def __len__(self) -> int:
        return len(self.polygons)

    def pieces_of(self, place: Any) -> Convex:
        """Cut a start or an end along the sides of the rooms."""
        parts = shapely.get_parts(place)
        kinds = shapely.get_dimensions(parts)
        segments = shapely.linestrings(sides_of(parts[kinds == 1]))
        simple = np.concatenate([parts[kinds == 0], segments, _convex_parts(parts[kinds == 2])])
        which, rooms = self.tree.query(simple, "intersects")
        pieces = shapely.convex_hull(shapely.intersection(simple[which], self.polygons[rooms]))
        there = ~shapely.is_empty(pieces)
        starts, corners = _corners_of(pieces[there])
        return Convex(starts, corners, rooms[there], np.full(len(corners), -1))


def rooms_for(ground: Ground, radii: Floats) -> Rooms:
    """Return rooms that are wide enough for a few of these disks each."""
    width = np.sqrt(_DISKS_IN_A_ROOM * ground.shape.area / max(len(radii), 1))
    width = max(width, np.median(radii) if len(radii) else 0, ground.size / _MOST_ROOMS_ACROSS)
    return _rooms(ground, 2 ** (round(2 * np.log2(min(width, ground.size))) / 2))


_rooms = lru_cache(maxsize=4)(Rooms)


def _squares(ground: Ground, width: float) -> np.ndarray:
    """The grid is set off by an odd amount, so that it misses the round numbers people use."""
    count = int(ground.size / width / 2) + 2
    cuts = (np.arange(-count, count + 1) + 0.3819660113) * width
    lines = np.stack([np.column_stack([cuts, np.full_like(cuts, end)]) for end in cuts[[0, -1]]], 1)
    grid = shapely.linestrings(np.concatenate([lines, lines[..., ::-1]]))
    edges = shapely.node(shapely.geometrycollections([*grid, shapely.boundary(ground.shape)]))
    faces = polygons_in(shapely.polygonize([edges]))
    return faces[shapely.contains(ground.shape, shapely.point_on_surface(faces))]


def _convex_parts(polygons: np.ndarray) -> np.ndarray:
    is_convex = shapely.equals(polygons, shapely.convex_hull(polygons))
    is_convex &= shapely.get_num_coordinates(polygons) <= _MOST_SIDES + 1
    return np.concatenate([polygons[is_convex], triangles_in(polygons[~is_convex])])


def _corners_of(shapes: np.ndarray) -> tuple[Ints, Floats]:
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    repeats = (np.diff(owners, append=-1) != 0) & (shapely.get_dimensions(shapes) == 2)[owners]
    return np.searchsorted(owners[~repeats], np.arange(len(shapes) + 1)), corners[~repeats]


def neighbors(starts: Ints, corners: Floats) -> Ints:
    """Return, for each side of some polygons, the other one that has it, or -1."""
    names = np.unique(corners @ (1, 1j), return_inverse=True)[1]
    ends = np.sort(np.column_stack([names, names[next_corners(np.diff(starts))]]), axis=1)
    keys = ends @ (len(corners), 1)
    order = np.argsort(keys)
    twins = np.flatnonzero(np.diff(keys[order]) == 0)
    owners = np.arange(len(starts) - 1).repeat(np.diff(starts))
    beyond = np.full(len(corners), -1)
    beyond[order[twins]], beyond[order[twins + 1]] = owners[order[twins + 1]], owners[order[twins]]
    return beyond
