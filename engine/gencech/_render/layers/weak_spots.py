"""The signs on critical and redundant sensors, and on the worst-covered point."""

from collections.abc import Iterator

import numpy as np

from gencech._base import Floats
from gencech._render.layer import SWATCH_MIDDLE, Layer, Swatch
from gencech._render.markers import Marker, marker_shapes
from gencech._render.shapes import Markers, Shape
from gencech._render.solids import kept_by
from gencech._render.theme import Theme
from gencech._render.tile import Detail, Tile
from gencech._render.view import COVERAGE, View
from gencech._snapshot import WeakSpots

_KEY = {"critical": Marker.CRITICAL, "sole cover": Marker.COSTLY, "redundant": Marker.REDUNDANT}
_KEY["worst"] = Marker.WORST


def _signs(tile: Tile) -> Iterator[Shape]:
    if (spots := tile.snapshot.weak_spots) is None:
        return
    if tile.detail > Detail.COARSE:
        ids, size = tile.scene.ids[tile.near_rows], 6.5 if tile.detail is Detail.RICH else 5.0
        for name, marked in spots.marks.items():
            centers = tile.disks.centers[np.isin(ids, marked)]
            yield Markers(centers, np.full(len(centers), _KEY[name]), size, tile.theme)
    if spots.worst_point and tile.reaches(point := np.array([spots.worst_point]), 0.0)[0]:
        yield from marker_shapes(tile.pixels(point), Marker.WORST, 7.5, tile.theme)


def _over_space(view: View) -> Iterator[Shape]:
    scene, snapshot, camera, display = view
    if (spots := snapshot.weak_spots) is None:
        return
    plane, size = snapshot.section and snapshot.section.plane, 6.5 if len(scene) <= 100 else 4.0
    for name, marked in reversed(spots.marks.items()):
        centers = scene.centers[np.isin(scene.ids, marked)]
        pixels = camera.project(centers[kept_by(plane or None, centers)]).pixels
        yield Markers(pixels, np.full(len(pixels), _KEY[name]), size, display.theme)
    if spots.worst_point:
        pixels = camera.project(np.array([spots.worst_point])).pixels
        yield from marker_shapes(pixels, Marker.WORST, 7.5, display.theme)


def _dirty(before: WeakSpots, now: WeakSpots) -> list[Floats]:
    marked = now.marks
    changed = [np.setxor1d(ids, marked[name]) for name, ids in before.marks.items()]
    points = filter(None, (before.worst_point, now.worst_point))
    boxes = [np.array([point, point]) for point in points]
    if len(centers := now.scene.centers[now.scene.rows(np.concatenate(changed))]):
        boxes.append(np.array([centers.min(axis=0), centers.max(axis=0)]))
    return boxes


def _key(theme: Theme, dimension: int) -> dict[str, Swatch]:
    kinds = {name: kind for name, kind in _KEY.items() if dimension == 2 or name != "sole cover"}
    return {name: marker_shapes(SWATCH_MIDDLE, kind, 7, theme) for name, kind in kinds.items()}


WEAK_SPOTS = Layer(
    "weak",
    ("Weak spots", "Weak spots"),
    "Sensors that are critical, alone on a tenth of the field, or redundant; and the worst point",
    plane={170: _signs},
    over_space=_over_space,
    swatch=lambda theme, dimension: _key(theme, dimension)["critical"],
    key=_key,
    needs="weak_spots",
    dirty=_dirty,
    offered_in=(COVERAGE,),
    shown_in=(COVERAGE,),
)
