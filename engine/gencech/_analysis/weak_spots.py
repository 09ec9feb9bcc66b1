"""A scene's worst-covered point, and its critical and redundant sensors."""

import numpy as np

from gencech._analysis.indexing import enabled_balls
from gencech._analysis.workspace import Workspace
from gencech._base import Progress
from gencech._coverage import PlaneGaps, find_failure_costs, worst_point
from gencech._snapshot import Failures, WeakSpots


def analyze_weak_spots(work: Workspace, progress: Progress) -> WeakSpots:
    """In 2D, failures are judged even where there is no field."""
    scene, field = work.scene, work.scene.parts.field
    balls, ids = enabled_balls(scene), scene.ids[scene.enabled]
    gaps = work.field_gaps(progress) if field or scene.dimension == 2 else None
    worst = worst_point(balls, field, gaps, progress) if gaps and field else None
    point, scale = worst or (None, None)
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
