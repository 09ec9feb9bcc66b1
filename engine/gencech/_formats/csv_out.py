"""Write the balls as a table that a spreadsheet opens safely."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from gencech._base import Progress, no_progress
from gencech._formats.disk import writing_text
from gencech._formats.table import FORMULA
from gencech._scene import (
    APERTURE,
    DIRECTION,
    LINE_OF_SIGHT,
    Scene,
    bill_of,
    geography,
    sensor_names,
    total_cost,
)

_CHUNK = 5000


def write_csv(scene: Scene, path: Path, progress: Progress = no_progress) -> None:
    # Excel takes a file for UTF-8 only if it starts with a byte order mark.
    plain = all(map(str.isascii, [scene.units, *scene.labels, *scene.parts.types]))
    encoding = "utf-8" if plain else "utf-8-sig"
    separator = "\t" if path.suffix.lower() == ".tsv" else ","
    has_cones = bool(scene.cones.line_of_sight.any() or not np.isnan(scene.cones.direction).all())
    with writing_text(path, encoding) as file:
        writer = csv.writer(file, delimiter=separator)
        for low in range(0, max(len(scene), 1), _CHUNK):
            progress(low / max(len(scene), 1))
            columns = _columns(scene.taking(slice(low, low + _CHUNK)), has_cones)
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
    for row, (name, kind) in enumerate(zip(sensor_names(scene), scene.types(), strict=True)):
        direction, aperture, _ = (column[row].item() for column in scene.cones)
        aim = [None if np.isnan(direction) else direction, None if aperture == 360 else aperture]
        state = "installed" if scene.installed[row] else "proposed"
        if not scene.enabled[row]:
            state += ", asleep"
        cost = kind.cost if kind and not scene.installed[row] else None
        place, radius = places[row].tolist(), scene.radii[row].item()
        rows.append([name, kind and kind.name, *place, radius, *aim, state, cost])
    items = bill_of(scene)
    rows += [[], ["type", "purpose", "installed", "to buy", "price", "cost"]]
    rows += [[*item, item.cost] for item in items]
    rows.append(["Total", None, None, None, None, total_cost(items)])
    with writing_text(path, "utf-8-sig") as file:
        csv.writer(file).writerows(
            [_guarded(x) if isinstance(x, str) else x for x in row] for row in rows
        )


def _columns(scene: Scene, has_cones: bool) -> dict[str, list[Any]]:
    columns = {"id": scene.ids.tolist()} | dict(zip("xyz", scene.centers.T.tolist(), strict=False))
    columns["radius"], columns["label"] = scene.radii.tolist(), list(map(_guarded, scene.labels))
    columns["enabled"] = ["true" if on else "false" for on in scene.enabled.tolist()]
    if geography.is_mapped(scene):
        degrees = geography.degrees_of(scene, scene.centers).round(8)
        columns["lon"], columns["lat"] = degrees.T.tolist()
    if scene.units:
        columns["units"] = [_guarded(scene.units)] * len(scene)
    if scene.parts.types:
        kinds = scene.types()
        columns["sensor_type"] = [kind and _guarded(kind.name) for kind in kinds]
        columns["type_radius"] = [kind and kind.radius for kind in kinds]
        columns["type_color"] = [kind and kind.color for kind in kinds]
    if has_cones:
        direction, aperture, line_of_sight = (column.tolist() for column in scene.cones)
        columns[DIRECTION] = [None if np.isnan(angle) else angle for angle in direction]
        columns[APERTURE] = [None if angle == 360 else angle for angle in aperture]
        columns[LINE_OF_SIGHT] = ["true" if only else "false" for only in line_of_sight]
    return columns


def _guarded(text: str) -> str:
    text = text.replace("\0", "")
    return f"'{text}" if FORMULA.match(text) else text
