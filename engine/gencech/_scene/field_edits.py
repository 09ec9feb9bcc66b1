"""Edits of the field and the floor plan. Each returns a new scene, or raises and says why not."""

from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import Floats, SceneError, box_corners
from gencech._scene import decimals
from gencech._scene.field import PlaneField
from gencech._scene.field_parsing import plane_field_of
from gencech._scene.scene import Scene

# In radians. It moves the edge of a picture 2,000 pixels wide by half a pixel.
_UNSEEN_TURN = 5e-4


def with_area(scene: Scene, corners: Floats) -> Scene:
    """Add an area to the field, or make it the field if there is none."""
    area, field = plane_field_of([[corners]]), scene.parts.field
    if not isinstance(field, PlaneField):
        return scene.with_parts(field=area)
    if field.shape.covers(area.shape):
        raise SceneError("that area is part of the field already; Clear starts a new field")
    return scene.with_parts(field=PlaneField(field.shape | area.shape))


def without_area(scene: Scene, corners: Floats) -> Scene:
    field, excluded = _region(scene).shape, plane_field_of([[corners]]).shape
    if not (field & excluded).area:
        raise SceneError("that area lies outside the field")
    if not (field - excluded).area:
        raise SceneError("that would exclude the whole field")
    return scene.with_parts(field=PlaneField(field - excluded))


def with_corner(scene: Scene, corner: int, point: Floats | None, *, new: bool = False) -> Scene:
    """Move a corner, remove it for None, or put a new one after it.

    A ring that is left with two corners goes.
    """
    polygons = []
    for polygon in _region(scene).polygons:
        rings = [ring.tolist() for ring in polygon]
        for ring in rings:
            size = len(ring)
            if 0 <= corner < size:
                ring[corner + new : corner + 1] = [] if point is None else [point.tolist()]
            corner -= size
        if len(rings[0]) > 2:
            polygons.append([ring for ring in rings if len(ring) > 2])
    if not polygons:
        raise SceneError("the field needs at least three corners")
    return scene.with_parts(field=plane_field_of(polygons))


def with_floor_plan(scene: Scene, **values: Any) -> Scene:
    """Change some values of the floor plan, keeping the rest."""
    if (plan := scene.parts.floor_plan) is None:
        raise SceneError("there is no floor plan")
    return scene.with_parts(floor_plan=plan._replace(**values))


def rescaled(scene: Scene, ends: Floats, distance: float, *, everything: bool) -> Scene:
    """Stretch the floor plan about its corner until two points on it are `distance` apart.

    With `everything`, all that was traced on it keeps its place there. Radii never change.
    """
    plan, apart = scene.parts.floor_plan, float(np.hypot(*(ends[1] - ends[0])))
    if plan is None or not 1e-50 * apart < distance < 1e50 * apart:
        raise SceneError("the distance must be more than 0")
    width = float(f"{plan.width * distance / apart:.9g}")

    def stretched(points: Floats) -> Floats:
        offsets = (points - plan.origin) * width / plan.width
        return decimals.add(plan.origin, decimals.snap(offsets, decimals.decade(width / 1e5)))

    scene = with_floor_plan(scene, width=width, locked=True)
    if not everything:
        return scene
    if isinstance(field := scene.parts.field, PlaneField):
        polygons = [[stretched(ring) for ring in polygon] for polygon in field.polygons]
        scene = scene.with_parts(field=plane_field_of(polygons))
    return replace(scene, centers=stretched(scene.centers)).with_parts(
        **scene.parts.moved(stretched)
    )


def placed_on_map(scene: Scene, ends: Floats, places: Floats) -> tuple[Scene, float]:
    """Move, stretch and turn the floor plan until two points on it are at two `places`.

    A stored picture has no angle, so the caller must turn it anticlockwise by the degrees that are
    returned. The scene gives the box around the turned picture.
    """
    box = plan.box() if (plan := scene.parts.floor_plan) else None
    (a, b), (to_a, to_b) = ends @ (1, 1j), places @ (1, 1j)
    if box is None or a == b or to_a == to_b:
        raise SceneError("the two points must be in different places")
    similarity = (to_b - to_a) / (b - a)
    if abs(np.angle(similarity)) < _UNSEEN_TURN:
        similarity = abs(similarity)
    corners = (to_a + to_b) / 2 + (box_corners(box) @ (1, 1j) - (a + b) / 2) * similarity
    origin, width = (float(corners.real.min()), float(corners.imag.min())), np.ptp(corners.real)
    scene = with_floor_plan(scene, origin=origin, width=float(width), locked=True)
    return scene, float(np.angle(similarity, deg=True))


def _region(scene: Scene) -> PlaneField:
    if not isinstance(field := scene.parts.field, PlaneField):
        raise SceneError("there is no field yet")
    return field
