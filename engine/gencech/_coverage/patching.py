"""After an edit in the plane, find again only the holes that it touches.

Call a disk *near* if it was edited or touches an edited one, before or after. Every component that
changes has an arc on a near disk. Such components are bounded by near disks and by those that
bounded such components before, so a scene of just these, with the near ones' neighbours, has them
all. Its other components are spurious, and have no arc on a near disk.
"""

from typing import Any

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress, grown
from gencech._coverage.arcs import RimLoops, trace_loops
from gencech._coverage.components import OUTSIDE, find_components
from gencech._coverage.holes import PlaneCoverage
from gencech._geometry import BallIndex

_MOST_EDITS = 16


def patch_coverage(
    before: PlaneCoverage, index: BallIndex, progress: Progress
) -> PlaneCoverage | None:
    """Update the holes after an edit, or return None if starting afresh is better."""
    if (near := _near_disks(before, index)) is None:
        return None
    old = before.loops
    stale = _regions_on(old, near)
    chosen = near.copy()
    chosen[old.disks[np.repeat(stale[old.component], np.diff(old.start))]] = True
    for batch in index.neighbours(np.flatnonzero(near & index.present).astype(np.int32)):
        chosen[batch.items] = True
    # In ascending order, so that ties are broken as in the whole scene.
    ids = np.flatnonzero(chosen & index.present)
    if 2 * len(ids) > np.count_nonzero(index.present):
        return None
    new = trace_loops(find_components(BallIndex(index.balls[ids], 2), progress))
    new = new._replace(disks=ids[new.disks])
    kept, holes = _taking(old, ~stale, 0)
    fresh, holes = _taking(new, _regions_on(new, near), holes)
    start = np.concatenate([kept.start[:-1], kept.start[-1] + fresh.start])
    pairs: Any = zip(kept[1:], fresh[1:], strict=True)
    loops = RimLoops(start, *map(np.concatenate, pairs))
    return PlaneCoverage(index.balls.copy(), index.present.copy(), loops, holes, None)


def _near_disks(before: PlaneCoverage, index: BallIndex) -> Bools | None:
    """Mark the disks near an edit. Return None if one may touch no other, and so has no arc."""
    balls, present = index.balls, index.present
    old, was = grown(before.balls[: len(before.present)], len(balls)), before.present
    was = grown(was, len(balls))
    near = was != present
    near[np.flatnonzero(old != balls) // 4] = True
    edited = np.flatnonzero(near)
    if len(edited) > _MOST_EDITS:
        return None
    steady = present & ~near
    for ball in [*old[edited[was[edited]]], *balls[edited[present[edited]]]]:
        rows, gap, doubt = _gaps(balls, ball)
        if not (steady[rows] & (gap < -doubt)).any():
            return None
        near[rows[gap <= doubt]] = True
    return near


def _gaps(balls: Floats, ball: Floats) -> tuple[Ints, Floats, Floats]:
    """Return some disks, among them all that touch `ball`; how far off each is, and a bound on
    error.
    """
    x, y, _, radius = ball.tolist()
    reach = (balls[:, 3] + radius) * (1 + 1e-12) + 1e-12 * (abs(x) + abs(y)) + 1e-300
    rows = np.flatnonzero(np.abs(balls[:, 0] - x) <= reach)
    radii = balls[rows, 3] + radius
    return rows, np.hypot(balls[rows, 0] - x, balls[rows, 1] - y) - radii, reach[rows] - radii


def _regions_on(loops: RimLoops, disks: Bools) -> Bools:
    """Tell for each component whether it has an arc on one of the disks."""
    found = np.zeros(loops.component.max(initial=OUTSIDE) + 1, bool)
    arcs = np.flatnonzero(disks[loops.disks])
    found[loops.component[np.searchsorted(loops.start, arcs, side="right") - 1]] = True
    return found


def _taking(loops: RimLoops, components: Bools, holes_before: int) -> tuple[RimLoops, int]:
    """Return some components' loops, their holes numbered on from others, and the last number."""
    numbers = np.concatenate([[OUTSIDE], holes_before + np.cumsum(components[OUTSIDE + 1 :])])
    which, lengths = components[loops.component], np.diff(loops.start)
    arcs = np.flatnonzero(np.repeat(which, lengths))
    start = np.concatenate([[0], np.cumsum(lengths[which])])
    component, angles = numbers[loops.component[which]], loops.angles.take(arcs, 0)
    taken = RimLoops(start, component, loops.area[which], loops.disks[arcs], angles)
    return taken, holes_before + int(np.count_nonzero(components[OUTSIDE + 1 :]))
