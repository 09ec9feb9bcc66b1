"""Prepare holes, voids and sections for drawing."""

import numpy as np

from gencech._analysis.snapshot import Holes, Outlines, Plane, Section
from gencech._analysis.totals import index_scene
from gencech._coverage.holes import PlaneCoverage
from gencech._coverage.patching import patch_coverage
from gencech._coverage.union import Coverage, find_coverage
from gencech._coverage.voids import SpaceCoverage
from gencech._geometry.index import BallIndex
from gencech._scene.scene import Scene, box_around
from gencech._types import Floats, Ints, Progress, no_progress


def find_holes(
    scene: Scene,
    index: BallIndex,
    ids: Ints,
    before: Holes | None,
    progress: Progress,
    *,
    patch: bool = False,
) -> Holes:
    """`patch` says that `before` came from the same index, and no triangulation is wanted."""
    coverage: Coverage | None = None
    if patch and before is not None and isinstance(before.coverage, PlaneCoverage):
        coverage = patch_coverage(before.coverage, index, progress)
    coverage = coverage or find_coverage(index, progress)
    if isinstance(coverage, SpaceCoverage):
        voids = len(coverage.sizes)
        walls = coverage.surfaces(detail=32 if voids <= 4 else 16 if voids <= 60 else 6)
        boxes = np.array([coverage.box_of(void) for void in range(voids)]).reshape(-1, 2, 3)
        return Holes(scene, ids, coverage, boxes, None, None, walls, tuple(coverage.tunnels()))
    outlines = _outlines(coverage)
    changed = (
        None
        if before is None or before.outlines is None
        else changed_box(before.outlines, outlines)
    )
    return Holes(scene, ids, coverage, _boxes(outlines, len(coverage.sizes)), changed, outlines)


def find_section(scene: Scene, plane: Plane) -> Section:
    height = np.abs(scene.centers[:, plane.axis] - plane.position)
    cut = scene.enabled & (height <= scene.radii)
    radii, height = scene.radii[cut], height[cut]
    # A ball cut through its centre keeps its exact radius, and so its tangencies.
    radii = np.where(height == 0, radii, np.sqrt((radii - height) * (radii + height)))
    disks = Scene.of(scene.centers[cut][:, plane.other_axes], radii, ids=scene.ids[cut])
    return Section(scene, plane, find_holes(disks, *index_scene(disks), None, no_progress))


def _outlines(coverage: PlaneCoverage) -> Outlines:
    loops = coverage.loops
    arcs = np.flatnonzero(coverage.hole_of_arc >= 0)
    circles = coverage.balls.take(loops.disks[arcs], 0).take([0, 1, 3], 1)
    loop_of = np.repeat(np.arange(len(loops.region)), np.diff(loops.start))[arcs]
    return Outlines(circles, loops.angles.take(arcs, 0), loop_of, coverage.hole_of_arc[arcs])


def _points_at(circles: Floats, angles: Floats) -> Floats:
    return circles[:, :2] + circles[:, 2:3] * np.column_stack([np.cos(angles), np.sin(angles)])


def _boxes(outlines: Outlines, holes: int) -> Floats:
    """Arcs bulge into a hole, so their ends span it."""
    ends = _points_at(outlines.circles, outlines.angles[:, 0])
    boxes = np.tile([[np.inf], [-np.inf]], (holes, 1, 2))
    for axis in range(2):
        np.minimum.at(boxes[:, 0, axis], outlines.holes, ends[:, axis])
        np.maximum.at(boxes[:, 1, axis], outlines.holes, ends[:, axis])
    return boxes


def changed_box(before: Outlines, after: Outlines) -> Floats:
    """A box around the arcs that differ, and so around all that is drawn differently."""
    both = np.vstack([np.hstack([side.circles, side.angles.round(6)]) for side in (before, after)])
    # Sorting one hash of each arc is many times quicker than sorting the arcs.
    codes = np.zeros(len(both), np.uint64)
    for column in both.view(np.uint64).T:
        codes = (codes ^ column ^ (codes >> 29)) * np.uint64(0x9E3779B97F4A7C15)
    differing = np.setxor1d(codes[: len(before.circles)], codes[len(before.circles) :], True)
    arcs = both[np.isin(codes, differing)]
    radii, start, sweep = arcs[:, 2:3], arcs[:, 3], arcs[:, 4]
    # No point of an arc is further from its middle than its ends are.
    return box_around(
        _points_at(arcs, start + sweep / 2), 2 * radii * np.sin(np.abs(sweep[:, None]) / 4)
    )
