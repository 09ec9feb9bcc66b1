"""A scene's worst-covered point, and its critical and redundant sensors."""

import numpy as np

from gencech._analysis.indexing import enabled_balls
from gencech._analysis.workspace import Workspace
from gencech._base import ComplexTooLarge, Progress, positions_in
from gencech._coverage import (
    PlaneGaps,
    SpaceCoverage,
    failures_in_space,
    find_failure_costs,
    worst_point,
)
from gencech._snapshot import Failures, WeakSpots


def analyze_weak_spots(work: Workspace, progress: Progress) -> WeakSpots:
    """Failures are judged even where there is no field."""
    scene, field = work.scene, work.scene.parts.field
    balls, ids = enabled_balls(scene), scene.ids[scene.enabled]
    gaps = work.field_gaps(progress) if field or scene.dimension == 2 else None
    worst = worst_point(balls, field, gaps, progress) if gaps and field else None
    point, scale = worst or (None, None)
    if scene.dimension == 3:
        return _in_space(work, point, scale, progress)
    if not isinstance(gaps, PlaneGaps):
        return WeakSpots(scene, point, scale, None, ids[:0], ids[:0])
    whole, costs = gaps.whole, find_failure_costs(balls, gaps)
    areas, redundant, owners, pieces = costs.losses
    curves = whole.curve[pieces]
    failures = Failures(
        *(costs.opens_hole, costs.splits, redundant, areas, whole.circle_of, owners),
        circles=np.column_stack([whole.origin + whole.starts[curves], whole.radii[curves]]),
        angles=np.column_stack([whole.angle[pieces], whole.sweep[pieces]]),
        ends=whole.origin + whole.points[np.column_stack([whole.tail[pieces], whole.head[pieces]])],
    )
    spare = ids[redundant & ~costs.critical]
    return WeakSpots(scene, point, scale, failures, ids[costs.critical], spare)


def _in_space(
    work: Workspace, point: tuple[float, ...] | None, scale: float | None, progress: Progress
) -> WeakSpots:
    """A ball is redundant if the others cover all of it, in the field or not. That needs k = 1."""
    scene, (index, slot_ids), (coverage, _) = work.scene, work.index(), work.coverage(progress)
    assert isinstance(coverage, SpaceCoverage)
    ids = scene.ids[scene.enabled]
    try:
        by_slot = failures_in_space(index, coverage, work.hidden_voids, progress)
    except ComplexTooLarge:
        return WeakSpots(scene, point, scale, None, ids[:0], ids[:0])
    slots = positions_in(slot_ids, ids) if len(ids) else ids
    opens, splits, harmless = (each[slots] for each in by_slot)
    spare = ids[harmless & ~splits & (scene.parts.k == 1)]
    return WeakSpots(
        scene, point, scale, None, ids[opens | splits], spare, (ids[opens], ids[splits])
    )
