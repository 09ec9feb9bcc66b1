"""Write a scene as GeoJSON, with its holes, its gaps, its links and each sensor's region."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gencech import _analysis
from gencech._base import Floats, Progress, SceneError
from gencech._formats import Results, features, naming, write_geojson
from gencech._render import sample_arcs
from gencech._scene import PlaneField, Scene, geography
from gencech._snapshot import Snapshot

# Arcs are drawn as if their radius were this many pixels.
_FINENESS = 2000
# Each region takes 4 kB, so a larger scene would give a file too large to open again.
MOST_REGIONS = 20_000
_TURN = np.linspace(0, 2 * np.pi, 128, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def write_map(scene: Scene, path: Path, progress: Progress) -> None:
    with naming(path):
        geography.degrees_of(scene, scene.centers[:0])
    results = Results()
    if scene.dimension == 2:
        snapshot = _analysis.Session(scene).find(["covered", "holes", "gaps", "service"], progress)
        has_regions = _is_a_plan(scene) and len(scene) <= MOST_REGIONS
        regions = _regions(scene, snapshot, progress) if has_regions else ()
        results = Results(_areas(scene, snapshot, progress), regions=regions)
        if (service := snapshot.service) and service.links is not None:
            results = results._replace(links=np.flatnonzero(service.scene.enabled)[service.links])
    write_geojson(scene, results, path, progress)


def _is_a_plan(scene: Scene) -> bool:
    """In a scene of nothing but disks, the points and their radii say all."""
    parts = scene.parts
    return bool(parts.field or parts.located or parts.link or not scene.model.is_round)


def too_many_regions(scene: Scene) -> bool:
    return scene.dimension == 2 and _is_a_plan(scene) and len(scene) > MOST_REGIONS


def _regions(
    scene: Scene, snapshot: Snapshot, progress: Progress
) -> Iterator[tuple[dict[str, Any], Floats]]:
    covered, counted = snapshot.covered, scene.counted()
    for slot, row in enumerate(np.flatnonzero(counted.enabled).tolist()):
        progress(row / len(scene))
        if covered and covered.outlines is not None:
            outline = covered.polygons(np.array([slot]))[0]
        else:
            outline = scene.centers[row] + scene.radii[row] * _CIRCLE
        if len(outline) > 2 and scene.radii[row] > 0:
            yield {"kind": features.REGION, "ball": int(scene.ids[row])}, outline


def _areas(
    scene: Scene, snapshot: Snapshot, progress: Progress
) -> Iterator[tuple[dict[str, Any], list[list[Floats]]]]:
    square_metres = float(geography.metres_per_unit(scene)) ** 2
    found: dict[str, Any] = {features.HOLE: snapshot.holes}
    if isinstance(field := scene.parts.field, PlaneField):
        yield {"kind": features.FIELD, "area": field.size * square_metres}, field.polygons
        if not (snapshot.gaps and snapshot.gaps.is_measured):
            raise SceneError("the disks overlap too densely to find the gaps")
        found[features.GAP] = snapshot.gaps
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
