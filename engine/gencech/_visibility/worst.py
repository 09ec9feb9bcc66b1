"""The least factor on all radii that closes every gap among walls, by bisection."""

import numpy as np

from gencech._base import ComplexTooLarge, Floats, Progress
from gencech._geometry import Worst
from gencech._scene import PlaneField, Walls
from gencech._visibility.coverage import RegionCoverage, RegionGaps
from gencech._visibility.regions import find_regions, fineness_for
from gencech._visibility.sensors import Sensors

# Behind an opaque wall no factor helps, so the search must stop somewhere.
LARGEST_SCALE, _PRECISION = 3.0, 1e-3


def least_scale(
    sensors: Sensors,
    walls: Walls | None,
    whole: PlaneField | None,
    gaps: RegionGaps,
    progress: Progress,
) -> Worst | None:
    """Return the last point to be covered and its factor, or None if that is too large.

    `whole` is the field that decides the side of a sensor on a wall.
    """
    field, k = gaps.coverage.field, gaps.k

    def reaching(box: Floats, scale: float) -> Sensors:
        grown = sensors._replace(radii=scale * sensors.radii)
        apart = np.hypot(*(grown.centers - grown.centers.clip(*box)).T)
        return grown.taking(apart <= grown.radii)

    for point in gaps.points[:2]:
        regions = find_regions(reaching(np.array([point, point]), LARGEST_SCALE), walls, whole)
        if regions.covering(point[None]).nnz < k:
            return None
    # Only what is still a gap at `low` needs to be looked at again.
    if len(gaps.sizes):
        low, high, area, worst = 1.0, np.inf, _around(gaps), gaps.points[0]
    else:
        low, high, area, worst = 0.0, 1.0, field, field.corners[0]
    while high - low > _PRECISION * max(low, 0.01):
        if low >= LARGEST_SCALE:
            return None
        progress(0.0)
        scale = (low + high) / 2 if high < np.inf else min(1.4 * low, LARGEST_SCALE)
        try:
            regions = find_regions(reaching(area.box, scale), walls, whole)
            fineness = fineness_for(regions.arc_sums, regions.radii, field.size)
            window = area.box + np.ptp(area.box, axis=0) * [[-0.01], [0.01]]
            left = RegionGaps(RegionCoverage(regions, area, progress, fineness, window), k)
        except ComplexTooLarge:
            return None
        if len(left.sizes):
            low, area, worst = scale, _around(left), left.points[0]
        else:
            high = scale
    return Worst(tuple(worst.tolist()), high)


def _around(gaps: RegionGaps) -> PlaneField:
    """Return the part of the field near the gaps."""
    field = gaps.coverage.field
    margin = 1000 * gaps.coverage.overlay.thinnest
    box = np.array([gaps.boxes[:, 0].min(axis=0) - margin, gaps.boxes[:, 1].max(axis=0) + margin])
    return field.within(box) or field
