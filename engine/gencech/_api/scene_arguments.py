"""Check what scripts pass for the parts of a scene."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import checked_balls, checked_k, checked_length, is_json_number
from gencech._lazy import pyproj
from gencech._scene import (
    APERTURE,
    INSTALLED,
    LARGEST_ID,
    TYPE_COLOURS,
    TYPE_KEY,
    CoordinateSystem,
    Field,
    Places,
    Scene,
    check_distinct,
    check_setting,
    parse_cell,
    parse_field,
    parse_landmark,
    parse_places,
    parse_sensor_types,
    parse_walls,
    parse_zones,
    plane_field_of,
    type_edits,
    with_derived_radii,
)


def changed_scene(scene: Scene, changes: Mapping[str, Any]) -> Scene:
    """Apply keywords of the public `Scene`, in the order of `_CHANGES`."""
    for name in changes.keys() - _CHANGES.keys():
        raise TypeError(f"a Scene has no {name!r}")
    if "cell" in changes:  # The old cell must not refuse a field that comes in its place.
        scene = scene.with_parts(cell=None)
    for name, change in _CHANGES.items():
        if name in changes:
            scene = change(scene, name, changes[name])
    return with_derived_radii(scene)


def _with_centers(scene: Scene, _: str, value: Any) -> Scene:
    centers = checked_balls(value, scene.radii)[0]
    if centers.shape != scene.centers.shape:
        raise ValueError(f"centers must keep the shape {scene.centers.shape}")
    return replace(scene, centers=centers)


def _with_radii(scene: Scene, _: str, value: Any) -> Scene:
    return replace(scene, radii=checked_balls(scene.centers, value)[1])


def _with_field(scene: Scene, _: str, value: Any) -> Scene:
    return scene.with_parts(field=None if value is None else as_field(value, scene.dimension))


def _with_cell(scene: Scene, _: str, value: Any) -> Scene:
    cell = None if value is None else parse_cell(_plain(value), scene.dimension)
    return scene.with_parts(cell=cell)


def _with_k(scene: Scene, _: str, value: Any) -> Scene:
    return scene.with_parts(k=checked_k(value))


def _with_link(scene: Scene, _: str, value: Any) -> Scene:
    return scene.with_parts(link=None if value is None else checked_length(value, "the link range"))


def _with_units(scene: Scene, name: str, value: Any) -> Scene:
    return replace(scene, units=_text(name, value))


def _with_purpose(scene: Scene, name: str, value: Any) -> Scene:
    return scene.for_purpose(_text(name, value))


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str | None):
        raise ValueError(f"{name} must be text, not {value!r:.40}")
    return value or ""


def _listed(name: str, value: Any) -> list[Any]:
    if value is None:
        return []
    if not isinstance(value, Iterable) or isinstance(value, str | Mapping):
        raise ValueError(f"{name} must be a list, not {value!r:.40}")
    return list(value)


def _in_the_plane(scene: Scene, name: str, value: Any) -> list[Any]:
    entries = _listed(name, value)
    if entries and scene.dimension == 3:
        raise ValueError(f"{name} need a 2D scene")
    return entries


def _with_walls(scene: Scene, name: str, value: Any) -> Scene:
    entries = _in_the_plane(scene, name, value)
    entries = [each if isinstance(each, Mapping) else {"points": each} for each in entries]
    return scene.with_parts(walls=parse_walls(list(map(_plain_object, entries))))


def _with_places(scene: Scene, name: str, value: Any) -> Scene:
    entries: list[dict[str, Any]] = []
    for row in map(_plain, _in_the_plane(scene, name, value)):
        if name == "demand" and isinstance(row, list) and len(row) in (2, 3):
            entries.append({"point": row[:2], "weight": row[2] if len(row) == 3 else 1})
        else:
            entries.append({"point": row})
    places, before = parse_places(entries, name), getattr(scene.parts, name)
    if before and np.array_equal(before.corners, places.corners):
        # The same points keep their labels, which an array cannot hold.
        places = Places({**old, **new} for old, new in zip(before.entries, entries, strict=True))
    return scene.with_parts(**{name: places})


def _with_landmark(scene: Scene, name: str, value: Any) -> Scene:
    if value is None:
        return scene.with_parts(**{name: None})
    if scene.dimension == 3:
        raise ValueError(f"intruders are followed in the plane only, so a 3D scene has no {name}")
    geometry = getattr(value, "__geo_interface__", value)
    if not isinstance(geometry, Mapping):
        geometry = {"type": "Point", "coordinates": _plain(geometry)}
        if np.array(geometry["coordinates"], object).shape != (2,):
            raise ValueError(
                f"the {name} must be a point (x, y), or a Shapely or GeoJSON geometry, "
                f"not {value!r:.40}"
            )
    return scene.with_parts(**{name: parse_landmark(geometry, f"the {name}")})


def _with_types(scene: Scene, name: str, value: Any) -> Scene:
    entries = []
    for number, entry in enumerate(_listed(name, value)):
        if not isinstance(entry, Mapping):
            raise ValueError(f"sensor type {number + 1} must be a dictionary, not {entry!r:.40}")
        entries.append({"color": TYPE_COLOURS[number % len(TYPE_COLOURS)]} | _plain_object(entry))
    try:
        json.dumps(entries)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"the types must be such that a scene file can hold them: {error}"
        ) from None
    return type_edits.replacing_types(scene, parse_sensor_types(entries))


def _with_target_height(scene: Scene, _: str, value: Any) -> Scene:
    if not is_json_number(height := _plain(value) or 0):
        raise ValueError(f"the target height must be a number, not {value!r:.40}")
    return scene.with_parts(target_height=height or None)


def _with_zones(scene: Scene, name: str, value: Any) -> Scene:
    entries = [
        _plain_object({**x, "area": as_field(x["area"], 2).as_json()})
        if isinstance(x, Mapping) and x.get("area") is not None
        else x
        for x in _in_the_plane(scene, name, value)
    ]
    return scene.with_parts(zones=parse_zones(entries))


def _with_type_names(scene: Scene, name: str, value: Any) -> Scene:
    names = [value] * len(scene) if isinstance(value, str | None) else _column(name, value, scene)
    for position, kind in enumerate(names):
        if kind is not None and kind not in scene.parts.types:
            raise ValueError(f"ball {position}: its type {kind!r:.40} is not among the types")
    return scene.with_column(TYPE_KEY, np.arange(len(scene)), names)


def _with_installed(scene: Scene, name: str, value: Any) -> Scene:
    if isinstance(value, bool | np.bool_ | None):
        value = [bool(value)] * len(scene)
    flags = _column(name, value, scene)
    changed = np.flatnonzero(flags != scene.installed)
    return scene.with_column(INSTALLED, changed, np.where(flags[changed], 1.0, np.nan))


def _with_own_column(scene: Scene, name: str, value: Any) -> Scene:
    column: dict[str, Any] = {name: _column(name, value, scene)}
    scene = replace(scene, **column)
    check_distinct(scene.ids)
    return scene


def _plain_object(entry: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _plain(value) for key, value in entry.items()}


def _plain(value: Any) -> Any:
    """Turn arrays, tuples and Shapely lines into the lists that JSON has."""
    value = getattr(value, "coords", value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return _plain_object(value)
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    return list(map(_plain, value)) if is_list else value


def _with_setting(scene: Scene, name: str, value: Any) -> Scene:
    key = name.removesuffix("s")
    try:
        angles = np.broadcast_to(np.array(value, float), len(scene))
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be one number, or one for each ball") from None
    for row, angle in enumerate(angles.tolist()):
        try:
            check_setting(key, None if np.isnan(angle) else angle)
        except ValueError as error:
            raise ValueError(f"ball {row}: {error}") from None
    rows = np.arange(len(scene))
    if key == APERTURE:
        # 360 is what a ball with no cone gives back, and must not make it one with a cone's key.
        rows = rows[(angles != 360) | (scene.cones.aperture != 360)]
    return scene.with_column(key, rows, angles[rows])


def _is_id(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= LARGEST_ID and value == int(value)


_COLUMNS: dict[str, tuple[Any, Callable[[Any], bool], str]] = {
    "labels": (object, lambda value: isinstance(value, str), "text"),
    "ids": (np.int64, _is_id, "a whole number within ±2⁵³"),
    "enabled": (bool, lambda value: value in (True, False), "true or false"),
    "installed": (bool, lambda value: value in (True, False), "true or false"),
    "sensor_types": (object, lambda value: isinstance(value, str | None), "a name or None"),
}


def _column(name: str, values: Any, scene: Scene) -> Any:
    count = len(scene)
    dtype, is_valid, wanted = _COLUMNS[name]
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else None
    if listed is None or len(listed) != count:
        raise ValueError(f"{name} must have one entry for each of the {count} balls")
    listed = [
        each.tolist() if isinstance(each, np.generic | np.ndarray) else each for each in listed
    ]
    for position, value in enumerate(listed):
        if not is_valid(value):
            raise ValueError(f"ball {position}: its entry in {name} is {value!r:.40}, not {wanted}")
    return np.array(listed, dtype)


# A ball's cone and the chosen purpose depend on the types, so those come first.
_CHANGES: dict[str, Callable[[Scene, str, Any], Scene]] = {
    "centers": _with_centers,
    "radii": _with_radii,
    "field": _with_field,
    "units": _with_units,
    "labels": _with_own_column,
    "ids": _with_own_column,
    "enabled": _with_own_column,
    "k": _with_k,
    "walls": _with_walls,
    "demand": _with_places,
    "sites": _with_places,
    "start": _with_landmark,
    "end": _with_landmark,
    "link": _with_link,
    "types": _with_types,
    "sensor_types": _with_type_names,
    "installed": _with_installed,
    "directions": _with_setting,
    "apertures": _with_setting,
    "heights": _with_setting,
    "tilts": _with_setting,
    "target_height": _with_target_height,
    "zones": _with_zones,
    "purpose": _with_purpose,
    "cell": _with_cell,
}


def as_field(field: Any, dimension: int | None) -> Field:
    """Take GeoJSON, a Shapely geometry, a list of corners, or the two corners of a box."""
    field = getattr(field, "__geo_interface__", field)
    if not isinstance(field, Mapping):
        if dimension == 2 or np.array(field, object).shape != (2, 3):
            return parse_field(field, 3) if dimension == 3 else plane_field_of([[field]])
        field = {"type": "Box", "min": field[0], "max": field[1]}
    is_space = field.get("type") == "Box" and np.shape(field.get("min", ())) == (3,)
    return parse_field(field, dimension or (3 if is_space else 2))


def crs_name(crs: Any) -> str | None:
    """Take a name, an EPSG number, a pyproj CRS, or whatever else pyproj makes one of."""
    if crs is None or isinstance(crs, str):
        return crs and str(CoordinateSystem.named(crs).crs)
    try:
        return crs_name(pyproj.CRS.from_user_input(crs).srs)
    except (pyproj.exceptions.CRSError, TypeError):
        raise ValueError(f"{crs!r:.80} is not a known coordinate system") from None
