"""Prepare gaps and weak spots for drawing."""

import numpy as np

from gencech._analysis.holes import changed_box
from gencech._analysis.snapshot import Outlines, Survey, Weakness
from gencech._analysis.totals import enabled_balls
from gencech._errors import ComplexTooLarge
from gencech._planning import survey
from gencech._planning.gaps import PlaneGaps
from gencech._planning.samples import SpaceGaps
from gencech._scene.scene import Scene
from gencech._types import Floats, Progress

_MOST_DOTS = 3500


def take_survey(scene: Scene, before: Survey | None, progress: Progress) -> Survey:
    """With no field there are no gaps to show, but weak spots are still found."""
    balls, ids, field = enabled_balls(scene), scene.ids[scene.enabled], scene.site.field
    if field is None and scene.dimension == 3:
        return Survey(scene, ids, None)
    try:
        gaps = survey.find_gaps(
            balls, field or survey.field_around(balls, 2), scene.site.k, progress
        )
    except ComplexTooLarge:
        return Survey(scene, ids, None)
    if isinstance(gaps, SpaceGaps):
        return Survey(scene, ids, gaps, dots=_dots(gaps))
    if field is None:
        nowhere = np.array([[1.0, 1.0], [0.0, 0.0]])
        return Survey(scene, ids, gaps, None if before and before.outlines else nowhere)
    outlines, changed = _outlines(gaps), None
    if before and before.outlines and before.scene.site.same_goal_as(scene.site):
        changed = changed_box(before.outlines, outlines)
    return Survey(scene, ids, gaps, changed, outlines)


def find_weakness(known: Survey, progress: Progress) -> Weakness:
    balls, field, gaps = enabled_balls(known.scene), known.scene.site.field, known.gaps
    spots = survey.find_weak_spots(balls, gaps) if gaps else None
    worst = survey.worst_point(balls, field, gaps, progress) if gaps and field else None
    critical = redundant = known.ids[:0]
    if spots is not None:
        critical = known.ids[spots.critical]
        redundant = known.ids[spots.losses.redundant & ~spots.critical]
    return Weakness(known.scene, known, worst, spots, critical, redundant)


def _outlines(gaps: PlaneGaps) -> Outlines:
    """A piece of the field's edge is given as a circle of radius 0 at its start."""
    whole, loops = gaps.whole, gaps.loops
    kept = gaps.gap_of_loop[loops.loop] >= 0
    pieces, loop = loops.pieces[kept], loops.loop[kept]
    curve, arc = whole.curve[pieces], ~whole.is_edge[pieces]
    circles = np.column_stack([whole.origin + loops.corners[kept], whole.radii[curve]])
    circles[arc, :2] = whole.circles[curve[arc], :2]
    angles = np.column_stack([whole.angle[pieces] + whole.sweep[pieces], -whole.sweep[pieces]])
    return Outlines(circles, angles * arc[:, None], loop, gaps.gap_of_loop[loop])


def _dots(gaps: SpaceGaps) -> Floats:
    """A thinned sample of the cells in gaps, and at least one in each."""
    cells = np.flatnonzero(gaps.lacking)
    most = min(_MOST_DOTS, len(cells) // 20)
    chosen = np.random.default_rng(0).choice(cells, most, replace=False)
    return np.concatenate([gaps.grid.middles(chosen), gaps.points[:_MOST_DOTS]])
