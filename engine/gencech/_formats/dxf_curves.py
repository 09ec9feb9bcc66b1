"""The lines that one entity of a drawing shows from above."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError
from gencech._lazy import dxf_path, dxf_render, scipy, shapely

_PATHS = {"LINE", "LWPOLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SOLID", "TRACE"}
# A curve is followed to within this share of its own size.
_FLATNESS = 1 / 1500
_POINTS_PER_SPAN = 12
# The flag of a polyline's vertex that only steers a spline, and does not lie on it.
_FRAME_VERTEX = 16
# A face is upright if, from above, it has less than this share of its area.
_UPRIGHT = 0.02


def lines_of(entity: Any, matrix: Any) -> list[Floats] | None:
    """Return polylines in the drawing's own coordinates, or None if it is no kind of line.

    `matrix` places the entity's block. The points are moved by it, and not the entity, since only
    points can follow a block that is both turned and stretched.
    """
    found = _lines(entity, matrix)
    if found is None:
        return None
    lines = [line[:, :2] for line in found if len(line) > 1]
    if not all(np.abs(line).max() < 1e100 for line in lines):
        raise SceneError(f"a {entity.dxftype()} on layer {entity.dxf.layer!r:.40} is not finite")
    return [line for line in lines if np.ptp(line, axis=0).any()]


def _lines(entity: Any, matrix: Any) -> Iterable[Floats] | None:
    kind = entity.dxftype()
    if kind in _PATHS:
        return _flattened([dxf_path.make_path(entity)], matrix)
    if kind in ("HATCH", "MPOLYGON"):
        return _flattened(dxf_path.from_hatch(entity), matrix)
    if kind == "SPLINE":
        return _spline(entity, matrix)
    if kind == "3DFACE":
        return _face(entity, matrix)
    if kind == "MESH":
        return _mesh(dxf_render.MeshBuilder.from_mesh(entity), matrix)
    if kind != "POLYLINE":
        return None
    if entity.is_poly_face_mesh or entity.is_polygon_mesh:
        return _mesh(dxf_render.MeshBuilder.from_polyface(entity), matrix)
    on_the_curve = [vertex for vertex in entity.vertices if not vertex.dxf.flags & _FRAME_VERTEX]
    if 1 < len(on_the_curve) < len(entity.vertices):
        entity.vertices[:] = on_the_curve
    return _flattened([dxf_path.make_path(entity)], matrix)


def _placed(points: Iterable[Any], matrix: Any) -> Floats:
    return np.array([point.xyz for point in matrix.transform_vertices(points)]).reshape(-1, 3)


def _flattened(paths: Iterable[Any], matrix: Any) -> Iterator[Floats]:
    for path in dxf_path.single_paths(paths):
        points = _placed(path.control_vertices(), matrix)
        if path.has_curves and np.isfinite(points).all():
            steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
            size = min(np.ptp(points, axis=0).max(), 4 * np.median(steps) or np.inf)
            if size > 0:
                flat = path.transform(matrix).flattening(_FLATNESS * size)
                points = np.array([point.xyz for point in flat])
        yield points


def _spline(entity: Any, matrix: Any) -> Iterable[Floats]:
    """ezdxf leaves a closed spline open, unless its own control points close it."""
    if entity.closed and not len(entity.control_points):
        return [_closed_through(_placed(entity.fit_points, matrix))]
    spline = entity.construction_tool()
    # An unclamped spline, as a closed one mostly is, runs only between its inner knots.
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    times = [t for span in pairwise(knots) for t in np.linspace(*span, _POINTS_PER_SPAN, False)]
    points = _placed(spline.points([*times, knots[-1]]), matrix)
    if entity.closed:
        is_shut = np.linalg.norm(points[-1] - points[0]) < 1e-9 * np.ptp(points, axis=0).max()
        points = np.vstack([points[:-1] if is_shut else points, points[:1]])
    line = shapely.simplify(shapely.linestrings(points), 1e-9 * np.ptp(points, axis=0).max())
    return [shapely.get_coordinates(line)]


def _closed_through(points: Floats) -> Floats:
    """Return a smooth loop through some points, with their distances as its parameter."""
    points = np.vstack([points, points[:1]])
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    points, knots = points[np.append(True, steps > 0)], np.append(0, steps[steps > 0].cumsum())
    if len(points) < 4:
        return points
    times = [t for span in pairwise(knots) for t in np.linspace(*span, _POINTS_PER_SPAN, False)]
    loop = scipy.interpolate.CubicSpline(knots, points, bc_type="periodic")(times)
    return np.vstack([loop, loop[:1]])


def _face(entity: Any, matrix: Any) -> list[Floats]:
    corners = _placed([entity[i] for i in range(4)], matrix)
    if _is_upright(corners):
        return [_footprint(corners)]
    return [corners[[i, (i + 1) % 4]] for i in range(4) if not entity.is_invisible_edge(i)]


def _mesh(mesh: Any, matrix: Any) -> list[Floats]:
    """A body's walls are its upright faces. A flat mesh has only its outline."""
    faces = [_placed(face, matrix) for face in mesh.faces_as_vertices() if len(face) > 2]
    if upright := [_footprint(face) for face in faces if _is_upright(face)]:
        return upright
    from_above = shapely.make_valid([shapely.Polygon(face[:, :2]) for face in faces])
    rings = shapely.get_rings(shapely.get_parts(shapely.union_all(from_above)))
    return list(map(shapely.get_coordinates, rings))


def _is_upright(corners: Floats) -> bool:
    arms = corners - corners[0]
    normal = np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0)
    return bool(abs(normal[2]) <= _UPRIGHT * np.linalg.norm(normal))


def _footprint(corners: Floats) -> Floats:
    """Return the two corners of an upright face that are furthest apart, from above."""
    flat = corners[:, :2]
    first = np.hypot(*(flat - flat[0]).T).argmax()
    return flat[[np.hypot(*(flat - flat[first]).T).argmax(), first]]
