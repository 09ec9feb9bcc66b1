"""Write a scene as GeoJSON, with its holes, its field and its gaps."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gencech import _analysis
from gencech._base import Floats, Progress, SceneError
from gencech._formats import geojson, naming, write_geojson
from gencech._render import sample_arcs
from gencech._scene import PlaneField, Scene, geography

# Arcs are drawn as if their radius were this many pixels.
_FINENESS = 2000


def write_map(scene: Scene, path: Path, progress: Progress) -> None:
    with naming(path):
        geography.degrees_of(scene, scene.centers[:0])
    write_geojson(scene, _areas(scene, progress) if scene.dimension == 2 else (), path, progress)


def _areas(scene: Scene, progress: Progress) -> Iterator[tuple[dict[str, Any], list[list[Floats]]]]:
    square_metres = float(geography.metres_per_unit(scene)) ** 2
    snapshot = _analysis.Session(scene).find(["holes", "gaps"], progress)
    found: dict[str, Any] = {geojson.HOLE: snapshot.holes}
    if isinstance(field := scene.parts.field, PlaneField):
        yield {"kind": geojson.FIELD, "area": field.size * square_metres}, field.polygons
        if not (snapshot.gaps and snapshot.gaps.is_measured):
            raise SceneError("the disks overlap too densely to find the gaps")
        found[geojson.GAP] = snapshot.gaps
    for kind, regions in found.items():
        circles, angles, loops, region_of = regions.outlines
        points, arc = sample_arcs(circles, angles, _FINENESS / scene.typical_radius)
        firsts = np.flatnonzero(np.diff(loops[arc], prepend=-1))
        rings: list[list[Floats]] = [[] for _ in regions.sizes]
        for first, ring in zip(firsts, np.split(points, firsts[1:]), strict=False):
            rings[region_of[arc[first]]].append(ring)
        for number, (own, size) in enumerate(zip(rings, regions.sizes, strict=True)):
            progress(number / len(rings))
            own.sort(key=lambda ring: -np.ptp(ring, axis=0).sum())  # The outline is the widest.
            properties = {"kind": kind, "number": number + 1, "area": size * square_metres}
            yield properties | {"balls": regions.ids_around(number)}, [own]
