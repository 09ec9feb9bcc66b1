"""How much of a field in the plane is covered how often, and the gaps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gencech._base import Bools, Floats, Ints, runs
from gencech._coverage.arrangement import Arrangement
from gencech._coverage.holes import Arc, Segment
from gencech._coverage.loops import chain, enclosing_loops, loop_boxes, points_along
from gencech._lazy import shapely


@dataclass(frozen=True)
class Gap:
    """A connected part of the field that is covered too few times, on the left of its loops."""

    area: float
    balls: tuple[int, ...]  # The disks that give it an arc, ascending.
    point: tuple[float, float]  # Inside it, unless it is a sliver.
    outline: tuple[Arc | Segment, ...]
    islands: tuple[tuple[Arc | Segment, ...], ...]


def bounds_gap(whole: Arrangement, k: int) -> Bools:
    return whole.in_field & (whole.depth < k) & (whole.is_edge | (whole.depth + whole.rise >= k))


def areas_by_depth(whole: Arrangement) -> Floats:
    """Return the area of the field that is covered at least 0, 1, 2, ... times."""
    depth, rise, area = (a[whole.in_field] for a in (whole.depth, whole.rise, whole.area))
    top, edge = depth + rise, rise == 0
    size = top.max() + 1
    steps = np.bincount(top, area, size) - np.bincount(depth[~edge], area[~edge], size)
    areas = np.maximum(steps[::-1].cumsum()[::-1], 0)
    areas[: depth.min() + 1] = area[edge].sum()
    return np.minimum.accumulate(areas)


class PlaneGaps:
    """Every gap at once, in arrays. Gaps are numbered from 0, largest first."""

    resolution = None

    def __init__(self, whole: Arrangement, k: int) -> None:
        self.whole, self.k = whole, k
        areas = areas_by_depth(whole)
        self.size = float(areas[0])
        self.fractions: Floats = np.pad(areas[1:] / areas[0], (0, max(k + 1 - len(areas), 0)))
        self.loops = loops = chain(whole, np.flatnonzero(bounds_gap(whole, k)))
        parent = enclosing_loops(whole, loops)
        by_loop = np.bincount(parent[parent >= 0], loops.area[parent >= 0], len(parent))
        outlines = np.flatnonzero(loops.encloses)
        outlines = outlines[np.argsort(-by_loop[outlines], kind="stable")]
        self.sizes: Floats = np.maximum(by_loop[outlines], 0.0)
        self.boxes: Floats = whole.origin + loop_boxes(loops)[outlines]
        number = np.full(len(parent) + 1, -1)
        number[outlines] = np.arange(len(outlines))
        self.gap_of_loop: Ints = number[parent]
        self._by_gap = np.lexsort((~loops.encloses, self.gap_of_loop))
        self._first = np.searchsorted(self.gap_of_loop[self._by_gap], np.arange(len(outlines) + 1))

    @cached_property
    def points(self) -> Floats:
        """A point in each gap, found on a polygon that follows its arcs closely."""
        if not len(self.sizes):
            return np.empty((0, 2))
        whole, loops = self.whole, self.loops
        steps = 2 + (whole.sweep[loops.pieces] * 12).astype(np.int64)
        pieces, fraction = loops.pieces.repeat(steps), runs(0 * steps, steps) / steps.repeat(steps)
        corners = points_along(
            whole, pieces, np.where(whole.is_edge[pieces], fraction, 1 - fraction)
        )
        rings = shapely.linearrings(corners, indices=loops.loop.repeat(steps))
        kept = self._by_gap[self._first[0] :]
        polygons = shapely.polygons(rings[kept], indices=self.gap_of_loop[kept])
        return whole.origin + shapely.get_coordinates(shapely.point_on_surface(polygons))

    def gaps(self, ids: Ints) -> list[Gap]:
        """Return the gaps as objects. `ids` names the balls."""
        rings = self._rings(ids)
        by_gap, first = self._by_gap.tolist(), self._first.tolist()
        gaps = []
        for number, (x, y) in enumerate(self.points.tolist()):
            own = [rings[loop] for loop in by_gap[first[number] : first[number + 1]]]
            around = sorted({part.ball for ring in own for part in ring if isinstance(part, Arc)})
            area = float(self.sizes[number])
            gaps.append(Gap(area, tuple(around), (x, y), own[0], tuple(own[1:])))
        return gaps

    def _rings(self, ids: Ints) -> list[tuple[Arc | Segment, ...]]:
        """Return each loop, with neighbouring pieces of one curve joined."""
        whole, loops = self.whole, self.loops
        circles, names = whole.circles.tolist(), ids[whole.first_copy].tolist()
        curves, sweeps = whole.curve[loops.pieces].tolist(), whole.sweep[loops.pieces].tolist()
        ends = (whole.angle + whole.sweep)[loops.pieces]
        angles = ((ends + np.pi) % (2 * np.pi) - np.pi).tolist()
        corners = [(x, y) for x, y in (whole.origin + loops.corners).tolist()]
        rings = []
        for low, high in zip(loops.start[:-1].tolist(), loops.start[1:].tolist(), strict=True):
            own = curves[low:high]
            firsts = [low + i for i, curve in enumerate(own) if curve != own[i - 1]] or [low]
            ring: list[Arc | Segment] = []
            for first, last in zip(firsts, [*firsts[1:], firsts[0]], strict=True):
                if (curve := curves[first]) >= len(circles):
                    ring.append(Segment(corners[first], corners[last]))
                    continue
                joined = (
                    sweeps[first:last] if last > first else sweeps[first:high] + sweeps[low:last]
                )
                x, y, _, radius = circles[curve]
                ring.append(Arc(names[curve], (x, y), radius, angles[first], -sum(joined)))
            rings.append(tuple(ring))
        return rings
