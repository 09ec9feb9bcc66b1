"""The sensors whose radius comes from a data sheet."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gencech._base import SceneError, words
from gencech._scene.data_sheets import KINDS, Sheet, kind_of_level, level_in_words, reach_of
from gencech._scene.parts import Parts
from gencech._scene.scene import Scene
from gencech._scene.sensor_types import SensorType
from gencech._scene.settings import TYPE_KEY


class Requirement(NamedTuple):
    kind: str
    level: float  # The lowest that any of the sensors' types asks for.


def with_derived_radii(scene: Scene) -> Scene:
    """Give each type with a data sheet, and each sensor of one, the radius that follows from it.

    Every way into a scene ends here, so this is where a sheet that cannot work is refused.
    """
    if not scene.parts.has_sheets:
        return scene
    if (parts := _with_derived_types(scene.parts, scene.units)) is not scene.parts:
        scene = replace(scene, parts=parts)
    levels = scene.levels
    for row in np.flatnonzero(levels.radius == 0)[:1].tolist():
        kind = scene.type_at(row)
        assert kind
        raise SceneError(
            f"sensor {scene.name(row)}, of type {kind.name!r:.40}: {_why_not(scene, row)}"
        )
    radii = np.where(np.isnan(levels.radius), scene.radii, levels.radius)
    return scene if np.array_equal(radii, scene.radii) else replace(scene, radii=radii)


@lru_cache(maxsize=4)
def _with_derived_types(parts: Parts, units: str) -> Parts:
    """Each step of a drag asks again."""
    empty = replace(Scene.empty(parts.dimension), parts=parts, units=units)
    types = {name: _derived(kind, empty) for name, kind in parts.types.items()}
    _check_zones(empty)
    return parts if types == parts.types else parts.changed(types=types)


def sample_of(kind: SensorType, scene: Scene) -> Scene:
    """Return one sensor of a type, with no settings of its own, at the origin."""
    one = Scene.of(np.zeros((1, scene.dimension)), kind.radius, scene.units)
    parts = replace(scene.parts, types={kind.name: kind})
    return replace(one, parts=parts).with_column(TYPE_KEY, np.arange(1), kind.name)


def counted_sheets(scene: Scene) -> list[Sheet]:
    """Return those of the sensors that are on or, with none on, of the chosen purpose's types."""
    types, purpose = scene.parts.types, scene.parts.purpose
    if scene.enabled.any():
        named = scene.settings.rows_by_type.items()
        kinds = [types[name] for name, rows in named if name in types and scene.enabled[rows].any()]
    else:
        kinds = [kind for kind in types.values() if not purpose or kind.serves(purpose)]
    return [sheet for kind in kinds if (sheet := kind.sheet)]


def requirement_of(scene: Scene) -> Requirement | None:
    """Return what a heat map of the scene shows. It has none if it mixes radios and cameras."""
    sheets = counted_sheets(scene) if scene.parts.has_sheets and scene.dimension == 2 else []
    if len({sheet.kind for sheet in sheets}) != 1:
        return None
    return Requirement(sheets[0].kind, min(sheet.required for sheet in sheets))


def checked_requirement(scene: Scene) -> Requirement:
    scene.parts.usable()
    if scene.dimension == 3:
        raise SceneError("levels are found in the plane only, and this scene is 3D")
    if {sheet.kind for sheet in counted_sheets(scene)} == set(KINDS):
        raise SceneError("the sensors mix radios and cameras; count only one purpose")
    if (requirement := requirement_of(scene)) is None:
        raise SceneError('no sensor that is counted has a type with a "radio" or a "camera"')
    return requirement


def requiring(kinds: Sequence[SensorType], level: float) -> dict[str, SensorType]:
    """Return the types with another required level, where it is of their kind."""
    key = kind_of_level(level)
    return {
        kind.name: kind._replace(
            other_keys={**kind.other_keys, key: {**kind.other_keys[key], "required": level}}
        )
        if kind.other_keys.get(key)
        else kind
        for kind in kinds
    }


def _derived(kind: SensorType, scene: Scene) -> SensorType:
    if kind.sheet is None:
        return kind
    if scene.metres_per_unit is None:
        raise SceneError(
            f"sensor type {kind.name!r:.40} has a data sheet, so the scene needs a unit; "
            'set it in the Plan tab, or put "units": "m" in the file'
        )
    sample = sample_of(kind, scene)
    if not (radius := float(sample.levels.radius[0])):
        raise SceneError(f"sensor type {kind.name!r:.40}: {_why_not(sample, 0)}")
    return kind._replace(radius=radius)


def _why_not(scene: Scene, row: int) -> str:
    one = scene.taking(np.array([row]))
    kind, levels = one.type_at(0), one.levels
    assert kind and kind.sheet and one.metres_per_unit
    drop = levels.drop * one.metres_per_unit
    level = level_in_words(kind.sheet.kind, kind.sheet.required)
    untilted = reach_of(kind.sheet, one.cones.aperture, drop, np.full(1, np.nan))
    if not untilted.radius[0]:
        height = words.length(abs(float(levels.drop[0])), scene.units, 3)
        return f"it never reaches {level}" + (f", even from {height} away" if drop[0] else "")
    tilt = f"with a tilt of {levels.tilt[0]:g}°"
    if np.isinf(levels.near[0]) or not levels.far[0]:
        side = "ceiling" if levels.tilt[0] < 0 else "floor"
        return f"{tilt} it looks at the {side}, never at the target height; tilts count downwards"
    return f"{tilt}, it sees the target height only where it has less than {level}"


def _check_zones(scene: Scene) -> None:
    for zone in scene.parts.zones or ():
        if zone.required is None:
            continue
        kind = kind_of_level(zone.required)
        own = [each for each in scene.parts.types.values() if each.other_keys.get(kind)]
        stricter = requiring(own, zone.required).values()
        if own and not any(sample_of(each, scene).levels.radius[0] for each in stricter):
            names = words.listing([f"{each.name!r:.40}" for each in own])
            raise SceneError(
                f"zone {zone.name!r:.40} asks for {level_in_words(kind, zone.required)}, "
                f"which a sensor of type {names} never reaches"
            )
