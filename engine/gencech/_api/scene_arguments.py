"""Check what scripts pass for the parts of a scene."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gencech._base import checked_balls, checked_k, checked_length
from gencech._lazy import pyproj
from gencech._scene import (
    LARGEST_ID,
    CoordinateSystem,
    Field,
    Scene,
    check_cone,
    check_distinct,
    parse_field,
    parse_places,
    parse_walls,
    region_of,
)


def changed_scene(scene: Scene, changes: Mapping[str, Any]) -> Scene:
    """Apply keywords of the public `Scene`."""
    for name, value in changes.items():
        if name == "centers":
            centers = checked_balls(value, scene.radii)[0]
            if centers.shape != scene.centers.shape:
                raise ValueError(f"centers must keep the shape {scene.centers.shape}")
            scene = replace(scene, centers=centers)
        elif name == "radii":
            scene = replace(scene, radii=checked_balls(scene.centers, value)[1])
        elif name == "field":
            scene = scene.with_parts(
                field=None if value is None else as_field(value, scene.dimension)
            )
        elif name == "k":
            scene = scene.with_parts(k=checked_k(value))
        elif name == "units":
            if not isinstance(value, str | None):
                raise ValueError(f"units must be text, not {value!r:.40}")
            scene = replace(scene, units=value or "")
        elif name in ("walls", "demand", "sites", "link"):
            if value is not None and scene.dimension == 3 and name != "link":
                raise ValueError(f"{name} need a 2D scene")
            scene = scene.with_parts(**{name: None if value is None else _part(name, value)})
        elif name in ("directions", "apertures"):
            scene = _with_angles(scene, name[:-1], value)
        elif name in _COLUMNS:
            scene = replace(scene, **{name: _column(name, value, len(scene))})
            check_distinct(scene.ids)
        else:
            raise TypeError(f"a Scene has no {name!r}")
    return scene


def _part(name: str, value: Any) -> Any:
    if name == "link":
        return checked_length(value, "the link range")
    if not isinstance(value, Iterable) or isinstance(value, str | Mapping):
        raise ValueError(f"{name} must be a list, not {value!r:.40}")
    if name == "walls":
        entries = [each if isinstance(each, Mapping) else {"points": each} for each in value]
        return parse_walls([{key: _plain(x) for key, x in entry.items()} for entry in entries])
    rows = [row if isinstance(row := _plain(each), list) else [] for each in value]
    if name == "demand":
        rows = [[*row, 1] if len(row) == 2 else row for row in rows]
        return parse_places([{"point": row[:-1], "weight": [1, *row][-1]} for row in rows], name)
    return parse_places([{"point": row} for row in rows], name)


def _plain(value: Any) -> Any:
    """Turn arrays, tuples and Shapely lines into the lists that JSON has."""
    value = getattr(value, "coords", value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    return list(map(_plain, value)) if is_list else value


def _with_angles(scene: Scene, key: str, value: Any) -> Scene:
    try:
        angles = np.broadcast_to(np.array(value, float), len(scene))
    except (TypeError, ValueError):
        raise ValueError(f"{key}s must be one number, or one for each ball") from None
    attributes = scene.attributes.copy()
    for row, angle in enumerate(angles.tolist()):
        own = {name: x for name, x in (attributes[row] or {}).items() if name != key}
        attributes[row] = own | ({} if np.isnan(angle) else {key: angle}) or None
        try:
            check_cone(attributes[row] or {})
        except ValueError as error:
            raise ValueError(f"ball {row}: {error}") from None
    return replace(scene, attributes=attributes)


def _is_id(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= LARGEST_ID and value == int(value)


_COLUMNS: dict[str, tuple[Any, Callable[[Any], bool], str]] = {
    "labels": (object, lambda value: isinstance(value, str), "text"),
    "ids": (np.int64, _is_id, "a whole number within ±2⁵³"),
    "enabled": (bool, lambda value: value in (True, False), "true or false"),
}


def _column(name: str, values: Any, count: int) -> Any:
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


def as_field(field: Any, dimension: int | None) -> Field:
    """Take GeoJSON, a Shapely geometry, a list of corners, or the two corners of a box."""
    field = getattr(field, "__geo_interface__", field)
    if not isinstance(field, Mapping):
        if dimension == 2 or np.array(field, object).shape != (2, 3):
            return parse_field(field, 3) if dimension == 3 else region_of([[field]])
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
