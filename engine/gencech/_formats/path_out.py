"""Write an intruder's path. Where there is none, the file is written empty of it."""

import csv
import json
from pathlib import Path

import numpy as np

from gencech._base import Floats
from gencech._formats.disk import writing_text
from gencech._scene import Scene, geography

PATH_SUFFIXES = ".csv", ".geojson"


def save_path(scene: Scene, rows: Floats | None, path: Path) -> None:
    """A scene on a map gets degrees: beside x and y in a table, and in place of them in GeoJSON."""
    rows = np.empty((0, 3)) if rows is None else rows
    names = ["t", "x", "y"]
    if geography.is_mapped(scene):
        rows = np.hstack([rows, geography.degrees_of(scene, rows[:, 1:])])
        names += ["lon", "lat"]
    with writing_text(path) as file:
        if path.suffix.lower() == ".csv":
            csv.writer(file).writerows([names, *rows.tolist()])
            return
        feature = {
            "type": "Feature",
            "properties": {"kind": "path", "times": rows[:, 0].tolist()},
            "geometry": {"type": "LineString", "coordinates": rows[:, -2:].tolist()},
        }
        json.dump({"type": "FeatureCollection", "features": [feature] if len(rows) else []}, file)
