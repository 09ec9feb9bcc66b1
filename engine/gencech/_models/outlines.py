"""The holes and gaps of bare balls, in the form in which they are drawn."""

from dataclasses import replace

import numpy as np

from gencech._base import Floats, Ints, box_around
from gencech._coverage import Coverage, PlaneCoverage, PlaneGaps, SpaceCoverage, SpaceGaps
from gencech._scene import Scene
from gencech._snapshot import Gaps, Holes, Outlines

_MOST_DOTS = 3500


def holes_of(scene: Scene, coverage: Coverage, ids: Ints, before: Holes | None = None) -> Holes:
    count = len(coverage.sizes)
    outlines = surfaces = changed = None
    if isinstance(coverage, SpaceCoverage):
        boxes, borders = coverage.boxes, coverage.borders()
        surfaces = coverage.surfaces(detail=_detail_for(count))
    else:
        outlines, disks = _hole_outlines(coverage)
        boxes, borders = _boxes(outlines, count), (outlines.numbers, disks)
        if before and before.outlines:
            changed = _changed_box(before.outlines, outlines)
    return Holes(
        scene=scene,
        ids=ids,
        sizes=coverage.sizes,
        boxes=boxes,
        borders=borders,
        changed_box=changed,
        outlines=outlines,
        balls=coverage.balls,
        betti=coverage.betti,
        covered=coverage.covered,
        surfaces=surfaces,
    )


def gaps_of(scene: Scene, found: PlaneGaps | SpaceGaps, before: Gaps | None) -> Gaps:
    gaps = replace(
        Gaps.unmeasured(scene),
        sizes=found.sizes,
        boxes=found.boxes,
        fractions=found.fractions,
        field_size=found.size,
    )
    if isinstance(found, SpaceGaps):
        return replace(gaps, resolution=found.resolution, points=found.points, dots=_dots(found))
    outlines, borders = _gap_outlines(found)
    changed = None
    if before and before.outlines and before.scene.parts is scene.parts:
        changed = _changed_box(before.outlines, outlines)
    return replace(gaps, outlines=outlines, borders=borders, changed_box=changed)


def _detail_for(voids: int) -> int:
    if voids <= 4:
        return 32
    return 16 if voids <= 60 else 6


def _hole_outlines(coverage: PlaneCoverage) -> tuple[Outlines, Ints]:
    """Return the arcs of the holes, and the disk of each."""
    loops = coverage.loops
    arcs = np.flatnonzero(coverage.hole_of_arc >= 0)
    disks = loops.disks[arcs]
    circles = coverage.balls.take(disks, 0).take([0, 1, 3], 1)
    loop_of = np.repeat(np.arange(len(loops.component)), np.diff(loops.start))[arcs]
    return Outlines(circles, loops.angles.take(arcs, 0), loop_of, coverage.hole_of_arc[arcs]), disks


def _gap_outlines(gaps: PlaneGaps) -> tuple[Outlines, tuple[Ints, Ints]]:
    """Return the outlines, and the pairs of a gap and a disk that gives it an arc."""
    whole, loops = gaps.whole, gaps.loops
    kept = gaps.gap_of_loop[loops.loop] >= 0
    pieces, loop = loops.pieces[kept], loops.loop[kept]
    curve, arc = whole.curve[pieces], ~whole.is_edge[pieces]
    circles = np.column_stack([whole.origin + loops.corners[kept], whole.radii[curve]])
    circles[arc, :2] = whole.circles[curve[arc], :2]
    angles = np.column_stack([whole.angle[pieces] + whole.sweep[pieces], -whole.sweep[pieces]])
    angles[~arc] = 0.0
    outlines = Outlines(circles, angles, loop, gaps.gap_of_loop[loop])
    return outlines, (outlines.numbers[arc], whole.first_copy[curve[arc]])


def _dots(gaps: SpaceGaps) -> Floats:
    """Return a thinned sample of the cells in gaps, and at least one in each."""
    cells = np.flatnonzero(gaps.lacking)
    most = min(_MOST_DOTS, len(cells) // 20)
    chosen = np.random.default_rng(0).choice(cells, most, replace=False)
    return np.concatenate([gaps.grid.middles(chosen), gaps.points[:_MOST_DOTS]])


def _points_at(circles: Floats, angles: Floats) -> Floats:
    return circles[:, :2] + circles[:, 2:3] * np.column_stack([np.cos(angles), np.sin(angles)])


def _boxes(outlines: Outlines, holes: int) -> Floats:
    """Return each hole's box. Arcs bulge into a hole, so their ends span it."""
    ends = _points_at(outlines.circles, outlines.angles[:, 0])
    boxes = np.tile([[np.inf], [-np.inf]], (holes, 1, 2))
    for axis in range(2):
        np.minimum.at(boxes[:, 0, axis], outlines.numbers, ends[:, axis])
        np.maximum.at(boxes[:, 1, axis], outlines.numbers, ends[:, axis])
    return boxes


def _changed_box(before: Outlines, after: Outlines) -> Floats:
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
