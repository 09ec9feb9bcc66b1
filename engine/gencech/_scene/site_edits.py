"""Edits of a scene's site. Each returns a new scene, or raises and says why not."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._errors import SceneError
from gencech._scene import decimals
from gencech._scene.field import Field, Region
from gencech._scene.field_parsing import region_of
from gencech._scene.scene import Scene
from gencech._scene.site import TYPE_KEY, SensorType
from gencech._types import Floats, Ints


def with_field(scene: Scene, field: Field | None) -> Scene:
    return scene.with_keys(field=field and field.as_json())


def with_outline(scene: Scene, corners: Floats) -> Scene:
    return with_field(scene, region_of([[corners]]))


def with_area(scene: Scene, corners: Floats) -> Scene:
    return with_field(scene, Region(_region(scene).shape | region_of([[corners]]).shape))


def without_area(scene: Scene, corners: Floats) -> Scene:
    field, excluded = _region(scene).shape, region_of([[corners]]).shape
    if not (field & excluded).area:
        raise SceneError("that area lies outside the field")
    if not (field - excluded).area:
        raise SceneError("that would exclude the whole field")
    return with_field(scene, Region(field - excluded))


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
    return with_field(scene, region_of(polygons))


def with_floor_plan(scene: Scene, **values: Any) -> Scene:
    """Change some values of the floor plan, keeping the rest."""
    kept = scene.site.planning["floor_plan"] if scene.site.floor_plan else {}
    return scene.with_planning(floor_plan=kept | values)


def rescaled(scene: Scene, ends: Floats, distance: float, *, everything: bool) -> Scene:
    """Stretch the floor plan about its corner until two points on it are `distance` apart.

    With `everything`, the field and the centres keep their places on it. Radii never change.
    """
    plan, apart = scene.site.floor_plan, float(np.hypot(*(ends[1] - ends[0])))
    if plan is None or not 1e-50 * apart < distance < 1e50 * apart:
        raise SceneError("the distance must be more than 0")
    width = float(f"{plan.width * distance / apart:.9g}")

    def stretched(points: Floats) -> Floats:
        offsets = (points - plan.origin) * width / plan.width
        return decimals.add(plan.origin, decimals.snap(offsets, decimals.decade(width / 1e5)))

    scene = with_floor_plan(scene, width=width, locked=True)
    if not everything:
        return scene
    if isinstance(field := scene.site.field, Region):
        polygons = [[stretched(ring) for ring in polygon] for polygon in field.polygons]
        scene = with_field(scene, region_of(polygons))
    return replace(scene, centers=stretched(scene.centers))


def with_types(scene: Scene, types: Sequence[SensorType], renamed: Mapping[str, str]) -> Scene:
    """`renamed` maps the old names that stay to the new. Sensors follow their type, except that
    one which was resized keeps its own radius.
    """
    old, new = scene.site.types, {kind.name: kind for kind in types}
    if len(new) < len(types) or "" in new:
        raise SceneError("each sensor type needs a name of its own")
    radii, extras = scene.radii.copy(), scene.extras.copy()
    for row, extra in enumerate(scene.extras.tolist()):
        if (before := scene.site.type_of(extra)) is not None:
            after = new.get(renamed.get(before.name, ""))
            extras[row] = _typed(extra, after)
            if after is not None and radii[row] == before.radius:
                radii[row] = after.radius
    # Keys that the app does not know stay with their type.
    entries = scene.site.planning["sensor_types"] if old else []
    known = {renamed.get(entry["name"]): entry for entry in entries}
    listed = [known.get(kind.name, {}) | kind._asdict() for kind in types]
    return replace(scene, radii=radii, extras=extras).with_planning(sensor_types=listed or None)


def given_type(scene: Scene, rows: Ints, kind: SensorType | None) -> Scene:
    scene = scene.setting("extras", rows, [_typed(extra, kind) for extra in scene.extras[rows]])
    return scene if kind is None else scene.setting("radii", rows, kind.radius)


def _typed(extra: Mapping[str, Any] | None, kind: SensorType | None) -> dict[str, Any] | None:
    rest = {key: value for key, value in (extra or {}).items() if key != TYPE_KEY}
    return rest | {TYPE_KEY: kind.name} if kind else rest or None


def _region(scene: Scene) -> Region:
    if not isinstance(field := scene.site.field, Region):
        raise SceneError("there is no field yet")
    return field
