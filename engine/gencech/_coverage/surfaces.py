"""Triangles that approximate the walls of voids, for drawing."""

import math
from typing import NamedTuple

import numpy as np

from gencech._base import Floats, Ints, Point
from gencech._coverage.alpha3d import FACETS
from gencech._coverage.components import OUTSIDE, Components
from gencech._geometry import (
    Triangulation,
    ball_at,
    center,
    dot,
    locate,
    squared_distance,
    step,
    unit,
)
from gencech._runtime import helper, kernel

_DEEPEST = 24
_OCTAHEDRON = np.array(
    [np.diag([x, y, z])[:: x * y * z] for x in (1, -1) for y in (1, -1) for z in (1, -1)], float
)


class _Scratch(NamedTuple):
    stack: Floats  # Triangles on the unit sphere.
    depths: Ints
    polygon: Floats  # Two of them: clipping goes from one to the other.


def void_boxes(components: Components) -> Floats:
    """Return each void's lower and upper corner. It lies in the hull of its triple points."""
    balls, cells, _ = components.mesh
    inner = np.flatnonzero(components.labels > OUTSIDE)
    cell, corner = np.nonzero(components.barriers[inner])
    cell = inner[cell]
    a, b, c = balls[cells[cell[:, None], FACETS[corner]]].transpose(1, 0, 2)
    u, v = b[:, :3] - a[:, :3], c[:, :3] - a[:, :3]
    # Cells are right-handed, so this normal points into the cell at odd corners.
    normal = np.cross(u, v)
    gram = (normal**2).sum(axis=1, keepdims=True)
    lifts = [(w**2).sum(axis=1) + a[:, 3] ** 2 - ball[:, 3] ** 2 for w, ball in ((u, b), (v, c))]
    with np.errstate(all="ignore"):
        middle = np.cross(lifts[0][:, None] * v - lifts[1][:, None] * u, normal) / (2 * gram)
        height = np.sqrt(
            np.maximum(a[:, 3:] ** 2 - (middle**2).sum(axis=1, keepdims=True), 0) / gram
        )
        points = a[:, :3] + middle + (2 * (corner[:, None] % 2) - 1) * height * normal
    boxes = np.tile([[np.inf], [-np.inf]], (components.holes + 1, 1, 3))
    np.fmin.at(boxes[:, 0], components.labels[cell], points)
    np.fmax.at(boxes[:, 1], components.labels[cell], points)
    return boxes


def wall_triangles(
    components: Components, edges: Ints, patches: Ints, boxes: Floats, detail: float
) -> tuple[Floats, Ints]:
    """Return triangles (m, 3, 3) that face out of their voids, and the patch of each.

    A patch is a row: a ball, and a cell of a void that it borders. About `detail`
    triangles span a void.
    """
    balls, cells, across = components.mesh
    mesh = Triangulation(np.vstack([balls, np.zeros(4)]), cells, across)
    by_ball = np.argsort(edges.ravel(), kind="stable")
    degree = np.bincount(edges.ravel(), minlength=len(balls))
    start, near = np.concatenate([[0], np.cumsum(degree)]), edges.ravel()[by_ball ^ 1]
    depth = 3 * _DEEPEST + 12
    room = 256 * len(patches)
    polygon = np.empty((2, 2 * degree.max(initial=0) + 8, 3))
    scratch = _Scratch(np.empty((depth, 3, 3)), np.empty(depth, np.int64), polygon)
    while True:
        triangles, owners = np.empty((room, 3, 3)), np.empty(room, np.int64)
        count = _tessellate(
            mesh,
            components.labels,
            start,
            near,
            patches,
            boxes,
            float(detail),
            scratch,
            triangles,
            owners,
        )
        if count <= room:
            return triangles[:count], owners[:count]
        room = count


@helper
def _get(table: Floats, i: int, j: int) -> Point:
    return table[i, j, 0], table[i, j, 1], table[i, j, 2]


@helper
def _set(table: Floats, i: int, j: int, point: Point) -> None:
    table[i, j, 0], table[i, j, 1], table[i, j, 2] = point


@helper
def _push(scratch: _Scratch, top: int, depth: int, a: Point, b: Point, c: Point) -> int:
    for corner, point in enumerate((a, b, c)):
        _set(scratch.stack, top, corner, point)
    scratch.depths[top] = depth
    return top + 1


