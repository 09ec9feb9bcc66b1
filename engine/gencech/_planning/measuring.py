"""The gaps of a scene in the plane, with or without walls."""

import numpy as np

from gencech._base import Floats, Progress
from gencech._coverage import Arrangement, PlaneGaps, field_around
from gencech._geometry import pack
from gencech._scene import Region, Scene
from gencech._visibility import ObstructedCoverage, ObstructedGaps, regions_of


def balls_of(scene: Scene) -> Floats:
    return pack(scene.centers[scene.enabled], scene.radii[scene.enabled])


def gaps_of(scene: Scene, k: int, progress: Progress) -> PlaneGaps | ObstructedGaps:
    """With no field, a box around the sensors stands for it."""
    if scene.is_obstructed:
        coverage = ObstructedCoverage(regions_of(scene, progress), scene.parts.region, progress)
        return ObstructedGaps(coverage, k)
    field = scene.parts.field or field_around(balls_of(scene), 2)
    assert isinstance(field, Region)
    return PlaneGaps(Arrangement(balls_of(scene), field, progress), k)


def probes_in(gaps: PlaneGaps | ObstructedGaps, step: float) -> Floats:
    """Return a point in each gap, and one within `step` of each of its sharp corners."""
    if isinstance(gaps, ObstructedGaps):
        corners, loops, gap = gaps.patches.corners, gaps.patches.loops, gaps.patches.patches
    else:
        corners, loops = gaps.whole.origin + gaps.loops.corners, gaps.loops.loop
        corners, loops = corners[gaps.gap_of_loop[loops] >= 0], loops[gaps.gap_of_loop[loops] >= 0]
        gap = gaps.gap_of_loop[loops]
    if not len(corners):
        return gaps.points
    points, firsts = corners @ (1, 1j), np.flatnonzero(np.diff(loops, prepend=-1))
    lasts, after, before = (
        np.append(firsts[1:], len(points)) - 1,
        np.roll(points, -1),
        np.roll(points, 1),
    )
    after[lasts], before[firsts] = points[firsts], points[lasts]
    inner = np.angle((before - points) * (after - points).conj()) % (2 * np.pi)
    reach = np.minimum(np.minimum(np.abs(after - points), np.abs(before - points)) / 20, step)
    nudged = points + reach * np.exp(1j * (np.angle(after - points) + inner / 2))
    # Between arcs the chords mislead, so each corner is also moved towards its gap's own point.
    inward = (gaps.points @ (1, 1j))[gap] - points
    drawn = points + inward * np.minimum(step / np.maximum(np.abs(inward), 1e-200), 0.05)
    chosen = np.concatenate([nudged, *([drawn] if isinstance(gaps, PlaneGaps) else [])])
    chosen = chosen[np.resize(inner < 0.9 * np.pi, len(chosen))]
    return np.vstack([gaps.points, chosen.view(float).reshape(-1, 2)])
