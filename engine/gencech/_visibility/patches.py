"""Join the edges around some cells of an overlay into polygons: the holes, or the gaps."""

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gencech._base import Bools, Floats, Ints, next_corners
from gencech._coverage import Segment, cycles_of
from gencech._lazy import scipy, shapely
from gencech._visibility.overlay import Overlay

Ring = tuple[Segment, ...]

# Where a circle only touches a wall, the overlay cannot tell its polygon from the wall for a while.
# That is under this many times its `thinnest`, and a patch's perimeter is this many times longer.
_GRAZE = 1000


class EdgeLoops(NamedTuple):
    """Each has the cells of one label on its left. The first five have a row for each edge."""

    corners: Floats
    loop: Ints  # Ascending.
    inner: Ints  # The cell on its left.
    outer: Ints
    sides: Floats  # Its length.
    starts: Ints
    area: Floats  # Negative around an island.
    length: Floats


def trace(overlay: Overlay, labels: Ints) -> EdgeLoops:
    """Return the loops around the cells of each label. Cells labelled -1 get none."""
    above, below = labels[overlay.above], labels[overlay.below]
    forward, back = (np.flatnonzero((above != below) & (side >= 0)) for side in (above, below))
    ends = np.vstack([overlay.edges(forward), overlay.edges(back)[:, ::-1]])
    inner = np.concatenate([overlay.above[forward], overlay.below[back]])
    outer = np.concatenate([overlay.below[forward], overlay.above[back]])
    vertex, points = _vertices(ends.reshape(-1, 2), labels[inner].repeat(2), 8 * overlay.thinnest)
    vertex = vertex.reshape(-1, 2)
    real = np.flatnonzero(vertex[:, 0] != vertex[:, 1])
    vertex, real = _balanced(vertex[real], real, points)
    walk, sizes = cycles_of(_successors(vertex, points).tolist())
    loop, starts = np.arange(len(sizes)).repeat(sizes), np.concatenate([[0], sizes.cumsum()])
    tails, heads = points[vertex[walk]].swapaxes(0, 1)
    first, steps = tails[starts[loop]], heads - tails
    terms = ((tails - first) * steps[:, ::-1]) @ (0.5, -0.5)
    sides = np.hypot(*steps.T)
    area, length = (np.bincount(loop, each, len(sizes)) for each in (terms, sides))
    area = np.where(np.abs(area) > 4 * overlay.thinnest * length, area, 0.0)
    return EdgeLoops(
        tails,
        loop,
        inner[real[walk]],
        outer[real[walk]],
        sides,
        starts,
        area.astype(float),
        length.astype(float),
    )


def _vertices(points: Floats, labels: Ints, reach: float) -> tuple[Ints, Floats]:
    """Give one number to the points of one label that coincide, and return the places too."""
    groups = labels
    for axis in range(2):
        order = np.lexsort((points[:, axis], groups))
        is_new = np.diff(groups[order], prepend=-1) != 0
        is_new[1:] |= np.diff(points[order, axis]) > reach
        groups = np.empty(len(points), np.int64)
        groups[order] = is_new.cumsum() - 1
    return groups, points[order[is_new]]


def _balanced(vertex: Ints, sources: Ints, points: Floats) -> tuple[Ints, Ints]:
    """Bridge the tiny breaks that are left where a side runs into a trapezoid that is too thin."""
    leaving, arriving = (np.bincount(column, minlength=len(points)) for column in vertex.T)
    if np.array_equal(leaving, arriving):
        return vertex, sources
    surplus, every = arriving - leaving, np.arange(len(points))
    tails, heads = every.repeat(np.maximum(surplus, 0)), every.repeat(np.maximum(-surplus, 0))
    costs = scipy.spatial.distance.cdist(points[tails], points[heads])
    heads = heads[scipy.optimize.linear_sum_assignment(costs)[1]]
    arrival = np.empty(len(points), np.int64)
    arrival[vertex[:, 1]] = sources
    return np.vstack([vertex, np.c_[tails, heads]]), np.concatenate([sources, arrival[tails]])


