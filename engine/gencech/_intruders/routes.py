"""A way through a gap that is given as a polygon."""

from typing import Any

import numpy as np

from gencech._base import Bools, Floats
from gencech._intruders.ground import triangles_in
from gencech._intruders.paths import shortened
from gencech._intruders.rooms import neighbors
from gencech._lazy import scipy, shapely


def point_in(gap: Any, place: Any) -> Floats:
    return shapely.get_coordinates(shapely.point_on_surface(shapely.intersection(gap, place)))[0]


def route_through(gap: Any, start: Floats, end: Floats, berth: float) -> Floats:
    """Return the corners of a route that keeps a berth from the outline, where there is room."""
    outline = shapely.boundary(gap)
    shapely.prepare([gap, outline])
    if shapely.contains_properly(gap, shapely.linestrings([start, end])) and not shapely.dwithin(
        outline, shapely.linestrings([start, end]), min(berth, _room(outline, start, end))
    ):
        return np.array([start, end])
    route = np.vstack([start, _doorways(gap, start, end), end])

    def are_allowed(row: int, aims: np.ndarray) -> Bools:
        lines = shapely.linestrings(np.stack([route[np.full(len(aims), row)], route[aims]], axis=1))
        needed = min(berth, _room(outline, route[row]))
        return shapely.covers(gap, lines) & ~shapely.dwithin(outline, lines, needed)

    return shortened(route, are_allowed)


def _room(outline: Any, *points: Floats) -> float:
    return 0.8 * float(shapely.distance(outline, shapely.multipoints(points)))


def _doorways(gap: Any, start: Floats, end: Floats) -> Floats:
    """Return the middles of the sides that the shortest walk from triangle to triangle crosses."""
    triangles = triangles_in(gap)
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    beyond = neighbors(np.arange(len(triangles) + 1) * 3, corners[:, :3].reshape(-1, 2))
    middles = (corners[:, :3] + corners[:, 1:]) / 2
    beyond, centers = beyond.reshape(-1, 3), middles.mean(axis=1)
    own, side = np.nonzero(beyond >= 0)
    other = beyond[own, side]
    lengths = np.hypot(*(centers[own] - centers[other]).T)
    graph = scipy.sparse.csr_array((lengths, (own, other)), (len(triangles),) * 2)
    at, last = shapely.STRtree(triangles).nearest(shapely.points([start, end]))
    _, toward = scipy.sparse.csgraph.dijkstra(graph, indices=last, return_predecessors=True)
    found = [np.empty((0, 2))]
    while toward[at] >= 0:
        found.append(middles[at, beyond[at] == toward[at]][:1])
        at = toward[at]
    return np.vstack(found)