@helper
def _clip(polygon: Floats, side: int, corners: int, normal: Point, limit: float) -> int:
    """Copy the part of one polygon with normal · p ≤ limit to the other. Returns its corners."""
    kept = 0
    for corner in range(corners):
        p, q = _get(polygon, side, corner), _get(polygon, side, (corner + 1) % corners)
        over_p, over_q = dot(normal, p) - limit, dot(normal, q) - limit
        if kept + 2 > polygon.shape[1]:
            break
        if over_p <= 0:
            _set(polygon, 1 - side, kept, p)
            kept += 1
        if over_p * over_q < 0:
            _set(polygon, 1 - side, kept, step(p, over_p / (over_p - over_q), step(q, -1.0, p)))
            kept += 1
    return kept


@kernel
def _tessellate(
    mesh: Triangulation,
    labels: Ints,
    start: Ints,
    near: Ints,
    patches: Ints,
    boxes: Floats,
    detail: float,
    scratch: _Scratch,
    triangles: Floats,
    owners: Ints,
) -> int:
    """Subdivide each sphere near the void, and cut away what its neighbours cover."""
    balls, cells, across = mesh
    probe, count = len(balls) - 1, 0
    for patch in range(len(patches)):
        i, cell = patches[patch, 0], patches[patch, 1]
        ball, component = ball_at(balls, i), labels[cell]
        low, high = _get(boxes, component, 0), _get(boxes, component, 1)
        diagonal = step(high, -1.0, low)
        fineness = max(2 * ball[3] / math.sqrt(dot(diagonal, diagonal)), 1.0) * detail
        if not (ball[3] > 0 and fineness < 2.0**_DEEPEST):
            continue
        last, top = int(math.log2(fineness)), 0
        for face in range(8):
            a = _get(_OCTAHEDRON, face, 0)
            b = _get(_OCTAHEDRON, face, 1)
            c = _get(_OCTAHEDRON, face, 2)
            top = _push(scratch, top, 0, a, b, c)
        while top:
            top -= 1
            depth = scratch.depths[top]
            a = _get(scratch.stack, top, 0)
            b = _get(scratch.stack, top, 1)
            c = _get(scratch.stack, top, 2)
            middle = step(center(ball), ball[3], unit(step(step(a, 1.0, b), 1.0, c)))
            reach = 1.25 * ball[3] * 0.5**depth
            wanted = True
            for axis in range(3):
                wanted &= low[axis] - reach <= middle[axis] <= high[axis] + reach
            for place in range(start[i], start[i + 1] if wanted else 0):
                other = ball_at(balls, near[place])
                wanted &= math.sqrt(squared_distance(other, middle)) + reach >= other[3]
            if not wanted:
                continue
            if depth < last:
                ab, bc, ca = unit(step(a, 1.0, b)), unit(step(b, 1.0, c)), unit(step(c, 1.0, a))
                for p, q, r in ((a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)):
                    top = _push(scratch, top, depth + 1, p, q, r)
                continue

            for corner, point in enumerate((c, b, a)):
                _set(scratch.polygon, 0, corner, point)
            side, corners = 0, 3
            for place in range(start[i], start[i + 1]):
                other = ball_at(balls, near[place])
                u = step(center(other), -1.0, center(ball))
                limit = (dot(u, u) + (ball[3] - other[3]) * (ball[3] + other[3])) / (2 * ball[3])
                side, corners = 1 - side, _clip(scratch.polygon, side, corners, u, limit)
            if corners < 3:
                continue
            total = (0.0, 0.0, 0.0)
            for corner in range(corners):
                total = step(total, 1.0, _get(scratch.polygon, side, corner))
            balls[probe, 0], balls[probe, 1], balls[probe, 2] = step(
                center(ball), ball[3], unit(total)
            )
            cell = locate(balls, cells, across, cell, probe)
            if labels[cell] != component and labels[cell] >= OUTSIDE:
                continue
            for fan in range(1, corners - 1):
                if count < len(owners):
                    owners[count] = patch
                    for corner, which in enumerate((0, fan, fan + 1)):
                        point = step(center(ball), ball[3], _get(scratch.polygon, side, which))
                        _set(triangles, count, corner, point)
                count += 1
    return count
