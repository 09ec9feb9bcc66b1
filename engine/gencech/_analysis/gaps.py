"""The gaps in a scene's field."""

from dataclasses import replace

import numpy as np

from gencech._analysis.holes import changed_box
from gencech._analysis.workspace import Workspace
from gencech._base import Floats, Ints, Progress
from gencech._coverage import PlaneGaps, SpaceGaps
from gencech._snapshot import Gaps, Outlines

_MOST_DOTS = 3500


def analyze_gaps(work: Workspace, progress: Progress) -> Gaps:
    scene, before = work.scene, work.snapshot.gaps
    found = work.field_gaps(progress) if scene.parts.field else None
    nothing, nowhere = np.empty(0), np.array([[1.0, 1.0], [0.0, 0.0]])
    gaps = Gaps(
        scene=scene,
        ids=scene.ids[scene.enabled],
        sizes=found.sizes if found else nothing,
        boxes=found.boxes if found else np.empty((0, 2, scene.dimension)),
        borders=(nothing.astype(int), nothing.astype(int)),
        fractions=found.fractions if found else nothing,
        field_size=found.size if found else 0.0,
    )
    if found is None:
        return replace(gaps, changed_box=None if before and before.outlines else nowhere)
    if isinstance(found, SpaceGaps):
        return replace(gaps, resolution=found.resolution, points=found.points, dots=_dots(found))
    (outlines, borders), changed = _outlines(found), None
    if before and before.outlines and before.scene.parts is scene.parts:
        changed = changed_box(before.outlines, outlines)
    return replace(gaps, outlines=outlines, borders=borders, changed_box=changed)


def locate_gaps(work: Workspace, progress: Progress) -> Gaps:
    """Add a point in each gap, which in 2D is too slow to find at every step of a drag."""
    gaps = work.snapshot.gaps
    assert gaps is not None
    found = work.field_gaps(progress) if gaps.is_measured else None
    return replace(gaps, points=found.points) if found else gaps


def _outlines(gaps: PlaneGaps) -> tuple[Outlines, tuple[Ints, Ints]]:
    """Return the outlines, and the pairs of a gap and a disk that gives it an arc."""
    whole, loops = gaps.whole, gaps.loops
    kept = gaps.gap_of_loop[loops.loop] >= 0
    pieces, loop = loops.pieces[kept], loops.loop[kept]
    curve, arc = whole.curve[pieces], ~whole.is_edge[pieces]
    circles = np.column_stack([whole.origin + loops.corners[kept], whole.radii[curve]])
    circles[arc, :2] = whole.circles[curve[arc], :2]
    angles = np.column_stack([whole.angle[pieces] + whole.sweep[pieces], -whole.sweep[pieces]])
    outlines = Outlines(circles, angles * arc[:, None], loop, gaps.gap_of_loop[loop])
    return outlines, (outlines.regions[arc], whole.first_copy[curve[arc]])


def _dots(gaps: SpaceGaps) -> Floats:
    """Return a thinned sample of the cells in gaps, and at least one in each."""
    cells = np.flatnonzero(gaps.lacking)
    most = min(_MOST_DOTS, len(cells) // 20)
    chosen = np.random.default_rng(0).choice(cells, most, replace=False)
    return np.concatenate([gaps.grid.middles(chosen), gaps.points[:_MOST_DOTS]])