def _successors(vertex: Ints, points: Floats) -> Ints:
    """Where several loops meet, each takes the first way out clockwise from its way in."""
    steps = points[vertex[:, 1]] - points[vertex[:, 0]]
    out_angle, in_angle = (-np.arctan2(way[:, 1], way[:, 0]) for way in (steps, -steps))
    outs, ins = np.lexsort((out_angle, vertex[:, 0])), np.lexsort((in_angle, vertex[:, 1]))
    at = vertex[ins, 1]
    first, count = np.searchsorted(at, at), np.bincount(at)[at]
    shift = out_angle[outs[first]] < in_angle[ins[first]]
    successors = np.empty(len(vertex), np.int64)
    successors[ins] = outs[first + (np.arange(len(at)) - first + shift) % count]
    return successors


class Patches:
    """The connected parts of some cells, numbered from 0, largest first.

    `is_real` takes a point in each part that is thinner than `thin`, and tells which to keep.
    Only the sensors over the cells that are `counted` can border a part.
    """

    def __init__(
        self,
        overlay: Overlay,
        chosen: Bools,
        counted: Bools,
        thin: float,
        is_real: Callable[[Floats], Bools],
    ) -> None:
        self._counted = counted
        self._overlay, self._loops = overlay, (loops := trace(overlay, np.where(chosen, 0, -1)))
        parent = self._parents()
        outlines = np.flatnonzero(loops.area > 0)
        sizes, lengths = (np.bincount(parent + 1, x, len(parent) + 1)[1:] for x in loops[-2:])
        slim = outlines[sizes[outlines] < thin * lengths[outlines]]
        if len(slim):
            phantoms = slim[~is_real(_inner_points(self._polygons(parent, slim)))]
            outlines = np.setdiff1d(outlines, phantoms)
        self._parent, self._outlines = parent, outlines[np.argsort(-sizes[outlines], kind="stable")]
        self.sizes: Floats = sizes[self._outlines].astype(float)
        self._perimeters = lengths[self._outlines]
        number = np.full(len(parent) + 1, -1)
        number[self._outlines] = np.arange(len(outlines))
        self._patch_of = number[parent]
        # Bands and other sensors cut a straight side into many edges.
        before = np.arange(len(loops.loop)) - 1
        before[loops.starts[:-1]] = loops.starts[1:] - 1
        arriving = (loops.corners - loops.corners[before]) @ (1, 1j)
        turns = np.empty(len(before))
        turns[before] = np.angle(arriving * arriving[before].conj())
        kept = (np.abs(turns) > 1e-6) & (self._patch_of[loops.loop] >= 0)
        digits = -int(np.floor(np.log10(overlay.thinnest))) + 2
        self.corners, self.loops = loops.corners[kept].round(digits) + 0.0, loops.loop[kept]
        self.patches: Ints = self._patch_of[self.loops]
        self.boxes = np.tile([[np.inf], [-np.inf]], (len(outlines), 1, 2))
        for axis in range(2):
            np.minimum.at(self.boxes[:, 0, axis], self.patches, self.corners[:, axis])
            np.maximum.at(self.boxes[:, 1, axis], self.patches, self.corners[:, axis])

    @cached_property
    def polygons(self) -> np.ndarray:
        return self._polygons(self._parent, self._outlines)

    @cached_property
    def points(self) -> Floats:
        return _inner_points(self.polygons)

    @cached_property
    def borders(self) -> tuple[Ints, Ints]:
        """Pairs of a patch and a sensor whose region ends at it, along more than a point."""
        loops, overlay = self._loops, self._overlay
        patch = self._patch_of[loops.loop]
        edges = np.flatnonzero((patch >= 0) & self._counted[loops.outer])
        edge, sensor = overlay.gained(loops.inner[edges], loops.outer[edges])
        codes, pair = np.unique(patch[edges[edge]] * overlay.sensors + sensor, return_inverse=True)
        patches, sensors = divmod(codes, max(overlay.sensors, 1))
        shared = np.bincount(pair, loops.sides[edges[edge]], len(codes))
        least = np.minimum(_GRAZE * overlay.thinnest, self._perimeters / _GRAZE)
        is_real = shared > least[patches]
        return patches[is_real], sensors[is_real]

    def exterior_along(self, box: Floats) -> Floats:
        """Describe how the covered ground in a window reaches its frame, piece by connected piece.

        Each piece that does has a row: the length along which it does, and the middle of that.
        """
        loops = self._loops
        middles = (loops.corners + loops.corners[next_corners(np.diff(loops.starts))]) / 2
        is_along = (np.abs(middles[:, None] - box) < 16 * self._overlay.thinnest).any(axis=(1, 2))
        lengths = loops.sides * is_along
        sums = np.column_stack(
            [
                np.bincount(loops.loop, lengths * x, len(loops.area))
                for x in (1, *(middles - box[0]).T)
            ]
        )
        sums = sums[sums[:, 0] > 0]
        return np.column_stack([sums[:, 0], sums[:, 1:] / sums[:, :1]])

    def described(self, ids: Ints) -> list[tuple[float, tuple[int, ...], Ring, tuple[Ring, ...]]]:
        """Return each one's area, the ids of its sensors, its outline and its islands."""
        rings: list[list[Ring]] = [[] for _ in self.sizes]
        firsts = np.flatnonzero(np.diff(self.loops, prepend=-1)).tolist()
        corners = list(map(tuple, self.corners.tolist()))
        for low, high in pairwise([*firsts, len(corners)]):
            ring = tuple(map(Segment, corners[low:high], [*corners[low + 1 : high], corners[low]]))
            own = rings[self.patches[low]]
            own.insert(0 if self._loops.area[self.loops[low]] > 0 else len(own), ring)
        around = np.split(
            ids[self.borders[1]], np.searchsorted(self.borders[0], range(1, len(rings)))
        )
        return [
            (size, tuple(sorted(names.tolist())), own[0], tuple(own[1:]))
            for size, names, own in zip(self.sizes.tolist(), around, rings, strict=False)
        ]

    @cached_property
    def _rings(self) -> np.ndarray:
        loops, rings = self._loops, np.full(len(self._loops.area), None)
        real = loops.area[loops.loop] != 0
        return shapely.linearrings(loops.corners[real], indices=loops.loop[real], out=rings)

    def _parents(self) -> Ints:
        """Return for each loop itself if it is an outline, the outline around it, or -1."""
        loops = self._loops
        parent = np.where(loops.area > 0, np.arange(len(loops.area)), -1)
        islands, outlines = np.flatnonzero(loops.area < 0), np.flatnonzero(loops.area > 0)
        if len(islands) and len(outlines):
            outlines = outlines[np.argsort(-loops.area[outlines])]
            probes = loops.corners[loops.starts[islands, None] + (0, 1)].mean(axis=1)
            tree = shapely.STRtree(shapely.points(probes))
            around, inside = tree.query(shapely.polygons(self._rings[outlines]), "contains")
            innermost = np.full(len(islands), -1)
            np.maximum.at(innermost, inside, around)
            parent[islands] = np.append(outlines, -1)[innermost]
        return parent

    def _polygons(self, parent: Ints, outlines: Ints) -> np.ndarray:
        number = np.full(len(parent) + 1, -1)
        number[outlines] = np.arange(len(outlines))
        order = np.lexsort((self._loops.area < 0, number[parent]))
        order = order[number[parent[order]] >= 0]
        polygons = np.full(len(outlines), None)
        return shapely.polygons(self._rings[order], indices=number[parent[order]], out=polygons)


def _inner_points(polygons: np.ndarray) -> Floats:
    """Prefer the centroid, which lies deep in a small triangle between three circles."""
    middles = shapely.centroid(polygons)
    outside = ~shapely.contains_xy(polygons, *shapely.get_coordinates(middles).T)
    middles[outside] = shapely.point_on_surface(polygons[outside])
    return shapely.get_coordinates(middles)
