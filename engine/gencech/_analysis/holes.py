"""The holes or voids of a scene, and those of a section through it."""

from functools import partial

import numpy as np

from gencech._analysis.workspace import Workspace
from gencech._base import Floats, Ints, Progress, box_around
from gencech._coverage import Coverage, PlaneCoverage, SpaceCoverage
from gencech._scene import Scene
from gencech._snapshot import Holes, Outlines, Section


def analyze_holes(work: Workspace, progress: Progress) -> Holes:
    return holes_of(work.scene, *work.coverage(progress), work.snapshot.holes)


def holes_of(scene: Scene, coverage: Coverage, ids: Ints, before: Holes | None = None) -> Holes:
    holes = partial(Holes, scene=scene, ids=ids, balls=coverage.balls, betti=coverage.betti)
    count, sizes, covered = len(coverage.sizes), coverage.sizes, coverage.covered
    if isinstance(coverage, SpaceCoverage):
        return holes(
            sizes=sizes,
            covered=covered,
            boxes=coverage.boxes,
            borders=coverage.borders(),
            surfaces=coverage.surfaces(detail=32 if count <= 4 else 16 if count <= 60 else 6),
        )
    outlines, disks = _outlines(coverage)
    changed = changed_box(before.outlines, outlines) if before and before.outlines else None
    holes = partial(holes, sizes=sizes, covered=covered, changed_box=changed, outlines=outlines)
    return holes(boxes=_boxes(outlines, count), borders=(outlines.regions, disks))


def analyze_section(work: Workspace, progress: Progress) -> Section | None:
    scene, plane = work.scene, work.plane
    if plane is None:
        return None
    height = np.abs(scene.centers[:, plane.axis] - plane.position)
    cut = scene.enabled & (height <= scene.radii)
    radii, height = scene.radii[cut], height[cut]
    # A ball cut through its center keeps its exact radius, and so its tangencies.
    radii = np.where(height == 0, radii, np.sqrt((radii - height) * (radii + height)))
    disks = Scene.of(scene.centers[cut][:, plane.other_axes], radii, ids=scene.ids[cut])
    return Section(scene, plane, analyze_holes(Workspace(disks), progress))


def _outlines(coverage: PlaneCoverage) -> tuple[Outlines, Ints]:
    """Return the arcs of the holes, and the disk of each."""
    loops = coverage.loops
    arcs = np.flatnonzero(coverage.hole_of_arc >= 0)
    disks = loops.disks[arcs]
    circles = coverage.balls.take(disks, 0).take([0, 1, 3], 1)
    loop_of = np.repeat(np.arange(len(loops.region)), np.diff(loops.start))[arcs]
    return Outlines(circles, loops.angles.take(arcs, 0), loop_of, coverage.hole_of_arc[arcs]), disks


def _points_at(circles: Floats, angles: Floats) -> Floats:
    return circles[:, :2] + circles[:, 2:3] * np.column_stack([np.cos(angles), np.sin(angles)])


def _boxes(outlines: Outlines, holes: int) -> Floats:
    """Return each hole's box. Arcs bulge into a hole, so their ends span it."""
    ends = _points_at(outlines.circles, outlines.angles[:, 0])
    boxes = np.tile([[np.inf], [-np.inf]], (holes, 1, 2))
    for axis in range(2):
        np.minimum.at(boxes[:, 0, axis], outlines.regions, ends[:, axis])
        np.maximum.at(boxes[:, 1, axis], outlines.regions, ends[:, axis])
    return boxes


def changed_box(before: Outlines, after: Outlines) -> Floats:
    """Return a box around the arcs that differ, and so around all that is drawn differently."""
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
