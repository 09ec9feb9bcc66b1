"""The analyses of a scene with walls or view cones. Each stands in for one of bare disks."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from gencech._analysis.gaps import analyze_gaps
from gencech._analysis.indexing import enabled_balls
from gencech._analysis.totals import analyze_totals
from gencech._analysis.workspace import Workspace
from gencech._base import Bools, ComplexTooLarge, Floats, Progress, empty_level
from gencech._lazy import shapely
from gencech._scene import Region, Scene, Walls, wall_edits
from gencech._snapshot import Covered, Failures, Gaps, Holes, Outlines, Simplices, Totals, WeakSpots
from gencech._visibility import Patches, least_scale, sensors_of

_DRAWN_ENTRIES, _COUNTING_STEPS = 6_000_000, 3e6
_NOWHERE = np.array([[1.0, 1.0], [0.0, 0.0]])


def bare_disks(work: Workspace, progress: Progress) -> Covered:
    """A sensor that nothing obstructs covers its disk, which the scene itself says."""
    before = work.snapshot.covered
    changed = _NOWHERE if before and before.corners is None else None
    return Covered(work.scene, work.scene.ids[:0], changed_box=changed)


def covered(work: Workspace, progress: Progress) -> Covered:
    scene, polygons = work.scene, work.obstructed(progress).polygons
    found = Covered(scene, scene.ids[scene.enabled], polygons.corners, polygons.starts)
    return replace(found, changed_box=_changed_box(work, "covered", found))


def simplices(work: Workspace, progress: Progress) -> Simplices:
    scene, started = work.scene, time.perf_counter()
    try:
        levels = work.obstructed(progress).nerve.levels(2, _DRAWN_ENTRIES)[1:]
        levels += [empty_level(size, 2) for size in range(len(levels) + 2, 4)]
    except ComplexTooLarge:
        levels = []
    # Any witness may move when one sensor does, since they all come from one overlay.
    ids, seconds = scene.ids[scene.enabled], time.perf_counter() - started
    return Simplices(scene, ids, enabled_balls(scene), levels, {}, None, None, seconds, None)


def holes(work: Workspace, progress: Progress) -> Holes:
    coverage = work.obstructed(progress)
    patches = coverage.hole_patches
    shared = _uncovered(work.scene, patches, _changed_holes(work.snapshot.holes, patches))
    return Holes(**shared, balls=coverage.balls, betti=coverage.betti, covered=coverage.covered)


def gaps(work: Workspace, progress: Progress) -> Gaps:
    if work.scene.parts.field is None:
        return analyze_gaps(work, progress)
    scene, found = work.scene, work.obstructed_gaps(progress)
    spaces, polygons = closed_spaces(scene), found.coverage.polygons
    regions = Covered(scene, scene.ids[scene.enabled], polygons.corners, polygons.starts)
    return Gaps(
        **_uncovered(scene, found.patches, _changed_box(work, "gaps", regions)),
        fractions=found.fractions,
        field_size=found.size,
        closed_spaces=shapely.area(spaces),
        is_closed=are_closed_off(scene, found.patches),
    )


def located_gaps(work: Workspace, progress: Progress) -> Gaps:
    assert work.snapshot.gaps is not None
    if not work.snapshot.gaps.is_measured:
        return work.snapshot.gaps
    return replace(work.snapshot.gaps, points=work.obstructed_gaps(progress).points)


def weak_spots(work: Workspace, progress: Progress) -> WeakSpots:
    scene, found = work.scene, work.obstructed_gaps(progress)
    ids, coverage = scene.ids[scene.enabled], found.coverage
    worst = scene.parts.field and least_scale(sensors_of(scene), scene.parts.walls, found, progress)
    opens, splits, spare = coverage.opens_hole(), coverage.splits(), found.sole_areas == 0
    owners, ends = found.sole_outlines()
    failures = Failures(
        *(opens, splits, spare, found.sole_areas, np.arange(len(ids)), owners),
        circles=np.pad(ends[:, 0], ((0, 0), (0, 1))),
        angles=np.zeros((len(ends), 2)),
        ends=ends,
    )
    point, scale = worst or (None, None)
    return WeakSpots(
        scene, point, scale, failures, ids[opens | splits], ids[spare & ~opens & ~splits]
    )


def totals(work: Workspace, progress: Progress) -> Totals:
    """Rips has no meaning among walls, so its figures are those of the bare disks."""
    nerve = work.obstructed(progress).nerve
    try:
        betti = nerve.betti()
    except ComplexTooLarge:
        betti = None
    counts = nerve.counts(_COUNTING_STEPS, progress)
    return replace(analyze_totals(work, progress), counts=counts, nerve_betti=betti)


# By the name of the snapshot's field.
STAND_INS: dict[str, Callable[[Workspace, Progress], Any]] = {
    each.__name__: each
    for each in (covered, simplices, holes, gaps, located_gaps, weak_spots, totals)
}


def closed_spaces(scene: Scene) -> np.ndarray:
    return _closed_spaces(scene.parts.walls, scene.parts.field, scene.units)[0]


def are_closed_off(scene: Scene, patches: Patches) -> Bools:
    """Tell which gaps lie wholly in closed-off spaces."""
    tree = _closed_spaces(scene.parts.walls, scene.parts.field, scene.units)[1]
    within, _ = tree.query(shapely.box(*patches.boxes.reshape(-1, 4).T))
    rows = np.flatnonzero(np.isin(patches.patches, within))
    rows = np.setdiff1d(rows, rows[tree.query(shapely.points(patches.corners[rows]), "within")[0]])
    # A gap that reaches beyond them has a corner beyond them.
    return np.isin(np.arange(len(patches.sizes)), np.setdiff1d(within, patches.patches[rows]))


@lru_cache(maxsize=2)
def _closed_spaces(walls: Walls | None, field: Any, unit: str) -> tuple[np.ndarray, Any]:
    if not (walls and isinstance(field, Region)):
        return np.empty(0, object), shapely.STRtree([])
    spaces = wall_edits.closed_spaces(walls, field, unit)
    return spaces, shapely.STRtree(shapely.buffer(spaces, 1e-5 * field.size**0.5, quad_segs=1))


def _uncovered(scene: Scene, patches: Patches, changed_box: Floats | None) -> dict[str, Any]:
    circles, angles = np.pad(patches.corners, ((0, 0), (0, 1))), np.zeros_like(patches.corners)
    return {
        "scene": scene,
        "ids": scene.ids[scene.enabled],
        "sizes": patches.sizes,
        "boxes": patches.boxes,
        "borders": patches.borders,
        "outlines": Outlines(circles, angles, patches.loops, patches.patches),
        "changed_box": changed_box,
    }


def _changed_box(work: Workspace, part: str, now: Covered) -> Floats | None:
    """Coverage changes only within the regions of the sensors that did, before and after."""
    before, work.regions_shown[part] = work.regions_shown.get(part), now
    shown = getattr(work.snapshot, part)
    if not (before and shown and shown.scene is before.scene):
        return None
    if before.scene.parts is not now.scene.parts or not (len(before.ids) and len(now.ids)):
        return None
    changed = zip((before, now), before.scene.differences(now.scene), strict=True)
    return _around(np.vstack([x.boxes[np.isin(x.ids, x.scene.ids[rows])] for x, rows in changed]))


def _changed_holes(before: Holes | None, now: Patches) -> Floats | None:
    """A hole may open or close far beyond an edit, so holes are compared by their sizes."""
    if before is None or not before.scene.is_obstructed:
        return None
    boxes = np.vstack([before.boxes, now.boxes])
    sizes = np.concatenate([before.sizes, now.sizes])
    rows = np.column_stack([boxes.reshape(-1, 4), sizes.astype(np.float32)])
    _, firsts, counts = np.unique(rows, axis=0, return_index=True, return_counts=True)
    return _around(boxes[firsts[counts == 1]])


def _around(boxes: Floats) -> Floats:
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)]) if len(boxes) else _NOWHERE
