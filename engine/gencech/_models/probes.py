"""Points deep in the corners of gaps. A plan that covers these leaves little of the gaps."""

import numpy as np

from gencech._base import Floats, Ints
from gencech._coverage import PlaneGaps
from gencech._visibility import RegionGaps

# A corner with a wider angle than this is covered along with its sides.
_SHARP = 0.9 * np.pi


def probes_between_arcs(gaps: PlaneGaps, step: float) -> Floats:
    kept = gaps.gap_of_loop[gaps.loops.loop] >= 0
    corners, loops = gaps.whole.origin + gaps.loops.corners[kept], gaps.loops.loop[kept]
    if not len(corners):
        return gaps.points
    nudged, is_sharp = _nudged(corners, loops, step)
    # Between arcs the chords mislead, so each corner is also moved towards its gap's own point.
    inward = gaps.points[gaps.gap_of_loop[loops]] - corners
    share = np.minimum(step / np.maximum(np.hypot(*inward.T), 1e-200), 0.05)
    drawn_in = corners + inward * share[:, None]
    return np.vstack([gaps.points, nudged[is_sharp], drawn_in[is_sharp]])


def probes_between_sides(gaps: RegionGaps, step: float) -> Floats:
    if not len(gaps.patches.corners):
        return gaps.points
    nudged, is_sharp = _nudged(gaps.patches.corners, gaps.patches.loops, step)
    return np.vstack([gaps.points, nudged[is_sharp]])


def _nudged(corners: Floats, loops: Ints, step: float) -> tuple[Floats, np.ndarray]:
    """Move each corner of some loops inwards along its bisector, and tell which are sharp."""
    points = corners @ (1, 1j)
    firsts = np.flatnonzero(np.diff(loops, prepend=-1))
    lasts = np.append(firsts[1:], len(points)) - 1
    after, before = np.roll(points, -1), np.roll(points, 1)
    after[lasts], before[firsts] = points[firsts], points[lasts]
    onward, back = after - points, before - points
    inner_angle = np.angle(back * onward.conj()) % (2 * np.pi)
    reach = np.minimum(np.minimum(np.abs(onward), np.abs(back)) / 20, step)
    nudged = points + reach * np.exp(1j * (np.angle(onward) + inner_angle / 2))
    return nudged.view(float).reshape(-1, 2), inner_angle < _SHARP
