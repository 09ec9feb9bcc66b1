"""Write the balls as a table that a spreadsheet opens safely."""

import csv
import json
from pathlib import Path
from typing import Any

import numpy as np

from gencech._base import Progress, no_progress
from gencech._formats.disk import writing_text
from gencech._formats.sensor_columns import sensor_columns, with_gaps
from gencech._formats.sensor_keys import FORMULA
from gencech._scene import (
    APERTURE,
    DIRECTION,
    Scene,
    bill_of,
    geography,
    purposes_of,
    sensor_names,
    total_cost,
)

_CHUNK = 5000


def write_csv(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    # Excel takes a file for UTF-8 only if it starts with a byte order mark.
    plain = all(
        map(
            str.isascii,
            [scene.units, *scene.labels, *scene.parts.types, *purposes_of(scene.parts.types)],
        )
    )
    encoding = "utf-8" if plain else "utf-8-sig"
    separator = "\t" if path.suffix.lower() == ".tsv" else ","
    others = sensor_columns(scene)
    if APERTURE in others:
        # An empty cell means all round, unless the sensor's type says otherwise.
        is_typed = [bool(kind and APERTURE in kind.other_keys) for kind in scene.types()]
        pairs = zip(others[APERTURE], is_typed, strict=True)
        others[APERTURE] = [angle if angle < 360 or typed else None for angle, typed in pairs]
    with writing_text(path, encoding) as file:
        writer = csv.writer(file, delimiter=separator)
        for low in range(0, max(len(scene), 1), _CHUNK):
            progress(low / max(len(scene), 1))
            rows = slice(low, low + _CHUNK)
            columns = _ball_columns(scene.taking(rows))
            columns |= {name: list(map(_cell, column[rows])) for name, column in others.items()}
            if low == 0:
                writer.writerow(columns)
            writer.writerows(zip(*columns.values(), strict=True))


def write_bill(scene: Scene, path: Path) -> None:
    """Write each sensor with its name, type, place, aim and cost, and then the totals by type."""
    unit = f" ({scene.units})" if scene.units else ""
    axes, places = [f"{axis}{unit}" for axis in "xyz"[: scene.dimension]], scene.centers
    if geography.is_mapped(scene):
        axes += ["lon", "lat"]
        places = np.hstack([places, geography.degrees_of(scene, places).round(8)])
    rows: list[list[Any]] = [
        ["name", "type", *axes, f"radius{unit}", DIRECTION, APERTURE, "state", "cost"]
    ]
    mounting = np.column_stack([scene.heights, scene.tilts])
    is_mounted = not np.isnan(mounting).all()
    rows[0] += [f"height{unit}", "tilt"] if is_mounted else []
    for row, (name, kind) in enumerate(zip(sensor_names(scene), scene.types(), strict=True)):
        direction, aperture, _ = (column[row].item() for column in scene.cones)
        aim = [None if np.isnan(direction) else direction, None if aperture == 360 else aperture]
        state = "installed" if scene.installed[row] else "proposed"
        if not scene.enabled[row]:
            state += ", asleep"
        cost = kind.cost if kind and not scene.installed[row] else None
        place, radius = places[row].tolist(), scene.radii[row].item()
        rows.append([name, kind and kind.name, *place, radius, *aim, state, cost])
        rows[-1] += with_gaps(mounting[row]) if is_mounted else []
    items = bill_of(scene)
    rows += [[], ["type", "purpose", "installed", "to buy", "price", "cost"]]
    rows += [[*item, item.cost] for item in items]
    rows.append(["Total", None, None, None, None, total_cost(items)])
    with writing_text(path, "utf-8-sig") as file:
        csv.writer(file).writerows(
            [_guarded(x) if isinstance(x, str) else x for x in row] for row in rows
        )


def _ball_columns(scene: Scene) -> dict[str, list[Any]]:
    columns = {"id": scene.ids.tolist()} | dict(zip("xyz", scene.centers.T.tolist(), strict=False))
    columns["radius"], columns["label"] = scene.radii.tolist(), list(map(_guarded, scene.labels))
    columns["enabled"] = ["true" if on else "false" for on in scene.enabled.tolist()]
    if geography.is_mapped(scene):
        degrees = geography.degrees_of(scene, scene.centers).round(8)
        columns["lon"], columns["lat"] = degrees.T.tolist()
    if scene.units:
        columns["units"] = [_guarded(scene.units)] * len(scene)
    return columns


def _cell(value: Any) -> Any:
    if isinstance(value, bool | dict):
        return json.dumps(value)
    return _guarded(value) if isinstance(value, str) else value


def _guarded(text: str) -> str:
    text = text.replace("\0", "")
    return f"'{text}" if FORMULA.match(text) else text
